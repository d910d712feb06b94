package primal

import (
	"math"

	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/model"
)

// An Aim says which solutions are worth finding. With the zero Aim, each better one is.
type Aim struct {
	Target *float64 // if not nil, only one that is at least this good, in the model's terms
	Gap    float64  // only one that is better by more than this share
}

// An Incumbent is the best solution so far. It is the gate that every solution passes: whatever
// proposes one, it is checked here against the whole model, as the caller gave it. A copy of an
// Incumbent is independent of the original.
type Incumbent struct {
	model     *model.Model
	objective objective.Objective
	aim       Aim
	ceiling   float64

	point []float64 // it is never changed, only replaced
	value objective.Value
}

// NewIncumbent returns the gate for the solutions of m, which has none yet.
func NewIncumbent(m *model.Model, o objective.Objective, aim Aim) Incumbent {
	return Incumbent{model: m, objective: o, aim: aim, ceiling: math.Inf(1)}
}

// Point returns the best solution, or nil.
func (b *Incumbent) Point() []float64 { return b.point }

// Value returns the value of that solution.
func (b *Incumbent) Value() objective.Value { return b.value }

// Step returns a number of which the optimum is a multiple, or 0.
func (b *Incumbent) Step() float64 { return b.objective.Step }

// SetCeiling says that it is enough to prove a bound, in the model's terms.
func (b *Incumbent) SetCeiling(bound float64) { b.ceiling = b.objective.Reaching(bound) }

// Offer takes a point that is a solution and better than the last. The point may be nil.
func (b *Incumbent) Offer(point []float64) {
	if point == nil {
		return
	}
	v := b.objective.At(point)
	if b.point != nil && !(v.Value() < b.value.Value()) || feasibility.Check(b.model, point) != nil {
		return
	}
	b.point, b.value = point, v
}

// Cutoff returns the bound from which no solution is worth finding. It is infinite if any would be.
func (b *Incumbent) Cutoff() float64 {
	cutoff := b.ceiling
	if b.point != nil {
		cutoff = min(cutoff, b.objective.Cutoff(b.value))
	}
	if b.point != nil && b.aim.Gap > 0 {
		cutoff = min(cutoff, b.objective.Within(b.value, b.aim.Gap))
	}
	if b.aim.Target != nil {
		cutoff = min(cutoff, b.objective.Beyond(*b.aim.Target))
	}
	return cutoff
}

// CutoffWith returns what [Incumbent.Cutoff] would, if a point were offered. The point may be nil.
func (b *Incumbent) CutoffWith(point []float64) float64 {
	other := *b
	other.Offer(point)
	return other.Cutoff()
}

// MeetsTarget reports whether there is a target, and the solution is at least that good.
func (b *Incumbent) MeetsTarget() bool {
	return b.aim.Target != nil && b.point != nil && b.value.Value()-b.value.Noise() < b.objective.Beyond(*b.aim.Target)
}
