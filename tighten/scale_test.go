package tighten_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// facilities returns a model in which sites are opened through big-M rows, and its optimum.
// The sites are the first columns, and have covering rows and a knapsack row among them.
func facilities(random *rand.Rand, bigM float64) (m *model.Model, optimum float64) {
	m = &model.Model{}
	sites := 3 + random.IntN(6)
	var all []int32
	var weights []float64
	for s := range sites {
		all = append(all, m.AddColumn(model.Binary(fmt.Sprint("open", s), float64(100+random.IntN(5000)))))
		weights = append(weights, float64(10+random.IntN(40)))
	}
	m.AddRow(model.AtLeast("enough", float64(random.IntN(10*sites))), all, weights)
	for k := range random.IntN(2 * sites) {
		pair := random.Perm(sites)
		m.AddRow(model.AtLeast(fmt.Sprint("either", k), 1), []int32{int32(pair[0]), int32(pair[1])}, nil)
	}
	choices := testkit.Solutions(m)
	totals := make([]float64, len(choices))
	for k, open := range choices {
		for s, x := range open {
			totals[k] += x * m.Columns[s].Cost
		}
	}
	largestDemand := []int{1, 100}[random.IntN(2)]
	flowsOf := make([][]int32, sites)
	for c := range 3 + random.IntN(10) {
		demand, from := float64(1+random.IntN(largestDemand)), random.Perm(sites)[:2+random.IntN(2)]
		var flows []int32
		for _, s := range from {
			j := m.AddColumn(model.Continuous(fmt.Sprint("flow", c, "_", s), float64(1+random.IntN(30))))
			flows, flowsOf[s] = append(flows, j), append(flowsOf[s], j)
		}
		m.AddRow(model.Exactly(fmt.Sprint("demand", c), demand), flows, nil)
		for k, open := range choices {
			cheapest := math.Inf(1)
			for at, s := range from {
				if open[s] == 1 {
					cheapest = min(cheapest, m.Columns[flows[at]].Cost)
				}
			}
			totals[k] += demand * cheapest
		}
	}
	for s, flows := range flowsOf {
		m.AddRow(model.AtMost(fmt.Sprint("link", s), 0), append([]int32{int32(s)}, flows...),
			append([]float64{-bigM}, slices.Repeat([]float64{1}, len(flows))...))
	}
	return m, slices.Min(totals)
}

func TestBigMRowsNeverLiftTheBoundPastTheOptimum(t *testing.T) {
	for seed := range testkit.Scale[uint64](200, 2000) {
		m, optimum := facilities(rand.New(rand.NewPCG(seed, 4)), math.Pow10(9+int(seed%2)))
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.001})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if err := flawOfCertificate(t, m, r); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if r.Bound > optimum*(1+1e-6) {
			t.Fatalf("seed %d: the bound %v passes the optimum %v", seed, r.Bound, optimum)
		}
	}
}

func TestTheSizeOfTheObjectiveDoesNotHideTheGain(t *testing.T) {
	const rows = "\nst\n a + b >= 1\n b + c >= 1\n a + c >= 1\n p >= 1\n"
	for _, objective := range []string{"a + b + c + 1e11", "a + b + c + 1e11 p", "1e-11 a + 1e-11 b + 1e-11 c"} {
		for _, other := range []string{"", " p + z <= 2\n"} {
			r, err := tighten.Run(t.Context(), testkit.Parse(t, "min\n "+objective+rows+other+"binary\n a b c p\nend"), tighten.Options{})
			testkit.Check(t, err)
			if !r.Optimal {
				t.Errorf("%s with %q ends with %v and %d cuts", objective, other, r.Stopped, len(r.Cuts))
			}
		}
	}
}

func TestProvesALargeModelWhoseCostsHaveNoStep(t *testing.T) {
	random, m := rand.New(rand.NewPCG(1, 5)), &model.Model{}
	for j := range int32(4000) {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), 0.1+random.Float64()))
		if j > 0 {
			m.AddRow(model.AtLeast(fmt.Sprint("r", j), 1), []int32{j - 1, j}, nil)
		}
	}
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	if !r.Optimal {
		t.Errorf("the LP of a path is whole, but the run ends with %v", r.Stopped)
	}
}
