package firstorder

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/sparse"
)

// restartEvery is the number of steps from one anchor to the next.
const restartEvery = 100

// dualCaution divides the weight that would treat both sides alike. With shorter steps the
// duals settle sooner, and it is they that give the bound.
const dualCaution = 2.0

// An iteration holds the vectors of one solve. The LP's own iterates are the anchor.
type iteration struct {
	*LP
	primalStep, dualStep []float64 // for a weight of 1
	x, y                 []float64 // the iterates, which may be outside their bounds
	nextX, nextY         []float64 // one plain step from them
	reflected            []float64 // 2·nextX - x
}

func newIteration(lp *LP) *iteration {
	n, m := len(lp.x), len(lp.y)
	return &iteration{LP: lp, primalStep: inverseSums(&lp.columns, n), dualStep: inverseSums(&lp.rows, m),
		x: slices.Clone(lp.x), y: slices.Clone(lp.y), nextX: make([]float64, n), nextY: make([]float64, m), reflected: make([]float64, n)}
}

// epoch steps from the anchor, and then moves the anchor to where it got.
func (it *iteration) epoch(ctx context.Context) error {
	for k := range restartEvery {
		if err := ctx.Err(); err != nil {
			return err
		}
		it.step(1 / float64(k+2))
	}
	// The weight moves halfway toward the one that suits how far each side has travelled.
	if primal, dual := distance(it.nextX, it.LP.x, it.primalStep), distance(it.nextY, it.LP.y, it.dualStep); primal > 0 && dual > 0 {
		it.weight = math.Sqrt(it.weight * min(max(dual/(dualCaution*primal), it.weight/4), 4*it.weight))
	}
	copy(it.LP.x, it.nextX)
	copy(it.LP.y, it.nextY)
	copy(it.x, it.nextX)
	copy(it.y, it.nextY)
	return nil
}

// step goes twice as far as a plain step would, and then this share of the way back to the anchor.
func (it *iteration) step(pull float64) {
	anchorX, anchorY, shrink := it.LP.x, it.LP.y, 1/it.weight
	for j, x := range it.x {
		next := x - float64(it.primalStep[j]*shrink*(it.cost[j]-sparse.Dot(&it.columns, j, it.y)))
		it.nextX[j] = clamp(next, 1)
		it.reflected[j] = it.nextX[j] + (it.nextX[j] - x)
		it.x[j] = it.reflected[j] + float64(pull*(anchorX[j]-it.reflected[j]))
	}
	for i, y := range it.y {
		next := y + float64(it.dualStep[i]*it.weight*(1-sparse.Dot(&it.rows, i, it.reflected)))
		it.nextY[i] = clamp(next, math.MaxFloat64)
		reflected := it.nextY[i] + (it.nextY[i] - y)
		it.y[i] = reflected + float64(pull*(anchorY[i]-reflected))
	}
	it.work += int64(len(it.rows.Index) + 6*(len(it.x)+len(it.y)))
}

// clamp returns the number from 0 to most that is nearest to v.
func clamp(v, most float64) float64 { return min(max(v, 0), most) }

// distance returns how far apart two vectors are, in the norm of the steps.
func distance(a, b, steps []float64) float64 {
	sum := 0.0
	for k, step := range steps {
		sum += (a[k] - b[k]) * (a[k] - b[k]) / step
	}
	return math.Sqrt(sum)
}
