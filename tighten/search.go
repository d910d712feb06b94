package tighten

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A search looks for solutions: by a heuristic while the LP is solved, by rounding its points, and
// in their neighbourhoods.
type search struct {
	incumbent
	reading   *covering.Reading
	heuristic heuristic // may be nil
	near      *neighbourhoods
	dominated []bool // may be nil

	loose     []bool    // nil unless the heuristic is a projection
	completed []float64 // the last point of that heuristic whose loose columns were sought

	searchedNear bool
}

// newSearch returns a search for better solutions than best. The reading is that of its model, and
// stated is the model that proofs are about.
func newSearch(best incumbent, g *covering.Reading, stated *model.Model) (*search, error) {
	if swallowed := swallowedRows(g); len(swallowed) > 0 { // a solution has to satisfy them without the tolerance
		var err error
		g, err = covering.Read(feasibility.ScaledUp(best.model, swallowed))
		if err != nil {
			return nil, err
		}
	}
	g = g.TrustingCuts()
	s := &search{incumbent: best, reading: g, near: newNeighbourhoods(g, best.objective, stated), loose: looseColumns(g)}
	if s.loose != nil {
		s.heuristic = newProjection(g, s.objective, s.loose, &record.Duals{})
	} else {
		s.heuristic, s.dominated = newHeuristic(g, s.objective)
	}
	return s, nil
}

func swallowedRows(g *covering.Reading) (rows []int) {
	for i, role := range g.Roles {
		if role.Swallowed {
			rows = append(rows, i)
		}
	}
	return rows
}

// runHeuristic runs the heuristic for about so much work, and returns how much it took. A nil search
// takes none.
func (s *search) runHeuristic(ctx context.Context, work int64) (used int64) {
	if s == nil || s.heuristic == nil {
		return 0
	}
	for used < work && ctx.Err() == nil && !s.meetsTarget() {
		before, slice := s.heuristic.Work(), work-used
		if s.target != nil { // to meet it ends the run, so it is worth a look whenever the work has doubled
			slice = min(slice, before+1)
		}
		s.heuristic.Run(ctx, slice)
		took := s.heuristic.Work() - before
		used += took + s.complete(ctx, s.heuristic.Best())
		if took == 0 { // it has nothing to search
			break
		}
	}
	return used
}

// complete offers a point, after it has sought values for the loose columns. It returns its work.
func (s *search) complete(ctx context.Context, point []float64) int64 {
	same := func(a, b float64) bool { return cmp.Compare(a, b) == 0 } // as NaN is not equal to itself
	if s.loose == nil || point == nil {
		s.offer(point)
		return 0
	} else if slices.EqualFunc(point, s.completed, same) {
		return 0
	}
	s.completed = point
	part := s.near.guessed.Fix(point, nil)
	t := searchPart(ctx, part, s.incumbent, nil, allowance{first: part.Work + leastTreeWork})
	s.offer(t.best.point)
	return t.work()
}

// follow takes in a solution of the LP.
func (s *search) follow(ctx context.Context, at *lp.Solution, first bool) {
	s.offer(rounded(s.reading, at.Point, math.Round))
	if s.loose != nil && first {
		s.heuristic = newProjection(s.reading, s.objective, s.loose, at.Duals)
		s.complete(ctx, withGaps(rounded(s.reading, at.Point, math.Ceil), s.loose)) // rounding up suits big-M rows
	}
	if s.heuristic != nil {
		s.heuristic.Guide(at)
	}
}

func (s *search) isPlainCovering() bool {
	_, plain := s.heuristic.(*rowWeighting)
	return plain
}

// isCoarse reports whether the model is a plain covering problem whose cheapest column costs one step,
// as where all cost the same. Its heuristic then beats the neighbourhoods, and its LP has too many
// optima for branching.
func (s *search) isCoarse() bool {
	return s.isPlainCovering() && s.objective.step >= s.objective.leastCost
}

// hasGoodSolution reports whether the best solution is likely to be near the optimum. Annealing needs
// the help of the neighbourhoods for that, and a projection may be far off even so.
func (s *search) hasGoodSolution() bool {
	return s.point != nil && (s.isPlainCovering() || s.heuristic != nil && s.loose == nil && s.searchedNear)
}
