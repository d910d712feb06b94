package plain

import (
	"slices"

	"github.com/extform/extform/internal/record"
)

// A task is the search below one node.
type task struct {
	open   []*node // the next one is last
	cutoff float64
	limit  int64 // of its work

	work   int64
	closed float64 // the sum of the shares of the nodes that it has closed
	cover  []int32 // a solution below the cutoff, or nil
}

// A worker does one task after another, on one core.
type worker struct {
	ascent
	multipliers, prices record.Multipliers // for the rows of the model
	candidates          []candidate
	spare               []*node // closed ones, whose memory is used again
}

// A candidate for branching is a column with its value in the average of the Lagrangian solutions.
type candidate struct {
	column int32
	value  float64
}

// search goes depth first, until it has a solution or has done its work.
func (w *worker) search(t *task) {
	for len(t.open) > 0 && t.work < t.limit && t.cover == nil {
		n := t.open[len(t.open)-1]
		if n.box.IsOpen() {
			w.visit(t, n)
		}
		if n.box.IsOpen() {
			t.open = append(t.open, w.branch(n))
		} else {
			t.open, t.closed, w.spare = t.open[:len(t.open)-1], t.closed+n.share, append(w.spare, n)
		}
	}
}

// visit raises the bound of a node, and lets the replay close or narrow it.
func (w *worker) visit(t *task, n *node) {
	b := n.box
	copy(w.multipliers[:], n.multipliers)
	t.work += w.ascend(b, &w.multipliers, t.cutoff)
	copy(n.multipliers, w.multipliers[:])
	w.candidates = w.candidates[:0]
	for k, place := range w.places {
		if w.average[k] > 0 {
			w.candidates = append(w.candidates, candidate{b.Columns[place].Column, w.average[k]})
		}
	}
	if b.Narrow(&w.multipliers, t.cutoff); b.IsOpen() && len(b.Rows) == 0 {
		if b.Paid < t.cutoff {
			t.cover = slices.Clone(b.Taken)
		}
		b.Close()
	}
}

// branch splits a node that has just been visited. The node keeps the solutions with the column at 0, and
// the result has the others.
func (w *worker) branch(n *node) *node {
	one := &node{}
	if last := len(w.spare) - 1; last >= 0 {
		one, w.spare = w.spare[last], w.spare[:last]
	} else {
		one.box = &record.Box{}
	}
	place := w.choose(n.box)
	share := shareOfOne(n.box, place)
	n.box.Split(place, one.box)
	one.multipliers = append(one.multipliers[:0], n.multipliers...)
	one.share, n.share = n.share*share, n.share*(1-share)
	return one
}

// shareOfOne guesses which share of a box's tree has the column at a place at 1. It is a fifth where the
// column's rows have many others, and more where the branch with 0 leaves them few.
func shareOfOne(b *record.Box, place int) float64 {
	const ofLongRows, ofShortRows = 0.2, 0.8
	rows, shortness := b.Columns[place].Rows, 0.0
	for _, i := range rows {
		shortness += 1 / float64(b.Free[i]-1)
	}
	return ofLongRows + float64((ofShortRows-ofLongRows)*shortness/float64(len(rows)))
}

// leaning is below 1 so that a column near 1 is preferred to one near 0. Its branch with 0 is the larger one,
// and gains more.
const leaning = 0.7

// choose returns the place of the column to branch on. It is fractional, and its rows have high multipliers
// and few other columns.
func (w *worker) choose(b *record.Box) (place int) {
	for _, i := range b.Rows {
		w.prices[i] = w.multipliers[i] / float64(b.Free[i])
	}
	most, candidates := 0.0, w.candidates
	for k, c := range b.Columns { // both lists rise
		for len(candidates) > 0 && candidates[0].column < c.Column {
			candidates = candidates[1:]
		}
		if len(candidates) > 0 && candidates[0].column == c.Column {
			x := candidates[0].value
			if promise := x * (1 - float64(leaning*x)) * w.prices.Sum(c.Rows); promise > most {
				place, most = k, promise
			}
		}
	}
	return place
}
