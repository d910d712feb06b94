package certify

import (
	"context"
	"slices"

	"github.com/extform/extform/internal/record"
)

// visitFixed branches on whether all the columns that a node fixes are at their values. If they are, the
// node's children give the bound. If not, its duals do, raised by the least reduced cost of those columns.
func (c *certificate) visitFixed(ctx context.Context, n *record.Node, b box, d *duals) *row {
	bounds := c.boundsAt(b, n.Fixed)
	if len(bounds) == 0 {
		return c.visitChildren(ctx, n, b, d.scope)
	}
	cases := splitAt(distance(bounds))
	outside := d.boundIfMoved(bounds, cases.high)
	if outside == nil {
		return nil
	}
	b.fix(bounds, cases.low)
	if inside := c.visitChildren(ctx, n, b, c.narrowed(n, b, d.scope)); inside != nil {
		return cases.join(inside, outside)
	}
	return nil
}

// boundIfMoved returns the bound that the duals prove, or nil, under the assumption that the columns
// of some bounds have a distance of at least 1 from them.
func (d *duals) boundIfMoved(bounds []*row, assumption *row) *row {
	isAmong := make(map[*row]bool, len(bounds))
	for _, r := range bounds {
		isAmong[r] = true
	}
	leastReducedCost := func(s *sum) (least number) {
		count := 0
		for _, u := range s.bounds {
			if isAmong[u.row] {
				if count++; count == 1 || u.times.below(least) {
					least = u.times
				}
			}
		}
		if count < len(bounds) {
			return zero
		}
		return least
	}
	s := d.best(func(s *sum) number { return s.rhs.plus(leastReducedCost(s)) })
	if s == nil {
		return nil
	}
	s = d.adder.complete(d.box, d.form, append(s.rows, use{assumption, leastReducedCost(s)})...)
	return s.derive(s.rhs)
}

// boundsAt returns the bound at which each of some fixings puts its column. It leaves out the columns
// that b has fixed already, and those that have no bound at their value.
func (s *statement) boundsAt(b box, fixings []record.Fixing) (bounds []*row) {
	for _, f := range fixings {
		lower, upper, value := b[f.Column][0], b[f.Column][1], fromFloat(f.Value)
		switch {
		case b.isFixed(f.Column) || !s.isInteger(f.Column):
		case lower != nil && !lower.rhs.below(value):
			bounds = append(bounds, lower)
		case upper != nil && !upper.rhs.below(value.negated()):
			bounds = append(bounds, upper)
		}
	}
	return bounds
}

// distance returns the sum of some bounds. Its slack, f - rhs, is how far their columns are from them in all.
func distance(bounds []*row) (f form, rhs number) {
	for _, r := range bounds {
		f.terms, rhs = append(f.terms, r.terms[0]), rhs.plus(r.rhs)
	}
	return f, rhs
}

// fix fixes some columns at the given bounds, from a row which says that their distance from them is 0.
// A line for one column would have to cite the bounds of all the others. So it derives such a row for
// each half of the columns, and so on, which takes n log n citations for n columns.
func (b box) fix(bounds []*row, noDistance *row) {
	if len(bounds) == 1 {
		b.narrow(noDistance)
		return
	}
	halves := [2][]*row{bounds[:len(bounds)/2], bounds[len(bounds)/2:]}
	for k, half := range halves {
		f, rhs := distance(half)
		b.fix(half, deferred(f.negated(), rhs.negated(), func() *sum {
			s := just(noDistance)
			for _, other := range halves[1-k] {
				s.bounds = append(s.bounds, use{other, one})
			}
			return s
		}))
	}
}

// leastRemoved is how many terms the fixings have to take out of the cuts, for each column that they
// fix. With fewer, the lines that fix the columns are longer than what the cuts' proofs save.
const leastRemoved = 4

// A start is the scope in which the proof of each record begins. It may assume that some columns are fixed.
type start struct {
	*scope
	cases   split // on whether they are
	outside *row  // the bound for the solutions in which they are not; nil if none is fixed
}

// fixColumns shortens the proofs of the cuts in root, and has to come before any call of prove. The
// reduced costs of the LP without cuts show that no better solution moves certain columns, so the cuts
// are proved without those. In a dense model that is most columns: the certificate of scp61 shrinks from
// 21 MB to 1.3 MB. Either node may be nil.
func (c *certificate) fixColumns(withoutCuts, root *record.Node) {
	b := slices.Clone(c.root)
	if withoutCuts == nil || withoutCuts.Duals == nil || c.implyByRows(b, withoutCuts.Implied) != nil {
		return
	}
	cutsOf := make([]int, len(b))
	for _, cut := range cutsWithDuals(root) {
		for _, j := range cut.Columns {
			cutsOf[j]++
		}
	}
	d := c.newDuals(withoutCuts.Duals, b, c.start.scope)
	s := d.sumAt(quickPlaces)
	if s == nil {
		return
	}
	var bounds []*row
	removed := 0
	for _, u := range s.bounds {
		if j := u.terms[0].column; cutsOf[j] > 0 && c.isInteger(j) && !b.isFixed(j) && c.goal.isReached(s.rhs.plus(u.times)) {
			bounds, removed = append(bounds, u.row), removed+cutsOf[j]
		}
	}
	if len(bounds) == 0 || removed < leastRemoved*len(bounds) {
		return
	}
	cases := splitAt(distance(bounds))
	if outside := d.boundIfMoved(bounds, cases.high); c.goal.settles(outside) {
		b.fix(bounds, cases.low)
		c.start = start{newScope(b, nil), cases, outside}
	}
}
