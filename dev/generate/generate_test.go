package generate

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

// The values are those that Python's random.Random gives for the same seeds.
func TestTwisterAgreesWithPython(t *testing.T) {
	for seed, want := range map[uint64][]float64{
		0:         {0.8444218515250481, 108, 119},
		1:         {0.13436424411240122, 113, 87},
		1<<40 + 5: {0.5043802970418443, 98, 81},
	} {
		r := newTwister(seed)
		if got := append([]float64{r.fraction()}, r.integers(1000, 80, 120)[998:]...); !slices.Equal(got, want) {
			t.Errorf("seed %d gives %v, want %v", seed, got, want)
		}
	}
}

// digest changes with any name, number or order in a model.
func digest(m *model.Model) string {
	h := sha256.New()
	fmt.Fprintln(h, m.Maximize, m.Matrix.Start, m.Matrix.Index, m.Matrix.Value)
	for _, c := range m.Columns {
		fmt.Fprintln(h, c.Name, c.Lower, c.Upper, c.Cost, c.Integer)
	}
	for _, r := range m.Rows {
		fmt.Fprintln(h, r.Name, r.Lower, r.Upper)
	}
	return fmt.Sprintf("%.6x", h.Sum(nil))
}

// The best known values in the benchmarks hold for these very models.
func TestModelsOfTheTablesStayTheSame(t *testing.T) {
	want := map[string]string{
		"apart": "f81d237c1d45", "backup": "a663cdf383ef", "disk": "e6bb1b4fb976", "maxcover": "c45a66713f9e",
		"maxcover-loose": "916d5fe44663", "packing": "7e878b367431", "partial": "afcbc0447091", "penalty": "9f6d3e6cb382",
		"quota": "afcd5cd8edd2", "sites": "613accc58b56", "spacing": "0087a84629cb", "streets": "bd0c2a8b91e6",
		"twice": "eaef55c5a751", "wsites": "c4a34a7698fa",
	}
	for _, kind := range Kinds() {
		m, err := Model(kind, 2000, 1)
		testkit.Check(t, err)
		testkit.Check(t, m.Validate())
		if got := digest(m); got != want[kind] {
			t.Errorf("%s has the digest %s, want %s", kind, got, want[kind])
		}
	}
}

func TestCity(t *testing.T) {
	// At this latitude the second block is 333.96 m north of the first, and the third is as far east.
	const text = "NAME : three\nNODE_COORD_SECTION\n60 -010\n60.003 -010\n60 -009.994\nDEMAND_SECTION\n5\n7\n9\nEOF"
	for sites, lp := range []string{
		"min\n x0 + x1 + x2\nst\n r0: x0 + x1 + x2 >= 1\n r1: x0 + x1 >= 1\n r2: x0 + x2 >= 1\nbinary\n x0 x1 x2\nend",
		"max\n 5 y0 + 7 y1 + 9 y2\nst\n r0: x0 + x1 + x2 - y0 >= 0\n r1: x0 + x1 - y1 >= 0\n r2: x0 + x2 - y2 >= 0\n" +
			" budget: x0 + x1 + x2 <= 1\nbinary\n x0 x1 x2 y0 y1 y2\nend",
	} {
		m, err := City(text, sites, 334)
		testkit.Check(t, err)
		if digest(m) != digest(testkit.Parse(t, lp)) {
			t.Errorf("with %d sites the model is %+v, want\n%s", sites, m, lp)
		}
	}
	m, err := City(text, 0, 333.9)
	testkit.Check(t, err)
	if len(m.Matrix.Index) != 3 {
		t.Errorf("the rows are %v, want each block to reach only itself", m.Matrix)
	}
	_, err = City("NODE_COORD_SECTION 1 2 3 DEMAND_SECTION 5", 1, 400)
	testkit.WantError(t, err, "3 coordinates and 1 demands")
}
