package reduce_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/model"
)

// chain returns a path, of which each reduction only shortens an end. With long, it also has a row of every
// third column, which loses one of them after the other.
func chain(n int, long bool) *model.Model {
	m := &model.Model{}
	var third []int32
	for j := range int32(n) {
		if m.AddColumn(model.Binary("", 1)); j > 1 {
			m.AddRow(model.AtLeast("", 1), []int32{j - 2, j - 1, j}, nil)
		}
		if j%3 == 0 {
			third = append(third, j)
		}
	}
	if long {
		m.AddRow(model.AtLeast("", 1), third, nil)
	}
	return m
}

func reduced(ctx context.Context, t testing.TB, m *model.Model) *reduce.Components {
	g, err := covering.Read(m)
	testkit.Check(t, err)
	c := reduce.Reduce(ctx, m, g)
	_, err = record.ReplayReduction(m, c.Reduction)
	testkit.Check(t, err)
	return c
}

// shapes make models of about so many nonzeros.
var shapes = map[string]func(nonzeros int) *model.Model{
	"chain":    func(nonzeros int) *model.Model { return chain(nonzeros/3, false) },
	"long row": func(nonzeros int) *model.Model { return chain(nonzeros*3/10, true) },
	"dense":    func(nonzeros int) *model.Model { return testkit.Dense(500, nonzeros/100, 0.2, 1) },
	"tall":     func(nonzeros int) *model.Model { return testkit.Dense(nonzeros/100, 500, 0.2, 1) },
}

func TestTheCountedWorkIsLinear(t *testing.T) {
	for name, shape := range shapes {
		m := shape(200_000)
		if c := reduced(t.Context(), t, m); c.Work > 1300*int64(len(m.Matrix.Index)) || name == "chain" && len(c.Parts) > 0 {
			t.Errorf("%s: the work is %d for %d nonzeros, and %d components are left", name, c.Work, len(m.Matrix.Index), len(c.Parts))
		}
	}
}

func TestAnEndedContextLeavesTheModelWhole(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if c := reduced(ctx, t, chain(1000, false)); len(c.Steps) > 0 || len(c.Parts) != 1 || len(c.Parts[0]) != 998 {
		t.Errorf("there are %d steps and %d components", len(c.Steps), len(c.Parts))
	}
}

// BenchmarkReduce includes finding the covering rows, and the replay.
func BenchmarkReduce(b *testing.B) {
	for name, shape := range shapes {
		for _, nonzeros := range []int{500_000, 5_000_000} {
			b.Run(fmt.Sprint(name, "/", nonzeros), func(b *testing.B) {
				m := shape(nonzeros)
				for b.Loop() {
					reduced(b.Context(), b, m)
				}
			})
		}
	}
}

func TestEachSolutionIsOneOfThePartsToo(t *testing.T) {
	checked := 0
	for seed := range uint64(100) {
		m := testkit.RandomPlain(rand.New(rand.NewPCG(seed, 38)))
		c := reduced(t.Context(), t, m)
		split, err := record.ReplayReduction(m, c.Reduction)
		testkit.Check(t, err)
		for _, x := range testkit.Solutions(m) {
			points := c.Restrict(split.Parts, x)
			if back := c.Expand(split.Parts, points); !testkit.Feasible(m, back) || testkit.Cost(m, back) > testkit.Cost(m, x)+1e-9 {
				t.Fatalf("seed %d: the solution %v comes back as %v", seed, x, back)
			}
			checked += len(points)
		}
	}
	if checked < 1000 {
		t.Errorf("only %d points of parts were checked", checked)
	}
}
