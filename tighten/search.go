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

const (
	// heuristicSlice is the least work that the heuristic gets in a round.
	heuristicSlice = 2_000_000

	// heuristicShare is the share of a round's time that it gets.
	heuristicShare = 0.1

	// earlyWork is the work up to which it also gets all the time of the LP. Most of its
	// progress comes by then. A large model gets earlyWorkPerNonzero.
	earlyWork, earlyWorkPerNonzero int64 = 500_000_000, 15000

	// firstWorkPerNonzero is the work that it gets in the first two rounds. Their LPs seldom take less.
	firstWorkPerNonzero int64 = 2000

	// leastSearch is the work that the search has had even if the rounds end early.
	leastSearch = 200_000_000

	// treeShare is the share of a run that neighbourhoods get while they find better solutions. Each
	// try in vain lengthens the wait for the next by the share treePatience.
	treeShare, treePatience = 0.25, 0.3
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
	nonzeros  int64

	treeDue int64 // the time of the run at which to try neighbourhoods again
	tries   int   // of neighbourhoods
	inVain  int   // so many tries in a row
}

// newSearch returns a search for solutions of m, which has the given reading.
func newSearch(m *model.Model, g *covering.Reading, o objective, stated *model.Model) (*search, error) {
	own := g
	if swallowed := swallowedRows(g); len(swallowed) > 0 { // a solution has to satisfy them without the tolerance
		var err error
		own, err = covering.Read(feasibility.ScaledUp(m, swallowed))
		if err != nil {
			return nil, err
		}
	}
	own = own.TrustingCuts()
	s := &search{incumbent: incumbent{model: m, objective: o}, reading: own, near: newNeighbourhoods(own, o, stated),
		nonzeros: int64(len(m.Matrix.Index))}
	s.loose = looseColumns(own)
	if s.loose != nil {
		s.heuristic = newProjection(own, o, s.loose, &record.Duals{})
	} else {
		s.heuristic, s.dominated = newHeuristic(own, o)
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

// heuristicWork returns the work that the heuristic gets in a round, given the number of rounds
// so far and what the last one took.
func (s *search) heuristicWork(rounds int, solveWork, separateWork int64) int64 {
	share := int64(heuristicShare * float64(solveWork+separateWork))
	switch {
	case s.heuristic == nil:
		return 0
	case rounds < 2: // the first solve starts cold, and predicts nothing
		return max(heuristicSlice, min(firstWorkPerNonzero*s.nonzeros, earlyWork/3))
	case s.heuristic.Work() < max(earlyWork, earlyWorkPerNonzero*s.nonzeros):
		return max(heuristicSlice, share, solveWork)
	}
	return max(heuristicSlice, share)
}

// runHeuristic runs the heuristic for about so much work, and returns how much it took.
func (s *search) runHeuristic(ctx context.Context, work int64) int64 {
	if s.heuristic == nil || ctx.Err() != nil {
		return 0
	}
	before := s.heuristic.Work()
	s.heuristic.Run(ctx, work)
	return s.heuristic.Work() - before + s.complete(ctx, s.heuristic.Best())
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
	t := searchPart(ctx, part, s.incumbent, part.Work+leastTreeWork)
	s.offer(t.best.point)
	return t.work()
}

// follow takes in a solution of the LP.
func (s *search) follow(ctx context.Context, at *lp.Solution, first bool) {
	s.offer(rounded(s.reading, at.Point, math.Round))
	if s.loose != nil && first {
		s.heuristic = newProjection(s.reading, s.objective, s.loose, at.Duals)
		s.complete(ctx, withGaps(rounded(s.reading, at.Point, math.Ceil), s.loose)) // which suits big-M rows
	}
	if s.heuristic != nil {
		s.heuristic.Guide(at)
	}
}

// tryNeighbourhoods searches near a solution of the LP, when the run has taken so long. A
// neighbourhood gets the work slice, and a proof the work proof. It returns the work that it took.
func (s *search) tryNeighbourhoods(ctx context.Context, at *lp.Solution, implying []int32, elapsed, slice, proof int64) (int64, *record.Node) {
	before := s.cutoff()
	spent, root := s.near.search(ctx, at, implying, &s.incumbent, slice, proof)
	s.tries, s.inVain = s.tries+1, s.inVain+1
	if s.cutoff() < before {
		s.inVain = 0
	}
	s.treeDue = elapsed + int64(float64(min(spent, slice))/treeShare*(1+float64(treePatience*float64(s.inVain))))
	return spent, root
}

// plainCovering returns the heuristic if it is that for a plain covering problem, or else nil.
func (s *search) plainCovering() *rowWeighting {
	h, _ := s.heuristic.(*rowWeighting)
	return h
}
