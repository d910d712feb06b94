package mps

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/mip"
)

// An mpsRow is a row as the file gives it, objective and free rows included.
type mpsRow struct {
	rhs, width       float64
	line             int
	index            int32 // in the model; -1 for an N row
	lastColumn       int32 // that had an entry in it, from 1
	sense            byte
	kind             model.RowKind
	hasRHS, hasWidth bool
}

func (r *mpsReader) wrongShape(want string) error {
	if line := bytes.TrimSpace(r.src.Text); !scan.IsBlank(r.src.Text[0]) && len(scan.Split(nil, line)) == 1 {
		return errors.New("found the unknown section " + scan.Quote(line))
	}
	return errors.New("found " + scan.Quote(bytes.TrimSpace(r.src.Text)) + ", want " + want)
}

func (r *mpsReader) rowLine(fields [][]byte) error {
	if len(fields) == 6 && scan.Is(fields[0], "N") && scan.IsNumber(fields[2]) {
		return mip.Refuse("several objectives")
	}
	sense := fields[0][0] &^ ' ' // in upper case
	if len(fields) != 2 || len(fields[0]) != 1 || strings.IndexByte("NGLE", sense) < 0 {
		return r.wrongShape("N, G, L or E and a row name")
	}
	if !r.src.BookOne(len(r.rows), source.Growth*40+source.NameBytes+2*len(fields[1])+source.RowBytes) {
		return r.src.Err
	}
	r.rowNames.Note(fields[1])
	i, row := int32(len(r.rows)), mpsRow{line: r.src.Line, index: -1, sense: sense}
	switch r.section {
	case "USERCUTS":
		row.kind = model.UserCut
	case "LAZYCONS":
		row.kind = model.Lazy
	}
	switch name := r.rowNames.List[i]; {
	case sense != 'N':
		row.index = int32(r.constraints)
		r.constraints++
	case r.objective < 0 && (r.model.Objective == "" || r.model.Objective == name):
		r.objective, r.model.Objective = i, name
	default:
		r.src.Notice(r.src.Line, "left out row "+scan.Quote(name)+", a further N row, which constrains nothing")
	}
	r.rows = source.Push(r.rows, row)
	return nil
}

func (r *mpsReader) endRows() error {
	if i := r.rowNames.Index(); i >= 0 {
		return r.src.FaultAt(r.rows[i].line, "row "+scan.Quote(r.rowNames.List[i])+" is declared twice")
	}
	if len(r.rows) > 1<<source.RecentBits {
		r.recentRows = make(source.RecentNames, 1<<source.RecentBits)
	}
	if r.objective < 0 && r.model.Objective != "" {
		return errors.New("OBJNAME names " + scan.Quote(r.model.Objective) + ", which is not an N row")
	}
	return nil
}

// An mpsEntry is one of the pairs of a row and a value on a line.
type mpsEntry struct {
	row   int32
	value float64
}

// pairs parses one or two pairs.
func (r *mpsReader) pairs(room *[2]mpsEntry, fields [][]byte, parse func([]byte) (float64, error)) ([]mpsEntry, error) {
	entries := room[:len(fields)/2]
	for k := range entries {
		e := &entries[k]
		e.row = r.recentRows.Find(&r.rowNames, fields[2*k])
		if e.row < 0 {
			return nil, errors.New("row " + scan.Quote(fields[2*k]) + " is not in ROWS")
		}
		var err error
		e.value, err = parse(fields[2*k+1])
		if err != nil {
			return nil, err
		}
	}
	if len(entries) == 2 && entries[0].row == entries[1].row {
		return nil, errors.New("row " + scan.Quote(fields[0]) + " is on the line twice")
	}
	return entries, nil
}

// inFirstSet reports whether a line belongs to the first set of values in its
// section, the only one that counts. A line without a set name does.
func (r *mpsReader) inFirstSet(set []byte) bool {
	if r.set == nil {
		r.set = bytes.Clone(set)
	}
	if set == nil || bytes.EqualFold(set, r.set) {
		return true
	}
	if !r.skipped {
		r.skipped = true
		r.src.Notice(r.src.Line, fmt.Sprintf("%s has a further set %s; only the first, %s, counts", r.section, scan.Quote(set), scan.Quote(r.set)))
	}
	return false
}

// sideLine reads a line of RHS or RANGES.
func (r *mpsReader) sideLine(fields [][]byte) error {
	if len(fields) < 2 || len(fields) > 5 {
		return r.wrongShape("a set name and one or two pairs of a row and a value")
	}
	var set []byte
	if len(fields)%2 == 1 {
		set, fields = fields[0], fields[1:]
	}
	var room [2]mpsEntry
	entries, err := r.pairs(&room, fields, r.src.Bound)
	if err != nil || !r.inFirstSet(set) {
		return err
	}
	var changed [2]mpsRow
	for k, e := range entries {
		row, name := r.rows[e.row], r.rowNames.List[e.row]
		value, given := &row.rhs, &row.hasRHS
		if r.section == "RANGES" {
			value, given = &row.width, &row.hasWidth
		}
		if *given {
			return errors.New("row " + scan.Quote(name) + " has a second value in " + r.section)
		}
		*value, *given = e.value, true
		if !scan.Possible(row.sides()) {
			return errors.New("row " + scan.Quote(name) + " cannot have an infinite right-hand side")
		}
		changed[k] = row
	}
	for k, e := range entries {
		r.rows[e.row] = changed[k]
	}
	return nil
}

func (row mpsRow) sides() (lower, upper float64) {
	switch {
	case row.hasWidth:
		end, _ := row.rangeEnd()
		return min(row.rhs, end), max(row.rhs, end)
	case row.sense == 'G':
		return row.rhs, math.Inf(1)
	case row.sense == 'L':
		return math.Inf(-1), row.rhs
	}
	return row.rhs, row.rhs
}

// rangeEnd returns the side that the width of a row leads to.
func (row mpsRow) rangeEnd() (end float64, isExact bool) {
	switch row.sense {
	case 'G':
		return scan.RangeEnd(row.rhs, math.Abs(row.width))
	case 'L':
		return scan.RangeEnd(row.rhs, -math.Abs(row.width))
	case 'E':
		return scan.RangeEnd(row.rhs, row.width)
	}
	return row.rhs, true
}

// roundedRange tells of the first range whose end has to be exact, and is not.
func (r *mpsReader) roundedRange() error {
	for k := 0; k < len(r.rows) && r.src.Exact; k++ {
		if end, isExact := r.rows[k].rangeEnd(); !isExact {
			return r.src.RoundedSum(r.rows[k].line, end)
		}
	}
	return nil
}

func (r *mpsReader) finish() *model.Model {
	m := &r.model
	for j, given := range r.bounded {
		switch c := &m.Columns[j]; {
		case c.Integer && given == boundsGiven{}:
			c.Upper = 1
		case c.Upper < 0 && !given.lower:
			c.Lower = math.Inf(-1)
			r.src.Notice(0, "column "+scan.Quote(c.Name)+" has a negative upper bound and no lower one, which becomes -inf as in CPLEX")
		}
	}
	m.Rows = make([]model.Row, 0, r.constraints)
	for i, row := range r.rows {
		if row.index >= 0 {
			lower, upper := row.sides()
			m.Rows = append(m.Rows, model.Row{Name: r.rowNames.List[i], Lower: lower, Upper: upper, Kind: row.kind})
		}
	}
	if r.objective >= 0 {
		m.Constant = 0 - r.rows[r.objective].rhs
	}
	return m
}
