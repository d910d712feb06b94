package feasibility_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

func oneRow(t *testing.T, row string) *model.Model {
	return testkit.Parse(t, "min\n a + b + c + on + s\nst\n r: "+row+"\nbounds\n on = 1\nbinary\n a b c\nend")
}

func TestLeewayAndSwallowedRows(t *testing.T) {
	for row, want := range map[string]struct {
		leeway    float64
		swallowed bool
	}{
		"0.5 a + 2 b >= 0.5":                 {0, false},
		"0.9999995 a + b >= 1":               {5e-7, false},
		"0.9999995 a + s >= 1":               {5e-7, false},
		"- a - b - 3 on <= -4.0000002":       {2e-7, false},
		"a + b <= 1.9999997":                 {3e-7, false},
		"3.14159265 a + 2.71828183 b >= 4.1": {0, false},
		"1e-6 a + 1e-6 b >= 1e-6":            {1e-6, true},
		"1e-4 a + 1e-4 b <= 1.995e-4":        {1e-6, true},
		"1e-8 a + 1e-8 b >= 0":               {0, false},
		"1e-8 s >= 1":                        {0, false},
	} {
		for side := range feasibility.Sides(oneRow(t, row), 0) {
			if math.Abs(side.Leeway()-want.leeway) > 1e-12 || side.IsSwallowed() != want.swallowed {
				t.Errorf("%s has the leeway %v, and is swallowed: %v; want %v", row, side.Leeway(), side.IsSwallowed(), want)
			}
		}
	}
}

func TestCheck(t *testing.T) {
	m := oneRow(t, "1e-6 a + 1e-6 b >= 1e-6")
	testkit.Check(t, feasibility.Check(m, []float64{0, 1, 0, 1, 0.5}))
	testkit.WantError(t, feasibility.Check(m, []float64{0, 0, 1, 1, 0}), "row r is violated")
	testkit.WantError(t, feasibility.Check(m, []float64{0.5, 0.5, 0, 1, 0}), "column a is not whole")
	testkit.WantError(t, feasibility.Check(m, []float64{1, 0, 0, 0, 0}), "column on is outside its bounds")
	testkit.WantError(t, feasibility.Check(oneRow(t, "2e15 a + 2e15 b >= 4000000000000001"), []float64{1, 1, 0, 1, 0}), "row r")
}

func TestHoldsAgreesWithTheExactSum(t *testing.T) {
	for _, row := range []string{"1e17 a + b - 1e17 c >= 1", "1e17 a - b - 1e17 c >= 0", "0.1 a + 0.2 b >= 0.3000011", "0.1 a + 0.2 b >= 0.3000009", "1e19 a - 1e19 b - c >= 0.5"} {
		m := oneRow(t, row)
		for mask := range 8 {
			x := testkit.Point(mask, len(m.Columns))
			at := func(j int32, _ float64) float64 { return x[j] }
			for side := range feasibility.Sides(m, 0) {
				if exact := side.Need(at).Sign() <= 0; side.Holds(at) != exact {
					t.Errorf("%s at %v: Holds differs from the exact answer, %v", row, x, exact)
				}
			}
		}
	}
}

func TestWhatFloatingPointAcceptsHolds(t *testing.T) {
	for seed := range uint64(300) {
		m := testkit.RandomBadlyScaled(rand.New(rand.NewPCG(seed, 0)))
		for mask := range 1 << min(len(m.Columns), 7) {
			x := testkit.Point(mask, len(m.Columns))
			for i, r := range m.Rows {
				columns, values := m.Matrix.Line(i)
				sum := sparse.Dot(columns, values, x)
				if max(r.Lower-sum, sum-r.Upper) > model.Tolerance && !feasibility.Satisfies(m, i, x) {
					continue
				}
				for side := range feasibility.Sides(m, i) {
					if !side.Holds(func(j int32, _ float64) float64 { return x[j] }) {
						t.Fatalf("seed %d: %v is accepted for row %s, but cuts may remove it", seed, x, r.Name)
					}
				}
			}
		}
	}
}
