package extform

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// unit is the whole number that stands for 1 in a cut and in the duals that prove it. It is the least
	// multiple of the numbers up to 28, so that simple fractions are exact. Others lose about 1e-11.
	unit = 80_313_433_200

	// dualNoise is the size up to which a dual of a [testLP] is taken for a rounding error.
	dualNoise = 1e-9
)

// A levelCut is the inequality values·x ≥ unit, whose values are above 0.
type levelCut struct {
	columns []int32
	values  []int64
}

// A dual is the multiplier of a row of a term, in the units of a cut.
type dual struct {
	row   int32
	value int64
}

// cut returns the cut that the last solve gives, or nil if its duals are of no use.
//
// The cut α·x ≥ 1 holds in term t if there are duals u ≥ 0 for the term's rows A such that
//
//	α(jₜ) + Σ u ≥ 1,   and   α(j) ≥ u·A(j) for each column j that the term leaves free.
//
// The LP only suggests u. Term by term, α is raised in whole numbers until both conditions hold. So
// the cut follows from the rows of the compact form, whatever the LP's errors.
//
// A term without a copy borrows the duals of an earlier term, less those of cuts and of the rows that
// it covers. Its free columns are among the lender's, so only the first condition is left to meet.
func (s *testLP) cut() *levelCut {
	s.rewind()
	alpha, copies := make([]int64, len(s.at.x)), s.copies
	var lenders [][]dual
	withoutCuts := func(u []dual) []dual { return slices.DeleteFunc(u, func(d dual) bool { return s.isCut(d.row) }) }
	if len(copies) > 0 && copies[0].term > 0 {
		// The terms before the first copy borrow from that copy. No column is fixed yet.
		lenders = append(lenders, withoutCuts(s.dualsOf(&copies[0], unit)))
		s.raise(alpha, &copies[0], lenders[0])
	}
	for s.next() {
		j, fixed := s.chosen()
		lacking, proved := int64(unit), int64(0)
		if fixed {
			lacking -= alpha[j]
		}
		if len(copies) > 0 && copies[0].term == s.term {
			u := s.dualsOf(&copies[0], max(lacking, 0))
			s.raise(alpha, &copies[0], u)
			proved = s.liveSum(u)
			lenders, copies = append(lenders, withoutCuts(u)), copies[1:]
		} else {
			for _, u := range lenders {
				proved = max(proved, s.liveSum(u))
			}
		}
		if proved < lacking {
			if !fixed {
				return nil
			}
			alpha[j] += lacking - proved
		}
	}
	var cut levelCut
	for j, a := range alpha {
		if a > 0 {
			cut.columns, cut.values = append(cut.columns, int32(j)), append(cut.values, a)
		}
	}
	return &cut
}

// dualsOf returns the duals of a term's rows in whole numbers. Their sum is lowered to what is wanted.
// For a term that fixes no column to 1, it is also raised to that.
func (s *testLP) dualsOf(c *termCopy, wanted int64) (u []dual) {
	sum := 0.0
	for i, place := range c.place {
		if place >= 0 && int(place) < len(s.duals) && s.duals[place] > dualNoise { // some rows came after the solve
			u, sum = append(u, dual{row: int32(i)}), sum+s.duals[place]
		}
	}
	scale := float64(unit) / gain
	isFull := c.chosen < 0 || sum*scale > float64(wanted)
	if isFull {
		scale = float64(wanted) / sum
	}
	left, largest := wanted, 0
	for k, d := range u {
		u[k].value = int64(math.Round(s.duals[c.place[d.row]] * scale))
		left -= u[k].value
		if u[k].value > u[largest].value {
			largest = k
		}
	}
	if len(u) > 0 && (isFull || left < 0) { // the largest takes up the rounding
		u[largest].value = max(u[largest].value+left, 0)
	}
	return u
}

// liveSum returns the sum of the duals of the rows that the current term does not cover.
func (s *testLP) liveSum(u []dual) (sum int64) {
	for _, d := range u {
		if s.isCut(d.row) || !s.hit[d.row] {
			sum += d.value
		}
	}
	return sum
}

// raise makes α at least u·A(j) for each column j that is not fixed to 0. It rounds the products up.
func (s *testLP) raise(alpha []int64, c *termCopy, u []dual) {
	load := make([]int64, len(alpha))
	for _, d := range u {
		if !s.isCut(d.row) {
			for _, j := range s.at.rows.At(int(d.row)) {
				load[j] += d.value
			}
			continue
		}
		cut := s.cutAt(c, d.row)
		for k, j := range cut.columns {
			load[j] += scaledUp(d.value, cut.values[k], unit)
		}
	}
	for j, uses := range s.uses {
		if uses != deleted {
			alpha[j] = max(alpha[j], load[j])
		}
	}
}

// scaledUp returns a·b/c, rounded up. The numbers are not negative, and the result has to fit.
func scaledUp(a, b, c int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	quotient, rest := bits.Div64(high, low, uint64(c))
	return int64(quotient + min(rest, 1))
}
