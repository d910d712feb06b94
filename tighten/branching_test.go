package tighten

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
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
		g, err := covering.Read(m)
		testkit.Check(t, err)
		o, optimum := newObjective(m, g), testkit.Cost(m, solutions[0])
		stated, relaxation := o.applyTo(g.Model), lp.New(m, lp.Options{})
		approximate, err := relaxation.Polish(t.Context())
		testkit.Check(t, err)
		vertex, err := relaxation.Solve(t.Context(), lp.NoLimit)
		testkit.Check(t, err)
		for _, at := range []*lp.Solution{approximate, vertex} {
			best := incumbent{model: m, objective: o}
			best.offer(solutions[second])
			p := newNeighbourhoods(g, o, stated).everything(at, relaxation.Implying(), &best)
			for _, f := range p.root.Fixed {
				if slices.ContainsFunc(solutions[:second], func(x []float64) bool { return x[f.Column] != f.Value }) {
					t.Fatalf("seed %d: %+v loses a better solution (approximate: %v)", seed, f, at.Approximate)
				}
			}
			tree := searchPart(t.Context(), p.whole.Fix(p.values, nil), best, at, allowance{first: math.MaxInt32})
			p.root.Children = []*record.Node{tree.part.ExpandRecord(tree.root)}
			if bound := record.Replay(stated, p.root); tree.best.value.Value() != optimum || bound <= optimum-o.step || bound > optimum {
				t.Fatalf("seed %d: the tree finds %v and proves %v, want %v", seed, tree.best.value.Value(), bound, optimum)
			}
			tried, fixed = tried+1, fixed+len(p.root.Fixed)
		}
	}
	if tried < 300 || fixed < tried {
		t.Errorf("only %d trees were tried, with %d fixings", tried, fixed)
	}
}
