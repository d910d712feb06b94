package lp

import (
	"math"

	"github.com/extform/extform/internal/precise"
)

// dualShrink is the share that is taken off all duals to prove a bound on columns without an upper
// one. It adds that share of a column's cost to a reduced cost of 0, which outweighs rounding.
const dualShrink = 1e-12

// provedByShrinking returns a proof for duals of the first-order method. That method runs only if
// each column without an upper bound has no negative cost and only helps its rows, as a penalty or a
// count of sites does. Smaller duals then give it a reduced cost of the right sign.
func (p *LP) provedByShrinking(c *certificate, point []float64) *certificate {
	if !c.isProof() {
		c = p.shrunk(c, point)
	}
	if !c.isProof() { // some cut is not helped by such a column
		c = p.certify(p.statedCost, c.rows, make([]precise.Sum, len(c.rows)), point)
	}
	return c
}

// shrunk returns the certificate of smaller duals than those of c. Where rows pay a column without
// an upper bound more than it costs, their duals shrink until they no longer do.
func (p *LP) shrunk(c *certificate, point []float64) *certificate {
	share := make([]float64, len(p.cost)) // of its rows' duals that each column can bear
	for j, d := range c.reduced {
		share[j] = 1
		if d.Value() < 0 && math.IsInf(c.end[j], 0) {
			paid := (c.size[j] - math.Abs(p.cost[j]) + p.cost[j] - d.Value()) / 2 // the terms that lower the reduced cost
			share[j] = max(1+d.Value()/paid, 0)
		}
	}
	duals := make([]precise.Sum, len(c.duals))
	for i, r := range c.rows {
		y, least := c.duals[i].Value(), 1.0
		for k, j := range r.columns {
			if y*r.values[k] > 0 {
				least = min(least, share[j])
			}
		}
		duals[i].High = y * least * (1 - dualShrink)
		p.work += int64(2 * len(r.columns))
	}
	return p.certify(p.statedCost, c.rows, duals, point)
}
