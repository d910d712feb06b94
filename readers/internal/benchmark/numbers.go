package benchmark

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

const (
	// maxUnused is how many more columns a header may claim than the file has
	// numbers. Each takes memory, though nothing in the file stands for it.
	maxUnused = 1 << 20
	// numberBytes is the memory for a number, and for the sorted copies that
	// detection looks at.
	numberBytes = source.Growth*8 + 16
)

// A numberText is a file of plain numbers with a cursor. The cursor's first error
// sticks, and makes all later calls return 0.
type numberText struct {
	src    *source.File
	values []float64
	lines  []numberLine // those with numbers

	guessing bool // nothing but the content speaks for the layout at hand

	at     int
	err    error
	ranOut bool // the error is that the file ends too soon
}

type numberLine struct{ number, end int }

// problemLines gives the first line of the layouts that start with "p".
var problemLines = map[Layout]string{HGR: "p hs COLUMNS ROWS", GR: "p ds VERTICES EDGES", DIMACS: "p edge VERTICES EDGES"}

// problemWords gives the layout for the word after "p".
var problemWords = map[string]Layout{"hs": HGR, "ds": GR, "edge": DIMACS, "edges": DIMACS, "col": DIMACS, "td": DIMACS}

// LayoutAfterP returns the layout whose first line has this word after "p". For an unknown word it
// returns HGR, whose reader lists the known ones.
func LayoutAfterP(word []byte) Layout {
	return cmp.Or(problemWords[strings.ToLower(string(word))], HGR)
}

// readNumbers reads all numbers. The layout is empty if it is yet to be detected.
func readNumbers(src *source.File, layout Layout) (*numberText, error) {
	t, header := &numberText{src: src}, problemLines[layout]
	src.Limit = source.MaxHeld
	for src.Next() {
		line := src.Text
		if bytes.Contains(line, []byte("\u00a0")) {
			line = bytes.ReplaceAll(line, []byte("\u00a0"), []byte(" "))
		}
		first, rest := scan.CutField(line)
		if len(first) == 0 || scan.IsComment(first) {
			continue
		}
		switch {
		case len(t.lines) > 0 && layout == DIMACS && scan.Is(first, "e") && len(scan.SkipBlanks(rest)) > 0:
			line = rest
		case len(t.lines) > 0 && layout == DIMACS && !scan.LooksNumeric(first):
			return nil, src.Fault("found " + scan.Quote(line) + `, want an edge such as "e 1 2"; this layout has no weights`)
		case len(t.lines) > 0:
		case header != "" && (scan.Is(first, "p") || scan.Is(first, "e") || scan.LooksNumeric(first)):
			var err error
			if line, err = problemCounts(line, layout); err != nil {
				return nil, src.Place(err)
			}
		case !scan.LooksNumeric(first):
			src.SkipTitle()
			continue
		}
		if err := t.addLine(line); err != nil {
			return nil, src.Place(err)
		}
	}
	if src.Err != nil {
		return nil, src.Err
	}
	if len(t.lines) == 0 {
		return nil, src.FaultAt(0, "there is no model: the file has no MPS or LP section, no table and no line of numbers; "+ifSets)
	}
	return t, nil
}

// problemCounts returns the two counts in the first line of a layout that starts with "p".
func problemCounts(line []byte, layout Layout) ([]byte, error) {
	if fields := scan.Split(nil, line); len(fields) == 4 && scan.Is(fields[0], "p") {
		switch problemWords[strings.ToLower(string(fields[1]))] {
		case layout:
			return bytes.Join(fields[2:], []byte(" ")), nil
		case "":
			return nil, fmt.Errorf("found %s, want the header %q of a hitting set, %q of a dominating set, or %q of a vertex cover",
				scan.Quote(line), problemLines[HGR], problemLines[GR], problemLines[DIMACS])
		}
	}
	return nil, fmt.Errorf("found %s, want the header %q", scan.Quote(line), problemLines[layout])
}

// addLine adds the numbers of a line, up to a comment.
func (t *numberText) addLine(line []byte) error {
	for field, rest := scan.CutField(line); len(field) > 0 && field[0] != '#'; field, rest = scan.CutField(rest) {
		v, err := t.src.Number(field)
		if err != nil {
			return err
		}
		if !t.src.Book(numberBytes) {
			return t.src.Err
		}
		t.values = source.Push(t.values, v)
	}
	if t.src.Book(source.Growth * 16) {
		t.lines = source.Push(t.lines, numberLine{t.src.Line, len(t.values)})
	}
	return t.src.Err
}

// book is [source.File.Book], and stops the cursor if it fails.
func (t *numberText) book(bytes int) bool {
	if t.err == nil && !t.src.Book(bytes) {
		t.err = t.src.Err
	}
	return t.err == nil
}

// parse reads the numbers from their start in one layout.
func (t *numberText) parse(layout Layout, problem int) (*Result, error) {
	t.at, t.err, t.ranOut = 0, nil, false
	res := &Result{Layout: layout}
	switch layout {
	case SCP:
		res.Model = t.scp()
	case Rail:
		res.Model = t.rail()
	case Steiner:
		res.Model = t.rowLines(3)
	case HGR:
		res.Model = t.rowLines(0)
	case Coursera:
		res.Model = t.coursera()
	case FIMI:
		res.Model = t.fimi()
	case KP:
		res.Model = t.kp()
	case MKnap:
		res.Model, res.Problems = t.mknap(problem)
	case GR:
		res.Model = t.gr()
	case DIMACS:
		res.Model = t.dimacs()
	case GAP:
		res.Model, res.Problems = t.gap(problem)
		if t.countsProblems() {
			res.caution = gapSense
		}
	}
	t.end()
	if t.err != nil {
		return nil, t.err
	}
	return res, nil
}

func (t *numberText) lineAt(k int) []float64 {
	if k == 0 {
		return t.values[:t.lines[0].end]
	}
	return t.values[t.lines[k-1].end:t.lines[k].end]
}

// lineOf returns the line with the value at this position, or the last.
func (t *numberText) lineOf(at int) numberLine {
	return t.lines[sort.Search(len(t.lines)-1, func(k int) bool { return t.lines[k].end > at })]
}

// failAt records an error in the line of the value at this position.
func (t *numberText) failAt(at int, cause string) {
	if t.err == nil {
		t.err = t.src.FaultAt(t.lineOf(at).number, cause)
	}
}

// fail records an error at the value just read.
func (t *numberText) fail(cause string) { t.failAt(t.at-1, cause) }

// A subject says in a message which number was wanted: "the cost of column" 7.
type subject struct {
	text   string
	number int // from 1, or 0 for none
}

func (s subject) String() string {
	if s.number == 0 {
		return s.text
	}
	return s.text + " " + strconv.Itoa(s.number)
}

func (t *numberText) value(what subject) float64 {
	if t.err == nil && t.at == len(t.values) {
		t.ranOut = true
		t.fail("the file ends before " + what.String())
	}
	if t.err != nil {
		return 0
	}
	t.at++
	return t.values[t.at-1]
}

// whole returns the next value, which must be a whole number from least to most.
func (t *numberText) whole(what subject, least, most int) int {
	v := t.value(what)
	if t.err == nil && (v != math.Trunc(v) || v < float64(least) || v > float64(most)) {
		t.fail(fmt.Sprintf("%s is %s, want a whole number from %d to %d", what, strconv.FormatFloat(v, 'g', 14, 64), least, most))
	}
	if t.err != nil {
		return 0
	}
	return int(v)
}

// count returns a size from a header. Nothing is allocated on its word: loops
// over it stop at the first error.
func (t *numberText) count(of string, least int) int {
	return t.whole(subject{text: "the number of " + of}, least, source.MaxCount)
}

// take returns the next so many values, which are a part of a problem. The count
// is a product of sizes, and may be too large for an int.
func (t *numberText) take(count float64, part string, problem int) []float64 {
	from, what := t.at, subject{"the end of the " + part + " of problem", problem}
	for ; count > 0 && t.err == nil; count-- {
		t.value(what)
	}
	return t.values[from:t.at]
}

// limitUnused fails if the header claims far more columns than the file mentions.
func (t *numberText) limitUnused(n int, of string) {
	if n > len(t.values)+maxUnused {
		t.failAt(0, fmt.Sprintf("the header claims %d %s, and the whole file has %d numbers", n, of, len(t.values)))
	}
}

// restOfLine returns how many values there are from the cursor to the end of
// its line.
func (t *numberText) restOfLine() int { return t.lineOf(t.at).end - t.at }

// endLine fails unless the value just read is the last of its line.
func (t *numberText) endLine(after subject) {
	if t.err == nil && t.lineOf(t.at-1).end != t.at {
		t.fail("the line goes on after " + after.String())
	}
}

// end fails if values are left.
func (t *numberText) end() {
	if left := len(t.values) - t.at; left > 0 {
		t.failAt(t.at, fmt.Sprintf("surplus data: the header's counts end here, with %d more of the file's numbers to come", left))
	}
}
