package tree

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
)

// maxDepth keeps columns without bounds from being branched on for ever.
const maxDepth = 2000

// A lane searches the nodes that it is dealt. It follows a child of each node down to a leaf, and then jumps
// to the next node in its hand. During a batch it changes nothing that another lane sees.
type lane struct {
	tree      *Tree
	lp        *lp.LP
	separator *covercut.Separator
	brancher  *brancher

	hand []*node // in the tree's order
	next *node   // the node for which its LP is set, or nil

	diving []float64 // the last point of a dive, during which the LP is not set for the next node; or nil

	undo   []narrowing // the bounds that columns had before they were narrowed, in that order
	cutoff float64
	done   batch

	overhead, probeWork, diveWork int64
}

// A batch is what a lane has done since the tree last gathered it.
type batch struct {
	work          int64
	point         []float64 // its best solution of the whole model, or nil
	visits        []visit   // if the tree keeps a record
	gains         []gain
	guide         *lp.Solution // of the node with the least bound that it has split, or nil
	closed, least float64      // as in the tree
}

func (t *Tree) addLane(b *brancher) {
	m := t.part.Model
	l := &lane{tree: t, separator: covercut.New(t.reading), brancher: b,
		lp: lp.New(m, lp.Options{Step: t.best.Step(), Unloosened: t.part.Unloosened, ColdWork: t.firstOrder / 10})}
	l.lp.AddCuts(t.part.Cuts)
	t.lanes, t.work = append(t.lanes, l), t.work+int64(100*len(m.Matrix.Index)+2000*len(m.Rows))
}

func (l *lane) work() int64 { return l.overhead + l.lp.Work() + l.separator.Work() + l.brancher.work }

// run visits nodes until it has done the work of a batch. A visit that would pass the most work stops early.
// Its node then gets as much again as it has had, so that it ends at last.
func (l *lane) run(ctx context.Context, work, most int64) {
	start := l.work()
	l.cutoff, l.done.least = l.tree.best.CutoffWith(nil), math.Inf(1)
	for ; l.done.work < work && ctx.Err() == nil && l.findNext(); l.done.work = l.work() - start {
		n, before := l.next, l.work()
		if l.diving != nil {
			l.dive(ctx)
		} else if !l.visit(ctx, n, max(start+most, before+n.tried+1)) {
			n.tried += l.work() - before + 1
		}
	}
}

// findNext sets the LP for a node that may hold a better solution, and reports whether there is one.
func (l *lane) findNext() bool {
	for l.next == nil || l.gap(l.next.bound) <= 0 {
		if l.next != nil {
			l.close(l.next)
		}
		if len(l.hand) == 0 {
			return false
		}
		l.next, l.hand = l.hand[len(l.hand)-1], l.hand[:len(l.hand)-1]
		if l.gap(l.next.bound) > 0 {
			l.jumpTo(l.next)
		}
	}
	return true
}

// jumpTo gives the LP the bounds of a node, and the basis of its parent.
func (l *lane) jumpTo(n *node) {
	l.diving = nil
	l.takeBack(0)
	l.narrow(n.branch...)
	for above := n.parent; above != nil; above = above.parent {
		l.narrow(above.branch...)
		l.narrow(above.fixed...)
	}
	if n.start != nil {
		l.lp.Restore(n.start)
	}
}

func (l *lane) narrow(narrowings ...narrowing) {
	for _, c := range narrowings {
		lower, upper := l.lp.Bounds(c.column)
		l.undo = append(l.undo, narrowing{c.column, lower, upper})
		l.lp.SetBounds(c.column, max(lower, c.lower), min(upper, c.upper))
	}
	l.overhead += int64(20 * len(narrowings))
}

// takeBack undoes all narrowings but the first so many.
func (l *lane) takeBack(kept int) {
	for _, c := range slices.Backward(l.undo[kept:]) {
		l.lp.SetBounds(c.column, c.lower, c.upper)
	}
	l.undo = l.undo[:kept]
}

// gap returns by how much a bound of the part has to rise to rule out a better solution.
func (l *lane) gap(bound float64) float64 {
	if math.IsInf(bound, 1) {
		return 0
	}
	return l.cutoff - l.tree.inWhole(bound)
}

// close makes the lane's next node a leaf.
func (l *lane) close(n *node) {
	l.done.closed, l.done.least, l.next = l.done.closed+math.Ldexp(1, -n.splits), min(l.done.least, n.bound), nil
}

// visit solves the lane's next node, and closes it or gives it children. It returns false and leaves the node
// open if ctx ends, or if the lane's work reaches the limit.
func (l *lane) visit(ctx context.Context, n *node, limit int64) bool {
	best, last, err := l.bound(ctx, n, limit)
	if errors.Is(err, lp.ErrWorkLimit) || ctx.Err() != nil {
		return false
	}
	v := visit{node: n, record: &record.Node{}}
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		v.record.Duals = l.lp.Ray()
		l.raise(n, math.Inf(1))
	case best != nil:
		v.record.Duals = best.Duals
		l.raise(n, best.Bound)
		if best.Unproved {
			l.done.least = math.Inf(-1)
		}
		if err == nil && l.gap(n.bound) > 0 && n.depth < maxDepth {
			l.split(ctx, &v, best, last)
		}
	}
	if n.start = nil; l.tree.record != nil {
		l.done.visits = append(l.done.visits, v)
	}
	l.follow(n, v.children)
	return true
}

// raise gives a node the bound of its own LP, and learns from what its branch has gained.
func (l *lane) raise(n *node, bound float64) {
	if n.distance != 0 {
		l.note(n.branch[0].column, n.distance, bound-n.bound, l.gap(n.bound))
	}
	n.bound = max(n.bound, bound)
}

// note learns that the bound has risen when column j was moved by a distance. To rise past the gap is worth no more.
func (l *lane) note(j int32, distance, rise, gap float64) {
	if rise = min(max(rise, 0), gap); !math.IsInf(rise, 0) && math.Abs(distance) > integrality {
		g := gain{j, distance > 0, rise / math.Abs(distance)}
		l.brancher.learn(g)
		l.done.gains = append(l.done.gains, g)
	}
}

// split fixes columns by the reduced costs of a node's best solution, and gives it the children that cut its
// last solution off. There are none if that is whole.
func (l *lane) split(ctx context.Context, v *visit, best, last *lp.Solution) {
	n, cutOff := v.node, false
	for _, f := range best.Fixings(l.tree.part.Model.Columns, l.gap(best.Bound)) {
		if lower, upper := l.lp.Bounds(f.Column); lower < upper {
			v.record.Fixed, n.fixed = append(v.record.Fixed, f), append(n.fixed, narrowing{f.Column, f.Value, f.Value})
			l.done.least, cutOff = min(l.done.least, best.Bound+best.Rise(int(f.Column))), cutOff || last.Point[f.Column] != f.Value
		}
	}
	l.narrow(n.fixed...)
	if l.done.guide == nil || last.Bound < l.done.guide.Bound {
		l.done.guide = last
	}
	child := node{parent: n, bound: n.bound, depth: n.depth + 1, splits: n.splits, start: l.lp.Snapshot()}
	child.bytes = nodeBytes + child.start.Bytes() + best.Duals.Bytes() + fixingBytes*len(n.fixed)
	switch j := l.choose(ctx, last, best.Duals); {
	case j >= 0:
		x, down, up := last.Point[j], child, child
		down.branch, down.distance, down.splits = []narrowing{{j, math.Inf(-1), math.Floor(x)}}, math.Floor(x)-x, n.splits+1
		up.branch, up.distance, up.splits = []narrowing{{j, math.Ceil(x), math.Inf(1)}}, math.Ceil(x)-x, n.splits+1
		v.children = []*node{&down, &up}
		v.record.Branch, v.record.Children = record.Branch{Column: j, Floor: math.Floor(x)}, make([]*record.Node, 2)
		if !last.Approximate && l.diveIsDue() {
			l.diving = last.Point
		}
	case cutOff:
		v.children = []*node{&child}
	}
}

// follow goes on with the last child of a node, and puts the other into the hand.
func (l *lane) follow(n *node, children []*node) {
	if len(children) == 0 {
		l.close(n)
		return
	}
	if l.next = children[len(children)-1]; l.diving == nil {
		l.narrow(l.next.branch...)
	}
	if len(children) == 2 {
		place, _ := slices.BinarySearchFunc(l.hand, children[0], l.tree.order)
		l.hand = slices.Insert(l.hand, place, children[0])
	}
}

// tryRounding keeps the nearest whole point, if that is a better solution.
func (l *lane) tryRounding(point []float64) {
	t := l.tree
	x := t.reading.Rounded(point, math.Round)
	l.overhead += int64(20 * len(x))
	if feasibility.Check(t.part.Model, x) != nil {
		return
	}
	x = t.part.Expand(x)
	if cutoff := t.best.CutoffWith(x); cutoff < l.cutoff {
		l.cutoff, l.done.point = cutoff, x
	}
}
