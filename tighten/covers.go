package tighten

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
)

const (
	// firstSize is the number of rows for a cut at the start.
	firstSize = 16.0

	// leastSize is the least that it shrinks to.
	leastSize = 12.0

	// growth is the most that it grows by from one round to the next.
	growth = 1.4

	// balance is the time that a separation should take at least, as a share of the LP's.
	balance = 2.0

	// roundShare is the time that a separation should take at least, as a share of all rounds so far.
	roundShare = 0.03

	// lastRounds is how many rounds in a row have to be in vain for the family to end.
	lastRounds = 12

	// vainShare is the share of the gain so far below which they are.
	vainShare = 1e-4
)

// A coverFamily separates covering cuts, from sets of rows that grow as the run goes on.
type coverFamily struct {
	separator *covercut.Separator
	maxRHS    int64
	dominated []bool // for each column; may be nil

	size, largest float64 // of the sets
	lastWork      float64 // of the last separation, as time on two cores
	spent         float64 // by all rounds
}

func newCoverFamily(g *covering.Reading, maxRHS int64, dominated []bool) *coverFamily {
	largest := float64(min(covercut.MaxRows, max(g.Found, g.Literals)))
	return &coverFamily{separator: covercut.New(g), maxRHS: maxRHS, dominated: dominated, size: min(firstSize, largest), largest: largest}
}

func (f *coverFamily) work() int64          { return f.separator.Work() }
func (f *coverFamily) forget([]*record.Cut) {}

func (f *coverFamily) separate(ctx context.Context, at *lp.Solution, past *history) ([]*record.Cut, Stop, error) {
	inVain := past.flat(lastRounds, vainShare)
	switch {
	case inVain && f.size == f.largest && past.foundNone():
		return nil, StopClosed, nil
	case inVain && f.size == f.largest:
		return nil, StopStalled, nil
	case len(past.bounds) > 1:
		f.resize(float64(past.solveWork), inVain || past.foundNone())
	}
	before := f.work()
	cuts, err := f.separator.Separate(ctx, at.Point, covercut.Options{Rows: int(f.size), MaxRHS: f.maxRHS, Reduced: f.reduced(at)})
	f.lastWork = float64(f.work()-before) / lp.Cores
	return cuts, running, err
}

// resize steers the size of the sets by the work that it causes. Larger sets give stronger
// cuts, but the bound needs many rounds at any size. So a round may cost a fixed share of
// all before it, which suits a run of any length. Work grows with about the fourth power
// of the size.
func (f *coverFamily) resize(solveWork float64, stuck bool) {
	f.spent += f.lastWork + solveWork
	target := max(balance*solveWork, roundShare*f.spent)
	factor := min(math.Sqrt(math.Sqrt(target/(f.lastWork+1))), growth)
	if stuck {
		factor = growth
	}
	f.size = min(max(f.size*factor, leastSize), f.largest)
}

// reduced returns the reduced costs, with infinity for dominated columns.
func (f *coverFamily) reduced(at *lp.Solution) []float64 {
	reduced := slices.Clone(at.Reduced)
	for j, dominated := range f.dominated {
		if dominated && at.Point[j] == 0 {
			reduced[j] = math.Inf(1)
		}
	}
	return reduced
}
