package tighten

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
)

const (
	// firstSize is the number of rows for a cut at the start. It never falls below that.
	firstSize = 16.0

	// growth is the most that it grows by from one round to the next.
	growth = 1.4

	// The covering cuts have stalled once stallRounds in a row gain less than the share stallShare of
	// what all rounds have gained.
	stallRounds, stallShare = 12, 1e-4
)

// coverCuts separates covering cuts, from sets of rows that grow as the run goes on.
type coverCuts struct {
	separator *covercut.Separator
	maxRHS    int64
	dominated []bool // for each column; may be nil

	size, largest float64 // of the sets
	lastWork      float64 // of the last separation, as time on two cores
}

func newCoverCuts(g *covering.Reading, maxRHS int64, dominated []bool) *coverCuts {
	largest := float64(min(covercut.MaxRows, max(g.Found, g.Literals)))
	return &coverCuts{separator: covercut.New(g), maxRHS: maxRHS, dominated: dominated, size: min(firstSize, largest), largest: largest}
}

// separate seeks cuts in sets of such a size that this takes about so much work.
func (c *coverCuts) separate(ctx context.Context, at *lp.Solution, past *history, work float64) separation {
	stalled := past.isFlat(stallRounds, stallShare)
	switch {
	case stalled && c.size == c.largest && past.foundNone():
		return separation{stop: StopClosed}
	case stalled && c.size == c.largest:
		return separation{stop: StopStalled}
	case stalled || past.foundNone():
		c.resize(growth)
	case len(past.bounds) > 1: // work grows with about the fourth power of the size
		c.resize(min(math.Sqrt(math.Sqrt(work/(c.lastWork+1))), growth))
	}
	before := c.separator.Work()
	cuts, err := c.separator.Separate(ctx, at.Point, covercut.Options{Rows: int(c.size), MaxRHS: c.maxRHS, Reduced: c.reduced(at), Focus: true})
	c.lastWork = float64(c.separator.Work()-before) / lp.Cores
	return separation{cuts: cuts, work: c.separator.Work() - before, err: err}
}

func (c *coverCuts) resize(factor float64) { c.size = min(max(c.size*factor, firstSize), c.largest) }

// reduced returns the reduced costs, with infinity for dominated columns.
func (c *coverCuts) reduced(at *lp.Solution) []float64 {
	reduced := slices.Clone(at.Reduced)
	for j, dominated := range c.dominated {
		if dominated && at.Point[j] == 0 {
			reduced[j] = math.Inf(1)
		}
	}
	return reduced
}
