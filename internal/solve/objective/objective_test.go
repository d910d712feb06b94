package objective

import (
	"math"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

func objectiveOf(t *testing.T, costs ...float64) Objective {
	m := &model.Model{}
	for _, cost := range costs {
		m.AddColumn(model.Binary("", cost))
	}
	g, err := covering.Read(m)
	testkit.Check(t, err)
	return New(m, g)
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
		o := objectiveOf(t, c.costs...)
		if got := c.bound >= o.Cutoff(o.At([]float64{1, 1})); got != c.want {
			t.Errorf("with costs %v, the bound %v proves their sum optimal: %v, want %v", c.costs, c.bound, got, c.want)
		}
	}
}

func TestABoundIsTidiedOnlyWhereNoSolutionFits(t *testing.T) {
	const below = 429 - 1e-11
	for _, c := range []struct{ cost, bound, want float64 }{
		{1, below, 429}, {1, below + 0.5, 429.5}, {1, 428.999, 428.999}, {math.Pi, below, below},
	} {
		if o := objectiveOf(t, 1, c.cost); o.ReportedBound(c.bound) != c.want {
			t.Errorf("with the costs 1 and %v, %v becomes %v, want %v", c.cost, c.bound, o.ReportedBound(c.bound), c.want)
		}
	}
}
