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
	case l.first == nil && r.Best != nil && (stop == StopTime || stop == StopInterrupted):
		return r, err
	case l.first == nil:
		return nil, err
	case errors.Is(err, ErrInfeasible):
		return nil, noSolutionError("none that satisfies the cuts")
	case r.Best == nil && l.isSettled():
		return nil, noSolutionError("branching shows that none has whole values")
	case r.Best != nil && !l.best.Unproved && l.search.value.Value()+l.search.value.noise() < l.best.Bound-l.best.Allowance:
		return nil, errors.New("internal error: the bound passes a solution")
	}
	if r.Best != nil {
		cutoff := l.objective.cutoff(l.search.value)
		r.Optimal = l.rulesOut(cutoff)
		r.Branched = r.Optimal && !l.byBound.reaches(cutoff)
	}
	if r.Optimal && err == nil {
		r.Stopped = StopOptimal
	}
	if err == nil && l.budget.judgesPayoff {
		l.dropUselessCuts()
	}
	r.LPBound, r.Bound, r.Cuts = l.reportedBound(l.first), l.reportedBound(l.best), record.Inequalities(l.best.Cuts)
	r.evidence = l.evidence()
	r.Rough, r.Unproved = l.first.Approximate || l.best.Approximate, l.first.Unproved || l.best.Unproved
	r.noise = l.history.noise + float64(4*precise.Rounding*math.Abs(r.LPBound)) // adding the constant has rounded the values
	if l.objective.sense*r.LPBound > l.objective.sense*r.Bound {                // they differ by noise
		r.LPBound = r.Bound
	}
	for k := range r.Rounds {
		r.Rounds[k].Bound = l.notPastSolution(r.Rounds[k].Bound)
	}
	return r, err
}

// evidence returns what a certificate of the run is made from, or nil if the run has no duals.
func (l *loop) evidence() *evidence {
	if l.stated == nil {
		return nil
	}
	e := &evidence{model: l.model.Clone(), root: l.leafOf(l.best), withoutCuts: l.leafOf(l.first), cuts: l.best.Cuts}
	if l.byBranching.reaches(l.best.Bound) {
		e.root = l.byBranching.root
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
