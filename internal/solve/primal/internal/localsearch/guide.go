package localsearch

import (
	"slices"

	"github.com/extform/extform/internal/covering"
)

// corePerRow is how many columns of least reduced cost each row brings to the core.
const corePerRow = 5

// zeroReduced is the share of its cost up to which a column's reduced cost is LP noise.
const zeroReduced = 1e-9

// restartShare divides the work so far to give that for which a hint is kept. So a
// long search has long runs, in which the weights of the rows can settle.
const restartShare = 4

// restartPause is the least work after a restart, as a multiple of what the restart took.
const restartPause = 10

// A hint is an optimum of an LP relaxation.
type hint struct {
	point, reduced []float64
	bound          float64
}

// Guide gives the search an optimum of an LP relaxation of its problem, which may have
// cuts: the point, the reduced costs for minimising, and the value. The search will
// start afresh from that point, and keep to a core of columns of low reduced cost.
//
// Guide is cheap enough to call after every LP: it only keeps the slices, and [Search.Run]
// takes up the latest hint from time to time. A wrong hint can make the search weaker,
// but never its covers invalid.
func (s *Search) Guide(point, reduced []float64, bound float64) {
	s.hint = &hint{point, reduced, bound}
}

// restart replaces the selection by the rounded point of the hint, with fresh weights.
func (s *Search) restart() {
	start := s.Work()
	s.work += s.now.spent()
	s.now = newSelection(s.chooseCore(), &s.rowsOf, s.price)
	for j, x := range s.hint.point {
		if x > 0.5 && s.now.columns[j].open > 0 && s.now.total < s.best.total {
			s.now.add(int32(j))
		}
	}
	s.hint = nil
	s.restartDue = s.Work() + max(s.Work()/restartShare, restartPause*(s.Work()-start))
}

// chooseCore returns the rows with only the columns that the hint finds promising, and
// those of the best cover. The latter leave no row empty.
func (s *Search) chooseCore() *covering.Sets {
	reduced := s.hint.reduced
	promising := make([]bool, len(s.cost))
	for j, d := range reduced {
		promising[j] = d <= zeroReduced*s.cost[j]
	}
	var least []int32
	for i := range s.rows.Len() {
		least = leastReduced(least[:0], s.rows.At(i), reduced)
		for _, j := range least {
			promising[j] = true
		}
	}
	// A cover with column j costs at least the bound and the reduced cost of j together.
	_, cost := s.Best()
	gap, core := cost-s.hint.bound, new(covering.Sets)
	for i := range s.rows.Len() {
		for _, j := range s.rows.At(i) {
			if promising[j] && reduced[j] <= gap || s.best.has(j) {
				core.Push(j)
			}
		}
		core.Close()
	}
	s.work += 3 * workPerEntry * int64(len(s.rows.Items))
	return core
}

// leastReduced fills the empty list with the corePerRow columns of least reduced cost.
func leastReduced(list, columns []int32, reduced []float64) []int32 {
	for _, j := range columns {
		at := len(list)
		for at > 0 && reduced[j] < reduced[list[at-1]] {
			at--
		}
		if at < corePerRow {
			list = slices.Insert(list[:min(len(list), corePerRow-1)], at, j)
		}
	}
	return list
}
