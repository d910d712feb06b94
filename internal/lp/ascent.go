package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/extform/extform/internal/precise"
)

// ascend returns duals for the active rows that prove a better bound than the rows' present duals.
// It sets one dual at a time to its best value, those of the longest rows first.
//
// The first-order method leaves a small error in each of thousands of reduced costs. Each error
// lowers the bound by its size times the width of its column. A change to the dual of one long
// row, such as a budget, can mend most of them at once.
func (p *LP) ascend() []precise.Sum {
	reduced, order := slices.Clone(p.cost), make([]int, len(p.pool.active))
	for i, r := range p.pool.active {
		order[i] = i
		r.subtract(r.dual, reduced)
	}
	p.noteAttractive(reduced)
	slices.SortStableFunc(order, func(a, b int) int { return len(p.pool.active[b].columns) - len(p.pool.active[a].columns) })
	duals := make([]precise.Sum, len(p.pool.active))
	var kinks []kink
	for _, i := range order {
		r := p.pool.active[i]
		var step float64
		for _, direction := range [2]float64{-1, 1} {
			if step == 0 && r.dual != 0 {
				var slope float64
				slope, kinks = p.kinksOf(r, r.dual, direction, reduced, kinks[:0])
				step = direction * bestStep(slope, kinks)
			}
		}
		r.subtract(step, reduced)
		duals[i].High = r.dual + step
		p.work += int64(10 + 12*len(r.columns))
	}
	return duals
}

// subtract takes a multiple of r from the reduced costs.
func (r *row) subtract(multiple float64, reduced []float64) {
	if multiple != 0 {
		for k, j := range r.columns {
			reduced[j] -= float64(multiple * r.values[k])
		}
	}
}

// As one dual moves, the bound is a concave, piecewise linear function of the step. A kink is a
// step at which its slope falls, because a reduced cost or the dual itself changes its sign.
type kink struct{ step, fall float64 }

// kinksOf returns the slope of the bound as the dual of r moves in a direction, and its kinks.
func (p *LP) kinksOf(r *row, dual, direction float64, reduced []float64, kinks []kink) (float64, []kink) {
	slope := direction * r.sideFor(dual).inLP
	if dual*direction < 0 {
		kinks = append(kinks, kink{math.Abs(dual), r.upper.inLP - r.lower.inLP})
	}
	for k, j := range r.columns {
		lower, upper := p.limits(int(j), p.useful)
		a, d, x := direction*r.values[k], reduced[j], lower
		if d < 0 || d == 0 && a > 0 {
			x = upper
		}
		slope -= float64(a * x)
		if a*d > 0 {
			kinks = append(kinks, kink{d / a, math.Abs(a) * (upper - lower)})
		}
	}
	return slope, kinks
}

// bestStep returns the kink at which the slope stops being positive, or 0 if there is none.
func bestStep(slope float64, kinks []kink) float64 {
	if !(slope > 0) {
		return 0
	}
	slices.SortFunc(kinks, func(a, b kink) int { return cmp.Compare(a.step, b.step) })
	for _, k := range kinks {
		slope -= k.fall
		if slope <= 0 {
			return k.step
		}
	}
	return 0
}
