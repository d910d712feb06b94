package extform

import (
	"context"

	"github.com/extform/extform/internal/covering"
)

// A probe is a point that is tested against the disjunctions of an instance.
type probe struct {
	*instance
	x        []float64
	positive covering.Sets // for each row, its columns that are above 0
	isCover  bool          // the columns at 1 cover the live rows, so x is in every level
}

func (p *probe) set(in *instance, x []float64) {
	p.instance, p.x, p.isCover = in, x, true
	p.positive.Reset()
	for i, covered := range in.covered {
		for _, j := range in.rows.At(i) {
			if x[j] > 0 {
				p.positive.Push(j)
				covered = covered || x[j] >= 1-leastViolation
			}
		}
		p.positive.Close()
		p.isCover = p.isCover && covered
	}
}

// A query says how closely a point is tested.
type query struct {
	level     int
	depth     int     // how many nested disjunctions are looked into, from 1 to level-1
	tolerance float64 // how far ρ has to be below 1 for a cut
	exact     bool    // the reach is wanted even where there is a cut

	// room counts down the entries that the bases of the innermost tests may take. There can be many
	// millions of those tests, so once it is used up, further ones keep no history.
	room *int
}

// A finding is the result of a test.
type finding struct {
	cut *levelCut // that the point violates, or nil

	// reach is a number up to 1 such that the point, divided by it, is in the disjunction. It is 0 if the
	// test failed, or did not go deep enough to know.
	reach float64

	work int64
}

// A tester tests points against the disjunctions of the compact form. For a point x it solves
//
//	maximise Σ λₜ   so that   Σ yᵗ ≤ x,   yᵗ(jₜ) = λₜ,   yᵗ(S) ≥ λₜ for each live row S of term t.
//
// The optimum ρ is the largest number for which x/ρ is in the disjunction. If ρ < 1, the duals give
// a cut. Otherwise, above level 2, each yᵗ/λₜ is tested against the disjunctions within its term.
// The cuts that this gives become further rows of the term.
//
// One value serves all the tests at its depth in turn. No result depends on those before, except
// through their history.
type tester struct {
	testLP
	below *tester
	work  int64 // of the tests below, in the present test

	inner   probe   // a term's point, in the term's own instance
	outerOf []int32 // for each column of that instance, the column of the tester's own
}

// test tests p against the disjunction on one row of its instance. h is that disjunction's history.
func (s *tester) test(ctx context.Context, p *probe, row int, h *history, q query) (f finding) {
	before := s.lp.Work()
	s.work = 0
	s.build(p, q.level, row, h)
	if len(s.copies) == 0 { // the row itself is at 0
		f.cut = s.cut()
	} else {
		f = s.optimise(ctx, q)
		s.remember()
	}
	f.work = s.work + s.lp.Work() - before + int64(2*len(p.rows.Items))
	return f
}

// optimise solves the LP again and again, with more rows, until it has a cut or the terms' points
// are in the level below.
func (s *tester) optimise(ctx context.Context, q query) finding {
	// A cut is taken before all rows hold, once those that are left can make it at most so many times deeper.
	const mostGain = 4
	for {
		rho, err := s.solve(ctx)
		if err != nil {
			return finding{}
		}
		reach, stated := s.stateViolated()
		outside := rho < 1-q.tolerance
		if stated && (!outside || q.exact || 1-reach > mostGain*(1-rho)) {
			continue
		}
		if q.depth > 1 && (!outside || q.exact) {
			reach = s.testTerms(ctx, q)
			if _, stated := s.stateViolated(); stated && !outside {
				continue
			}
		} else if q.level > 2 {
			reach = 0
		}
		if outside {
			return finding{cut: s.cut(), reach: reach}
		}
		return finding{reach: reach}
	}
}

// testTerms tests the point of each term against the level below, and gives the terms the cuts that
// it finds. It returns the sum of the shares, each times the reach of its point.
func (s *tester) testTerms(ctx context.Context, q query) (reach float64) {
	if s.below == nil {
		s.below = &tester{}
	}
	s.rewind()
	for k := range s.copies {
		c := &s.copies[k]
		for s.term < c.term {
			s.next()
		}
		// Each term gets an equal part of the tolerance, so one with a smaller share needs no test.
		if part := q.tolerance / float64(len(s.copies)); c.share > part {
			reach += float64(c.share * s.testTerm(ctx, c, query{q.level - 1, q.depth - 1, part / c.share, q.exact, q.room}))
		}
	}
	return reach
}

// testTerm tests the point of the current term against all its disjunctions, and returns the least reach.
func (s *tester) testTerm(ctx context.Context, c *termCopy, q query) (reach float64) {
	if !s.branchesOn() {
		return 1
	}
	y := s.inner.x[:0]
	s.outerOf = s.outerOf[:0]
	for j, uses := range s.uses {
		if uses > 0 {
			s.outerOf, y = append(s.outerOf, int32(j)), append(y, c.y[j])
		}
	}
	if s.inner.set(s.instance(), y); s.inner.isCover {
		return 1
	}
	if c.within == nil {
		c.within = make([]history, s.inner.rows.Len())
	}
	reach = 1
	for i := range c.within {
		if ctx.Err() != nil {
			return 0
		}
		h := &c.within[i]
		isNew := h.basis == nil
		f := s.below.test(ctx, &s.inner, i, h, q)
		reach, s.work = min(reach, f.reach), s.work+f.work
		if isNew && q.level == 2 {
			if *q.room -= len(h.basis); *q.room < 0 {
				*h = history{}
			}
		}
		if f.cut != nil {
			for k, j := range f.cut.columns {
				f.cut.columns[k] = s.outerOf[j]
			}
			c.cuts, c.place = append(c.cuts, *f.cut), append(c.place, unstated)
		}
	}
	return reach
}
