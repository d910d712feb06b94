package tighten

import (
	"context"
	"errors"

	"github.com/extform/extform/internal/lp"
)

// finish ends a run whose rounds have stopped for a reason. It brings the last LP nearer to its
// optimum, and goes on looking for a solution if the budget allows.
func (l *loop) finish(ctx context.Context, stop Stop) error {
	if stop != StopNoGain {
		if err := l.refine(ctx); err != nil {
			return err
		}
	}
	if l.search != nil && l.search.near.canBranch() {
		l.schedule.beginLastSearch(l.mostlyCovering && stop != StopNoGain, l.options.Standalone && l.options.Target == nil)
		for !l.isSettled() && l.schedule.maySearchOn(l.hasSolution()) && ctx.Err() == nil {
			l.searchNear(ctx)
		}
		l.schedule.endLastSearch()
	}
	if l.isSettled() && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil
	}
	return ctx.Err()
}

// refinement returns the work of more first-order steps from the last solution, and what a vertex may
// take. Either is 0 if it is not wanted.
func (l *loop) refinement() (polish, vertex int64) {
	if !l.lastLP.Approximate || l.options.Standalone && l.isSettled() {
		return 0, 0
	}
	polish, estimate := l.lp.WorkToFinish()
	if l.options.Standalone {
		return polish, 0
	}
	return polish, l.schedule.vertexWork(estimate, l.isSettled())
}

// refine brings an approximate last solution as near to the LP's optimum as the run can afford.
func (l *loop) refine(ctx context.Context) error {
	polish, vertex := l.refinement()
	if polish == 0 {
		return nil
	}
	defer l.noteRound()
	err := l.solve(ctx, func() (*lp.Solution, error) { return l.lp.Polish(ctx) })
	if err == nil && vertex > 0 {
		if l.schedule.budget.isTimed() && !l.isSettled() { // nothing else needs the time that is left
			vertex = lp.NoLimit
		}
		err = l.solveToVertex(ctx, vertex)
	}
	if errors.Is(err, lp.ErrWorkLimit) || errors.Is(err, ErrNumerical) { // the polished solution stands
		return nil
	}
	return err
}

func (l *loop) solveToVertex(ctx context.Context, work int64) error {
	return l.solve(ctx, func() (*lp.Solution, error) { return l.lp.Solve(ctx, work) })
}

// refineIfQuick goes on to a vertex after an interrupt, if that takes no more than a moment.
func (l *loop) refineIfQuick(ctx context.Context) {
	if l.lastLP == nil || !l.lastLP.Approximate || l.options.Standalone {
		return
	}
	if _, vertex := l.lp.WorkToFinish(); vertex <= vertexAfterInterrupt && l.solveToVertex(ctx, vertexAfterInterrupt) == nil {
		l.noteRound()
	}
}
