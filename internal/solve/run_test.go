package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/primal"
)

func newTestRun(t *testing.T, q Request, wanted tactics) *run {
	t.Helper()
	p, err := read(q, primal.Aim{})
	testkit.Check(t, err)
	return p.newRun(t.Context(), wanted)
}

// drive runs a driver. A long run counts as such from its first round.
func drive(t *testing.T, q Request, wanted tactics, driver func(*run, context.Context) (Stop, error), long bool) (*run, *Outcome) {
	t.Helper()
	r := newTestRun(t, q, wanted)
	if long {
		r.ledger.budget.byDefault = 0
	}
	o, err := r.conclude(driver(r, t.Context()))
	testkit.Check(t, err)
	return r, o
}

func TestOnlyALongRunLiftsTheLimitAndNeverTheUsers(t *testing.T) {
	t.Parallel()
	m, err := generate.Model("streets", 900, 1)
	testkit.Check(t, err)
	for _, c := range []struct {
		long        bool
		given, want int64
	}{{false, 0, coversep.DefaultMaxRHS}, {true, 0, coversep.MaxRHS}, {true, coversep.DefaultMaxRHS, coversep.DefaultMaxRHS}} {
		r, o := drive(t, Request{Model: m, MaxRHS: c.given}, beforeSolver, (*run).seekCuts, c.long)
		if r.tactics.maxRHS != c.want || !o.Optimal {
			t.Errorf("%+v: the run ends with the limit %d (optimal: %v)", c, r.tactics.maxRHS, o.Optimal)
		}
	}
}

func TestLongRunsAgainstBruteForce(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](100, 1000) {
		m := testkit.RandomCovering(rand.New(rand.NewPCG(seed, 31)), false)
		wanted, driver := beforeSolver, (*run).seekCuts
		if seed%2 == 0 {
			wanted, driver = withoutSolver, func(r *run, ctx context.Context) (Stop, error) { return r.advance(ctx, lp.NoLimit) }
		}
		_, r := drive(t, Request{Model: m}, wanted, driver, true)
		if want := testkit.Optimum(m); !r.Optimal || math.Abs(r.Best-want) > 1e-9*max(1, math.Abs(want)) {
			t.Fatalf("seed %d: the run ends with %v (optimal: %v), want %v", seed, r.Best, r.Optimal, want)
		}
		for _, x := range testkit.Solutions(m) {
			for _, cut := range r.Relaxation.Cuts {
				if !testkit.Satisfies(x, cut) {
					t.Fatalf("seed %d: %v cuts off the solution %v", seed, cut, x)
				}
			}
		}
	}
}

func TestABoundPastASolutionIsNeverGiven(t *testing.T) {
	conclude := func(bound float64) (*Outcome, error) {
		m := testkit.Parse(t, "min\n 5 a\nst\nbinary\n a\nend")
		r := newTestRun(t, Request{Model: m, Start: []float64{1}}, beforeSolver)
		testkit.Check(t, r.bound.Take(&lp.Solution{Bound: bound, Allowance: 1e-6}))
		r.noteRound()
		return r.conclude(StopOptimal, nil)
	}
	if o, err := conclude(5 + 1e-7); err != nil || o.Relaxation.Bound != 5 {
		t.Errorf("a bound within the tolerance gives %+v and %v, want the solution's value", o, err)
	}
	if o, err := conclude(6); o != nil || err == nil {
		t.Errorf("a false bound gives %+v and %v, want only an error", o, err)
	}
}
