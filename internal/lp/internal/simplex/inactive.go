package simplex

import "github.com/extform/extform/model"

// deactivate holds the marked columns at the bounds where they are, unless they are basic. The
// steps pass over such columns, which saves time and changes no result: each solve ends by
// pricing them, and activates those that turn out to matter.
func (lp *LP) deactivate(marked []bool) {
	lp.inactive = lp.inactive[:0]
	for j, mark := range marked {
		if mark && !lp.basic[j] && !lp.isFree(int32(j)) {
			lp.place(int32(j), lp.move[j])
			lp.inactive = append(lp.inactive, heldColumn{int32(j), lp.move[j]})
			lp.lower[j], lp.upper[j], lp.move[j] = lp.value[j], lp.value[j], 0
		}
	}
	lp.listActive()
}

// A heldColumn is an inactive column, with the way in which it could leave its bound.
type heldColumn struct {
	column int32
	move   int8
}

// listActive makes the copy of the rows that has no inactive columns.
func (lp *LP) listActive() {
	held := make([]bool, lp.n)
	for _, h := range lp.inactive {
		held[h.column] = true
	}
	a := model.Matrix{Start: append(lp.active.Start[:0], 0), Index: lp.active.Index[:0], Value: lp.active.Value[:0]}
	for i := range lp.m {
		index, value := lp.rows.Line(i)
		for k, j := range index {
			if !held[j] {
				a.Index, a.Value = append(a.Index, j), append(a.Value, value[k])
			}
		}
		a.Append(nil, nil)
	}
	lp.active = a
	lp.work += int64(2 * len(lp.rows.Index))
}

// release gives inactive columns their bounds back: all of them, or only those whose reduced cost
// has the wrong sign. It reports whether any of these can move.
func (lp *LP) release(all bool) (released bool) {
	still := lp.inactive[:0]
	for _, h := range lp.inactive {
		j := h.column
		if !all && float64(h.move)*lp.reduced[j] >= -lp.dualTolerance {
			still = append(still, h)
			continue
		}
		lp.lower[j], lp.upper[j] = lp.given.lower[j], lp.given.upper[j]
		lp.place(j, h.move)
		released = released || h.move != 0
	}
	lp.inactive = still
	return released
}
