package reduce_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/solve/reduce"
)

func TestAPartHasTheOptimumOfItsFixings(t *testing.T) {
	feasible := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := testkit.RandomLiterals(random)
		m.Maximize, m.Constant = false, 0
		values := slices.Repeat([]float64{math.NaN()}, len(m.Columns))
		for j := range m.Columns {
			m.Columns[j].Integer, m.Columns[j].Upper = true, 1
		}
		fixed := m.Clone()
		for _, j := range random.Perm(len(values))[:2] {
			values[j] = float64(random.IntN(2))
			fixed.Columns[j].Lower, fixed.Columns[j].Upper = values[j], values[j]
		}
		part, want := reduce.New(m).Fix(values, nil), testkit.Optimum(fixed)
		if part.Model == nil || len(testkit.Solutions(part.Model)) == 0 {
			if !math.IsInf(want, 0) {
				t.Fatalf("seed %d: the part has no solution, want one of value %v", seed, want)
			}
			continue
		}
		feasible++
		testkit.Near(t, "the optimum", part.Offset+testkit.Optimum(part.Model), want, 1e-9)
		for _, x := range testkit.Solutions(part.Model) {
			if !testkit.Feasible(fixed, part.Expand(x)) {
				t.Fatalf("seed %d: %v is no solution of the whole", seed, part.Expand(x))
			}
		}
	}
	if feasible < 100 {
		t.Errorf("only %d parts had a solution", feasible)
	}
}
