package certify

import (
	"fmt"
	"math"

	"github.com/extform/extform/model"
)

// A statement is a model in exact numbers, as the first sections of a certificate state it.
type statement struct {
	model     *model.Model
	objective form       // with its signs turned if the model maximises, so that less is better
	sides     [][2]*row  // for each row of the model, the lower and the upper one; a missing one is nil
	given     box        // the bounds of the columns as they are stated
	root      box        // the same, narrowed by rounding and by the rows of one column
	lines     []namedRow // of the section CON
	bounds    int        // how many of those are bounds
}

type namedRow struct {
	name string
	*row
}

func newStatement(m *model.Model) *statement {
	s := &statement{model: m, given: make(box, len(m.Columns)), sides: make([][2]*row, len(m.Rows))}
	s.objective = form{turned: m.Maximize, objective: true}
	for j, c := range m.Columns {
		if c.Cost != 0 {
			s.objective.terms = append(s.objective.terms, term{int32(j), fromFloat(m.Sense() * c.Cost)})
		}
		s.given[j][0] = s.add(fmt.Sprint("lower", j), single(int32(j)), c.Lower)
	}
	for j, c := range m.Columns {
		s.given[j][1] = s.add(fmt.Sprint("upper", j), single(int32(j)).negated(), -c.Upper)
	}
	s.bounds = len(s.lines)
	for i := range m.Rows {
		s.addRow(i)
	}
	s.root = s.rootBox()
	return s
}

// add adds the row f ≥ rhs to the section CON. If rhs is infinite, it adds nothing and returns nil.
func (s *statement) add(name string, f form, rhs float64) *row {
	if math.IsInf(rhs, 0) {
		return nil
	}
	r := &row{f, fromFloat(rhs), &line{index: len(s.lines), inModel: true}}
	s.lines = append(s.lines, namedRow{name, r})
	return r
}

// addRow adds row i of the model. An equation is one line, and a range is two.
func (s *statement) addRow(i int) {
	r := s.model.Rows[i]
	columns, values := s.model.Matrix.Line(i)
	f := form{terms: make([]term, 0, len(columns))}
	for k, j := range columns {
		if values[k] != 0 {
			f.terms = append(f.terms, term{j, fromFloat(values[k])})
		}
	}
	lower := s.add(r.Name, f, r.Lower)
	s.sides[i][0] = lower
	switch {
	case r.Lower == r.Upper:
		lower.line.equation = true
		s.sides[i][1] = &row{f.negated(), lower.rhs.negated(), lower.line}
	case r.IsRange():
		s.sides[i][1] = s.add(r.Name+"_upper", f.negated(), -r.Upper)
	case lower == nil:
		s.sides[i][1] = s.add(r.Name, f.negated(), -r.Upper)
	}
}

// sidesOf returns those sides of row i that exist.
func (s *statement) sidesOf(i int32) []*row {
	sides := s.sides[i][:]
	if sides[1] == nil {
		sides = sides[:1]
	}
	if sides[0] == nil {
		sides = sides[1:]
	}
	return sides
}

func (s *statement) isInteger(j int32) bool { return s.model.Columns[j].Integer }
