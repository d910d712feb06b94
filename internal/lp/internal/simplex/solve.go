package simplex

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// Tolerance is by how much a scaled bound or reduced cost may be missed. It is a tenth of
	// what solvers allow, which leaves room for undoing the scaling.
	Tolerance = 1e-7

	// perturbation is the relative change of the costs, as a multiple of the tolerance.
	// It has to be above that to break ties, and a larger one leaves more to clean up.
	perturbation = 5

	// The limit of work is usually checked only between factorisations. Once a solve has passed it by
	// overrun, it gives up at once: the factors of a basis from [LP.StartNear] can fill in so much
	// that finding them would take minutes.
	overrun = 200_000_000
)

// Settings adjust one solve.
type Settings struct {
	// PrimalTolerance is by how much a scaled bound may be missed. It must be positive.
	PrimalTolerance float64

	// SmallPivots allows pivots that are usually too close to rounding errors.
	SmallPivots bool

	// WorkLimit ends the solve with [ErrWorkLimit] once [LP.Work] passes it.
	WorkLimit int64

	// Inactive marks columns that are unlikely to leave their bounds. It may be nil.
	Inactive []bool

	// Objective, if not nil, stands in for the costs.
	Objective *Objective

	// ProvesInfeasible checks multipliers of the rows, under which no point seems to satisfy
	// their sum. If it refuses them, the bound that cannot be met is moved instead.
	ProvesInfeasible func(multipliers []float64) bool

	// JudgeRay checks a direction in which the objective seems to fall for ever. It returns
	// [ErrUnbounded] if that is so, and [ErrNumerical] if something blocks the ray. It returns nil if
	// the slope is too slight to tell from 0, and a cost is then shifted to make it 0.
	JudgeRay func(Ray) error
}

// A Ray starts at a point. The objective changes by Slope for each multiple of the direction.
type Ray struct {
	Point, Direction []float64
	Slope            float64
}

// An Objective has a cost for each column, and for the activity of each row.
type Objective struct {
	Columns, Rows []float64

	// Zoom is the factor by which the dual tolerance is finer than for the LP's own costs.
	Zoom float64
}

// Solve finds an optimum as far as the tolerances can tell, starting from the last basis.
// The error is [ErrInfeasible], [ErrUnbounded], [ErrNumerical], [ErrWorkLimit] or that of ctx.
// After an error the LP can still be changed and solved again.
func (lp *LP) Solve(ctx context.Context, settings Settings) (*Solution, error) {
	for j, lower := range lp.given.lower {
		if lower > lp.given.upper[j] {
			return nil, ErrInfeasible
		}
	}
	lp.settings, lp.primalTolerance, lp.dualTolerance, lp.moved = settings, settings.PrimalTolerance, Tolerance, 0
	lp.factors.GiveUp = func(work int64) bool { return ctx.Err() != nil || lp.Work()+work-overrun > settings.WorkLimit }
	lp.prepare()
	costs := lp.scaleObjective(settings.Objective)
	lp.lower, lp.upper = append(lp.lower[:0], lp.given.lower...), append(lp.upper[:0], lp.given.upper...)
	lp.placeAll()
	if lp.iterations == 0 {
		lp.crash()
	}
	lp.deactivate(settings.Inactive)
	defer lp.release(true)
	if err := lp.optimise(ctx, costs); err != nil {
		return nil, err
	}
	return lp.solution(), nil
}

// scaleObjective returns the scaled costs of all variables, and notes their unit.
func (lp *LP) scaleObjective(o *Objective) []float64 {
	lp.costUnit = lp.costScale
	if o == nil {
		return lp.given.cost
	}
	lp.costUnit /= powerOfTwo(o.Zoom)
	costs := slices.Concat(o.Columns, o.Rows)
	for j := range costs {
		costs[j] *= lp.scale[j] / lp.costUnit
		if j >= lp.n { // a slack is the activity with its sign turned
			costs[j] = -costs[j]
		}
	}
	return costs
}

// optimise solves the program with perturbed costs, and then with the true ones.
func (lp *LP) optimise(ctx context.Context, costs []float64) error {
	lp.cost = append(lp.cost[:0], costs...)
	lp.perturb(perturbation * lp.dualTolerance)
	lp.factor()
	if err := lp.findDualFeasibleBasis(ctx); err != nil {
		return err
	}
	// The primal steps can leave a bound violated, so the two methods take turns.
	const maxTurns = 5
	for turns := 0; turns < maxTurns; {
		if err := lp.dual(ctx); err != nil {
			return err
		}
		if lp.activate(false) {
			continue
		}
		copy(lp.cost, costs)
		if err := lp.primal(ctx); err != nil {
			return err
		}
		if !lp.activate(false) {
			if lp.chooseLeaving() < 0 {
				return nil
			}
			turns++
		}
	}
	return ErrNumerical
}

// activate makes inactive columns active again: all of them, or only those whose reduced cost has
// the wrong sign. It reports whether there were any.
func (lp *LP) activate(all bool) bool {
	released := lp.release(all)
	if released {
		lp.listActive()
	}
	return released
}

// dual runs the dual simplex method, until the basis is primal feasible.
func (lp *LP) dual(ctx context.Context) error {
	for range lp.n + lp.m + 2 {
		err := lp.iterate(ctx, lp.refreshDual, lp.dualStep, ErrInfeasible)
		if !errors.Is(err, ErrInfeasible) {
			return err
		}
		stuck := &lp.basis[lp.leaving]
		if lp.settings.ProvesInfeasible(lp.multipliers(stuck.violation(0))) {
			return ErrInfeasible
		}
		if !lp.activate(true) {
			j := stuck.variable
			lp.moved = max(lp.moved, math.Abs(stuck.violation(0)))
			lp.lower[j], lp.upper[j] = min(lp.lower[j], stuck.value), max(lp.upper[j], stuck.value)
		}
	}
	return ErrNumerical
}

// primal runs the primal simplex method, until the basis is dual feasible. It only
// cleans up after the dual one, in few steps, so it prices by the plainest rule.
func (lp *LP) primal(ctx context.Context) error {
	for range lp.n + lp.m + 2 {
		err := lp.iterate(ctx, lp.refreshPrimal, lp.primalStep, ErrUnbounded)
		if !errors.Is(err, ErrUnbounded) {
			return err
		}
		q := lp.mostDualInfeasible()
		if err := lp.settings.JudgeRay(lp.ray(q)); err != nil {
			return err
		}
		lp.shiftCost(q, 0)
	}
	return ErrNumerical
}
