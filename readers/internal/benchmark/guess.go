package benchmark

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/extform/extform/internal/source"
)

// numberLayouts are the layouts that have no keyword, in the order in which they are tried.
var numberLayouts = []Layout{SCP, Rail, Steiner, Coursera, KP, MKnap, FIMI, GAP}

// ifSets is the advice for the layout that is never guessed, as any lines of words would fit it.
const ifSets = "if each line is an edge or a set to hit, give -from sets"

// asNamed reads t in the layout that the file's name ends in. If that fails, the
// error names another layout that fits, but the file is not read in it.
func (t *numberText) asNamed(ending Layout, problem int) (*Result, error) {
	err := t.src.FaultAt(t.lines[0].number, "the file has only numbers, without the header or the sections of its layout")
	if slices.Contains(numberLayouts, ending) {
		var res *Result
		res, err = t.parse(ending, problem)
		if err == nil {
			return res, nil
		}
	}
	other, noOther := t.guess(problem)
	switch {
	case noOther != nil || other.Layout == ending:
		return nil, withRemark(err, fmt.Sprintf("read as %s, as the name ends; -from names another layout", ending))
	case ending == SCP && t.isOtherCovering(other.Layout):
		t.src.Notice(0, fmt.Sprintf("the name ends in .scp, but each line has the shape of %s, so read it as that; -from %[1]s confirms it", other.Layout))
		return other, nil
	}
	return nil, withRemark(err, fmt.Sprintf("read as %s, as the name ends; if it is %s, which fits, give -from %[2]s", ending, other.Layout))
}

// isOtherCovering reports whether a layout that fits t does so beyond chance, and
// holds a set covering problem. The ending .scp stands for that problem too.
func (t *numberText) isOtherCovering(layout Layout) bool {
	const leastLines = 10 // each of which bears the layout out
	return slices.Contains([]Layout{Rail, Steiner, Coursera}, layout) && len(t.lines) > leastLines && t.resemblance(SCP) < 1
}

// guess reads t in the one layout that fits it. Several may, if they give the same
// model. If none does, the error is that of the layout whose shape the lines have.
func (t *numberText) guess(problem int) (*Result, error) {
	var fits []*Result
	var likeliest Layout
	faults := map[Layout]error{}
	best, cutShort := -1.0, false
	t.guessing = true
	for _, layout := range numberLayouts {
		if layout == FIMI && !t.looksLikeFIMI(cutShort) {
			continue
		}
		res, err := t.parse(layout, problem)
		cutShort = cutShort || t.ranOut
		switch {
		case err == nil && layout == GAP && len(fits) > 0: // it asks for nothing but the right amount of numbers
			fits[0].caution = fmt.Sprintf("read it as %s, though gap fits too; -from settles that", fits[0].Layout)
		case err == nil:
			fits = append(fits, res)
		default:
			faults[layout] = err
			if score := t.resemblance(layout); score > best {
				likeliest, best = layout, score
			}
		}
	}
	if len(fits) == 0 {
		return nil, withRemark(faults[likeliest], fmt.Sprintf("read as %s, the likeliest layout; -from names another; %s", likeliest, ifSets))
	}
	chosen := fits[0]
	for _, other := range fits[1:] {
		if !reflect.DeepEqual(other.Model, chosen.Model) {
			return nil, t.src.FaultAt(0, fmt.Sprintf("the layouts %s and %s both fit and give different models; choose with -from",
				chosen.Layout, other.Layout))
		}
	}
	if rival := t.shape(); faults[rival] != nil && chosen.Layout != SCP {
		return nil, withRemark(faults[rival], fmt.Sprintf("read as %s, whose shape the lines have; %s fits too, so choose with -from", rival, chosen.Layout))
	}
	if chosen.Layout == FIMI {
		if t.looksLikeTable() {
			return nil, t.src.FaultAt(t.lines[0].number, "there is no header, and the lines could be fimi or a table that lacks its labels; "+
				"give -from fimi, or put a line of sites above the table and a client before each line; "+ifSets)
		}
		chosen.caution = "found no header, so read it as fimi, with a line for each column; -from fimi confirms that; " + ifSets
	}
	return chosen, nil
}

// withRemark adds a remark in brackets to the cause of an [*source.Error].
func withRemark(err error, remark string) error {
	var e *source.Error
	if !errors.As(err, &e) {
		return err
	}
	return &source.Error{File: e.File, Line: e.Line, Cause: e.Cause + " (" + remark + ")"}
}

// shape returns scp or rail if the lines end just where the counts of that layout
// say, and else "". Such a file may be a damaged one of that layout, with an empty
// row, a wrong index or a lost line, whatever else it fits.
func (t *numberText) shape() Layout {
	switch {
	case len(t.lines) < 3 || len(t.lineAt(0)) != 2:
		return ""
	case float64(len(t.lineAt(1))) == t.values[1] && t.hasCountedLines(t.lines[1].end):
		return SCP
	case t.resemblance(Rail) == 1:
		return Rail
	}
	return ""
}

// hasCountedLines reports whether the values from this position on are lists, each of
// which starts with its length and ends a line.
func (t *numberText) hasCountedLines(at int) bool {
	for at < len(t.values) {
		length := t.values[at]
		if length < 0 || length >= float64(len(t.values)-at) {
			return false
		}
		at += 1 + int(length)
		if t.lineOf(at-1).end != at {
			return false
		}
	}
	return true
}

// looksLikeFIMI guards the one layout without a header, which any damaged file
// of whole numbers would fit. The first line must be too long for a header,
// labels may hardly repeat within a line, and unless all lines are sorted no
// other layout may have run out of data.
func (t *numberText) looksLikeFIMI(cutShort bool) bool {
	repeats := 0
	var labels []float64
	for k := range t.lines {
		labels = append(labels[:0], t.lineAt(k)...)
		slices.Sort(labels)
		repeats += len(labels) - len(slices.Compact(labels))
	}
	first := len(t.lineAt(0))
	if repeats > 1+len(t.values)/100 {
		return false
	}
	return first >= 3 && t.linesRise() || first >= 4 && !cutShort
}

func (t *numberText) linesRise() bool {
	for k := range t.lines {
		if !slices.IsSorted(t.lineAt(k)) {
			return false
		}
	}
	return true
}

// looksLikeTable reports whether lines without a header could be distances: a list
// of triples, or a matrix or half of one. Lines that all rise are no matrix.
func (t *numberText) looksLikeTable() bool {
	lines, steps, commonest := len(t.lines), map[int]int{}, 0
	lengths := map[int]int{}
	for k := range lines {
		length := len(t.lineAt(k))
		lengths[length]++
		commonest = max(commonest, lengths[length])
		if k > 0 {
			steps[length-len(t.lineAt(k-1))]++
		}
	}
	triangle := lines > 2 && max(steps[1], steps[-1]) >= max(lines-2, 2)
	return lengths[3] == lines || (2*commonest > lines || triangle) && !t.linesRise()
}

// resemblance rates from 0 to 1 how much the lines of t look like a layout.
func (t *numberText) resemblance(layout Layout) float64 {
	header, body := t.lineAt(0), len(t.lines)-1
	if body == 0 || len(header) > 2 && layout != SCP && layout != MKnap {
		return 0
	}
	share := func(like func(line []float64) bool) float64 {
		n := 0.0
		for k := range body {
			if like(t.lineAt(k + 1)) {
				n++
			}
		}
		return n / float64(body)
	}
	switch layout {
	case SCP: // its line breaks mean nothing, so it is what is left
		if len(header) == 2 && t.tooDenseForSCP() {
			return 0.5
		}
		if len(header) == 2 && float64(len(t.lineAt(1))) == header[1] && header[1] > 3 {
			return 1
		}
		return 0.6
	case Rail:
		return share(func(line []float64) bool { return len(line) > 2 && line[1] == float64(len(line)-2) })
	case Steiner:
		return share(func(line []float64) bool { return len(line) == 3 })
	case KP:
		return share(func(line []float64) bool { return len(line) == 2 })
	case Coursera:
		if len(header) == 2 && share(func(line []float64) bool { return slices.Contains(line[1:], 0) }) > 0 {
			return 0.7
		}
	case MKnap:
		if len(header) == 3 || len(header) == 1 && len(t.lineAt(1)) == 3 {
			return 0.95
		}
	case GAP:
		if len(header) == 1 && len(t.lineAt(1)) == 2 {
			return 0.95
		} else if len(header) == 2 && header[0] <= header[1] {
			return 0.55
		}
	}
	return 0
}
