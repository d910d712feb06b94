package lu

import (
	"math"
	"slices"
)

const (
	// leastPivot is the size below which a column counts as dependent on the others.
	// The matrix is scaled, so its entries start near 1.
	leastPivot = 1e-10

	// threshold is the least share of its column's largest entry that a pivot may
	// have. It trades sparsity against the growth of rounding errors.
	threshold = 0.1

	// candidates is how many lines are searched for a pivot once one has been found.
	candidates = 4

	// askEvery is the work between two questions whether to give up. Few factorisations take as much.
	askEvery = 100_000_000
)

// A kernel runs Gaussian elimination on the part of a matrix that has no pivot yet.
type kernel struct {
	columns               lines
	rows                  lines // only their indices are used
	byColumn, byRow       buckets
	largest               []float64 // in each column, or 0 if not known
	entries               int
	rowsLeft, columnsLeft int

	// The result. Until it is complete, upper is indexed by the caller's columns.
	order           []int32
	pivot           []float64
	columnAt, rowOf []int32
	lower, upper    []triple
	work            int64

	giveUp func(work int64) bool
	askAt  int64

	// scans is the work of searching within columns. While the columns are short, the fixed rates in
	// work cover it. Once the factors fill in it is far more, so it counts toward giving up.
	scans int64

	multiplier []float64 // for each row, in the current step
	updated    []int32   // for each row, the last column that was found to have it, from 1
	loaded     []triple
	pivotRow   []int32
	dense      []float64
}

// load takes the pivots of the unit columns, and keeps the rest of the matrix.
func (k *kernel) load(m int, units []int32, columns []Column) {
	k.order, k.lower, k.upper, k.loaded = append(k.order[:0], units...), k.lower[:0], k.upper[:0], k.loaded[:0]
	k.pivot, k.multiplier, k.updated = zeroed(k.pivot, m), zeroed(k.multiplier, m), zeroed(k.updated, m)
	k.columnAt, k.rowOf, k.largest = filled(k.columnAt, m, -1), filled(k.rowOf, len(columns), -1), zeroed(k.largest, len(columns))
	for _, i := range units {
		k.pivot[i] = 1
	}
	for j, c := range columns {
		for at, i := range c.Index {
			if e := (triple{i, int32(j), c.Value[at]}); k.pivot[i] != 0 {
				k.upper = append(k.upper, e)
			} else {
				k.loaded = append(k.loaded, e)
			}
		}
	}
	const room = 3 // for the first entries that elimination fills in
	k.columns.fill(len(columns), k.loaded, false, room)
	k.rows.fill(m, k.loaded, true, room)
	k.byColumn.reset(len(columns), m)
	k.byRow.reset(m, len(columns))
	for j := range int32(len(columns)) {
		k.byColumn.insert(j, k.columns.len(j))
	}
	for i := range int32(m) {
		if k.pivot[i] == 0 {
			k.byRow.insert(i, k.rows.len(i))
		}
	}
	k.entries, k.rowsLeft, k.columnsLeft = len(k.loaded), m-len(units), len(columns)
	k.work = int64(12*len(k.loaded) + 3*len(k.upper))
}

func filled(s []int32, n int, v int32) []int32 {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = v
	}
	return s
}

// eliminate pivots until no acceptable entry is left.
func (k *kernel) eliminate() {
	for k.rowsLeft > 0 && k.columnsLeft > 0 && k.goesOn() {
		best := k.choosePivot()
		switch {
		case best.row < 0:
			return
		case best.fill > 0 && k.isDense():
			k.eliminateDense()
			return
		}
		k.pivotOn(best.row, best.column)
	}
}

// goesOn reports whether the elimination is still wanted.
func (k *kernel) goesOn() bool {
	spent := k.work + k.scans
	if k.giveUp == nil || spent < k.askAt {
		return true
	}
	k.askAt = spent + askEvery
	if !k.giveUp(spent) {
		return true
	}
	k.work = spent
	return false
}

// A choice is a pivot with the most entries that it could fill in.
type choice struct {
	row, column int32
	fill        int64
}

// choosePivot searches the shortest columns and rows for a pivot that fills in little.
func (k *kernel) choosePivot() choice {
	best, searched := choice{-1, -1, math.MaxInt64}, 0
	for count := int32(1); int(count) <= max(k.rowsLeft, k.columnsLeft); count++ {
		unbeatable := int64(count-1) * int64(count-1)
		for j := k.byColumn.first(count); j >= 0; j = k.byColumn.next[j] {
			k.searchColumn(j, &best)
			searched++
			if best.fill <= unbeatable || best.row >= 0 && searched >= candidates {
				return best
			}
		}
		for i := k.byRow.first(count); i >= 0; i = k.byRow.next[i] {
			k.searchRow(i, &best)
			searched++
			if best.fill <= unbeatable || best.row >= 0 && searched >= candidates {
				return best
			}
		}
	}
	return best
}

func (k *kernel) searchColumn(j int32, best *choice) {
	index, value := k.columns.line(j)
	least := k.leastAcceptable(j)
	for at, i := range index {
		if fill := int64(len(index)-1) * int64(k.rows.len(i)-1); fill < best.fill && math.Abs(value[at]) >= least {
			*best = choice{i, j, fill}
		}
	}
	k.work += int64(10 + 2*len(index))
}

func (k *kernel) searchRow(i int32, best *choice) {
	columns, _ := k.rows.line(i)
	for _, j := range columns {
		index, value := k.columns.line(j)
		k.scans += int64(len(index))
		fill := int64(len(index)-1) * int64(len(columns)-1)
		if fill < best.fill && math.Abs(value[slices.Index(index, i)]) >= k.leastAcceptable(j) {
			*best = choice{i, j, fill}
		}
	}
	k.work += int64(10 + 6*len(columns))
}

// leastAcceptable returns the size that a pivot in column j needs.
func (k *kernel) leastAcceptable(j int32) float64 {
	if k.largest[j] == 0 {
		_, value := k.columns.line(j)
		largest := 0.0
		for _, v := range value {
			v = math.Abs(v)
			if v > largest {
				largest = v
			}
		}
		k.largest[j] = largest
	}
	return max(threshold*k.largest[j], leastPivot)
}

// record notes a pivot.
func (k *kernel) record(row, column int32, pivot float64) {
	k.order, k.pivot[row] = append(k.order, row), pivot
	k.columnAt[row], k.rowOf[column] = column, row
	k.rowsLeft--
	k.columnsLeft--
}

// pivotOn eliminates the other entries of a column with one row.
func (k *kernel) pivotOn(row, column int32) {
	pivot := k.columns.remove(column, row)
	k.rows.remove(row, column)
	k.record(row, column, pivot)
	k.byColumn.remove(column)
	k.byRow.remove(row)

	first := len(k.lower)
	index, value := k.columns.line(column)
	for at, i := range index {
		k.multiplier[i] = value[at] / pivot
		k.lower = append(k.lower, triple{i, row, k.multiplier[i]})
		k.rows.remove(i, column)
	}
	below := k.lower[first:]
	others, _ := k.rows.line(row)
	k.pivotRow = append(k.pivotRow[:0], others...)
	k.entries -= 1 + len(below) + len(others)
	for _, j := range k.pivotRow {
		u := k.columns.remove(j, row)
		k.upper = append(k.upper, triple{row, j, u})
		if len(below) > 0 {
			k.updateColumn(j, u, below)
		}
		k.largest[j] = 0
		k.byColumn.change(j, k.columns.len(j))
	}
	for _, e := range below {
		k.multiplier[e.row], k.updated[e.row] = 0, 0
		k.byRow.change(e.row, k.rows.len(e.row))
	}
	k.work += int64(60 + 25*(len(below)+len(others)))
}

// updateColumn subtracts u times the multipliers from column j.
func (k *kernel) updateColumn(j int32, u float64, below []triple) {
	index, value := k.columns.line(j)
	for at, i := range index {
		value[at] -= float64(u * k.multiplier[i])
		k.updated[i] = j + 1
	}
	for _, e := range below {
		if k.updated[e.row] != j+1 {
			k.columns.add(j, e.row, -u*e.value)
			k.rows.add(e.row, j, 0)
			k.entries++
			k.work += 12
		}
	}
	for _, e := range below {
		k.updated[e.row] = 0
	}
	k.work += int64(2*len(index) + 2*len(below))
}

// complete gives unit columns to the rows without a pivot, drops the columns without
// one, and numbers the columns of U by their rows.
func (k *kernel) complete() {
	for i, p := range k.pivot {
		if p == 0 {
			k.order, k.pivot[i] = append(k.order, int32(i)), 1
		}
	}
	kept := k.upper[:0]
	for _, e := range k.upper {
		e.column = k.rowOf[e.column]
		if e.column >= 0 && math.Abs(e.value) > tiny {
			kept = append(kept, e)
		}
	}
	k.upper = kept
	k.lower = slices.DeleteFunc(k.lower, func(e triple) bool { return math.Abs(e.value) <= tiny })
}
