package solve

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// conclude returns the outcome of a run that has ended for a reason, and with an error or nil.
func (r *run) conclude(stop Stop, err error) (*Outcome, error) {
	best, value := r.bound.Best, r.search.Value()
	switch {
	case errors.Is(err, lp.ErrInfeasible) && r.hasSolution():
		return nil, errors.New("internal error: a solution was found for a model that seemed to have none")
	case errors.Is(err, lp.ErrInfeasible) && best == nil:
		return infeasible(r.Model, r.rayOfLP()), err
	case errors.Is(err, lp.ErrInfeasible):
		return infeasible(r.Model, r.rayOfLP()), errNoneWithCuts
	case !r.hasSolution() && r.proofs.reaches(r.proofs.tree, math.Inf(1)):
		return infeasible(r.Model, r.proofs.tree.root), noSolutionError("branching shows that none has whole values")
	case r.hasSolution() && best != nil && !best.Unproved && value.Value()+value.Noise() < best.Bound-best.Allowance:
		return nil, errors.New("internal error: the bound passes a solution")
	}
	o := &Outcome{Stopped: stop, Point: r.search.Point(), Rows: r.rows, Relaxation: r.relaxation(r.knapsacks)}
	if r.hasSolution() {
		cutoff := r.objective.Cutoff(value)
		o.Optimal = r.proofs.ruleOut(cutoff)
		o.Branched = o.Optimal && !r.proofs.reaches(r.proofs.leaf, cutoff)
	}
	switch {
	case err != nil:
	case o.Optimal:
		o.Stopped = StopOptimal
	case r.isSettled():
		o.Stopped = StopTarget
	}
	relaxed := &o.Relaxation
	relaxed.CoveringRows = r.rows.Covering
	if best != nil {
		relaxed.LPBound, relaxed.Bound = r.notPastSolution(relaxed.LPBound), r.notPastSolution(relaxed.Bound)
	}
	for k := range relaxed.Rounds {
		relaxed.Rounds[k].Bound = r.notPastSolution(relaxed.Rounds[k].Bound)
	}
	o.Status, o.Evidence = r.status(), r.evidence(o)
	return o, err
}

// status returns the best solution and the best safe bound so far.
func (r *run) status() Status {
	bound := r.proofs.replayed()
	if best := r.bound.Best; best != nil && !best.Unproved {
		bound = max(bound, best.Bound)
	}
	s := Status{Elapsed: time.Since(r.start), Best: r.objective.Sense * math.Inf(1), Bound: r.notPastSolution(r.objective.RoundedBound(bound))}
	if r.hasSolution() {
		s.Best = r.objective.Reported(r.search.Value())
	}
	return s
}

// notPastSolution returns a bound in the model's terms, or the value of the best solution if the
// bound passes that. A solution can gain a trifle by missing rows within the tolerance.
func (r *run) notPastSolution(bound float64) float64 {
	if !r.hasSolution() {
		return bound
	}
	sense := r.objective.Sense
	return sense*math.Min(sense*bound, sense*r.objective.Reported(r.search.Value())) + 0
}

// evidence returns what a certificate of an outcome is made from.
func (r *run) evidence(o *Outcome) *certify.Evidence {
	e := &certify.Evidence{Model: r.Model.Clone(), Noise: o.Relaxation.Noise, Unproved: o.Relaxation.Unproved}
	if best := r.bound.Best; best != nil {
		e.Root, e.WithoutCuts, e.Cuts = r.leafOf(best), r.leafOf(r.bound.First), best.Cuts
		if o.Branched || r.proofs.reaches(r.proofs.tree, best.Bound) {
			e.Root = r.proofs.tree.root
		} else if o.Optimal {
			e.Root = r.proofs.leaf.root
		}
	}
	return e
}

// rayOfLP returns the record of an LP that has turned out infeasible.
func (r *run) rayOfLP() *record.Node {
	if ray := r.lp.Ray(); ray != nil {
		return &record.Node{Implied: r.lp.Implying(), Duals: ray}
	}
	return &record.Node{Implied: slices.Concat(r.lp.Implying(), allRows(r.Model))}
}

// refused returns what a driver does if it gets an error in place of a run.
func refused(q Request, err error) (*Outcome, error) {
	if errors.Is(err, lp.ErrInfeasible) {
		return infeasible(q.Model, &record.Node{Implied: allRows(q.Model)}), err
	}
	return nil, err
}

// infeasible returns the outcome for a model of which a record shows that it has no solution.
func infeasible(m *model.Model, root *record.Node) *Outcome {
	none := m.Sense() * math.Inf(1)
	return &Outcome{Status: Status{Best: none, Bound: none}, Stopped: StopFailed, Evidence: &certify.Evidence{Model: m.Clone(), Root: root}}
}

func allRows(m *model.Model) []int32 {
	rows := make([]int32, len(m.Rows))
	for i := range rows {
		rows[i] = int32(i)
	}
	return rows
}

// A noSolutionError is an [lp.ErrInfeasible] that the first LP did not bring out. It says what did.
type noSolutionError string

const errNoneWithCuts = noSolutionError("none that satisfies the cuts")

func (noSolutionError) Unwrap() error { return lp.ErrInfeasible }
func (e noSolutionError) Error() string {
	return "the model is infeasible: its LP relaxation has a solution, but " + string(e)
}
