package mps

import (
	"errors"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/readers/internal/lp"
)

// trailerLine passes over a line after ENDATA, unless it holds more of a model.
func (r *mpsReader) trailerLine(line []byte, fields [][]byte) error {
	if r.startsSection(line, fields) || r.looksLikeData(fields) {
		return errors.New("surplus data after ENDATA: " + scan.Quote(line) + " is more of a model")
	}
	if !r.skipped {
		r.skipped = true
		r.src.Notice(r.src.Line, "passed over the text after ENDATA, which starts "+scan.Quote(line))
	}
	return nil
}

// startsSection reports whether a line is a heading of MPS or LP, and not a remark
// that starts with such a word. The other sections of a model follow its NAME.
func (r *mpsReader) startsSection(line []byte, fields [][]byte) bool {
	if scan.Is(fields[0], "ENDATA") || len(fields) > 2 {
		return false
	}
	_, isSense := lp.Sense(fields[0])
	return r.isHeading(line, fields) || scan.Is(fields[0], "subject") && scan.Is(fields[len(fields)-1], "to") ||
		len(fields) == 1 && (isSense || lp.StartsRows(fields[0]))
}

// looksLikeData reports whether a line has the shape of one in ROWS, COLUMNS, RHS,
// RANGES or BOUNDS. A column and a number, as in a list of priorities, has not.
func (r *mpsReader) looksLikeData(fields [][]byte) bool {
	isColumn := func(field []byte) bool { return r.columnNames.Find(field) >= 0 }
	first, n := strings.ToUpper(string(fields[0])), len(fields)
	switch {
	case n < 2 || n > 5:
		return false
	case scan.Is(fields[n-2], "'MARKER'"):
		return true
	case slices.Contains(strings.Fields("UP LO FX FR MI PL BV LI UI SC SI"), first) && slices.ContainsFunc(fields[1:], isColumn):
		return true
	case n == 2 && isColumn(fields[0]):
		return false
	case n == 2 && slices.Contains(strings.Fields("N G L E"), string(fields[0])):
		return !scan.IsNumber(fields[1])
	}
	return r.rowNames.Find(fields[n-2]) >= 0 && scan.IsNumber(fields[n-1])
}
