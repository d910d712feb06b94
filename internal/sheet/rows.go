package sheet

import (
	"cmp"

	"github.com/extform/extform/internal/source"
)

// Rows are the lines of a table in some format, which are read once. All that tells one format
// from another lies below this interface. They book their memory in their [source.File], and leave
// their errors and notices there.
type Rows interface {
	// Next returns the next line that is not blank. Its list of cells holds until the next call.
	Next() (r Record, ok bool)
	// Format returns what is known of the cells before any is read.
	Format() Format
}

// A Format is what the kind of a file says about its cells. Text leaves nearly all to be found
// out. A format with typed cells gives its numbers with a point, and says so in Mark.
type Format struct {
	Separator byte     // between the cells, if they were text
	Mark      byte     // the decimal mark, or 0 if the cells have to show it
	Headings  []string // those that the format fixes, if it does; no line has them then
	IsPlane   bool     // x and y are certainly no degrees
}

// openRows tells the format of src by its start.
func openRows(src *source.File) (Rows, error) {
	lines := firstLines(src.Head())
	switch {
	case IsTSPLIB(src.Head()):
		return openTSPLIB(src)
	case hasBlanksBetweenCoordinates(lines):
		return openPoints(src, lines[0]), nil
	}
	separator := cmp.Or(separatorOf(lines), ',')
	rows := NewCSV(src, separator)
	if separator == '\t' {
		rows.tabs = tally(lines, separator).usual
	}
	return rows, nil
}

// A Record is a line of a table. Its cells have no blanks around them.
type Record struct {
	Line  int
	Cells []string
}

// Cell returns cell k, which is empty if the record is too short for it.
func (r Record) Cell(k int) string {
	if k < 0 || k >= len(r.Cells) {
		return ""
	}
	return r.Cells[k]
}

// Extent returns the number of cells up to the last one that is not empty.
func (r Record) Extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// Filled returns the number of cells that are not empty.
func (r Record) Filled() (n int) {
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}
