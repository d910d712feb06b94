package lp

import (
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// After only a few first-order steps, the duals often lean on a bound that a row implies.
func TestFixingsKeepEverySolutionWithinTheGap(t *testing.T) {
	onImplied := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 9))
		m := testkit.RandomImplied(random)
		at, err := New(m, Options{}).approximate(t.Context(), random.IntN(30))
		testkit.Check(t, err)
		for _, x := range testkit.GridSolutions(m) {
			for _, f := range at.Fixings(m.Columns, testkit.Cost(m, x)-at.Bound) {
				if x[f.Column] != f.Value {
					t.Fatalf("seed %d: %+v cuts off %v", seed, f, x)
				}
				if at.Reduced[f.Column] < 0 && !m.Columns[f.Column].IsBinary() {
					onImplied++
				}
			}
		}
	}
	if onImplied < 5 {
		t.Errorf("only %d fixings rest on an implied bound", onImplied)
	}
}
