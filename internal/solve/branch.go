package solve

import (
	"context"
	"slices"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/internal/solve/tree"
	"github.com/extform/extform/model"
)

// A turn is what the trees of one step may do.
type turn struct {
	work  int64          // for each tree
	proof tree.Allowance // for the trees instead, if one tries to finish the proof; zero if none may

	insists bool // a try at the proof is worth it however many columns are free
}

// A plan is a tree that is about to be searched.
type plan struct {
	whole  *reduce.Whole
	values []float64 // as [reduce.Whole.Fix] takes them
	work   tree.Allowance

	root  *record.Node        // if not nil, it shows that every better solution has those values
	adapt func(finished bool) // may be nil
}

// branch searches a tree on each core, near the LP's last point. It keeps their solutions and their proofs.
func (r *run) branch(ctx context.Context, turn turn) {
	at := r.bound.Last
	plans, proofWork := r.planTrees(at, turn)
	trees, found := make([]*tree.Tree, len(plans)), slices.Repeat([]primal.Incumbent{r.best}, len(plans))
	_ = parallel.Each(context.WithoutCancel(ctx), len(plans), func(_, k int) { // each tree looks at ctx itself
		trees[k] = tree.Search(ctx, plans[k].whole.Fix(plans[k].values, at.Cuts), &found[k], at, plans[k].work)
	})
	work := int64(0)
	for k, t := range trees {
		r.best.Offer(found[k].Point())
		work = max(work, t.Work())
		if adapt := plans[k].adapt; adapt != nil {
			adapt(t.IsFinished())
		}
		if root := plans[k].root; root != nil && t.IsFinished() {
			root.Children = []*record.Node{t.Record()}
			r.proofs.addTree(root)
			r.completeTrees++
		}
	}
	r.ledger.searched(work, proofWork)
}

// planNear returns the plan for a neighbourhood.
func planNear(near primal.Neighbourhood, work int64) plan {
	return plan{whole: near.Whole, values: near.Values, work: tree.Allowance{First: work}, adapt: near.Adapt}
}

// planEverything returns the plan that fixes only the columns whose reduced costs rule a better solution out.
func (r *run) planEverything(at *lp.Solution, work tree.Allowance) plan {
	root := r.leafOf(at)
	root.Fixed = r.whole.Fixings(at, r.best.Cutoff())
	return plan{whole: r.whole, values: r.whole.Values(root.Fixed), work: work, root: root}
}

// canBranch reports whether any column has to be whole. If none has, a tree would only solve the LP
// once more.
func (r *run) canBranch() bool {
	return slices.ContainsFunc(r.stated.Columns, func(c model.Column) bool { return c.Integer && !c.IsFixed() })
}

// branchForProof is a step in which the trees insist on the proof.
func (r *run) branchForProof(ctx context.Context) error {
	r.branch(ctx, r.lastTurn())
	r.tell()
	return nil
}

// searchOn goes on looking for a solution after the last round of cuts, for a share of the run so far.
// That share is larger if the search is promising.
func (r *run) searchOn(ctx context.Context, promising bool) error {
	if r.canBranch() {
		r.ledger.beginLastSearch(promising)
		for !r.isSettled() && r.ledger.maySearchOn(r.hasSolution()) && ctx.Err() == nil {
			r.branch(ctx, r.nextTurn())
			r.tell()
		}
	}
	return ctx.Err()
}
