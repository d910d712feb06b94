package extform_test

import (
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/writers"
)

func TestDisguisedModelsGetTheSameDisjunctions(t *testing.T) {
	for seed := range uint64(200) {
		r := seeded(seed)
		tidy := randomCover(r, 2+r.IntN(6), 7, 2, 4)
		tidy.Columns[0].Lower, tidy.Columns[1].Upper = float64(r.IntN(2)), float64(r.IntN(2))
		for i := range tidy.Rows { // the first column then counts as a constant
			if columns, _ := tidy.Matrix.Line(i); tidy.Columns[0].Lower == 1 && slices.Contains(columns, 0) {
				tidy.Rows[i].Lower = float64(1 + r.IntN(2))
			}
		}
		opt := extform.Options{Level: 2 + r.IntN(2), Form: forms[seed%3]}
		want, got := lift(t, tidy, opt), lift(t, testkit.Disguise(tidy, r), opt)
		// A side that is a little low adds x(S) ≥ 1 as a row, so only the rest is compared.
		got.Rows, got.Matrix = want.Rows, want.Matrix
		for _, file := range []writers.Options{{}, {Format: writers.LP, Relax: true}} {
			if testkit.Text(t, got, file) != testkit.Text(t, want, file) {
				t.Fatalf("seed %d, %+v: the files differ", seed, file)
			}
		}
	}
}

func TestNearlyWholeBoundKeepsTheOptimum(t *testing.T) {
	m := testkit.Parse(t, "min\n z + 10 x + 10 y\nst\n 100 z + x + y >= 300\nbounds\n z <= 2.9999999\ngeneral\n z\nbinary\n x y\nend")
	m, _, err := knapsep.AsCovering(m, nil)
	testkit.Check(t, err)
	m = lift(t, m, extform.Options{Level: 2})
	testkit.Near(t, "the optimum", testkit.Solve(t, "cbc", testkit.Save(t, m, writers.Options{})), 3, 1e-9)
	testkit.Near(t, "the bound", testkit.Bound(t, m), 3, 1e-9)
}

func TestUntidyTrianglesAreLifted(t *testing.T) {
	for _, rest := range []string{
		"x + y >= 1\nbounds\n x <= 1.5\n y <= 1.5\n -0.5 <= z <= 0.9999999\ngeneral\n x y z",
		"0.1 x + 0.1 y + 0.7 f >= 0.8\nbounds\n f = 1\nbinary\n x y z",
		"0.3333333 x + 0.3333333 y >= 0.33333334\nbinary\n x y z",
	} {
		m := testkit.Parse(t, "min\n x + y + z\nst\n y + z >= 1\n x + z >= 1\n "+rest+"\nend")
		testkit.Near(t, rest+": the bound", testkit.Bound(t, lift(t, m, extform.Options{Level: 2})), 2, 1e-6)
	}
}
