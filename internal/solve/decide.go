package solve

import (
	"context"
	"fmt"
	"math"

	"github.com/extform/extform/internal/solve/primal"
)

// Decide asks whether some solution is at least as good as a target. It ends as soon as it has one, or has
// proved that there is none. The heuristic alone often meets a target, so the outcome may have no LP.
func Decide(ctx context.Context, q Request, target float64) (*Outcome, error) {
	if math.IsNaN(target) || math.IsInf(target, 0) {
		return nil, fmt.Errorf("the target is %v, want a finite one", target)
	}
	r, err := newRun(q, primal.Aim{Target: &target}, withoutSolver)
	if err != nil {
		return refused(q, err)
	}
	o, err := r.conclude(r.untilDeadline(ctx, r.decide))
	if o != nil && !r.search.MeetsTarget() {
		o.OutOfReach = o.Optimal && r.objective.Step > 0 || r.proofs.ruleOut(r.objective.Beyond(target))
	}
	if o != nil && o.Stopped == StopOptimal {
		o.Stopped = StopTarget
	}
	return o, err
}

func (r *run) decide(ctx context.Context) (Stop, error) {
	if r.search.RunHeuristic(ctx, r.ledger.heuristicWork()); r.search.MeetsTarget() {
		return StopTarget, nil
	}
	stop, err := r.raiseBound(ctx)
	if err != nil {
		return stop, err
	}
	return stop, r.searchOn(ctx, r.mostlyCovering)
}
