package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/internal/solve/dual"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/internal/solve/reduce"
)

// A run is the methods that work on one model, and what they have found.
type run struct {
	Request
	course
	ledger  ledger
	tactics tactics

	search    *primal.Search
	lp        *lp.LP
	covers    *cuts.Covers    // nil without covering rows
	knapsacks *cuts.Knapsacks // nil without other rows
	stated    *reduce.Whole   // the model of the proofs, for their trees
	proofs    proofs

	rows           cuts.Structure
	mostlyCovering bool
	foundNoCut     bool          // in the last round
	lastSolveTime  time.Duration // of the LP
	completeTrees  int           // how many trees over all better solutions have come to an end
}

// newRun checks a request, and returns a run with the methods that suit its model.
func newRun(q Request, aim primal.Aim, wanted tactics) (*run, error) {
	start, m := time.Now(), q.Model
	if err := q.check(); err != nil {
		return nil, err
	}
	g, err := covering.Read(m)
	if err != nil { // the model is valid, so an empty row is violated
		return nil, fmt.Errorf("%w: %w", lp.ErrInfeasible, err)
	}
	o := objective.New(m, g)
	if q.Certifiable {
		o = o.Certifiable(m)
	}
	nonzeros := len(m.Matrix.Index)
	r := &run{Request: q, course: course{start: start, objective: o, bound: dual.New(m, o)}, mostlyCovering: g.IsMostlyCovering(),
		ledger: ledger{budget: newBudget(nonzeros, q, start), nonzeros: int64(nonzeros)}}
	r.proofs.stated = o.ApplyTo(g.Model)
	r.stated = reduce.New(r.proofs.stated)
	if r.search, err = primal.New(primal.NewIncumbent(m, o, aim), g, 1+q.Seed); err != nil {
		return nil, err
	}
	if q.Start != nil {
		r.search.StartFrom(q.Start)
	}
	if g.Found > 0 {
		r.covers = cuts.NewCovers(g, r.search.Dominated)
	}
	if r.knapsacks, err = cuts.NewKnapsacks(m, g, q.Certifiable); err != nil {
		return nil, err
	}
	opt := lp.Options{Step: o.Step, Dominated: r.search.Dominated}
	if r.mostlyCovering { // knapsack cuts need a vertex, which has few fractional columns in a row
		opt.ColdWork = coldVertexWork
	}
	r.lp, r.tactics, r.rows = lp.New(o.ApplyTo(m), opt), r.suited(wanted), cuts.StructureOf(g, r.knapsacks)
	if q.Recognised != nil {
		q.Recognised(r.rows)
	}
	return r, nil
}

// untilDeadline lets a driver work until it returns or the time is up. The latter is no error.
func (r *run) untilDeadline(ctx context.Context, drive func(context.Context) (Stop, error)) (Stop, error) {
	timed, cancel := r.ledger.budget.limit(ctx, 0)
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

func (r *run) hasSolution() bool { return r.search.Point() != nil }

// isSettled reports whether the search has nothing left to find.
func (r *run) isSettled() bool { return r.search.MeetsTarget() || r.proofs.ruleOut(r.search.Cutoff()) }
