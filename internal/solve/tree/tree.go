// Package tree branches. A tree looks for better solutions in a part of a model, and leaves a record of
// what it has ruled out.
//
// A [Tree] keeps its open nodes, so it can stop and go on. It deals them out to its lanes, each of which has
// an LP of its own. The lanes work side by side for a batch, and only then learn of each other's solutions.
// Their number does not depend on the machine, so neither does the result.
package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/reduce"
)

const (
	// LeastForFirstOrder is the work from which a tree can afford the many steps of that method.
	LeastForFirstOrder = 400_000_000

	// In a batch, a lane gets the share batchShare of the tree's work so far, between two limits.
	batchShare, leastBatch, mostBatch = 0.03, 2_000_000, 100_000_000

	// A tree has at most mostLanes lanes. It gets no more once their LPs have laneNonzeros in all.
	mostLanes, laneNonzeros = 16, 1_000_000
)

// Tests lower these.
var (
	// A tree starts with [lp.Cores] lanes, and gets as many again each time that it has taken wideningWork.
	// Many lanes would spend a small tree's work on nodes that one lane's solution makes needless.
	wideningWork int64 = 1_000_000_000

	// crowdedBytes is the memory of the open nodes from which the deepest comes first, and not the one with
	// the least bound. Their number then stops growing.
	crowdedBytes = 32 << 20
)

// A Gate has the best solution of the whole model so far.
type Gate interface {
	// Offer takes a point of the whole model, if that is a better solution.
	Offer(point []float64)

	// CutoffWith returns the bound from which nothing would be left to find, if a point were offered. The
	// point may be nil. It changes nothing, so the lanes may call it at the same time.
	CutoffWith(point []float64) float64

	// Step returns a number of which the optimum is a multiple, or 0.
	Step() float64
}

// A Tree solves a part of the model by branch and cut. Its cuts hold only for that part, and are never written.
type Tree struct {
	part    *reduce.Part
	reading *covering.Reading // of the part
	best    Gate

	mostlyCovering bool          // only then do the nodes get cuts
	packing        covering.Sets // for each column, the rows that let only one of their columns be 1

	// firstOrder is the work by which the first-order method chooses its steps, or 0 if the tree does without
	// that method. near is a solution of the whole model's LP from which it may start, or nil.
	firstOrder int64
	near       *lp.Solution

	lanes []*lane
	width int     // the most lanes that it may have
	open  []*node // those that are in no lane, the next one last

	isCrowded bool // the open nodes take too much memory

	guide  *lp.Solution // as in the last batch that had one
	work   int64
	closed float64 // the sum of the shares of the leaves
	least  float64 // of the leaves' bounds, in the part's terms

	expansion   *reduce.Expansion // nil unless the tree keeps a record
	record      *record.Node
	recordBytes int
}

// Search looks for a better solution in a part, on one core, for about so much work once its LP is built. It
// keeps no record. near is a solution of the whole model's LP, or nil.
func Search(ctx context.Context, part *reduce.Part, best Gate, near *lp.Solution, work int64) *Tree {
	t := plant(part, best, near, work)
	t.Grow(ctx, work)
	return t
}

// New returns a tree that keeps a record and works on all cores, as [Tree.Grow] gives it work. The first
// such work is known, and decides which LP methods it can afford.
func New(part *reduce.Part, best Gate, near *lp.Solution, work int64) *Tree {
	t := plant(part, best, near, work)
	t.expansion = part.NewExpansion()
	t.record = t.expansion.Root()
	if len(t.lanes) > 0 {
		inner := t.expansion.Node(&record.Node{Implied: t.lanes[0].lp.Implying()})
		inner.Children, t.record.Children[0] = make([]*record.Node, 1), inner
		t.open[0].slot = &inner.Children[0]
		t.width = min(max(laneNonzeros/(len(part.Model.Matrix.Index)+1), lp.Cores), mostLanes)
	}
	return t
}

func plant(part *reduce.Part, best Gate, near *lp.Solution, work int64) *Tree {
	t := &Tree{part: part, best: best, near: near, work: part.Work, width: 1, least: math.Inf(1)}
	if part.Model == nil {
		return t
	}
	var err error
	if t.reading, err = covering.Read(part.Model); err != nil { // some row cannot be satisfied
		return t
	}
	if t.mostlyCovering = t.reading.IsMostlyCovering(); t.mostlyCovering && work >= LeastForFirstOrder {
		t.firstOrder = work
	}
	t.packing = packingRows(part.Model)
	t.open = []*node{{bound: math.Inf(-1)}}
	t.addLane(newBrancher(part.Model))
	return t
}

// Grow goes on with the search for about so much work, or until it ends or ctx does. However little the work
// is, repeated calls bring the tree to its end.
func (t *Tree) Grow(ctx context.Context, work int64) {
	for end := t.work + work; !t.IsFinished() && ctx.Err() == nil; {
		left := max(end-t.work, 1)
		lanes := t.deal()
		batch := min(max(int64(batchShare*float64(t.work)), leastBatch), mostBatch, 1+left*lp.Cores/int64(max(len(lanes), lp.Cores)))
		_ = parallel.Each(context.WithoutCancel(ctx), len(lanes), func(_, k int) { lanes[k].run(ctx, batch, left) })
		if t.gather(lanes); t.work >= end {
			break
		}
	}
}

// deal hands the open nodes out in turn, and returns the lanes that have something to do.
func (t *Tree) deal() (busy []*lane) {
	wanted := min(lp.Cores*int(1+t.work/wideningWork), t.width)
	if t.firstOrder > 0 { // that method keeps all cores busy by itself
		wanted = 1
	}
	for len(t.lanes) < min(wanted, len(t.open)+1) {
		t.addLane(t.lanes[0].brancher.clone())
	}
	var takers []*lane // first those without a node, as there may not be enough for all
	for _, l := range t.lanes {
		if l.next == nil {
			takers = slices.Insert(takers, 0, l)
		} else {
			takers = append(takers, l)
		}
	}
	for k, n := range t.open {
		l := takers[(len(t.open)-1-k)%len(takers)]
		l.hand = append(l.hand, n)
	}
	t.open = nil
	return slices.DeleteFunc(slices.Clone(t.lanes), func(l *lane) bool { return l.next == nil && len(l.hand) == 0 })
}

// gather takes in what some lanes have done in a batch, always in the same order.
func (t *Tree) gather(lanes []*lane) {
	var sum, longest int64
	for _, l := range lanes {
		sum, longest = sum+l.done.work, max(longest, l.done.work)
		t.best.Offer(l.done.point)
		t.open, l.hand = append(t.open, l.hand...), nil
		t.closed, t.least = t.closed+l.done.closed, min(t.least, l.done.least)
		for _, v := range l.done.visits {
			t.write(v)
		}
		for _, other := range t.lanes {
			if other != l {
				other.brancher.learn(l.done.gains...)
			}
		}
		t.guide, l.done = cmp.Or(l.done.guide, t.guide), batch{}
	}
	bytes := 0
	for _, n := range t.open {
		bytes += n.bytes
	}
	t.isCrowded = bytes > crowdedBytes
	slices.SortStableFunc(t.open, t.order)
	t.work += max(longest, sum/lp.Cores) + int64(100*len(t.open))
}

// write puts a visit into the record, in terms of the whole model.
func (t *Tree) write(v visit) {
	whole := t.expansion.Node(v.record)
	*v.node.slot, v.node.slot = whole, nil
	whole.Children = make([]*record.Node, len(v.children))
	for k, child := range v.children {
		child.slot = &whole.Children[k]
	}
	t.recordBytes += nodeBytes + whole.Duals.Bytes() + fixingBytes*len(whole.Fixed)
}

// Record returns what a tree from [New] has ruled out so far, in terms of the whole model. An open node is nil
// there, and so has the bound of its parent. The record grows with the tree.
func (t *Tree) Record() *record.Node { return t.record }

// RecordBytes returns about how much memory has gone into the record since it was last folded.
func (t *Tree) RecordBytes() int { return t.recordBytes + t.expansion.Bytes() }

// Folded tells the tree that [record.Replayer.Fold] has taken the closed subtrees out of its record.
func (t *Tree) Folded() { t.recordBytes, t.expansion = 0, t.part.NewExpansion() }

// IsFinished reports whether the tree has come to its end.
func (t *Tree) IsFinished() bool {
	return len(t.open) == 0 && !slices.ContainsFunc(t.lanes, func(l *lane) bool { return l.next != nil })
}

// Bound returns what the record should prove about the solutions in the part: the least bound of a leaf or an
// open node.
func (t *Tree) Bound() float64 {
	least := t.least
	for _, n := range t.open {
		least = min(least, n.bound)
	}
	for _, l := range t.lanes {
		if l.next != nil {
			least = min(least, l.next.bound)
		}
	}
	return t.inWhole(least)
}

// Guide returns the LP's point in a promising node of late, in terms of the whole model. It may be nil.
func (t *Tree) Guide() []float64 {
	if t.guide == nil {
		return nil
	}
	return t.part.Expand(t.guide.Point)
}

// Closed returns the share of the tree that is done, if each child of a node counts as half of it.
func (t *Tree) Closed() float64 { return t.closed }

// Work returns what the tree has taken, as time on [lp.Cores] cores.
func (t *Tree) Work() int64 { return t.work }
