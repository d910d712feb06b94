// Package simplex solves linear programs by the bounded dual simplex method, and
// solves them again from the last basis after rows are added or dropped.
//
// It has dual steepest edge pricing, a bound-flipping ratio test with Harris's
// tolerances, cost perturbation and scaling. A few primal steps remove what the
// perturbation leaves. Koberstein's thesis (2005) and Huangfu and Hall (2018) describe
// these techniques.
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

	"github.com/extform/extform/internal/lu"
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
	awake    model.Matrix // the rows without the resting columns, likewise
	resting  []int32
	changed  bool // the rows changed since the last solve
	constant float64

	// A variable's true value is its scaled one times its scale. The true objective is
	// the scaled one times costScale, which is negative for a maximum.
	scale     []float64
	costScale float64
	given     data // scaled
	data           // what the method works on: the same, but perturbed or boxed

	value   []float64 // of each variable that is not basic
	reduced []float64 // the reduced cost of each variable
	move    []int8    // the way in which a variable can leave its bound: +1, -1, or 0 for none
	basic   []bool
	free    []int32 // the variables without bounds that were not basic at the last refresh

	basis      []slot
	factors    lu.Factors
	infeasible candidates
	excess     int64 // the work that the updates have added since the last refresh
	freshWork  int64 // the work of that refresh

	primalTolerance, dualTolerance float64

	// These are the vectors of one iteration.
	rho, entering, tau, flipped, scratch lu.Vector
	row                                  lu.Vector // the pivot row, over all variables
	ratios                               ratioTest
	inUse                                []lu.Column

	iterations      int
	work, workLimit int64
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

// New returns the LP relaxation of the ordinary rows and columns of the valid model m.
func New(m *model.Model) *LP {
	n := len(m.Columns)
	lp := &LP{n: n, constant: m.Constant, scale: columnScales(m), changed: true, workLimit: math.MaxInt64}
	lp.costScale = costScale(m, lp.scale)
	for j, c := range m.Columns {
		lower, upper := c.Bounds()
		lp.given.add(c.Cost*lp.scale[j]/lp.costScale, lower/lp.scale[j], upper/lp.scale[j])
	}
	lp.basic, lp.move = make([]bool, n), make([]int8, n)
	lp.rows.Index, lp.rows.Value = make([]int32, 0, len(m.Matrix.Index)), make([]float64, 0, len(m.Matrix.Index))
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		lp.AddRow(r.Lower, r.Upper, columns, values)
		lp.basis[i].weight = 1
	}
	return lp
}

// Rows returns the number of rows.
func (lp *LP) Rows() int { return lp.m }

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
	lp.m++
	lp.changed = true
}

// DropRows removes the rows i for which drop[i] is set. The others keep their order.
// If none of the dropped rows binds, the basis stays optimal.
func (lp *LP) DropRows(drop []bool) {
	renamed := make([]int32, lp.m)
	a, kept, end := &lp.rows, 0, 0
	for i := range lp.m {
		if renamed[i] = -1; drop[i] {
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

// LimitWork makes a solve fail with [ErrWorkLimit] once Work passes the limit.
func (lp *LP) LimitWork(limit int64) { lp.workLimit = limit }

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
