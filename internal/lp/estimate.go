package lp

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/model"
)

const (
	// An estimate ends after estimateEpochs epochs or estimateWork, which is two or three seconds of one core. It ends
	// sooner if an epoch changes no value or reduced cost by more than settled.
	estimateEpochs, estimateWork = 60, 1_000_000_000
	settled                      = 1e-8

	// farLimit stands in for a missing bound of a column, which the first-order method needs.
	farLimit = 1e9
)

// Estimate returns a point near an optimum of the relaxation of the valid model m, and its reduced
// costs as a minimisation. It proves nothing, and returns some point even if there is no optimum.
//
// Its work is bounded, so it uses only the first-order method: the dual simplex method has no
// feasible point until it ends. The result is the same on any number of cores.
func Estimate(m *model.Model) (point, reduced []float64) {
	p := newWithoutSimplex(m, Options{})
	p.useful = p.useful.clone()
	for j := range p.cost {
		p.useful.lower[j], p.useful.upper[j] = max(p.useful.lower[j], -farLimit), min(p.useful.upper[j], farLimit)
	}
	point, reduced = p.startingPoint(), p.cost
	most := int(min(longestEpoch, 1+estimateWork/4/p.stepWork()))
	for epoch, steps := 0, min(shortestEpoch, most); epoch < estimateEpochs && p.work < estimateWork; epoch++ {
		lastPoint, lastReduced := slices.Clone(point), reduced
		_ = p.runEpoch(context.Background(), point, steps) // only an ended context is an error
		reduced = slices.Clone(p.cost)
		for _, r := range p.pool.active {
			r.subtract(r.dual, reduced)
		}
		if areNear(point, lastPoint, settled) && areNear(reduced, lastReduced, settled*p.typicalCost) {
			break
		}
		p.holdColumns(point, reduced)
		steps = min(2*steps, most)
	}
	return point, reduced
}

func areNear(a, b []float64, tolerance float64) bool {
	return slices.EqualFunc(a, b, func(u, v float64) bool { return math.Abs(u-v) < tolerance })
}

// holdColumns leaves out of the next epoch the columns that are most firmly at a bound, all but a few
// for each row. On a wide model that makes the steps cheaper and longer.
func (p *LP) holdColumns(point, reduced []float64) {
	firmness, moving := make([]float64, len(point)), 4*len(p.pool.active)+100
	for j, x := range point {
		switch lower, upper := p.limits(j, p.useful); {
		case x < lower+settled:
			firmness[j] = reduced[j]
		case x > upper-settled:
			firmness[j] = -reduced[j]
		default:
			firmness[j], moving = math.Inf(-1), moving+1
		}
	}
	clear(p.dominated)
	if moving >= len(point) {
		return
	}
	limit := slices.Sorted(slices.Values(firmness))[moving]
	for j, f := range firmness {
		p.dominated[j] = f > limit
	}
	p.work += int64(50 * len(point))
}
