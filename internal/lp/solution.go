package lp

import (
	"math"

	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A Solution is an optimum of the LP, or a point near one.
type Solution struct {
	// Bound is a value that no solution of the model beats, whatever rounding did to the solve.
	// If Unproved, it is the LP's value at a basis whose reduced costs have the right signs to about
	// 23 digits. The proof fails because some column lacks the bound that would cover the rest.
	Bound    float64
	Unproved bool

	// Approximate is set if the point is only near an optimum, and the bound short of the value.
	Approximate bool

	Point, Reduced []float64     // for each column
	Cuts           []*record.Cut // that bind

	// Duals prove Bound, within the bounds that the columns had and those of [LP.Implying].
	Duals *record.Duals

	// Allowance is the most by which a point can beat the bound, if it misses rows within a
	// solver's tolerance.
	Allowance float64

	weight      float64   // of the first-order method, if it is approximate
	end         []float64 // for each column, its lower bound, or its upper one if the reduced cost is negative
	reducedSize []float64 // for each column, the sum of the sizes of the terms of its reduced cost
}

// Rise returns by how much at least Bound rises, if column j is one unit away from the bound that
// the proof has it at.
func (s *Solution) Rise(j int) float64 {
	const doubt = 1e-10 // of the terms of a reduced cost; far more than their rounding
	if math.IsInf(s.end[j], 0) || s.Unproved {
		return 0
	}
	return max(math.Abs(s.Reduced[j])-float64(doubt*s.reducedSize[j]), 0)
}

// Fixings returns the integer columns that can take only one value if the objective is to stay
// within the gap of Bound. That is the whole number next to the bound that the proof has the column
// at, which may be an implied bound.
func (s *Solution) Fixings(columns []model.Column, gap float64) (fixings []record.Fixing) {
	for j, c := range columns {
		if c.Integer && s.Rise(j) > max(gap, 0) {
			value := math.Ceil(s.end[j])
			if s.Reduced[j] < 0 {
				value = math.Floor(s.end[j])
			}
			fixings = append(fixings, record.Fixing{Column: int32(j), Value: value + 0})
		}
	}
	return fixings
}

// Implying returns the rows that imply missing bounds of columns. All proofs may use those bounds.
func (p *LP) Implying() []int32 { return p.implying }

// Ray returns the multipliers behind the last [ErrInfeasible], or nil if bounds alone caused it.
// Where rounding keeps them from being an exact ray, they are ordinary duals with a very high bound.
func (p *LP) Ray() *record.Duals { return p.rayDuals }

// solutionOf returns the solution that has this point and the bound of this certificate.
func solutionOf(point []float64, c *certificate) *Solution {
	return &Solution{Point: point, Reduced: valuesOf(c.reduced), Duals: c.recorded(), end: c.end, reducedSize: c.size,
		Bound: c.bound.Floor(), Unproved: !c.isProof(), Allowance: c.allowance}
}

// recorded returns the duals that are not 0.
func (c *certificate) recorded() *record.Duals {
	d := &record.Duals{}
	for i, r := range c.rows {
		switch y := c.duals[i]; {
		case y.Value() == 0:
		case r.cut != nil:
			d.Cuts = append(d.Cuts, record.CutDual{Cut: r.cut, Value: y})
		default:
			d.Rows = append(d.Rows, record.RowDual{Row: r.index, Value: y})
		}
	}
	return d
}
