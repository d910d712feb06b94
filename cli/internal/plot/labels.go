package plot

import (
	"cmp"
	"math"
	"slices"
)

// A label names a line, or the gap, at its right end.
type label struct {
	class, colour string
	text          string
	value         float64 // that it points to
	y             float64 // of the middle of its text
}

// labelSpacing is the least distance between the middles of two labels.
const labelSpacing = 18

// endLabels returns the labels from the top down, without their positions.
func endLabels(c Chart, values scale) []label {
	last := c.last()
	var labels []label
	if last.HasBest {
		labels = append(labels, label{class: "best", colour: bestColour, text: "best cover " + values.label(last.Best), value: last.Best})
		if gap := c.advance(last.Bound, last.Best); gap > 0 && !c.Optimal {
			labels = append(labels, label{class: "note", colour: noteColour, text: gapText(gap, last.Best), value: (last.Bound + last.Best) / 2})
		}
	}
	first := "LP bound "
	if c.AnyBounds {
		first = "first bound "
	}
	labels = append(labels,
		label{class: "bound", colour: boundColour, text: "bound " + values.boundLabel(last.Bound, c.sense()), value: last.Bound},
		label{class: "note", colour: noteColour, text: first + values.boundLabel(c.lpBound(), c.sense()), value: c.lpBound()})
	if c.Maximize {
		slices.Reverse(labels)
	}
	// Labels whose lines coincide keep the order above.
	slices.SortStableFunc(labels, func(a, b label) int {
		if isFlat(a.value, b.value) {
			return 0
		}
		return cmp.Compare(b.value, a.value)
	})
	return labels
}

// gapText also gives the gap as a share of the cover, as solvers do, unless the
// cover is so near 0 that this says nothing.
func gapText(gap, best float64) string {
	text := "gap " + format(gap, roughDigits)
	if gap <= math.Abs(best) {
		text += " (" + format(100*gap/math.Abs(best), 2) + "%)"
	}
	return text
}

// spread puts each label beside its value, and then moves those that overlap: down
// as far as needed, and back up if that leaves the scale.
func spread(labels []label, values scale) {
	limit := values.to
	for k := range labels {
		labels[k].y = max(values.at(labels[k].value), limit)
		limit = labels[k].y + labelSpacing
	}
	limit = values.from
	for k := range slices.Backward(labels) {
		labels[k].y = min(labels[k].y, limit)
		limit = labels[k].y - labelSpacing
	}
}
