package sheet

import (
	"math"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/source"
)

// A HeaderRule says whether a table has a header.
type HeaderRule uint8

// The rules.
const (
	HasHeader   HeaderRule = iota
	NoHeader               // if its first line is numbers, with or without a label
	GuessHeader            // it has one, unless all its lines form a square with zeros on the diagonal
)

// leastSquare is the fewest lines that show a square or a triangle, which fewer form by chance.
const leastSquare = 3

// supplyHeader makes a header for a matrix that has none by this rule, and reports whether it did.
// The columns of a square take the labels of its lines, and others are numbered from 1.
func (s *Sheet) supplyHeader(rule HeaderRule) bool {
	titles := slices.IndexFunc(s.Sample, func(r source.Record) bool { return r.Filled() > 1 || !isText(r.Cell(0)) })
	if rule == HasHeader || titles < 0 {
		return false
	}
	lines, top := s.Sample[titles:], s.Sample[titles]
	labels := slices.IndexFunc(top.Cells, func(cell string) bool { return !isText(cell) })
	if labels < 0 || slices.ContainsFunc(top.Cells[labels:], isText) {
		return false
	}
	// The numbers may be ids in a header, if they follow a usual word or rise from a 0 in its corner.
	mayBeIDs := HeadsLabels(top.Cells[0]) || top.Extent() > labels+1 && s.rises(top.Cells[labels:])
	isSquare := !mayBeIDs && (labels == 0 || s.Complete) && s.HasZeroDiagonal(lines, labels)
	if !isSquare && rule == GuessHeader {
		return false
	}
	s.dropTitles(titles)
	width := max(len(top.Cells), len(s.Sample[len(s.Sample)-1].Cells))
	s.Header, s.Headless = source.Record{Line: top.Line, Cells: make([]string, width)}, true
	for j := range width - labels {
		if s.Header.Cells[labels+j] = strconv.Itoa(j + 1); isSquare && labels > 0 && j < len(s.Sample) {
			s.Header.Cells[labels+j] = s.Sample[j].Cells[0]
		}
	}
	if rule == GuessHeader {
		s.Notice(top.Line, "the lines form a square with zeros on its diagonal, so took the first for data, not for a header")
	}
	return true
}

func (s *Sheet) rises(cells []string) bool {
	values := make([]float64, len(cells))
	for k, cell := range cells {
		values[k] = s.Roughly(cell)
	}
	return NewSeries(values).Rises()
}

// HasZeroDiagonal reports whether the lines of the sample, after so many labels, are those of a
// square of distances in which each place is at 0 from itself.
func (s *Sheet) HasZeroDiagonal(lines []source.Record, labels int) bool {
	if len(lines) < leastSquare {
		return false
	}
	hasDistances := false
	for i, r := range lines {
		if s.Roughly(r.Cell(labels+i)) != 0 || s.Complete && r.Extent() > labels+len(lines) {
			return false
		}
		hasDistances = hasDistances || slices.ContainsFunc(r.Cells[labels:], func(cell string) bool {
			v := s.Roughly(cell)
			return v != 0 && v != 1 && !math.IsNaN(v)
		})
	}
	return hasDistances
}

// padTriangle fills the lines up with empty cells, if each has one cell more than the one before.
func (s *Sheet) padTriangle() {
	if !s.Complete || len(s.Sample) < leastSquare {
		return
	}
	for i, r := range s.Sample {
		if len(r.Cells) != len(s.Sample[0].Cells)+i {
			return
		}
	}
	width := len(s.Header.Cells)
	if lacking := width - len(s.Sample[len(s.Sample)-1].Cells); lacking < 0 || lacking > 1 || !s.Book(len(s.Sample)*width*sampleCellBytes/2) {
		return
	}
	for i, r := range s.Sample {
		s.Sample[i].Cells = slices.Concat(r.Cells, make([]string, width-len(r.Cells)))
	}
}
