package testkit

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/extform/extform/model"
)

// Point returns the 0/1 point whose column j is bit j of mask.
func Point(mask, n int) []float64 {
	x := make([]float64, n)
	for j := range x {
		x[j] = float64(mask >> j & 1)
	}
	return x
}

// Feasible reports whether x is within the bounds and ordinary rows of m, as
// far as a solver can tell.
func Feasible(m *model.Model, x []float64) bool {
	const tolerance = model.Tolerance
	for j, c := range m.Columns {
		if x[j] < c.Lower-tolerance || x[j] > c.Upper+tolerance {
			return false
		}
	}
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		sum := 0.0
		for k, j := range columns {
			sum += values[k] * x[j]
		}
		if sum < r.Lower-tolerance || sum > r.Upper+tolerance {
			return false
		}
	}
	return true
}

// Solutions returns all feasible 0/1 points of a small model.
func Solutions(m *model.Model) (all [][]float64) {
	for mask := range 1 << len(m.Columns) {
		if x := Point(mask, len(m.Columns)); Feasible(m, x) {
			all = append(all, x)
		}
	}
	return all
}

// Optimum returns the best value over [Solutions].
func Optimum(m *model.Model) float64 {
	sign, best := 1.0, math.Inf(1)
	if m.Maximize {
		sign = -1
	}
	for _, x := range Solutions(m) {
		value := m.Constant
		for j, c := range m.Columns {
			value += c.Cost * x[j]
		}
		best = min(best, sign*value)
	}
	return sign * best
}

// Disguise returns m as an untidy file might state it. The integer columns get
// loose or nearly whole bounds, and the rows, whose numbers must be whole, are
// divided by ten and given sides that are off by less than a solver notices. The
// solutions stay the same.
func Disguise(m *model.Model, random *rand.Rand) *model.Model {
	d := m.Clone()
	outward := []float64{0, 0.5, 0.99, 1e-7, -1e-7}
	for j, c := range d.Columns {
		if c.Integer {
			d.Columns[j].Lower -= outward[random.IntN(len(outward))]
			d.Columns[j].Upper += outward[random.IntN(len(outward))]
		}
	}
	d.Matrix.Value = slices.Clone(m.Matrix.Value)
	for k := range d.Matrix.Value {
		d.Matrix.Value[k] /= 10
	}
	for i, r := range d.Rows {
		off := []float64{0, 0, 1e-8, -1e-8}[random.IntN(4)]
		d.Rows[i].Lower, d.Rows[i].Upper = r.Lower/10+off, r.Upper/10+off
	}
	return d
}
