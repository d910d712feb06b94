package solve

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/internal/solve/tree"
	"github.com/extform/extform/model"
)

// A record is folded once it has grown by foldBytes. That loses the certificate of what is folded, so a run
// that is to have one waits for certifiableFoldBytes.
const foldBytes, certifiableFoldBytes = 48 << 20, 512 << 20

// A proofTree is a tree over all better solutions. It is kept from one turn to the next.
type proofTree struct {
	*tree.Tree
	root     *record.Node
	replayer *record.Replayer

	// These are as they were when it was planted.
	at     *lp.Solution
	cutoff float64
	free   int // as [run.freeColumns] counts them
}

// branch is a turn of the trees, near the LP's last point. The proof's tree gets at least the given work,
// if it has a part in the turn.
func (r *run) branch(ctx context.Context, least int64) {
	if r.neighbourhoodsAreDue() {
		r.searchNear(ctx)
	}
	if !r.isSettled() && ctx.Err() == nil && r.proofIsDue() {
		r.growProof(ctx, least)
	}
}

// searchNear searches neighbourhoods. A doubtful solution gains more from many small trees than from a large one.
// They would soon have seen all that is near the root's point, so they follow the proof's tree.
func (r *run) searchNear(ctx context.Context) {
	work, used := r.ledger.treeWork(), int64(0)
	if !r.hasSolution() || !r.solutionIsDoubtful() {
		r.ledger.searched(r.searchPair(ctx, r.bound.Last, work))
		return
	}
	at := *r.bound.Last
	if r.proof != nil && r.proof.Guide() != nil {
		at.Point = r.proof.Guide()
	}
	for k := 0; k < smallTrees && used < work && ctx.Err() == nil; k++ {
		used += r.searchPair(ctx, &at, max(work/smallTrees, leastTreeWork))
	}
	r.ledger.searched(used)
}

// searchPair searches two neighbourhoods side by side, keeps their solutions, and returns the longer one's work.
func (r *run) searchPair(ctx context.Context, at *lp.Solution, work int64) int64 {
	found := []primal.Incumbent{r.best, r.best}
	near := []primal.Neighbourhood{r.search.Near.NearLP(at, &r.best), r.search.Near.NearBest(at, &r.best)}
	trees := make([]*tree.Tree, len(near))
	_ = parallel.Each(context.WithoutCancel(ctx), len(near), func(_, k int) { // each tree looks at ctx itself
		trees[k] = tree.Search(ctx, near[k].Whole.Fix(near[k].Values, at.Cuts), &found[k], at, work)
	})
	for k, t := range trees {
		r.best.Offer(found[k].Point())
		near[k].Adapt(t.IsFinished())
	}
	return max(trees[0].Work(), trees[1].Work())
}

// growProof lets the proof's tree go on for its share of the run, or for the least work if that is more.
func (r *run) growProof(ctx context.Context, least int64) {
	for end := r.budget.used + least; !r.isSettled() && ctx.Err() == nil; {
		if r.proof == nil || r.proofIsOutdated() {
			r.proof = r.plantProof(r.bound.Last, r.ledger.proofWork(r.tactics.proof.first, 0, least))
			r.ledger.grown(r.proof.Work())
		}
		p, before := r.proof, r.proof.Work()
		if work := r.ledger.proofWork(r.proofShare(), before, end-r.budget.used); work > 0 {
			p.Grow(ctx, min(work, longestStep))
			r.ledger.grown(p.Work() - before)
		}
		if r.takeProof(); p.Work() == before || p.IsFinished() {
			break
		}
	}
}

// takeProof passes the record of the proof's tree on, after it has folded one that has grown large.
func (r *run) takeProof() {
	p, limit := r.proof, foldBytes
	if r.Certifiable {
		limit = certifiableFoldBytes
	}
	if p.RecordBytes() > limit && !p.IsFinished() {
		p.replayer.Fold(p.root, r.best.Cutoff())
		p.Folded()
	}
	switch {
	case p.IsFinished():
		r.proofs.setTree(p.root, p.replayer, math.Inf(1))
	case r.tactics.alone:
		r.proofs.setTree(p.root, p.replayer, min(p.Bound(), p.cutoff))
		r.tell()
	}
}

// plantProof returns a tree that fixes only the columns whose reduced costs rule a better solution out.
func (r *run) plantProof(at *lp.Solution, work int64) *proofTree {
	p := &proofTree{root: r.leafOf(at), replayer: record.NewReplayer(r.stated), at: at, cutoff: r.best.Cutoff(), free: r.search.Near.Choices(at, &r.best)}
	p.root.Fixed = r.whole.Fixings(at, p.cutoff)
	p.Tree = tree.New(r.whole.Fix(r.whole.Values(p.root.Fixed), at.Cuts), &r.best, at, work)
	p.root.Children = []*record.Node{p.Record()}
	return p
}

// freeColumns returns how many columns the reduced costs leave to choose from.
func (r *run) freeColumns() int { return r.search.Near.Choices(r.bound.Last, &r.best) }

// canBranch reports whether any column has to be whole. If none has, a tree would only solve the LP
// once more.
func (r *run) canBranch() bool {
	return slices.ContainsFunc(r.stated.Columns, func(c model.Column) bool { return c.Integer && !c.IsFixed() })
}

// branchForProof is a step in which the trees insist on the proof.
func (r *run) branchForProof(ctx context.Context) error {
	r.branch(ctx, min(r.ledger.treeWork(), longestStep))
	r.tell()
	return nil
}

// searchOn goes on looking for a solution after the last round of cuts, for a share of the run so far.
// That share is larger if the search is promising.
func (r *run) searchOn(ctx context.Context, promising bool) error {
	if r.canBranch() {
		r.ledger.beginLastSearch(promising)
		for !r.isSettled() && r.ledger.maySearchOn(r.hasSolution(), r.solutionIsDoubtful()) && ctx.Err() == nil {
			r.branch(ctx, r.ledger.treeWork())
			r.tell()
		}
	}
	return ctx.Err()
}
