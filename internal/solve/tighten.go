package solve

import (
	"context"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/primal"
)

// Cuts seeks the cuts that let a solver finish sooner, and a solution that shows how much of the gap is
// left. Unless the request asks for more than the default effort, it ends early and keeps few cuts where
// they will not pay.
func Cuts(ctx context.Context, q Request) (*Outcome, error) {
	p, err := read(q, primal.Aim{})
	if err != nil {
		return refused(q, err)
	}
	p.proveByComponents(ctx)
	r := p.newRun(ctx, beforeSolver)
	stop, err := r.untilDeadline(ctx, r.seekCuts)
	switch {
	case stop == StopInterrupted:
		r.vertexIfQuick(context.WithoutCancel(ctx))
	case err == nil && r.mayGiveUp():
		stop = r.dropUselessCuts(stop)
		if r.finishByPlainTree(ctx); ctx.Err() != nil {
			stop, err = StopInterrupted, ctx.Err()
		}
	}
	return r.conclude(stop, err)
}

// proveByComponents spends up to half of the budget on the components of a large model that falls apart.
// They may give its solution and its proof. They give no cuts, since they have lost solutions.
func (p *problem) proveByComponents(ctx context.Context) {
	if p.nonzeros() < leastToSplitBeforeCuts {
		return
	}
	half, cancel := p.budget.limit(ctx, p.Time/2)
	defer cancel()
	limit := int64(lp.NoLimit)
	if !p.budget.isTimed() {
		limit = p.budget.left() / 2
	}
	if s := p.newSplit(half, worthSplittingBeforeCuts); s != nil {
		_, _ = s.seekOptimum(half, limit) // whatever has stopped it, the cuts come next
	}
	p.budget.restart()
}

func (r *run) seekCuts(ctx context.Context) (stop Stop, err error) {
	for stop == running && err == nil {
		if stop, err = r.round(ctx, r.whyNoMoreCuts); err == nil && !r.mayGiveUp() && (stop != running || r.isHopeless()) {
			r.finishByPlainTree(ctx) // a run that may give up does that after it has dropped its useless cuts
		}
	}
	if err == nil && stop != StopNoGain {
		err = r.approachVertex(ctx)
	}
	if err != nil {
		return stop, err
	}
	if stop == StopNoGain { // after a slow first LP, so short a run has hardly let its point guide the heuristic
		r.budget.used += r.search.RunHeuristic(ctx, int64(guidedShare*float64(r.ledger.coldWork)))
	}
	return stop, r.searchOn(ctx, r.mostlyCovering && stop != StopNoGain)
}

// mayGiveUp reports whether the request leaves it to the run to judge whether cuts pay.
func (r *run) mayGiveUp() bool { return r.Time == 0 && r.Effort <= 1 }

// whyNoMoreCuts returns the reason to end with the LP that was just solved, if there is one.
func (r *run) whyNoMoreCuts() Stop {
	// Knapsack cuts are quick to reach their closure, so for a solver's sake they go on after a proof.
	cutsGoOn := !r.mostlyCovering && r.hasSolution() && r.bound.Best.Bound < r.best.Value().Value()-r.bound.Noise
	switch {
	case r.isSettled() && !cutsGoOn:
		return StopOptimal
	case r.mayGiveUp() && r.isHopeless():
		return StopNoGain
	}
	return r.ledger.spent(r.polishWork(), r.vertexWork())
}

// vertexWork returns what a vertex may take at the end of the run. It is 0 if the last solution is one, or
// if the run cannot afford one.
func (r *run) vertexWork() int64 {
	if !r.bound.Last.Approximate {
		return 0
	}
	_, estimate := r.lp.WorkToFinish()
	return r.ledger.vertexWork(estimate, r.isSettled())
}

// approachVertex brings an approximate last solution as near to the LP's optimum as the run can afford.
// The solver will then see the bound that we print.
func (r *run) approachVertex(ctx context.Context) error {
	if r.polishWork() == 0 {
		return nil
	}
	work := r.vertexWork()
	if err := r.polish(ctx); err != nil || work == 0 {
		return err
	}
	if r.budget.isTimed() && !r.isSettled() { // nothing else needs the time that is left
		work = lp.NoLimit
	}
	return r.solveToVertex(ctx, work)
}

func (r *run) solveToVertex(ctx context.Context, work int64) error {
	return r.refine(ctx, func() (*lp.Solution, error) { return r.lp.Solve(ctx, work) })
}

// vertexIfQuick goes on to a vertex after an interrupt, if that takes no more than a moment.
func (r *run) vertexIfQuick(ctx context.Context) {
	if _, work := r.lp.WorkToFinish(); r.bound.Last != nil && r.bound.Last.Approximate && work <= vertexAfterInterrupt {
		_ = r.solveToVertex(ctx, vertexAfterInterrupt) // the approximate solution stands
	}
}
