// Package dual keeps the bound of a run. That comes with a point and reduced costs, which guide the
// search, and with the duals that prove it.
package dual

import (
	"fmt"
	"math"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/model"
)

// A Bound is what the solves of a model's relaxation have given so far.
type Bound struct {
	// The first solution has no cuts, and the best has those that its bound rests on. All are nil
	// before the first solve.
	First, Last, Best *lp.Solution

	Noise float64 // by which two bounds may differ and count as the same

	model     *model.Model
	objective objective.Objective
	history   []float64 // the best bound after each solve
}

// New returns the bound of m before the first solve.
func New(m *model.Model, o objective.Objective) *Bound { return &Bound{model: m, objective: o} }

// Take takes in a solution of the relaxation.
func (b *Bound) Take(at *lp.Solution) error {
	if bound := b.objective.ReportedBound(at.Bound); math.IsInf(bound, 0) || math.IsNaN(bound) {
		return fmt.Errorf("%w: the objective's value is too large for floating point; scale the costs down", lp.ErrNumerical)
	}
	if b.First == nil {
		b.First, b.Best = at, at
	}
	if len(at.Point) == len(b.objective.Cost) { // a caller's solver may give any point
		b.Noise = max(b.Noise, b.objective.NoiseAt(b.model, at.Point))
	}
	switch {
	case at.Bound > b.Best.Bound || at.Unproved:
		b.Best = at
	case !at.Approximate && at.Bound >= b.Best.Bound-b.Noise:
		later := *b.Best // a later vertex has the cuts that matter now, even if its bound is no better
		later.Cuts, later.Approximate = at.Cuts, false
		b.Best = &later
	}
	b.Last, b.history = at, append(b.history, b.Best.Bound)
	return nil
}

// Solves returns how many solutions it has taken in.
func (b *Bound) Solves() int { return len(b.history) }

// Gain returns how far the bound has moved in the last so many rounds, or in all.
func (b *Bound) Gain(rounds int) float64 {
	last := len(b.history) - 1
	return math.Abs(b.history[last] - b.history[max(last-rounds, 0)])
}

// IsFlat reports whether there have been so many rounds, and the last so many gained nothing
// or no more than the given share of the gain of all.
func (b *Bound) IsFlat(rounds int, share float64) bool {
	return b.Solves() > rounds && b.Gain(rounds) <= max(b.Noise, share*b.Gain(b.Solves()))
}
