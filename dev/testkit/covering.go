package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/extform/extform/model"
)

// RandomCovering returns a covering model that is small enough for [Solutions], in the many
// shapes that such a model can take. A mixed one has knapsack rows too, and may be infeasible.
func RandomCovering(random *rand.Rand, mixed bool) *model.Model {
	m := &model.Model{Maximize: random.IntN(4) == 0, Constant: []float64{0, 0, -7.25, 1000}[random.IntN(4)]}
	unit := []float64{1, 1, 3, 0.1, math.Pi}[random.IntN(5)]
	if m.Maximize {
		unit = -unit
	}
	n, spread := 7+random.IntN(6), 1+3*random.IntN(2)
	for j := range n {
		c := model.Binary(fmt.Sprint("x", j), unit*float64(3+random.IntN(spread)))
		switch random.IntN(40) {
		case 0:
			c.Lower = 1
		case 1:
			c.Cost = -c.Cost * float64(random.IntN(2))
		case 2, 3:
			c.Upper = float64(min(j, 1)) // at most one column is fixed at 0, so every row can be covered
		}
		m.Columns = append(m.Columns, c)
	}
	someColumns := func(count int) (columns []int32) {
		for _, j := range random.Perm(n)[:count] {
			columns = append(columns, int32(j))
		}
		return columns
	}
	for i := range n + random.IntN(2*n) {
		columns := someColumns(2 + random.IntN(3))
		row, values := model.AtLeast(fmt.Sprint("r", i), 2), make([]float64, len(columns))
		for k := range values {
			values[k] = float64(2 + random.IntN(12)/11)
		}
		m.AddRow(row, columns, values)
	}
	for i := 0; mixed && i < 2; i++ {
		columns := someColumns(4 + random.IntN(3))
		values, sum := make([]float64, len(columns)), 0.0
		for k := range values {
			values[k] = float64(2 + random.IntN(20))
			sum += values[k]
		}
		m.AddRow([]model.Row{model.AtMost("most", math.Floor(0.7*sum)), model.AtLeast("least", math.Floor(0.5*sum))}[i], columns, values)
	}
	return m
}

// Located returns the problem of serving n random places in a square from the fewest of
// them. Each place is within reach of about ten.
func Located(n int, seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	m, places := &model.Model{}, make([][2]float64, n)
	for j := range places {
		places[j] = [2]float64{random.Float64(), random.Float64()}
		m.Columns = append(m.Columns, model.Binary(fmt.Sprint("x", j), 1))
	}
	reach := math.Sqrt(12 / (math.Pi * float64(n)))
	for i, from := range places {
		var near []int32
		for j, to := range places {
			if math.Hypot(from[0]-to[0], from[1]-to[1]) <= reach {
				near = append(near, int32(j))
			}
		}
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), near, nil)
	}
	return m
}

// Satisfies reports whether a point satisfies a cut.
func Satisfies(x []float64, cut model.Inequality) bool {
	activity := 0.0
	for k, j := range cut.Columns {
		activity += float64(cut.Coefficients[k]) * x[j]
	}
	return activity >= float64(cut.RHS)
}

// RandomReducible returns a model that is small enough for [GridSolutions], of which much can be reduced and
// some must not be. Its short rows fall into two groups, and many are pairs. It has costs of 0 and below,
// equal columns, fixed and continuous ones, demands of 2, and side rows. It may be infeasible.
func RandomReducible(random *rand.Rand) *model.Model {
	m := &model.Model{Maximize: random.IntN(4) == 0, Constant: pick(random, 0, 0, -7.25)}
	n, unit, spread, oddity := 8+random.IntN(4), pick(random, 1, 1, 0.1, math.Pi)*m.Sense(), pick(random, 1, 1, 3), pick(random, 15, 40, 1000)
	for j := range n {
		c := model.Binary(fmt.Sprint("x", j), unit*float64(2+random.IntN(spread)))
		switch random.IntN(oddity) {
		case 0:
			c.Cost *= pick(random, 0.0, -1)
		case 1:
			c.Lower = float64(random.IntN(2))
			c.Upper = c.Lower
		case 2:
			c.Integer = false
		case 3:
			c.Upper = 2
		}
		m.AddColumn(c)
	}
	first, longest, twin := pick(random, n/2, n), pick(random, 2, 3, 4), int32(random.IntN(2*n))
	for i := range n + random.IntN(n) {
		columns, scale := someOf(random, first, 2+random.IntN(longest-1)), pick(random, 1, 1, 1, 1, -1, 2.5)
		for k := range columns {
			columns[k] += int32(i % 2 * (n - first))
		}
		if slices.Contains(columns, twin) != slices.Contains(columns, 0) { // so that these two are equal
			columns = append(slices.DeleteFunc(columns, func(j int32) bool { return j == 0 || j == twin }), 0)
			if int(twin) < n && twin > 0 {
				columns = append(columns, twin)
			}
		}
		row := model.AtLeast(fmt.Sprint("r", i), scale)
		switch odd := random.IntN(oddity); {
		case scale < 0:
			row = model.AtMost(row.Name, scale)
		case odd == 0:
			row.Lower *= 2
		case odd == 1:
			row.Upper = scale
		}
		m.AddRow(row, columns, slices.Repeat([]float64{scale}, len(columns)))
	}
	if random.IntN(oddity) < 4 {
		m.AddRow(model.AtMost("budget", 7), someOf(random, n, 3), []float64{3, 4, 5})
	}
	return m
}

// RandomPlain returns a plain covering model that is small enough for [Solutions]. Its costs are equal, whole
// or without a step, and a few are 0.
func RandomPlain(random *rand.Rand) *model.Model {
	m, n, spread := &model.Model{}, 6+random.IntN(7), pick(random, 0, 4, math.Pi)
	for j := range n {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), (1+spread*float64(random.IntN(4)))*float64(min(random.IntN(30), 1))))
	}
	for i := range n + random.IntN(3*n) {
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), someOf(random, n, 2+random.IntN(3)), nil)
	}
	return m
}

// Dense returns a covering model like those of OR-Library, in which each row has a share of the columns.
func Dense(rows, columns int, share float64, seed uint64) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 36)), &model.Model{}
	for j := range columns {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), float64(1+20*j/columns)))
	}
	for i := range rows {
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), someOf(random, columns, int(share*float64(columns))), nil)
	}
	return m
}
