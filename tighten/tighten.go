// Package tighten raises the LP bound of a model with cuts in the model's own columns, so
// that a solver finishes sooner.
//
// It works in rounds. Each solves the LP relaxation from its last basis, separates the
// point with packages coversep and knapsep, adds the new cuts and sets aside those that
// have gone slack. For a model of covering rows only, a local search looks for a cheap
// cover meanwhile, which shows how much of the gap is left.
//
// The separators prove each cut in integers, so none rests on the LP solver.
package tighten

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/simplex"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// DefaultMaxRHS is the default of [Options.MaxRHS].
const DefaultMaxRHS = coversep.DefaultMaxRHS

// The ways in which the LP ends a run.
var (
	ErrInfeasible = simplex.ErrInfeasible
	ErrUnbounded  = simplex.ErrUnbounded
	ErrNumerical  = simplex.ErrNumerical
	ErrNoTime     = errors.New("the time ran out before the LP relaxation was solved")
)

// Options say how hard [Run] tries. With the zero Options it spends an effort that grows
// with the model, and ends early where cuts are unlikely to help a solver.
type Options struct {
	// Effort is the work to spend after the first LP, as a multiple of the default. It is
	// counted, so the result is the same on every run and any number of cores.
	Effort float64

	// Time, in place of Effort, is how long to work, the first LP included.
	Time time.Duration

	// MaxRHS is the largest right-hand side of a covering cut, up to coversep.MaxRHS.
	MaxRHS int64

	// Progress, if not nil, is called at the end of each round.
	Progress func(Round)
}

func (o Options) check() error {
	switch {
	case !(o.Effort >= 0) || math.IsInf(o.Effort, 0):
		return fmt.Errorf("the effort is %v, want a positive number", o.Effort)
	case o.Time < 0:
		return fmt.Errorf("the time is %v, want a positive one", o.Time)
	case o.Effort > 0 && o.Time > 0:
		return errors.New("want an effort or a time, not both")
	case o.MaxRHS < 0 || o.MaxRHS > coversep.MaxRHS:
		return fmt.Errorf("the largest right-hand side is %d, want 1 to %d", o.MaxRHS, coversep.MaxRHS)
	}
	return nil
}

// Run finds covering cuts and exact knapsack cuts for m, which it does not change.
//
// If ctx ends or the LP solver fails after the first LP, Run returns the error together
// with the result of the last LP that it solved, which is as valid as any. With any other
// error the result is nil.
func Run(ctx context.Context, m *model.Model, opt Options) (*Result, error) {
	l := &loop{model: m, start: time.Now(), progress: opt.Progress}
	if err := cmp.Or(opt.check(), checkModel(m)); err != nil {
		return nil, err
	}
	l.budget = newBudget(m, opt, l.start)
	if err := l.prepare(opt.MaxRHS); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return l.run(ctx)
}

// prepare gives the loop its LP, and the families and the search that suit its valid model.
// An error names a row that nothing satisfies.
func (l *loop) prepare(maxRHS int64) error {
	m, lp := l.model, newRelaxation(l.model)
	l.lp = lp
	covers, err := newCoverFamily(m, maxRHS)
	if err != nil {
		return err
	}
	if l.result.CoveringRows = covers.separator.Rows(); l.result.CoveringRows > 0 {
		l.families = append(l.families, covers)
	}
	if covering.CheckPure(m) != nil {
		separator, err := knapsep.NewSeparator(m, knapsep.Options{Method: knapsep.Exact})
		l.families = append(l.families, &knapsackFamily{separator: separator, result: &l.result})
		return err
	}
	rows, err := covering.Find(m)
	if err != nil {
		return err
	}
	l.search = newCoverSearch(m, rows)
	covers.dominated = l.search.dominated()
	lp.solver.Rest(covers.dominated)
	if !slices.Contains(rows.Plain, false) {
		l.lp = newFallback(lp, m, rows)
	}
	return nil
}

// WhyNoCover returns nil if [Run] will seek a cover of m: its columns are binary or fixed,
// and all its rows that restrict them are covering rows. Otherwise the error names the
// first column or row that spoils that.
func WhyNoCover(m *model.Model) error {
	if err := checkModel(m); err != nil {
		return err
	}
	return covering.CheckPure(m)
}

func checkModel(m *model.Model) error {
	if len(m.Blocks) > 0 {
		return errors.New("the model is lifted; tighten the model that it came from")
	}
	return m.Validate()
}
