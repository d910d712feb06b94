package tighten_test

import (
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/tighten"
)

func TestATargetIsMetOrRuledOut(t *testing.T) {
	met, ruledOut := 0, 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 27))
		m := testkit.RandomCovering(random, false)
		m.Constant = 2.5
		optimum := testkit.Optimum(m)
		target := optimum + float64(random.IntN(3)-1)*0.5
		r, err := tighten.Run(t.Context(), m, tighten.Options{Standalone: true, Target: &target})
		testkit.Check(t, err)
		reachable := m.Sense()*optimum <= m.Sense()*target
		if r.Stopped != tighten.StopTarget || r.OutOfReach == reachable || reachable && m.Sense()*(r.Best.Value-target) > 1e-12 {
			t.Fatalf("seed %d: with the optimum %v and the target %v, got %+v", seed, optimum, target, r)
		}
		if reachable {
			met++
		} else {
			ruledOut++
		}
	}
	if min(met, ruledOut) < 50 {
		t.Errorf("%d targets were met, and %d ruled out", met, ruledOut)
	}
}

func TestAStandaloneRunKeepsCutsThatWouldNotPay(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "steiner27.stn"))
	for _, standalone := range []bool{false, true} {
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.03, Standalone: standalone})
		testkit.Check(t, err)
		if (r.Stopped == tighten.StopNoGain) == standalone {
			t.Errorf("with Standalone %v, the run ends with %v", standalone, r.Stopped)
		}
	}
}
