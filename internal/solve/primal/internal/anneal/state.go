package anneal

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

// A state is a 0/1 point, with what each flip of a column would do to its energy: the cost,
// and a penalty for each row that it violates.
//
// A literal that only says whether one covering row is left short is no part of the point. It
// is that row's slack, and its cost is the price of the row's last unit.
type state struct {
	columns []column
	change  []float64 // for each column, what its flip adds to the cost and the covering rows' part
	on      []int32   // the columns that are 1 and may flip, in no order
	free    []int32   // the columns that may flip

	rows     []coverRow
	literals covering.Sets // of each covering row but its slack, as 2·column, and 1 more for a complement
	rowsOf   covering.Sets // for each such literal

	sides   []sideRow
	sidesOf model.Matrix // for each column

	cost     float64
	violated int // rows of both kinds
	work     int64
}

type column struct {
	cost  float64
	value int32 // 0 or 1
	place int32 // in on
}

type coverRow struct {
	need    int32   // the demand less the literals that are 1
	slack   int32   // a literal, or noSlack
	price   float64 // of the first unit that is lacking
	penalty float64 // for each further one
}

const noSlack = -1

// unit returns the energy of the k-th unit that the row lacks.
func (r *coverRow) unit(k int32) float64 {
	switch {
	case k <= 0:
		return 0
	case k == 1:
		return r.price
	}
	return r.penalty
}

func (r *coverRow) isViolated() bool { return r.need > 1 || r.need == 1 && r.slack == noSlack }

// A sideRow is a side of any other row: the activity has to reach 0.
type sideRow struct {
	activity  float64
	penalty   float64 // for each unit that it lacks
	largest   float64 // of its coefficients, in size
	violation int     // the moves of this epoch that found it violated
}

// newState returns the point at which all columns are as near 0 as they may be.
func newState(g *covering.Reading) *state {
	m := g.Model
	s := &state{columns: make([]column, len(m.Columns)), change: make([]float64, len(m.Columns))}
	for j, c := range m.Columns {
		s.columns[j].cost = m.Sense() * c.Cost
	}
	s.loadSides(g)
	isSlack := s.loadRows(g)
	for j, c := range m.Columns {
		if !c.IsFixed() && !isSlack[j] {
			s.free = append(s.free, int32(j))
		}
	}
	return s
}

// loadSides takes in the rows that the covering rows do not capture.
func (s *state) loadSides(g *covering.Reading) {
	var sides model.Matrix
	for i, role := range g.Roles {
		if role.Captured || role.Kind == covering.EarlierCut {
			continue
		}
		for side := range feasibility.Sides(g.Model, i) {
			row := sideRow{activity: model.Tolerance/2 - side.RHS}
			for j, a := range side.Terms() {
				if c := g.Model.Columns[j]; c.IsFixed() {
					row.activity += float64(a * feasibility.Best(c, a))
				} else {
					sides.Index, sides.Value, row.largest = append(sides.Index, j), append(sides.Value, a), max(row.largest, math.Abs(a))
				}
			}
			sides.Append(nil, nil)
			s.sides = append(s.sides, row)
			s.violated += count(row.activity < 0)
		}
	}
	s.sidesOf = sides.Transpose(len(s.columns))
}

// loadRows takes in the covering rows, and marks the columns that are their slacks.
func (s *state) loadRows(g *covering.Reading) (isSlack []bool) {
	uses, isSlack := make([]int, len(s.columns)), make([]bool, len(s.columns))
	for _, l := range g.Supports.Items {
		j, _ := g.Column(l)
		uses[j]++
	}
	for i, demand := range g.Demand {
		r := coverRow{need: demand, slack: noSlack}
		for _, l := range g.Supports.At(i) {
			j, complement := g.Column(l)
			literal := 2*j + int32(count(complement))
			if r.slack == noSlack && uses[j] == 1 && s.onlyHarms(literal) {
				r.slack, isSlack[j] = literal, true
				continue
			}
			s.literals.Push(literal)
			r.need -= literal & 1
		}
		s.literals.Close()
		if r.slack != noSlack && s.holds(r.slack) != (r.need > 0) {
			s.toggle(r.slack / 2)
		}
		s.rows, s.violated = append(s.rows, r), s.violated+count(r.isViolated())
	}
	s.rowsOf.Invert(&s.literals, 2*len(s.columns))
	return isSlack
}

// onlyHarms reports whether a literal at 1 helps neither the cost nor a side row.
func (s *state) onlyHarms(literal int32) bool {
	_, values := s.sidesOf.Line(int(literal / 2))
	sign := signOf(literal)
	return sign*s.columns[literal/2].cost >= 0 && !slices.ContainsFunc(values, func(a float64) bool { return sign*a > 0 })
}

// signOf returns 1 for a column itself, and -1 for its complement.
func signOf(literal int32) float64 { return float64(1 - 2*(literal&1)) }

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// holds reports whether a literal is 1.
func (s *state) holds(literal int32) bool { return s.columns[literal/2].value != literal&1 }

// reprice computes the prices of the rows and the changes of the columns from the penalties.
func (s *state) reprice() {
	s.cost = 0
	for j, c := range s.columns {
		s.change[j] = c.cost * float64(1-2*c.value)
		s.cost += c.cost * float64(c.value)
	}
	for i := range s.rows {
		r := &s.rows[i]
		r.price = r.penalty
		if r.slack != noSlack {
			r.price = signOf(r.slack) * s.columns[r.slack/2].cost
			sides, values := s.sidesOf.Line(int(r.slack / 2))
			for k, side := range sides {
				r.price += math.Abs(values[k] * s.sides[side].penalty)
			}
		}
		s.spread(int32(i), r.unit(r.need+1), -r.unit(r.need))
	}
	s.work += int64(3*len(s.columns) + 6*len(s.rows))
}

// spread adds to the changes of the columns of row i: the first number for a literal that is 1,
// and the second for one that is 0.
func (s *state) spread(i int32, ifOne, ifZero float64) {
	if ifOne == 0 && ifZero == 0 {
		return
	}
	literals, amounts := s.literals.At(int(i)), [2]float64{ifZero, ifOne}
	for _, l := range literals {
		s.change[l>>1] += amounts[(s.columns[l>>1].value^l)&1]
	}
	s.work += int64(2 * len(literals))
}

// flip changes the value of a free column.
func (s *state) flip(j int32) {
	c, change := &s.columns[j], s.change[j]
	falling := 2*j + 1 - c.value // the literal that is 1 now
	s.shift(falling, +1)
	s.shift(falling^1, -1)
	s.toggle(j)
	s.change[j] = -change
	if c.value == 1 {
		c.place, s.on = int32(len(s.on)), append(s.on, j)
		return
	}
	last := s.on[len(s.on)-1]
	s.on[c.place], s.columns[last].place = last, c.place
	s.on = s.on[:len(s.on)-1]
}

// shift changes the need of the rows of a literal.
func (s *state) shift(literal, by int32) {
	for _, i := range s.rowsOf.At(int(literal)) {
		r := &s.rows[i]
		before := r.need
		s.violated -= count(r.isViolated())
		r.need += by
		s.violated += count(r.isViolated())
		s.spread(i, r.unit(r.need+1)-r.unit(before+1), r.unit(before)-r.unit(r.need))
		if r.slack != noSlack && (before > 0) != (r.need > 0) {
			s.toggle(r.slack / 2)
		}
		s.work += 8
	}
}

// toggle changes the value of a column in the cost and the side rows.
func (s *state) toggle(j int32) {
	c := &s.columns[j]
	direction := float64(1 - 2*c.value)
	c.value, s.cost = 1-c.value, s.cost+direction*c.cost
	sides, values := s.sidesOf.Line(int(j))
	for k, i := range sides {
		r := &s.sides[i]
		s.violated -= count(r.activity < 0)
		r.activity += direction * values[k]
		s.violated += count(r.activity < 0)
	}
	s.work += int64(5 + 4*len(sides))
}

// sideChange returns what the flip of a column would add to the penalties of the side rows.
func (s *state) sideChange(j int32) (change float64) {
	direction := float64(1 - 2*s.columns[j].value)
	sides, values := s.sidesOf.Line(int(j))
	for k, i := range sides {
		r := &s.sides[i]
		change += float64(r.penalty * (min(r.activity, 0) - min(r.activity+direction*values[k], 0)))
	}
	s.work += int64(3 + 4*len(sides))
	return change
}
