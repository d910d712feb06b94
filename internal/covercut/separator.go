// Package covercut finds cuts from the covering rows of a model. Package coversep describes the
// method, and offers it to other programs.
//
// Inside, a column is a literal: x and 1 - x count as unrelated. That only enlarges the set that
// a cut has to hold for, and keeps it closed upward. The complements are substituted back when a
// cut leaves the package.
package covercut

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// MaxRows is the most rows that one cut comes from. A row counts as often as its demand.
const MaxRows = 256

// Options say which cuts are sought. All but Focus must be set.
type Options struct {
	Rows   int   // how many rows are chosen for one cut
	MaxRHS int64 // of a cut on the literals

	// Reduced has the reduced cost of each column. Columns are lifted by its rising size. An
	// infinite one marks a column that hardly matters.
	Reduced []float64

	// Focus is for a point that is near the last one. Places that have given no cuts are then
	// searched less often, as long as others give some.
	Focus bool
}

// A Separator separates the covering rows of a model, at one point after another.
type Separator struct {
	reading *covering.Reading
	workers []*worker // for each core, made when first needed
	history history
	fallow  fallow
	calls   uint64
	work    int64
}

// New returns a separator for the covering rows of a reading.
func New(reading *covering.Reading) *Separator {
	return &Separator{reading: reading, fallow: newFallow(len(reading.Demand))}
}

// Work returns the work of all calls of Separate, in units of about a nanosecond on one core.
func (s *Separator) Work() int64 {
	work := s.work + s.history.work
	for _, w := range s.workers {
		if w != nil {
			work += w.totalWork()
		}
	}
	return work
}

// Separate returns different cuts that the point violates. If ctx ends, it returns the cuts
// found so far and the error of ctx.
func (s *Separator) Separate(ctx context.Context, point []float64, opt Options) ([]*record.Cut, error) {
	s.calls++
	x, reduced := s.onLiterals(point, opt.Reduced)
	earlier := s.history.tightAt(x)
	v := newView(s.reading.Rows, x, reduced)
	someRest := s.fallow.someRest()
	found, err := s.search(ctx, v, earlier, opt)
	if len(found) == 0 && err == nil && someRest {
		s.fallow.wake()
		found, err = s.search(ctx, v, earlier, opt)
	}
	s.work += v.work

	var cuts []*record.Cut
	for _, f := range violated(slices.Concat(s.rowsAsCuts(v.uncovered, opt.MaxRHS), found), x) {
		s.history.add(f)
		cover := &record.Cover{OnLiterals: f.cut, From: s.reading.Rows, Rows: f.rows}
		cuts = append(cuts, &record.Cut{Inequality: f.inColumns(s.reading), Reason: cover})
	}
	return cuts, cmp.Or(err, ctx.Err())
}

// search spreads sets of rows over a view, and returns the cuts that they give.
func (s *Separator) search(ctx context.Context, v *view, earlier [][]int32, opt Options) ([]finding, error) {
	sets := newChooser(v, rand.New(rand.NewPCG(s.calls, 0))).spread(ctx, opt.Rows, earlier, s.fallow)
	for len(s.workers) < parallel.Workers() {
		s.workers = append(s.workers, nil)
	}
	found := make([][]finding, len(sets))
	err := parallel.Each(ctx, len(sets), func(core, k int) {
		if s.workers[core] == nil {
			s.workers[core] = newWorker(s.reading.Rows, len(v.x))
		}
		found[k] = s.workers[core].separate(ctx, v, sets[k], opt.MaxRHS, s.calls)
	})
	if opt.Focus {
		s.fallow.note(sets, found)
	}
	return slices.Concat(found...), err
}

// onLiterals returns the values of the literals, and the reduced costs of their columns.
func (s *Separator) onLiterals(point, reduced []float64) (x, reducedOfLiterals []float64) {
	if s.reading.Literals == len(point) {
		return point, reduced
	}
	x = slices.Concat(point, point)
	for j, value := range point {
		x[len(point)+j] = 1 - value
	}
	return x, slices.Concat(reduced, reduced)
}

// rowsAsCuts returns the inequality x(S) ≥ demand for each of the given covering rows.
func (s *Separator) rowsAsCuts(rows []int32, maxRHS int64) (found []finding) {
	for _, i := range rows {
		support := s.reading.Supports.At(int(i))
		cut := model.Inequality{Columns: support, Coefficients: slices.Repeat([]int64{1}, len(support)), RHS: int64(s.reading.Demand[i])}
		if cut.RHS <= maxRHS {
			found = append(found, finding{cut, []int32{i}})
		}
	}
	return found
}
