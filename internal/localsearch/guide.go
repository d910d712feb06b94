package localsearch

import (
	"cmp"
	"slices"

	"github.com/extform/extform/internal/covering"
)

var corePerRow = 5

// Guide gives the search a hint from an LP relaxation of its problem, which may have
// cuts: the optimal point, the reduced costs for minimising, and the value. A wrong hint
// can make the search weaker, but never its covers invalid.
func (s *Search) Guide(point, reduced []float64, bound float64) {
	old := s.now
	s.work += old.spent()
	s.now = newSelection(s.chooseCore(reduced, bound), &s.rowsOf, s.price)
	for j, x := range point {
		if x > 0.5 && s.now.columns[j].open > 0 && s.now.total < s.bestPrice {
			s.now.add(int32(j))
		}
	}
}

func (s *Search) chooseCore(reduced []float64, bound float64) *covering.Sets {
	keep := make([]bool, len(s.cost))
	var row []int32
	for i := range s.rows.Len() {
		row = append(row[:0], s.rows.At(i)...)
		slices.SortStableFunc(row, func(a, b int32) int { return cmp.Compare(reduced[a], reduced[b]) })
		for k, j := range row {
			keep[j] = keep[j] || k < corePerRow || reduced[j] <= 1e-9*s.cost[j]
		}
	}
	core := new(covering.Sets)
	for i := range s.rows.Len() {
		for _, j := range s.rows.At(i) {
			if keep[j] {
				core.Push(j)
			}
		}
		core.Close()
	}
	return core
}
