package tighten

import (
	"context"
	"fmt"
	"time"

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
		l.lp = &external{solver: opt.Solver, from: m, tight: m.Clone()}
	} else {
		l.lp = newRelaxation(m)
	}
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
}

func (f *knapsackFamily) work() int64 { return f.separator.Work() }

func (f *knapsackFamily) forget(cuts []model.Inequality) {
	for _, cut := range cuts {
		f.separator.Forget(cut)
	}
}

func (f *knapsackFamily) separate(ctx context.Context, at *vertex, past history) (cuts []model.Inequality, stop Stop, err error) {
	if !f.endless && past.flat(max(flatRounds, len(past.rounds)/2), 0) {
		return nil, StopStalled, nil
	}
	f.separator.SetReducedCosts(at.reduced)
	outcomes, err := f.separator.Separate(ctx, at.point)
	if err != nil {
		return nil, running, err
	}
	rows := map[knapsep.Status]int{}
	for _, o := range outcomes {
		cuts = append(cuts, o.Cuts...)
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
