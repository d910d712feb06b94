package tree

import (
	"math"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

const (
	// integrality is how far from a whole number a column may be without a need to branch.
	integrality = 1e-6

	// leastGuess keeps the columns that are in no cut in the choice.
	leastGuess = 0.01
)

// A brancher chooses the columns on which a [Tree] branches.
type brancher struct {
	columns  []model.Column
	lp       *lp.LP
	rowShare []float64      // for each column, its number of rows as a share of the greatest
	gains    [2]pseudocosts // of branching down and up
	work     int64
}

func newBrancher(m *model.Model, relaxation *lp.LP) *brancher {
	rows := make([]float64, len(m.Columns))
	for _, j := range m.Matrix.Index {
		rows[j]++
	}
	b := &brancher{columns: m.Columns, lp: relaxation, rowShare: sharesOfGreatest(rows, 0)}
	for k := range b.gains {
		b.gains[k] = pseudocosts{make([]float64, len(m.Columns)+1), make([]float64, len(m.Columns)+1)}
	}
	return b
}

// sharesOfGreatest turns each weight into its share of the greatest, adds least, and returns the slice.
func sharesOfGreatest(weights []float64, least float64) []float64 {
	greatest := max(sparse.Largest(weights), math.SmallestNonzeroFloat32)
	for j := range weights {
		weights[j] = weights[j]/greatest + least
	}
	return weights
}

// choose returns the fractional integer column that promises most in both children, or -1. One that
// is nearly whole is a last resort, as in a big-M row.
func (b *brancher) choose(point []float64, duals *record.Duals) int32 {
	best, most, guesses := int32(-1), 0.0, b.guesses(point, duals)
	for j, x := range point {
		down := x - math.Floor(x)
		if lower, upper := b.lp.Bounds(int32(j)); down == 0 || x < lower || x > upper || !b.columns[j].Integer {
			continue
		}
		promise := down * b.gains[0].expected(j, guesses[j]) * (1 - down) * b.gains[1].expected(j, guesses[j])
		if min(down, 1-down) < integrality {
			promise = 0
		}
		if best < 0 || promise > most {
			best, most = int32(j), promise
		}
	}
	return best
}

// guesses rates each column from about 0 to 1, by how much branching on it may raise the bound.
//
// The gap that the cuts have left lies where they carry much of the bound, and the point is still far
// from whole. So a column is rated by its weight in such cuts. Without cuts, its rows are counted.
func (b *brancher) guesses(point []float64, duals *record.Duals) []float64 {
	if len(duals.Cuts) == 0 {
		return b.rowShare
	}
	weights := make([]float64, len(point))
	for _, y := range duals.Cuts {
		fractions := 0.0
		for _, j := range y.Cut.Columns {
			fractions += math.Abs(point[j] - math.Round(point[j]))
		}
		for k, j := range y.Cut.Columns {
			weights[j] += float64(y.Value.Value() * fractions * math.Abs(float64(y.Cut.Coefficients[k])))
		}
		b.work += int64(6 * len(y.Cut.Columns))
	}
	return sharesOfGreatest(weights, leastGuess)
}

// pseudocosts remember by how much branching has raised the bound, for each unit of change.
type pseudocosts struct {
	sum, count []float64 // for each column, and in the last place for all
}

func (p pseudocosts) note(j int32, gain float64) {
	for _, k := range []int{int(j), len(p.sum) - 1} {
		p.sum[k], p.count[k] = p.sum[k]+gain, p.count[k]+1
	}
}

// expected returns the mean gain of column j. In that mean, the mean gain of all columns counts once,
// times the guess for this one.
func (p pseudocosts) expected(j int, guess float64) float64 {
	all := len(p.sum) - 1
	return (p.sum[j] + guess*(p.sum[all]+math.SmallestNonzeroFloat32)/(p.count[all]+1)) / (p.count[j] + 1)
}
