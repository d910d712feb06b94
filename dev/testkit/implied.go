package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/extform/extform/model"
)

// RandomImplied returns a small covering model that minimises, all of whose solutions
// [GridSolutions] finds. Its last columns are integers that are rewarded for rising, and only rows
// limit them: one that they share, and sometimes a looser one of their own. It may be infeasible.
func RandomImplied(random *rand.Rand) *model.Model {
	const binaries, limited = 7, 2
	m := &model.Model{}
	for j := range binaries {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), float64(3+random.IntN(12))))
	}
	for k := range limited {
		j := m.AddColumn(model.Column{Name: fmt.Sprint("h", k), Upper: math.Inf(1), Cost: -float64(random.IntN(12)), Integer: true})
		weight := float64(1 + random.IntN(3))
		room := weight*float64(1+random.IntN(2)) + float64(random.IntN(int(weight)))
		m.AddRow(model.AtMost(fmt.Sprint("share", k), room), append(someOf(random, binaries, 2), j), []float64{1, pick(random, 1.0, 2), weight})
		if random.IntN(2) == 0 {
			m.AddRow(model.AtMost(fmt.Sprint("cap", k), 5), []int32{j}, nil)
		}
	}
	for i := range 6 + random.IntN(6) {
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), someOf(random, binaries+limited, 2+random.IntN(2)), nil)
	}
	weights := make([]float64, binaries)
	for k := range weights {
		weights[k] = float64(2 + random.IntN(9))
	}
	m.AddRow(model.AtLeast("enough", float64(10+random.IntN(15))), someOf(random, binaries, binaries), weights)
	return m
}

// Cost returns the value of a point without the model's constant.
func Cost(m *model.Model, x []float64) (sum float64) {
	for j, c := range m.Columns {
		sum += c.Cost * x[j]
	}
	return sum
}
