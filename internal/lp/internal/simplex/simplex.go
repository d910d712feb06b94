// Package simplex solves linear programs by the bounded dual simplex method, and
// solves them again from the last basis after rows are added or dropped.
//
// It has dual steepest edge pricing, a bound-flipping ratio test with Harris's
// tolerances, cost perturbation and scaling. A few primal steps remove what the
// perturbation leaves. Koberstein's thesis (2005) and Huangfu and Hall (2018) describe
// these techniques. It trusts its own tolerances, and leaves it to package lp to check the results.
//
// Inside, the program is: minimise c·x subject to Ax + s = 0, with bounds on x and s.
// The variables 0 to n-1 are the columns, and n+i is the slack s of row i.
//
// Every product that meets a sum is wrapped in float64(), which keeps a processor from
// fusing the two. So the same program takes the same steps on every machine.
package simplex

import (
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/lu"
	"github.com/extform/extform/model"
)

// The ways in which a solve fails, besides an ended context.
var (
	ErrInfeasible = errors.New("the LP relaxation is infeasible")
	ErrUnbounded  = errors.New("the LP relaxation is unbounded")
	ErrNumerical  = errors.New("the LP solver failed for numerical reasons")
	ErrWorkLimit  = errors.New("the LP solver reached its limit of work")
)

// An LP is a linear program with a basis.
type LP struct {
	n, m     int
	rows     model.Matrix // scaled
	columns  model.Matrix // its transpose, while a solve runs
	active   model.Matrix // the rows without the inactive columns, while a solve runs
	inactive []heldColumn
	changed  bool // the rows changed since the last solve

	// A variable's true value is its scaled one times its scale. The true objective is
	// the scaled one times costScale, or times costUnit during a solve.
	scale               []float64
	costScale, costUnit float64
	given               data // scaled
	data                     // what the method works on: the same, but perturbed or boxed

	value   []float64 // of each variable that is not basic
	reduced []float64 // the reduced cost of each variable
	duals   []float64 // of the rows, at the last refresh
	move    []int8    // the way in which a variable can leave its bound: +1, -1, or 0 for none
	basic   []bool
	free    []int32 // the variables without bounds that were not basic at the last refresh

	basis      []slot
	factors    lu.Factors
	infeasible candidates
	excess     int64 // by how much the updates have slowed the steps since the last refresh
	freshWork  int64 // the work of that refresh

	settings                       Settings
	primalTolerance, dualTolerance float64
	moved                          float64 // the most that a bound was moved by, because it could not be met

	// These are the vectors of one iteration.
	rho, entering, tau, flipped, scratch lu.Vector
	row                                  lu.Vector // the pivot row, over all variables
	leaving                              int32     // the slot whose variable leaves the basis
	ratios                               ratioTest
	inUse                                []lu.Column

	iterations int
	work       int64
}

// data are the costs and bounds of the variables.
type data struct{ cost, lower, upper []float64 }

func (d *data) add(cost, lower, upper float64) {
	d.cost, d.lower, d.upper = append(d.cost, cost), append(d.lower, lower), append(d.upper, upper)
}

// A slot is a place in the basis.
type slot struct {
	variable            int32
	value, lower, upper float64
	weight              float64 // the squared norm of its row of B⁻¹, or 0 if not known
}

// New returns an LP without rows, which minimises. The scales of the columns are from
// [ColumnScales], or other powers of 2.
func New(cost, lower, upper, scales []float64) *LP {
	n := len(cost)
	lp := &LP{n: n, scale: slices.Clone(scales), changed: true}
	lp.costScale = TypicalCost(cost, scales)
	for j, scale := range scales {
		lp.given.add(cost[j]*scale/lp.costScale, lower[j]/scale, upper[j]/scale)
	}
	lp.basic, lp.move = make([]bool, n), make([]int8, n)
	return lp
}

// SetBounds changes the bounds of column j.
func (lp *LP) SetBounds(j int32, lower, upper float64) {
	lp.given.lower[j], lp.given.upper[j] = lower/lp.scale[j], upper/lp.scale[j]
}

// AddRow appends the row lower ≤ values·x ≤ upper, with its slack in the basis.
func (lp *LP) AddRow(lower, upper float64, columns []int32, values []float64) {
	scale := rowScale(columns, values, lp.scale)
	for k, j := range columns {
		if values[k] != 0 {
			lp.rows.Index, lp.rows.Value = append(lp.rows.Index, j), append(lp.rows.Value, values[k]*lp.scale[j]/scale)
		}
	}
	lp.rows.Append(nil, nil)
	lp.given.add(0, -upper/scale, -lower/scale)
	lp.scale, lp.basic, lp.move = append(lp.scale, scale), append(lp.basic, true), append(lp.move, 0)
	lp.basis = append(lp.basis, slot{variable: int32(lp.n + lp.m)})
	if lp.iterations == 0 { // the basis has only slacks
		lp.basis[len(lp.basis)-1].weight = 1
	}
	lp.m++
	lp.changed = true
}

// DropRows removes the rows i for which drop[i] is set. The others keep their order.
// If none of the dropped rows binds, the basis stays optimal.
func (lp *LP) DropRows(drop []bool) {
	renamed := make([]int32, lp.m)
	a, kept, end := &lp.rows, 0, 0
	for i := range lp.m {
		renamed[i] = -1
		if drop[i] {
			continue
		}
		index, value := a.Line(i)
		a.Start[kept] = end
		copy(a.Index[end:], index)
		end += copy(a.Value[end:], value)
		from, to := lp.n+i, lp.n+kept
		lp.given.lower[to], lp.given.upper[to], lp.scale[to] = lp.given.lower[from], lp.given.upper[from], lp.scale[from]
		lp.basic[to], lp.move[to], renamed[i] = lp.basic[from], lp.move[from], int32(to)
		kept++
	}
	if kept == lp.m {
		return
	}
	a.Start, a.Index, a.Value = append(a.Start[:kept], end), a.Index[:end], a.Value[:end]
	total := lp.n + kept
	lp.given = data{lp.given.cost[:total], lp.given.lower[:total], lp.given.upper[:total]}
	lp.m, lp.scale, lp.basic, lp.move, lp.changed = kept, lp.scale[:total], lp.basic[:total], lp.move[:total], true
	for p := range lp.basis {
		if s := &lp.basis[p]; int(s.variable) >= lp.n {
			s.variable = renamed[int(s.variable)-lp.n]
		}
	}
	lp.basis = slices.DeleteFunc(lp.basis, func(s slot) bool { return s.variable < 0 })
}

// Work rises by about one for each nanosecond of solving. It is counted, so it is the
// same on every run.
func (lp *LP) Work() int64 { return lp.work + lp.factors.Work }

// Iterations returns the number of simplex steps so far.
func (lp *LP) Iterations() int { return lp.iterations }

func (lp *LP) isBoxed(j int32) bool { return lp.upper[j]-lp.lower[j] < math.Inf(1) }

func (lp *LP) isFree(j int32) bool { return math.IsInf(lp.lower[j], 0) && math.IsInf(lp.upper[j], 0) }

// addColumn adds t times the column of variable j to v.
func (lp *LP) addColumn(v *lu.Vector, j int32, t float64) {
	if int(j) >= lp.n {
		v.Add(j-int32(lp.n), t)
		return
	}
	index, value := lp.columns.Line(int(j))
	for k, i := range index {
		v.Add(i, float64(t*value[k]))
	}
	lp.work += int64(3 * len(index))
}

func zeroed(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
