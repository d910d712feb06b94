package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/extform/extform/internal/sparse"
)

// StartNear replaces the basis by one that suits a point near an optimum, with its reduced costs and
// duals. The variables that become basic are far from their bounds and have small reduced costs.
func (lp *LP) StartNear(point, reduced, duals []float64) {
	lp.prepare()
	lp.iterations++
	x := make([]float64, lp.n+lp.m)
	for j := range lp.n {
		x[j] = point[j] / lp.scale[j]
	}
	for i := range lp.m {
		index, value := lp.rows.Line(i)
		x[lp.n+i] = -sparse.Dot(index, value, x)
	}
	order, merit := make([]int32, len(x)), make([]float64, len(x))
	for j, d := range slices.Concat(reduced, duals) {
		below, above := x[j]-lp.given.lower[j], lp.given.upper[j]-x[j]
		order[j], merit[j] = int32(j), max(min(below, above), 0)-math.Abs(d*lp.scale[j]/lp.costScale)
		lp.basic[j], lp.move[j] = false, +1
		if above < below {
			lp.move[j] = -1
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(merit[b], merit[a]) })
	lp.basis = lp.basis[:0]
	for _, j := range order[:lp.m] {
		lp.basis, lp.basic[j] = append(lp.basis, slot{variable: j}), true
	}
}

// crash improves the first basis, which has only slacks. Take a row f ≤ 49 y in which y has a cost:
// f can rise only if y does. With y basic, the row's dual passes that cost on to f from the start.
// Otherwise the method would spend one step on each such row.
func (lp *LP) crash() {
	for i := range lp.m {
		slack := int32(lp.n + i)
		if j := lp.payingColumn(i); j >= 0 && lp.basic[slack] {
			lp.basis[i], lp.basic[j], lp.move[j], lp.basic[slack] = slot{variable: j}, true, 0, false
			lp.place(slack, +1)
			lp.iterations++
		}
	}
}

// payingColumn returns the only column that can move inequality i away from its side, if that has a
// cost, and the row is tight or violated. It returns -1 otherwise, or if a column of the row is basic.
func (lp *LP) payingColumn(i int) int32 {
	slack, side, sign := lp.n+i, 0.0, 1.0
	switch {
	case math.IsInf(lp.lower[slack], 0) == math.IsInf(lp.upper[slack], 0):
		return -1
	case math.IsInf(lp.lower[slack], 0):
		side = -lp.upper[slack]
	default:
		side, sign = -lp.lower[slack], -1
	}
	paying := int32(-1)
	index, value := lp.rows.Line(i)
	for k, j := range index {
		helps := sign*value[k]*float64(lp.move[j]) > 0
		switch {
		case lp.basic[j] || lp.isFree(j) || helps && paying >= 0:
			return -1
		case helps:
			paying = j
		}
	}
	if paying < 0 || lp.given.cost[paying]*float64(lp.move[paying]) <= 0 || sign*(sparse.Dot(index, value, lp.value)-side) > 0 {
		return -1
	}
	return paying
}
