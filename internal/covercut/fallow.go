package covercut

import "slices"

// longestRest is the most calls for which a row lies fallow.
const longestRest = 20

// A fallow lets rows rest where sets have given no cut. Late in a run, the point is a mix of covers
// in most of a model, and hardly moves there. The work then goes to the few hard places.
//
// A row rests for as many calls as its sets have been in vain since the last cut. It then seeds no
// set, but one from a neighbour may still take it in.
type fallow struct {
	inVain, rest []int // for each covering row
}

func newFallow(rows int) fallow { return fallow{make([]int, rows), make([]int, rows)} }

// note takes in the sets of a call, with what each has found.
func (f fallow) note(sets [][]int32, found [][]finding) {
	for i, rest := range f.rest {
		f.rest[i] = max(rest-1, 0)
	}
	for _, rows := range sets {
		for _, i := range rows {
			f.inVain[i]++
			f.rest[i] = min(f.inVain[i], longestRest)
		}
	}
	for k, rows := range sets {
		if len(found[k]) > 0 {
			for _, i := range rows {
				f.inVain[i], f.rest[i] = 0, 0
			}
		}
	}
}

func (f fallow) someRest() bool {
	return slices.ContainsFunc(f.rest, func(calls int) bool { return calls > 0 })
}

// wake ends all rests.
func (f fallow) wake() { clear(f.rest) }
