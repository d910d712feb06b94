package covercut

import (
	"context"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/hull"
)

const (
	// minViolation is the share of its right-hand side by which the point has to miss a cut.
	// Shallower ones cost the LP more steps than they gain. Where right-hand sides of fineRHS
	// are allowed, cuts can be that exact, and the share is minFineViolation.
	minViolation, minFineViolation, fineRHS = 1e-3, 1e-4, 1000

	// edgesPerPair bounds the diagram of a set, for each pair of its rows. The oracle passes over
	// the diagram at every step, and so takes no more than a few times what the master LP does.
	edgesPerPair = 3

	// leastEdges is the bound for a small set.
	leastEdges = 8000

	// maxClasses bounds the columns of the master LP, whose time grows with their cube.
	maxClasses = 300

	// cutsPerSet bounds the cuts from one set. Few sets have half as many.
	cutsPerSet = 10

	// maxProofSteps bounds the proof of one cut, to some 10 ms.
	maxProofSteps = 500000
)

// A worker finds the cuts for one set of rows after another, on one core.
type worker struct {
	rows *covering.Rows

	patch   patch
	orderer orderer
	diagram diagram
	oracle  oracle
	hull    hull.Separator
	lifter  lifter
	prover  prover
}

func newWorker(rows *covering.Rows, columns int) *worker {
	w := &worker{rows: rows}
	w.patch.placeOf = make([]int32, columns)
	w.oracle.diagram = &w.diagram
	w.lifter = lifter{patch: &w.patch, diagram: &w.diagram, coefficient: make([]int64, columns)}
	w.prover.coefficient, w.prover.covers = make([]int64, columns), make([]mask, columns)
	return w
}

func (w *worker) totalWork() int64 {
	return w.patch.work + w.orderer.work + w.diagram.work + w.hull.Work + w.lifter.work + w.prover.work
}

// separate returns proved cuts for some rows of a view, the first of which matter most.
func (w *worker) separate(ctx context.Context, v *view, rows []int32, maxRHS int64, seed uint64) (found []finding) {
	if !w.load(v, rows) {
		return nil
	}
	opt := hull.Options{MaxRHS: maxRHS, MinViolation: minViolation, Seed: seed, AlwaysAsk: true}
	if maxRHS >= fineRHS {
		opt.MinViolation = minFineViolation
	}
	for _, partial := range w.cutsOnSupport(ctx, v, opt) {
		cut, ok := w.lifter.lift(partial.cut, partial.rows, w.rows, v)
		if ok && w.prover.proves(cut, partial.rows, w.rows, maxProofSteps) {
			found = append(found, finding{cut, partial.rows})
		}
		if ctx.Err() != nil {
			break
		}
	}
	return found
}

// cutsOnSupport returns violated cuts for the patch, in the columns that are above 0. The
// most violated one usually needs only a few of the rows, and hides others that need more.
// So the search goes on without one of its columns, until the point is inside.
func (w *worker) cutsOnSupport(ctx context.Context, v *view, opt hull.Options) (found []finding) {
	x := make([]float64, len(w.patch.classes.masks))
	for k, j := range w.patch.columns {
		x[w.patch.class[k]] += v.x[j]
	}
	w.oracle.start(ctx, &w.patch, v, x)
	cut, verdict := w.hull.Separate(x, &w.oracle, opt)
	for tries := 1; verdict == hull.Violated || verdict == hull.TooFine; tries++ {
		if verdict == hull.Violated {
			found = append(found, w.patch.unfold(cut))
		}
		j, ok := w.hull.Release(x)
		if !ok || tries == cutsPerSet {
			break
		}
		w.oracle.ignore(j)
		cut, verdict = w.hull.Resume(x, &w.oracle, opt)
	}
	return found
}

// load builds the patch and the diagram for as many of the first rows as the limits allow. It
// returns false if that is none.
func (w *worker) load(v *view, rows []int32) bool {
	maxEdges := max(leastEdges, min(edgesPerPair*len(rows)*len(rows), maxLiftingEdges))
	for p := &w.patch; len(rows) > 0; rows = rows[:len(rows)*3/4] {
		p.load(rows, v.residual)
		if len(p.classes.masks) > maxClasses {
			continue
		}
		p.reorder(w.orderer.arrange(p.demands.units, p.classes.masks), v.residual)
		if w.diagram.build(p.demands, p.classes.masks, maxEdges) {
			return true
		}
	}
	return false
}
