package extform

import (
	"slices"

	"github.com/extform/extform/internal/covering"
)

// An instance is a set covering problem as one term sees it: without the
// columns fixed to 0, and with the rest numbered from 0 in model order.
//
// A row that has a column fixed to 1 is covered. Only the compact form keeps
// such rows, cut before the first of those columns; the others are live.
type instance struct {
	rows       covering.Sets
	covered    []bool
	rowName    []int32 // the numbers that go into added names
	columnName []int32

	// Set by index.
	rowsOf         covering.Sets
	uses, liveUses []int32 // for each column, in how many rows and live rows it is
}

func (in *instance) reset() {
	in.rows.Reset()
	in.covered, in.rowName, in.columnName = in.covered[:0], in.rowName[:0], in.columnName[:0]
}

// closeRow ends the row whose columns were pushed onto in.rows.
func (in *instance) closeRow(name int32, covered bool) {
	in.rows.Close()
	in.rowName, in.covered = append(in.rowName, name), append(in.covered, covered)
}

// index completes an instance whose rows and columns are all there.
func (in *instance) index() {
	n := len(in.columnName)
	in.rowsOf.Invert(&in.rows, n)
	in.uses, in.liveUses = resized(in.uses, n), resized(in.liveUses, n)
	for j := range n {
		in.uses[j] = int32(len(in.rowsOf.At(j)))
	}
	copy(in.liveUses, in.uses)
	for i, covered := range in.covered {
		if covered {
			for _, j := range in.rows.At(i) {
				in.liveUses[j]--
			}
		}
	}
}

// newInstance returns the rows of c as the top of a construction. Its names count
// from 1, so its column j is the model's column columnName[j]-1.
func newInstance(c *covering.Rows) *instance {
	columns := c.Columns()
	in := &instance{}
	if len(columns) == 0 {
		return in
	}
	local := make([]int32, columns[len(columns)-1]+1)
	for k, j := range columns {
		local[j] = int32(k)
		in.columnName = append(in.columnName, j+1)
	}
	for i, row := range c.Row {
		for _, j := range c.Supports.At(i) {
			in.rows.Push(local[j])
		}
		in.closeRow(row+1, false)
	}
	in.index()
	return in
}

// resized returns a slice of length n, in the memory of s if it fits.
func resized[T int32 | float64 | bool](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func zeroed[T int32 | float64 | bool](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
