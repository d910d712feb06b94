package lp

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

const (
	// poolAge is for how many rounds a cut may be slack before it is discarded.
	poolAge = 21

	// primalTolerance is by how much a point has to violate an inactive row to activate it. For a row
	// whose terms are smaller than 1 it shrinks with them. It is a little above what the simplex
	// method leaves in the active rows.
	primalTolerance = 2e-7

	// The methods get a row loosened by its leeway only if that is more than visibleLeeway times the
	// row's largest coefficient. A smaller leeway is just taken off the bound, so that an equation
	// does not become a range.
	visibleLeeway = 1e-9
)

// A pool holds the model's rows and the cuts. Each step of a method pays for every row that it
// has, so rows that stay slack become inactive until a point violates them.
type pool struct {
	active   []*row // in the order of the method's rows
	inactive []*row
}

// A row is one of the model, or a cut.
type row struct {
	lower, upper side
	columns      []int32
	values       []float64
	largest      float64     // of the values, in size
	cut          *record.Cut // nil for a row of the model
	index        int32       // of a row of the model

	interiorDual float64 // as findInterior sets it; 0 for a cut

	dual        float64 // in the last solve
	binds       bool    // in the last solve, or nearly so if that was approximate
	slackRounds int     // of an inactive row
}

// A side is a limit on the activity of a row. It may be infinite.
type side struct {
	stated, inLP      float64 // as in the model, and as the methods get it
	leeway, allowance float64 // as package feasibility defines them
}

func newPool(m *model.Model, unloosened bool) (p pool) {
	rows := make([]row, len(m.Rows))
	for i, own := range m.Rows {
		r := &rows[i]
		r.columns, r.values = m.Matrix.Line(i)
		r.lower, r.upper = side{stated: own.Lower, inLP: own.Lower}, side{stated: own.Upper, inLP: own.Upper}
		r.index, r.largest, r.binds = int32(i), sparse.Largest(r.values), true
		for s := range feasibility.Sides(m, i) {
			own, outward := &r.lower, -1.0
			if s.IsUpper() {
				own, outward = &r.upper, 1
			}
			own.leeway, own.allowance = s.Leeway(), s.Allowance()
			if own.leeway > visibleLeeway*r.largest && (!unloosened || !s.HasFiller()) {
				own.inLP += outward * own.leeway
			}
		}
		p.active = append(p.active, r)
	}
	return p
}

func rowOf(cut *record.Cut) *row {
	values := make([]float64, len(cut.Coefficients))
	for k, a := range cut.Coefficients {
		values[k] = float64(a)
	}
	rhs, none, largest := float64(cut.RHS), math.Inf(1), sparse.Largest(values)
	allowance := model.Tolerance * max(largest, 1) // for a continuous literal that is within the tolerance of 1
	return &row{lower: side{stated: rhs, inLP: rhs, allowance: allowance}, upper: side{stated: none, inLP: none},
		columns: cut.Columns, values: values, largest: largest, cut: cut, binds: true}
}

// slack returns how far the point is inside the nearer side of r. It is negative outside.
func (r *row) slack(point []float64) float64 {
	activity := sparse.Dot(r.columns, r.values, point)
	return min(activity-r.lower.inLP, r.upper.inLP-activity)
}

func (r *row) holds(point []float64) bool {
	slack := r.slack(point)
	return slack >= 0 || -slack <= primalTolerance*min(sparse.Size(r.columns, r.values, point), 1)
}

// age deactivates the rows that were slack in the last solve, and discards the cuts that have been
// slack for long. drop[i] tells whether it deactivated the i-th of the rows that were active.
func (p *pool) age() (drop []bool, discarded []*record.Cut) {
	p.inactive = slices.DeleteFunc(p.inactive, func(r *row) bool {
		r.slackRounds++
		if r.cut == nil || r.slackRounds < poolAge {
			return false
		}
		discarded = append(discarded, r.cut)
		return true
	})
	drop, kept := make([]bool, len(p.active)), p.active[:0]
	for i, r := range p.active {
		drop[i] = !r.binds
		if drop[i] {
			r.slackRounds, p.inactive = 1, append(p.inactive, r)
		} else {
			kept = append(kept, r)
		}
	}
	p.active = kept
	return drop, discarded
}

// nonzeros counts the entries of the active rows.
func (p *pool) nonzeros() (count int) {
	for _, r := range p.active {
		count += len(r.columns)
	}
	return count
}
