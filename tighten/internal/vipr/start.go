package vipr

import (
	"slices"

	"github.com/extform/extform/internal/record"
)

// leastRemoved is how many terms the fixings have to take out of the cuts, for each column that they
// fix. With fewer, the lines that fix the columns are longer than what the cuts' proofs save.
const leastRemoved = 4

// A start is where all records begin. It may assume that some columns are fixed.
type start struct {
	*scope
	cases   split
	outside *row // the bound for the solutions in which they are not; nil if none is fixed
}

// FixColumns shortens the proofs of the cuts in a record that is still to be proved. It fixes those of
// their columns that no solution below the ceiling can move, as the reduced costs of a leaf without cuts show. In a
// dense model that is most of them, and the certificate of scp61 shrinks from 21 MB to 1.3. Either node may be nil.
func (c *Certificate) FixColumns(withoutCuts, root *record.Node) {
	b := slices.Clone(c.root)
	if withoutCuts == nil || withoutCuts.Duals == nil || c.narrow(b, withoutCuts.Implied) != nil {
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
