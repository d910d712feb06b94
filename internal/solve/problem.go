package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/model"
)

// A problem is a request whose model has been read. A [run] works on the whole of it, and a [split] on its
// components.
type problem struct {
	Request
	start  time.Time
	budget budget

	reading   *covering.Reading
	rows      cuts.Structure
	knapsacks *cuts.Knapsacks // nil if only covering rows can have cuts

	objective objective.Objective
	stated    *model.Model // minimises that objective, and has the bounds that rows of one column give

	best   primal.Incumbent
	proofs proofs
	split  *split // nil unless the components have been worked on
}

// read checks a request, and reads its model.
func read(q Request, aim primal.Aim) (p *problem, err error) {
	p, m := &problem{Request: q, start: time.Now()}, q.Model
	if err := q.check(); err != nil {
		return nil, err
	}
	if p.reading, err = covering.Read(m); err != nil { // the model is valid, so an empty row is violated
		return nil, fmt.Errorf("%w: %w", lp.ErrInfeasible, err)
	}
	if p.knapsacks, err = cuts.NewKnapsacks(m, p.reading, q.Certifiable); err != nil { // no 0/1 point satisfies some row
		return nil, fmt.Errorf("%w: %w", lp.ErrInfeasible, err)
	}
	if p.objective = objective.New(m, p.reading); q.Certifiable {
		p.objective = p.objective.Certifiable(m)
	}
	p.stated, p.rows = p.objective.ApplyTo(p.reading.Model), cuts.StructureOf(p.reading, p.knapsacks)
	p.budget, p.best, p.proofs = newBudget(p.nonzeros(), q, p.start), primal.NewIncumbent(m, p.objective, aim), newProofs(p.stated)
	p.best.Offer(slices.Clone(q.Start))
	if q.Recognised != nil {
		q.Recognised(p.rows)
	}
	return p, nil
}

func (p *problem) nonzeros() int64 { return int64(len(p.Model.Matrix.Index)) }

func (p *problem) hasSolution() bool { return p.best.Point() != nil }

// isSettled reports whether nothing is left to find.
func (p *problem) isSettled() bool { return p.best.MeetsTarget() || p.proofs.ruleOut(p.best.Cutoff()) }

// isOptimal reports whether it is proved that no solution is better than the best.
func (p *problem) isOptimal() bool {
	return p.hasSolution() && p.proofs.ruleOut(p.objective.Cutoff(p.best.Value()))
}

func (p *problem) admit(size model.Size) error {
	if p.Admit == nil {
		return nil
	}
	return p.Admit(size)
}

// untilDeadline lets a driver work until it returns or the time is up. The latter is no error.
func (p *problem) untilDeadline(ctx context.Context, drive func(context.Context) (Stop, error)) (Stop, error) {
	timed, cancel := p.budget.limit(ctx, 0)
	defer cancel()
	switch stop, err := drive(timed); {
	case err == nil:
		return stop, nil
	case ctx.Err() != nil:
		return StopInterrupted, err
	case errors.Is(err, context.DeadlineExceeded):
		return StopTime, nil
	default:
		return StopFailed, err
	}
}

// status returns the best solution and the best safe bound so far.
func (p *problem) status() Status {
	s := Status{Elapsed: time.Since(p.start), Best: p.objective.Sense * math.Inf(1), Bound: p.reportedBound(p.proofs.safeBound())}
	if p.hasSolution() {
		s.Best = p.objective.Reported(p.best.Value())
	}
	return s
}

// reportedBound returns a bound in the model's terms, rounded as far as the costs allow.
func (p *problem) reportedBound(bound float64) float64 {
	if p.hasSolution() && p.objective.Step > 0 && bound >= p.objective.Cutoff(p.best.Value()) {
		return p.objective.Reported(p.best.Value())
	}
	return p.notPastSolution(p.objective.RoundedBound(bound))
}

// tell passes the status on to the caller.
func (p *problem) tell() {
	if p.Progress != nil {
		p.Progress(p.status())
	}
}

// notPastSolution returns a bound in the model's terms, or the value of the best solution if the
// bound passes that. A solution can gain a trifle by missing rows within the tolerance.
func (p *problem) notPastSolution(bound float64) float64 {
	if !p.hasSolution() {
		return bound
	}
	sense := p.objective.Sense
	return sense*math.Min(sense*bound, sense*p.objective.Reported(p.best.Value())) + 0
}
