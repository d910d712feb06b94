// Package localsearch finds cheap covers by the row-weighting local search of Gao, Yao,
// Weise and Li (2015), extended to columns of any positive cost.
//
// The search keeps a selection of columns that costs less than the best cover so far.
// Each step adds the best column of a random uncovered row, removes the columns that
// lose least for their cost until the selection is cheap enough again, and raises the
// weights of the rows that are left uncovered. Rows that are hard to cover thus come to
// count for more, which drives the search out of a local optimum. The best cover
// takes over each part of the selection that improves it, even while other parts do not.
//
// Work is counted, not timed, so the same calls give the same cover on every machine.
package localsearch

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/extform/extform/internal/covering"
)

// pollWork is the work between two looks at the context: about a millisecond.
const pollWork = 1 << 20

// strayEvery is the number of steps between two that add a random column of their row.
// Without them the search can circle for ever round a column that is never the best.
const strayEvery = 512

// A Search holds the best cover so far, and the state from which it seeks a better one.
type Search struct {
	rows   *covering.Sets
	rowsOf covering.Sets
	cost   []float64
	price  []int64
	random *rand.PCG

	now     *selection
	best    *selection // a cover; its weights stay at 1
	grafter grafter
	work    int64 // besides that of the two selections

	hint       *hint // nil once it is taken up
	restartDue int64 // the work at which to take up a hint
}

// New returns a search that has found a first cover of the rows. No row may be empty or
// list a column twice, and the columns in the rows must have positive, finite costs. The
// search keeps rows and cost, and does not change them.
func New(rows *covering.Sets, cost []float64, seed uint64) *Search {
	s := &Search{rows: rows, cost: cost, random: rand.NewPCG(seed, 0)}
	s.rowsOf.Invert(rows, len(cost))
	cover, work := greedy(rows, &s.rowsOf, cost)
	s.work, s.price = work, prices(cost, cover)
	s.now, s.best = newSelection(rows, &s.rowsOf, s.price), newSelection(rows, &s.rowsOf, s.price)
	for _, j := range cover {
		s.now.add(j)
		s.best.add(j)
	}
	s.best.dropRedundant()
	s.grafter = grafter{rowMarks: make([]int64, rows.Len()), columnMarks: make([]int64, len(cost))}
	return s
}

// StartFrom lets the search go on from some columns, which need not be a cover. It completes them
// to one, and the best cover is then no dearer than that.
func (s *Search) StartFrom(columns []int32) {
	s.work += s.now.spent()
	s.now = newSelection(s.rows, &s.rowsOf, s.price)
	for _, j := range columns {
		if s.now.columns[j].open > 0 {
			s.now.add(j)
		}
	}
	for len(s.now.uncovered) > 0 {
		s.now.add(s.now.bestFor(s.now.uncovered[0]))
	}
	s.graft()
}

// Run searches on for about so much work, or until ctx ends. A unit of work takes about
// a nanosecond. With no rows there is nothing to search, and no work is done.
func (s *Search) Run(ctx context.Context, work int64) {
	for start := s.Work(); s.rows.Len() > 0 && s.Work()-start < work && ctx.Err() == nil; {
		if s.hint != nil && s.Work() >= s.restartDue {
			s.restart()
		}
		for pause := s.Work() + min(pollWork, work-(s.Work()-start)); s.Work() < pause; {
			s.step()
		}
	}
}

// Best returns the columns of the best cover so far, rising, and their cost. None of
// them is redundant.
func (s *Search) Best() (columns []int32, cost float64) {
	for _, e := range s.best.chosen.heap {
		columns = append(columns, e.column)
	}
	slices.Sort(columns)
	for _, j := range columns {
		cost += s.cost[j]
	}
	return columns, cost
}

// Work returns the work so far, that of New included.
func (s *Search) Work() int64 { return s.work + s.now.spent() + s.best.spent() }

// step covers one more row, and then makes the selection cheaper than the best cover.
func (s *Search) step() {
	now, added := s.now, int32(-1)
	if len(now.uncovered) > 0 {
		if j := s.pick(); s.price[j] < s.best.total {
			now.add(j)
			added = j
		}
	}
	now.dropRedundant()
	if len(now.uncovered) == 0 && now.total < s.best.total || s.Work() >= s.grafter.due {
		s.graft()
	}
	for now.total >= s.best.total {
		now.remove(now.chosen.firstBut(added))
	}
	now.clock++
	s.work += workPerStep
}

// pick returns a column for a random uncovered row.
func (s *Search) pick() int32 {
	i := s.anyOf(s.now.uncovered)
	if s.now.clock%strayEvery == 0 {
		return s.anyOf(s.now.core.At(int(i)))
	}
	return s.now.bestFor(i)
}

func (s *Search) anyOf(list []int32) int32 {
	at, _ := bits.Mul64(s.random.Uint64(), uint64(len(list)))
	return list[at]
}
