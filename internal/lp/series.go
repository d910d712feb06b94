package lp

import (
	"context"
	"errors"

	"github.com/extform/extform/internal/lp/internal/simplex"
)

// A Series solves small LPs one after another, in the same memory. Each can start from the basis of
// a similar one. Unlike an [LP], it proves nothing: it is for callers that check what they make of
// the duals themselves.
//
// An LP of a series minimises, its columns lie between 0 and a finite bound, its entries are at most
// about 1, and the point 0 is feasible. The zero Series is ready for [Series.Begin].
type Series struct {
	simplex     simplex.LP
	cost, upper []float64
	keys        []Key // of the columns, and then of the rows
	weights     []float64
}

// A Key is the caller's name for a column or a row, by which it is known in other LPs.
type Key uint64

// A Basis remembers where a solve ended. It has the steepest edge weights of the basic columns, and
// of all rows.
type Basis map[Key]float32

// Binds reports whether the slack of a row was not basic.
func (b Basis) Binds(row Key) bool { return b[row] == simplex.NotBasic }

// seriesTolerance is by how much the point of a [Series] may miss a row.
const seriesTolerance = 1e-9

// Begin starts an LP. All its columns have to be added before its first row.
func (s *Series) Begin() { s.cost, s.upper, s.keys = s.cost[:0], s.upper[:0], s.keys[:0] }

// AddColumn adds a column and returns its index.
func (s *Series) AddColumn(key Key, cost, upper float64) int32 {
	s.cost, s.upper, s.keys = append(s.cost, cost), append(s.upper, upper), append(s.keys, key)
	return int32(len(s.cost) - 1)
}

// AddRow adds the row lower ≤ values·x ≤ upper and returns its index. It may follow a solve.
func (s *Series) AddRow(key Key, lower, upper float64, columns []int32, values []float64) int32 {
	if len(s.keys) == len(s.cost) {
		s.simplex.Reset(s.cost, s.upper)
	}
	s.simplex.AddRow(lower, upper, columns, values)
	s.keys = append(s.keys, key)
	return int32(len(s.keys) - len(s.cost) - 1)
}

// StartFrom takes over a basis, as far as it fits the present columns and rows.
func (s *Series) StartFrom(b Basis) {
	s.weights = s.weights[:0]
	for k, key := range s.keys {
		weight, known := b[key]
		if !known && k < len(s.cost) {
			weight = simplex.NotBasic
		}
		s.weights = append(s.weights, float64(weight))
	}
	s.simplex.StartFrom(s.weights)
}

// Save puts the present basis into b, in place of what that held.
func (s *Series) Save(b Basis) {
	clear(b)
	s.weights = s.simplex.Weights(s.weights)
	for k, weight := range s.weights {
		if weight != simplex.NotBasic || k >= len(s.cost) {
			b[s.keys[k]] = float32(weight)
		}
	}
}

// Solve returns an optimal point and the duals of the rows, as far as floating point can tell.
// The LP needs at least one row. The error is [ErrNumerical] or that of ctx.
func (s *Series) Solve(ctx context.Context) (point, duals []float64, err error) {
	settings := simplex.Settings{PrimalTolerance: seriesTolerance, WorkLimit: NoLimit / 2,
		ProvesInfeasible: func([]float64) bool { return false },
		JudgeRay:         func(simplex.Ray) error { return ErrNumerical }}
	solution, err := s.simplex.Solve(ctx, settings)
	if errors.Is(err, ErrNumerical) {
		s.StartFrom(nil)
		settings.PrimalTolerance = simplex.Tolerance
		solution, err = s.simplex.Solve(ctx, settings)
	}
	if err != nil {
		return nil, nil, err
	}
	return solution.Point, solution.Duals, nil
}

// Work returns the work of all solves so far, counted as [LP.Work] is.
func (s *Series) Work() int64 { return s.simplex.Work() }
