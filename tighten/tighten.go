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
	"slices"
	"time"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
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
	// matter. It then never drops cuts for not paying, spends nothing on the LP's exact value, and
	// by default takes larger right-hand sides.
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

func (o Options) check() error {
	switch {
	case !(o.Effort >= 0) || math.IsInf(o.Effort, 0):
		return fmt.Errorf("the effort is %v, want a positive number", o.Effort)
	case o.Time < 0:
		return fmt.Errorf("the time is %v, want a positive one", o.Time)
	case o.Effort > 0 && o.Time > 0:
		return errors.New("want an effort or a time, not both")
	case o.Target != nil && (math.IsNaN(*o.Target) || math.IsInf(*o.Target, 0)):
		return fmt.Errorf("the target is %v, want a finite one", *o.Target)
	case o.MaxRHS < 0 || o.MaxRHS > coversep.MaxRHS:
		return fmt.Errorf("the largest right-hand side is %d, want 1 to %d", o.MaxRHS, coversep.MaxRHS)
	}
	return nil
}

func (o Options) maxRHS() int64 {
	if o.Standalone {
		return cmp.Or(o.MaxRHS, coversep.MaxRHS)
	}
	return cmp.Or(o.MaxRHS, DefaultMaxRHS)
}

// Run finds covering cuts and exact knapsack cuts for m, which it does not change.
//
// If ctx ends or the LP solver fails after the first LP, Run returns the error together
// with the result of the last LP that it solved, which is as valid as any. If ctx ends
// before that, or with [ErrNoTime], the result has a solution but no rounds, bounds or cuts. It is
// nil if there is no solution yet, and with any other error.
func Run(ctx context.Context, m *model.Model, opt Options) (*Result, error) {
	l, err := newLoop(m, opt)
	if err != nil {
		return nil, err
	}
	if opt.Recognised != nil {
		opt.Recognised(l.result.Rows)
	}
	return l.run(ctx)
}

// newLoop checks a model and the options, and returns a loop that is ready to run.
func newLoop(m *model.Model, opt Options) (*loop, error) {
	l := &loop{model: m, options: opt, start: time.Now()}
	if err := cmp.Or(opt.check(), checkModel(m)); err != nil {
		return nil, err
	}
	if opt.Start != nil && len(opt.Start) != len(m.Columns) {
		return nil, fmt.Errorf("the start has %d values, and the model has %d columns", len(opt.Start), len(m.Columns))
	}
	nonzeros := len(m.Matrix.Index)
	l.schedule = schedule{budget: newBudget(nonzeros, opt, l.start), nonzeros: int64(nonzeros)}
	if err := l.prepare(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return l, nil
}

// prepare reads the loop's valid model, and gives the loop its LP, its search, and the separators
// that suit the model. An error names a row that nothing satisfies.
func (l *loop) prepare() error {
	m := l.model
	g, err := covering.Read(m)
	if err != nil {
		return err
	}
	l.objective, l.mostlyCovering = newObjective(m, g), isMostlyCovering(g)
	if l.options.Certifiable {
		l.objective.seekFineStep(m)
	}
	l.proofs.stated = l.objective.applyTo(g.Model)
	l.search, err = newSearch(incumbent{model: m, objective: l.objective, target: l.options.Target}, g, l.proofs.stated)
	if err != nil {
		return err
	}
	if start := l.options.Start; start != nil {
		if plain, ok := l.search.heuristic.(*rowWeighting); ok {
			plain.startFrom(start)
		}
	}
	if g.Found > 0 {
		l.covers = newCoverCuts(g, l.options.maxRHS(), l.search.dominated)
	}
	var separator *knapsep.Separator
	if slices.ContainsFunc(g.Roles, func(r covering.Role) bool { return !r.Plain && r.Kind != covering.EarlierCut }) {
		l.knapsacks, err = newKnapsackCuts(m, g, l.options.Certifiable, &l.result)
		if err != nil {
			return err
		}
		separator = l.knapsacks.separator
	}
	l.result.Rows, l.result.CoveringRows = structureOf(g, separator), g.Count(covering.Covering)
	opt := lp.Options{Step: l.objective.step, Dominated: l.search.dominated}
	if l.mostlyCovering { // knapsack cuts need a vertex, which has few fractional columns in a row
		opt.ColdWork = coldVertexWork
	}
	l.lp = lp.New(l.objective.applyTo(m), opt)
	l.relaxation = l.lp
	return nil
}

// WhyNoCover returns nil if [Run] will seek a solution of m, as it does for every valid model
// that is not lifted. Otherwise the error says what is wrong with m.
func WhyNoCover(m *model.Model) error { return checkModel(m) }

func checkModel(m *model.Model) error {
	if len(m.Blocks) > 0 {
		return errors.New("the model is lifted; tighten the model that it came from")
	}
	return m.Validate()
}
