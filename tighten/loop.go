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
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A relaxation is the LP of a model with cuts: an [lp.LP], or one in a caller's solver.
type relaxation interface {
	AddCuts(cuts []*record.Cut) (discarded []*record.Cut)
	SolveQuickly(ctx context.Context, elapsed int64) (*lp.Solution, error)
}

// A loop solves, searches and separates in turn, as its schedule says.
type loop struct {
	model     *model.Model
	options   Options
	objective objective
	schedule  schedule

	relaxation relaxation
	lp         *lp.LP        // the same, or nil with a caller's solver
	covers     *coverCuts    // nil without covering rows
	knapsacks  *knapsackCuts // nil without other rows
	search     *search       // nil if no solution is sought
	proofs     proofs

	mostlyCovering bool // as isMostlyCovering says; it is never set without a search

	// Of the LP's solutions, the first has no cuts, and the best has those that are to be written.
	firstLP, lastLP, bestLP *lp.Solution

	start     time.Time
	solveTime time.Duration // of the last round
	history   history
	result    Result
}

func (l *loop) run(ctx context.Context) (*Result, error) {
	timed, cancel := l.schedule.budget.limit(ctx, 0)
	defer cancel()
	stop, err := l.runRounds(timed)
	if err == nil && l.options.Certifiable && l.objective.stepIsImplied && l.isSettled() {
		l.search.objective.step = 0 // so the search goes on until the bound reaches the solution
		_, err = l.runRounds(timed)
	}
	switch {
	case err == nil:
	case ctx.Err() != nil:
		stop = StopInterrupted
		l.refineIfQuick(context.WithoutCancel(ctx))
	case !errors.Is(err, context.DeadlineExceeded):
		stop = StopFailed
	case l.lastLP == nil:
		stop, err = StopTime, ErrNoTime
	default:
		stop, err = StopTime, nil
	}
	return l.conclude(stop, err)
}

// runRounds runs rounds until there is a reason to stop, and then finishes.
func (l *loop) runRounds(ctx context.Context) (stop Stop, err error) {
	if l.options.Target != nil && l.firstLP == nil { // the heuristic alone often meets it
		l.search.runHeuristic(ctx, l.schedule.heuristicWork())
		if l.search.meetsTarget() {
			return StopTarget, nil
		}
	}
	for stop == running && err == nil {
		stop, err = l.round(ctx)
	}
	if err != nil {
		return stop, err
	}
	return stop, l.finish(ctx, stop)
}

// round solves the LP, searches near its point and, unless that ends the run, separates it.
func (l *loop) round(ctx context.Context) (stop Stop, err error) {
	err = l.solve(ctx, func() (*lp.Solution, error) { return l.relaxation.SolveQuickly(ctx, l.schedule.budget.used) })
	if err != nil {
		return running, err
	}
	if l.searchIsDue() {
		l.searchNear(ctx)
	}
	round := l.noteRound()
	stop = l.whyStop()
	if stop == running {
		round.Found, stop, err = l.separate(ctx)
		round.Separated = err == nil
	}
	if l.options.Progress != nil {
		l.options.Progress(*round)
	}
	return stop, err
}

// solve solves the LP in the given way, while the heuristic goes on.
func (l *loop) solve(ctx context.Context, solve func() (*lp.Solution, error)) error {
	start, before := time.Now(), l.lpWork()
	heuristicWork, searched := l.schedule.heuristicWork(), make(chan int64, 1)
	go func() { searched <- l.search.runHeuristic(ctx, heuristicWork) }()
	at, err := solve()
	l.schedule.solved(l.lpWork()-before, <-searched, at != nil && at.Approximate)
	l.solveTime = time.Since(start)
	l.result.SolveTime += l.solveTime
	if err != nil {
		return err
	}
	return l.takeIn(ctx, at)
}

func (l *loop) lpWork() int64 {
	if l.lp == nil {
		return 0
	}
	return l.lp.Work()
}

// takeIn passes a solution of the LP on to the history, the proofs and the search.
func (l *loop) takeIn(ctx context.Context, at *lp.Solution) error {
	if bound := l.objective.reportedBound(at.Bound); math.IsInf(bound, 0) || math.IsNaN(bound) {
		return fmt.Errorf("%w: the objective's value is too large for floating point; scale the costs down", ErrNumerical)
	}
	h := &l.history
	if l.firstLP == nil {
		l.firstLP, l.bestLP = at, at
	}
	if len(at.Point) == len(l.objective.cost) { // a caller's solver may give any point
		h.noise = max(h.noise, noiseOf(l.model, l.objective, at.Point))
	}
	// A later vertex has the cuts that matter now, even if its bound is no better.
	switch {
	case at.Bound > l.bestLP.Bound || at.Unproved:
		l.bestLP = at
	case !at.Approximate && at.Bound >= l.bestLP.Bound-h.noise:
		later := *l.bestLP
		later.Cuts, later.Approximate = at.Cuts, false
		l.bestLP = &later
	}
	l.lastLP, h.bounds = at, append(h.bounds, l.bestLP.Bound)
	if l.search != nil {
		l.proofs.setLeaf(l.leafOf(l.bestLP), l.bestLP.Bound)
		l.search.follow(ctx, at, at == l.firstLP)
	}
	return nil
}

// leafOf returns the record of the bound of a solution of the LP.
func (l *loop) leafOf(at *lp.Solution) *record.Node {
	return &record.Node{Implied: l.lp.Implying(), Duals: at.Duals}
}

// searchIsDue reports whether a round has a search near the LP's point. A coarse model gets only the
// tries at a proof.
func (l *loop) searchIsDue() bool {
	if !l.schedule.searchIsDue() || !l.mostlyCovering || l.isSettled() {
		return false
	}
	return !l.search.isCoarse() || l.proofIsNear() && l.nextTurn().proof.first > 0
}

// A proof is near once the gap is at most the share nearShare of what the cuts have closed. Branching
// gains so little on a coarse model that the gap also has to be at most nearSteps steps there.
const nearShare, nearSteps = 0.25, 1.5

// proofIsNear reports whether a long run has left so little of the gap that it may finish the proof.
func (l *loop) proofIsNear() bool {
	if !l.schedule.isLong() || !l.hasSolution() {
		return false
	}
	gap, closed := l.search.cutoff()-l.bestLP.Bound, l.bestLP.Bound-l.firstLP.Bound
	return gap <= nearShare*closed && (!l.search.isCoarse() || gap <= nearSteps*l.objective.step)
}

// wantsFinerCuts reports whether the run should lift its own limit on the right-hand sides. Large ones
// burden a solver, and slow the branching down. So they pay only where the cuts have to finish the proof.
func (l *loop) wantsFinerCuts() bool {
	return l.options.MaxRHS == 0 && l.proofIsNear() && l.search.isCoarse()
}

// nextTurn returns what the next search near the LP's point may do. A coarse model never gets the
// larger shares of a standalone run, since its proof rests on the cuts.
func (l *loop) nextTurn() turn {
	proof := l.schedule.proofWork(l.options.Standalone && !l.search.isCoarse())
	return turn{work: l.schedule.treeWork(), proof: proof, proofIsNear: l.proofIsNear()}
}

// searchNear looks for solutions near the LP's point, and tries to finish the proof by branching.
func (l *loop) searchNear(ctx context.Context) {
	found := l.search.near.search(ctx, l.lastLP, l.lp.Implying(), &l.search.incumbent, l.nextTurn())
	l.schedule.searched(found.work, found.proofWork)
	l.proofs.addTree(found.root)
	l.search.searchedNear = true
}

// noteRound adds the last solve to the rounds of the result.
func (l *loop) noteRound() *Round {
	round := Round{Elapsed: time.Since(l.start), Bound: l.reportedBound(l.bestLP), Cuts: len(l.bestLP.Cuts)}
	if l.hasSolution() {
		round.Best, round.HasBest = l.objective.reported(l.search.value), true
	}
	l.result.Rounds = append(l.result.Rounds, round)
	return &l.result.Rounds[len(l.result.Rounds)-1]
}

func (l *loop) hasSolution() bool { return l.search != nil && l.search.point != nil }

// isSettled reports whether the search has nothing left to find.
func (l *loop) isSettled() bool {
	return l.search != nil && (l.search.meetsTarget() || l.proofs.ruleOut(l.search.cutoff()))
}

// whyStop returns the reason to end with the LP that was just solved, if there is one.
func (l *loop) whyStop() Stop {
	// Knapsack cuts are quick to reach their closure, so for a solver's sake they go on after a proof.
	cutsGoOn := !l.mostlyCovering && !l.options.Standalone && l.options.Target == nil &&
		l.hasSolution() && l.bestLP.Bound < l.search.value.Value()-l.history.noise
	switch {
	case l.isSettled() && !cutsGoOn:
		return StopOptimal
	case l.isHopeless():
		return StopNoGain
	}
	polish, vertex := l.refinement()
	return l.schedule.spent(len(l.result.Rounds)-1, polish, vertex)
}

// separate adds covering and knapsack cuts to the LP, and returns their number. It stops the run
// if both kinds are done.
func (l *loop) separate(ctx context.Context) (found int, stop Stop, err error) {
	start := time.Now()
	defer func() { l.result.SeparateTime += time.Since(start) }()

	hurried, cancel := l.schedule.separationContext(ctx, l.solveTime)
	defer cancel()
	covering, knapsack := separation{stop: StopNoRows}, separation{stop: StopNoRows}
	if l.covers != nil {
		if l.wantsFinerCuts() {
			l.covers.maxRHS = coversep.MaxRHS
		}
		covering = l.covers.separate(hurried, l.lastLP, &l.history, l.schedule.separationWork())
	}
	if l.knapsacks != nil && (len(covering.cuts) == 0 || !l.mostlyCovering || l.schedule.knapsacksAreDue()) {
		knapsack = l.knapsacks.separate(hurried, l.lastLP, &l.history)
	}
	if err := cmp.Or(covering.err, knapsack.err); err != nil && (ctx.Err() != nil || hurried.Err() == nil) {
		return 0, running, err
	}
	l.schedule.separated(covering.work, knapsack.work)
	cuts := slices.Concat(covering.cuts, knapsack.cuts)
	if discarded := l.relaxation.AddCuts(cuts); l.knapsacks != nil {
		l.knapsacks.forget(discarded)
	}
	l.history.found = len(cuts)
	if len(cuts) > 0 {
		return len(cuts), running, nil
	}
	// The more doubtful of the two reasons is the run's.
	byDoubt := []Stop{running, StopWorkLimit, StopStalled, StopClosed, StopNoRows}
	return 0, byDoubt[min(slices.Index(byDoubt, covering.stop), slices.Index(byDoubt, knapsack.stop))], nil
}

// A separation is what a round has got from one kind of cuts. It has new cuts, or the reason why
// that kind is done, or neither. It may have some cuts together with the error of a context.
type separation struct {
	cuts []*record.Cut
	stop Stop
	work int64
	err  error
}
