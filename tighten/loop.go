package tighten

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/extform/extform/model"
)

// An lpSolver holds the LP relaxation of a model, with cuts.
type lpSolver interface {
	add(cuts []model.Inequality)
	solve(ctx context.Context) (*vertex, error)

	// cuts returns those that are to be written, if the run ends now.
	cuts() []model.Inequality

	// discarded returns the cuts that it has given up since the last call.
	discarded() []model.Inequality

	work() int64
}

// A vertex is an optimum of the LP.
type vertex struct {
	value   float64
	point   []float64
	reduced []float64 // may be nil
	work    int64     // of the solve
	cuts    int       // that bind

	safeBound float64 // holds whatever rounding did to the solve
	rough     bool    // the value is only a bound on the LP's, and the point is only near an optimum
	dualSum   float64 // of the sizes of the duals
}

// A family separates one kind of cut.
type family interface {
	// separate returns new cuts, or else the reason why the family is done. It may
	// return neither, or some cuts with the error of ctx.
	separate(ctx context.Context, at *vertex, past history) ([]model.Inequality, Stop, error)

	// forget lets the family find these cuts again.
	forget(cuts []model.Inequality)

	work() int64
}

// A loop solves and separates in turn.
type loop struct {
	model    *model.Model
	lp       lpSolver
	families []family
	search   *coverSearch // nil if no cover is sought
	budget   budget
	progress func(Round)

	start  time.Time
	last   *vertex
	result Result

	// elapsed is the counted work since the first LP, as time on two cores. The last
	// round's shares of it and its time to solve predict those of the next.
	elapsed, solveWork, separateWork int64
	solveTime                        time.Duration
}

func (l *loop) run(ctx context.Context) (*Result, error) {
	timed, cancel := l.budget.limit(ctx, 0)
	defer cancel()
	stop, err := running, error(nil)
	for stop == running && err == nil {
		stop, err = l.round(timed)
	}
	if err == nil && l.search != nil {
		stop, err = l.searchOn(timed, stop)
	}
	switch {
	case err == nil:
	case ctx.Err() != nil:
		stop = StopInterrupted
	case !errors.Is(err, context.DeadlineExceeded):
		stop = StopFailed
	case l.last == nil:
		err = ErrNoTime
	default:
		stop, err = StopTime, nil
	}
	if l.last == nil {
		return nil, err
	}
	if errors.Is(err, ErrInfeasible) {
		return nil, noSolutionError{}
	}
	l.result.Stopped, l.result.Cuts = stop, l.lp.cuts()
	if err == nil && l.budget.thrifty {
		l.dropUselessCuts()
	}
	return &l.result, err
}

// A noSolutionError is an [ErrInfeasible] that only the cuts brought out. As they are valid,
// it shows that the model has no solution.
type noSolutionError struct{}

func (noSolutionError) Unwrap() error { return ErrInfeasible }
func (noSolutionError) Error() string {
	return "the model is infeasible: its LP relaxation has a solution, but none that satisfies the cuts"
}

// round solves the LP and, unless that ends the run, separates its point.
func (l *loop) round(ctx context.Context) (stop Stop, err error) {
	if err := l.solve(ctx); err != nil {
		return running, err
	}
	round := &l.result.Rounds[len(l.result.Rounds)-1]
	if stop = l.whyStop(); stop == running {
		round.Found, stop, err = l.separate(ctx)
		round.Separated = err == nil
	}
	if l.progress != nil {
		l.progress(*round)
	}
	return stop, err
}

// solve solves the LP and starts a round with it. The search for a cover goes on
// meanwhile, on the core that the LP leaves idle.
func (l *loop) solve(ctx context.Context) error {
	start, before, searched := time.Now(), l.lp.work(), make(chan int64, 1)
	if l.search != nil {
		go func(work int64) { searched <- l.search.run(ctx, work) }(l.searchWork())
	} else {
		searched <- 0
	}
	at, err := l.lp.solve(ctx)
	l.solveWork = l.lp.work() - before
	l.elapsed += max(l.solveWork, <-searched)
	l.solveTime = time.Since(start)
	l.result.SolveTime += l.solveTime
	if err != nil {
		return err
	}
	at.work = l.solveWork
	return l.record(at)
}

// record brings the result up to date with a solved LP.
func (l *loop) record(at *vertex) error {
	if math.IsInf(at.value, 0) || math.IsNaN(at.value) {
		return fmt.Errorf("%w: the objective's value is too large for floating point; scale the costs down", ErrNumerical)
	}
	if l.last == nil {
		l.result.LPBound, l.elapsed = at.value, 0
	}
	if len(at.point) == len(l.model.Columns) { // the separator refuses any other point from a caller's solver
		l.result.noise = max(l.result.noise, noiseOf(l.model, at.point))
	}
	l.last, l.result.Bound, l.result.Rough = at, at.value, at.rough
	l.result.Rounds = append(l.result.Rounds, Round{Elapsed: time.Since(l.start), Bound: at.value, Cuts: at.cuts})
	if l.search == nil {
		return nil
	}
	l.search.guide(at)
	return l.noteCover()
}

// whyStop returns the reason to end with the LP that was just solved, if there is one.
func (l *loop) whyStop() Stop {
	switch {
	case l.result.Optimal:
		return StopOptimal
	case l.hopeless():
		return StopNoGain
	}
	return l.budget.spent(l.elapsed, len(l.result.Rounds)-1)
}

// separate adds the cuts of all families to the LP, and returns their number. It stops
// the run if all families are done.
func (l *loop) separate(ctx context.Context) (found int, stop Stop, err error) {
	start := time.Now()
	defer func() { l.result.SeparateTime += time.Since(start) }()

	// A last separation ends early enough for its cuts to be solved.
	hurried, cancel := l.budget.limit(ctx, l.solveTime*3/2)
	defer cancel()
	var cuts []model.Inequality
	stops, discarded := []Stop{StopNoRows}, l.lp.discarded()
	l.separateWork = 0
	for _, f := range l.families {
		f.forget(discarded)
		before := f.work()
		more, stop, err := f.separate(hurried, l.last, l.result.history())
		if err != nil && (ctx.Err() != nil || hurried.Err() == nil) {
			return 0, running, err
		}
		l.separateWork += (f.work() - before) / cores
		cuts, stops = append(cuts, more...), append(stops, stop)
	}
	l.elapsed += l.separateWork
	l.lp.add(cuts)
	if len(cuts) > 0 {
		return len(cuts), running, nil
	}
	// The most doubtful of the families' reasons is the run's.
	byDoubt := []Stop{running, StopWorkLimit, StopStalled, StopClosed, StopNoRows}
	return 0, byDoubt[slices.IndexFunc(byDoubt, func(s Stop) bool { return slices.Contains(stops, s) })], nil
}
