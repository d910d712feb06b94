// Package plain is the tree for a plain covering model. It has no LP and no cuts. A node takes a few
// subgradient steps from the multipliers of its parent, fixes columns by their reduced costs, and goes on in
// the smaller matrix that is left. On a dense or symmetric model, where cuts are weak and an LP is dear, that
// is many times as fast.
package plain

import (
	"context"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A batch hands out up to batchSize open nodes, and each is searched for up to mostTaskWork. Batches do not
// depend on the number of cores, so neither does the result. Tasks start smaller, as a small tree should be
// spread over the cores at once.
const batchSize, leastTaskWork, mostTaskWork = 32, 100_000, 5_000_000

// A Gate has the best solution so far.
type Gate interface {
	// Offer takes a point, if that is a better solution.
	Offer(point []float64)

	// Cutoff returns the bound from which nothing is left to find.
	Cutoff() float64
}

// A Tree is a depth-first search that can stop and go on.
type Tree struct {
	model   *model.Model
	replay  *record.Running
	open    []*node // the next one is last
	workers []*worker

	work   int64
	closed float64 // the sum of the shares of the nodes that are done
}

// A node is an open part of the tree.
type node struct {
	box         *record.Box
	multipliers []float64 // to start from, for each row of the model
	share       float64   // of the tree, by a guess
}

// New returns the tree for m, which minimises, or nil if m does not suit it. It starts from the duals of
// the LP. Its transcript may have so many entries.
func New(m *model.Model, duals *record.Duals, entries int64) *Tree {
	replay, box := record.NewRunning(m, entries)
	if box == nil {
		return nil
	}
	root := &node{box: box, multipliers: make([]float64, len(m.Rows)), share: 1}
	for _, y := range duals.Rows {
		root.multipliers[y.Row] = max(y.Value.Value()*covering.PlainFactor(m.Rows[y.Row]), 0)
	}
	return &Tree{model: m, replay: replay, open: []*node{root}, workers: make([]*worker, parallel.Workers())}
}

// Run searches on for about so much work, as time on two cores.
func (t *Tree) Run(ctx context.Context, best Gate, work int64) {
	for limit := t.work + work; len(t.open) > 0 && t.work < limit && ctx.Err() == nil; {
		t.runBatch(best)
	}
}

func (t *Tree) runBatch(best Gate) {
	first := max(len(t.open)-batchSize, 0)
	tasks := make([]task, len(t.open)-first)
	for k := range tasks {
		tasks[k] = task{open: []*node{t.open[first+k]}, cutoff: best.Cutoff(), limit: min(max(t.work/batchSize, leastTaskWork), mostTaskWork)}
	}
	_ = parallel.Each(context.Background(), len(tasks), func(core, k int) { // a batch takes less than a tenth of a second
		if t.workers[core] == nil {
			t.workers[core] = &worker{}
		}
		t.workers[core].search(&tasks[k])
	})
	t.open = t.open[:first]
	sum, longest := int64(0), int64(0)
	for _, done := range tasks {
		t.open, t.closed = append(t.open, done.open...), t.closed+done.closed
		sum, longest = sum+done.work, max(longest, done.work)
		if done.cover != nil {
			best.Offer(t.pointOf(done.cover))
		}
	}
	t.work += max(sum/2, longest)
}

// pointOf returns the point that has some columns at 1, and the others at their lower bounds.
func (t *Tree) pointOf(cover []int32) []float64 {
	point := make([]float64, len(t.model.Columns))
	for j, c := range t.model.Columns {
		point[j], _ = c.Bounds()
	}
	for _, j := range cover {
		point[j] = 1
	}
	return point
}

// IsFinished reports whether no node is open.
func (t *Tree) IsFinished() bool { return len(t.open) == 0 }

// Work returns the work so far.
func (t *Tree) Work() int64 { return t.work }

// Bytes returns about how much memory the open nodes need. They may hold more, as memory is used again.
func (t *Tree) Bytes() (bytes int) {
	const ofRow, ofColumn, ofEntry = 16, 48, 2
	for _, n := range t.open {
		if bytes += ofRow * len(n.multipliers); n.box.IsOpen() {
			for _, c := range n.box.Columns {
				bytes += ofColumn + ofEntry*len(c.Rows)
			}
		}
	}
	return bytes
}

// Closed guesses which share of the tree is done.
func (t *Tree) Closed() float64 { return t.closed }

// Bound returns what the replay has proved so far.
func (t *Tree) Bound() float64 {
	boxes := make([]*record.Box, len(t.open))
	for k, n := range t.open {
		boxes[k] = n.box
	}
	return t.replay.Bound(boxes)
}

// Transcript returns the record of the tree so far, or nil if that has grown too long.
func (t *Tree) Transcript() *record.Node { return t.replay.Transcript() }
