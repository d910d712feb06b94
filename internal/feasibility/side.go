// Package feasibility decides what it means for a point to satisfy a row, for the separators,
// the LP and the check of a solution.
//
// The numbers of a row are the decimals that a file states. A point may miss a side by
// [model.Tolerance], as it may in a solver, and besides by what floating point can lose in the
// sum. Solvers differ near that limit, so we take the safe side in both directions:
//
//   - Cuts and bounds hold for every point within [Side.Allowance].
//   - A solution of our own has to pass [Check], which allows less.
package feasibility

import (
	"iter"
	"math"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
)

// A Side is one finite side of a row, turned so that it reads a·x ≥ RHS.
type Side struct {
	RHS float64

	model   *model.Model
	sign    float64
	columns []int32
	values  []float64
}

// Sides yields the finite sides of row i of the valid model m, the lower one first.
func Sides(m *model.Model, i int) iter.Seq[Side] {
	return func(yield func(Side) bool) {
		r := m.Rows[i]
		columns, values := m.Matrix.Line(i)
		if !math.IsInf(r.Lower, 0) && !yield(Side{r.Lower, m, 1, columns, values}) {
			return
		}
		if !math.IsInf(r.Upper, 0) {
			yield(Side{-r.Upper, m, -1, columns, values})
		}
	}
}

// IsUpper reports whether s is the upper side of its row, with the signs turned.
func (s Side) IsUpper() bool { return s.sign < 0 }

// Terms yields each column of s with its coefficient, unless that is 0.
func (s Side) Terms() iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for k, j := range s.columns {
			if a := s.sign * s.values[k]; a != 0 && !yield(j, a) {
				return
			}
		}
	}
}

// HasFiller reports whether s has a column that can fill a gap of any size: one that is neither fixed
// nor binary.
func (s Side) HasFiller() bool {
	for j := range s.Terms() {
		if c := s.model.Columns[j]; !c.IsBinary() && !c.IsFixed() {
			return true
		}
	}
	return false
}

// A Point gives the value of column j, whose coefficient in the side at hand is a.
type Point func(j int32, a float64) float64

// Gap returns RHS - a·x, for a point with finite values.
func (s Side) Gap(x Point) decimal.Number {
	gap := decimal.Of(s.RHS)
	for j, a := range s.Terms() {
		if v := x(j, a); v != 0 {
			gap = gap.Minus(decimal.Of(a).Times(decimal.Of(v)))
		}
	}
	return gap
}

// Need returns what a·x has to gain, from a point with finite values, for s to
// hold. That is the gap less the allowance.
func (s Side) Need(x Point) decimal.Number { return s.Gap(x).Minus(decimal.Of(s.Allowance())) }

// Holds reports whether x satisfies s. Its values may be infinite, but the terms
// that they give must then have one sign.
func (s Side) Holds(x Point) bool {
	surplus, size := -s.RHS, math.Abs(s.RHS)
	for j, a := range s.Terms() {
		v := x(j, a)
		if math.IsInf(v, 0) {
			return a*v > 0
		}
		surplus, size = surplus+a*v, size+math.Abs(a*v)
	}
	// Nearly every side holds by more than rounding can account for, and is spared the exact sum.
	// The error counts twice: once for the sum, and once for the decimals that its terms stand for.
	return surplus+model.Tolerance/2 > 2*summingError(len(s.columns), size) || s.Need(x).Sign() <= 0
}

// Best returns the bound of c at which a term with the coefficient a is largest.
func Best(c model.Column, a float64) float64 {
	lower, upper := c.Bounds()
	if a < 0 {
		return lower
	}
	return upper
}

// Worst returns the bound of c at which a term with the coefficient a is smallest.
func Worst(c model.Column, a float64) float64 { return Best(c, -a) }
