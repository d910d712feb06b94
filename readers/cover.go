package readers

import (
	"fmt"
	"math"
	"slices"
	"strconv"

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

// covering returns the model with these covering rows, unless t has an error or
// values left.
func (t *table) covering(costs []float64, rows *model.Matrix) *model.Model {
	if t.end(); t.err != nil {
		return nil
	}
	m := numbered(costs)
	m.Matrix = *rows
	for i := range rows.Len() {
		m.Rows = append(m.Rows, model.AtLeast(rowName(i), 1))
	}
	return m
}

// appendSet reads size indices from first to last and appends them to a, as a
// sorted line from 0 without repeats.
func (t *table) appendSet(a *model.Matrix, size int, what subject, first, last int) {
	set := make([]int32, 0, min(size, len(t.values)-t.at))
	for k := 0; k < size && t.err == nil; k++ {
		set = append(set, int32(t.whole(what, first, last)-first))
	}
	slices.Sort(set)
	a.Append(slices.Compact(set), nil)
}

// byColumns returns the model whose columns cover the given rows, of m in all.
// Messages count the rows from first.
func (t *table) byColumns(costs []float64, columns *model.Matrix, m, first int) *model.Model {
	if t.end(); t.err != nil {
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
	rows := columns.Transpose(m)
	return t.covering(costs, &rows)
}

// scp reads: rows, columns; the costs; for each row a count and its columns.
func (t *table) scp() *model.Model {
	m, n := t.count("rows", 0), t.count("columns", 1)
	var costs []float64
	for j := 1; j <= n && t.err == nil; j++ {
		costs = append(costs, t.value(subject{"the cost of column", j}))
	}
	var rows model.Matrix
	for i := 1; i <= m && t.err == nil; i++ {
		size := t.whole(subject{"the length of row", i}, 0, math.MaxInt32)
		if size == 0 {
			t.fail(fmt.Sprintf("row %d is empty: no column covers it", i))
		}
		t.appendSet(&rows, size, subject{"a column of row", i}, 1, n)
	}
	return t.covering(costs, &rows)
}

// rail reads: rows, columns; for each column its cost, a count and its rows.
func (t *table) rail() *model.Model {
	m, n := t.count("rows", 1), t.count("columns", 1)
	var costs []float64
	var columns model.Matrix
	for j := 1; j <= n && t.err == nil; j++ {
		costs = append(costs, t.value(subject{"the cost of column", j}))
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
func (t *table) coursera() *model.Model {
	m, n := t.count("rows", 1), t.count("columns", 1)
	t.endLine(subject{text: "the header"})
	var costs []float64
	var columns model.Matrix
	for j := 1; j <= n && t.err == nil; j++ {
		size := max(t.restOfLine()-1, 0)
		costs = append(costs, t.value(subject{"the line of column", j}))
		t.appendSet(&columns, size, subject{"a row of column", j}, 0, m-1)
	}
	return t.byColumns(costs, &columns, m, 0)
}

// rowLines reads stn and hgr: columns, rows; a line per row with its columns, of
// the given number unless that is 0. Costs are 1.
func (t *table) rowLines(width int) *model.Model {
	n, m := t.count("columns", 1), t.count("rows", 0)
	t.endLine(subject{text: "the header"})
	var rows model.Matrix
	for i := 1; i <= m && t.err == nil; i++ {
		size := t.restOfLine()
		t.appendSet(&rows, max(size, 1), subject{"a column of row", i}, 1, n)
		if t.err == nil && width > 0 && size != width {
			if set, _ := rows.Line(i - 1); len(set) != width {
				t.fail(fmt.Sprintf("row %d has %d columns, want %d", i, size, width))
			}
		}
	}
	t.limitUnused(n, "columns")
	if t.end(); t.err != nil {
		return nil
	}
	return t.covering(slices.Repeat([]float64{1}, n), &rows)
}

// fimi reads a line per column with the labels of its rows. Costs are 1, and the
// row with label 7 is r7.
func (t *table) fimi() *model.Model {
	var columns model.Matrix
	for j := 1; j <= len(t.lines) && t.err == nil; j++ {
		t.appendSet(&columns, t.restOfLine(), subject{"a label of column", j}, 0, math.MaxInt32-1)
	}
	labels := slices.Compact(slices.Sorted(slices.Values(columns.Index)))
	for k, label := range columns.Index {
		i, _ := slices.BinarySearch(labels, label)
		columns.Index[k] = int32(i)
	}
	m := t.byColumns(slices.Repeat([]float64{1}, len(t.lines)), &columns, len(labels), 0)
	if m != nil {
		for i, label := range labels {
			m.Rows[i].Name = rowName(int(label) - 1)
		}
	}
	return m
}
