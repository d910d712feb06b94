package readers

import (
	"errors"
	"slices"
	"strings"
)

// trailerLine passes over a line after ENDATA, unless it holds more of a model.
func (r *mpsReader) trailerLine(line []byte, fields [][]byte) error {
	if r.startsSection(line, fields) || r.looksLikeData(fields) {
		return errors.New("surplus data after ENDATA: " + quote(line) + " is more of a model")
	}
	if !r.skipped {
		r.skipped = true
		r.src.notice(r.src.line, "passed over the text after ENDATA, which starts "+quote(line))
	}
	return nil
}

// startsSection reports whether a line is a heading of MPS or LP, and not a remark
// that starts with such a word. The other sections of a model follow its NAME.
func (r *mpsReader) startsSection(line []byte, fields [][]byte) bool {
	if is(fields[0], "ENDATA") || len(fields) > 2 {
		return false
	}
	section := lpHeadings[strings.ToLower(string(fields[0]))]
	return r.isHeading(line, fields) || is(fields[0], "subject") && is(fields[len(fields)-1], "to") ||
		len(fields) == 1 && (section == lpMinimize || section == lpMaximize || section == lpConstraints)
}

// looksLikeData reports whether a line has the shape of one in ROWS, COLUMNS, RHS,
// RANGES or BOUNDS. A column and a number, as in a list of priorities, has not.
func (r *mpsReader) looksLikeData(fields [][]byte) bool {
	isColumn := func(field []byte) bool { return r.columnNames.find(field) >= 0 }
	first, n := strings.ToUpper(string(fields[0])), len(fields)
	switch {
	case n < 2 || n > 5:
		return false
	case is(fields[n-2], "'MARKER'"):
		return true
	case slices.Contains(strings.Fields("UP LO FX FR MI PL BV LI UI SC SI"), first) && slices.ContainsFunc(fields[1:], isColumn):
		return true
	case n == 2 && isColumn(fields[0]):
		return false
	case n == 2 && slices.Contains(strings.Fields("N G L E"), string(fields[0])):
		return !isNumber(fields[1])
	}
	return r.rowNames.find(fields[n-2]) >= 0 && isNumber(fields[n-1])
}
