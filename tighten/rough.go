package tighten

import (
	"context"
	"errors"
	"math"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/firstorder"
	"github.com/extform/extform/internal/simplex"
	"github.com/extform/extform/model"
)

const (
	// simplexWork is the work that the first LP may take by the simplex method. If it takes
	// more, so will the later ones, and the effort would buy only a round or two.
	simplexWork = 1_500_000_000

	// simplexWorkPerNonzero is the same for a large model.
	simplexWorkPerNonzero int64 = 5000

	// firstSteps is the number of steps of the first-order method for the first LP.
	firstSteps = 2000

	// laterSteps is the same for the later ones, which start near their optimum.
	laterSteps = 500

	// roughSlack is the share of its right-hand side by which a cut has to be slack to be dropped.
	roughSlack = 0.02
)

// A fallback is the built-in LP of a model that has only plain covering rows. It turns
// into a rough one if the first solve takes too long.
type fallback struct {
	lpSolver
	exact  *relaxation // nil after the first solve
	model  *model.Model
	rows   *covering.Rows
	wasted int64
}

func newFallback(exact *relaxation, m *model.Model, rows *covering.Rows) *fallback {
	exact.solver.LimitWork(max(simplexWork, simplexWorkPerNonzero*int64(len(m.Matrix.Index))))
	return &fallback{lpSolver: exact, exact: exact, model: m, rows: rows}
}

func (f *fallback) work() int64 { return f.wasted + f.lpSolver.work() }

func (f *fallback) solve(ctx context.Context) (*vertex, error) {
	at, err := f.lpSolver.solve(ctx)
	if f.exact == nil {
		return at, err
	}
	f.exact.solver.LimitWork(math.MaxInt64)
	if f.exact = nil; !errors.Is(err, simplex.ErrWorkLimit) {
		return at, err
	}
	f.wasted, f.lpSolver = f.lpSolver.work(), newRough(f.model, f.rows)
	return f.lpSolver.solve(ctx)
}

// A rough LP is solved by a first-order method. Its value is a bound from the duals, a
// little short of the LP's own.
type rough struct {
	solver *firstorder.LP
	sense  float64   // 1 to minimise, -1 to maximise
	fixed  []float64 // the values of the fixed columns, and 0 for the others
	offset float64   // the objective at those

	ownRows int
	added   []model.Inequality // in the order of the solver's later rows
	bound   float64            // the best so far, without the offset
	binding []model.Inequality // the cuts that it rests on
	steps   int
}

func newRough(m *model.Model, rows *covering.Rows) *rough {
	r := &rough{sense: senseOf(m), fixed: make([]float64, len(m.Columns)), ownRows: rows.Supports.Len(), steps: firstSteps, bound: math.Inf(-1)}
	cost := make([]float64, len(m.Columns))
	for j, c := range m.Columns {
		if c.IsFixed() {
			r.fixed[j], _ = c.Bounds()
		} else {
			cost[j] = r.sense * c.Cost
		}
	}
	r.solver, r.offset = firstorder.New(cost), objective(m, r.fixed)
	for i := range r.ownRows {
		r.solver.AddRow(rows.Supports.At(i), nil)
	}
	return r
}

func (r *rough) work() int64                   { return r.solver.Work() }
func (r *rough) cuts() []model.Inequality      { return r.binding }
func (r *rough) discarded() []model.Inequality { return nil }

func (r *rough) add(cuts []model.Inequality) {
	for _, cut := range cuts {
		values := make([]float64, len(cut.Coefficients))
		for k, a := range cut.Coefficients {
			values[k] = float64(a) / float64(cut.RHS)
		}
		r.solver.AddRow(cut.Columns, values)
	}
	r.added = append(r.added, cuts...)
}

// solve returns the latest point with the best bound so far, since the method's error can
// outweigh the gain of a round.
func (r *rough) solve(ctx context.Context) (*vertex, error) {
	s, err := r.solver.Solve(ctx, r.steps)
	if err != nil {
		return nil, err
	}
	duals := s.Duals[r.ownRows:]
	if s.Bound > r.bound {
		r.bound, r.binding = s.Bound, nil
		for k, cut := range r.added {
			if duals[k] > 0 {
				r.binding = append(r.binding, cut)
			}
		}
	}
	r.dropSlackCuts(duals, s.Point)
	r.steps = laterSteps

	value := r.offset + float64(r.sense*r.bound)
	at := &vertex{value: value, safeBound: value, point: s.Point, reduced: s.Reduced, cuts: len(r.binding), rough: true}
	for j, x := range r.fixed {
		at.point[j], at.reduced[j] = at.point[j]+x, r.sense*at.reduced[j]
	}
	return at, nil
}

// dropSlackCuts gives up the cuts that have no dual and are not nearly tight.
func (r *rough) dropSlackCuts(duals, point []float64) {
	drop, kept := make([]bool, r.ownRows+len(r.added)), r.added[:0]
	for k, cut := range r.added {
		activity := 0.0
		for at, j := range cut.Columns {
			activity += float64(float64(cut.Coefficients[at]) * point[j])
		}
		if drop[r.ownRows+k] = duals[k] == 0 && activity > (1+roughSlack)*float64(cut.RHS); !drop[r.ownRows+k] {
			kept = append(kept, cut)
		}
	}
	r.added = kept
	r.solver.DropRows(drop)
}
