package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A HeaderRule says how to tell whether a table has a header.
type HeaderRule struct {
	Test HeaderTest

	// Named are the headings that the user has named. If the first line has one, it is no data under UnlessData or IfShown.
	Named []string
	// IsMatrix says that a table without a header is a matrix, whose columns go by their numbers.
	IsMatrix bool
}

// A HeaderTest says when the first line of a table is its header.
type HeaderTest uint8

// The tests.
const (
	Always       HeaderTest = iota
	UnlessSquare            // unless all lines form a square with zeros on the diagonal
	UnlessData              // unless it has numbers just where the lines below have
	IfShown                 // only if it has words above numbers, or nothing but words and a usual heading among them
	Never
)

// supplyHeader makes a header for a table that has none by this rule, and reports whether it did.
// The columns of a square take the labels of its lines, those of another matrix are numbered from 1,
// and any others are headed "column 1" and so on.
func (s *Sheet) supplyHeader(rule HeaderRule) bool {
	if rule.Test == Always || len(s.Sample) == 0 {
		return false
	}
	titles := slices.IndexFunc(s.Sample, func(r Record) bool { return r.Filled() > 1 || !isText(r.Cell(0)) })
	if titles < 0 || s.IsOneColumn() {
		titles = 0
	}
	lines, top := s.Sample[titles:], s.Sample[titles]
	labels := slices.IndexFunc(top.Cells, func(cell string) bool { return !isText(cell) })
	fitsMatrix := labels >= 0 && !slices.ContainsFunc(top.Cells[labels:], isText)
	isSquare := fitsMatrix && rule.Test != UnlessData && s.isSquare(lines, labels)
	notice := ""
	look := s.lookAt(lines, rule.Named)
	look.isTitle = headerAt(lines) > 0 && !s.IsOneColumn()
	switch {
	case rule.Test == UnlessSquare && isSquare:
		notice = "the lines form a square with zeros on its diagonal, so took the first for data, not for a header"
	case rule.Test == UnlessData && look.isData():
		notice = "the first line looks like those below it, so took it for data; -no-headings confirms that"
	case rule.Test == Never, rule.Test == IfShown && (!look.isHeader() || rule.IsMatrix && fitsMatrix):
	default:
		return false
	}
	s.dropTitles(titles)
	if notice != "" {
		s.Notice(top.Line, notice)
	}
	s.Header, s.Headless = Record{top.Line, make([]string, max(len(top.Cells), len(s.Sample[len(s.Sample)-1].Cells)))}, true
	s.IsMatrix = isSquare || rule.IsMatrix && fitsMatrix
	for k := range s.Header.Cells {
		switch j := k - labels; {
		case !s.IsMatrix:
			s.Header.Cells[k] = "column " + strconv.Itoa(k+1)
		case j < 0:
		case isSquare && labels > 0 && j < len(s.Sample):
			s.Header.Cells[k] = s.Sample[j].Cells[0]
		default:
			s.Header.Cells[k] = strconv.Itoa(j + 1)
		}
	}
	return true
}

// A look compares the first line of a table with the lines below it.
type look struct {
	// These count its cells above columns of numbers.
	words, numbers, fractions int

	isCount     bool // it is 0, 1, 2 and so on, as pandas heads the columns of an array
	hasHeadings bool // some cell is a usual heading
	isNamed     bool // some cell is a heading that the user has named
	isTitle     bool // a header follows
}

func (s *Sheet) lookAt(lines []Record, named []string) look {
	const compared = 20 // lines
	isNumber := func(cell string) bool { return KindOf(cell) == Number || IsAngle(cell) }
	below := lines[1:min(len(lines), compared)]
	l := look{isCount: true}
	for k, cell := range lines[0].Cells[:min(len(lines[0].Cells), MostNarrow)] {
		l.isCount = l.isCount && (cell == strconv.Itoa(k) || k == 0 && cell == "" || lines[0].Cells[0] == "" && cell == strconv.Itoa(k-1))
		l.hasHeadings = l.hasHeadings || HeadsLabels(cell) || RoleWords.Matches(cell)
		l.isNamed = l.isNamed || slices.ContainsFunc(named, func(heading string) bool { return strings.EqualFold(Label(heading), Label(cell)) })
		numbers, words := 0, 0
		for _, r := range below {
			if isNumber(r.Cell(k)) {
				numbers++
			} else if isText(r.Cell(k)) {
				words++
			}
		}
		switch v := s.Roughly(cell); {
		case numbers <= words:
		case isNumber(cell) && v != math.Trunc(v):
			l.numbers, l.fractions = l.numbers+1, l.fractions+1
		case isNumber(cell):
			l.numbers++
		case cell != "" && KindOf(cell) != Missing:
			l.words++
		}
	}
	return l
}

// hasPoint reports whether the line has two numbers with fractions, and fewer words above numbers.
// Those are no headings, even if a label reads like one, or a code has a letter where others have none.
func (l look) hasPoint() bool { return l.fractions >= 2 && l.words < l.fractions }

func (l look) isData() bool {
	return !l.isNamed && !l.isTitle && (l.hasPoint() || l.numbers > 0 && l.words == 0 && !l.hasHeadings && !l.isCount)
}

func (l look) isHeader() bool {
	return l.isNamed || l.isTitle || !l.hasPoint() && (l.words > 0 || l.numbers == 0 && l.hasHeadings)
}

// MayLackHeader reports whether the header has numbers above numbers, and no word above any.
func (s *Sheet) MayLackHeader() bool {
	l := s.lookAt(append([]Record{s.Header}, s.Sample[:min(len(s.Sample), leastSampleLines)]...), nil)
	return !s.Headless && l.numbers > 0 && !l.isHeader()
}
