package solve

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// conclude returns the outcome of a problem whose work has ended for a reason, and with an error or nil.
func (p *problem) conclude(stop Stop, err error) (*Outcome, error) {
	p.proofs.replay(p.proofs.tree) // the last word on a tree's bound is the replay's
	o := &Outcome{Status: p.status(), Stopped: stop, Point: p.best.Point(), Rows: p.rows, Evidence: &certify.Evidence{}}
	if p.split != nil {
		o.Reduced, o.Evidence = p.split.describe(), p.split.evidence()
	}
	o.Optimal, o.Evidence.Model = p.isOptimal(), p.Model.Clone()
	switch {
	case p.proofs.ruleOut(math.Inf(1)) && p.hasSolution():
		return nil, errSolutionOfInfeasible
	case math.IsInf(p.proofs.ofSplit, 1):
		o.Stopped, err = StopFailed, errNoneInComponent
	case p.proofs.ruleOut(math.Inf(1)):
		o.Stopped, err = StopFailed, errNoneIsWhole
	case err != nil:
	case o.Optimal:
		o.Stopped = StopOptimal
	case p.isSettled():
		o.Stopped = StopTarget
	}
	return o, err
}

var errSolutionOfInfeasible = errors.New("internal error: a solution was found for a model that seemed to have none")

// conclude adds to the outcome of the problem what the run has made of its LP.
func (r *run) conclude(stop Stop, err error) (*Outcome, error) {
	best, value := r.bound.Best, r.best.Value()
	switch {
	case errors.Is(err, lp.ErrInfeasible) && r.hasSolution():
		return nil, errSolutionOfInfeasible
	case errors.Is(err, lp.ErrInfeasible) && best == nil:
		return infeasible(r.Model, r.rayOfLP()), err
	case errors.Is(err, lp.ErrInfeasible):
		return infeasible(r.Model, r.rayOfLP()), errNoneWithCuts
	case r.hasSolution() && best != nil && !best.Unproved && value.Value()+value.Noise() < best.Bound-best.Allowance:
		return nil, errors.New("internal error: the bound passes a solution")
	}
	o, err := r.problem.conclude(stop, err)
	if o == nil {
		return nil, err
	}
	o.Branched = o.Optimal && !r.proofs.reaches(r.proofs.leaf, r.objective.Cutoff(value))
	o.Relaxation = r.relaxation()
	if r.split == nil || r.proofs.bound() > r.proofs.ofSplit {
		own := r.evidence()
		own.Model, own.Noise, o.Evidence = o.Evidence.Model, o.Relaxation.Noise, own
	}
	return o, err
}

// relaxation describes the run's LP, whose bounds pass no solution.
func (r *run) relaxation() Relaxation {
	relaxed := r.course.relaxation(r.knapsacks)
	relaxed.CoveringRows = r.rows.Covering
	if len(relaxed.Rounds) > 0 {
		relaxed.LPBound, relaxed.Bound = r.notPastSolution(relaxed.LPBound), r.notPastSolution(relaxed.Bound)
	}
	for k := range relaxed.Rounds {
		relaxed.Rounds[k].Bound = r.notPastSolution(relaxed.Rounds[k].Bound)
	}
	return relaxed
}

// evidence returns what a certificate of the run's own records is made from.
func (r *run) evidence() *certify.Evidence {
	e, p := &certify.Evidence{Model: r.Model}, &r.proofs
	if first, best := r.bound.First, r.bound.Best; best != nil {
		e.Root, e.WithoutCuts, e.Cuts, e.Unproved = r.leafOf(best), r.leafOf(first), best.Cuts, first.Unproved || best.Unproved
	}
	switch {
	case r.hasSolution() && p.reaches(p.leaf, r.objective.Cutoff(r.best.Value())):
		e.Root = p.leaf.root
	case p.ofPlainTree > max(p.replay(p.leaf), p.replay(p.tree)):
		e.Root, e.LacksTree = cmp.Or(p.transcript, e.Root), p.transcript == nil
	case p.tree != nil && (p.tree.replayer.HasFolded() || !math.IsInf(p.tree.expected, 1) && !p.reaches(p.tree, r.best.Cutoff())):
		e.LacksTree = p.replay(p.tree) > p.replay(p.leaf)
	case p.tree != nil && p.replay(p.tree) >= p.replay(p.leaf):
		e.Root = p.tree.root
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

const (
	errNoneWithCuts    noSolutionError = "its LP relaxation has a solution, but none that satisfies the cuts"
	errNoneIsWhole     noSolutionError = "its LP relaxation has a solution, but branching shows that none has whole values"
	errNoneInComponent noSolutionError = "one of its components has no solution"
)

func (noSolutionError) Unwrap() error   { return lp.ErrInfeasible }
func (e noSolutionError) Error() string { return "the model is infeasible: " + string(e) }
