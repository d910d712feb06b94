package coversep

import (
	"context"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/hull"
	"github.com/extform/extform/model"
)

// minViolation is the share of its right-hand side by which the point has to miss a cut.
const minViolation = 1e-4

// maxEdges bounds the diagram of a set, which the oracle passes over at every step.
const maxEdges = 60000

// maxClasses bounds the columns of the master LP, whose time grows with their cube.
const maxClasses = 300

// maxProofSteps bounds the proof of one cut, to some 10 ms.
const maxProofSteps = 500000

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
func (w *worker) separate(ctx context.Context, v *view, rows []int32, maxRHS int64, seed uint64) []model.Inequality {
	w.load(v, rows)
	x := make([]float64, len(w.patch.classes.masks))
	for k, j := range w.patch.columns {
		x[w.patch.class[k]] += v.x[j]
	}
	w.oracle.start(ctx, w.patch.classes.masks, x)
	core, verdict := w.hull.Separate(x, &w.oracle, hull.Options{MaxRHS: maxRHS, MinViolation: minViolation, Seed: seed, AlwaysAsk: true})
	if verdict != hull.Violated {
		return nil
	}
	partial, rows := w.patch.unfold(core)
	cut, ok := w.lifter.lift(partial, rows, &w.rows.Supports, v.reduced)
	if !ok || !w.prover.proves(cut, rows, &w.rows.Supports, maxProofSteps) {
		return nil
	}
	cut.Row = int(w.rows.Row[slices.Min(rows)])
	return []model.Inequality{cut}
}

// load builds the patch and the diagram for as many of the first rows as the limits allow.
// One row always fits, since its columns form one class.
func (w *worker) load(v *view, rows []int32) {
	for p := &w.patch; ; rows = rows[:len(rows)*3/4] {
		if p.load(rows, v.support); len(p.classes.masks) > maxClasses {
			continue
		}
		p.reorder(w.orderer.arrange(len(rows), p.classes.masks), v.support)
		if w.diagram.build(len(rows), p.classes.masks, maxEdges) {
			return
		}
	}
}
