package certify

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

// coveringRows returns the covering rows of a cut without their fixed columns. It returns false if one
// of them does not hold in s.
func (c *certificate) coveringRows(s *scope, cover *record.Cover) (rows []*row, ok bool) {
	for _, place := range cover.Rows {
		key := coveringKey{cover.From, place}
		r, known := s.covering[key]
		if !known {
			r = c.freeCoveringRow(s.box, key)
			s.covering[key] = r
		}
		if r == nil {
			return nil, false
		}
		rows = append(rows, r)
	}
	return rows, true
}

// freeCoveringRow derives a covering row from either side of its row of the model, and takes out the
// columns that b fixes. It returns nil if neither side gives it.
func (c *certificate) freeCoveringRow(b box, key coveringKey) *row {
	literals, demand := key.from.Supports.At(int(key.place)), int(key.from.Demand[key.place])
	for _, side := range c.sidesOf(key.from.Row[key.place]) {
		if r := c.coveringRow(b, side, literals, demand); r != nil {
			return c.adder.restrict(b, r, func(j int32) bool { return !b.isFixed(j) })
		}
	}
	return nil
}

// coveringRow derives that some literals sum to at least a demand, from a side of the model whose
// other columns are at their best in b. It returns nil if that does not follow.
//
// For a demand d, even the d - 1 heaviest literals do not satisfy the side. So the side is divided by
// the lightest weight among those, bounds bring all coefficients to 1, and the right side is rounded up.
// For example, 3a + 2b + 2c ≥ 4 gives a + b + c ≥ 4/3, and so a + b + c ≥ 2.
func (c *certificate) coveringRow(b box, side *row, literals []int32, demand int) *row {
	for _, id := range literals {
		c.adder.addLiteral(id, one)
	}
	f, constant := c.adder.total()
	need := integer(int64(demand)).minus(constant)
	var weights []number
	var continuous *term
	for _, t := range side.terms {
		if _, isLiteral := f.find(t.column); isLiteral {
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
func (c *certificate) splitForContinuous(b box, side *row, f form, need number, continuous term, heaviest number) *row {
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
