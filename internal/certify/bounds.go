package certify

import (
	"slices"

	"github.com/extform/extform/model"
)

// A box has two rows for each column x, which read x ≥ lower and -x ≥ -upper. A missing bound is nil.
// Once the root's box is made, the bounds of integer columns are whole.
type box [][2]*row

// bound returns where b keeps the bound at which a term is least: the lower one for a positive term.
func (b box) bound(t term) **row {
	if t.value.sign() < 0 {
		return &b[t.column][1]
	}
	return &b[t.column][0]
}

// isFixed reports whether the bounds of column j leave it at most one value.
func (b box) isFixed(j int32) bool {
	return b[j][0] != nil && b[j][1] != nil && b[j][0].rhs.plus(b[j][1].rhs).sign() >= 0
}

// freePart returns what a cut says about the columns that b does not fix.
func (b box) freePart(cut model.Inequality) (f form, rhs number) {
	rhs = integer(cut.RHS)
	for k, j := range cut.Columns {
		if a := integer(cut.Coefficients[k]); b.isFixed(j) {
			rhs = rhs.minus(a.times(b[j][0].rhs))
		} else if !a.isZero() {
			f.terms = append(f.terms, term{j, a})
		}
	}
	return f, rhs
}

// improves reports whether a bound with the sign of t and this right side would narrow b.
func (b box) improves(t term, rhs number) bool {
	old := *b.bound(t)
	return old == nil || old.rhs.below(rhs)
}

// narrow takes in a bound, unless b has one as good.
func (b box) narrow(r *row) {
	if b.improves(r.terms[0], r.rhs) {
		*b.bound(r.terms[0]) = r
	}
}

// contradiction returns a false row if the bounds of some column cross, and otherwise nil.
func (b box) contradiction() *row {
	for _, pair := range b {
		if pair[0] == nil || pair[1] == nil {
			continue
		}
		if excess := pair[0].rhs.plus(pair[1].rhs); excess.sign() > 0 {
			return (&sum{bounds: []use{{pair[0], one}, {pair[1], one}}}).derive(excess)
		}
	}
	return nil
}

// rootBox returns the bounds of the columns, with those that rows of one column give them.
func (s *statement) rootBox() box {
	b := slices.Clone(s.given)
	for _, pair := range s.given {
		for _, r := range pair {
			if r != nil {
				b.narrow(s.roundedIfInteger(r))
			}
		}
	}
	s.narrowBySingleRows(b)
	return b
}

func (s *statement) narrowBySingleRows(b box) {
	for i := range s.sides {
		if columns, _ := s.model.Matrix.Line(i); len(columns) == 1 {
			s.implyByRow(b, int32(i))
		}
	}
}

// roundedIfInteger returns a bound, rounded if its column is an integer one.
func (s *statement) roundedIfInteger(bound *row) *row {
	if !s.isInteger(bound.terms[0].column) || bound.rhs.isWhole() {
		return bound
	}
	return just(bound).round()
}

// implyByRows narrows b by some rows of the model in turn. It returns a false row if that leaves no
// point, and otherwise nil.
func (s *statement) implyByRows(b box, rows []int32) *row {
	for _, i := range rows {
		if falsehood := s.implyByRow(b, i); falsehood != nil {
			return falsehood
		}
	}
	return b.contradiction()
}

// implyByRow narrows b by row i of the model. It returns a false row if the row has no point in b.
func (s *statement) implyByRow(b box, i int32) *row {
	for _, side := range s.sidesOf(i) {
		if falsehood := s.implyBySide(b, side); falsehood != nil {
			return falsehood
		}
	}
	return nil
}

// implyBySide gives each column of a side the bound that it needs when the others help the side most.
// Lines for all those bounds would take the square of the row's length, so they are deferred.
func (s *statement) implyBySide(b box, side *row) *row {
	best := make([]use, len(side.terms)) // the bounds that cancel the terms
	lack, missing := side.rhs, 0
	for k, t := range side.terms {
		if best[k] = (use{*b.bound(term{t.column, t.value.negated()}), t.value.abs()}); best[k].row == nil {
			missing++
		} else {
			lack = lack.plus(best[k].rhs.times(best[k].times))
		}
	}
	for k, t := range side.terms {
		need := lack
		switch {
		case missing == 0:
			need = lack.minus(best[k].rhs.times(best[k].times))
		case missing > 1 || best[k].row != nil:
			continue
		}
		if least := shortened(need.over(t.value.abs())); b.improves(t, least) {
			b.narrow(s.roundedIfInteger(impliedBound(side, best, k, least)))
		}
	}
	if missing == 0 && lack.sign() > 0 {
		return (&sum{rows: []use{{side, one}}, bounds: best}).derive(lack)
	}
	return nil
}

// impliedBound returns the bound that a side gives to the column of its term k, when the given
// bounds cancel the other terms.
func impliedBound(side *row, best []use, k int, rhs number) *row {
	f, weight := single(side.terms[k].column), best[k].times
	if side.terms[k].value.sign() < 0 {
		f = f.negated()
	}
	return deferred(f, rhs, func() *sum {
		s := &sum{rows: []use{{side, one.over(weight)}}}
		for other, u := range best {
			if other != k {
				s.bounds = append(s.bounds, use{u.row, u.times.over(weight)})
			}
		}
		return s
	})
}

// shortened returns v, or a shorter number just below it. Along a chain of rows, each implied bound
// would otherwise be longer than the last.
func shortened(v number) number {
	const mostWords, grid = 6, 1e15
	if v.words() <= mostWords {
		return v
	}
	return v.times(integer(grid)).floor().over(integer(grid))
}
