package covering

import (
	"context"
	"slices"
)

// A Kernel is what is left of a covering problem once no [Step] applies, and no row contains another.
// With the forced columns, each cover of the kernel is a cover of the whole, and some optimal cover of the
// whole arises that way.
type Kernel struct {
	Rows   Sets    // in the columns of the problem
	Row    []int32 // the place of each of those rows in the problem
	Forced []bool  // for each column: it costs nothing, or a step has taken it
	Steps  []Step
	Work   int64 // in units of about a nanosecond
}

// A Step takes a column out of a covering problem.
type Step struct {
	Rule          Rule
	Column, Other int32
	Row           int32

	// Triangles are for [Outdone]. Each has a row of Other with a third column, and the row of Column
	// with that third column.
	Triangles [][2]int32
}

// A Rule is a reason to take a column out.
type Rule uint8

// The rules.
const (
	// Alone forces Column, which is the last one in Row.
	Alone Rule = iota

	// Dominated drops Column, as Other has all its rows and costs no more. Other then stands for both.
	Dominated

	// Outdone forces Column, as in a vertex cover. Row has just Column and Other, which costs no less. All
	// rows of Other are pairs, and Column shares a pair with each of its partners. So a cover without Column
	// has Other and all those partners, and may as well have Column in place of Other.
	Outdone
)

// triesPerNonzero bounds the search for subsets, which on long rows takes quadratic time. To miss one only
// leaves the kernel larger.
const triesPerNonzero = 200

// workPerTry turns tries into work.
const workPerTry = 6

// Columns describe the columns of a covering problem.
type Columns struct {
	Cost []float64

	// No step touches a Pinned column. One that is Unbounded may be more than 1. Both may be nil.
	Pinned, Unbounded []bool
}

// NewKernel reduces the problem of covering rows at least cost, in time that is about linear. The columns
// of a row rise, and an empty row is ignored. If ctx ends, the kernel is valid but larger.
func NewKernel(ctx context.Context, rows *Sets, columns Columns) *Kernel {
	const pollEvery = 1 << 18 // tries, which take about a millisecond
	r := newReducer(rows, columns)
	for j, c := range columns.Cost {
		if c <= 0 && !r.pinned[j] {
			r.force(int32(j))
		}
	}
	for poll := int64(0); ; {
		if r.tries() >= poll {
			if poll = r.tries() + pollEvery; ctx.Err() != nil {
				break
			}
		}
		if i := r.rows.next(r.columns.shortestWaiting()); i >= 0 {
			r.lookAtRow(i)
		} else if j := r.columns.next(sizeClasses); j >= 0 {
			r.lookAtColumn(j)
		} else if r.rows.shortestWaiting() == sizeClasses {
			break
		}
	}
	for i := range int32(rows.Len()) {
		if r.rows.size[i] > 0 && !r.rows.gone[i] {
			r.Rows.Close(r.rows.members(i)...)
			r.Row = append(r.Row, i)
		}
	}
	r.Work = workPerTry * r.tries()
	return r.Kernel
}

// A reducer looks at each row and column, and again whenever that has lost a member.
type reducer struct {
	*Kernel
	rows, columns *shrinking
	cost          []float64
	pinned        []bool
	mostTries     int64

	pairs     map[[2]int32]int32 // the rows that have two columns left
	unbounded []bool             // for each column: it may be more than 1, or has come to stand for a sum
}

func newReducer(rows *Sets, given Columns) *reducer {
	n := len(given.Cost)
	r := &reducer{Kernel: &Kernel{Forced: make([]bool, n)}, cost: given.Cost, pinned: make([]bool, n), unbounded: make([]bool, n),
		pairs: map[[2]int32]int32{}, mostTries: triesPerNonzero * int64(len(rows.Items))}
	copy(r.pinned, given.Pinned)
	copy(r.unbounded, given.Unbounded)
	var columns Sets
	columns.Invert(rows, n)
	r.rows, r.columns = newShrinking(Sets{slices.Clone(rows.Items), rows.end}), newShrinking(columns)
	r.rows.across, r.columns.across = r.columns, r.rows
	return r
}

func (r *reducer) tries() int64 { return r.rows.tries + r.columns.tries }

// force takes a column, which covers its rows.
func (r *reducer) force(j int32) {
	r.Forced[j] = true
	for _, i := range r.columns.members(j) {
		r.rows.remove(i)
	}
	r.columns.remove(j)
}

// lookAtRow forces the last column of a row, or removes the rows that contain it.
func (r *reducer) lookAtRow(i int32) {
	if r.rows.size[i] > 1 && r.tries() > r.mostTries {
		return
	}
	row := r.rows.members(i)
	if len(row) == 1 && !r.pinned[row[0]] {
		r.Steps = append(r.Steps, Step{Rule: Alone, Column: row[0], Row: i})
		r.force(row[0])
		return
	}
	for other := range r.rows.supersets(i, func(int32) bool { return true }) {
		r.rows.remove(other)
	}
	if len(row) == 2 {
		r.pairs[[2]int32(row)] = i
		r.columns.wait(row[0])
		r.columns.wait(row[1])
	}
}

// lookAtColumn drops a column that another dominates, or forces one that outdoes it.
func (r *reducer) lookAtColumn(j int32) {
	if r.pinned[j] || r.tries() > r.mostTries {
		return
	}
	for other := range r.columns.supersets(j, func(k int32) bool { return r.cost[k] <= r.cost[j] && !r.pinned[k] }) {
		r.Steps, r.unbounded[other] = append(r.Steps, Step{Rule: Dominated, Column: j, Other: other}), true
		r.columns.remove(j)
		return
	}
	rows := r.columns.members(j)
	if slices.ContainsFunc(rows, func(i int32) bool { return r.rows.size[i] != 2 }) {
		return
	}
	for _, i := range rows {
		if step, ok := r.outdone(j, i, rows); ok {
			r.Steps, r.unbounded[j] = append(r.Steps, step), true
			r.force(step.Column)
			return
		}
	}
}

// outdone returns the step by which the partner of column u in row i outdoes u, if it does. The rows of u
// are all pairs.
func (r *reducer) outdone(u, i int32, rows []int32) (step Step, ok bool) {
	v := r.partner(i, u)
	// A certificate of the step for a cheaper v needs v ≤ 1, which may not hold.
	if r.pinned[v] || r.cost[v] > r.cost[u] || r.cost[v] < r.cost[u] && r.unbounded[v] || r.columns.size[v] < r.columns.size[u] {
		return step, false
	}
	for _, own := range rows {
		r.columns.tries += 4 // for the map
		if w := r.partner(own, u); w != v {
			theirs, found := r.pairs[[2]int32{min(v, w), max(v, w)}]
			if !found || r.rows.gone[theirs] {
				return step, false
			}
			step.Triangles = append(step.Triangles, [2]int32{own, theirs})
		}
	}
	step.Rule, step.Column, step.Other, step.Row = Outdone, v, u, i
	return step, true
}

// partner returns the column that a pair has besides j.
func (r *reducer) partner(i, j int32) int32 {
	pair := r.rows.members(i)
	return pair[0] + pair[1] - j
}
