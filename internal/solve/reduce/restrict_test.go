package reduce_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/model"
)

func TestAPartHasTheOptimumOfItsFixings(t *testing.T) {
	feasible := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := testkit.RandomLiterals(random)
		m.Maximize, m.Constant = false, 0
		values := slices.Repeat([]float64{math.NaN()}, len(m.Columns))
		for j := range m.Columns {
			m.Columns[j].Integer, m.Columns[j].Upper = true, 1
		}
		fixed := m.Clone()
		for _, j := range random.Perm(len(values))[:2] {
			values[j] = float64(random.IntN(2))
			fixed.Columns[j].Lower, fixed.Columns[j].Upper = values[j], values[j]
		}
		part, want := reduce.New(m).Fix(values, nil), testkit.Optimum(fixed)
		if part.Model == nil || len(testkit.Solutions(part.Model)) == 0 {
			if !math.IsInf(want, 0) {
				t.Fatalf("seed %d: the part has no solution, want one of value %v", seed, want)
			}
			continue
		}
		feasible++
		testkit.Near(t, "the optimum", part.Offset+testkit.Optimum(part.Model), want, 1e-9)
		for _, x := range testkit.Solutions(part.Model) {
			if !testkit.Feasible(fixed, part.Expand(x)) {
				t.Fatalf("seed %d: %v is no solution of the whole", seed, part.Expand(x))
			}
		}
	}
	if feasible < 100 {
		t.Errorf("only %d parts had a solution", feasible)
	}
}

// The fixings leave the triangle of c, d and e, its cut, and the row "wide" without a.
func TestAPointAndDualsOfTheWholeAreRestrictedToAPart(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + c + d + e\nst\n done: a + b >= 1\n wide: a + c + d >= 1\n d + e >= 1\n c + e >= 1\nbinary\n a b c d e\nend")
	done := &record.Cut{Inequality: model.Inequality{Columns: []int32{0, 1}, Coefficients: []int64{1, 1}, RHS: 1}}
	triangle := &record.Cut{Inequality: model.Inequality{Columns: []int32{0, 2, 3, 4}, Coefficients: []int64{1, 1, 1, 1}, RHS: 2}}
	whole := reduce.New(m)
	part := whole.Fix(whole.Values([]record.Fixing{{Column: 0}, {Column: 1, Value: 1}}), []*record.Cut{done, triangle})
	if got := part.RestrictPoint([]float64{0.1, 0.2, 0.3, 0.4, 0.5}); !slices.Equal(got, []float64{0.3, 0.4, 0.5}) {
		t.Errorf("the point becomes %v, want the values of c, d and e", got)
	}
	y := func(v float64) precise.Sum { return precise.Sum{High: v} }
	got := part.RestrictDuals(&record.Duals{
		Rows: []record.RowDual{{Row: 0, Value: y(1)}, {Row: 1, Value: y(2)}, {Row: 3, Value: y(3)}},
		Cuts: []record.CutDual{{Cut: done, Value: y(4)}, {Cut: triangle, Value: y(5)}},
	})
	wantRows := []record.RowDual{{Row: 0, Value: y(2)}, {Row: 2, Value: y(3)}}
	if len(part.Cuts) != 1 || !slices.Equal(got.Rows, wantRows) || !slices.Equal(got.Cuts, []record.CutDual{{Cut: part.Cuts[0], Value: y(5)}}) {
		t.Errorf("the duals become %+v, for the cuts %v", got, part.Cuts)
	}
}
