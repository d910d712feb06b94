package tighten

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A relaxation is the LP of a model with cuts: an [lp.LP], or one in a caller's solver.
type relaxation interface {
	AddCuts(cuts []*record.Cut) (discarded []*record.Cut)
	SolveQuickly(ctx context.Context, elapsed int64) (*lp.Solution, error)
	Solve(ctx context.Context, work int64) (*lp.Solution, error)
	Polish(ctx context.Context) (*lp.Solution, error)
	WorkToFinish() (polish, vertex int64)
	Work() int64
	Implying() []int32
}

// A family separates one kind of cut.
type family interface {
	// separate returns new cuts, or else the reason why the family is done. It may
	// return neither, or some cuts with the error of ctx.
	separate(ctx context.Context, at *lp.Solution, past *history) ([]*record.Cut, Stop, error)

	// forget lets the family find these cuts again.
	forget(cuts []*record.Cut)

	work() int64
}

// A loop solves and separates in turn.
type loop struct {
	model     *model.Model
	objective objective
	stated    *model.Model // minimises that objective, and has the bounds that rows of one column give
	lp        relaxation
	families  []family
	search    *search // nil if no solution is sought
	budget    budget
	progress  func(Round)

	certifiable    bool // as in the options
	mostlyCovering bool // as isMostlyCovering says; it is never set without a search

	start       time.Time
	firstSolved time.Time
	history     history
	result      Result

	// Of the LP's solutions, first has no cuts, and best has those that are to be written.
	first, last, best *lp.Solution

	// byBound is the proof of best, and byBranching that of the last tree that came to an end.
	byBound, byBranching *proof

	solveTime time.Duration // of the last round
}

func (l *loop) run(ctx context.Context) (*Result, error) {
	timed, cancel := l.budget.limit(ctx, 0)
	defer cancel()
	stop, err := l.work(timed)
	if err == nil && l.certifiable && l.objective.stepIsImplied && l.isSettled() {
		l.search.objective.step = 0 // so the search goes on until the bound reaches the solution
		_, err = l.work(timed)
	}
	switch {
	case err == nil:
	case ctx.Err() != nil:
		stop = StopInterrupted
		l.refineIfQuick(context.WithoutCancel(ctx))
	case !errors.Is(err, context.DeadlineExceeded):
		stop = StopFailed
	case l.last == nil:
		stop, err = StopTime, ErrNoTime
	default:
		stop, err = StopTime, nil
	}
	return l.conclude(stop, err)
}

// work runs rounds until there is a reason to stop, and then finishes.
func (l *loop) work(ctx context.Context) (stop Stop, err error) {
	for stop == running && err == nil {
		stop, err = l.round(ctx)
	}
	if err != nil {
		return stop, err
	}
	return l.finish(ctx, stop)
}

// round solves the LP and, unless that ends the run, separates its point.
func (l *loop) round(ctx context.Context) (stop Stop, err error) {
	if err := l.solve(ctx, func(ctx context.Context) (*lp.Solution, error) { return l.lp.SolveQuickly(ctx, l.history.elapsed) }); err != nil {
		return running, err
	}
	if l.neighbourhoodsAreDue() {
		l.tryNeighbourhoods(ctx)
	}
	round := l.noteRound()
	stop = l.whyStop()
	if stop == running {
		round.Found, stop, err = l.separate(ctx)
		round.Separated = err == nil
		l.history.found = round.Found
	}
	if l.progress != nil {
		l.progress(*round)
	}
	return stop, err
}

// solve solves the LP in the given way. The heuristic goes on meanwhile, on the core that the
// simplex method leaves idle.
func (l *loop) solve(ctx context.Context, solve func(context.Context) (*lp.Solution, error)) error {
	h := &l.history
	start, before, searched := time.Now(), l.lp.Work(), make(chan int64, 1)
	if l.search != nil {
		work := l.search.heuristicWork(len(h.bounds), h.solveWork, h.separateWork)
		go func() { searched <- l.search.runHeuristic(ctx, work) }()
	} else {
		searched <- 0
	}
	at, err := solve(ctx)
	h.solveWork = l.lp.Work() - before
	searchWork := <-searched
	if at != nil && at.Approximate { // that method leaves no core idle
		h.elapsed += max(h.solveWork+searchWork/lp.Cores, searchWork)
	} else {
		h.elapsed += max(h.solveWork, searchWork)
	}
	l.solveTime = time.Since(start)
	l.result.SolveTime += l.solveTime
	if err != nil {
		return err
	}
	return l.record(ctx, at)
}

// record takes in a solution of the LP.
func (l *loop) record(ctx context.Context, at *lp.Solution) error {
	if bound := l.objective.reportedBound(at.Bound); math.IsInf(bound, 0) || math.IsNaN(bound) {
		return fmt.Errorf("%w: the objective's value is too large for floating point; scale the costs down", ErrNumerical)
	}
	h := &l.history
	if l.first == nil {
		l.first, l.best, l.firstSolved, h.elapsed, h.firstWork = at, at, time.Now(), 0, h.solveWork
	}
	if len(at.Point) == len(l.objective.cost) { // a caller's solver may give any point
		h.noise = max(h.noise, noiseOf(l.model, l.objective, at.Point))
	}
	// A later vertex has the cuts that matter now, even if its bound is no better.
	switch {
	case at.Bound > l.best.Bound || at.Unproved:
		l.best = at
	case !at.Approximate && at.Bound >= l.best.Bound-h.noise:
		later := *l.best
		later.Cuts, later.Approximate = at.Cuts, false
		l.best = &later
	}
	l.byBound = newProof(l.stated, l.leafOf(l.best), l.best.Bound)
	l.last, h.bounds = at, append(h.bounds, l.best.Bound)
	if l.search != nil {
		l.search.follow(ctx, at, at == l.first)
	}
	return nil
}

// leafOf returns the record of the bound of a solution of the LP.
func (l *loop) leafOf(at *lp.Solution) *record.Node {
	return &record.Node{Implied: l.lp.Implying(), Duals: at.Duals}
}

// noteRound adds the last solve to the rounds of the result.
func (l *loop) noteRound() *Round {
	round := Round{Elapsed: time.Since(l.start), Bound: l.reportedBound(l.best), Cuts: len(l.best.Cuts)}
	if l.hasSolution() {
		round.Best, round.HasBest = l.objective.reported(l.search.value), true
	}
	l.result.Rounds = append(l.result.Rounds, round)
	return &l.result.Rounds[len(l.result.Rounds)-1]
}

func (l *loop) hasSolution() bool { return l.search != nil && l.search.point != nil }

// rulesOut reports whether it is proved that no solution costs less than the cutoff.
func (l *loop) rulesOut(cutoff float64) bool {
	return l.byBound.reaches(cutoff) || l.byBranching.reaches(cutoff)
}

// isSettled reports whether the search has nothing left to find.
func (l *loop) isSettled() bool { return l.search != nil && l.rulesOut(l.search.cutoff()) }

// gapIsClosed reports whether the bound has reached the best solution itself.
func (l *loop) gapIsClosed() bool {
	return !l.hasSolution() || l.best.Bound >= l.search.value.Value()-l.history.noise
}

// whyStop returns the reason to end with the LP that was just solved, if there is one.
func (l *loop) whyStop() Stop {
	switch {
	case l.isSettled() && (l.mostlyCovering || l.gapIsClosed()): // knapsack cuts are quick to go on to their closure
		return StopOptimal
	case l.hopeless():
		return StopNoGain
	}
	return l.spent()
}

// separate adds the cuts of all families to the LP, and returns their number. It stops
// the run if all families are done.
func (l *loop) separate(ctx context.Context) (found int, stop Stop, err error) {
	start, h := time.Now(), &l.history
	defer func() { l.result.SeparateTime += time.Since(start) }()

	// A last separation ends early enough for its cuts to be solved.
	hurried, cancel := l.budget.limit(ctx, l.solveTime*3/2)
	defer cancel()
	var cuts []*record.Cut
	stops, work := []Stop{StopNoRows}, int64(0)
	h.foundNow = 0
	for _, f := range l.families {
		before := f.work()
		more, stop, err := f.separate(hurried, l.last, h)
		if err != nil && (ctx.Err() != nil || hurried.Err() == nil) {
			return 0, running, err
		}
		work += (f.work() - before) / lp.Cores
		cuts, stops = append(cuts, more...), append(stops, stop)
		h.foundNow = len(cuts)
	}
	h.elapsed, h.separateWork = h.elapsed+work, work
	discarded := l.lp.AddCuts(cuts)
	for _, f := range l.families {
		f.forget(discarded)
	}
	if len(cuts) > 0 {
		return len(cuts), running, nil
	}
	// The most doubtful of the families' reasons is the run's.
	byDoubt := []Stop{running, StopWorkLimit, StopStalled, StopClosed, StopNoRows}
	return 0, byDoubt[slices.IndexFunc(byDoubt, func(s Stop) bool { return slices.Contains(stops, s) })], nil
}
