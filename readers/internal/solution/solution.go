// Package solution reads the solution files of solvers.
package solution

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// Options are those of readers.PointOptions.
type Options struct {
	File    string
	Aliases []map[int]string
	Added   func(name string) bool
	Memory  int64
}

// A Point gives a value to each column of a model.
type Point struct {
	Values  []float64
	Optimal bool // the file says so
	Notices []string
}

// A solution is what a solution file holds.
type solution struct {
	entries []solutionEntry
	unnamed bool // the entries are the columns in order
	optimal bool
	value   *float64 // of the objective, if the file states it

	mayBeEmpty bool // a file without entries is how the format says that all columns are 0
}

// solutionEntryBytes is the memory for an entry, and as much again for the garbage
// of parsing it.
const solutionEntryBytes = 2 * source.Growth * 32

type solutionEntry struct {
	name  string
	value float64
	line  int
}

// Read reads a solution file for m, in whichever format it is.
func Read(r io.Reader, m *model.Model, opt Options) (*Point, error) {
	src, err := source.Open(r, opt.File, opt.Memory)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	src.Limit = source.MaxHeld
	s, err := readSolution(src, m, opt)
	if !src.Book(len(m.Columns) * (1 + len(opt.Aliases)) * matchBytes) {
		return nil, src.Err
	}
	if err != nil {
		return nil, err
	}
	p := &Point{Optimal: s.optimal}
	if s.unnamed {
		p.Values, err = s.inOrder(src, m)
	} else {
		p.Values, err = s.byName(src, m, opt)
	}
	if err != nil {
		return nil, err
	}
	if s.value != nil && !s.agrees(m, p.Values) {
		src.Notice(0, fmt.Sprintf("the values do not give the stated objective %v; the file may be cut short, or be for another model", *s.value))
	}
	p.Notices = src.Notices
	return p, nil
}

// stateValue notes the objective value, if text is a number.
func (s *solution) stateValue(text string) {
	if v, err := scan.Number([]byte(text)); err == nil {
		s.value = &v
	}
}

// agrees reports whether values give the stated objective, to the few digits that
// some solvers print. CBC may state a maximum with the other sign.
func (s *solution) agrees(m *model.Model, values []float64) bool {
	sum, scale := m.Constant, 1+math.Abs(m.Constant)
	for j, c := range m.Columns {
		sum, scale = sum+c.Cost*values[j], scale+math.Abs(c.Cost*values[j])
	}
	return math.Abs(math.Abs(sum)-math.Abs(*s.value)) <= 1e-5*scale
}

func (s *solution) inOrder(src *source.File, m *model.Model) ([]float64, error) {
	n := len(m.Columns)
	// A written model has one more column, fixed to 1, for its constant.
	if m.Constant != 0 && len(s.entries) == n+1 && s.entries[n].value == 1 {
		s.entries = s.entries[:n]
	}
	if len(s.entries) != n {
		return nil, src.FaultAt(0, fmt.Sprintf("the file has %d values without names, and the model has %d columns", len(s.entries), n))
	}
	values := make([]float64, n)
	for j, e := range s.entries {
		values[j] = e.value
	}
	return values, nil
}

// matchBytes is the memory that a match takes for each column.
const matchBytes = 80

// A match is a solution seen through one naming of the columns.
type match struct {
	values       []float64
	found        int
	unknown      int
	firstUnknown solutionEntry
	twice        *solutionEntry
}

func (s *solution) match(m *model.Model, alias map[int]string, added func(string) bool) match {
	column := make(map[string]int, len(m.Columns))
	for j, c := range m.Columns {
		if name, ok := alias[j]; ok {
			c.Name = name
		}
		column[c.Name] = j
	}
	result, given := match{values: make([]float64, len(m.Columns))}, make([]bool, len(m.Columns))
	for k, e := range s.entries {
		switch j, ok := column[e.name]; {
		case ok && given[j]:
			result.twice = &s.entries[k]
		case ok:
			result.values[j], given[j] = e.value, true
			result.found++
		case added == nil || !added(e.name):
			result.unknown++
			if result.unknown == 1 {
				result.firstUnknown = e
			}
		}
	}
	return result
}

func (s *solution) byName(src *source.File, m *model.Model, opt Options) ([]float64, error) {
	best, tie := s.match(m, nil, opt.Added), false
	for _, alias := range opt.Aliases {
		if other := s.match(m, alias, opt.Added); other.found > best.found {
			best, tie = other, false
		} else if other.found == best.found && !slices.Equal(other.values, best.values) {
			tie = true
		}
	}
	switch {
	case best.twice != nil:
		return nil, src.FaultAt(best.twice.line, "column "+scan.Quote(best.twice.name)+" has a second value")
	case tie:
		return nil, src.FaultAt(0, "the names fit the model in two ways; use the model's own names")
	case best.found == 0 && best.unknown > 0:
		return nil, src.FaultAt(best.firstUnknown.line, "no name in the file is a column of the model; the first is "+scan.Quote(best.firstUnknown.name))
	case best.found == 0 && !s.mayBeEmpty && (s.value == nil || !s.agrees(m, best.values)): // solvers leave zeros out
		return nil, src.FaultAt(0, "the file gives a value to no column of the model")
	case best.unknown > 0:
		src.Notice(best.firstUnknown.line, fmt.Sprintf("ignored names that are not columns of the model, %d in all, such as %s",
			best.unknown, scan.Quote(best.firstUnknown.name)))
	}
	return best.values, nil
}
