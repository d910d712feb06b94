package lp

import (
	"math"

	"github.com/extform/extform/internal/precise"
)

// shrinkMargin is the share by which duals shrink beyond what a column needs, so that rounding
// cannot turn the sign of its reduced cost.
const shrinkMargin = 1e-12

// provedByShrinking returns a proof for duals of the first-order method. That method runs only if
// each column without an upper bound has no negative cost and only helps its rows, as a penalty or a
// count of sites does. Smaller duals then give it a reduced cost of the right sign.
func (p *LP) provedByShrinking(c *certificate, point []float64) *certificate {
	if !c.isProof() {
		c = p.certify(p.cost, c.rows, p.shrunk(p.cost, c), point)
	}
	if !c.isProof() { // some cut is not helped by such a column
		c = p.certify(p.cost, c.rows, make([]precise.Sum, len(c.rows)), point)
	}
	return c
}

// shrunk returns the duals of a certificate for these costs, with some made smaller. Where rows
// push a column toward a bound that it lacks, their duals shrink until they no longer do.
func (p *LP) shrunk(cost []float64, c *certificate) []precise.Sum {
	kept := make([]float64, len(cost)) // the share of the push on each column that may stay
	open := make([]float64, len(cost)) // +1 if it lacks its upper bound, -1 for the lower one, or 0
	for j, d := range c.reduced {
		if lower, upper := p.limits(j, p.implied); math.IsInf(upper, 0) != math.IsInf(lower, 0) {
			open[j] = math.Copysign(1, lower+upper)
			excess := -open[j] * d.Value()
			push := (c.size[j] - math.Abs(cost[j]) + float64(open[j]*cost[j]) + float64(excess)) / 2
			kept[j] = max(1-shrinkMargin-excess/push, 0)
		}
	}
	duals := make([]precise.Sum, len(c.duals))
	for i, r := range c.rows {
		y, share := c.duals[i].Value(), 1.0
		for k, j := range r.columns {
			if open[j]*y*r.values[k] > 0 && kept[j] < share {
				share = kept[j]
			}
		}
		duals[i].High = y * share
		p.work += int64(2 * len(r.columns))
	}
	return duals
}
