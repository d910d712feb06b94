package tighten

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/model"
)

// firstSize is the number of rows for a cut at the start. Small sets are quick, and give
// the sparse cuts that close most of the gap.
const firstSize = 12

// growth is the factor by which the sets grow when the bound stalls.
const growth = 1.3

// stallShare is the share of the gain so far below which a round counts as a stall.
const stallShare = 0.01

// lastRounds is how many rounds at the largest size have to be in vain for the family to end.
const lastRounds = 8

// vainShare is the share of the gain so far below which they are.
const vainShare = 1e-4

// A coverFamily separates covering cuts, from ever larger sets of rows.
type coverFamily struct {
	separator *coversep.Separator
	options   coversep.Options
	dominated []bool // for each column; may be nil
	atLargest int    // rounds
}

func newCoverFamily(m *model.Model, maxRHS int64) (*coverFamily, error) {
	separator, err := coversep.NewSeparator(m)
	return &coverFamily{separator: separator, options: coversep.Options{Rows: firstSize, MaxRHS: maxRHS}}, err
}

func (f *coverFamily) work() int64               { return f.separator.Work() }
func (f *coverFamily) forget([]model.Inequality) {}

func (f *coverFamily) separate(ctx context.Context, at *vertex, past history) ([]model.Inequality, Stop, error) {
	total := past.gain(len(past))
	if f.atLargest >= lastRounds && (past.flat(lastRounds) || past.gain(lastRounds) <= vainShare*total) {
		if past[len(past)-2].Found > 0 {
			return nil, StopStalled, nil
		}
		return nil, StopClosed, nil
	}
	largest := min(coversep.MaxRows, f.separator.Rows())
	if len(past) > 1 && (past.flat(1) || past.gain(1) <= stallShare*total) {
		f.options.Rows = int(math.Ceil(float64(f.options.Rows) * growth))
	}
	if f.options.Rows >= largest {
		f.options.Rows = largest
		f.atLargest++
	}
	f.options.Reduced = slices.Clone(at.reduced)
	for j, dominated := range f.dominated {
		if dominated && at.point[j] == 0 {
			f.options.Reduced[j] = math.Inf(1)
		}
	}
	cuts, err := f.separator.Separate(ctx, at.point, f.options)
	return cuts, running, err
}
