package certify

import (
	"context"
	"slices"

	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
)

// The work for the proofs of all covering cuts and of one, beyond which some are left out. It is counted,
// so that the certificate is the same on any machine.
const coveringWork, mostWorkForOne = 200_000_000, 30_000_000

// A scope is a node at which cuts are proved, once for all the nodes below it. Some cuts hold only within
// the bounds of a subtree, so each is proved in the outermost scope in which it holds.
type scope struct {
	outer    *scope
	box      box
	cuts     map[*record.Cut]*row // nil for one whose proof is too long
	covering map[coveringKey]*row // nil for one that does not follow here
	idle     *idleColumns         // nil unless the scope is in a tree that assumes some fixings
}

func newScope(b box, outer *scope) *scope {
	return &scope{outer: outer, box: slices.Clone(b), cuts: map[*record.Cut]*row{}, covering: map[coveringKey]*row{}}
}

// enter returns the scope of a node with the bounds b, and proves those cuts below the node that hold in b.
func (c *certificate) enter(ctx context.Context, n *record.Node, b box, outer *scope) *scope {
	s := newScope(b, outer)
	c.proveCuts(ctx, s, n)
	if len(n.Assumed) > 0 {
		s.idle = c.findIdle(s.box, n, outer.idle)
	} else {
		s.idle = outer.idle
	}
	return s
}

// walk calls visit for a node and for all below it.
func walk(n *record.Node, visit func(*record.Node)) {
	if n != nil {
		visit(n)
		for _, child := range n.Children {
			walk(child, visit)
		}
	}
}

// cutsWithDuals returns the cuts that a node and those below it use, each once.
func cutsWithDuals(root *record.Node) (cuts []*record.Cut) {
	seen := map[*record.Cut]bool{}
	walk(root, func(n *record.Node) {
		if n.Duals == nil {
			return
		}
		for _, y := range n.Duals.Cuts {
			if y.Value.Value() > 0 && !seen[y.Cut] {
				seen[y.Cut], cuts = true, append(cuts, y.Cut)
			}
		}
	})
	return cuts
}

// cut returns the row of a cut, and whether s or a scope around it has proved it or given up.
func (s *scope) cut(cut *record.Cut) (r *row, settled bool) {
	for ; s != nil && !settled; s = s.outer {
		r, settled = s.cuts[cut]
	}
	return r, settled
}

// proveCuts proves the cuts below a node that are still open and hold in s.
func (c *certificate) proveCuts(ctx context.Context, s *scope, n *record.Node) {
	var covering, knapsack []task
	for _, cut := range cutsWithDuals(n) {
		if _, settled := s.cut(cut); settled {
			continue
		}
		switch reason := cut.Reason.(type) {
		case record.Knapsack:
			knapsack = append(knapsack, task{cut, func(a *adder) *row { return c.proveKnapsackCut(cut.Inequality, reason.Row, s.box, a) }})
		case *record.Cover:
			if rows, ok := c.coveringRows(s, reason); ok {
				covering = append(covering, task{cut, func(a *adder) *row { return c.proveCoveringCut(cut.Inequality, reason, rows, s.box, a) }})
			}
		}
	}
	s.share(ctx, covering, &c.coveringLeft)
	s.attempt(ctx, knapsack, knapsackWork)
}

// A task proves a cut with the work of an adder, or returns nil.
type task struct {
	cut   *record.Cut
	prove func(*adder) *row
}

// share does some tasks, and takes what their proofs cost from the given work. Each gets an equal share
// of it. Most need far less, so those that run out start again with what the others have left.
func (s *scope) share(ctx context.Context, tasks []task, work *int64) {
	for before := int64(0); len(tasks) > 0; {
		each := min(*work/int64(len(tasks)), mostWorkForOne)
		if each <= 2*before {
			return
		}
		ranOut, cost := s.attempt(ctx, tasks, each)
		tasks, before, *work = ranOut, each, *work-cost
	}
}

// attempt does some tasks on all cores, with so much work for each. It returns those that ran out of
// work, and what the finished proofs have cost.
func (s *scope) attempt(ctx context.Context, tasks []task, work int64) (ranOut []task, cost int64) {
	adders := make([]*adder, parallel.Workers())
	proved, left := make([]*row, len(tasks)), make([]int64, len(tasks))
	_ = parallel.Each(ctx, len(tasks), func(core, k int) { // prove reports the end of ctx
		if adders[core] == nil {
			adders[core] = newAdder(len(s.box))
		}
		adders[core].work = work
		proved[k] = tasks[k].prove(adders[core])
		left[k] = adders[core].work
	})
	for k, t := range tasks {
		// A cut that fails with work to spare may need the bounds of an inner scope, and stays open.
		if proved[k] != nil {
			s.cuts[t.cut], cost = proved[k], cost+work-left[k]
		} else if left[k] <= 0 {
			s.cuts[t.cut], ranOut = nil, append(ranOut, t)
		}
	}
	return ranOut, cost
}
