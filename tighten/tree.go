package tighten

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten/internal/restrict"
)

const (
	// nodeSetSize is the number of rows for a cut in the tree.
	nodeSetSize = 24

	// nodeGain is the share of its gap that a round of cuts has to close for a node to get another.
	nodeGain = 0.15

	// integrality is how far from a whole number a column may be without a need to branch.
	integrality = 1e-6

	// leastForFirstOrder is the work from which a tree can afford the many steps of that method.
	leastForFirstOrder = 400_000_000

	// settlingRounds is the number of rounds over which the gain of approximate bounds is judged.
	settlingRounds = 2

	// maxDepth keeps columns without bounds from being branched on for ever.
	maxDepth = 2000
)

// A tree solves a part of the model by branch and cut, depth first. Its cuts hold only for that
// part, and are never written.
type tree struct {
	part      *restrict.Part
	reading   *covering.Reading // of the part
	lp        *lp.LP
	separator *covercut.Separator
	best      incumbent // its own copy
	limit     int64     // of its work
	overhead  int64

	approximates bool // its LP may use the first-order method

	rowShare []float64      // for each column, its number of rows as a share of the greatest
	gains    [2]pseudocosts // of branching down and up

	root       *record.Node // what the search has shown about the part; nil if nothing
	unfinished bool         // it ran out of work or time, so the record is not worth a replay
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

// expected returns the mean gain of column j, in which a guess counts once: the mean gain of all
// columns, times this column's share of the rows.
func (p pseudocosts) expected(j int, share float64) float64 {
	all := len(p.sum) - 1
	return (p.sum[j] + share*(p.sum[all]+math.SmallestNonzeroFloat32)/(p.count[all]+1)) / (p.count[j] + 1)
}

// searchPart looks for a better solution in a part, for about so much work on one core.
func searchPart(ctx context.Context, part *restrict.Part, best incumbent, work int64) *tree {
	t := &tree{part: part, best: best, limit: work, overhead: part.Work}
	if part.Model == nil {
		return t
	}
	reading, err := covering.Read(part.Model)
	if err != nil {
		return t
	}
	t.reading, t.separator = reading, covercut.New(reading)
	opt := lp.Options{Step: best.objective.step, Unloosened: part.Unloosened}
	t.approximates = work >= leastForFirstOrder && isMostlyCovering(reading)
	if t.approximates {
		opt.ColdWork = work / 10
	}
	t.lp = lp.New(part.Model, opt)
	t.lp.AddCuts(part.Cuts)
	t.overhead += int64(100*len(part.Model.Matrix.Index) + 2000*len(part.Model.Rows))
	for k := range t.gains {
		t.gains[k] = pseudocosts{make([]float64, len(part.Model.Columns)+1), make([]float64, len(part.Model.Columns)+1)}
	}
	t.rowShare = rowSharesOf(part.Model)
	root, _ := t.visit(ctx, 0)
	t.root = &record.Node{Implied: t.lp.Implying(), Children: []*record.Node{root}}
	return t
}

func rowSharesOf(m *model.Model) []float64 {
	share := make([]float64, len(m.Columns))
	for _, j := range m.Matrix.Index {
		share[j]++
	}
	greatest := max(sparse.Largest(share), 1)
	for j := range share {
		share[j] /= greatest
	}
	return share
}

func (t *tree) work() int64 {
	if t.lp == nil {
		return t.overhead
	}
	return t.overhead + t.lp.Work() + t.separator.Work()
}

// gap returns by how much a bound of the part has to rise to rule out a better solution.
func (t *tree) gap(bound float64) float64 {
	sum := precise.Sum{High: t.part.Offset}
	sum.Add(bound)
	return t.best.cutoff() - sum.Floor()
}

// visit searches the node that the LP's bounds describe. It returns the record of that search, and
// the node's own bound or NaN.
func (t *tree) visit(ctx context.Context, depth int) (*record.Node, float64) {
	best, point, err := t.bound(ctx, depth)
	t.unfinished = t.unfinished || errors.Is(err, lp.ErrWorkLimit) || ctx.Err() != nil
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return &record.Node{Duals: t.lp.Ray()}, math.NaN()
	case best == nil:
		return nil, math.NaN()
	}
	n := &record.Node{Duals: best.Duals}
	if err != nil || t.gap(best.Bound) <= 0 || depth == maxDepth {
		return n, best.Bound
	}
	var undo func()
	n.Fixed, undo = t.fix(best.Fixings(t.part.Model.Columns, t.gap(best.Bound)))
	defer undo()
	if j := t.chooseColumn(point); j >= 0 {
		t.branch(ctx, n, j, point[j], best.Bound, depth)
	} else if slices.ContainsFunc(n.Fixed, func(f record.Fixing) bool { return point[f.Column] != f.Value }) {
		child, _ := t.visit(ctx, depth+1) // the fixings have cut the point off
		n.Children = []*record.Node{child}
	}
	return n, best.Bound
}

// branch searches the two children of a node with the given bound, whose point has column j at x.
func (t *tree) branch(ctx context.Context, n *record.Node, j int32, x, bound float64, depth int) {
	lower, upper := t.lp.Bounds(j)
	defer t.lp.SetBounds(j, lower, upper)
	n.Branch, n.Children = record.Branch{Column: j, Floor: math.Floor(x)}, make([]*record.Node, 2)
	ranges := [2][2]float64{{lower, math.Floor(x)}, {math.Ceil(x), upper}}
	for _, up := range [2]int{1, 0} {
		if t.gap(bound) <= 0 {
			break
		}
		t.lp.SetBounds(j, ranges[up][0], ranges[up][1])
		child, raised := t.visit(ctx, depth+1)
		n.Children[up] = child
		if !math.IsNaN(raised) {
			t.gains[up].note(j, max(raised-bound, 0)/math.Abs(ranges[up][1-up]-x))
		}
	}
}

// bound solves the node's LP, with rounds of cuts while they pay. It returns the solution with the
// best bound, even after an error, and the last point.
func (t *tree) bound(ctx context.Context, depth int) (best *lp.Solution, point []float64, err error) {
	var bounds []float64 // the best after each round
	for t.work() < t.limit {
		at, err := t.solve(ctx)
		if err != nil {
			return best, nil, err
		}
		if best == nil || at.Bound >= best.Bound {
			best = at
		}
		bounds = append(bounds, best.Bound)
		t.tryRounding(at.Point)
		if t.gap(best.Bound) <= 0 || !t.roundsPay(bounds, depth, at.Approximate) {
			return best, at.Point, nil
		}
		cuts, _ := t.separator.Separate(ctx, at.Point, covercut.Options{Rows: nodeSetSize, MaxRHS: DefaultMaxRHS, Reduced: at.Reduced})
		if len(cuts) == 0 && !at.Approximate {
			return best, at.Point, nil
		}
		t.lp.AddCuts(cuts)
	}
	return best, nil, lp.ErrWorkLimit
}

// roundsPay reports whether a node should get another round, after rounds with these bounds. An
// approximate bound needs a few rounds to settle, and twice as many at the root, which starts cold.
func (t *tree) roundsPay(bounds []float64, depth int, approximate bool) bool {
	rounds, now := 1, len(bounds)-1
	if approximate && depth == 0 {
		rounds = 2 * settlingRounds
	} else if approximate {
		rounds = settlingRounds
	}
	return now < rounds || bounds[now]-bounds[now-rounds] > float64(rounds)*nodeGain*t.gap(bounds[now])
}

func (t *tree) solve(ctx context.Context) (*lp.Solution, error) {
	if t.approximates {
		return t.lp.SolveQuickly(ctx, t.limit)
	}
	return t.lp.Solve(ctx, t.limit-t.work())
}

// tryRounding offers the nearest whole point, if it may be better and satisfies the part.
func (t *tree) tryRounding(point []float64) {
	x := rounded(t.reading, point, math.Round)
	t.overhead += int64(20 * len(x))
	if feasibility.Check(t.part.Model, x) == nil {
		t.best.offer(t.part.Expand(x))
	}
}

// fix gives the LP those of the fixings that are new. It returns them, and the function that takes
// them back.
func (t *tree) fix(fixings []record.Fixing) (made []record.Fixing, undo func()) {
	var before [][2]float64
	for _, f := range fixings {
		if lower, upper := t.lp.Bounds(f.Column); lower < upper {
			made, before = append(made, f), append(before, [2]float64{lower, upper})
			t.lp.SetBounds(f.Column, f.Value, f.Value)
		}
	}
	return made, func() {
		for k, f := range made {
			t.lp.SetBounds(f.Column, before[k][0], before[k][1])
		}
	}
}

// chooseColumn returns the fractional integer column that promises most in both children, or -1.
// One that is nearly whole is a last resort, as in a big-M row.
func (t *tree) chooseColumn(point []float64) int32 {
	best, most := int32(-1), 0.0
	for j, x := range point {
		down := x - math.Floor(x)
		if lower, upper := t.lp.Bounds(int32(j)); down == 0 || x < lower || x > upper || !t.part.Model.Columns[j].Integer {
			continue
		}
		promise := down * t.gains[0].expected(j, t.rowShare[j]) * (1 - down) * t.gains[1].expected(j, t.rowShare[j])
		if min(down, 1-down) < integrality {
			promise = 0
		}
		if best < 0 || promise > most {
			best, most = int32(j), promise
		}
	}
	return best
}
