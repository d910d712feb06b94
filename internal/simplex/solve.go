package simplex

import (
	"context"
	"errors"
)

const (
	// firstTolerance is by how much a scaled bound or reduced cost may be missed. It is
	// a tenth of what solvers allow, which leaves room for undoing the scaling.
	firstTolerance = 1e-7

	// perturbation is the relative change of the costs, as a multiple of the tolerance.
	// It has to be above that to break ties, and a larger one leaves more to clean up.
	perturbation = 5

	// attempts is how often a result that fails its check is improved before the solve
	// fails. Each further attempt has tolerances that are tighter by the factor stricter.
	attempts = 7
	stricter = 0.1

	// finestVerdict is the least tolerance at which "infeasible" and "unbounded" are believed.
	// Below it, rounding errors alone can cause them.
	finestVerdict = 5e-11
)

// Solve finds an optimum, starting from the last basis. It checks the result against
// the unscaled rows. The error is [ErrInfeasible], [ErrUnbounded], [ErrNumerical],
// [ErrWorkLimit] or that of ctx. After an error the LP can still be changed and solved again.
func (lp *LP) Solve(ctx context.Context) (*Solution, error) {
	for j, lower := range lp.given.lower {
		if lower > lp.given.upper[j] {
			return nil, ErrInfeasible
		}
	}
	lp.prepare()
	tolerance := firstTolerance
	for range attempts {
		lp.primalTolerance, lp.dualTolerance = tolerance, tolerance
		err := lp.optimise(ctx)
		for (err == nil || errors.Is(err, ErrInfeasible)) && lp.wake(err != nil) {
			err = lp.optimise(ctx)
		}
		isVerdict := errors.Is(err, ErrInfeasible) || errors.Is(err, ErrUnbounded)
		if isVerdict && tolerance > finestVerdict || !isVerdict && err != nil && !errors.Is(err, ErrNumerical) {
			return nil, err
		}
		if err == nil {
			if s := lp.solution(); lp.verify(s) {
				return s, nil
			}
		}
		tolerance *= stricter
	}
	return nil, ErrNumerical
}

// restoreBounds gives the variables their true bounds, but holds the resting columns at 0.
func (lp *LP) restoreBounds() {
	lp.lower, lp.upper = append(lp.lower[:0], lp.given.lower...), append(lp.upper[:0], lp.given.upper...)
	for _, j := range lp.resting {
		lp.upper[j] = 0
	}
	lp.placeAll()
}

// optimise solves the program with perturbed costs, and then with the true ones.
func (lp *LP) optimise(ctx context.Context) error {
	lp.cost = append(lp.cost[:0], lp.given.cost...)
	lp.restoreBounds()
	lp.perturb(perturbation * lp.dualTolerance)
	lp.factor()
	if lp.computeDual(); lp.needsPhaseOne() {
		if err := lp.phaseOne(ctx); err != nil {
			return err
		}
	}
	// The primal steps can leave a bound violated, so the two methods take turns.
	const turns = 5
	for range turns {
		if err := lp.dual(ctx); err != nil {
			return err
		}
		copy(lp.cost, lp.given.cost)
		if err := lp.primal(ctx); err != nil || lp.chooseLeaving() < 0 {
			return err
		}
	}
	return ErrNumerical
}
