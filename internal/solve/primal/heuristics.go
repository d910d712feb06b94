package primal

import (
	"context"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/internal/solve/primal/internal/anneal"
	"github.com/extform/extform/internal/solve/primal/internal/localsearch"
)

// A heuristic looks for solutions without an LP, and so can run while one is solved.
type heuristic interface {
	Run(ctx context.Context, work int64)
	Work() int64

	// Best returns its best point, or nil. The point has yet to be checked.
	Best() []float64

	// Guide tells it where the LP has its optimum.
	Guide(at *lp.Solution)
}

// newHeuristic returns the heuristic that suits a reading, or nil. For plain covering it also
// marks the columns that some optimum leaves at 0.
func newHeuristic(ctx context.Context, g *covering.Reading, o objective.Objective, seed uint64) (h heuristic, dominated []bool) {
	if !anneal.Suits(g) {
		return nil, nil
	}
	if s := newRowWeighting(ctx, g, o, seed); s != nil {
		return s, s.dominated()
	}
	return annealing{anneal.New(g, seed)}, nil
}

type annealing struct{ *anneal.Search }

func (annealing) Guide(*lp.Solution) {}

// rowWeighting is package localsearch on the kernel of a plain covering problem: all rows have
// a demand of 1, and each column is in them either as itself or as its complement.
type rowWeighting struct {
	*localsearch.Search
	reading *covering.Reading
	kernel  *covering.Kernel

	complemented []bool
	settled      []float64 // the point at which only the forced literals are 1
	settledValue float64
}

// newRowWeighting returns nil unless the reading is a plain covering problem. It does so too if
// most rows may be left uncovered at a price: those costs are too far apart for this search.
func newRowWeighting(ctx context.Context, g *covering.Reading, o objective.Objective, seed uint64) *rowWeighting {
	n := len(o.Cost)
	isOther := func(r covering.Role) bool { return !r.Captured && r.Kind != covering.EarlierCut }
	if slices.ContainsFunc(g.Roles, isOther) || slices.ContainsFunc(g.Demand, func(d int32) bool { return d > 1 }) {
		return nil
	}
	s := &rowWeighting{reading: g, complemented: make([]bool, n), settled: make([]float64, n)}
	var rows covering.Sets
	uses := make([]int, n)
	for i := range g.Demand {
		first := len(rows.Items)
		for _, literal := range g.Supports.At(i) {
			j, complement := g.Column(literal)
			if uses[j] > 0 && s.complemented[j] != complement {
				return nil
			}
			rows.Push(j)
			uses[j], s.complemented[j] = uses[j]+1, complement
		}
		slices.Sort(rows.Items[first:])
		rows.Close()
	}
	priced := 0
	for j := range uses {
		if uses[j] == 1 && s.complemented[j] {
			priced++
		}
	}
	if 2*priced > rows.Len() {
		return nil
	}
	cost := s.ofLiterals(o.Cost)
	s.kernel = covering.NewKernel(ctx, &rows, covering.Columns{Cost: cost})
	for j := range s.settled {
		s.set(s.settled, j, s.kernel.Forced[j])
	}
	s.settledValue = o.At(s.settled).Value()
	s.Search = localsearch.New(&s.kernel.Rows, cost, seed)
	return s
}

// ofLiterals turns the costs of the columns into those of their literals.
func (s *rowWeighting) ofLiterals(costs []float64) []float64 {
	turned := slices.Clone(costs)
	for j, complement := range s.complemented {
		if complement {
			turned[j] = -turned[j]
		}
	}
	return turned
}

// set gives the literal of column j a value in a point, as far as the bounds allow.
func (s *rowWeighting) set(point []float64, j int, on bool) {
	lower, upper := s.reading.Model.Columns[j].Bounds()
	point[j] = 0
	if on != s.complemented[j] {
		point[j] = 1
	}
	point[j] = min(max(point[j], lower), upper)
}

func (s *rowWeighting) dominated() []bool {
	marked := make([]bool, len(s.settled))
	for j, c := range s.reading.Model.Columns {
		marked[j] = s.settled[j] == 0 && !s.complemented[j] && !c.IsFixed()
	}
	for _, j := range s.kernel.Rows.Items {
		marked[j] = false
	}
	return marked
}

func (s *rowWeighting) Best() []float64 {
	point := slices.Clone(s.settled)
	columns, _ := s.Search.Best()
	for _, j := range columns {
		s.set(point, int(j), true)
	}
	return point
}

// startFrom lets the search go on from the literals that are 1 at a point.
func (s *rowWeighting) startFrom(point []float64) {
	var literals []int32
	for j, x := range point {
		if x > 0.5 != s.complemented[j] {
			literals = append(literals, int32(j))
		}
	}
	s.StartFrom(literals)
}

func (s *rowWeighting) Guide(at *lp.Solution) {
	literals := slices.Clone(at.Point)
	for j, complement := range s.complemented {
		if complement {
			literals[j] = 1 - literals[j]
		}
	}
	s.Search.Guide(literals, s.ofLiterals(at.Reduced), at.Bound-s.settledValue)
}
