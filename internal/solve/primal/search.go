// Package primal finds solutions: by a heuristic that needs no LP, by rounding the LP's points, and in
// their neighbourhoods. Each solution passes one gate, which is the [Incumbent].
package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/tree"
)

// completionWork is what a tree may take to find the values of the loose columns.
const completionWork = 20_000_000

// A Search looks for better solutions than its incumbent.
type Search struct {
	*Incumbent
	Near *Neighbourhoods

	// Dominated marks columns that some optimum leaves at 0. It may be nil.
	Dominated []bool

	reading   *covering.Reading
	heuristic heuristic // may be nil
	seed      uint64

	loose     []bool    // nil unless the heuristic is a projection
	completed []float64 // the last point of that heuristic whose loose columns were sought
}

// New returns a search for better solutions than best. The reading is that of its model.
func New(ctx context.Context, best *Incumbent, g *covering.Reading, seed uint64) *Search {
	if swallowed := g.SwallowedRows(); len(swallowed) > 0 { // a solution has to satisfy them without the tolerance
		if scaled, err := covering.Read(feasibility.ScaledUp(best.model, swallowed)); err == nil { // a side may overflow
			g = scaled
		}
	}
	g = g.TrustingCuts()
	s := &Search{Incumbent: best, reading: g, seed: seed, Near: newNeighbourhoods(g, best.objective, seed), loose: looseColumns(g)}
	if s.loose != nil {
		s.heuristic = newProjection(ctx, g, s.objective, s.loose, &record.Duals{}, seed)
	} else {
		s.heuristic, s.Dominated = newHeuristic(ctx, g, s.objective, seed)
	}
	return s
}

// StartFrom lets the heuristic of a plain covering problem go on from a point. That need not be a solution:
// the solution of a similar model helps too.
func (s *Search) StartFrom(point []float64) {
	if plain, ok := s.heuristic.(*rowWeighting); ok {
		plain.startFrom(point)
	}
}

// RunHeuristic runs the heuristic for about so much work, or until it meets the target. It returns how
// much it took.
func (s *Search) RunHeuristic(ctx context.Context, work int64) (used int64) {
	for s.heuristic != nil && used < work && !s.MeetsTarget() {
		before, slice := s.heuristic.Work(), work-used
		if s.aim.Target != nil { // it is worth a look whenever the work has doubled
			slice = min(slice, before+1)
		}
		s.heuristic.Run(ctx, slice)
		took := s.heuristic.Work() - before
		used += took + s.complete(ctx, s.heuristic.Best())
		if took == 0 || ctx.Err() != nil { // even then, it has offered its greedy solution
			break
		}
	}
	return used
}

// complete offers a point, after it has sought values for the loose columns. It returns its work.
func (s *Search) complete(ctx context.Context, point []float64) int64 {
	same := func(a, b float64) bool { return cmp.Compare(a, b) == 0 } // as NaN is not equal to itself
	if s.loose == nil || point == nil {
		s.Offer(point)
		return 0
	} else if slices.EqualFunc(point, s.completed, same) {
		return 0
	}
	s.completed = point
	part := s.Near.whole.Fix(point, nil)
	return tree.Search(ctx, part, s.Incumbent, nil, completionWork).Work()
}

// Follow takes in a solution of the LP, which is the first or a later one.
func (s *Search) Follow(ctx context.Context, at *lp.Solution, first bool) {
	s.Offer(s.reading.Rounded(at.Point, math.Round))
	if s.loose != nil && first {
		s.heuristic = newProjection(ctx, s.reading, s.objective, s.loose, at.Duals, s.seed)
		s.complete(ctx, withGaps(s.reading.Rounded(at.Point, math.Ceil), s.loose)) // rounding up suits big-M rows
	}
	if s.heuristic != nil {
		s.heuristic.Guide(at)
	}
}

// IsPlainCovering reports whether the model has only covering rows of demand 1, and each column is in
// them either as itself or as its complement.
func (s *Search) IsPlainCovering() bool {
	_, plain := s.heuristic.(*rowWeighting)
	return plain
}

// HasGoodSolution reports whether the best solution is likely to be near the optimum. Annealing needs
// the help of the neighbourhoods for that, and a projection may be far off even so.
func (s *Search) HasGoodSolution() bool {
	return s.point != nil && (s.IsPlainCovering() || s.heuristic != nil && s.loose == nil && s.Near.tried)
}
