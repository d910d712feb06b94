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

// cutoff returns the bound that proves the solution optimal, or infinity if there is none.
func (b *incumbent) cutoff() float64 {
	if b.point == nil {
		return math.Inf(1)
	}
	return b.objective.cutoff(b.value)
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
