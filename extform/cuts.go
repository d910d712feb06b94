package extform

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

// levelTolerance is the share of a level's bound by which the cuts may fall short of it.
const levelTolerance = 1e-6

// LevelCuts are inequalities in a model's own columns, with which its LP has the bound of a level,
// for its objective. Each follows from the LP of the [Compact] form, and so holds for every solution.
//
// The values are in the model's own sense, with its constant.
type LevelCuts struct {
	// Cuts are those that Bound rests on. Their numbers may be large, so add them to a model for a
	// solver by [LevelCuts.AddTo].
	Cuts []model.Inequality

	LPBound float64 // of the model
	Bound   float64 // of the model with the cuts

	// Upper is the value of a point of the level, so the level's bound lies between Bound and Upper.
	// If the model maximises, Upper is the lower of the two. It is infinite if no point is known.
	// Unlike Bound, it is only as exact as floating point.
	Upper float64

	// Converged is set if Bound is the level's bound, to about a millionth.
	Converged bool

	// Unproved is set if the bounds are LP values whose proof needs bounds on columns that have none.
	Unproved bool

	CoveringRows int // that the model has
}

// CutOptions say which cuts [FindCuts] seeks.
type CutOptions struct {
	Level int // π, at least 1

	// Progress, if not nil, is told of the cuts so far after each round.
	Progress func(LevelCuts)
}

// FindCuts returns the cuts that give the LP of m the bound of a level. It works on all cores, and its
// result is the same on any number of them. A model whose only row is a knapsack gets the level of that
// row's minimal covers. m is left as it is.
//
// If ctx ends, or the LP fails, the error comes with the cuts so far. Those are nil if the first LP
// was not solved, and if the level shows that m has no solution.
func FindCuts(ctx context.Context, m *model.Model, opt CutOptions) (*LevelCuts, error) {
	if err := (Options{Level: opt.Level}).check(m); err != nil {
		return nil, err
	}
	v, err := newView(m, opt.Level)
	if err != nil {
		return nil, err
	}
	r := relaxation{view: v, lp: lp.New(m, lp.Options{Unloosened: true, ColdWork: lp.NoLimit}), upper: math.Inf(1)}
	if err := r.solve(ctx); err != nil {
		return nil, err
	}
	found := &LevelCuts{LPBound: r.stated(r.bound()), CoveringRows: v.rows.Found}
	err = r.converge(ctx, newSeparator(v.top, opt.Level), func() {
		if opt.Progress != nil {
			opt.Progress(*r.report(found))
		}
	})
	if errors.Is(err, lp.ErrInfeasible) {
		return nil, fmt.Errorf("the model has no solution: at level %d, %w", opt.Level, err)
	}
	found.Converged = err == nil
	return r.report(found), err
}

// liftByCuts is [Lift] for the form [Cuts].
func liftByCuts(m *model.Model, opt Options) (*model.Model, error) {
	if err := opt.check(m); err != nil {
		return nil, err
	}
	found, err := FindCuts(context.Background(), m, CutOptions{Level: opt.Level})
	if err != nil {
		return nil, err
	}
	lifted := m.Clone()
	found.AddTo(lifted, m)
	return lifted, nil
}

// AddTo adds the cuts to m, as [model.Model.AddCuts] does. from is the model that they were found for.
// A cut of large numbers is divided by a power of ten, so that they are about 1 or less.
func (c *LevelCuts) AddTo(m, from *model.Model) {
	first := len(m.Rows)
	m.AddCuts(from, c.Cuts, model.Constraint)
	for i := first; i < len(m.Rows); i++ {
		if _, values := m.Matrix.Line(i); sparse.Largest(values) > largestWhole {
			for k := range values {
				values[k] /= decimalUnit
			}
			m.Rows[i].Lower /= decimalUnit
			m.Rows[i].Upper /= decimalUnit
		}
	}
}

// A relaxation is the LP of a model with the cuts so far. Its values are as that LP has them: it
// minimises, and has no constant.
type relaxation struct {
	*view
	lp       *lp.LP
	solution *lp.Solution
	work     int64   // of the last solve
	upper    float64 // the least value of a point of the level
}

func (r *relaxation) solve(ctx context.Context) error {
	before := r.lp.Work()
	solution, err := r.lp.Solve(ctx, lp.NoLimit)
	if err != nil {
		return err
	}
	if solution.Approximate {
		return lp.ErrNumerical
	}
	r.solution, r.work = solution, r.lp.Work()-before
	return nil
}

// converge adds cuts until the LP has the level's bound. It calls progress after each round.
func (r *relaxation) converge(ctx context.Context, s *separator, progress func()) error {
	var kept []*record.Cut
	for {
		x := r.literals(r.solution.Point)
		closed := r.closes(s.roundedCover(x))
		progress()
		if closed {
			return nil
		}
		cuts := r.violatedRows(r.solution.Point)
		if len(cuts) == 0 {
			found, err := s.round(ctx, x, r.work, r.closes)
			if err != nil {
				return err
			}
			if len(found) == 0 {
				if !r.isClosed() { // then the LP's own point is in the level
					r.upper = r.solution.Bound
				}
				return nil
			}
			for _, f := range found {
				cuts = append(cuts, r.inequality(f.row, f.cut))
			}
		}
		before := r.solution
		kept = r.lp.AddCuts(append(cuts, kept...))
		if err := r.solve(ctx); err != nil {
			return err
		}
		if slices.Equal(before.Point, r.solution.Point) { // the cuts are within the LP's tolerance
			return lp.ErrNumerical
		}
		if r.solution.Bound > before.Bound { // else the rounds could go in a circle without the old cuts
			kept = nil
		}
		s.learn(r.solution.Duals.Cuts)
	}
}

// closes takes a point of the level for the upper value, if the other columns of the LP's point
// complete it. It reports whether the bound has reached the upper value.
func (r *relaxation) closes(z []float64) bool {
	if value, ok := r.valueOf(z, r.solution.Point); ok {
		r.upper = min(r.upper, value)
	}
	return r.isClosed()
}

func (r *relaxation) isClosed() bool {
	bound := r.solution.Bound
	return r.upper-bound <= levelTolerance*min(math.Abs(bound), math.Abs(r.stated(bound)))
}

// bound returns the LP's bound. One that only rounding keeps below a value of the objective, as
// 559.9999999 is below 560, is raised to that value. No solution lies in between.
func (r *relaxation) bound() float64 {
	const rounding = 1e-9
	bound := r.solution.Bound
	if next := math.Ceil(bound); r.wholeObjective && next-bound <= rounding*min(math.Abs(next), 1e6) {
		return next
	}
	return bound
}

// stated returns a value of the LP as the model would state it, rounded toward the side of a bound.
func (r *relaxation) stated(value float64) float64 {
	sense := r.model.Sense()
	if math.IsInf(value, 0) {
		return sense * value
	}
	sum := decimal.Precise(sense * r.model.Constant)
	sum.Add(value)
	return sense*sum.Floor() + 0
}

// report brings found up to date, and returns it.
func (r *relaxation) report(found *LevelCuts) *LevelCuts {
	found.Bound, found.Upper = r.stated(r.bound()), r.stated(max(r.upper, r.bound()))
	found.Unproved, found.Cuts = r.solution.Unproved, nil
	for _, d := range r.solution.Duals.Cuts {
		cut := d.Cut.Inequality
		cut.Row = min(cut.Row, len(r.model.Rows)-1) // the covers of a knapsack come after it
		found.Cuts = append(found.Cuts, cut)
	}
	slices.SortStableFunc(found.Cuts, func(a, b model.Inequality) int { return a.Row - b.Row })
	return found
}
