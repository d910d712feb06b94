package solution

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// A solutionText is a solution file that is read line by line. Its first error
// sticks, and ends the lines.
type solutionText struct {
	solution
	src   *source.File
	lines []textLine // those still to come; none is blank
	err   error
}

type textLine struct {
	number int
	text   string // fields one blank apart
}

func (l textLine) fields() []string { return strings.Split(l.text, " ") }

func (l textLine) lastField() string { return l.text[strings.LastIndex(l.text, " ")+1:] }

func (l textLine) starts(prefix string) bool {
	return len(l.text) >= len(prefix) && strings.EqualFold(l.text[:len(prefix)], prefix)
}

func readSolution(src *source.File, m *model.Model, opt Options) (*solution, error) {
	marked := markedNames(m, opt)
	switch first, _ := scan.CutField(src.Head()); {
	case len(first) == 0 || marked[string(first)]:
	case scan.Is(first, csvPointHeader):
		return readCSVPoint(src, m)
	case first[0] == '{':
		return readGurobiJSON(src)
	case first[0] == '<':
		return readCPLEXXML(src)
	}
	t := &solutionText{src: src}
	t.readLines()
	if src.Err != nil {
		return nil, src.Err
	}
	switch {
	case t.skipTo(5, func(l textLine) bool { return l.starts("Model status") && !strings.Contains(l.text, ":") }):
		t.highs()
	case t.skipTo(5, func(l textLine) bool { return l.starts("Index Status") || l.starts("Index Lower") }):
		t.highsTable()
	case t.skipTo(5, func(l textLine) bool { return strings.Contains(strings.ToLower(l.text), " - objective value") }):
		t.coin()
	case t.skipTo(20, func(l textLine) bool { return l.starts("s bas ") || l.starts("s ipt ") || l.starts("s mip ") }):
		t.glpk()
	case t.skipTo(10, func(l textLine) bool { return l.starts(glpkStatus) && !marked[l.fields()[0]] }):
		t.glpkTable()
	default:
		t.plain(m, marked)
	}
	return &t.solution, t.err
}

// readLines holds the lines that are not blank. It books the memory for the
// entry that each may give, and for taking it apart.
func (t *solutionText) readLines() {
	var text []byte
	for t.src.Next() {
		fields := 0
		text = slices.Grow(text[:0], len(t.src.Text)+1)
		for field, rest := scan.CutField(t.src.Text); len(field) > 0; field, rest = scan.CutField(rest) {
			text, fields = append(append(text, ' '), field...), fields+1
		}
		if fields > 0 && t.src.Book(source.Growth*(24+len(text))+solutionEntryBytes+fields*source.Growth*16) {
			t.lines = source.Push(t.lines, textLine{t.src.Line, string(text[1:])})
		}
	}
}

// skipTo drops the lines before the first wanted one, if that is among the next
// so many.
func (t *solutionText) skipTo(within int, wanted func(textLine) bool) bool {
	k := slices.IndexFunc(t.lines[:min(within, len(t.lines))], wanted)
	t.lines = t.lines[max(k, 0):]
	return k >= 0
}

func (t *solutionText) fail(l textLine, cause string) {
	if t.err == nil {
		t.err = t.src.FaultAt(l.number, cause)
	}
	t.lines = nil
}

// next returns the next line, and fails if there is none.
func (t *solutionText) next(want string) textLine {
	if len(t.lines) == 0 {
		t.fail(textLine{number: t.src.Line}, "the file ends before "+want)
		return textLine{}
	}
	l := t.lines[0]
	t.lines = t.lines[1:]
	return l
}

// find returns the next line with this start, and fails if there is none.
func (t *solutionText) find(prefix string) textLine {
	if !t.skipTo(len(t.lines), func(l textLine) bool { return l.starts(prefix) }) {
		t.lines = nil
	}
	return t.next(scan.Quote(prefix))
}

// checkStatus refuses a status under which the values mean nothing, and reports
// whether it is that of an optimum.
func checkStatus(status string) (optimal bool, err error) {
	lower := strings.ToLower(status)
	for _, bad := range []string{"infeasible", "unbounded", "undefined", "empty", "no solution", "=infeas="} {
		if strings.Contains(lower, bad) {
			return false, errors.New("there is no solution: the status is " + scan.Quote(status))
		}
	}
	return strings.Contains(lower, "optimal") && !strings.Contains(lower, "non-optimal"), nil
}

func (t *solutionText) status(l textLine, status string) {
	var err error
	t.optimal, err = checkStatus(status)
	if err != nil {
		t.fail(l, err.Error())
	}
}

// add records the value in one field of l under the name in others. Positions
// below 0 count from the end.
func (t *solutionText) add(l textLine, nameFrom, nameTo, value int) {
	fields := l.fields()
	at := func(k int) int {
		if k < 0 {
			return k + len(fields)
		}
		return k
	}
	nameFrom, nameTo, value = at(nameFrom), at(nameTo), at(value)
	if nameFrom < 0 || nameTo > len(fields) ||
		value < 0 || value >= len(fields) || nameFrom >= nameTo && !t.unnamed {
		t.fail(l, "found "+scan.Quote(l.text)+", want a column and its value")
		return
	}
	v, err := scan.Number([]byte(fields[value]))
	if err != nil {
		t.fail(l, err.Error())
	}
	t.entries = source.Push(t.entries, solutionEntry{strings.Join(fields[nameFrom:nameTo], " "), v, l.number})
}

// highs reads the default and the sparse style. Rows, duals and a basis follow
// under the same names.
func (t *solutionText) highs() {
	t.next("the status")
	l := t.next("the status")
	t.status(l, l.text)
	t.find("# Primal solution values")
	l = t.next("the solution")
	if !l.starts("Feasible") {
		t.fail(l, "there is no solution: the primal values are "+scan.Quote(l.text))
	}
	t.stateValue(t.find("Objective").lastField())
	l = t.find("# Columns ")
	n, err := strconv.Atoi(l.lastField())
	if err != nil {
		t.fail(l, "found "+scan.Quote(l.text)+", want the number of columns")
	}
	value := -1
	if n < 0 { // sparse: an index ends each line
		n, value = -n, -2
	}
	for k := 0; k < n && t.err == nil; k++ {
		t.add(t.next(fmt.Sprintf("column %d of %d", k+1, n)), 0, value, value)
	}
}

// highsTable reads the pretty style, in which the status of a column may be blank.
func (t *solutionText) highsTable() {
	value := -3
	if strings.Contains(t.next("the columns").text, " Type ") {
		value = -4
	}
	for l := t.next("the rows"); t.err == nil && !l.starts("Rows"); l = t.next("the rows") {
		t.add(l, -1, len(l.fields()), value)
	}
	l := t.find("Model status")
	t.status(l, l.text)
}

// coin reads CBC and CLP: index, name, value and reduced cost. If rows come
// first, the index starts again at the columns.
func (t *solutionText) coin() {
	l := t.next("the status")
	status, _, _ := strings.Cut(l.text, " - ")
	t.status(l, status)
	t.stateValue(l.lastField())
	for last := -1; len(t.lines) > 0; {
		l = t.next("a column")
		l.text = strings.TrimLeft(l.text, "* ") // the mark of a violated bound
		index, err := strconv.Atoi(l.fields()[0])
		if err != nil {
			t.fail(l, "found "+scan.Quote(l.text)+", want an index, a name, a value and a reduced cost")
		}
		if index <= last {
			t.entries = t.entries[:0]
		}
		last = index
		t.add(l, 1, -2, -2)
	}
}

// glpk reads what glpsol -w writes. It has no names.
func (t *solutionText) glpk() {
	t.unnamed = true
	l := t.next("the status")
	s, value := l.fields(), 2
	if len(s) < 6 || s[4] != "f" && s[4] != "o" {
		t.fail(l, "there is no solution: GLPK's status line is "+scan.Quote(l.text))
		return
	}
	t.optimal = s[4] == "o"
	if s[1] == "bas" {
		t.optimal, value = s[5] == "f", 3
		if s[5] == "n" {
			t.fail(l, "there is no solution: the LP is unbounded")
		}
	}
	for l = t.next(`"e o f"`); t.err == nil && !l.starts("e"); l = t.next(`"e o f"`) {
		if want := fmt.Sprintf("j %d ", len(t.entries)+1); l.starts(want) {
			t.add(l, 0, 0, value)
		} else if l.starts("j") {
			t.fail(l, "found "+scan.Quote(l.text)+", want a line that starts "+scan.Quote(want))
		}
	}
}

// glpkStatus starts the line by which GLPK's table is known.
const glpkStatus = "Status:"

// glpkTable reads what glpsol -o writes. A long name has a line to itself.
func (t *solutionText) glpkTable() {
	l := t.next("the status")
	t.status(l, strings.TrimSpace(l.text[len(glpkStatus):]))
	t.find("No. Column name")
	t.next("the columns")
	for l = t.next("the end of the report"); l.starts(strconv.Itoa(len(t.entries)+1) + " "); l = t.next("the end of the report") {
		if len(l.fields()) == 2 {
			l.text += " " + t.next("a value").text
		}
		value := 2
		if f := l.fields(); slices.Contains([]string{"*", "B", "NL", "NU", "NF", "NS"}, f[value]) {
			value++
		}
		t.add(l, 1, 2, value)
	}
}
