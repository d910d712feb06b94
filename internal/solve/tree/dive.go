package tree

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/model"
)

// Dives get the share diveShare of a lane's work, and firstDiveShare until there is a solution.
const diveShare, firstDiveShare = 0.05, 0.5

// diveIsDue reports whether dives have had less than their share. A covering model needs none once it has a
// solution, as each branch that puts a column at 1 leads toward one.
func (l *lane) diveIsDue() bool {
	if math.IsInf(l.cutoff, 1) {
		return float64(l.diveWork) <= firstDiveShare*float64(l.work())
	}
	return !l.tree.mostlyCovering && float64(l.diveWork) < diveShare*float64(l.work())
}

// dive takes a step of a dive, which looks for a solution below a vertex and leaves no record. The step rounds
// up the column that lacks least to the next whole number. If that leaves no better solution, it rounds the column
// down instead. If that fails too, the lane goes back to its next node.
//
// The tree's own branches are chosen to raise the bound. Under equations, they seldom lead to a solution.
func (l *lane) dive(ctx context.Context) {
	before, point := l.work(), l.diving
	l.diving = nil
	if j := l.nearestToWhole(point); j >= 0 && len(l.undo) < len(point)+maxDepth {
		l.diving = l.round(ctx, j, point[j])
	}
	if l.diving == nil {
		l.jumpTo(l.next)
	}
	l.diveWork += l.work() - before
}

// round returns the LP's point with column j above x, or else with it below. It returns nil if neither may lead
// to a better solution.
func (l *lane) round(ctx context.Context, j int32, x float64) []float64 {
	kept := len(l.undo)
	for _, way := range []narrowing{{j, math.Ceil(x), math.Inf(1)}, {j, math.Inf(-1), math.Floor(x)}} {
		l.takeBack(kept)
		if l.narrow(way); way.lower == 1 {
			l.excludeRivals(j)
		}
		if at, err := l.lp.Solve(ctx, lp.NoLimit); err == nil && l.gap(at.Bound) > 0 {
			l.tryRounding(at.Point)
			return at.Point
		}
	}
	return nil
}

// nearestToWhole returns the fractional column that lacks least to the next whole number, or -1.
func (l *lane) nearestToWhole(point []float64) int32 {
	best, most := int32(-1), integrality
	for _, j := range l.fractional(point) {
		if fraction := point[j] - math.Floor(point[j]); fraction > most && fraction < 1-integrality {
			best, most = j, fraction
		}
	}
	return best
}

// excludeRivals fixes the columns at 0 that share a packing row with column j. The LP would find that out
// by itself, but only in many steps.
func (l *lane) excludeRivals(j int32) {
	for _, i := range l.tree.packing.At(int(j)) {
		columns, _ := l.tree.part.Model.Matrix.Line(int(i))
		for _, k := range columns {
			if lower, upper := l.lp.Bounds(k); k != j && lower < upper {
				l.narrow(narrowing{k, 0, 0})
			}
		}
		l.overhead += int64(3 * len(columns))
	}
}

// packingRows returns for each column the rows which say that a sum of 0/1 columns is at most 1.
func packingRows(m *model.Model) (rowsOf covering.Sets) {
	var rows covering.Sets
	for i, row := range m.Rows {
		columns, values := m.Matrix.Line(i)
		if row.Upper == 1 && !slices.ContainsFunc(values, func(a float64) bool { return a != 1 }) &&
			!slices.ContainsFunc(columns, func(j int32) bool { return !m.Columns[j].IsBinary() }) {
			rows.Items = append(rows.Items, columns...)
		}
		rows.Close()
	}
	rowsOf.Invert(&rows, len(m.Columns))
	return rowsOf
}
