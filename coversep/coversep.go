// Package coversep separates small-coefficient cuts from the covering rows of a model:
// those that say that at least one, two or three of some literals are 1. A literal is a
// 0/1 column x or its complement 1 - x, so y ≤ x₁ + x₂ and x₁ + x₂ ≤ 1 are such rows too.
//
// On the literals, a cut α·x ≥ β has whole coefficients from 0 to β, so its pitch is at
// most β. It is found in four steps.
//
//  1. Choose a few neighbouring rows that the point covers tightly.
//  2. Find the most violated inequalities for the covers of those rows, in the columns
//     that are above 0. The covers come from the paper's vector branching.
//  3. Lift the columns at 0.
//  4. Prove the result for those rows, by a separate search in integers. A cut that
//     this search cannot decide is dropped.
//
// Every solution of the model covers the chosen rows, so it satisfies the cut. The choice
// of rows is a heuristic: a violated cut may exist where none is found.
package coversep

import (
	"cmp"
	"context"
	"fmt"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// The limits and defaults of [Options].
const (
	MaxRows     = covercut.MaxRows
	DefaultRows = 24

	// MaxRHS keeps the coefficients so small that a solver's tolerance for whole
	// numbers, about 1e-5, cannot add up to a unit of the cut.
	MaxRHS        = 10000
	DefaultMaxRHS = 100
)

// Options say which cuts are sought. The zero Options are the defaults.
type Options struct {
	// Rows is about how many rows are chosen for one cut, up to MaxRows. More rows give
	// stronger cuts and take much longer.
	Rows int

	// MaxRHS is the largest right-hand side on the literals, up to the constant MaxRHS.
	MaxRHS int64

	// Reduced has the reduced cost of each column in the LP that the point solves, or
	// is nil. Columns are lifted by its rising size, which makes cuts that last longer.
	// An infinite one marks a column that hardly matters, and little time goes to it.
	Reduced []float64
}

func (o Options) withDefaults(columns int) (Options, error) {
	o.Rows, o.MaxRHS = cmp.Or(o.Rows, DefaultRows), cmp.Or(o.MaxRHS, DefaultMaxRHS)
	switch {
	case o.Rows < 1 || o.Rows > MaxRows:
		return o, fmt.Errorf("a cut is to have %d rows, want 1 to %d", o.Rows, MaxRows)
	case o.MaxRHS < 1 || o.MaxRHS > MaxRHS:
		return o, fmt.Errorf("the largest right-hand side is %d, want 1 to %d", o.MaxRHS, MaxRHS)
	case o.Reduced == nil:
		o.Reduced = make([]float64, columns)
	case len(o.Reduced) != columns:
		return o, fmt.Errorf("there are %d reduced costs for %d columns", len(o.Reduced), columns)
	}
	return o, nil
}

// A Separator separates the covering rows of a model, at one point after another.
type Separator struct {
	model     *model.Model
	rows      int
	separator *covercut.Separator
}

// NewSeparator finds the covering rows of m, which must not change while the Separator
// is in use.
func NewSeparator(m *model.Model) (*Separator, error) {
	reading, err := covering.Read(m)
	if err != nil {
		return nil, err
	}
	return &Separator{model: m, rows: reading.Count(covering.Covering), separator: covercut.New(reading)}, nil
}

// Rows returns the number of covering rows in the model.
func (s *Separator) Rows() int { return s.rows }

// Work returns the work of all calls of Separate, in units of about a nanosecond on
// one core. It is counted, so it is the same on every run and any number of cores.
func (s *Separator) Work() int64 { return s.separator.Work() }

// Separate returns different cuts that the point violates, given a value for each column.
// The Row of a cut is the first of the rows that it comes from.
//
// Each call chooses other rows, starting from those of earlier cuts that are tight at the
// point, so a second call may find more. It works on all cores, with the same result on any
// number of them. If ctx ends, it returns the cuts found so far and the error of ctx.
func (s *Separator) Separate(ctx context.Context, point []float64, opt Options) ([]model.Inequality, error) {
	opt, err := opt.withDefaults(len(s.model.Columns))
	if err != nil {
		return nil, err
	}
	if err := s.model.CheckPoint(point); err != nil {
		return nil, err
	}
	cuts, err := s.separator.Separate(ctx, point, covercut.Options{Rows: opt.Rows, MaxRHS: opt.MaxRHS, Reduced: opt.Reduced})
	return record.Inequalities(cuts), err
}
