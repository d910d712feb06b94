package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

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

	// leastRise is the share of the mean gain that a child counts with if it gains nothing. So the gain of its
	// sibling still matters.
	leastRise = 1e-3
)

// Strong branching.
const (
	// The pseudocosts of a column are reliable once it has been moved so often in each direction.
	reliable = 2

	// Of the probedColumns most promising columns, those that are not reliable get probeSteps steps of the
	// simplex method in each direction.
	probedColumns, probeSteps = 8, 25

	// probeShare is the share of a lane's work that this may take.
	probeShare = 0.5
)

// A candidate is a column to branch on, with how much that promises.
type candidate struct {
	column  int32
	promise float64
}

// choose returns the fractional integer column that promises most in both children, or -1. One that
// is nearly whole is a last resort, as in a big-M row.
func (l *lane) choose(ctx context.Context, at *lp.Solution, duals *record.Duals) int32 {
	b, guesses := l.brancher, l.brancher.guesses(at.Point, duals)
	var candidates []candidate
	for _, j := range l.fractional(at.Point) {
		c := candidate{column: j}
		if down := at.Point[j] - math.Floor(at.Point[j]); min(down, 1-down) >= integrality {
			c.promise = b.promise(down*b.gains[0].expected(j, guesses[j]), (1-down)*b.gains[1].expected(j, guesses[j]))
		}
		candidates = append(candidates, c)
	}
	if len(candidates) == 0 {
		return -1
	}
	mostFirst := func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.promise, a.promise), cmp.Compare(a.column, b.column))
	}
	slices.SortFunc(candidates, mostFirst)
	candidates = candidates[:min(len(candidates), probedColumns)]
	if len(candidates) > 1 && !at.Approximate && !l.diveIsDue() && float64(l.probeWork) < probeShare*float64(l.work()) {
		l.probe(ctx, at, candidates)
	}
	return slices.MinFunc(candidates, mostFirst).column
}

// fractional returns the integer columns that are not whole at a point, and are within their bounds there.
func (l *lane) fractional(point []float64) (columns []int32) {
	for j, x := range point {
		if x == math.Floor(x) || !l.tree.part.Model.Columns[j].Integer {
			continue
		}
		if lower, upper := l.lp.Bounds(int32(j)); lower <= x && x <= upper {
			columns = append(columns, int32(j))
		}
	}
	return columns
}

// probe tries both branches of the candidates whose pseudocosts are not reliable, and corrects their promises.
func (l *lane) probe(ctx context.Context, at *lp.Solution, candidates []candidate) {
	var columns []int32
	var probed []*candidate
	for k, c := range candidates {
		if gains := l.brancher.gains; c.promise > 0 && min(gains[0].count[c.column], gains[1].count[c.column]) < reliable {
			columns, probed = append(columns, c.column), append(probed, &candidates[k])
		}
	}
	if len(columns) == 0 {
		return
	}
	before, gap := l.work(), l.gap(at.Bound)
	for k, rises := range l.lp.Probe(ctx, columns, probeSteps) {
		j, x := columns[k], at.Point[columns[k]]
		l.note(j, math.Floor(x)-x, rises[0], gap)
		l.note(j, math.Ceil(x)-x, rises[1], gap)
		probed[k].promise = l.brancher.promise(min(rises[0], gap), min(rises[1], gap))
	}
	l.probeWork += l.work() - before
}

// A brancher remembers what branching on each column has gained.
type brancher struct {
	rowShare []float64      // for each column, its number of rows as a share of the greatest
	gains    [2]pseudocosts // of branching down and up
	work     int64
}

// A gain is by how much a branch has raised the bound, for each unit by which it has moved its column.
type gain struct {
	column int32
	up     bool
	rate   float64
}

func newBrancher(m *model.Model) *brancher {
	rows := make([]float64, len(m.Columns))
	for _, j := range m.Matrix.Index {
		rows[j]++
	}
	b := &brancher{rowShare: sharesOfGreatest(rows, 0)}
	for k := range b.gains {
		b.gains[k] = pseudocosts{make([]float64, len(m.Columns)+1), make([]float64, len(m.Columns)+1)}
	}
	return b
}

func (b *brancher) clone() *brancher {
	c := &brancher{rowShare: b.rowShare}
	for k, p := range b.gains {
		c.gains[k] = pseudocosts{slices.Clone(p.sum), slices.Clone(p.count)}
	}
	return c
}

func (b *brancher) learn(gains ...gain) {
	for _, g := range gains {
		p := b.gains[0]
		if g.up {
			p = b.gains[1]
		}
		for _, k := range []int{int(g.column), len(p.sum) - 1} {
			p.sum[k], p.count[k] = p.sum[k]+g.rate, p.count[k]+1
		}
	}
}

// promise rates a branch by how much its two children raise the bound.
func (b *brancher) promise(down, up float64) float64 {
	return (down + float64(leastRise*b.gains[0].mean())) * (up + float64(leastRise*b.gains[1].mean()))
}

// sharesOfGreatest turns each weight into its share of the greatest, adds least, and returns the slice.
func sharesOfGreatest(weights []float64, least float64) []float64 {
	greatest := max(sparse.Largest(weights), math.SmallestNonzeroFloat32)
	for j := range weights {
		weights[j] = weights[j]/greatest + least
	}
	return weights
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

// pseudocosts add up the gains in one direction.
type pseudocosts struct {
	sum, count []float64 // for each column, and in the last place for all
}

// mean returns the mean gain of all columns. It is never 0.
func (p pseudocosts) mean() float64 {
	all := len(p.sum) - 1
	return (p.sum[all] + math.SmallestNonzeroFloat32) / (p.count[all] + 1)
}

// expected returns the mean gain of column j. In that mean, the mean gain of all columns counts once,
// times the guess for this one.
func (p pseudocosts) expected(j int32, guess float64) float64 {
	return (p.sum[j] + float64(guess*p.mean())) / (p.count[j] + 1)
}
