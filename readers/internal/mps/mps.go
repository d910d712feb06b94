// Package mps reads MPS, fixed and free.
package mps

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/lp"
	"github.com/extform/extform/readers/internal/mip"
)

// An mpsReader reads fixed and free MPS. Where solvers disagree it follows CPLEX
// and Gurobi; docs/input.md lists those places.
type mpsReader struct {
	src   *source.File
	model model.Model

	section  string
	handle   func(fields [][]byte) error // for the section's lines; it changes nothing if it fails
	seen     map[string]bool             // sections
	set      []byte                      // the name of the section's first set of values
	skipped  bool                        // there is another set, or text after ENDATA
	fixed    bool                        // some name has a blank
	comments mip.CommentWatch

	rowNames, columnNames source.Names
	recentRows            source.RecentNames
	rows                  []mpsRow
	objective             int32 // in rows, or -1
	constraints           int   // rows that are not N rows
	columns               []mpsColumn
	entries               columnEntries
	integer               bool // the last marker was INTORG
	bounded               []boundsGiven
}

// Read reads an MPS file, fixed or free.
func Read(src *source.File) (*model.Model, error) {
	r := &mpsReader{src: src, seen: map[string]bool{}, objective: -1}
	var fields [][]byte
	for src.Next() {
		line := src.Text
		fields = scan.Split(fields[:0], line)
		if len(fields) == 0 {
			continue
		}
		var err error
		switch {
		case line[0] == '*' || r.section == "" && fields[0][0] == '*':
			r.comments.Look(line, src.Line)
		case r.section == "ENDATA":
			err = r.trailerLine(line, fields)
		case r.isHeading(line, fields):
			err = r.heading(fields)
		case r.section == "":
			src.SkipTitle()
		default:
			err = r.dataLine(line, fields)
		}
		if err != nil {
			return nil, src.Place(err)
		}
	}
	if r.section != "ENDATA" {
		return nil, src.Fault("the file ends before ENDATA: it is cut short, or is not MPS")
	}
	if src.Err != nil {
		return nil, src.Err
	}
	src.Rounded = r.roundedRange()
	m := r.finish()
	r.comments.NoticeSense(m, src.Notice)
	r.comments.NoticeConstant(m, src.Notice)
	return m, nil
}

// isHeading tells a heading from data by its shape, since in free MPS either may
// start in any column.
func (r *mpsReader) isHeading(line []byte, fields [][]byte) bool {
	inData := len(fields) > 2 && (len(r.rows) > 0 || r.seen["ROWS"])
	if inData && scan.IsBlank(line[0]) {
		return false
	}
	switch word := strings.ToUpper(string(fields[0])); word {
	case "NAME":
		return !r.seen["ROWS"]
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		return !inData && (len(fields) == 1 || !scan.IsNumber(fields[1]))
	case "LAZYCONS": // a level of laziness may follow
		return len(fields) == 1 || len(fields) == 2 && scan.IsNumber(fields[1]) && (!r.seen["COLUMNS"] || r.section == "ENDATA")
	case "ROWS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		return len(fields) == 1
	default:
		return mip.Unsupported[word] != "" && (len(fields) == 1 || !scan.IsBlank(line[0]))
	}
}

func (r *mpsReader) heading(fields [][]byte) error {
	name := strings.ToUpper(string(fields[0]))
	if r.section == "COLUMNS" {
		if err := r.endColumns(); err != nil {
			return err
		}
	}
	if what := mip.Unsupported[name]; what != "" { // an empty section does no harm
		r.section, r.handle = name, func([][]byte) error { return mip.Refuse(what) }
		return nil
	}
	if err := r.checkOrder(name); err != nil {
		return err
	}
	r.section, r.seen[name], r.set, r.skipped = name, true, nil, false
	switch name {
	case "NAME":
		if n := len(fields); n > 2 && scan.Is(fields[n-1], "FREE") {
			fields = fields[:n-1]
		}
		r.model.Name = string(bytes.Join(fields[1:], []byte(" ")))
		r.handle = func([][]byte) error { return errors.New("found " + scan.Quote(r.src.Text) + ", want ROWS") }
		return nil
	case "OBJSENSE", "OBJSENS":
		r.handle = r.senseLine
	case "OBJNAME":
		r.handle = r.objectiveNameLine
	case "ROWS", "USERCUTS", "LAZYCONS":
		r.handle = r.rowLine
		return nil
	case "COLUMNS":
		r.handle = r.columnLine
		return r.endRows()
	case "RHS", "RANGES":
		r.handle = r.sideLine
	case "BOUNDS":
		r.handle = r.boundLine
	}
	if len(fields) > 1 {
		return r.handle(fields[1:])
	}
	return nil
}

func (r *mpsReader) checkOrder(name string) error {
	switch {
	case r.seen[name] && !slices.Contains([]string{"NAME", "USERCUTS", "LAZYCONS"}, name): // a title may start with NAME
		return errors.New("found a second " + name + " section")
	case slices.Contains([]string{"USERCUTS", "LAZYCONS", "COLUMNS"}, name) && (!r.seen["ROWS"] || r.seen["COLUMNS"]):
		return errors.New("found " + name + " out of order, want ROWS, USERCUTS, LAZYCONS, COLUMNS")
	case slices.Contains([]string{"RHS", "RANGES", "BOUNDS", "ENDATA"}, name) && !r.seen["COLUMNS"]:
		return errors.New("found " + name + " before COLUMNS")
	case name == "OBJNAME" && r.seen["ROWS"]:
		return errors.New("found OBJNAME after ROWS")
	}
	return nil
}

// dataLine reads a line as free MPS, and failing that by the fixed columns, in
// which a name may have blanks. After such a name the fixed columns come first.
func (r *mpsReader) dataLine(line []byte, fields [][]byte) error {
	if r.fixed {
		if fixed := fixedFields(line); fixed != nil && r.handle(fixed) == nil {
			return nil
		}
	}
	err := r.handle(fields)
	if err == nil {
		return nil
	}
	// A third or later field that starts with $ opens a comment.
	for k := 2; k < len(fields); k++ {
		if fields[k][0] != '$' {
			continue
		}
		if shortErr := r.handle(fields[:k]); shortErr == nil {
			return nil
		} else if isMissingColumn(shortErr) {
			err = shortErr
		}
	}
	if fixed := fixedFields(line); fixed != nil {
		if fixedErr := r.handle(fixed); fixedErr == nil {
			err, r.fixed = nil, true
		} else if r.fixed && (!isMissingColumn(err) || len(fixed) >= 3) {
			err = fixedErr
		}
	}
	if missing := (*missingColumn)(nil); errors.As(err, &missing) {
		return r.addMissing(missing)
	}
	if err != nil && fields[0][0] == '*' { // a comment that was indented
		return nil
	}
	return err
}

// fixedFields returns the fields that are not empty, or nil if line has text
// between the fixed columns. One word after column 72 is a card number.
func fixedFields(line []byte) [][]byte {
	if len(line) > 72 && len(scan.Split(nil, line[72:])) > 1 {
		return nil
	}
	var fields [][]byte
	at := 0
	for _, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 72}} {
		from, to := min(span[0], len(line)), min(span[1], len(line))
		if len(bytes.TrimSpace(line[at:from])) > 0 {
			return nil
		}
		if field := bytes.TrimSpace(line[from:to]); len(field) > 0 {
			fields = append(fields, field)
		}
		at = to
	}
	return fields
}

func (r *mpsReader) senseLine(fields [][]byte) error {
	if maximize, ok := lp.Sense(fields[0]); len(fields) == 1 && ok {
		r.model.Maximize = maximize
		return nil
	}
	return errors.New("found " + scan.Quote(r.src.Text) + ", want MIN or MAX")
}

func (r *mpsReader) objectiveNameLine(fields [][]byte) error {
	if len(fields) != 1 {
		return errors.New("found " + scan.Quote(r.src.Text) + ", want the name of an N row")
	}
	r.model.Objective = string(fields[0])
	return nil
}
