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
	l := &loop{model: m, start: time.Now(), progress: opt.Progress, budget: budget{rounds: opt.MaxRounds}}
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
	l.families = []family{&knapsackFamily{separator: separator, result: &l.result, endless: opt.Solver != nil}}
	if opt.Solver != nil {
		e := &external{solver: opt.Solver, from: m, tight: m.Clone()}
		l.lp, l.objective = e, objective{sense: m.Sense(), cost: make([]float64, len(m.Columns))}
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
	return l.run(ctx)
}

// flatRounds is the least number of rounds without gain that ends the knapsack cuts. A
// degenerate LP can take dozens of rounds to leave one value.
const flatRounds = 100

// A knapsackFamily separates the cuts of single rows.
type knapsackFamily struct {
	separator *knapsep.Separator
	result    *Result // gets the outcomes
	endless   bool    // no cut is ever given up, so the rounds end without a limit

	// yields is set if covering cuts matter more. While those are found, the family waits until
	// the run has taken so long.
	yields bool
	due    int64

	leftOut []string // for each row, why the separator was not given it; may be nil
}

// knapsackShare is the share of the time that a family gets which yields.
const knapsackShare = 0.02

// newKnapsackFamily returns the family for the rows of m that can have cuts of their own.
func newKnapsackFamily(m *model.Model, g *covering.Reading, result *Result) (*knapsackFamily, error) {
	f := &knapsackFamily{result: result, yields: isMostlyCovering(g), leftOut: make([]string, len(m.Rows))}
	rest := *m
	rest.Rows = slices.Clone(m.Rows)
	for i, role := range g.Roles {
		switch {
		case role.Kind == covering.EarlierCut:
			f.leftOut[i] = "it is a cut"
		case role.Plain && role.Kind != covering.Redundant:
			f.leftOut[i] = onlyCounts
		default:
			continue
		}
		rest.Rows[i].Lower, rest.Rows[i].Upper = math.Inf(-1), math.Inf(1)
	}
	var err error
	f.separator, err = knapsep.NewSeparator(&rest, knapsep.Options{Method: knapsep.Exact})
	return f, err
}

func (f *knapsackFamily) work() int64 { return f.separator.Work() }

func (f *knapsackFamily) forget(cuts []*record.Cut) {
	for _, cut := range cuts {
		f.separator.Forget(cut.Inequality)
	}
}

func (f *knapsackFamily) separate(ctx context.Context, at *lp.Solution, past *history) (cuts []*record.Cut, stop Stop, err error) {
	if !f.endless && past.flat(max(flatRounds, len(past.bounds)/2), 0) {
		return nil, StopStalled, nil
	}
	if f.yields && past.foundNow > 0 && past.elapsed < f.due {
		return nil, running, nil
	}
	before := f.work()
	defer func() { f.due = past.elapsed + int64(float64(f.work()-before)/knapsackShare) }()
	f.separator.SetReducedCosts(at.Reduced)
	outcomes, err := f.separator.Separate(ctx, at.Point)
	if err != nil {
		return nil, running, err
	}
	rows := map[knapsep.Status]int{}
	for i, o := range outcomes {
		if f.leftOut != nil && f.leftOut[i] != "" {
			outcomes[i].Reason = f.leftOut[i]
		}
		cuts = append(cuts, record.CutsOf(o.Cuts)...)
		rows[o.Status]++
	}
	f.result.Knapsacks, f.result.KnapsackRows = outcomes, len(outcomes)-rows[knapsep.Skipped]
	switch {
	case rows[knapsep.WorkLimit] > 0:
		return cuts, StopWorkLimit, nil
	case rows[knapsep.CutFound] > 0: // if there are no cuts, the point violates some that the LP has
		return cuts, StopStalled, nil
	case rows[knapsep.NoCut] > 0:
		return cuts, StopClosed, nil
	}
	return cuts, StopNoRows, nil
}
