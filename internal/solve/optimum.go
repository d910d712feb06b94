package solve

import (
	"context"
	"fmt"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/primal"
)

// Optimum seeks the best solution and its proof. It ends when it has both, when the solution is within the
// share gap of the bound, or when the budget is spent. StopStalled says that the search is complete, but
// that floating point keeps its record from being a proof.
//
// All drivers return the outcome so far together with an error, such as that of ctx or [lp.ErrInfeasible].
// The outcome is nil only if the request is at fault, or after an internal error.
func Optimum(ctx context.Context, q Request, gap float64) (*Outcome, error) {
	if !(gap >= 0) {
		return nil, fmt.Errorf("the gap is %v, want a share of 0 or more", gap)
	}
	p, err := read(q, primal.Aim{Gap: gap})
	if err != nil {
		return refused(q, err)
	}
	if o, err := p.byComponents(ctx); o != nil || err != nil {
		return o, err
	}
	return p.optimumOfWhole(ctx)
}

// OptimumOfWhole is [Optimum] without reductions, for a caller who wants the model's own LP and cuts too.
func OptimumOfWhole(ctx context.Context, q Request) (*Outcome, error) {
	p, err := read(q, primal.Aim{})
	if err != nil {
		return refused(q, err)
	}
	return p.optimumOfWhole(ctx)
}

// byComponents solves a problem that reduces well. It returns nothing if that is left to a run on the whole.
func (p *problem) byComponents(ctx context.Context) (*Outcome, error) {
	stop, err := p.untilDeadline(ctx, func(ctx context.Context) (Stop, error) {
		if s := p.newSplit(ctx, worthSplitting); s != nil {
			return s.seekOptimum(ctx, lp.NoLimit)
		}
		return StopStalled, ctx.Err()
	})
	if stop == StopStalled {
		p.budget.restart()
		return nil, nil
	}
	return p.conclude(stop, err)
}

func (p *problem) optimumOfWhole(ctx context.Context) (*Outcome, error) {
	if err := p.admit(p.Model.Size()); err != nil {
		return p.conclude(StopFailed, err)
	}
	r := p.newRun(ctx, withoutSolver)
	return r.conclude(p.untilDeadline(ctx, func(ctx context.Context) (Stop, error) { return r.advance(ctx, lp.NoLimit) }))
}

// advance takes the steps that the schedule chooses, until the run has a reason to stop. It also pauses once
// the run has used so much work, and can then go on later.
func (r *run) advance(ctx context.Context, pause int64) (Stop, error) {
	for !r.isSettled() {
		step := r.nextStep()
		switch {
		case ctx.Err() != nil:
			return running, ctx.Err()
		case r.budget.isSpent():
			return StopEffort, nil
		case step == nil:
			return StopStalled, nil
		case r.budget.used >= pause:
			return running, nil
		}
		if err := step(ctx); err != nil {
			return running, err
		}
	}
	return StopOptimal, nil
}
