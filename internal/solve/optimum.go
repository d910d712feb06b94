package solve

import (
	"context"
	"errors"
	"fmt"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/primal"
)

// Optimum seeks the best solution and its proof. It ends when it has both, when the solution is within the
// share gap of the bound, or when the budget is spent. StopStalled says that the search is complete, but
// that floating point keeps its record from being a proof.
//
// All drivers return the outcome so far together with an error, such as that of ctx or [lp.ErrInfeasible].
// The outcome is nil only if the request is at fault.
func Optimum(ctx context.Context, q Request, gap float64) (*Outcome, error) {
	if !(gap >= 0) {
		return nil, fmt.Errorf("the gap is %v, want a share of 0 or more", gap)
	}
	r, err := newRun(q, primal.Aim{Gap: gap}, withoutSolver)
	if err != nil {
		return refused(q, err)
	}
	return r.conclude(r.untilDeadline(ctx, r.seekOptimum))
}

// seekOptimum raises the bound with cuts for as long as they gain, and then branches to the end.
func (r *run) seekOptimum(ctx context.Context) (Stop, error) {
	if _, err := r.raiseBound(ctx); err != nil && (r.bound.Last == nil || !errors.Is(err, lp.ErrNumerical)) {
		return running, err // after any other failure, the trees can start from the last LP
	}
	r.ledger.beginLastSearch(true)
	for !r.isSettled() {
		switch {
		case ctx.Err() != nil:
			return running, ctx.Err()
		case r.ledger.budget.isSpent():
			return StopEffort, nil
		case !r.canBranch() || r.completeTrees > 0 && r.ledger.lastSearch.tries >= mostLastSearches:
			return StopStalled, nil
		}
		r.branch(ctx, r.lastTurn())
		r.tell()
	}
	return StopOptimal, nil
}

// raiseBound runs rounds of cuts until they come to an end, or the run is settled or out of its budget.
func (r *run) raiseBound(ctx context.Context) (Stop, error) {
	stop, err := r.roundsOfCuts(ctx, func() Stop {
		if r.isSettled() {
			return StopOptimal
		}
		return r.ledger.spent(r.polishWork(), 0)
	})
	if err == nil && !r.isSettled() && r.polishWork() > 0 {
		err = r.polish(ctx)
	}
	return stop, err
}
