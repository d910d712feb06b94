// Package tree branches. A tree looks for better solutions in a part of a model, and leaves a record of
// what it has ruled out.
package tree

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
	"github.com/extform/extform/internal/solve/reduce"
)

const (
	// nodeSetSize is the number of rows for a cut in the tree.
	nodeSetSize = 24

	// nodeMaxRHS is the largest right-hand side of such a cut. Larger ones slow the nodes down.
	nodeMaxRHS = 100

	// nodeGain is the share of its gap that a round of cuts has to close for a node to get another.
	nodeGain = 0.15

	// LeastForFirstOrder is the work from which a tree can afford the many steps of that method.
	LeastForFirstOrder = 400_000_000

	// quickSolveShare is the share of a tree's work that a quick solve of its root takes at most. That
	// is the work of a few rounds of the first-order method.
	quickSolveShare = 0.03

	// settlingRounds is the number of rounds over which the gain of approximate bounds is judged.
	settlingRounds = 2

	// maxDepth keeps columns without bounds from being branched on for ever.
	maxDepth = 2000
)

// A Gate has the best solution of the whole model so far.
type Gate interface {
	// Offer takes a point of the whole model, if that is a better solution.
	Offer(point []float64)

	// Cutoff returns the bound from which nothing is left to find.
	Cutoff() float64

	// Step returns a number of which the optimum is a multiple, or 0.
	Step() float64
}

// A Tree solves a part of the model by branch and cut, depth first. Its cuts hold only for that
// part, and are never written.
type Tree struct {
	part      *reduce.Part
	reading   *covering.Reading // of the part
	lp        *lp.LP
	separator *covercut.Separator
	brancher  *brancher
	best      Gate
	allowance Allowance
	overhead  int64
	closed    float64 // the sum of the shares of the places that are done

	approximates bool // its LP may use the first-order method

	root       *record.Node // what the search has shown about the part; nil if nothing
	unfinished bool         // it ran out of work or time, so the record is not worth a replay
}

// A place is where a node lies in its tree.
type place struct {
	depth int
	share float64 // of the tree, if both children of a node count as half of it
}

// An Allowance is the work that a tree may take, as time on one core. A tree that is on course to
// finish earns more than the first.
type Allowance struct{ First, Most int64 }

// after returns the work that a tree may take once it has closed a share of itself.
func (a Allowance) after(closed float64) int64 {
	return a.First + int64(closed*float64(max(a.Most-a.First, 0)))
}

// Search looks for a better solution in a part, unless the work runs out. near is a solution of the
// whole model's LP, or nil.
func Search(ctx context.Context, part *reduce.Part, best Gate, near *lp.Solution, work Allowance) *Tree {
	t := &Tree{part: part, best: best, allowance: work, overhead: part.Work}
	if part.Model == nil {
		return t
	}
	reading, err := covering.Read(part.Model)
	if err != nil {
		return t
	}
	t.reading, t.separator = reading, covercut.New(reading)
	opt := lp.Options{Step: best.Step(), Unloosened: part.Unloosened}
	t.approximates = work.First >= LeastForFirstOrder && reading.IsMostlyCovering()
	if t.approximates {
		opt.ColdWork = work.First / 10
	}
	t.lp = lp.New(part.Model, opt)
	t.lp.AddCuts(part.Cuts)
	if t.approximates && near != nil && near.Approximate {
		t.startFrom(ctx, near)
	}
	t.overhead += int64(100*len(part.Model.Matrix.Index) + 2000*len(part.Model.Rows))
	t.brancher = newBrancher(part.Model, t.lp)
	root, _ := t.visit(ctx, place{share: 1})
	t.root = &record.Node{Implied: t.lp.Implying(), Children: []*record.Node{root}}
	return t
}

// startFrom lets the first-order method go on from a solution of the whole model's LP, unless the part
// is so small that the simplex method solves it quickly.
func (t *Tree) startFrom(ctx context.Context, near *lp.Solution) {
	if _, err := t.lp.Solve(ctx, int64(quickSolveShare*float64(t.allowance.First))); errors.Is(err, lp.ErrWorkLimit) {
		start := near.Start()
		start.Point, start.Duals = t.part.RestrictPoint(start.Point), t.part.RestrictDuals(start.Duals)
		t.lp.StartFrom(start)
	}
}

// Record returns what a finished tree has ruled out, in terms of the whole model.
func (t *Tree) Record() *record.Node { return t.part.ExpandRecord(t.root) }

// IsFinished reports whether the tree has come to its end.
func (t *Tree) IsFinished() bool { return !t.unfinished }

// Work returns what the tree has taken.
func (t *Tree) Work() int64 {
	if t.lp == nil {
		return t.overhead
	}
	return t.overhead + t.lp.Work() + t.separator.Work() + t.brancher.work
}

func (t *Tree) workLeft() int64 { return t.allowance.after(t.closed) - t.Work() }

// gap returns by how much a bound of the part has to rise to rule out a better solution.
func (t *Tree) gap(bound float64) float64 {
	sum := precise.Sum{High: t.part.Offset}
	sum.Add(bound)
	return t.best.Cutoff() - sum.Floor()
}

// visit searches the node that the LP's bounds describe. It returns the record of that search, and
// the node's own bound or NaN.
func (t *Tree) visit(ctx context.Context, here place) (*record.Node, float64) {
	best, point, err := t.bound(ctx, here.depth)
	t.unfinished = t.unfinished || errors.Is(err, lp.ErrWorkLimit) || ctx.Err() != nil
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return &record.Node{Duals: t.lp.Ray()}, math.NaN()
	case best == nil:
		return nil, math.NaN()
	}
	n := &record.Node{Duals: best.Duals}
	if err != nil || t.gap(best.Bound) <= 0 || here.depth == maxDepth {
		return n, best.Bound
	}
	var undo func()
	n.Fixed, undo = t.fix(best.Fixings(t.part.Model.Columns, t.gap(best.Bound)))
	defer undo()
	if j := t.brancher.choose(point, best.Duals); j >= 0 {
		t.branch(ctx, n, j, point[j], best, here)
	} else if slices.ContainsFunc(n.Fixed, func(f record.Fixing) bool { return point[f.Column] != f.Value }) {
		child, _ := t.visit(ctx, place{here.depth + 1, here.share}) // the fixings have cut the point off
		n.Children = []*record.Node{child}
	}
	return n, best.Bound
}

// branch searches the two children of a node with the given solution, whose point has column j at x.
func (t *Tree) branch(ctx context.Context, n *record.Node, j int32, x float64, at *lp.Solution, here place) {
	bound, closed, below := at.Bound, t.closed, place{here.depth + 1, here.share / 2}
	lower, upper := t.lp.Bounds(j)
	defer t.lp.SetBounds(j, lower, upper)
	n.Branch, n.Children = record.Branch{Column: j, Floor: math.Floor(x)}, make([]*record.Node, 2)
	ranges := [2][2]float64{{lower, math.Floor(x)}, {math.Ceil(x), upper}}
	for _, up := range [2]int{1, 0} {
		if t.gap(bound) <= 0 || t.unfinished {
			break
		}
		if up == 0 {
			t.closed = closed + below.share
			if at.Approximate { // this node is a better start than the first child's last leaf
				t.lp.StartFrom(at.Start())
			}
		}
		t.lp.SetBounds(j, ranges[up][0], ranges[up][1])
		child, raised := t.visit(ctx, below)
		n.Children[up] = child
		if !math.IsNaN(raised) {
			t.brancher.gains[up].note(j, max(raised-bound, 0)/math.Abs(ranges[up][1-up]-x))
		}
	}
}

// bound solves the node's LP, with rounds of cuts while they pay. It returns the solution with the
// best bound, even after an error, and the last point.
func (t *Tree) bound(ctx context.Context, depth int) (best *lp.Solution, point []float64, err error) {
	var bounds []float64 // the best after each round
	for t.workLeft() > 0 {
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
		cuts, _ := t.separator.Separate(ctx, at.Point, covercut.Options{Rows: nodeSetSize, MaxRHS: nodeMaxRHS, Reduced: at.Reduced})
		if len(cuts) == 0 && !at.Approximate {
			return best, at.Point, nil
		}
		t.lp.AddCuts(cuts)
	}
	return best, nil, lp.ErrWorkLimit
}

// roundsPay reports whether a node should get another round, after rounds with these bounds. An
// approximate bound needs a few rounds to settle, and twice as many at the root.
func (t *Tree) roundsPay(bounds []float64, depth int, approximate bool) bool {
	rounds, now := 1, len(bounds)-1
	if approximate && depth == 0 {
		rounds = 2 * settlingRounds
	} else if approximate {
		rounds = settlingRounds
	}
	return now < rounds || bounds[now]-bounds[now-rounds] > float64(rounds)*nodeGain*t.gap(bounds[now])
}

func (t *Tree) solve(ctx context.Context) (*lp.Solution, error) {
	if t.approximates {
		return t.lp.SolveQuickly(ctx, t.allowance.First)
	}
	return t.lp.Solve(ctx, t.workLeft())
}

// tryRounding offers the nearest whole point, if it may be better and satisfies the part.
func (t *Tree) tryRounding(point []float64) {
	x := t.reading.Rounded(point, math.Round)
	t.overhead += int64(20 * len(x))
	if feasibility.Check(t.part.Model, x) == nil {
		t.best.Offer(t.part.Expand(x))
	}
}

// fix gives the LP those of the fixings that are new. It returns them, and the function that takes
// them back.
func (t *Tree) fix(fixings []record.Fixing) (made []record.Fixing, undo func()) {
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
