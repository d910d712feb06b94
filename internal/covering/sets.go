package covering

import "slices"

// Sets stores lists of small numbers end to end. Its methods reuse its memory, so
// that a search makes no garbage however deep it goes. The zero Sets is empty.
type Sets struct {
	Items []int32 // of all sets, in order
	end   []int32 // set i ends at end[i]
}

// Len returns the number of sets.
func (s *Sets) Len() int { return len(s.end) }

// At returns set i, which remains part of s.
func (s *Sets) At(i int) []int32 {
	if i == 0 {
		return s.Items[:s.end[0]]
	}
	return s.Items[s.end[i-1]:s.end[i]]
}

// Reset removes all sets.
func (s *Sets) Reset() { s.end, s.Items = s.end[:0], s.Items[:0] }

// Push adds an item to the set under way.
func (s *Sets) Push(item int32) { s.Items = append(s.Items, item) }

// Close ends the set under way, after adding the given items to it.
func (s *Sets) Close(items ...int32) {
	s.Items = append(s.Items, items...)
	s.end = append(s.end, int32(len(s.Items)))
}

// Invert makes set j of s, for j < n, the rising list of the sets of from that
// contain j.
func (s *Sets) Invert(from *Sets, n int) {
	s.end = slices.Grow(s.end[:0], n)[:n]
	s.Items = slices.Grow(s.Items[:0], len(from.Items))[:len(from.Items)]
	clear(s.end)
	for _, j := range from.Items {
		s.end[j]++
	}
	sum := int32(0)
	for j, count := range s.end { // each end starts as the set's beginning
		s.end[j] = sum
		sum += count
	}
	for i := range from.Len() {
		for _, j := range from.At(i) {
			s.Items[s.end[j]] = int32(i)
			s.end[j]++
		}
	}
}
