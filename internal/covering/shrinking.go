package covering

import (
	"iter"
	"math/bits"
	"slices"
)

// sizeClasses is the number of binary lengths that a size can have.
const sizeClasses = 32

// shrinking is the rows of a matrix, or its columns, while some of both are removed. A list keeps its
// removed members until it is next read, so that a very long list costs no more than a short one.
type shrinking struct {
	across *shrinking // the columns of these rows, or the rows of these columns

	lists      Sets
	stored     []int32  // how much of each list is in use
	size       []int32  // how many members of each list are left
	gone       []bool   // the list itself is removed
	signatures []uint64 // as in [Sets.signatures]; one may still have the bits of removed members

	// The lists that have to be looked at wait by the class of their size. The short ones come first, as
	// they are quick to test and most likely to reduce.
	waiting   [sizeClasses][]int32
	isWaiting []bool

	tries int64 // members that were read
}

// newShrinking takes over some lists, all of which wait.
func newShrinking(lists Sets) *shrinking {
	n := lists.Len()
	s := &shrinking{lists: lists, size: make([]int32, n), gone: make([]bool, n), isWaiting: make([]bool, n), signatures: lists.signatures()}
	for k := range int32(n) {
		s.size[k] = int32(len(lists.At(int(k))))
		s.wait(k)
	}
	s.stored, s.tries = slices.Clone(s.size), int64(len(lists.Items))
	return s
}

func (s *shrinking) wait(k int32) {
	if class := bits.Len32(uint32(s.size[k])); !s.isWaiting[k] {
		s.isWaiting[k], s.waiting[class] = true, append(s.waiting[class], k)
	}
}

// shortestWaiting returns the least class in which a list waits, or sizeClasses.
func (s *shrinking) shortestWaiting() int {
	class := 0
	for class < sizeClasses && len(s.waiting[class]) == 0 {
		class++
	}
	return class
}

// next returns a waiting list that has members, from no higher a class than the given one, or -1.
func (s *shrinking) next(highest int) int32 {
	for class := s.shortestWaiting(); class < sizeClasses && class <= highest; class = s.shortestWaiting() {
		k := s.waiting[class][0]
		s.waiting[class], s.isWaiting[k] = s.waiting[class][1:], false
		if s.tries += 4; !s.gone[k] && s.size[k] > 0 {
			return k
		}
	}
	return -1
}

// members returns what is left of a list, rising.
func (s *shrinking) members(k int32) []int32 {
	list := s.lists.At(int(k))[:s.stored[k]]
	if s.stored[k] > s.size[k] {
		s.tries += int64(len(list))
		list = slices.DeleteFunc(list, func(member int32) bool { return s.across.gone[member] })
		s.stored[k], s.signatures[k] = int32(len(list)), signature(list)
	}
	return list
}

// remove removes a list. The lists across that lose it have to be looked at again.
func (s *shrinking) remove(k int32) {
	s.gone[k] = true
	for _, member := range s.members(k) {
		s.across.size[member]--
		s.across.wait(member)
	}
	s.tries += 2 * int64(s.size[k])
}

// supersets yields the other lists that contain list k and suit the caller, who may remove them. They are
// sought only among the lists of its rarest member.
func (s *shrinking) supersets(k int32, suits func(other int32) bool) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		own := s.members(k)
		rarest := slices.MinFunc(own, func(a, b int32) int { return int(s.across.size[a] - s.across.size[b]) })
		s.tries += int64(len(own))
		for _, other := range s.across.members(rarest) {
			s.tries++
			if s.signatures[k]&^s.signatures[other] == 0 && other != k && s.size[other] >= s.size[k] && suits(other) &&
				s.hasAll(other, own) && !yield(other) {
				return
			}
		}
	}
}

// hasAll reports whether list k has all of some members, which rise.
func (s *shrinking) hasAll(k int32, members []int32) bool {
	list := s.lists.At(int(k))[:s.stored[k]]
	for _, member := range members {
		s.tries += 2
		at, found := slices.BinarySearch(list, member)
		if !found {
			return false
		}
		list = list[at+1:]
	}
	return true
}
