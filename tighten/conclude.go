package tighten

import (
	"errors"
	"math"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
)

// conclude returns the result of a run that has ended for a reason, and with an error or nil.
func (l *loop) conclude(stop Stop, err error) (*Result, error) {
	r := &l.result
	r.Stopped = stop
	if l.hasSolution() {
		r.Best = &Cover{Value: l.objective.reported(l.search.value), Point: l.search.point}
	}
	switch {
	case errors.Is(err, ErrInfeasible) && r.Best != nil:
		return nil, errors.New("internal error: a solution was found for a model that seemed to have none")
	case l.firstLP == nil && r.Best != nil && stop != StopFailed:
		r.evidence = l.evidence()
		return r, err
	case l.firstLP == nil:
		return nil, err
	case errors.Is(err, ErrInfeasible):
		return nil, noSolutionError("none that satisfies the cuts")
	case r.Best == nil && l.proofs.ruleOut(math.Inf(1)):
		return nil, noSolutionError("branching shows that none has whole values")
	case r.Best != nil && !l.bestLP.Unproved && l.search.value.Value()+l.search.value.noise() < l.bestLP.Bound-l.bestLP.Allowance:
		return nil, errors.New("internal error: the bound passes a solution")
	}
	l.giveVerdict()
	switch {
	case err != nil:
	case l.options.Target != nil && l.isSettled():
		r.Stopped = StopTarget
	case r.Optimal:
		r.Stopped = StopOptimal
	}
	if err == nil && l.judgesPayoff() {
		l.dropUselessCuts()
	}
	l.giveBounds()
	r.evidence = l.evidence()
	return r, err
}

// giveVerdict says in the result what the proofs show.
func (l *loop) giveVerdict() {
	r := &l.result
	if r.Best != nil {
		cutoff := l.objective.cutoff(l.search.value)
		r.Optimal = l.proofs.ruleOut(cutoff)
		r.Branched = r.Optimal && !l.proofs.reaches(l.proofs.leaf, cutoff)
	}
	if target := l.options.Target; target != nil && !l.search.meetsTarget() {
		r.OutOfReach = r.Optimal && l.objective.step > 0 || l.proofs.ruleOut(l.objective.beyond(*target))
	}
}

// giveBounds puts the first and the best LP into the result.
func (l *loop) giveBounds() {
	r := &l.result
	r.LPBound, r.Bound, r.Cuts = l.reportedBound(l.firstLP), l.reportedBound(l.bestLP), record.Inequalities(l.bestLP.Cuts)
	r.Rough, r.Unproved = l.firstLP.Approximate || l.bestLP.Approximate, l.firstLP.Unproved || l.bestLP.Unproved
	r.noise = l.history.noise + float64(4*precise.Rounding*math.Abs(r.LPBound)) // adding the constant has rounded the values
	if l.objective.sense*r.LPBound > l.objective.sense*r.Bound {                // they differ by noise
		r.LPBound = r.Bound
	}
	for k := range r.Rounds {
		r.Rounds[k].Bound = l.notPastSolution(r.Rounds[k].Bound)
	}
}

// evidence returns what a certificate of the run is made from, or nil if the run keeps no proofs.
func (l *loop) evidence() *evidence {
	if l.proofs.stated == nil {
		return nil
	}
	e := &evidence{model: l.model.Clone()}
	if l.firstLP != nil {
		e.root, e.withoutCuts, e.cuts = l.leafOf(l.bestLP), l.leafOf(l.firstLP), l.bestLP.Cuts
		if l.result.Branched || l.proofs.reaches(l.proofs.tree, l.bestLP.Bound) {
			e.root = l.proofs.tree.root
		} else if l.result.Optimal {
			e.root = l.proofs.leaf.root
		}
	}
	return e
}

// reportedBound returns the bound of a solution of the LP as the caller sees it.
func (l *loop) reportedBound(at *lp.Solution) float64 {
	return l.notPastSolution(l.objective.reportedBound(at.Bound))
}

// notPastSolution returns a bound in the model's terms, or the value of the best solution if the
// bound passes that. A solution can gain a trifle by missing rows within the tolerance.
func (l *loop) notPastSolution(bound float64) float64 {
	if !l.hasSolution() {
		return bound
	}
	sense := l.objective.sense
	return sense*math.Min(sense*bound, sense*l.objective.reported(l.search.value)) + 0
}

// A noSolutionError is an [ErrInfeasible] that the first LP did not bring out. It says what did.
type noSolutionError string

func (noSolutionError) Unwrap() error { return ErrInfeasible }
func (e noSolutionError) Error() string {
	return "the model is infeasible: its LP relaxation has a solution, but " + string(e)
}
