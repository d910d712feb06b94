package tighten

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/model"
)

const (
	// firstSize is the number of rows for a cut at the start.
	firstSize = 16.0

	// leastSize is the least that it shrinks to.
	leastSize = 6.0

	// growth is the most that it grows by from one round to the next.
	growth = 1.4

	// balance is the time that a separation should take at least, as a share of the LP's.
	balance = 0.5

	// roundShare is the same as a share of all rounds so far.
	roundShare = 0.03

	// lastRounds is how many rounds in a row have to be in vain for the family to end.
	lastRounds = 12

	// vainShare is the share of the gain so far below which they are.
	vainShare = 1e-4
)

// A coverFamily separates covering cuts, from sets of rows that grow as the run goes on.
type coverFamily struct {
	separator *coversep.Separator
	maxRHS    int64
	dominated []bool // for each column; may be nil

	size, largest float64 // of the sets
	lastWork      float64 // of the last separation, as time on two cores
	spent         float64 // by all rounds
}

func newCoverFamily(m *model.Model, maxRHS int64) (*coverFamily, error) {
	separator, err := coversep.NewSeparator(m)
	if err != nil {
		return nil, err
	}
	largest := float64(min(coversep.MaxRows, separator.Rows()))
	return &coverFamily{separator: separator, maxRHS: maxRHS, size: min(firstSize, largest), largest: largest}, nil
}

func (f *coverFamily) work() int64               { return f.separator.Work() }
func (f *coverFamily) forget([]model.Inequality) {}

func (f *coverFamily) separate(ctx context.Context, at *vertex, past history) ([]model.Inequality, Stop, error) {
	inVain := past.flat(lastRounds, vainShare)
	switch {
	case inVain && f.size == f.largest && past.foundNone():
		return nil, StopClosed, nil
	case inVain && f.size == f.largest:
		return nil, StopStalled, nil
	case len(past.rounds) > 1:
		f.resize(float64(at.work), inVain || past.foundNone())
	}
	before := f.work()
	cuts, err := f.separator.Separate(ctx, at.point, coversep.Options{Rows: int(f.size), MaxRHS: f.maxRHS, Reduced: f.reduced(at)})
	f.lastWork = float64(f.work()-before) / cores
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
func (f *coverFamily) reduced(at *vertex) []float64 {
	reduced := slices.Clone(at.reduced)
	for j, dominated := range f.dominated {
		if dominated && at.point[j] == 0 {
			reduced[j] = math.Inf(1)
		}
	}
	return reduced
}
