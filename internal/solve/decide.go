package solve

import (
	"cmp"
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
	p, err := read(q, primal.Aim{Target: &target})
	if err != nil {
		return refused(q, err)
	}
	r := p.newRun(ctx, withoutSolver)
	o, err := r.conclude(p.untilDeadline(ctx, r.decide))
	if o != nil && !p.best.MeetsTarget() {
		o.OutOfReach = o.Optimal && p.objective.Step > 0 || p.proofs.ruleOut(p.objective.Beyond(target))
	}
	if o != nil && o.Stopped == StopOptimal {
		o.Stopped = StopTarget
	}
	return o, err
}

// decide gives up soon after the cuts do, since its caller can ask an easier question.
func (r *run) decide(ctx context.Context) (_ Stop, err error) {
	if r.search.RunHeuristic(ctx, r.ledger.heuristicWork(r.tactics.heuristicShare)); r.best.MeetsTarget() {
		return StopTarget, nil
	}
	for err == nil && r.cutsEnded == running && !r.isSettled() {
		err = cmp.Or(r.nextStep()(ctx), ctx.Err())
	}
	if err != nil {
		return running, err
	}
	return r.cutsEnded, r.searchOn(ctx, r.mostlyCovering)
}
