package covering

import (
	"math"
	"slices"
)

// Supersets marks the sets that contain another, and all but the first of equal ones.
// The sets rise and are not empty, and inverse is from [Sets.Invert]. A set's supersets
// are sought among the sets of its rarest item. Unless demand is nil, a set is only marked
// for one that has at least its demand.
func Supersets(sets, inverse *Sets, demand []int32) []bool {
	return someSupersets(sets, inverse, demand, math.MaxInt)
}

// someSupersets is [Supersets], but gives up once it has tried so many pairs.
func someSupersets(sets, inverse *Sets, demand []int32, tries int) []bool {
	marked, signatures := make([]bool, sets.Len()), sets.signatures()
	for i := range marked {
		if marked[i] || tries < 0 {
			continue
		}
		small := sets.At(i)
		candidates := inverse.shortest(small)
		tries -= len(candidates)
		for _, k := range candidates {
			if signatures[i]&^signatures[k] == 0 && int(k) != i && !marked[k] && (demand == nil || demand[k] <= demand[i]) &&
				contains(sets.At(int(k)), small) {
				marked[k] = true
			}
		}
	}
	return marked
}

// signatures folds each set into one word. A superset has all the bits of its subset,
// which rules out most pairs at once.
func (s *Sets) signatures() []uint64 {
	words := make([]uint64, s.Len())
	for i := range words {
		words[i] = signature(s.At(i))
	}
	return words
}

func signature(set []int32) (word uint64) {
	for _, item := range set {
		word |= 1 << (item & 63)
	}
	return word
}

// shortest returns the shortest of the given sets.
func (s *Sets) shortest(among []int32) []int32 {
	return s.At(int(slices.MinFunc(among, func(a, b int32) int { return len(s.At(int(a))) - len(s.At(int(b))) })))
}

// contains reports whether the rising list large has all of the rising list small.
func contains(large, small []int32) bool {
	for len(small) > 0 && len(large) >= len(small) && large[0] <= small[0] {
		if large[0] == small[0] {
			small = small[1:]
		}
		large = large[1:]
	}
	return len(small) == 0
}
