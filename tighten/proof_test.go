package tighten

import (
	"math"
	"testing"

	"github.com/extform/extform/internal/testkit"
	"github.com/extform/extform/model"
)

func TestWhatABoundProves(t *testing.T) {
	for _, c := range []struct {
		costs        []float64
		value, bound float64
		want         bool
	}{
		{[]float64{1, 2}, 3, 2.01, true},
		{[]float64{1, 2}, 3, 2 + 1e-9, false},
		{[]float64{10, 25}, 35, 30.1, true},
		{[]float64{10, 25}, 35, 29.9, false},
		{[]float64{0.1, 0.25}, 0.35, 0.31, true},
		{[]float64{0.1, 0.25}, 0.35, 0.29, false},
		{[]float64{1, 1 + 1e-8}, 2 + 1e-8, 2, false},
		{[]float64{1, math.Pi}, 1, 1 - 1e-12, true},
		{[]float64{1, math.Pi}, 1, 0.999, false},
		{[]float64{1, 1e17}, 1e17, 1e17, false}, // a unit is lost in the sum
	} {
		m := &model.Model{}
		for _, cost := range c.costs {
			m.Columns = append(m.Columns, model.Binary("", cost))
		}
		if got := newProof(m).shows(c.value, &vertex{safeBound: c.bound}); got != c.want {
			t.Errorf("with costs %v, the bound %v proves %v optimal: %v, want %v", c.costs, c.bound, c.value, got, c.want)
		}
	}
}

func TestCheckCover(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + c\nst\n ab: a + b >= 1\n bc: b + c >= 1\nbounds\n c = 0\ngeneral\n c\nbinary\n a b\nend")
	testkit.Check(t, checkCover(m, []float64{0, 1, 0}))
	testkit.WantError(t, checkCover(m, []float64{1, 0, 0}), "violates row bc")
	testkit.WantError(t, checkCover(m, []float64{1, 0, 1}), "bounds of column c")
}
