package solve

import (
	"context"
	"time"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/internal/solve/dual"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/internal/solve/tree/plain"
)

// A run is the methods that work on the whole of a problem.
type run struct {
	*problem
	course  course
	ledger  ledger
	tactics tactics

	search *primal.Search
	lp     *lp.LP
	bound  *dual.Bound
	covers *cuts.Covers  // nil without covering rows
	whole  *reduce.Whole // the stated model, for the trees of a proof
	proof  *proofTree    // nil until a tree tries the proof

	plainTree *plain.Tree // nil unless one is under way
	isPlanted bool        // it has been decided whether there is one
	plainWork int64       // that its steps have taken

	mostlyCovering bool
	foundNoCut     bool          // in the last round
	cutsEnded      Stop          // running while more rounds may come
	lastSolveTime  time.Duration // of the LP
}

// newRun returns a run with the methods that suit the problem.
func (p *problem) newRun(ctx context.Context, wanted tactics) *run {
	g, o := p.reading, p.objective
	r := &run{problem: p, bound: dual.New(p.Model, o), whole: reduce.New(p.stated), mostlyCovering: g.IsMostlyCovering(),
		ledger: ledger{budget: &p.budget, nonzeros: p.nonzeros()}, search: primal.New(ctx, &p.best, g, 1+p.Seed)}
	r.course = course{start: p.start, objective: o, bound: r.bound}
	if p.hasSolution() {
		r.search.StartFrom(p.best.Point())
	} else if p.Start != nil {
		r.search.StartFrom(p.Start)
	}
	if g.Found > 0 {
		r.covers = cuts.NewCovers(g, r.search.Dominated)
	}
	opt := lp.Options{Step: o.Step, Dominated: r.search.Dominated}
	r.tactics = r.suited(wanted)
	if r.mostlyCovering { // knapsack cuts need a vertex, which has few fractional columns in a row
		opt.ColdWork, opt.NoVertex = coldVertexWork, r.tactics.noVertex
	}
	r.lp = lp.New(o.ApplyTo(p.Model), opt)
	return r
}
