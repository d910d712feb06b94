package vipr

import (
	"bufio"
	"fmt"
	"math"
	"strings"

	"github.com/extform/extform/model"
)

// A statement is a model in exact numbers.
type statement struct {
	model     *model.Model
	objective form       // with its signs turned if the model maximises, so that less is better
	sides     [][2]*row  // for each row of the model, the lower and the upper one; a missing one is nil
	given     box        // the bounds of the columns as they are stated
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
			s.objective.terms = append(s.objective.terms, term{int32(j), stated(m.Sense() * c.Cost)})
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
	return s
}

// single returns the form of one column.
func single(j int32) form { return form{terms: []term{{j, one}}} }

// add gives a row the next index. It returns nil if the right side is infinite.
func (s *statement) add(name string, f form, rhs float64) *row {
	if math.IsInf(rhs, 0) {
		return nil
	}
	r := &row{f, stated(rhs), &line{index: len(s.lines), given: true}}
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
			f.terms = append(f.terms, term{j, stated(values[k])})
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

func (s *statement) isInteger(j int32) bool { return s.model.Columns[j].Integer }

// writeModel writes the sections up to CON. Errors stay in w.
func (s *statement) writeModel(w *bufio.Writer) {
	m := s.model
	_, _ = w.WriteString("% A certificate from extform. To check it: extform verify MODEL FILE\n")
	if m.Constant != 0 {
		_, _ = fmt.Fprintf(w, "%% The model's objective also has the constant %v, which this format has no place for.\n", m.Constant)
	}
	var names, integers []byte
	count := 0
	for j, c := range m.Columns {
		names = append(append(names, ' '), word(c.Name)...)
		if c.Integer {
			integers, count = appendInt(integers, j), count+1
		}
	}
	sense, costs := "min", form{terms: s.objective.terms, turned: m.Maximize}
	if m.Maximize {
		sense = "max"
	}
	_, _ = fmt.Fprintf(w, "VER 1.0\nVAR %d\n%s\nINT %d\n%s\nOBJ %s\n%s\nCON %d %d\n",
		len(m.Columns), names, count, integers, sense, costs.appendTerms(nil), len(s.lines), s.bounds)
	var text []byte
	for _, l := range s.lines {
		text = append(l.appendTo(append(text[:0], word(l.name)...)), '\n')
		_, _ = w.Write(text)
	}
}

// word returns a name as one word, which viprchk does not take for a comment. Names are only for
// people, so two may come out the same.
func word(name string) string {
	const longest = 255 // characters
	if name == "" || name[0] == '%' {
		name = "_" + name
	}
	if len(name) > longest {
		name = fmt.Sprintf("%.*s", longest, name)
	}
	return strings.Map(func(r rune) rune {
		if r <= ' ' {
			return '_'
		}
		return r
	}, name)
}
