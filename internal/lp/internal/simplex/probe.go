package simplex

import (
	"context"
	"math"
	"slices"
)

// A Trial gives one column other bounds.
type Trial struct {
	Column       int32
	Lower, Upper float64
}

// Probe estimates by how much each trial raises the optimum, by at most so many dual steps from the
// basis of the last solve. The estimate is +Inf if the trial seems infeasible. The columns that are
// marked inactive stay where they are. The basis is the same afterwards.
func (lp *LP) Probe(ctx context.Context, trials []Trial, inactive []bool, steps int) (rises []float64) {
	lp.primalTolerance, lp.factors.GiveUp = Tolerance, func(int64) bool { return false }
	lp.prepare()
	lp.lower, lp.upper = append(lp.lower[:0], lp.given.lower...), append(lp.upper[:0], lp.given.upper...)
	lp.placeAll()
	lp.deactivate(inactive)
	defer lp.release(true)
	lp.cost = append(lp.cost[:0], lp.given.cost...)
	lp.perturb(perturbation * Tolerance)
	lp.factor()
	lp.refreshDual()
	before, goBack := lp.objective(), lp.checkpoint()
	rises = make([]float64, len(trials))
	for k := 0; k < len(trials) && ctx.Err() == nil; k++ {
		j := trials[k].Column
		lower, upper := lp.lower[j], lp.upper[j]
		lp.lower[j], lp.upper[j] = trials[k].Lower/lp.scale[j], trials[k].Upper/lp.scale[j]
		lp.computePrimal()
		result := stepped
		for step := 0; step < steps && result == stepped; step++ {
			result = lp.dualStep()
		}
		rises[k] = max(lp.objective()-before, 0) * lp.costScale
		if result == unlimited {
			rises[k] = math.Inf(1)
		}
		lp.lower[j], lp.upper[j] = lower, upper
		goBack()
	}
	return rises
}

// objective returns the scaled costs of the present basic solution.
func (lp *LP) objective() (sum float64) {
	for _, s := range lp.basis {
		lp.value[s.variable] = s.value
	}
	for j, x := range lp.value {
		sum += float64(lp.cost[j] * x)
	}
	lp.work += int64(lp.n + 2*lp.m)
	return sum
}

// checkpoint returns a function that takes back all steps from now on.
func (lp *LP) checkpoint() (goBack func()) {
	basis, basic, move := slices.Clone(lp.basis), slices.Clone(lp.basic), slices.Clone(lp.move)
	cost, value, reduced := slices.Clone(lp.cost), slices.Clone(lp.value), slices.Clone(lp.reduced)
	return func() {
		lp.basis = append(lp.basis[:0], basis...)
		copy(lp.basic, basic)
		copy(lp.move, move)
		copy(lp.cost, cost)
		copy(lp.value, value)
		copy(lp.reduced, reduced)
		lp.work += int64(lp.n + lp.m)
		lp.factor()
	}
}
