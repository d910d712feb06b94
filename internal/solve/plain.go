package solve

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/tree/plain"
	"github.com/extform/extform/model"
)

const (
	// A plain tree grows about exponentially with the fractional columns of the LP. With more than
	// mostFractional it has no chance, and its first dive alone would take much memory.
	mostFractional = 400

	// mostTreeBytes is the size of its open nodes at which a plain tree is given up. Those that finish need a tenth of it.
	mostTreeBytes = 40 << 20

	// The transcript of a plain tree may have so many duals and fixings, of some 25 bytes each. A certificate
	// of the longer one has several hundred megabytes. The shorter one is for a caller who has announced none.
	longTranscript, shortTranscript = 4_000_000, 100_000
)

// plantTree gives the run its plain tree, if the model and its first LP suit one.
func (r *run) plantTree() {
	first, fractional := r.bound.First, 0
	for _, x := range first.Point {
		if model.Tolerance < x && x < 1-model.Tolerance {
			fractional++
		}
	}
	entries := int64(shortTranscript)
	if r.Certifiable {
		entries = longTranscript
	}
	if r.isPlanted = true; fractional <= mostFractional && r.hasSolution() && r.isPlain() {
		r.plainTree = plain.New(r.stated, first.Duals, entries)
	}
}

// isPlain reports whether the model has only plain rows with equal coefficients, and 0/1 columns whose costs are not negative.
func (r *run) isPlain() bool {
	var columns []int32
	for i, role := range r.reading.Roles {
		columns = covering.AppendPlain(columns[:0], r.stated, i)
		if (len(columns) == 0 || !role.Plain) && role.Kind != covering.Redundant && role.Kind != covering.EarlierCut {
			return false
		}
	}
	return !slices.ContainsFunc(r.stated.Columns, func(c model.Column) bool {
		return !(c.IsFixed() && c.Cost == 0) && !(covering.IsChoice(c) && c.IsBinary() && c.Cost >= 0)
	})
}

// firstLP is the step that solves the LP without cuts. Its point says which methods are worth a try.
func (r *run) firstLP(ctx context.Context) error {
	err := r.solveLP(ctx, func() (*lp.Solution, error) { return r.lp.SolveQuickly(ctx, 0) })
	if err == nil {
		r.plantTree()
		r.tell()
	}
	return err
}

// growPlainTree is a step of the plain tree. The heuristic comes first, since each unit that it takes off the
// solution makes the tree several times smaller.
func (r *run) growPlainTree(ctx context.Context) error {
	t := r.plainTree
	before, work := t.Work(), r.plainTreeWork()
	searched := r.search.RunHeuristic(ctx, r.heuristicBeforeTree(work))
	if t.Run(ctx, &r.best, work); t.Bound() >= r.best.Cutoff() { // the open nodes now close at once, which a certificate needs
		t.Run(ctx, &r.best, mostPlainStep)
	}
	r.budget.used, r.plainWork = r.budget.used+searched+t.Work()-before, r.plainWork+searched+t.Work()-before
	if r.proofs.ofPlainTree = max(r.proofs.ofPlainTree, t.Bound()); t.IsFinished() {
		r.proofs.transcript = t.Transcript()
	}
	if t.IsFinished() || t.Bytes() > mostTreeBytes {
		r.plainTree = nil
	}
	r.tell()
	return nil
}

// plainTreeLeft guesses what the plain tree still needs. That is +Inf while it has closed nothing.
func (r *run) plainTreeLeft() float64 {
	if closed := r.plainTree.Closed(); closed > 0 {
		return float64(r.plainTree.Work()) * (1 - closed) / closed
	}
	return math.Inf(1)
}

// finishByPlainTree lets the plain tree go on for as long as it is on course to finish within the budget.
func (r *run) finishByPlainTree(ctx context.Context) {
	if !r.isPlanted && !r.isSettled() {
		r.plantTree()
	}
	for r.plainTree != nil && !r.isSettled() && !r.budget.isSpent() && ctx.Err() == nil && r.plainTreeIsOnCourse() {
		_ = r.growPlainTree(ctx) // it has no error
	}
}
