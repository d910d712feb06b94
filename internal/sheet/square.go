package sheet

import (
	"math"
	"slices"
)

// leastSquare is the fewest lines that show a square or a triangle, which fewer form by chance.
const leastSquare = 3

// isSquare reports whether lines that start with so many labels are a square without a header.
func (s *Sheet) isSquare(lines []Record, labels int) bool {
	// The numbers may be ids in a header, if they follow a usual word or rise from a 0 in its corner.
	top := lines[0]
	mayBeIDs := HeadsLabels(top.Cells[0]) || top.Extent() > labels+1 && s.rises(top.Cells[labels:])
	return !mayBeIDs && (labels == 0 || s.Complete) && s.HasZeroDiagonal(lines, labels)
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
func (s *Sheet) HasZeroDiagonal(lines []Record, labels int) bool {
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
