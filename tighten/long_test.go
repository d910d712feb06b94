package tighten

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

// runLoop runs a loop. A long one counts as such from its first round.
func runLoop(t *testing.T, m *model.Model, opt Options, long bool) *loop {
	t.Helper()
	l, err := newLoop(m, opt)
	testkit.Check(t, err)
	if long {
		l.schedule.budget.byDefault = 0
	}
	_, err = l.run(t.Context())
	testkit.Check(t, err)
	return l
}

func TestOnlyALongRunLiftsTheLimitAndNeverTheUsers(t *testing.T) {
	t.Parallel()
	m, err := generate.Model("streets", 900, 1)
	testkit.Check(t, err)
	for _, c := range []struct {
		long        bool
		given, want int64
	}{{false, 0, DefaultMaxRHS}, {true, 0, coversep.MaxRHS}, {true, DefaultMaxRHS, DefaultMaxRHS}} {
		l := runLoop(t, m, Options{MaxRHS: c.given}, c.long)
		if l.covers.maxRHS != c.want || !l.result.Optimal {
			t.Errorf("%+v: the run ends with the limit %d (optimal: %v)", c, l.covers.maxRHS, l.result.Optimal)
		}
	}
}

func TestLongRunsAgainstBruteForce(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](100, 1000) {
		m := testkit.RandomCovering(rand.New(rand.NewPCG(seed, 31)), false)
		r := runLoop(t, m, Options{Standalone: seed%2 == 0}, true).result
		if want := testkit.Optimum(m); !r.Optimal || math.Abs(r.Best.Value-want) > 1e-9*max(1, math.Abs(want)) {
			t.Fatalf("seed %d: the run ends with %v (optimal: %v), want %v", seed, r.Best.Value, r.Optimal, want)
		}
		for _, x := range testkit.Solutions(m) {
			for _, cut := range r.Cuts {
				if !testkit.Satisfies(x, cut) {
					t.Fatalf("seed %d: %v cuts off the solution %v", seed, cut, x)
				}
			}
		}
	}
}
