package solve

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/tree"
)

// A whole run would hide a fault of the branching, since its heuristics solve models this small. So
// these start from the second best solution, with the duals of either LP method.
func TestBranchingFindsAndProvesTheOptimum(t *testing.T) {
	t.Parallel()
	tried, fixed := 0, 0
	for seed := range testkit.Scale[uint64](300, 1000) {
		m := testkit.RandomImplied(rand.New(rand.NewPCG(seed, 23)))
		solutions := testkit.GridSolutions(m)
		slices.SortFunc(solutions, func(a, b []float64) int { return cmp.Compare(testkit.Cost(m, a), testkit.Cost(m, b)) })
		second := slices.IndexFunc(solutions, func(x []float64) bool { return testkit.Cost(m, x) > testkit.Cost(m, solutions[0]) })
		if second < 0 {
			continue
		}
		r := newTestRun(t, Request{Model: m}, beforeSolver)
		r.search.Offer(solutions[second])
		relaxation, optimum := r.lp, testkit.Cost(m, solutions[0])
		approximate, err := relaxation.Polish(t.Context())
		testkit.Check(t, err)
		vertex, err := relaxation.Solve(t.Context(), lp.NoLimit)
		testkit.Check(t, err)
		before := r.best
		for _, at := range []*lp.Solution{approximate, vertex} {
			r.best = before
			p := r.plantProof(at, math.MaxInt32)
			for _, f := range p.root.Fixed {
				if slices.ContainsFunc(solutions[:second], func(x []float64) bool { return x[f.Column] != f.Value }) {
					t.Fatalf("seed %d: %+v loses a better solution (approximate: %v)", seed, f, at.Approximate)
				}
			}
			p.Grow(t.Context(), math.MaxInt32)
			if bound := record.Replay(r.stated, p.root); r.best.Value().Value() != optimum || bound <= optimum-r.objective.Step || bound > optimum {
				t.Fatalf("seed %d: the tree finds %v and proves %v, want %v", seed, r.best.Value().Value(), bound, optimum)
			}
			tried, fixed = tried+1, fixed+len(p.root.Fixed)
		}
	}
	if tried < 300 || fixed < tried {
		t.Errorf("only %d trees were tried, with %d fixings", tried, fixed)
	}
}

// With so little work the simplex method cannot solve the root of the tree, which has to go on from the
// first-order solution of the whole model.
func TestATreeGoesOnFromAnApproximateSolution(t *testing.T) {
	t.Parallel()
	m, err := generate.Model("wsites", 800, 2)
	testkit.Check(t, err)
	r := newTestRun(t, Request{Model: m}, withoutSolver)
	testkit.Check(t, r.polish(t.Context()))
	at := r.bound.Last
	p := r.plantProof(at, tree.LeastForFirstOrder)
	p.Grow(t.Context(), math.MaxInt64/4)
	proved := record.Replay(r.stated, p.root)
	want, err := Optimum(t.Context(), Request{Model: m}, 0)
	testkit.Check(t, err)
	if !at.Approximate || !want.Optimal || r.search.Value().Value() != want.Best || proved <= want.Best-1 || proved > want.Best {
		t.Errorf("the tree finds %v and proves %v, and a whole run finds %v", r.search.Value().Value(), proved, want.Best)
	}
}
