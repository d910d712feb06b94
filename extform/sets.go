package extform

import "slices"

// sets stores lists of small numbers end to end. Its methods reuse its memory,
// so that the construction makes no garbage however deep it goes.
type sets struct {
	end   []int32 // set i ends at end[i]
	items []int32
}

func (s *sets) len() int { return len(s.end) }

func (s *sets) at(i int) []int32 {
	if i == 0 {
		return s.items[:s.end[0]]
	}
	return s.items[s.end[i-1]:s.end[i]]
}

func (s *sets) reset() { s.end, s.items = s.end[:0], s.items[:0] }

// push adds an item to the set under way.
func (s *sets) push(item int32) { s.items = append(s.items, item) }

// close ends the set under way, after adding the given items to it.
func (s *sets) close(items ...int32) {
	s.items = append(s.items, items...)
	s.end = append(s.end, int32(len(s.items)))
}

// invert makes set j of s, for j < n, the rising list of the sets of from that
// contain j.
func (s *sets) invert(from *sets, n int) {
	s.end, s.items = zeroed(s.end, n), resized(s.items, len(from.items))
	for _, j := range from.items {
		s.end[j]++
	}
	sum := int32(0)
	for j, count := range s.end { // each end starts as the set's beginning
		s.end[j] = sum
		sum += count
	}
	for i := range from.len() {
		for _, j := range from.at(i) {
			s.items[s.end[j]] = int32(i)
			s.end[j]++
		}
	}
}

// resized returns a slice of length n, in the memory of s if it fits.
func resized[T int32 | bool](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func zeroed[T int32 | bool](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
