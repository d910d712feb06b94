package readers

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/extform/extform/model"
)

// An lpReader reads CPLEX-LP. Columns are numbered as they first appear.
type lpReader struct {
	lpLexer
	model    model.Model
	binary   []int32
	headings []heading // that were read, but for the first and the last

	// The expression just read. A column that it names twice gets the sum.
	index    []int32
	value    []float64
	constant float64
	position []int32 // for each column, its place in index, from 1
}

type heading struct {
	word []byte
	line int
}

var lpUnsupported = map[lpSection]string{
	lpSemiContinuous: "semi-continuous columns", lpSOS: unsupported["SOS"], lpGeneralConstraints: unsupported["GENCONS"],
	lpPiecewise: unsupported["PWLOBJ"], lpScenario: unsupported["SCENARIOS"],
}

func readLP(src *source) (*Result, error) {
	r := &lpReader{lpLexer: lpLexer{src: src}}
	r.objective()
	for r.kind == tokenHeading && r.section != lpEnd {
		r.readSection()
	}
	if r.kind != tokenHeading {
		r.want("End: the file is cut short")
	} else if r.advance(); r.kind != tokenEOF {
		r.fail(errors.New("surplus data after End: " + quote(r.text)))
	}
	for _, h := range r.headings {
		if r.columns.find(h.word) >= 0 { // that may be what went wrong, too
			return nil, src.errorAt(h.line, quote(h.word)+" could be a section or the column of that name; rename the column")
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return &Result{Model: r.finish(), Layout: LP}, nil
}

// objective passes over titles, and reads the sense and the objective.
func (r *lpReader) objective() {
	for r.nextLine() && !r.heading() {
		if bytes.ContainsAny(r.rest, "<>;") {
			r.fail(errors.New("found " + quote(r.rest) + ", want Minimize or Maximize"))
			return
		}
		r.src.skipTitle()
	}
	if r.kind != tokenHeading || r.section != lpMinimize && r.section != lpMaximize {
		r.want("Minimize or Maximize")
		return
	}
	r.model.Maximize = r.section == lpMaximize
	if bytes.HasPrefix(bytes.ToLower(skipBlanks(r.rest)), []byte("multi-obj")) {
		r.fail(refuse("several objectives"))
	}
	if r.advance(); r.kind == tokenLabel {
		r.model.Objective = string(r.text)
		r.advance()
	}
	r.expression(false)
	for k, j := range r.index {
		r.model.Columns[j].Cost = r.value[k]
	}
	if r.model.Constant = r.constant; !possible(r.constant, r.constant) {
		r.fail(errors.New("the objective's constant is infinite"))
	}
	if r.kind != tokenHeading && r.kind != tokenEOF {
		r.want("+, - or Subject To")
	}
}

func (r *lpReader) readSection() {
	section := r.section
	if r.src.book(growth*32 + 2*len(r.text)) {
		r.headings = push(r.headings, heading{bytes.Clone(r.text), r.src.line})
	}
	if section == lpMinimize || section == lpMaximize {
		r.fail(refuse("several objectives"))
	}
	for r.advance(); r.kind != tokenHeading && r.kind != tokenEOF; {
		switch section {
		case lpConstraints:
			r.row(model.Constraint)
		case lpUserCuts:
			r.row(model.UserCut)
		case lpLazy:
			r.row(model.Lazy)
		case lpBounds:
			r.bound()
		case lpGeneral, lpBinary:
			r.integer(section == lpBinary)
		default: // an empty section does no harm, and HiGHS writes one
			r.fail(refuse(lpUnsupported[section]))
		}
	}
}

// column takes a name and returns its column.
func (r *lpReader) column() int32 {
	j, added := r.columns.add(r.text)
	if added {
		// The place in the expression at hand is booked with the column.
		r.src.bookOne(int(j), growth*(columnBytes+4+entryBytes)+2*nameBytes+2*len(r.text))
		r.model.Columns = push(r.model.Columns, model.Continuous(r.columns.names[j], 0))
		r.position = push(r.position, 0)
	}
	r.advance()
	return j
}

// signs takes any number of signs and returns their product.
func (r *lpReader) signs() float64 {
	sign := 1.0
	for ; r.kind == tokenSign; r.advance() {
		sign *= r.amount
	}
	return sign
}

// signedNumber takes a number that may be infinite.
func (r *lpReader) signedNumber() float64 {
	v := r.signs() * r.amount
	if r.kind != tokenNumber {
		r.want("a number")
		return 0
	}
	r.advance()
	return v
}

// expression reads a sum of terms and constants, and reports whether there were
// any. With oneLine, it does not go on after a line that has no column.
func (r *lpReader) expression(oneLine bool) (found bool) {
	r.index, r.value, r.constant = r.index[:0], r.value[:0], 0
	ends := func() bool { return oneLine && r.first && len(r.index) == 0 }
	goesOn := func() bool {
		if found {
			return r.kind == tokenSign && !ends()
		}
		return r.kind == tokenSign || r.kind == tokenNumber || r.kind == tokenName
	}
	for ; goesOn(); found = true {
		v := r.signs()
		if r.kind == tokenNumber {
			v *= r.amount
			if r.advance(); r.kind != tokenName || ends() {
				r.constant = decimalSum(r.constant, v)
				continue
			}
		}
		if r.kind != tokenName {
			r.want("a number or a column after the sign")
			break
		}
		r.term(v)
	}
	for _, j := range r.index {
		r.position[j] = 0
	}
	return found
}

func (r *lpReader) term(v float64) {
	line, j := r.src.line, r.column()
	if r.position[j] == 0 {
		r.index, r.value = push(r.index, j), push(r.value, 0)
		r.position[j] = int32(len(r.index))
	}
	sum := &r.value[r.position[j]-1]
	if *sum = decimalSum(*sum, v); math.IsInf(*sum, 0) || math.IsNaN(*sum) {
		r.failAt(line, "column "+quote(r.columns.names[j])+" has an infinite coefficient")
	}
}

// sides is the interval that comparisons confine something to.
type sides struct{ lower, upper *float64 }

// limit applies "something sense v".
func (s sides) limit(sense, v float64) {
	if v = orInfinite(v); sense >= 0 {
		*s.lower = v
	}
	if sense <= 0 {
		*s.upper = v
	}
}

// comparison takes <=, >= or =.
func (r *lpReader) comparison(want string) (sense float64) {
	if sense = r.amount; r.kind != tokenSense {
		r.want(want)
	}
	r.advance()
	return sense
}

// secondSide reads the end of "a <= something <= b", if it is there.
func (r *lpReader) secondSide(s sides, firstSense, constant float64) {
	if r.kind != tokenSense {
		return
	}
	if firstSense == 0 || r.amount != firstSense {
		r.want("a range that runs one way")
	}
	r.advance()
	s.limit(firstSense, decimalSum(r.signedNumber(), -constant))
}

// row reads "expression sense number", its mirror image, or a range.
func (r *lpReader) row(kind model.RowKind) {
	row, line := model.Row{Lower: math.Inf(-1), Upper: math.Inf(1), Kind: kind}, r.src.line
	s := sides{&row.Lower, &row.Upper}
	if r.kind == tokenLabel {
		row.Name = string(r.text)
		r.advance()
	}
	mirrored := r.expression(false) && len(r.index) == 0
	left, sense := r.constant, r.comparison("+, -, <=, >= or =")
	switch {
	case !mirrored:
		s.limit(sense, decimalSum(r.signedNumber(), -left))
	case r.expression(true):
		s.limit(-sense, decimalSum(left, -r.constant))
		r.secondSide(s, sense, r.constant)
	default:
		r.want("a number or a column")
	}
	if !r.first && r.kind != tokenLabel && r.kind != tokenEOF {
		r.want("the end of the line: only a number may stand on the right")
	}
	if !possible(row.Lower, row.Upper) {
		r.failAt(line, fmt.Sprintf("the row has to lie between %v and %v", row.Lower, row.Upper))
	}
	if !r.src.bookOne(len(r.model.Rows), growth*(rowBytes+entryBytes*len(r.value))+nameBytes+len(row.Name)) {
		return
	}
	a := &r.model.Matrix
	if a.Start == nil {
		a.Start = []int{0}
	}
	for k, v := range r.value {
		if v != 0 {
			a.Index, a.Value = push(a.Index, r.index[k]), push(a.Value, v)
		}
	}
	a.Start, r.model.Rows = push(a.Start, len(a.Index)), push(r.model.Rows, row)
}

// bound reads "x free", "x sense number", its mirror image, or a range.
func (r *lpReader) bound() {
	line, mirrored := r.src.line, r.kind != tokenName
	var left, sense float64
	if mirrored {
		left, sense = r.signedNumber(), r.comparison("<=, >= or =")
	}
	if r.kind != tokenName {
		r.want("a column")
		return
	}
	j := r.column()
	c := &r.model.Columns[j]
	s := sides{&c.Lower, &c.Upper}
	switch {
	case mirrored:
		s.limit(-sense, left)
		r.secondSide(s, sense, 0)
	case r.kind == tokenName && is(r.text, "free"):
		c.Lower, c.Upper = math.Inf(-1), math.Inf(1)
		r.advance()
	default:
		s.limit(r.comparison("<=, >=, = or free"), r.signedNumber())
	}
	if err := checkBounds(*c); err != nil {
		r.failAt(line, err.Error())
	}
}

func (r *lpReader) integer(binary bool) {
	isNew := r.columns.find(r.text) < 0
	if r.kind != tokenName || isNew && (bytes.ContainsAny(r.text[len(r.text)-1:], ",;") || lpHeadings[strings.ToLower(string(r.text))] != lpNone) {
		r.want("the name of a column")
		return
	}
	if isNew {
		r.src.notice(r.src.line, quote(r.text)+" is in no row, bound or objective; it is taken for an unused column")
	}
	j := r.column()
	r.model.Columns[j].Integer = true
	if binary && r.src.book(growth*4) {
		r.binary = push(r.binary, j)
	}
}

func (r *lpReader) finish() *model.Model {
	m := &r.model
	m.Name = r.problem
	for _, j := range r.binary {
		c := &m.Columns[j]
		if c.Lower < 0 || c.Upper > 1 && !math.IsInf(c.Upper, 1) {
			r.src.notice(0, "column "+quote(c.Name)+" is binary and has wider bounds, which are cut to 0 and 1")
		}
		c.Lower, c.Upper = max(c.Lower, 0), min(c.Upper, 1)
	}
	for _, c := range m.Columns {
		if c.Lower > c.Upper {
			r.src.notice(0, fmt.Sprintf("column %s has to lie between %v and %v, so the model is infeasible", quote(c.Name), c.Lower, c.Upper))
		}
	}
	nameRows(m)
	return m
}

// nameRows calls a row without a name c and its number, as CPLEX does.
func nameRows(m *model.Model) {
	taken := map[string]bool{m.Objective: true}
	for _, row := range m.Rows {
		if strings.HasPrefix(row.Name, "c") {
			taken[row.Name] = true
		}
	}
	for i := range m.Rows {
		if name := &m.Rows[i].Name; *name == "" {
			for *name = "c" + strconv.Itoa(i+1); taken[*name]; {
				*name += "_"
			}
		}
	}
}
