package covering

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

// leastPlainSide is the least right-hand side that is clearly above a solver's tolerance.
const leastPlainSide = 1000 * model.Tolerance

// IsChoice reports whether a column is an integer that can be 0 or 1, and no less.
func IsChoice(c model.Column) bool {
	lower, upper := c.Bounds()
	return c.Integer && lower == 0 && upper >= 1
}

// AppendPlain appends the columns of row i of m, rising, if that row says just that one of them is at least
// 1. Each of them is a choice. Columns that are fixed at 0 are left out. For any other row it appends nothing.
func AppendPlain(columns []int32, m *model.Model, i int) []int32 {
	before := len(columns)
	if r := m.Rows[i]; math.IsInf(r.Lower, 0) == math.IsInf(r.Upper, 0) {
		return columns
	}
	for side := range feasibility.Sides(m, i) {
		for j, a := range side.Terms() {
			switch c := m.Columns[j]; {
			case IsChoice(c) && a >= side.RHS && side.RHS >= leastPlainSide:
				columns = append(columns, j)
			case c.Lower != 0 || c.Upper != 0:
				return columns[:before]
			}
		}
	}
	slices.Sort(columns[before:])
	return columns
}

// PlainFactor returns the factor by which a plain row with equal coefficients differs from x(S) ≥ 1.
func PlainFactor(r model.Row) float64 {
	if math.IsInf(r.Lower, 0) {
		return r.Upper
	}
	return r.Lower
}
