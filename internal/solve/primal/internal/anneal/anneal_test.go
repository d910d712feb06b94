package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
)

func TestFindsTheOptimaOfSmallModels(t *testing.T) {
	tried, solved := 0, 0
	for seed := range uint64(300) {
		m := testkit.RandomLiterals(rand.New(rand.NewPCG(seed, 0)))
		g, err := covering.Read(m)
		testkit.Check(t, err)
		if !Suits(g) || len(testkit.Solutions(m)) == 0 {
			continue
		}
		tried++
		s := New(g, seed)
		s.Run(t.Context(), 2_000_000)

		running := slices.Clone(s.change)
		for range 50 {
			if len(s.free) > 0 {
				s.reprice()
				s.flip(s.free[s.random.IntN(len(s.free))])
				copy(running, s.change)
				s.reprice()
			}
			for _, j := range s.free {
				testkit.Near(t, "the running change of a column", running[j]/s.scale, s.change[j]/s.scale, 1e-6)
			}
		}
		if s.Best() == nil {
			continue
		}
		value := m.Constant
		for j, x := range s.Best() {
			value += m.Columns[j].Cost * x
		}
		if !testkit.Feasible(m, s.Best()) {
			t.Fatalf("seed %d: %v is no solution", seed, s.Best())
		} else if m.Sense()*(value-testkit.Optimum(m)) < 1e-6 {
			solved++
		}
	}
	if tried < 50 || solved < tried*9/10 {
		t.Errorf("%d of %d models were solved", solved, tried)
	}
}
