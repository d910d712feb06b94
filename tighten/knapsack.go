package tighten

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten/internal/vipr"
)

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
	l := &loop{model: m, start: time.Now(), options: Options{Progress: opt.Progress}, schedule: schedule{budget: budget{rounds: opt.MaxRounds}}}
	if opt.MaxRounds < 0 {
		return nil, fmt.Errorf("the limit on rounds is %d, want 0 or more", opt.MaxRounds)
	}
	if err := checkModel(m); err != nil {
		return nil, err
	}
	separator, err := knapsep.NewSeparator(m, opt.Search)
	if err != nil {
		return nil, err
	}
	l.knapsacks = &knapsackCuts{separator: separator, result: &l.result, endless: opt.Solver != nil}
	if opt.Solver != nil {
		e := &external{solver: opt.Solver, from: m, tight: m.Clone()}
		l.relaxation, l.objective = e, objective{sense: m.Sense(), cost: make([]float64, len(m.Columns))}
		r, err := l.run(ctx)
		if r != nil { // the solver may have failed on the last cuts, which are as valid as any
			r.Cuts = record.Inequalities(e.all)
		}
		return r, err
	}
	reading, err := covering.Read(m)
	if err != nil {
		return nil, err
	}
	l.objective = newObjective(m, reading)
	l.lp = lp.New(l.objective.applyTo(m), lp.Options{})
	l.relaxation = l.lp
	return l.run(ctx)
}

// flatRounds is the least number of rounds without gain that ends the knapsack cuts. A
// degenerate LP can take dozens of rounds to leave one value.
const flatRounds = 100

// knapsackCuts separates the cuts of single rows.
type knapsackCuts struct {
	separator *knapsep.Separator
	result    *Result // gets the outcomes
	endless   bool    // no cut is ever given up, so the rounds end without a limit

	leftOut []string // for each row, why the separator was not given it; may be nil

	trial *vipr.Trial // nil unless the run takes only cuts that a certificate can derive
}

// newKnapsackCuts returns the separator for the rows of m that can have cuts of their own.
func newKnapsackCuts(m *model.Model, g *covering.Reading, certifiable bool, result *Result) (*knapsackCuts, error) {
	k := &knapsackCuts{result: result, leftOut: make([]string, len(m.Rows))}
	if certifiable {
		k.trial = vipr.NewTrial(m)
	}
	rest := *m
	rest.Rows = slices.Clone(m.Rows)
	for i, role := range g.Roles {
		switch {
		case role.Kind == covering.EarlierCut:
			k.leftOut[i] = "it is a cut"
		case role.Plain && role.Kind != covering.Redundant:
			k.leftOut[i] = onlyCounts
		default:
			continue
		}
		rest.Rows[i].Lower, rest.Rows[i].Upper = math.Inf(-1), math.Inf(1)
	}
	var err error
	k.separator, err = knapsep.NewSeparator(&rest, knapsep.Options{Method: knapsep.Exact})
	return k, err
}

// forget lets the separator find these cuts again.
func (k *knapsackCuts) forget(cuts []*record.Cut) {
	for _, cut := range cuts {
		k.separator.Forget(cut.Inequality)
	}
}

func (k *knapsackCuts) separate(ctx context.Context, at *lp.Solution, past *history) separation {
	if !k.endless && past.isFlat(max(flatRounds, len(past.bounds)/2), 0) {
		return separation{stop: StopStalled}
	}
	before := k.separator.Work()
	k.separator.SetReducedCosts(at.Reduced)
	outcomes, err := k.separator.Separate(ctx, at.Point)
	s := separation{work: k.separator.Work() - before, err: err}
	if err != nil {
		return s
	}
	rows := map[knapsep.Status]int{}
	for i, o := range outcomes {
		if k.leftOut != nil && k.leftOut[i] != "" {
			outcomes[i].Reason = k.leftOut[i]
		}
		if k.trial != nil {
			var work int64
			outcomes[i].Cuts, work = k.trial.Provable(ctx, o.Cuts)
			if s.work, s.err = s.work+work, ctx.Err(); s.err != nil {
				return s
			}
		}
		s.cuts = append(s.cuts, record.CutsOf(outcomes[i].Cuts)...)
		rows[o.Status]++
	}
	k.result.Knapsacks, k.result.KnapsackRows = outcomes, len(outcomes)-rows[knapsep.Skipped]
	switch {
	case rows[knapsep.WorkLimit] > 0:
		s.stop = StopWorkLimit
	case rows[knapsep.CutFound] > 0: // if there are no cuts, the point violates some that the LP has or that failed their trial
		s.stop = StopStalled
	case rows[knapsep.NoCut] > 0:
		s.stop = StopClosed
	default:
		s.stop = StopNoRows
	}
	return s
}
