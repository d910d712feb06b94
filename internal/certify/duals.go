package certify

import (
	"math"
	"math/big"
	"slices"

	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
)

// Short multipliers make a short file. So the duals are rounded to each of these numbers of places in
// turn, until they prove enough. Places count from the first digit of the least cost, and the last
// number is about all that a dual of the LP has.
var roundings = []int{2, 3, 4, 6, 8, 10, 13, 16, 24}

const (
	// quickPlaces is the rounding for a first look at some duals. It is among the roundings.
	quickPlaces = 6

	// startingPlaces is the rounding of the multipliers that an exact repair leaves as they are.
	startingPlaces = 12

	// A dual that is 0 to noisePlaces is most likely meant to be 0.
	noisePlaces = 7

	// zeroReducedCost is the share of the sizes of its terms below which a reduced cost is meant to be 0.
	zeroReducedCost = 1e-9
)

// duals are the multipliers of a node, on their way to exact numbers.
type duals struct {
	*certificate
	box   box
	scope *scope

	form  form  // that the rows add up to: the objective, or nothing for a ray
	exact []use // rows whose multipliers are known
	rough []dual
}

// A dual is a row with its multiplier from the LP, which is positive.
type dual struct {
	*row
	value precise.Sum
	scale int // a multiplier of 10^scale makes the row's largest term about as large as the least cost
}

// newDuals returns the duals of a node with the bounds b, without those of cuts that have no proof.
func (c *certificate) newDuals(given *record.Duals, b box, s *scope) *duals {
	d := &duals{certificate: c, box: b, scope: s}
	for _, y := range given.Rows {
		d.add(c.sides[y.Row][0], y.Value)
		d.add(c.sides[y.Row][1], y.Value.Negated())
	}
	for _, y := range given.Cuts {
		r, _ := s.cut(y.Cut)
		if d.add(r, y.Value); r == nil && y.Value.Value() > 0 {
			c.leftOut[y.Cut] = true
		}
	}
	unit := c.goal.unit
	if given.Ray { // it has no costs to go by
		unit = 0
		for _, y := range d.rough {
			unit = max(unit, y.value.Value()*y.largest())
		}
	} else if d.form = c.objective; s.idle != nil {
		d.exact = []use{{s.idle.cost, one}}
	}
	for k, y := range d.rough {
		d.rough[k].scale = int(math.Floor(min(max(math.Log10(unit)-math.Log10(y.largest()), -250), 250)))
	}
	return d
}

// add takes in a row with its dual, unless the row is nil or the dual is not positive.
func (d *duals) add(r *row, value precise.Sum) {
	if v := value.Value(); r != nil && v > 0 && !math.IsInf(v, 0) {
		d.rough = append(d.rough, dual{row: d.trim(d.scope.idle, r), value: value})
	}
}

// largest returns the size of the largest term of a row, or 1 if it has none.
func (r *row) largest() (size float64) {
	for _, t := range r.terms {
		size = max(size, math.Abs(t.value.float()))
	}
	if size == 0 {
		return 1
	}
	return size
}

// rounded returns a dual to so many places. With down it is less than the dual, by at least half a place.
func (y dual) rounded(places int, down bool) number {
	power, shift := places-y.scale, 0.5
	if down {
		shift = -0.5
	}
	if scaled := y.value.Value() * math.Pow10(power); 0 <= power && power <= 18 && scaled < 1e15 {
		return number{top: int64(math.Floor(scaled + shift)), bottom: int64(math.Pow10(power))}
	}
	grid, value := fromFloat(math.Pow10(-power)), new(big.Rat).SetFloat64(y.value.High)
	value.Add(value, new(big.Rat).SetFloat64(y.value.Low))
	return fromRat(value).over(grid).plus(fromFloat(shift)).floor().times(grid)
}

// sumWith returns the sum of the rows with a multiplier for each rough dual, or nil if a reduced cost
// leans on a missing bound.
func (d *duals) sumWith(multiplier func(k int) number) *sum {
	uses := slices.Clone(d.exact)
	for k, y := range d.rough {
		if times := multiplier(k); times.sign() > 0 {
			uses = append(uses, use{y.row, times})
		}
	}
	return d.adder.complete(d.box, d.form, uses...)
}

// sumAt returns the sum with the duals rounded to so many places, or nil. If rounding to the nearest
// needs a missing bound, it rounds down. That spares the upper bound of a column that only helps its rows.
func (d *duals) sumAt(places int) *sum {
	if s := d.sumWith(func(k int) number { return d.rough[k].rounded(places, false) }); s != nil {
		return s
	}
	return d.sumWith(func(k int) number { return d.rough[k].rounded(places, true) })
}

// reachAtAGlance reports whether the duals reach the goal with quickPlaces.
func (d *duals) reachAtAGlance() bool {
	s := d.sumAt(quickPlaces)
	return s != nil && d.goal.isReached(s.rhs)
}

// best returns the sum that is worth the most, and of equal ones that with the shortest multipliers. It
// returns nil if there is none. Exact duals are slow to find, so it tries them only where rounded ones
// nearly reach the goal, or need a missing bound.
func (d *duals) best(worth func(*sum) number) (best *sum) {
	var most number
	try := func(s *sum) (done bool) {
		if s == nil {
			return false
		}
		if v := worth(s); best == nil || d.goal.gains(v, most) {
			best, most = s, v
		}
		return d.goal.isReached(most)
	}
	for _, p := range roundings {
		if try(d.sumAt(p)) {
			return best
		}
	}
	if best == nil || d.goal.isNear(most) || d.sumAt(roundings[len(roundings)-1]) == nil {
		_ = try(d.repaired(noisePlaces)) || try(d.repaired(startingPlaces))
	}
	return best
}

// bound returns the bound that the duals prove, or nil.
func (d *duals) bound() *row {
	s := d.best(func(s *sum) number { return s.rhs })
	if s == nil {
		return nil
	}
	return s.derive(s.rhs)
}

// falsehood returns the false row that a ray adds up to, or nil.
func (d *duals) falsehood() *row {
	isFalse := func(s *sum) bool { return s != nil && s.rhs.sign() > 0 }
	for _, p := range roundings {
		if s := d.sumAt(p); isFalse(s) {
			return s.derive(s.rhs)
		}
	}
	if s := d.repaired(noisePlaces); isFalse(s) {
		return s.derive(s.rhs)
	}
	return nil
}

// repaired moves the duals so that each reduced cost that is nearly 0 becomes exactly 0, and returns
// their sum or nil. For a vertex, that gives its exact duals. They are needed where a column is free, and
// where the bound has to meet the solution without being rounded up. A dual that is 0 to so many places
// stays 0.
func (d *duals) repaired(places int) *sum {
	byColumn := make([]equation, len(d.box))
	for _, t := range d.form.terms {
		byColumn[t.column].rhs = t.value
	}
	values := make([]number, len(d.rough))
	for k, y := range d.rough {
		if y.rounded(places, false).isZero() {
			continue
		}
		values[k] = y.rounded(startingPlaces, false)
		for _, t := range y.terms {
			byColumn[t.column].terms = append(byColumn[t.column].terms, term{int32(k), t.value})
		}
	}
	var equations []equation
	for j, e := range byColumn {
		miss, size := e.miss(values)
		if len(e.terms) > 0 && !d.box.isFixed(int32(j)) && math.Abs(miss) <= zeroReducedCost*max(size, d.goal.unit) {
			e.urgent = d.box[j][0] == nil || d.box[j][1] == nil
			equations = append(equations, e)
		}
	}
	if !solve(equations, values, &d.solvingLeft) {
		return nil
	}
	return d.sumWith(func(k int) number { return values[k] })
}
