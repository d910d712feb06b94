package lp

import (
	"math"

	"github.com/extform/extform/internal/precise"
)

// dualShrink is the share that is taken off all duals to prove a bound on columns without an upper
// one. It makes each reduced cost that much of the cost more positive.
const dualShrink = 1e-12

// movedInward returns duals near those of c, whose reduced costs may need no missing bound. Where
// rows pay a column without an upper bound more than it costs, their duals shrink until they do not.
// That always succeeds for a column that only helps its rows, as a penalty or a count of sites does.
func (p *LP) movedInward(c *certificate) []precise.Sum {
	share := make([]float64, len(p.cost)) // of its rows' duals that each column can bear
	for j, d := range c.reduced {
		share[j] = 1
		if d.Value() < 0 && math.IsInf(c.end[j], 0) {
			paid := (c.size[j] - math.Abs(p.cost[j]) + p.cost[j] - d.Value()) / 2 // the terms that lower the reduced cost
			share[j] = max(1+d.Value()/paid, 0)
		}
	}
	moved := make([]precise.Sum, len(c.duals))
	for i, r := range p.pool.active {
		y, least := c.duals[i].Value(), 1.0
		for k, j := range r.columns {
			if y*r.values[k] > 0 {
				least = min(least, share[j])
			}
		}
		moved[i].High = y * least * (1 - dualShrink)
		p.work += int64(2 * len(r.columns))
	}
	return moved
}
