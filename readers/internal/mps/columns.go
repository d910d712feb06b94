package mps

import (
	"errors"
	"fmt"
	"sync"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/mip"
)

// An mpsColumn is a column until the COLUMNS section ends.
type mpsColumn struct {
	cost    float64
	line    int
	entries int32
	integer bool
}

// A columnEntries holds the entries of the COLUMNS section until they can be put
// in rows. Most values of a large model repeat the one before but for its sign,
// and then take no room of their own.
type columnEntries struct {
	rows    []model.Entry // with the sign of the value
	changes []int         // the entries at which the magnitude changes
	sizes   []float64     // what it changes to
}

// The memory for an entry, here and in the matrix, and for a change of magnitude.
const (
	columnEntryBytes = source.Growth*4 + source.EntryBytes
	changeBytes      = source.Growth * (8 + 8)
)

// add adds an entry, and returns the memory to be booked for it.
func (e *columnEntries) add(row int32, value float64) (bytes int) {
	entry := model.Plus(row)
	if value < 0 {
		entry, value = model.Minus(row), -value
	}
	if n := len(e.sizes); n == 0 || e.sizes[n-1] != value {
		bytes = changeBytes
		e.changes, e.sizes = source.Push(e.changes, len(e.rows)), source.Push(e.sizes, value)
	}
	e.rows = source.Push(e.rows, entry)
	return bytes + columnEntryBytes
}

// byRows returns the matrix with so many rows.
func (e *columnEntries) byRows(columns []mpsColumn, rows int) model.Matrix {
	// start[i+1] is the write position of row i, and so ends as its end.
	start := make([]int, rows+2)
	for _, entry := range e.rows {
		start[entry.Index()+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	a := model.Matrix{Start: start[:rows+1], Index: make([]int32, len(e.rows)), Value: make([]float64, len(e.rows))}
	k, change := 0, -1
	for j, c := range columns {
		for end := k + int(c.entries); k < end; k++ {
			if change+1 < len(e.changes) && e.changes[change+1] == k {
				change++
			}
			at := &start[e.rows[k].Index()+1]
			a.Index[*at], a.Value[*at] = int32(j), e.rows[k].Value()*e.sizes[change]
			*at++
		}
	}
	return a
}

func (r *mpsReader) columnLine(fields [][]byte) error {
	if n := len(fields); n >= 3 && fields[n-2][0] == '\'' && scan.Is(fields[n-2], "'MARKER'") {
		return r.marker(fields[n-1])
	}
	if len(fields) != 3 && len(fields) != 5 {
		return r.wrongShape("a column and one or two pairs of a row and a value")
	}
	var room [2]mpsEntry
	entries, err := r.pairs(&room, fields[1:], r.src.Number)
	if err != nil {
		return err
	}
	n := int32(len(r.columns))
	if n == 0 || r.columnNames.List[n-1] != string(fields[0]) {
		if !r.src.BookOne(int(n), source.Growth*24+source.NameBytes+2*len(fields[0])+source.ColumnBytes) {
			return r.src.Err
		}
		r.columnNames.Note(fields[0])
		r.columns = source.Push(r.columns, mpsColumn{line: r.src.Line, integer: r.integer})
		n++
	}
	for _, e := range entries {
		if r.rows[e.row].lastColumn == n { // solvers add it, drop it or fail
			return fmt.Errorf("column %s has a second entry in row %s", scan.Quote(fields[0]), scan.Quote(r.rowNames.List[e.row]))
		}
	}
	for _, e := range entries {
		row, column := &r.rows[e.row], &r.columns[n-1]
		row.lastColumn = n
		if e.row == r.objective {
			column.cost = e.value
		} else if row.index >= 0 && e.value != 0 {
			r.src.Booked += int64(r.entries.add(row.index, e.value)) // the next line checks it
			column.entries++
		}
	}
	return nil
}

func (r *mpsReader) marker(kind []byte) error {
	switch {
	case scan.Is(kind, "'INTORG'"), scan.Is(kind, "'INTEND'"):
		r.integer = scan.Is(kind, "'INTORG'")
	case scan.Is(kind, "'SOSORG'"):
		return mip.Refuse(mip.Unsupported["SOS"])
	default:
		return errors.New("found the marker " + scan.Quote(kind) + ", want 'INTORG' or 'INTEND'")
	}
	return nil
}

// endColumns gives the model its columns and its matrix.
func (r *mpsReader) endColumns() error {
	var wg sync.WaitGroup
	defer wg.Wait()
	wg.Go(func() { r.model.Matrix = r.entries.byRows(r.columns, r.constraints) })
	if j := r.columnNames.Index(); j >= 0 {
		return r.src.FaultAt(r.columns[j].line, "column "+scan.Quote(r.columnNames.List[j])+" comes again after other columns")
	}
	r.model.Columns, r.bounded = make([]model.Column, len(r.columns)), make([]boundsGiven, len(r.columns))
	for j, c := range r.columns {
		r.model.Columns[j] = model.Continuous(r.columnNames.List[j], c.cost)
		r.model.Columns[j].Integer = c.integer
	}
	return nil
}
