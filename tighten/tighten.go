// Package tighten raises the LP bound of a model with cuts in the model's own columns, so
// that a solver finishes sooner.
//
// It works in rounds. Each solves the LP relaxation from its last basis, separates the
// point with packages coversep and knapsep, adds the new cuts and sets aside those that
// have gone slack. Meanwhile it looks for a good solution, which shows how much of the gap
// is left.
//
// The separators prove each cut in integers, so none rests on the LP solver. Bounds are computed
// from the duals with every rounding error allowed for, and solutions are checked against the model.
package tighten

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// DefaultMaxRHS is the default of [Options.MaxRHS].
const DefaultMaxRHS = coversep.DefaultMaxRHS

// The ways in which the LP ends a run. "Infeasible" and "unbounded" rest on certificates that were
// checked against the model.
var (
	ErrInfeasible = lp.ErrInfeasible
	ErrUnbounded  = lp.ErrUnbounded
	ErrNumerical  = lp.ErrNumerical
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

	// MaxRHS is the largest right-hand side of a covering cut, up to coversep.MaxRHS. If it is 0, a run
	// that is not Standalone starts with [DefaultMaxRHS]. It may lift that limit once it has gone on for
	// longer than the default effort, and is near a proof.
	MaxRHS int64

	// Standalone says that no solver comes after the run, so that only its solution and its bound
	// matter. It then never drops cuts for not paying, spends nothing
	// on the LP's exact value, and by default takes larger right-hand sides.
	Standalone bool

	// Target, if not nil, turns the run into a question: is there a solution at least this good? The
	// run ends as soon as it has one, or has proved that there is none. It asks the heuristic first,
	// so the result may have no rounds, bounds or cuts.
	Target *float64

	// Start, if not nil, has a value for each column. On a plain covering problem, the search for a
	// solution begins there. It need not be a solution: that of a similar model helps too.
	Start []float64

	// Certifiable is for a run whose proof is to be written. The run then rests only on what a
	// certificate can state. It takes no knapsack cut whose proof is long. It does not round a bound on
	// the grounds that some optimum has its continuous columns whole. And it tells solutions apart
	// that differ only in a late decimal place of the costs.
	Certifiable bool

	// Progress, if not nil, is called at the end of each round.
	Progress func(Round)

	// Recognised, if not nil, is called once the rows have been read, before the first LP.
	Recognised func(Structure)
}

// Run finds covering cuts and exact knapsack cuts for m, which it does not change.
//
// If ctx ends or the LP solver fails after the first LP, Run returns the error together
// with the result of the last LP that it solved, which is as valid as any. If ctx ends
// before that, or with [ErrNoTime], the result has a solution but no rounds, bounds or cuts. It is
// nil if there is no solution yet, and with any other error.
func Run(ctx context.Context, m *model.Model, opt Options) (*Result, error) {
	q := solve.Request{Model: m, Effort: opt.Effort, Time: opt.Time, MaxRHS: opt.MaxRHS, Start: opt.Start, Certifiable: opt.Certifiable,
		EachRound: eachRound(opt.Progress)}
	if opt.Recognised != nil {
		q.Recognised = func(s cuts.Structure) { opt.Recognised(structureOf(s)) }
	}
	switch {
	case math.IsInf(opt.Effort, 0):
		return nil, fmt.Errorf("the effort is %v, want a positive number", opt.Effort)
	case opt.Target != nil && opt.Standalone:
		return returned(solve.Decide(ctx, q, *opt.Target))
	case opt.Target != nil:
		q.MaxRHS = cmp.Or(q.MaxRHS, DefaultMaxRHS)
		return returned(solve.Decide(ctx, q, *opt.Target))
	case opt.Standalone:
		return returned(solve.OptimumOfWhole(ctx, q))
	}
	return returned(solve.Cuts(ctx, q))
}

func eachRound(progress func(Round)) func(solve.Round) {
	if progress == nil {
		return nil
	}
	return func(r solve.Round) { progress(Round(r)) }
}

// returned turns the end of a run into what [Run] returns.
func returned(o *solve.Outcome, err error) (*Result, error) {
	if o == nil || errors.Is(err, ErrInfeasible) {
		return nil, err
	}
	if len(o.Relaxation.Rounds) == 0 {
		if o.Stopped == solve.StopTime {
			err = ErrNoTime
		}
		if o.Point == nil || o.Stopped == solve.StopFailed {
			return nil, err
		}
	}
	return resultOf(o), err
}

// KnapsackOptions say which cuts [Knapsacks] seeks, and with which LP solver.
type KnapsackOptions struct {
	Search    knapsep.Options
	MaxRounds int // of separation; 0 for no limit

	// Solver returns an optimum of the LP relaxation of a model, and its value. With a
	// Solver, the result has every cut that was found. If nil, the built-in one is used.
	Solver func(ctx context.Context, m *model.Model) (point []float64, value float64, err error)

	// Progress, if not nil, is called at the end of each round.
	Progress func(Round)
}

// Knapsacks is like [Run] with knapsack cuts alone. It goes on until no cut is left.
func Knapsacks(ctx context.Context, m *model.Model, opt KnapsackOptions) (*Result, error) {
	return returned(solve.Closure(ctx, m, solve.ClosureRequest{Search: opt.Search, MaxRounds: opt.MaxRounds, Solver: opt.Solver, Progress: eachRound(opt.Progress)}))
}

// WhyNoCover returns nil if [Run] will seek a solution of m, as it does for every valid model
// that is not lifted. Otherwise the error says what is wrong with m.
func WhyNoCover(m *model.Model) error { return solve.CheckModel(m) }
