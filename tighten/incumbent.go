package tighten

import (
	"math"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

// An incumbent is the best solution so far. Whatever proposes one, it is checked here against
// the whole model, as the caller gave it.
type incumbent struct {
	model     *model.Model
	objective objective
	target    *float64 // as in the options

	point []float64 // nil while there is none; it is never changed, only replaced
	value value
}

// offer takes a point that is a solution and better than the last.
func (b *incumbent) offer(point []float64) {
	if point == nil {
		return
	}
	v := b.objective.at(point)
	if b.point != nil && !(v.Value() < b.value.Value()) || feasibility.Check(b.model, point) != nil {
		return
	}
	b.point, b.value = point, v
}

// cutoff returns the bound from which nothing is left to find: no better solution, or none that
// meets the target. It is infinite if any solution would be welcome.
func (b *incumbent) cutoff() float64 {
	cutoff := math.Inf(1)
	if b.point != nil {
		cutoff = b.objective.cutoff(b.value)
	}
	if b.target != nil {
		cutoff = min(cutoff, b.objective.beyond(*b.target))
	}
	return cutoff
}

// meetsTarget reports whether there is a target, and the solution is at least that good.
func (b *incumbent) meetsTarget() bool {
	return b.target != nil && b.point != nil && b.value.Value()-b.value.noise() < b.objective.beyond(*b.target)
}

// rounded returns a point of the LP with the columns that are whole in a reading rounded in
// the given way.
func rounded(g *covering.Reading, point []float64, round func(float64) float64) []float64 {
	x := make([]float64, len(point))
	for j, c := range g.Model.Columns {
		lower, upper := c.Bounds()
		x[j] = point[j]
		if g.Whole[j] {
			x[j] = round(x[j])
		}
		x[j] = min(max(x[j], lower), upper) + 0
	}
	return x
}
