// Package sheet reads a table as people and programs save it: it finds the header, tells
// what cells hold, and describes columns by their content. What the columns mean is left
// to package siting.
package sheet

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// A Sheet is a table whose header and first lines have been read.
type Sheet struct {
	*source.File
	Header   Record
	Sample   []Record // the first lines under the header
	Complete bool     // the sample has all lines
	Headless bool     // the file has no header, and this one is made up
	IsMatrix bool     // it is headless, and its columns are headed as those of a matrix
	Format

	rest    Rows
	hasLeft bool // a line after the sample has been read
}

// The sample has to show that labels repeat, which in a list of pairs may take many lines.
// A wide table is a matrix, and a few of its lines are enough.
const (
	// MostNarrow is the most columns that a list of pairs or of places is expected to have.
	MostNarrow = 100

	leastSampleLines                 = 12
	narrowSample, wideSample         = 300_000, 100_000 // cells
	sampleLineBytes, sampleCellBytes = 500, 48          // beside their text, with what [Sheet.Columns] takes
)

// Open passes over the titles of src, and reads its header and a sample of its lines.
func Open(src *source.File, rule HeaderRule) (*Sheet, error) {
	rows, err := openRows(src)
	if err != nil {
		return nil, err
	}
	s := &Sheet{File: src, Format: rows.Format(), rest: rows}
	room := src.Booked + src.Room()/4
	for cells := 0; len(s.Sample) < leastSampleLines || cells < s.sampleSize() && src.Booked < room; {
		if !s.extendSample() {
			break
		}
		cells += len(s.Sample[len(s.Sample)-1].Cells)
	}
	if src.Err != nil {
		return nil, src.Err
	}
	if s.Headings != nil {
		s.Header = Record{s.Sample[0].Line, s.Headings}
	} else if !s.supplyHeader(rule) {
		if err := s.takeHeader(); err != nil {
			return nil, err
		}
	}
	s.padTriangle()
	return s, nil
}

func (s *Sheet) sampleSize() int {
	if len(s.Sample[len(s.Sample)-1].Cells) > MostNarrow {
		return wideSample
	}
	return narrowSample
}

// extendSample adds a line to the sample, and reports whether there was one.
func (s *Sheet) extendSample() bool {
	r, ok := s.rest.Next()
	s.Complete = !ok
	return ok && s.keep(Record{Line: r.Line, Cells: slices.Clone(r.Cells)})
}

func (s *Sheet) keep(r Record) bool {
	bytes := sampleLineBytes
	for _, cell := range r.Cells {
		bytes += sampleCellBytes + 2*len(cell)
	}
	if s.Book(bytes) {
		s.Sample = source.Push(s.Sample, r)
	}
	return s.Err == nil
}

// ReadAll puts all lines into the sample.
func (s *Sheet) ReadAll() error {
	for !s.Complete && s.Err == nil {
		s.extendSample()
	}
	return s.Err
}

// Lines yields all lines under the header but comments. Those after the sample come only once,
// and hold until the next one comes. If they end early, s.Err says why.
func (s *Sheet) Lines() iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for _, r := range s.Sample {
			if s.Err != nil || !IsComment(r) && !yield(r) {
				return
			}
		}
		for !s.Complete {
			s.hasLeft = true
			if r, ok := s.rest.Next(); !ok || !IsComment(r) && !yield(r) {
				return
			}
		}
	}
}

// CanRepeat reports whether [Sheet.Lines] would yield all lines again.
func (s *Sheet) CanRepeat() bool { return !s.hasLeft && s.Err == nil }

// IsTotal reports whether r is the last line, and starts with a word such as "Total".
func (s *Sheet) IsTotal(r Record) bool {
	return s.Complete && r.Line == s.Sample[len(s.Sample)-1].Line && AsideWords.Matches(r.Cells[0])
}

// IsComment reports whether r is a single cell that starts with #.
func IsComment(r Record) bool { return len(r.Cells) == 1 && r.Cells[0][0] == '#' }

// IsOneColumn reports whether no line has a separator.
func (s *Sheet) IsOneColumn() bool {
	return len(s.Header.Cells) <= 1 && !slices.ContainsFunc(s.Sample, func(r Record) bool { return len(r.Cells) > 1 })
}

// takeHeader moves the header out of the sample, and drops the titles above it.
func (s *Sheet) takeHeader() error {
	at := 0
	if !s.IsOneColumn() {
		at = headerAt(s.Sample)
	}
	if at+1 >= len(s.Sample) {
		return s.Fault("the file ends before the first client: a table has a header, and then a line for each client or pair")
	}
	s.dropTitles(at)
	s.Header, s.Sample = s.Sample[0], s.Sample[1:]
	if len(s.Sample) > 1 && hasHashtags(s.Sample[0]) {
		s.Notice(s.Sample[0].Line, "skipped the hashtags under the header")
		s.Sample = s.Sample[1:]
	}
	if len(s.Sample) > 1 && namesUnits(s.Sample[0]) {
		s.Notice(s.Sample[0].Line, "skipped the units under the header")
		s.Sample = s.Sample[1:]
	}
	if lacksCorner(s.Header, s.Sample) {
		s.Notice(s.Header.Line, "the header has one cell fewer than the other lines, so the first column is taken to have no heading")
		s.Header.Cells = slices.Insert(s.Header.Cells, 0, "")
	}
	return nil
}

// dropTitles drops so many of the first lines, with a notice.
func (s *Sheet) dropTitles(lines int) {
	for _, title := range s.Sample[:lines] {
		if text := strings.Join(title.Cells[:title.Extent()], string(s.Separator)); !strings.HasPrefix(text, "sep=") { // Excel's hint
			s.Notice(title.Line, source.TitleNotice([]byte(text)))
		}
	}
	s.Sample = s.Sample[lines:]
}

// CheckLength refuses a line that has fewer or more cells than the header.
func (s *Sheet) CheckLength(r Record, label string) error {
	switch h := s.Header; {
	case len(r.Cells) == len(h.Cells):
	case len(r.Cells) < h.Extent():
		return fmt.Errorf("the line %s ends after cell %d, and the header has %d", scan.Quote(label), len(r.Cells), h.Extent())
	case r.Extent() > len(h.Cells):
		return fmt.Errorf("the line %s has %d cells, and the header has %d; a cell with %q in it needs quotes",
			scan.Quote(label), r.Extent(), len(h.Cells), s.Separator)
	}
	return nil
}
