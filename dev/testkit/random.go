package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/extform/extform/model"
)

func pick[T int | float64](random *rand.Rand, choices ...T) T {
	return choices[random.IntN(len(choices))]
}

func someOf(random *rand.Rand, n, count int) (columns []int32) {
	for _, j := range random.Perm(n)[:min(count, n)] {
		columns = append(columns, int32(j))
	}
	return columns
}

// RandomLiterals returns a model that is small enough for [GridSolutions], made mostly of
// covering rows as people write them: with complements, demands, scales, either sense, equations
// and ranges. It has continuous and general integer columns, side rows, and some rows that only
// look like covering rows. It may be infeasible.
func RandomLiterals(random *rand.Rand) *model.Model {
	m := &model.Model{Maximize: random.IntN(2) == 0, Constant: pick(random, 0, 0, -7.25, 1e6)}
	n, unit := 7+random.IntN(3), pick(random, 1, 1, 0.1, math.Pi)*m.Sense()
	complemented, bothSigns := make([]bool, n), pick(random, 0, 0, 0.1, 0.4)
	for j := range n {
		c := model.Binary(fmt.Sprint("x", j), unit*float64(3+random.IntN(3)))
		complemented[j] = random.IntN(3) == 0
		switch kind := random.IntN(14); {
		case kind < 2:
			c.Integer = false
		case kind == 2 && !complemented[j]:
			c.Integer, c.Upper = random.IntN(3) > 0, pick(random, 2, math.Inf(1))
		}
		if complemented[j] {
			c.Cost = -c.Cost
		}
		m.AddColumn(c)
	}
	mostDemand := 1 + random.IntN(3)
	for i := range n - 2 + random.IntN(n) {
		demand := 1 + random.IntN(mostDemand)
		columns, scale := someOf(random, n, demand+1+random.IntN(3)), pick(random, 1, 1, 1, -1, 3, 0.1, -2.5)
		values, rhs := make([]float64, len(columns)), float64(demand)-pick(random, 0, 0, 0, 0, 0, 0.5)
		for k, j := range columns {
			values[k] = pick(random, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1.25, 2)
			if complemented[j] != (random.Float64() < bothSigns) {
				values[k], rhs = -values[k], rhs-values[k]
			}
			values[k] *= scale
		}
		far := rhs + pick(random, 0, 1, 2, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30, 1e30)
		if far > 1e20 {
			far = math.Inf(1)
		}
		m.AddRow(model.Row{Name: fmt.Sprint("r", i), Lower: min(scale*rhs, scale*far), Upper: max(scale*rhs, scale*far)}, columns, values)
	}
	switch columns := someOf(random, n, n-1); random.IntN(5) {
	case 0:
		m.AddRow(model.AtMost("count", float64(3+random.IntN(4))), columns, nil)
	case 1:
		values := make([]float64, len(columns))
		for k := range values {
			values[k] = float64(2 + random.IntN(20))
		}
		m.AddRow(model.AtMost("budget", float64(40+random.IntN(40))), columns, values)
	case 2:
		m.AddRow(model.Exactly("fixed", float64(random.IntN(2))), columns[:1], nil)
	}
	return m
}

// RandomBadlyScaled returns a feasible model that is small enough for [GridSolutions], with the
// numbers that trip floating point: penalties up to 1e12, nearly equal costs and weights,
// coefficients over 13 orders of magnitude, and sides that were summed in floating point.
func RandomBadlyScaled(random *rand.Rand) *model.Model {
	m := &model.Model{Maximize: random.IntN(3) == 0, Constant: pick(random, 0, 0, 0, 1e9)}
	n, planted := 4+random.IntN(4), random.Uint64()
	number := func(kind int) float64 {
		switch kind {
		case 0:
			return float64(1 + random.IntN(30))
		case 1: // nearly equal
			return pick(random, 1e7, 1e8, 1e8, 1e8, 1e11) + float64(random.IntN(10))
		case 2: // any order of magnitude
			return float64(1+random.IntN(9)) * math.Pow10(random.IntN(14)-4)
		case 3: // prices
			return float64(random.Int64N(3e12)) / 100
		}
		return math.Pow(10, 13*random.Float64()-4)
	}
	costs, weights := random.IntN(5), random.IntN(5)
	for j := range n {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), number(costs)*pick(random, 1.0, 1, -1)))
	}
	for i := range random.IntN(4) {
		columns := someOf(random, n, 2+random.IntN(n))
		values, sum := make([]float64, len(columns)), 0.0
		for k, j := range columns {
			values[k] = number(weights) * pick(random, 1.0, 1, 1, 1, -1)
			sum += values[k] * float64(planted>>j&1)
		}
		name := fmt.Sprint("k", i)
		m.AddRow([]model.Row{model.AtMost(name, sum), model.AtLeast(name, sum), model.Exactly(name, sum)}[random.IntN(3)], columns, values)
	}
	penalty, continuous := math.Pow10(6+random.IntN(7))*m.Sense(), random.IntN(2) == 0
	for i := range pick(random, 0, 3, 4) {
		short := model.Column{Name: fmt.Sprint("s", i), Upper: 1, Cost: penalty, Integer: !continuous}
		if continuous {
			short.Upper = math.Inf(1)
		}
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), append(someOf(random, n, 2+random.IntN(2)), m.AddColumn(short)), nil)
	}
	return m
}

// GridSolutions returns the solutions of a small model whose integer columns are 0, 1 or 2, and
// whose continuous ones are 0, ½ or 1.
func GridSolutions(m *model.Model) (all [][]float64) {
	x := make([]float64, len(m.Columns))
	var fill func(j int)
	fill = func(j int) {
		if j == len(x) {
			if Feasible(m, x) {
				all = append(all, append([]float64{}, x...))
			}
			return
		}
		values := []float64{0, 0.5, 1}
		if m.Columns[j].Integer {
			values = []float64{0, 1, 2}
		}
		for _, x[j] = range values {
			if x[j] <= m.Columns[j].Upper {
				fill(j + 1)
			}
		}
	}
	fill(0)
	return all
}
