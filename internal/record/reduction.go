package record

import (
	"errors"
	"fmt"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/model"
)

// A Reduction says how a model falls into smaller ones, which each have a record of their own.
type Reduction struct {
	Steps []covering.Step // their rows are those of the model
	Parts [][]int32       // the rows of each smaller model; leaving a row out needs no reason
}

// A Split is a reduction that has been replayed. The optimum of the whole is at least a constant plus the optima
// of the parts.
type Split struct {
	Whole *model.Model
	Steps []covering.Step
	Parts []*Part

	constant precise.Sum
}

// A Part is one of the smaller models of a split. It minimises.
type Part struct {
	Model         *model.Model
	Columns, Rows []int32 // of the whole

	// IsSum marks the columns that stand for several of the whole. They are only in plain rows.
	IsSum   []bool
	IsPlain []bool // for each row
}

// Bound returns a value that no solution of the whole falls below, given such a value for each part.
func (s *Split) Bound(ofParts []float64) float64 {
	if slices.Contains(ofParts, empty) {
		return empty
	}
	sum := s.constant
	for _, bound := range ofParts {
		sum.Add(bound)
	}
	return sum.Floor()
}

// ReplayReduction checks each step of a reduction against m, which minimises, and builds the parts. It
// takes nothing on trust. A wrong reduction is an error or has a low bound, but never a false one.
//
// The check does not ask whether a column really dominates another. Any two choices may be merged into one
// that is 1 if either is, at the lesser cost: each plain row then holds with that one in place of both.
// A poor merger only lengthens the rows.
func ReplayReduction(m *model.Model, r Reduction) (*Split, error) {
	u := newUnits(m)
	for k, step := range r.Steps {
		if !u.apply(step) {
			return nil, fmt.Errorf("step %d of the reduction does not follow from the model", k)
		}
	}
	s := &Split{Whole: m, Steps: r.Steps}
	place := slices.Repeat([]int32{-1}, len(u.into))
	for _, rows := range r.Parts {
		part, ok := u.part(rows, place)
		if !ok {
			return nil, errors.New("a part of the reduction has a row that does not belong to it")
		}
		s.Parts = append(s.Parts, part)
	}
	s.constant = u.paid
	for j, c := range m.Columns {
		if u.into[j] == int32(j) { // it is in no part, so only its bounds are left
			lower, upper := c.Bounds()
			addLeast(&s.constant, decimal.Precise(c.Cost), lower, upper)
		}
	}
	return s, nil
}

// spent marks a unit whose cost is accounted for. No row that has it may be used again.
const spent = -1

// units are the columns of a model while it is reduced. The first units are the model's own columns, and
// each step by the rule Outdone makes one more.
//
// The steps keep this true: for each solution, the live units have values which satisfy each row that has no
// spent unit, and which cost no more than the solution less what is paid.
type units struct {
	model *model.Model
	paid  precise.Sum

	into  []int32 // for each unit: itself while it is live, the unit that it was merged into, or spent
	name  []int32 // for each unit, the column whose cost and bounds it has
	isSum []bool  // for each unit
	named []int32 // for each column, the last unit with its name

	rewritten map[int32][2]int32 // the units of the rows that a step has derived anew
	scratch   []int32
}

func newUnits(m *model.Model) *units {
	own := make([]int32, len(m.Columns))
	for j := range own {
		own[j] = int32(j)
	}
	return &units{model: m, into: own, name: slices.Clone(own), named: slices.Clone(own), isSum: make([]bool, len(own)), rewritten: map[int32][2]int32{}}
}

// live returns the live unit that a unit has been merged into, or spent.
func (u *units) live(unit int32) int32 {
	root := unit
	for root != spent && u.into[root] != root {
		root = u.into[root]
	}
	for unit != root { // the next look is then quick
		unit, u.into[unit] = u.into[unit], root
	}
	return root
}

// choice returns the unit of a column and its cost, if that is a live choice with a cost of 0 or more.
func (u *units) choice(j int32) (unit int32, cost float64, ok bool) {
	c, unit := u.model.Columns[j], u.named[j]
	return unit, c.Cost, u.into[unit] == unit && covering.IsChoice(c) && c.Cost >= 0
}

// ofRow returns the units of a plain row, rising, and nothing for another row. They may include spent. The
// slice lasts until the next call.
func (u *units) ofRow(i int32) []int32 {
	if pair, found := u.rewritten[i]; found {
		u.scratch = append(u.scratch[:0], pair[:]...)
	} else {
		u.scratch = covering.AppendPlain(u.scratch[:0], u.model, int(i))
	}
	for k, unit := range u.scratch {
		u.scratch[k] = u.live(unit)
	}
	slices.Sort(u.scratch)
	return slices.Compact(u.scratch)
}

// partner returns the live unit that row i has besides the given one, or spent if the row is no such pair.
func (u *units) partner(i, unit int32) int32 {
	if pair := u.ofRow(i); len(pair) == 2 && slices.Contains(pair, unit) {
		return pair[0] + pair[1] - unit
	}
	return spent
}

// apply takes a step, and reports whether it follows.
func (u *units) apply(step covering.Step) bool {
	own, cost, ok := u.choice(step.Column)
	other, otherCost, otherOK := u.choice(step.Other)
	switch {
	case !ok:
		return false
	case step.Rule == covering.Dominated && otherOK && other != own && otherCost <= cost:
		u.into[own], u.isSum[other] = other, true
		return true
	case step.Rule == covering.Alone && slices.Equal(u.ofRow(step.Row), []int32{own}),
		step.Rule == covering.Outdone && otherOK && otherCost >= cost && u.outdo(step, own, other):
		u.into[own] = spent
		u.paid.AddMultiple(decimal.Precise(cost), 1)
		return true
	}
	return false
}

// outdo replaces the unit other by one that is 1 only if both it and the unit own are. As one of the two is
// 1 in any case, the cost of own is paid besides. A triangle of pairs has two of its units at 1, so the new
// unit or the third one is 1.
func (u *units) outdo(step covering.Step, own, other int32) bool {
	both := int32(len(u.into))
	if u.partner(step.Row, own) != other {
		return false
	}
	thirds := make([]int32, len(step.Triangles))
	for k, rows := range step.Triangles {
		if thirds[k] = u.partner(rows[0], other); thirds[k] == spent || thirds[k] != u.partner(rows[1], own) {
			return false
		}
	}
	for k, rows := range step.Triangles {
		u.rewritten[rows[0]] = [2]int32{both, thirds[k]}
	}
	u.into, u.name, u.isSum = append(u.into, both), append(u.name, step.Other), append(u.isSum, true)
	u.into[other], u.named[step.Other] = spent, both
	return true
}

// part builds the model of some rows, and spends their units so that no other part can have them. It
// returns false if a row has a spent unit, or is not plain and has a column that a step has touched.
func (u *units) part(rows, place []int32) (p *Part, ok bool) {
	p = &Part{Model: &model.Model{}, Rows: rows}
	var own, columns []int32
	for _, i := range rows {
		row, inRow, values := model.AtLeast(u.model.Rows[i].Name, 1), u.ofRow(i), []float64(nil)
		if p.IsPlain = append(p.IsPlain, len(inRow) > 0); len(inRow) == 0 {
			row = u.model.Rows[i]
			inRow, values = u.model.Matrix.Line(int(i))
			if slices.ContainsFunc(inRow, func(j int32) bool { return u.into[j] != j || u.isSum[j] }) {
				return nil, false
			}
		}
		columns = columns[:0]
		for _, unit := range inRow {
			if unit == spent {
				return nil, false
			} else if place[unit] < 0 {
				place[unit], own = p.Model.AddColumn(u.model.Columns[u.name[unit]]), append(own, unit)
			}
			columns = append(columns, place[unit])
		}
		p.Model.AddRow(row, columns, values)
	}
	for _, unit := range own {
		p.Columns, p.IsSum, u.into[unit] = append(p.Columns, u.name[unit]), append(p.IsSum, u.isSum[unit]), spent
	}
	return p, true
}
