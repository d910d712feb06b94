package tighten

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/simplex"
	"github.com/extform/extform/model"
)

const (
	// cutPatience is for how many rounds a cut may be slack before it is set aside.
	cutPatience = 1

	// rowPatience is the same for a row of the model.
	rowPatience = 2

	// asidePatience is for how many more rounds a cut is kept there.
	asidePatience = 20

	// breach is the violation, for a side of size 1, that brings back a row that was set aside.
	// It is a little above what the simplex method leaves in its own rows.
	breach = 2e-7
)

// A relaxation is the built-in LP. Each simplex step pays for every row, so rows that stay
// slack are set aside, and come back when a point violates them.
type relaxation struct {
	solver  *simplex.LP
	active  []*row // in the order of the solver's rows
	aside   []*row
	binding []model.Inequality // in the last solve that ended
	givenUp []model.Inequality // and not yet reported
	checks  int64              // the work of looking for violated rows
}

// A row is one of the model, or a cut.
type row struct {
	lower, upper float64
	columns      []int32
	values       []float64
	cut          *model.Inequality // nil for a row of the model
	slackRounds  int
}

func newRelaxation(m *model.Model) *relaxation {
	r := &relaxation{solver: simplex.New(m)}
	for i, own := range m.Rows {
		columns, values := m.Matrix.Line(i)
		r.active = append(r.active, &row{lower: own.Lower, upper: own.Upper, columns: columns, values: values})
	}
	return r
}

func (r *relaxation) work() int64              { return r.solver.Work() + r.checks }
func (r *relaxation) cuts() []model.Inequality { return r.binding }

func (r *relaxation) discarded() (cuts []model.Inequality) {
	cuts, r.givenUp = r.givenUp, nil
	return cuts
}

func (r *relaxation) add(cuts []model.Inequality) {
	for _, cut := range cuts {
		values := make([]float64, len(cut.Coefficients))
		for k, a := range cut.Coefficients {
			values[k] = float64(a)
		}
		r.activate(&row{lower: float64(cut.RHS), upper: math.Inf(1), columns: cut.Columns, values: values, cut: &cut})
	}
}

func (r *relaxation) activate(w *row) {
	w.slackRounds, r.active = 0, append(r.active, w)
	r.solver.AddRow(w.lower, w.upper, w.columns, w.values)
}

// solve finds an optimum for all rows, those set aside included.
func (r *relaxation) solve(ctx context.Context) (*vertex, error) {
	s, err := r.solver.Solve(ctx)
	for err == nil && r.recall(s.Point) {
		s, err = r.solver.Solve(ctx)
	}
	if err != nil {
		return nil, err
	}
	at := &vertex{value: s.Value, point: s.Point, reduced: s.Reduced, safeBound: s.Bound}
	r.binding = nil
	for i, w := range r.active {
		if at.dualSum += math.Abs(s.Duals[i]); w.cut != nil && s.Binding[i] {
			r.binding = append(r.binding, *w.cut)
		}
	}
	at.cuts = len(r.binding)
	r.age(s.Binding)
	return at, nil
}

// recall brings back the rows that the point violates, and reports whether there were any.
func (r *relaxation) recall(point []float64) bool {
	before := len(r.active)
	r.aside = slices.DeleteFunc(r.aside, func(w *row) bool {
		r.checks += int64(20 + len(w.columns))
		if w.holds(point) {
			return false
		}
		r.activate(w)
		return true
	})
	return len(r.active) > before
}

func (w *row) holds(point []float64) bool {
	activity, size := 0.0, 0.0
	for k, j := range w.columns {
		term := float64(w.values[k] * point[j])
		activity, size = activity+term, size+math.Abs(term)
	}
	return max(w.lower-activity, activity-w.upper) <= breach*min(size, 1)
}

// age sets aside the rows that have been slack for long, and gives up the oldest cuts.
func (r *relaxation) age(binding []bool) {
	r.aside = slices.DeleteFunc(r.aside, func(w *row) bool {
		if w.slackRounds++; w.cut == nil || w.slackRounds < cutPatience+asidePatience {
			return false
		}
		r.givenUp = append(r.givenUp, *w.cut)
		return true
	})
	drop, kept := make([]bool, len(r.active)), r.active[:0]
	for i, w := range r.active {
		if w.slackRounds++; binding[i] {
			w.slackRounds = 0
		}
		if drop[i] = w.slackRounds >= w.patience(); drop[i] {
			r.aside = append(r.aside, w)
		} else {
			kept = append(kept, w)
		}
	}
	r.active = kept
	r.solver.DropRows(drop)
}

func (w *row) patience() int {
	if w.cut != nil {
		return cutPatience
	}
	return rowPatience
}
