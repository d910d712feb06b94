package tighten

import (
	"math"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/model"
)

func objectiveOf(t *testing.T, costs ...float64) (*model.Model, objective) {
	m := &model.Model{}
	for _, cost := range costs {
		m.AddColumn(model.Binary("", cost))
	}
	g, err := covering.Read(m)
	testkit.Check(t, err)
	return m, newObjective(m, g)
}

func TestWhatABoundProves(t *testing.T) {
	for _, c := range []struct {
		costs []float64
		bound float64
		want  bool
	}{
		{[]float64{1, 2}, 2.01, true},
		{[]float64{1, 2}, 2 + 1e-9, false},
		{[]float64{10, 25}, 30.1, true},
		{[]float64{10, 25}, 29.9, false},
		{[]float64{0.1, 0.25}, 0.31, true},
		{[]float64{0.1, 0.25}, 0.29, false},
		{[]float64{math.Pi, math.Pi}, math.Pi + 0.01, true},
		{[]float64{math.Pi, math.Pi}, math.Pi, false},
		{[]float64{1, 1 + 1e-8}, 2, false},
		{[]float64{1, math.Pi}, 1 + math.Pi - 1e-10, true},
		{[]float64{1, math.Pi}, 1 + math.Pi - 1e-7, false},
		{[]float64{1e9, math.Pi}, 1e9 + 3, false},
		{[]float64{1, 1e17}, 1e17, false}, // a unit is lost in the sum
	} {
		_, o := objectiveOf(t, c.costs...)
		if got := c.bound >= o.cutoff(o.at([]float64{1, 1})); got != c.want {
			t.Errorf("with costs %v, the bound %v proves their sum optimal: %v, want %v", c.costs, c.bound, got, c.want)
		}
	}
}

func TestABoundIsTidiedOnlyWhereNoSolutionFits(t *testing.T) {
	const below = 429 - 1e-11
	for _, c := range []struct{ cost, bound, want float64 }{
		{1, below, 429}, {1, below + 0.5, 429.5}, {1, 428.999, 428.999}, {math.Pi, below, below},
	} {
		if _, o := objectiveOf(t, 1, c.cost); o.reportedBound(c.bound) != c.want {
			t.Errorf("with the costs 1 and %v, %v becomes %v, want %v", c.cost, c.bound, o.reportedBound(c.bound), c.want)
		}
	}
}

func TestABoundPastASolutionIsNeverGiven(t *testing.T) {
	m, o := objectiveOf(t, 5)
	conclude := func(bound float64) (*Result, error) {
		at := &lp.Solution{Bound: bound, Allowance: 1e-6}
		l := &loop{model: m, objective: o, firstLP: at, bestLP: at, search: &search{incumbent: incumbent{model: m, objective: o}}}
		l.search.offer([]float64{1})
		return l.conclude(StopOptimal, nil)
	}
	if r, err := conclude(5 + 1e-7); err != nil || r.Bound != 5 {
		t.Errorf("a bound within the tolerance gives %+v and %v, want the solution's value", r, err)
	}
	if r, err := conclude(6); r != nil || err == nil {
		t.Errorf("a false bound gives %+v and %v, want only an error", r, err)
	}
}
