// Package objective turns the values of a model into those that a search works with, and back.
package objective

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

	// A gap below this share of the least cost counts as none in any case. Rounding leaves one where the
	// optimum is 0.
	roundingOfCost = 1e-13

	// A bound that is this share short of a number of shortDigits digits is that number, less
	// the rounding of the duals.
	roundingOfDuals, shortDigits = 2e-12, 9

	// valueDigits is how many digits of a sum of decimals floating point gets right.
	valueDigits = 15
)

// An Objective is that of a run. A run minimises, and leaves out the constant and the fixed columns,
// whose size would hide a gap.
type Objective struct {
	Sense float64 // of the model
	Cost  []float64

	// The optimum is a multiple of Step, unless that is 0.
	Step, LeastCost float64

	offset precise.Sum // what is left out, as the run would count it
}

// New returns the objective of m, which has the given reading.
func New(m *model.Model, g *covering.Reading) Objective {
	o := Objective{Sense: m.Sense(), Cost: make([]float64, len(m.Columns))}
	o.offset = decimal.Precise(o.Sense * m.Constant)
	var sizes []float64
	whole := true
	fixed := fixedInLP(m)
	for j, c := range g.Model.Columns {
		if fixed[j] && c.IsFixed() {
			value, _ := c.Bounds()
			cost, at := decimal.Precise(o.Sense*c.Cost), decimal.Precise(value)
			o.offset.AddMultiple(cost, at.High)
			o.offset.AddMultiple(cost, at.Low)
		} else if c.Cost != 0 {
			o.Cost[j], sizes, whole = o.Sense*c.Cost, append(sizes, math.Abs(c.Cost)), whole && g.Whole[j]
		}
	}
	if whole {
		o.Step = stepOf(sizes)
	}
	if len(sizes) > 0 {
		o.LeastCost = slices.Min(sizes)
	}
	return o
}

// Certifiable returns the objective of m with a step that a certificate can use.
//
// There is none if a continuous column has a cost. Some optimum may have that column whole, but a
// certificate has to hold for all solutions. On the other hand, costs with many places do get a step.
// Without one, a run overlooks a solution that is better by a billionth, and a certificate cannot.
func (o Objective) Certifiable(m *model.Model) Objective {
	const mostPlaces, mostSteps = 18, 1e15 // floating point cannot tell more steps apart
	total := 0.0
	for j, cost := range o.Cost {
		if total += math.Abs(cost); cost != 0 && !m.Columns[j].Integer {
			o.Step = 0
			return o
		}
	}
	if step := decimal.StepWithin(o.Cost, mostPlaces); o.Step == 0 && total < mostSteps*step {
		o.Step = step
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

// ApplyTo returns a model with the rows and columns of m, which minimises this objective.
func (o Objective) ApplyTo(m *model.Model) *model.Model {
	applied := &model.Model{Columns: slices.Clone(m.Columns), Rows: m.Rows, Matrix: m.Matrix}
	for j, cost := range o.Cost {
		applied.Columns[j].Cost = cost
	}
	return applied
}

// A Value is that of a point, for the costs as decimals.
type Value struct{ precise.Sum }

// At returns the value of a point.
func (o Objective) At(point []float64) (v Value) {
	for j, x := range point {
		if x != 0 && o.Cost[j] != 0 {
			v.AddMultiple(decimal.Precise(o.Cost[j]), x)
		}
	}
	return v
}

// Noise returns by how much a value may be off, once it is a float64 and a little has been added to it.
func (v Value) Noise() float64 { return float64(4*precise.Rounding*math.Abs(v.Value())) + v.Err }

// Cutoff returns the bound from which no solution is better than one of this value. Without a step,
// a solution counts as better only if it gains more than a negligible amount.
func (o Objective) Cutoff(v Value) float64 {
	if o.Step > 0 {
		return v.Value() + v.Noise() - float64(o.Step*(1-model.Tolerance))
	}
	cost := min(math.Abs(v.Value()), math.Abs(v.Value()+o.offset.Value())) // the constant may cancel, or hide a gap
	return v.Value() + v.Noise() - max(min(negligibleOfSolution*cost, negligibleOfColumn*o.LeastCost), roundingOfCost*o.LeastCost)
}

// Beyond returns the bound from which no solution is as good as a value in the model's terms.
func (o Objective) Beyond(target float64) float64 {
	v := o.offset.Negated()
	v.Add(o.Sense * target)
	return math.Nextafter(v.Value()+Value{v}.Noise()+float64(4*precise.Rounding*math.Abs(target))+float64(model.Tolerance*min(o.Step, o.LeastCost)), math.Inf(1))
}

// Reported returns the value of a solution in the model's terms. Where the costs are short
// decimals, so is the value: 0.1 and 0.7 make 0.8.
func (o Objective) Reported(v Value) float64 {
	noise := v.Noise() + float64(precise.Rounding*math.Abs(o.offset.Value()))
	v.AddMultiple(o.offset, 1)
	total := v.Value()
	if short := decimal.Round(total, valueDigits); o.Step > 0 && total != math.Trunc(total) && math.Abs(short-total) <= noise {
		total = short
	}
	return o.Sense*total + 0
}

// ReportedBound returns a bound in the model's terms, rounded toward the safe side.
//
// The duals of an LP of value 429 prove only 428.9999999999. Such a bound becomes the short
// number above it, if the step of the costs leaves no room for a solution in between.
func (o Objective) ReportedBound(bound float64) float64 {
	if o.countsSteps(bound) {
		multiple := o.nextMultiple(bound)
		for _, short := range []float64{multiple, decimal.Round(bound, shortDigits)} {
			if short <= multiple && math.Abs(short-bound) <= roundingOfDuals*math.Abs(bound) {
				return o.Reported(Value{precise.Sum{High: short}})
			}
		}
	}
	sum := o.offset
	sum.Add(bound)
	return o.Sense*sum.Floor() + 0
}

// RoundedBound is [Objective.ReportedBound] for a bound on the optimum alone, which may be infinite. It
// moves the bound on to the next value that the optimum can have: 7.3 sites are 8.
func (o Objective) RoundedBound(bound float64) float64 {
	switch {
	case math.IsInf(bound, 0):
		return o.Sense * bound
	case o.countsSteps(bound):
		return o.Reported(Value{precise.Sum{High: o.nextMultiple(bound)}})
	}
	return o.ReportedBound(bound)
}

// countsSteps reports whether there is a step, and floating point can tell its multiples near v apart.
func (o Objective) countsSteps(v float64) bool {
	return o.Step > 0 && float64(precise.Rounding*math.Abs(v)) < model.Tolerance*o.Step
}

// nextMultiple returns the least multiple of the step that is not clearly below a bound.
func (o Objective) nextMultiple(bound float64) float64 {
	if math.IsInf(o.Step, 0) { // nothing has a cost
		return 0
	}
	return math.Ceil(bound/o.Step-model.Tolerance) * o.Step
}

// Within returns the bound from which a solution of this value is within a share of the optimum. The
// share is one of the solution's value in the model's terms.
func (o Objective) Within(v Value, share float64) float64 {
	return o.beforeRounding(v.Value() + v.Noise() - float64(share*math.Abs(o.Reported(v))))
}

// Reaching returns the bound from which [Objective.RoundedBound] reaches a bound in the model's terms.
func (o Objective) Reaching(bound float64) float64 {
	v := Value{o.offset.Negated()}
	v.Add(o.Sense * bound)
	return o.beforeRounding(v.Value() + v.Noise() + float64(2*model.Tolerance*min(o.Step, math.MaxFloat32))) // a trifle above a multiple is above it
}

// beforeRounding returns the least bound that the step of the costs raises to the given one.
func (o Objective) beforeRounding(bound float64) float64 {
	if !o.countsSteps(bound) {
		return bound
	}
	return o.Cutoff(Value{precise.Sum{High: o.nextMultiple(bound)}})
}

// NoiseAt returns by how much two values of the objective near a point of the LP of m may differ and
// count as the same. Only the columns between their bounds carry the LP's errors, so a large penalty
// adds no more than the rounding of a sum.
func (o Objective) NoiseAt(m *model.Model, point []float64) (noise float64) {
	const solving, summing = 1e-9, 1e-14
	for j, c := range m.Columns {
		share := summing
		if lower, upper := c.Bounds(); lower < point[j] && point[j] < upper {
			share = solving
		}
		noise += float64(share * math.Abs(o.Cost[j]*point[j]))
	}
	return noise
}
