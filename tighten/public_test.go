package tighten_test

import (
	"testing"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/tighten"
)

func runPublic(t *testing.T, name string, opt tighten.Options) *tighten.Result {
	t.Helper()
	r, err := tighten.Run(t.Context(), testkit.Load(t, testkit.Data(t, name)), opt)
	testkit.Check(t, err)
	return r
}

func TestProvesTheSparseORLibraryInstances(t *testing.T) {
	for name, optimum := range map[string]float64{"41": 429, "46": 560, "48": 492, "49": 641, "410": 514,
		"51": 253, "54": 242, "56": 213, "57": 293, "58": 288} {
		if r := runPublic(t, "orlib/scp"+name+".txt", tighten.Options{}); !r.Optimal || r.Best.Value != optimum {
			t.Errorf("scp%s ends with %v at %v, want the optimum %v", name, r.Stopped, r.Best.Value, optimum)
		}
	}
}

func TestClpConfirmsTheBound(t *testing.T) {
	testkit.Need(t, "clp")
	m := testkit.Load(t, testkit.Data(t, "pace/hs_084.hgr"))
	r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.1})
	testkit.Check(t, err)
	testkit.Near(t, "the bound", r.Bound, testkit.Bound(t, withCuts(m, r)), 1e-6)
	if r.Bound < 487 || r.Bound > 491 {
		t.Errorf("the bound is %v, want one from 487 up to the optimum 491", r.Bound)
	}
}

func TestFindsTheBestKnownCovers(t *testing.T) {
	known := map[string]float64{"orlib/scp61.txt": 138}
	if testkit.Full() {
		known["orlib/scpa1.txt"], known["orlib/scpb1.txt"], known["orlib/scpnrg1.txt"], known["steiner/data.81"] = 253, 69, 176, 61
	}
	for name, best := range known {
		if r := runPublic(t, name, tighten.Options{Effort: 0.2}); r.Best.Value != best {
			t.Errorf("%s: the best cover costs %v, want %v", name, r.Best.Value, best)
		}
	}
}

func TestEndsEarlyWhereCutsDoNotPay(t *testing.T) {
	if r := runPublic(t, "orlib/scpcyc06.txt", tighten.Options{}); r.Stopped != tighten.StopNoGain || len(r.Cuts) > 0 {
		t.Errorf("the hypercube ends with %v and %d cuts", r.Stopped, len(r.Cuts))
	}
}

// The first LP of this model is slow, and the first rounds after it gain next to nothing.
func TestDoesNotGiveUpRightAfterASlowFirstLP(t *testing.T) {
	if !testkit.Long() {
		t.Skip("its LP is slow; set EXTFORM_LONG=1")
	}
	m, err := generate.City(testkit.ReadFile(t, testkit.Data(t, "city/Bronx.txt")), 0, 600)
	testkit.Check(t, err)
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	if r.Stopped == tighten.StopNoGain || r.Bound < 100 {
		t.Errorf("the run ends with %v at a bound of %v, want it to go on to 100", r.Stopped, r.Bound)
	}
}

// On such wide models the first-order method is too rough to guide the heuristic, or to show a gain.
func TestAWideModelStaysWithTheSimplexMethod(t *testing.T) {
	t.Parallel()
	name, best := testkit.Scale("orlib/scpb1.txt", "orlib/rail507.txt"), testkit.Scale(69.0, 175)
	r := runPublic(t, name, tighten.Options{})
	if r.Best.Value > best || r.Rounds[1].Bound <= r.Rounds[0].Bound {
		t.Errorf("the cover costs %v, want %v; the first cuts give %v, want more than %v", r.Best.Value, best, r.Rounds[1].Bound, r.Rounds[0].Bound)
	}
}
