package extform_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

func TestNodesPartitionTheSolutions(t *testing.T) {
	for seed := range uint64(100) {
		r := seeded(seed)
		m := randomCover(r, 1+r.IntN(10), 8, 1+r.IntN(2), 4)
		m.Columns[0].Lower, m.Columns[1].Upper = float64(r.IntN(2)), float64(r.IntN(2))
		m = testkit.Disguise(m, r)
		nodes, err := extform.Branch(m, r.IntN(6), 1000)
		testkit.Check(t, err)
		in := map[string]int{}
		for _, node := range nodes {
			for _, x := range testkit.Solutions(node.Apply(m)) {
				in[fmt.Sprint(x)]++
			}
		}
		solutions := testkit.Solutions(m)
		for _, x := range solutions {
			if in[fmt.Sprint(x)] != 1 || len(in) != len(solutions) {
				t.Fatalf("seed %d: %v is in %d nodes, which have %d of %d solutions", seed, x, in[fmt.Sprint(x)], len(in), len(solutions))
			}
		}
	}
}

func TestLeastOptimumOverTheNodes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file    string
		level   int
		optimum float64
	}{{"data.9", 3, 5}, {"data.15", testkit.Scale(1, 2), 9}, {"data.27", 1, 18}}[:testkit.Scale(2, 3)] {
		m := testkit.Load(t, testkit.Data(t, "steiner/"+c.file))
		nodes, err := extform.Branch(m, 2, 100)
		testkit.Check(t, err)
		least := math.Inf(1)
		for _, node := range nodes {
			lifted := lift(t, node.Apply(m), extform.Options{Level: c.level, Form: extform.Pitch})
			least = min(least, testkit.Solve(t, "cbc", testkit.Save(t, lifted, writers.Options{})))
		}
		testkit.Near(t, c.file+": the least optimum", least, c.optimum, 1e-9)
	}
}

func TestTooManyNodes(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "steiner27.stn"))
	if nodes, err := extform.Branch(m, 1, 3); len(nodes) != 3 || err != nil {
		t.Errorf("got %d nodes and %v, want 3", len(nodes), err)
	}
	if _, err := extform.Branch(m, 1000, 3000); !errors.Is(err, extform.ErrTooManyNodes) {
		t.Errorf("got %v, want ErrTooManyNodes", err)
	}
}

func TestCounterexampleAgainstBruteForce(t *testing.T) {
	for seed := range uint64(400) {
		r := seeded(seed)
		a := make([]int64, 8)
		m := withCosts(randomCover(r, r.IntN(12), 8, 1+r.IntN(2), 4), func(j int) float64 {
			a[j] = r.Int64N(7) - 1
			return float64(a[j])
		})
		m.Columns[r.IntN(8)].Lower = 1
		if seed%2 == 0 {
			m.AddColumn(model.Column{Name: "off", Integer: true})
			a = append(a, -3)
		}
		least := int64(testkit.Optimum(m))
		m = testkit.Disguise(m, r)
		if _, found, err := extform.Counterexample(m, a, least); found || err != nil {
			t.Fatalf("seed %d: a valid inequality is refuted: %v", seed, err)
		}
		ones, found, err := extform.Counterexample(m, a, least+1)
		x, value := make([]float64, len(a)), int64(0)
		for _, j := range ones {
			x[j], value = 1, value+a[j]
		}
		if !found || err != nil || value != least || !testkit.Feasible(m, x) {
			t.Fatalf("seed %d: got %v, %v, %v, want a cover of value %d", seed, x, found, err, least)
		}
	}
}

func TestPitchOf(t *testing.T) {
	for _, c := range []struct {
		a     []int64
		b     int64
		pitch int // -1 for none
	}{
		{[]int64{1, 1, 2}, 3, 3}, {[]int64{2, 0, 1, 2}, 3, 2}, {[]int64{5, 7}, 1, 1}, {[]int64{1}, 0, 0},
		{[]int64{1, 1}, 3, -1}, {[]int64{4, -1}, 1, -1},
	} {
		if p, ok := extform.PitchOf(c.a, c.b); ok != (c.pitch >= 0) || ok && p != c.pitch {
			t.Errorf("%v ≥ %d: got %d, %v, want %d", c.a, c.b, p, ok, c.pitch)
		}
	}
}
