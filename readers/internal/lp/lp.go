// Package lp reads the LP format of CPLEX, in the dialects of the common solvers.
package lp

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/mip"
)

// An lpReader reads CPLEX-LP. Columns are numbered as they first appear.
type lpReader struct {
	lpLexer
	model    model.Model
	binary   []int32
	headings []heading // that were read, but for the first and the last
	headless bool      // there is no Minimize or Maximize
	odd      []oddName // in a reading by words
	rounded  error     // for the first sum that had to be exact, and is not

	// The expression just read. A column that it names twice gets the sum.
	index    []int32
	value    []decimal.Sum
	constant decimal.Sum
	bare     bool    // some number has no column
	position []int32 // for each column, its place in index, from 1
}

type heading struct {
	word []byte
	line int
}

var lpUnsupported = map[lpSection]string{
	lpSemiContinuous: "semi-continuous columns", lpSOS: mip.Unsupported["SOS"], lpGeneralConstraints: mip.Unsupported["GENCONS"],
	lpPiecewise: mip.Unsupported["PWLOBJ"], lpScenario: mip.Unsupported["SCENARIOS"],
}

// parseLP reads the lines of l to their end or to the first error.
func parseLP(l lpLexer) *lpReader {
	l.src = l.lines.src
	r := &lpReader{lpLexer: l}
	r.objective()
	for r.kind == tokenHeading && r.section != lpEnd {
		r.readSection()
	}
	if r.kind == tokenHeading {
		r.advance()
	} else {
		r.want("End: the file is cut short")
	}
	if r.kind != tokenEOF {
		r.fail(errors.New("surplus data after End: " + scan.Quote(r.text)))
	}
	for _, h := range r.headings {
		if r.columns.Find(h.word) >= 0 { // that may be what went wrong, too
			r.err = r.src.FaultAt(h.line, scan.Quote(h.word)+" could be a section or the column of that name; rename the column")
			break
		}
	}
	return r
}

// result returns the model of this reading, and passes its notices on.
func (r *lpReader) result() (*model.Model, error) {
	if r.err != nil {
		return nil, r.err
	}
	r.src.Rounded = r.rounded
	if line := r.marks.constant; line > 0 && r.byWords {
		return nil, r.src.FaultAt(line, errNumberAsName.Error())
	} else if line > 0 && r.marks.likeGurobi() {
		r.notice(line, "read a bare number on the left of a row as a constant; if it is the name of a column, write the model as MPS")
	}
	m := r.finish()
	r.comments.NoticeConstant(m, r.notice)
	for _, n := range r.notices {
		r.src.Notice(n.line, n.text)
	}
	return m, nil
}

var (
	lpSolveObjective = regexp.MustCompile(`(?i)(^|\*/)\s*(min|max)(imi[sz]e)?\s*:`)
	errLPSolve       = errors.New("this is lp_solve's LP format, which is not read; convert it with: lp_solve -S3 FILE -wfmps OUT")
)

// skipTitles moves to the first heading. It knows lp_solve's format by the
// semicolon that ends a statement, and by its comments.
func (r *lpReader) skipTitles() {
	for lpSolve := false; r.nextLine() && !r.heading() && r.src.CountTitle(); {
		lpSolve = lpSolve || lpSolveObjective.Match(r.rest) || bytes.HasPrefix(r.rest, []byte("/*")) || bytes.HasPrefix(r.rest, []byte("//"))
		switch ends := bytes.IndexByte(r.rest, ';') >= 0; {
		case lpSolve && ends:
			r.fail(errLPSolve)
		case !lpSolve && (ends || bytes.ContainsAny(r.rest, "<>")):
			r.fail(errors.New("found " + scan.Quote(r.rest) + ", want Minimize or Maximize"))
		default:
			r.notice(r.src.Line, source.TitleNotice(r.src.Text))
		}
	}
}

// objective passes over titles, and reads the sense and the objective.
func (r *lpReader) objective() {
	r.skipTitles()
	if r.kind != tokenHeading || r.section != lpMinimize && r.section != lpMaximize {
		r.want("Minimize or Maximize")
		r.headless = true
		return
	}
	r.model.Maximize = r.section == lpMaximize
	if bytes.HasPrefix(bytes.ToLower(scan.SkipBlanks(r.rest)), []byte("multi-obj")) {
		r.fail(mip.Refuse("several objectives"))
	}
	r.inObjective = true
	r.advance()
	if r.kind == tokenLabel {
		r.model.Objective, r.marks.foreign = string(r.text), true
		r.advance()
	}
	line := r.src.Line
	r.expression(false)
	for k, j := range r.index {
		r.model.Columns[j].Cost = r.settle(line, r.value[k])
	}
	if r.model.Constant = r.settle(line, r.constant); !scan.Possible(r.model.Constant, r.model.Constant) {
		r.fail(errors.New("the objective's constant is infinite"))
	}
	r.headingWithin()
	if r.kind == tokenLabel {
		r.secondObjective()
	} else if r.kind != tokenHeading && r.kind != tokenEOF {
		r.want("+, - or Subject To")
	}
	r.inObjective = false
}

// secondObjective fails at a label after the objective. It starts another
// objective, unless a comparison shows that it starts a row.
func (r *lpReader) secondObjective() {
	label, line := string(r.text), r.src.Line
	r.advance()
	r.expression(false)
	if r.kind == tokenSense {
		r.failAt(line, "found "+scan.Quote(label)+", want +, - or Subject To")
	}
	r.failAt(line, mip.Refuse("several objectives").Error())
}

func (r *lpReader) readSection() {
	section := r.section
	if r.src.Book(source.Growth*32 + 2*len(r.text)) {
		r.headings = source.Push(r.headings, heading{bytes.Clone(r.text), r.src.Line})
	}
	if section == lpMinimize || section == lpMaximize {
		r.fail(mip.Refuse("several objectives"))
	}
	r.marks.hasBound = r.marks.hasBound || section == lpBounds
	for r.advance(); r.goesOn(section); {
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
			r.fail(mip.Refuse(lpUnsupported[section]))
		}
	}
}

// goesOn reports whether the section has another statement.
func (r *lpReader) goesOn(section lpSection) bool {
	// A row may start with a new column that is named like a heading.
	if rows := section == lpConstraints || section == lpUserCuts || section == lpLazy; !rows || len(scan.SkipBlanks(r.rest)) == 0 && scan.Is(r.text, "end") {
		r.headingWithin()
	}
	return r.kind != tokenHeading && r.kind != tokenEOF
}

// bound reads "x free", "x sense number", its mirror image, or a range.
func (r *lpReader) bound() {
	line, mirrored := r.src.Line, r.kind != tokenName
	var left, sense float64
	if mirrored {
		left, sense = r.signedNumber(), r.comparison("<=, >= or =")
	}
	if r.kind != tokenName {
		r.want("a column")
		return
	}
	r.markListed()
	j := r.column()
	c := &r.model.Columns[j]
	s := sides{&c.Lower, &c.Upper}
	switch {
	case mirrored:
		s.limit(-sense, left)
		r.secondSide(line, s, sense, decimal.Sum{})
	case r.kind == tokenName && scan.Is(r.text, "free"):
		c.Lower, c.Upper = math.Inf(-1), math.Inf(1)
		r.advance()
	default:
		s.limit(r.comparison("<=, >=, = or free"), r.signedNumber())
	}
	if err := mip.CheckBounds(*c); err != nil {
		r.failAt(line, err.Error())
	}
}

func (r *lpReader) integer(binary bool) {
	isNew := r.columns.Find(r.text) < 0
	if r.kind != tokenName || isNew && (bytes.ContainsAny(r.text[len(r.text)-1:], ",;") || lpHeadings[strings.ToLower(string(r.text))] != lpNone) {
		r.want("the name of a column")
		return
	}
	if isNew {
		r.notice(r.src.Line, scan.Quote(r.text)+" is in no row, bound or objective; it is taken for an unused column")
	}
	r.markListed()
	j := r.column()
	r.model.Columns[j].Integer = true
	if binary && r.src.Book(source.Growth*4) {
		r.binary = source.Push(r.binary, j)
	}
}

func (r *lpReader) finish() *model.Model {
	m := &r.model
	m.Name = r.problem
	for _, j := range r.binary {
		c := &m.Columns[j]
		if c.Lower < 0 || c.Upper > 1 && !math.IsInf(c.Upper, 1) {
			r.notice(0, "column "+scan.Quote(c.Name)+" is binary and has wider bounds, which are cut to 0 and 1")
		}
		c.Lower, c.Upper = max(c.Lower, 0), min(c.Upper, 1)
	}
	for _, c := range m.Columns {
		if c.Lower > c.Upper {
			r.notice(0, fmt.Sprintf("column %s has to lie between %v and %v, so the model is infeasible", scan.Quote(c.Name), c.Lower, c.Upper))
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
