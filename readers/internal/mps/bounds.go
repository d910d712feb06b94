package mps

import (
	"errors"
	"math"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/mip"
)

type boundsGiven struct{ lower, upper bool }

func (r *mpsReader) boundLine(fields [][]byte) error {
	kind, rest := strings.ToUpper(string(fields[0])), fields[1:]
	value := 0.0
	switch kind {
	case "SC", "SI":
		return mip.Refuse("semi-continuous columns")
	case "UP", "LO", "FX", "LI", "UI":
		if len(rest) < 2 {
			return r.wrongShape("a bound type, a set name, a column and a value")
		}
		var err error
		value, err = r.src.Bound(rest[len(rest)-1])
		if err != nil {
			return err
		}
		rest = rest[:len(rest)-1]
	case "FR", "MI", "PL", "BV": // a value may follow, and means nothing
		if n := len(rest); n > 1 && scan.IsNumber(rest[n-1]) && (n == 3 || r.columnNames.Find(rest[n-1]) < 0) {
			rest = rest[:n-1]
		}
	default:
		return r.wrongShape("one of the bound types UP, LO, FX, FR, MI, PL, BV, LI and UI")
	}
	var set []byte
	if len(rest) == 2 {
		set, rest = rest[0], rest[1:]
	}
	if len(rest) != 1 {
		return r.wrongShape("a bound type, a set name, a column and a value")
	}
	j := r.columnNames.Find(rest[0])
	if j < 0 {
		return &missingColumn{rest[0], set, kind, value}
	}
	if !r.inFirstSet(set) {
		return nil
	}
	return r.setBound(j, kind, value)
}

// A missingColumn is a bound on a column that COLUMNS lacks. It is an error until
// each other way to read its line has failed.
type missingColumn struct {
	name, set []byte
	kind      string
	value     float64
}

func (e *missingColumn) Error() string { return "column " + scan.Quote(e.name) + " is not in COLUMNS" }

func isMissingColumn(err error) bool { return errors.As(err, new(*missingColumn)) }

// addMissing adds the column, as HiGHS and SCIP do, unless the line may have lost
// a field, so that the name is that of a set.
func (r *mpsReader) addMissing(e *missingColumn) error {
	if e.set == nil && (r.set != nil || scan.HasPrefixFold(e.name, "BND") || scan.HasPrefixFold(e.name, "BOUND")) {
		return e
	}
	if !r.inFirstSet(e.set) {
		return nil
	}
	const garbage = 256 // of the attempts at the line
	if !r.src.BookOne(len(r.bounded), source.Growth*(source.ColumnBytes+2)+2*source.NameBytes+2*len(e.name)+garbage) {
		return r.src.Err
	}
	if len(r.bounded) == len(r.columns) && !r.src.Book(len(r.columns)*(source.Growth*source.ColumnBytes+source.NameBytes)) { // those before it are copied
		return r.src.Err
	}
	j, _ := r.columnNames.Add(e.name)
	r.model.Columns = source.Push(r.model.Columns, model.Continuous(r.columnNames.List[j], 0))
	r.bounded = source.Push(r.bounded, boundsGiven{})
	if len(r.src.Notices) <= source.MaxNotices {
		r.src.Notice(r.src.Line, e.Error()+"; it is taken for an unused column")
	}
	return r.setBound(j, e.kind, e.value)
}

func (r *mpsReader) setBound(j int32, kind string, value float64) error {
	c, given := r.model.Columns[j], r.bounded[j]
	switch kind {
	case "UP", "UI":
		c.Upper, given.upper = value, true
	case "LO", "LI":
		c.Lower, given.lower = value, true
	case "PL":
		c.Upper, given.upper = math.Inf(1), true
	case "MI":
		c.Lower, given.lower = math.Inf(-1), true
	case "FX":
		c.Lower, c.Upper, given = value, value, boundsGiven{true, true}
	case "FR":
		c.Lower, c.Upper, given = math.Inf(-1), math.Inf(1), boundsGiven{true, true}
	case "BV":
		c.Lower, c.Upper, given = 0, 1, boundsGiven{true, true}
	}
	c.Integer = c.Integer || kind == "BV" || kind == "LI" || kind == "UI"
	if err := mip.CheckBounds(c); err != nil {
		return err
	}
	r.model.Columns[j], r.bounded[j] = c, given
	return nil
}
