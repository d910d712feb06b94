package extform

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

// roundingWork bounds the rows that integralOptimum looks at.
const roundingWork = 2e7

// sameValue is the share of the objective's terms by which a vertex may differ from the optimum
// that it was rounded from, as a first-order method gives that optimum only roughly.
const sameValue = 1e-5

// integralOptimum returns a point as good as the LP optimum x that is 0 or 1 on
// the covering rows, or nil if it finds none.
//
// Where the optimum is not unique, a first-order method ends between the optimal
// vertices, and one of them may be integral though x is not. Such a vertex keeps
// the zeros, the ones and the tight rows of x, so it is an exact cover of those rows.
func integralOptimum(m *model.Model, c *covering.Rows, x []float64) []float64 {
	r := rounder{search: newSearch(newInstance(c)), work: roundingWork}
	for j, name := range r.columnName {
		if v := x[name-1]; v <= nearly {
			r.set(int32(j), zero)
		} else if v >= 1-nearly {
			r.set(int32(j), one)
		}
	}
	for i := range r.rows.Len() {
		sum := 0.0
		for _, j := range c.Supports.At(i) {
			sum += x[j]
		}
		if sum < 1+nearly {
			r.tight = append(r.tight, i)
		}
	}
	if r.empty > 0 || !r.round() {
		return nil
	}
	vertex := slices.Clone(x)
	for _, name := range r.columnName {
		vertex[name-1] = 0
	}
	for _, j := range r.cover {
		vertex[j] = 1
	}
	if !asGood(m, vertex, x) {
		return nil
	}
	return vertex
}

type rounder struct {
	*search
	tight []int
	work  int
	cover []int32
}

// round reports whether the current node has a cover that keeps the tight rows
// tight, and leaves it in r.cover.
func (r *rounder) round() bool {
	r.work -= 2 * len(r.ones)
	if r.work < 0 || slices.ContainsFunc(r.tight, func(i int) bool { return r.ones[i] > 1 }) {
		return false
	}
	row := r.shortestLive(1)
	if row < 0 {
		r.cover = r.fixedTo(one)
		return true
	}
	for range r.children(row) {
		if r.round() {
			return true
		}
	}
	return false
}

// asGood reports whether vertex satisfies all rows of m and has the value of x.
func asGood(m *model.Model, vertex, x []float64) bool {
	at := func(j int32, _ float64) float64 { return vertex[j] }
	for i := range m.Rows {
		for side := range feasibility.Sides(m, i) {
			if !side.Holds(at) {
				return false
			}
		}
	}
	var difference, scale float64
	for j, c := range m.Columns {
		difference, scale = difference+float64(c.Cost*(vertex[j]-x[j])), scale+math.Abs(c.Cost*x[j])
	}
	return math.Abs(difference) <= sameValue*scale
}
