// Package firstorder solves covering LPs roughly, in time linear in their size:
//
//	minimise c·x  subject to  Ax ≥ 1,  0 ≤ x ≤ 1,  with A ≥ 0.
//
// It is for models on which the simplex method is too slow. On a large map, say, the
// inverse of the basis is dense, and the time of that method grows with the cube of the size.
//
// The method is the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle),
// reflected, anchored and restarted (Lu and Yang). However far it has come, its point is
// made feasible and its bound is valid.
package firstorder

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

// An LP is a covering LP with the iterates that the last solve ended at.
type LP struct {
	cost          []float64
	rows, columns model.Matrix
	x, y          []float64
	weight        float64 // the size of the dual steps over that of the primal ones
	work          int64
}

// New returns an LP without rows.
func New(cost []float64) *LP {
	lp := &LP{cost: cost, x: make([]float64, len(cost)), weight: 1}
	if sizes := slices.DeleteFunc(slices.Clone(cost), func(c float64) bool { return c <= 0 }); len(sizes) > 0 {
		slices.Sort(sizes)
		lp.weight = sizes[len(sizes)/2]
	}
	return lp
}

// AddRow appends the row values·x ≥ 1. The values are from 0 to 1 and sum to 1 or more. Nil
// stands for ones.
func (lp *LP) AddRow(columns []int32, values []float64) {
	lp.rows.Append(columns, values)
	lp.y = append(lp.y, 0)
}

// DropRows removes the rows i for which drop[i] is set. The others keep their order.
func (lp *LP) DropRows(drop []bool) {
	old, y := lp.rows, lp.y
	lp.rows, lp.y = model.Matrix{}, nil
	for i := range y {
		if !drop[i] {
			lp.rows.Append(old.Line(i))
			lp.y = append(lp.y, y[i])
		}
	}
}

// Work rises by about one for each nanosecond of solving. It is counted, so it is the same
// on every run.
func (lp *LP) Work() int64 { return lp.work }

// A Solution is a feasible point and a bound, with the optimum between them.
type Solution struct {
	Point          []float64
	Bound          float64
	Duals, Reduced []float64 // that prove the bound
}

// Solve takes so many steps from where the last solve ended. The error is that of ctx.
func (lp *LP) Solve(ctx context.Context, steps int) (*Solution, error) {
	lp.columns = lp.rows.Transpose(len(lp.cost))
	it := newIteration(lp)
	for done := 0; done < steps; done += restartEvery {
		if err := it.epoch(ctx); err != nil {
			return nil, err
		}
	}
	s := &Solution{Point: lp.feasiblePoint(), Duals: slices.Clone(lp.y)}
	s.Bound, s.Reduced = lp.bound()
	lp.work += int64(20 * len(lp.rows.Index))
	return s, nil
}

// bound returns what the duals prove, which is Σy + Σ min(0, c - yA) for any y ≥ 0.
func (lp *LP) bound() (bound float64, reduced []float64) {
	// giveaway is the share of the sizes of the terms that is taken off for rounding. It
	// covers sums of millions of terms, and coefficients that are rounded quotients.
	const giveaway = 1e-9
	size := 0.0
	for _, y := range lp.y {
		bound, size = bound+y, size+y
	}
	reduced = make([]float64, len(lp.cost))
	for j, c := range lp.cost {
		used := sparse.Dot(&lp.columns, j, lp.y)
		reduced[j] = c - used
		bound, size = bound+min(reduced[j], 0), size+used+max(-c, 0)
	}
	return bound - float64(giveaway*size), reduced
}

// speck is the size below which a value is mostly the method's error.
const speck = 0.005

// feasiblePoint returns x without its specks, and raised until it meets every row.
func (lp *LP) feasiblePoint() []float64 {
	point := slices.Clone(lp.x)
	for j, x := range point {
		if x < speck {
			point[j] = 0
		}
	}
	for i := range lp.y {
		columns, values := lp.rows.Line(i)
		activity := sparse.Dot(&lp.rows, i, point)
		if activity < 1 && activity > 0 {
			for _, j := range columns {
				point[j] = min(point[j]/activity, 1)
			}
			activity = sparse.Dot(&lp.rows, i, point)
		}
		// What the upper bounds have held back is made up by the first columns with room.
		for k := 0; k < len(columns) && activity < 1-model.Tolerance/1000; k++ {
			rise := min((1-activity)/values[k], 1-point[columns[k]])
			point[columns[k]] += rise
			activity += float64(rise * values[k])
		}
	}
	return point
}

// inverseSums returns 1 over the sum of each line, or 1 for an empty one.
func inverseSums(a *model.Matrix, lines int) []float64 {
	inverses := make([]float64, lines)
	for i := range inverses {
		_, values := a.Line(i)
		sum := 0.0
		for _, v := range values {
			sum += v
		}
		inverses[i] = 1 / math.Max(sum, 1)
	}
	return inverses
}
