package readers_test

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

func wantInputError(t *testing.T, err error) {
	t.Helper()
	if e := (*readers.Error)(nil); !errors.As(err, &e) || e.Cause == "" {
		t.Fatalf("got %#v, want an Error with a cause", err)
	}
}

// fuzzModels checks that any text gives an error or a valid model, which each
// format then carries with all its columns.
func fuzzModels(f *testing.F, layout readers.Layout, more ...string) {
	fuzzWith(f, readers.Options{Layout: layout}, more...)
}

func fuzzWith(f *testing.F, opt readers.Options, more ...string) {
	for _, s := range samples {
		if opt.Layout == "" || s.layout == opt.Layout {
			f.Add(s.text)
		}
	}
	for _, text := range more {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		res, err := readers.Read(strings.NewReader(text), opt)
		if err != nil {
			wantInputError(t, err)
			return
		}
		m := res.Model
		testkit.Check(t, m.Validate())
		if len(m.Columns) > 1000 {
			return
		}
		for _, format := range []writers.Format{writers.MPS, writers.LP} {
			again := testkit.Parse(t, testkit.Text(t, m, writers.Options{Format: format}))
			for j, c := range m.Columns {
				if c.Integer { // its bounds are rounded
					c.Lower, c.Upper = math.Ceil(c.Lower-model.Tolerance), math.Floor(c.Upper+model.Tolerance)
				}
				c.Name = again.Columns[j].Name
				if c != again.Columns[j] {
					t.Fatalf("%v turns the column %v into %v", format, c, again.Columns[j])
				}
			}
			if format == writers.MPS && again.Size().Nonzeros != m.Size().Nonzeros {
				t.Fatalf("MPS turns the size %v into %v", m.Size(), again.Size())
			}
		}
	})
}

func FuzzDetect(f *testing.F)   { fuzzModels(f, "", gzipped(samples[0].text), "\xff\xfe1\x00 \x001\x00") }
func FuzzMPS(f *testing.F)      { fuzzModels(f, readers.MPS, everyBound, everyRow, fixedWithBlanks) }
func FuzzHGR(f *testing.F)      { fuzzModels(f, readers.HGR) }
func FuzzPisinger(f *testing.F) { fuzzModels(f, readers.Pisinger) }
func FuzzSCP(f *testing.F)      { fuzzModels(f, readers.SCP) }
func FuzzRail(f *testing.F)     { fuzzModels(f, readers.Rail) }
func FuzzSteiner(f *testing.F)  { fuzzModels(f, readers.Steiner) }
func FuzzCoursera(f *testing.F) { fuzzModels(f, readers.Coursera) }
func FuzzFIMI(f *testing.F)     { fuzzModels(f, readers.FIMI) }
func FuzzKP(f *testing.F)       { fuzzModels(f, readers.KP) }
func FuzzMKnap(f *testing.F)    { fuzzModels(f, readers.MKnap) }
func FuzzGR(f *testing.F)       { fuzzModels(f, readers.GR) }
func FuzzGAP(f *testing.F)      { fuzzModels(f, readers.GAP, twoProblems) }

func FuzzDIMACS(f *testing.F) {
	fuzzModels(f, readers.DIMACS, "c a comment\np edge 3 2\ne 1 2\ne 3 3\n", "p td 2 1\n1 2\n")
}

func FuzzSets(f *testing.F) {
	fuzzModels(f, readers.Sets, "id_1,id_2\n1,2\n\n2,2\n", "# no headings\na \"b \"\"c\"\"\";;d # e\nr1 obj\n", "3 2\n1 2 0.5\n2 3 {}")
}

func FuzzTable(f *testing.F) { fuzzModels(f, readers.Table, slices.Sorted(maps.Keys(markTables))...) }

func FuzzDistances(f *testing.F) {
	fuzzWith(f, readers.Options{Layout: readers.Table, Within: 5, Choose: 1}, slices.Sorted(maps.Values(distanceTables))...)
}

func FuzzLP(f *testing.F) {
	fuzzModels(f, readers.LP, append(slices.Sorted(maps.Values(dialects)), lpOddities,
		gurobiHeader+"min\n 3 0,1 + f-2\nst\n c:x + 2_a >= 1\nend", "min 2x + f-2 st c: 2_a >= 1 bounds f-2 <= 1 end")...)
}

func wantFinite(t *testing.T, values []float64, n int) {
	t.Helper()
	if len(values) != n || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		t.Fatalf("got %v, want %d finite values", values, n)
	}
}

func FuzzPoint(f *testing.F) {
	m := testkit.Parse(f, pointModel)
	for _, text := range pointSamples {
		f.Add(text)
	}
	f.Add("Columns\nIndex Status Lower Upper Primal Dual Name\n0 BS 0 1 0.5 0 a\nRows\nModel status: Optimal\n")
	f.Add("name,value\n'a,1\n\"b\",0.5\n")
	f.Add("Status: OPTIMAL\nNo. Column name St Activity\n---\n1 a\nB 0.5\n2 b * 1\nEnd of output\n")
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := readers.ReadPoint(strings.NewReader(text), m, pointOptions); err != nil {
			wantInputError(t, err)
		} else {
			wantFinite(t, p.Values, len(m.Columns))
		}
	})
}

func FuzzInequality(f *testing.F) {
	m := testkit.Parse(f, pointModel)
	f.Add("a + 2 c[1] >= 3")
	f.Add("1 >= -a - 0.5e1 b + 2")
	f.Fuzz(func(t *testing.T, text string) {
		if a, b, err := readers.ReadInequality(text, m); err != nil {
			wantInputError(t, err)
		} else {
			wantFinite(t, append(a, b), len(m.Columns)+1)
		}
	})
}
