package vipr

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
)

// A coveringKey names a covering row.
type coveringKey struct {
	from  *covering.Rows
	place int32
}

// addLiteral adds a multiple of a literal to the next total. Literal j is column j, and literal n + j is
// 1 less that column.
func (a *adder) addLiteral(id int32, weight number) {
	if n := int32(len(a.rest)); id >= n {
		id, weight, a.constant = id-n, weight.negated(), a.constant.plus(weight)
	}
	a.addTerm(id, weight)
}

// total returns the literals that were added as a form plus a constant.
func (a *adder) total() (f form, constant number) {
	slices.Sort(a.columns)
	f.terms = make([]term, 0, len(a.columns))
	for t := range a.drain {
		f.terms = append(f.terms, t)
	}
	constant, a.constant = a.constant, zero
	return f, constant
}

// fixedValue returns the value of a literal, if b fixes it at a small whole number.
func (b box) fixedValue(id int32) (value int64, isFixed bool) {
	j := id % int32(len(b))
	if !b.isFixed(j) {
		return 0, false
	}
	v := b[j][0].rhs
	if id != j {
		v = one.plus(b[j][1].rhs)
	}
	return int64(v.float()), v.isWhole() && 0 <= v.float() && v.float() <= math.MaxInt32
}

// coveringRows returns the covering rows of a cut without their fixed columns, or false if one does not follow in s.
func (c *Certificate) coveringRows(s *scope, cover *record.Cover) (rows []*row, ok bool) {
	for _, place := range cover.Rows {
		key := coveringKey{cover.From, place}
		r, known := s.covering[key]
		if !known {
			for _, side := range c.sides[cover.From.Row[place]] {
				if r == nil && side != nil {
					r = c.coveringRow(s.box, side, cover.From.Supports.At(int(place)), int(cover.From.Demand[place]))
				}
			}
			if r != nil {
				r = c.adder.restrict(s.box, r, func(j int32) bool { return !s.box.isFixed(j) })
			}
			s.covering[key] = r
		}
		if r == nil {
			return nil, false
		}
		rows = append(rows, r)
	}
	return rows, true
}

// coveringRow derives that some literals sum to at least a demand, from a side of the model whose
// other columns are at their best in b. It returns nil if that does not follow.
//
// The side needs more than the heaviest demand - 1 literals give. So it is divided by the weight of
// the lightest of those, the bounds bring all coefficients to 1, and the right side is rounded up.
func (c *Certificate) coveringRow(b box, side *row, literals []int32, demand int) *row {
	for _, id := range literals {
		c.adder.addLiteral(id, one)
	}
	f, constant := c.adder.total()
	need := integer(int64(demand)).minus(constant)
	var weights []number
	var continuous *term
	for _, t := range side.terms {
		if _, isLiteral := (&equation{terms: f.terms}).place(t.column); isLiteral {
			if weights = append(weights, t.value.abs()); !c.isInteger(t.column) {
				continuous = &t
			}
		}
	}
	if len(weights) < demand {
		return nil
	}
	slices.SortFunc(weights, func(a, b number) int { return b.minus(a).sign() })
	divisor := weights[max(demand-2, 0)]
	s := c.adder.complete(b, f, use{side, one.over(divisor)})
	switch {
	case s.gives(need) && len(s.bounds) == 0 && divisor.equals(one):
		return side
	case s.gives(need):
		return s.derive(s.rhs)
	case continuous != nil:
		return c.splitForContinuous(b, side, f, need, *continuous, divisor)
	case s.roundsTo(need):
		return s.round()
	}
	return nil
}

// splitForContinuous derives f ≥ need for a side with a continuous literal that is lighter than
// another, so that nothing may be rounded. Either the integer literals meet the demand alone, or the
// side asks the continuous one for the rest.
func (c *Certificate) splitForContinuous(b box, side *row, f form, need number, continuous term, heaviest number) *row {
	weight, alone := continuous.value.abs(), need
	if continuous.value.sign() < 0 {
		alone = need.plus(one) // the constant of its complement
	}
	cases := splitAt(f.only(c.isInteger), alone.minus(one))
	low := c.adder.complete(b, f, use{side, one.over(weight)}, use{cases.low, heaviest.minus(weight).over(weight)})
	high := c.adder.complete(b, f, use{cases.high, one})
	if heaviest.below(weight) || !low.gives(need) || !high.gives(need) {
		return nil
	}
	return cases.join(low.derive(need), high.derive(need))
}
