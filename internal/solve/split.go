package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/model"
)

// At the end of a pass, all open components have had the same work. In the first pass that is firstPass, which
// finishes most small ones. Each later pass adds the share passGrowth to it.
const firstPass, passGrowth = 100_000_000, 0.3

// A split solves a problem by its components. The solution and the bound are the sums of theirs.
type split struct {
	*problem
	reduced    *reduce.Components
	replayed   *record.Split // has the models that the components' runs get
	components []*component  // the small ones first
}

// A component is a part of a split, with a run of its own.
type component struct {
	run *run // nil before the first pass, and once it has ended

	found     certify.Part
	used      int64
	hasFailed bool // its run has ended in an error, or without a solution
}

// newSplit reduces the problem. It returns nil unless the largest component has at most a share of the
// model's nonzeros.
func (p *problem) newSplit(ctx context.Context, share float64) *split {
	if len(p.rows.Swallowed) > 0 { // a solution has to satisfy those rows in full, which only the whole knows
		return nil
	}
	reduced := reduce.Reduce(ctx, p.stated, p.reading)
	if last := len(reduced.Parts) - 1; ctx.Err() != nil || last >= 0 && float64(reduced.Nonzeros[last]) > share*float64(p.nonzeros()) {
		return nil
	}
	replayed, err := record.ReplayReduction(p.stated, reduced.Reduction)
	if err != nil || math.IsInf(replayed.Bound(nil), 0) { // the model is unbounded, if it has a solution
		return nil
	}
	p.split, p.budget.used = &split{problem: p, reduced: reduced, replayed: replayed}, p.budget.used+reduced.Work
	for _, part := range replayed.Parts {
		nothing := certify.Part{Evidence: &certify.Evidence{Model: part.Model}, Claim: certify.Claim{Bound: math.Inf(-1)}}
		p.split.components = append(p.split.components, &component{found: nothing})
	}
	return p.split
}

// seekOptimum works on the components in passes, until the problem is settled or has used so much work.
// StopStalled says that the components cannot settle it.
func (s *split) seekOptimum(ctx context.Context, limit int64) (Stop, error) {
	defer s.release()
	var size model.Size
	for _, part := range s.replayed.Parts {
		own := part.Model.Size()
		size = model.Size{Rows: size.Rows + own.Rows, Columns: size.Columns + own.Columns, Nonzeros: size.Nonzeros + own.Nonzeros}
	}
	if err := s.admit(size); err != nil {
		return running, err
	}
	s.begin(ctx)
	for until := int64(firstPass); !s.isSettled(); until += int64(passGrowth * float64(until)) {
		open := slices.DeleteFunc(slices.Clone(s.components), func(c *component) bool { return c.run == nil })
		switch {
		case ctx.Err() != nil:
			return running, ctx.Err()
		case s.budget.isSpent() || s.budget.used >= limit:
			return StopEffort, nil
		case len(open) == 0 || slices.ContainsFunc(s.components, func(c *component) bool { return c.hasFailed }):
			return StopStalled, nil
		}
		s.pass(ctx, open, until, limit)
	}
	return StopOptimal, nil
}

// begin gives each component its run, and a first solution if its heuristic has one.
func (s *split) begin(ctx context.Context) {
	starts := s.reduced.Restrict(s.replayed.Parts, s.Start)
	_ = parallel.Each(ctx, len(s.components), func(_, k int) { // the caller looks at ctx
		c, part := s.components[k], s.replayed.Parts[k]
		q := Request{Model: part.Model, Effort: math.Inf(1), Start: starts[k], Seed: s.Seed, MaxRHS: s.MaxRHS, Certifiable: s.Certifiable}
		p, err := read(q, primal.Aim{})
		if err != nil { // some row cannot be satisfied
			root := &record.Node{Implied: allRows(part.Model)}
			c.found.Root, c.found.Bound, c.hasFailed = root, record.Replay(part.Model, root), true
			return
		}
		p.budget.deadline = s.budget.deadline
		c.run = p.newRun(ctx, withoutSolver)
		c.run.search.RunHeuristic(ctx, 1)
		c.note(running, nil)
	})
	s.gather()
}

// pass lets the open components work on all cores, until each has used so much. If the limit or the budget
// does not allow that, they share what is left.
func (s *split) pass(ctx context.Context, open []*component, until, limit int64) {
	wanted, left := int64(1), limit-s.budget.used
	for _, c := range open {
		wanted += max(until-c.used, 0)
	}
	if !s.budget.isTimed() {
		left = min(left, s.budget.left())
	}
	share, lack := min(float64(left)/float64(wanted), 1), s.best.Cutoff()-s.proofs.ofSplit
	_ = parallel.Each(ctx, len(open), func(_, k int) {
		c, r := open[k], open[k].run
		if c.used >= until {
			return
		}
		r.budget.work = float64(c.used) + float64(left)
		if !math.IsInf(lack, 0) { // with this much more from one component, the whole has its proof
			r.best.SetCeiling(c.found.Bound + lack)
		}
		c.note(r.advance(ctx, c.used+1+int64(share*float64(until-c.used))))
	})
	s.gather()
}

// note takes in what the run of a component has found. Its bound comes from the replay of its records.
func (c *component) note(stop Stop, err error) {
	r := c.run
	cutShort := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	if errors.Is(err, lp.ErrInfeasible) {
		r.proofs.addTree(r.rayOfLP())
	}
	claim := certify.Claim{Point: r.best.Point(), Optimal: r.isOptimal(), Bound: r.reportedBound(r.proofs.bound())}
	c.found, c.used = certify.Part{Evidence: r.evidence(), Claim: claim}, r.budget.used
	c.hasFailed = err != nil && !cutShort || stop == StopStalled && !r.hasSolution()
	if c.hasFailed || stop == StopStalled || stop == StopOptimal {
		c.run = nil
	}
}

// gather adds up the components' work, bounds and solutions.
func (s *split) gather() {
	points, bounds := make([][]float64, len(s.components)), make([]float64, len(s.components))
	s.budget.used = s.reduced.Work
	for k, c := range s.components {
		points[k], bounds[k], s.budget.used = c.found.Point, c.found.Bound, s.budget.used+c.used
		if !math.IsInf(bounds[k], 0) { // the decimal that it stands for may be a trifle less
			bounds[k] -= float64(precise.Rounding * math.Abs(bounds[k]))
		}
	}
	s.proofs.ofSplit = s.replayed.Bound(bounds)
	if !slices.ContainsFunc(points, func(point []float64) bool { return point == nil }) {
		s.best.Offer(s.reduced.Expand(s.replayed.Parts, points))
	}
	s.tell()
}

// release frees the memory of the runs that are still open.
func (s *split) release() {
	for _, c := range s.components {
		c.run = nil
	}
}

// describe says what the reductions have left.
func (s *split) describe() *Reduced {
	d := &Reduced{Rows: len(s.Model.Rows), Columns: len(s.Model.Columns), Components: len(s.components)}
	for _, part := range s.replayed.Parts {
		d.Rows, d.Columns, d.Largest = d.Rows-len(part.Rows), d.Columns-len(part.Columns), max(d.Largest, len(part.Columns))
	}
	return d
}

// evidence returns what a certificate of the split's bound is made from.
func (s *split) evidence() *certify.Evidence {
	e := &certify.Evidence{Split: s.replayed}
	for _, c := range s.components {
		e.Parts = append(e.Parts, c.found)
	}
	return e
}
