package simplex

import "github.com/extform/extform/model"

// Rest tells the solver that the marked columns are unlikely to leave their lower
// bounds. The steps then pass over them, which saves time and changes no result: each
// solve ends by pricing them, and wakes those that turn out to matter.
func (lp *LP) Rest(columns []bool) {
	lp.resting, lp.changed = lp.resting[:0], true
	for j, rest := range columns {
		if rest && !lp.basic[j] && lp.given.lower[j] == 0 {
			lp.resting = append(lp.resting, int32(j))
		}
	}
}

// awakeRows returns the rows without the resting columns.
func (lp *LP) awakeRows() model.Matrix {
	if len(lp.resting) == 0 {
		return lp.rows
	}
	resting := make([]bool, lp.n)
	for _, j := range lp.resting {
		resting[j] = true
	}
	awake := model.Matrix{Start: make([]int, 1, lp.m+1)}
	for i := range lp.m {
		index, value := lp.rows.Line(i)
		for k, j := range index {
			if !resting[j] {
				awake.Index, awake.Value = append(awake.Index, j), append(awake.Value, value[k])
			}
		}
		awake.Append(nil, nil)
	}
	return awake
}

// wake ends the rest of the columns whose reduced cost is wrong, or else of all. It
// reports whether there were any.
func (lp *LP) wake(all bool) bool {
	still := lp.resting[:0]
	for _, j := range lp.resting {
		if !all && lp.reduced[j] >= -lp.dualTolerance {
			still = append(still, j)
		}
	}
	if len(still) == len(lp.resting) {
		return false
	}
	lp.resting = still
	lp.awake = lp.awakeRows()
	return true
}
