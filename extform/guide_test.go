package extform_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
)

func TestGuidedNodesHoldEachSolutionOnce(t *testing.T) {
	for seed := range uint64(150) {
		m := testkit.RandomCovering(rand.New(rand.NewPCG(seed, 7)), seed%2 == 0)
		nodes, err := extform.BranchGuided(t.Context(), m, 1+int(seed%3), 1000)
		testkit.Check(t, err)
		var parts []*model.Model
		for _, n := range nodes {
			parts = append(parts, n.Apply(m))
		}
		for _, x := range testkit.Solutions(m) {
			holders := 0
			for _, part := range parts {
				if testkit.Feasible(part, x) {
					holders++
				}
			}
			if holders != 1 {
				t.Fatalf("seed %d: the solution %v is in %d nodes", seed, x, holders)
			}
		}
	}
}

func TestGuidedBranchingRaisesTheWeakestBound(t *testing.T) {
	// The LP settles the first row by itself, and has a half in each column of the triangle.
	m := testkit.Parse(t, "min\n u + 2 v + a + b + c\nst\n u + v >= 1\n a + b >= 1\n b + c >= 1\n a + c >= 1\nbinary\n u v a b c\nend")
	weakest := func(nodes []extform.Node, err error) float64 {
		testkit.Check(t, err)
		least := math.Inf(1)
		for _, n := range nodes {
			least = min(least, testkit.Bound(t, n.Apply(m)))
		}
		return least
	}
	testkit.Near(t, "the weakest bound by the shortest row", weakest(extform.Branch(m, 1, 10)), 2.5, 1e-9)
	testkit.Near(t, "the weakest guided bound", weakest(extform.BranchGuided(t.Context(), m, 1, 10)), 3, 1e-9)
}
