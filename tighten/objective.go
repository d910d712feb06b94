package tighten

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/model"
)

const (
	// If the costs have no step, a gap counts as none if it is below both these shares: of
	// the solution's cost, which is as close as the LP can tell, and of the least cost.
	negligibleOfSolution, negligibleOfColumn = 1e-9, 1e-3

	// A bound that is this share short of a number of shortDigits digits is that number, less
	// the rounding of the duals.
	roundingOfDuals, shortDigits = 2e-12, 9

	// valueDigits is how many digits of a sum of decimals floating point gets right.
	valueDigits = 15
)

// An objective turns a model's values into those that a run works with, and back. A run
// minimises, and leaves out the constant and the fixed columns, whose size would hide a gap.
type objective struct {
	sense  float64
	offset precise.Sum // what is left out, as the run would count it
	cost   []float64

	// The optimum is a multiple of step, unless that is 0.
	step, leastCost float64

	// stepIsImplied is set if the step needs continuous columns to be whole. Some optimum has them
	// so, but other solutions do not, and a certificate cannot make use of that.
	stepIsImplied bool
}

// newObjective returns the objective of m, which has the given reading.
func newObjective(m *model.Model, g *covering.Reading) objective {
	o := objective{sense: m.Sense(), cost: make([]float64, len(m.Columns))}
	o.offset = decimal.Precise(o.sense * m.Constant)
	var sizes []float64
	whole := true
	fixed := fixedInLP(m)
	for j, c := range g.Model.Columns {
		if fixed[j] && c.IsFixed() {
			value, _ := c.Bounds()
			cost, at := decimal.Precise(o.sense*c.Cost), decimal.Precise(value)
			o.offset.AddMultiple(cost, at.High)
			o.offset.AddMultiple(cost, at.Low)
		} else if c.Cost != 0 {
			o.cost[j], sizes, whole = o.sense*c.Cost, append(sizes, math.Abs(c.Cost)), whole && g.Whole[j]
			o.stepIsImplied = o.stepIsImplied || !c.Integer
		}
	}
	if whole {
		o.step = stepOf(sizes)
	}
	o.stepIsImplied = o.stepIsImplied && o.step > 0
	if len(sizes) > 0 {
		o.leastCost = slices.Min(sizes)
	}
	return o
}

// stepOf returns a number of which the sizes of all costs are multiples, or 0. If they are all the
// same, as when each is a third, that number need not be a short decimal.
func stepOf(sizes []float64) float64 {
	step := decimal.Step(sizes)
	if step == 0 && slices.Min(sizes) == slices.Max(sizes) {
		return sizes[0]
	}
	return step
}

// fixedInLP marks the columns that their bounds or an equation of their own fix, even where
// they may be fractional.
func fixedInLP(m *model.Model) []bool {
	fixed := make([]bool, len(m.Columns))
	for j, c := range m.Columns {
		fixed[j] = c.IsFixed()
	}
	for i, r := range m.Rows {
		if columns, values := m.Matrix.Line(i); len(columns) == 1 && values[0] != 0 && r.Lower == r.Upper {
			fixed[columns[0]] = true
		}
	}
	return fixed
}

// applyTo returns a model with the rows and columns of m, which minimises this objective.
func (o objective) applyTo(m *model.Model) *model.Model {
	applied := &model.Model{Columns: slices.Clone(m.Columns), Rows: m.Rows, Matrix: m.Matrix}
	for j, cost := range o.cost {
		applied.Columns[j].Cost = cost
	}
	return applied
}

// A value is that of a point, for the costs as decimals.
type value struct{ precise.Sum }

func (o objective) at(point []float64) (v value) {
	for j, x := range point {
		if x != 0 && o.cost[j] != 0 {
			v.AddMultiple(decimal.Precise(o.cost[j]), x)
		}
	}
	return v
}

// noise returns by how much a value may be off, once it is a float64 and a little has been added to it.
func (v value) noise() float64 { return float64(4*precise.Rounding*math.Abs(v.Value())) + v.Err }

// cutoff returns the bound from which no solution is better than one of this value. Without a step,
// a solution counts as better only if it gains more than a negligible amount.
func (o objective) cutoff(v value) float64 {
	if o.step > 0 {
		return v.Value() + v.noise() - float64(o.step*(1-model.Tolerance))
	}
	cost := min(math.Abs(v.Value()), math.Abs(v.Value()+o.offset.Value())) // the constant may cancel, or hide a gap
	return v.Value() + v.noise() - min(negligibleOfSolution*cost, negligibleOfColumn*o.leastCost)
}

// beyond returns the bound from which no solution is as good as a value in the model's terms.
func (o objective) beyond(target float64) float64 {
	v := o.offset.Negated()
	v.Add(o.sense * target)
	return math.Nextafter(v.Value()+value{v}.noise()+float64(4*precise.Rounding*math.Abs(target))+float64(model.Tolerance*min(o.step, o.leastCost)), math.Inf(1))
}

// reported returns the value of a solution in the model's terms. Where the costs are short
// decimals, so is the value: 0.1 and 0.7 make 0.8.
func (o objective) reported(v value) float64 {
	noise := v.noise() + float64(precise.Rounding*math.Abs(o.offset.Value()))
	v.AddMultiple(o.offset, 1)
	total := v.Value()
	if short := decimal.Round(total, valueDigits); o.step > 0 && total != math.Trunc(total) && math.Abs(short-total) <= noise {
		total = short
	}
	return o.sense*total + 0
}

// reportedBound returns a bound in the model's terms, rounded toward the safe side.
//
// The duals of an LP of value 429 prove only 428.9999999999. Such a bound becomes the short
// number above it, if the step of the costs leaves no room for a solution in between.
func (o objective) reportedBound(bound float64) float64 {
	if o.step > 0 && float64(precise.Rounding*math.Abs(bound)) < model.Tolerance*o.step {
		multiple := 0.0 // if nothing has a cost
		if !math.IsInf(o.step, 0) {
			multiple = math.Ceil(bound/o.step-model.Tolerance) * o.step
		}
		for _, short := range []float64{multiple, decimal.Round(bound, shortDigits)} {
			if short <= multiple && math.Abs(short-bound) <= roundingOfDuals*math.Abs(bound) {
				return o.reported(value{precise.Sum{High: short}})
			}
		}
	}
	sum := o.offset
	sum.Add(bound)
	return o.sense*sum.Floor() + 0
}
