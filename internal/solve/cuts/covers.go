package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/dual"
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

// Covers separates covering cuts, from sets of rows that grow as the run goes on.
type Covers struct {
	separator *covercut.Separator
	dominated []bool // for each column; may be nil

	size, largest float64 // of the sets
	lastWork      float64 // of the last separation, as time on two cores
}

// NewCovers returns the separator for the covering rows of a reading. The dominated columns hardly matter.
func NewCovers(g *covering.Reading, dominated []bool) *Covers {
	largest := float64(min(covercut.MaxRows, max(g.Found, g.Literals)))
	return &Covers{separator: covercut.New(g), dominated: dominated, size: min(firstSize, largest), largest: largest}
}

// Separate seeks cuts for the last point of a bound, in sets of such a size that this takes about so much
// work. foundNone says that the round before has found no cut of any kind.
func (c *Covers) Separate(ctx context.Context, past *dual.Bound, foundNone bool, maxRHS int64, work float64) Separation {
	stalled := past.IsFlat(stallRounds, stallShare)
	switch {
	case stalled && c.size == c.largest && foundNone:
		return Separation{End: Closed}
	case stalled && c.size == c.largest:
		return Separation{End: Stalled}
	case stalled || foundNone:
		c.resize(growth)
	case past.Solves() > 1: // work grows with about the fourth power of the size
		c.resize(min(math.Sqrt(math.Sqrt(work/(c.lastWork+1))), growth))
	}
	at, before := past.Last, c.separator.Work()
	cuts, err := c.separator.Separate(ctx, at.Point, covercut.Options{Rows: int(c.size), MaxRHS: maxRHS, Reduced: c.reduced(at), Focus: true})
	c.lastWork = float64(c.separator.Work()-before) / lp.Cores
	return Separation{Cuts: cuts, Work: c.separator.Work() - before, Err: err}
}

func (c *Covers) resize(factor float64) { c.size = min(max(c.size*factor, firstSize), c.largest) }

// reduced returns the reduced costs, with infinity for dominated columns.
func (c *Covers) reduced(at *lp.Solution) []float64 {
	reduced := slices.Clone(at.Reduced)
	for j, dominated := range c.dominated {
		if dominated && at.Point[j] == 0 {
			reduced[j] = math.Inf(1)
		}
	}
	return reduced
}
