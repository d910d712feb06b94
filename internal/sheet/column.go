package sheet

import (
	"math"
	"strings"

	"github.com/extform/extform/internal/scan"
)

// A Series sums up the numbers in a column or a line.
type Series struct {
	Values      []float64 // for each cell; NaN where there is no number
	Numbers     int       // how many cells are numbers
	Fractions   int       // how many of those are not whole
	Zeros, Ones int
	Least, Most float64
}

// NewSeries sums up values.
func NewSeries(values []float64) Series {
	s := Series{Values: values, Least: math.Inf(1), Most: math.Inf(-1)}
	for _, v := range values {
		switch {
		case math.IsNaN(v):
			continue
		case v == 0:
			s.Zeros++
		case v == 1:
			s.Ones++
		case v != math.Trunc(v):
			s.Fractions++
		}
		s.Numbers, s.Least, s.Most = s.Numbers+1, min(s.Least, v), max(s.Most, v)
	}
	return s
}

// IsBinary reports whether there is no number but 0 and 1.
func (s Series) IsBinary() bool { return s.Zeros+s.Ones == s.Numbers }

// Rises reports whether all cells are numbers, each greater than the one before.
func (s Series) Rises() bool {
	for k, v := range s.Values {
		if math.IsNaN(v) || k > 0 && v <= s.Values[k-1] {
			return false
		}
	}
	return true
}

// A Column describes the cells under a heading, in some lines.
type Column struct {
	Index   int
	Heading string
	Axis    Axis // of a column that has one coordinate of the points in the cells at Index
	Series

	Codes        []int32 // for each line a number from 0 that equal cells share, or -1 if the cell is empty
	Filled       int     // how many cells are not empty
	Distinct     int     // how many of those differ
	Texts, Marks int     // how many are of the kind [Text], and how many are [Yes] or [No]
	Padded       bool    // some number starts with a needless 0, as only ids do
}

// Columns describes the columns in these lines, but for those with neither heading nor cells.
func (s *Sheet) Columns(lines []Record) (columns []*Column) {
	codes := map[string]int32{}
	for k, heading := range s.Header.Cells {
		c := &Column{Index: k, Heading: heading}
		if s.describe(c, lines, codes); heading != "" || c.Filled > 0 {
			columns = append(columns, c)
		}
	}
	return columns
}

// Describe describes c anew, in these lines.
func (s *Sheet) Describe(c *Column, lines []Record) { s.describe(c, lines, map[string]int32{}) }

func (s *Sheet) describe(c *Column, lines []Record, codes map[string]int32) {
	*c = Column{Index: c.Index, Heading: c.Heading, Axis: c.Axis, Codes: make([]int32, len(lines))}
	values := make([]float64, len(lines))
	clear(codes)
	for i, r := range lines {
		cell := c.Cell(r)
		c.Codes[i], values[i] = -1, math.NaN()
		if cell == "" {
			continue
		}
		code, seen := codes[cell]
		if !seen {
			code = int32(len(codes))
			codes[cell] = code
		}
		c.Codes[i], values[i] = code, s.Roughly(cell)
		c.count(cell)
	}
	c.Series, c.Distinct = NewSeries(values), len(codes)
}

// Cell returns the cell of c in a line.
func (c *Column) Cell(r Record) string {
	if c.Axis != NoAxis {
		return c.Axis.of(r.Cell(c.Index))
	}
	return r.Cell(c.Index)
}

func (c *Column) count(cell string) {
	c.Filled++
	switch KindOf(cell) {
	case Text:
		c.Texts++
	case Yes, No:
		c.Marks++
	case Number:
		c.Padded = c.Padded || len(cell) > 2 && cell[0] == '0' && scan.IsDigit(cell[1]) && !strings.Contains(cell, ":")
	}
}

// IsText reports whether c has more words than values. A few words among numbers are slips.
func (c *Column) IsText() bool { return c.Texts > c.Numbers+c.Marks }

// IsNumeric reports whether c has mostly numbers.
func (c *Column) IsNumeric() bool { return c.Numbers > 0 && c.Numbers >= c.Texts+c.Marks }

// IsYesOrNo reports whether c says nothing but yes and no, in words or as 1 and 0.
func (c *Column) IsYesOrNo() bool { return c.Texts == 0 && c.IsBinary() }

// IsUnique reports whether each line has a cell of its own.
func (c *Column) IsUnique() bool { return c.Distinct == len(c.Codes) }

// Repeats reports whether some cell comes twice.
func (c *Column) Repeats() bool { return c.Distinct < c.Filled }

// IsSerial reports whether the cells are whole numbers without a gap or a repeat, in any order.
func (c *Column) IsSerial() bool {
	return c.IsUnique() && c.Numbers == c.Distinct && c.Fractions == 0 && c.Most-c.Least+1 == float64(c.Numbers)
}

// IsRunning reports whether the cells count the lines.
func (c *Column) IsRunning() bool { return c.IsSerial() && c.Rises() }

// Determines reports whether lines that agree in c also agree in other, where that is filled.
func (c *Column) Determines(other *Column) bool {
	if other.Distinct > c.Distinct+1 {
		return false
	}
	seen := make([]int32, c.Distinct+1) // each from 1, so that an empty cell has a place too
	for i, code := range other.Codes {
		switch before := &seen[c.Codes[i]+1]; {
		case code < 0:
		case *before == 0:
			*before = code + 1
		case *before != code+1:
			return false
		}
	}
	return true
}

// Groups returns the lines that share each cell of c.
func (c *Column) Groups() [][]int32 {
	sizes := make([]int, c.Distinct)
	for _, code := range c.Codes {
		if code >= 0 {
			sizes[code]++
		}
	}
	groups, room := make([][]int32, c.Distinct), make([]int32, c.Filled)
	for code, size := range sizes {
		groups[code], room = room[:0:size], room[size:]
	}
	for i, code := range c.Codes {
		if code >= 0 {
			groups[code] = append(groups[code], int32(i))
		}
	}
	return groups
}
