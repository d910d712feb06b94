package benchmark

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// numbered returns a model without rows whose columns are x1, x2, ..., binary
// and of the given costs.
func numbered(costs []float64) *model.Model {
	m := &model.Model{Objective: "obj", Columns: make([]model.Column, len(costs))}
	for j, cost := range costs {
		m.Columns[j] = model.Binary("x"+strconv.Itoa(j+1), cost)
	}
	return m
}

func rowName(i int) string { return "r" + strconv.Itoa(i+1) }

// numberedBytes is the memory for a numbered model, and for a copy of its entries
// on their way in.
func numberedBytes(columns, rows, entries int) int {
	const nameBytes = 32 // the name, and the digits that it is made from
	return columns*(source.ColumnBytes+nameBytes+8) + rows*(source.RowBytes+nameBytes) + 2*entries*source.EntryBytes
}

// reserve makes room in m for so many rows and entries.
func reserve(m *model.Model, rows, entries int) {
	m.Rows = make([]model.Row, 0, rows)
	m.Matrix = model.Matrix{Start: make([]int, 1, rows+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
}

// ones returns n ones.
func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// covering returns the model of n columns with these covering rows, unless t has
// an error or values left. Nil costs, and nil values in rows, stand for ones.
func (t *numberText) covering(n int, costs []float64, rows *model.Matrix) *model.Model {
	t.end()
	if !t.book(numberedBytes(n, rows.Len(), 0) + 8*(len(rows.Index)-len(rows.Value))) {
		return nil
	}
	if costs == nil {
		costs = ones(n)
	}
	m := numbered(costs)
	setCoveringRows(m, rows)
	return m
}

// setCoveringRows gives a model without rows these covering rows, as r1, r2, ...
func setCoveringRows(m *model.Model, rows *model.Matrix) {
	m.Matrix = *rows
	if rows.Value == nil {
		m.Matrix.Value = ones(len(rows.Index))
	}
	m.Rows = slices.Grow(m.Rows, rows.Len())
	for i := range rows.Len() {
		m.Rows = append(m.Rows, model.AtLeast(rowName(i), 1))
	}
}

// appendSet reads size indices from first to last and appends them to a, as a
// sorted line from 0 without repeats and without values.
func (t *numberText) appendSet(a *model.Matrix, size int, what subject, first, last int) {
	from := len(a.Index)
	for k := 0; k < size && t.book(source.Growth*4); k++ {
		a.Index = source.Push(a.Index, int32(t.whole(what, first, last)-first))
	}
	t.book(source.Growth * (8 + 8)) // the line's start, and perhaps its cost
	closeSet(a, from)
}

// closeSet makes a line of the indices of a from this position on.
func closeSet(a *model.Matrix, from int) {
	set := a.Index[from:]
	slices.Sort(set)
	a.Index = a.Index[:from+len(slices.Compact(set))]
	if a.Start == nil {
		a.Start = []int{0}
	}
	a.Start = source.Push(a.Start, len(a.Index))
}

// byColumns returns the model whose columns cover the given rows, of m in all.
// Messages count the rows from first.
func (t *numberText) byColumns(costs []float64, columns *model.Matrix, m, first int) *model.Model {
	t.end()
	if !t.book(len(columns.Index) * (1 + 8 + source.EntryBytes + 8)) { // seen, the values, and the transpose
		return nil
	}
	// With more rows than entries, one of the first so many is empty.
	seen := make([]bool, min(m, len(columns.Index)+1))
	for _, i := range columns.Index {
		if int(i) < len(seen) {
			seen[i] = true
		}
	}
	if i := slices.Index(seen, false); i >= 0 {
		t.failAt(0, fmt.Sprintf("row %d is empty: no column covers it", i+first))
		return nil
	}
	columns.Value = ones(len(columns.Index))
	rows := columns.Transpose(m)
	return t.covering(columns.Len(), costs, &rows)
}

// scp reads: rows, columns; the costs; for each row a count and its columns.
func (t *numberText) scp() *model.Model {
	m, n := t.count("rows", 0), t.count("columns", 1)
	from := t.at
	for j := 1; j <= n && t.err == nil; j++ {
		t.value(subject{"the cost of column", j})
	}
	costs := t.values[from:t.at]
	var rows model.Matrix
	for i := 1; i <= m && t.err == nil; i++ {
		size := t.whole(subject{"the length of row", i}, 0, math.MaxInt32)
		if size == 0 {
			t.fail(fmt.Sprintf("row %d is empty: no column covers it", i))
		}
		t.appendSet(&rows, size, subject{"a column of row", i}, 1, n)
	}
	return t.covering(n, costs, &rows)
}

// rail reads: rows, columns; for each column its cost, a count and its rows.
func (t *numberText) rail() *model.Model {
	m, n := t.count("rows", 1), t.count("columns", 1)
	var costs []float64
	var columns model.Matrix
	for j := 1; j <= n && t.err == nil; j++ {
		costs = source.Push(costs, t.value(subject{"the cost of column", j}))
		size := t.whole(subject{"the length of column", j}, 0, math.MaxInt32)
		t.appendSet(&columns, size, subject{"a row of column", j}, 1, m)
		if t.guessing { // else small scp files, such as a cycle's, would fit too
			t.endLine(subject{"the rows of column", j})
		}
	}
	return t.byColumns(costs, &columns, m, 1)
}

// coursera reads: rows, columns; a line per column with its cost and its rows
// from 0.
func (t *numberText) coursera() *model.Model {
	m, n := t.count("rows", 1), t.count("columns", 1)
	t.endLine(subject{text: "the header"})
	var costs []float64
	var columns model.Matrix
	for j := 1; j <= n && t.err == nil; j++ {
		size := max(t.restOfLine()-1, 0)
		costs = source.Push(costs, t.value(subject{"the line of column", j}))
		t.appendSet(&columns, size, subject{"a row of column", j}, 0, m-1)
	}
	return t.byColumns(costs, &columns, m, 0)
}

// rowLines reads stn and hgr: columns, rows; a line per row with its columns, of
// the given number unless that is 0. Costs are 1.
func (t *numberText) rowLines(width int) *model.Model {
	n, m := t.count("columns", 1), t.count("rows", 0)
	t.endLine(subject{text: "the header"})
	var rows model.Matrix
	for i := 1; i <= m && t.err == nil; i++ {
		size := t.restOfLine()
		t.appendSet(&rows, max(size, 1), subject{"a column of row", i}, 1, n)
		if t.err == nil && width > 0 && size != width {
			if rows.Start[i]-rows.Start[i-1] != width {
				t.fail(fmt.Sprintf("row %d has %d columns, want %d", i, size, width))
			}
		}
	}
	t.limitUnused(n, "columns")
	return t.covering(n, nil, &rows)
}

// fimi reads a line per column with the labels of its rows. Costs are 1, and the
// row with label 7 is r7.
func (t *numberText) fimi() *model.Model {
	var columns model.Matrix
	for j := 1; j <= len(t.lines) && t.err == nil; j++ {
		t.appendSet(&columns, t.restOfLine(), subject{"a label of column", j}, 0, math.MaxInt32-1)
	}
	if !t.book(4 * len(columns.Index)) {
		return nil
	}
	labels := slices.Clone(columns.Index)
	slices.Sort(labels)
	labels = slices.Compact(labels)
	for k, label := range columns.Index {
		i, _ := slices.BinarySearch(labels, label)
		columns.Index[k] = int32(i)
	}
	m := t.byColumns(nil, &columns, len(labels), 0)
	if m != nil {
		for i, label := range labels {
			m.Rows[i].Name = rowName(int(label) - 1)
		}
	}
	return m
}
