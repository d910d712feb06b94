package simplex

import (
	"slices"

	"github.com/extform/extform/internal/lp/internal/lu"
	"github.com/extform/extform/model"
)

// Reset makes lp an LP without rows, whose columns are not scaled and lie between 0 and upper. It
// keeps the memory of lp, but nothing that could change a later result.
func (lp *LP) Reset(cost, upper []float64) {
	n := len(cost)
	lp.n, lp.m, lp.changed, lp.costScale, lp.iterations = n, 0, true, 1, 0
	lp.rows = model.Matrix{Start: lp.rows.Start[:0], Index: lp.rows.Index[:0], Value: lp.rows.Value[:0]}
	lp.given = data{append(lp.given.cost[:0], cost...), zeroed(lp.given.lower, n), append(lp.given.upper[:0], upper...)}
	lp.scale, lp.basic, lp.move, lp.basis = lp.scale[:0], lp.basic[:0], lp.move[:0], lp.basis[:0]
	for range n {
		lp.scale, lp.basic, lp.move = append(lp.scale, 1), append(lp.basic, false), append(lp.move, 0)
	}
	for _, v := range []*lu.Vector{&lp.rho, &lp.entering, &lp.tau, &lp.flipped, &lp.scratch} {
		*v = lu.Vector{Value: v.Value, Index: v.Index} // without the density of its results so far
	}
}

// NotBasic stands in a list of weights for a variable that is not basic.
const NotBasic = -1

// Weights returns the basis, in the memory of room. Each variable has its steepest edge weight,
// or 0 if that is not known, or [NotBasic].
func (lp *LP) Weights(room []float64) []float64 {
	weights := slices.Grow(room[:0], lp.n+lp.m)[:lp.n+lp.m]
	for j := range weights {
		weights[j] = NotBasic
	}
	for _, s := range lp.basis {
		weights[s.variable] = s.weight
	}
	return weights
}

// StartFrom replaces the basis by one in the form of [LP.Weights]. It may have too many or too
// few variables, or be singular: the next solve mends that with slacks.
func (lp *LP) StartFrom(weights []float64) {
	lp.iterations++
	lp.basis = lp.basis[:0]
	for j, weight := range weights {
		lp.basic[j], lp.move[j] = weight != NotBasic, 0
		if lp.basic[j] {
			lp.basis = append(lp.basis, slot{variable: int32(j), weight: weight})
		}
	}
}
