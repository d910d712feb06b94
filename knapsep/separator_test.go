package knapsep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

func parseRow(t *testing.T, row string) *model.Model {
	t.Helper()
	return testkit.Parse(t, "min\n a + b + c\nst\n r: "+row+"\nbounds\n on = 1\n -1 <= real <= 2.5\nbinary\n a b c on\nend")
}

func TestSides(t *testing.T) {
	for row, want := range map[string]string{
		"2 a + 9 b + 3 c >= 4":            "[{{[2 4 3] 4} [0 1 2] [false false false]}]",
		"2 a + 3 b - c <= 3":              "[{{[2 2 1] 2} [0 1 2] [true true false]}]",
		"0.1 a + 0.2 b >= 0.3":            "[{{[1 2] 3} [0 1] [false false]}]",
		"a + b >= 1.0000009":              "[{{[1 1] 1} [0 1] [false false]}]",
		"a + b >= 1.0000011":              "[{{[1 1] 2} [0 1] [false false]}]",
		"a + b + c = 1":                   "[{{[1 1 1] 1} [0 1 2] [false false false]} {{[1 1 1] 2} [0 1 2] [true true true]}]",
		"3 a + 3 b + on + 2 real >= 10":   "[{{[3 3] 4} [0 1] [false false]}]",
		"3 a + 3 b - real >= 5":           "[{{[3 3] 4} [0 1] [false false]}]",
		"1e15 a + 1e15 b + 1e-9 c >= 1.5": "[{{[1499999000 1499999000 1] 1499999000} [0 1 2] [false false false]}]",
		"a + loose >= 1":                  "[]column loose is not binary and has no bound in the direction that helps the row",
		"a + b <= 2":                      "[]any values of its binary columns can satisfy it",
		"real + on >= 1":                  "[]it has no binary column that is not fixed",
		"a + b >= 3":                      "row r: no 0/1 point satisfies it",
		"a + real <= -2":                  "row r: no 0/1 point satisfies it",
	} {
		sides, skipped, err := Sides(parseRow(t, row), 0)
		got := fmt.Sprint(sides) + skipped
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", row, got, want)
		}
	}
}

func TestSidesGoByRoundedBounds(t *testing.T) {
	for _, c := range []struct{ row, bounds, want string }{
		{"100 z + x + y >= 300", "z <= 2.9999999", "[]"},
		{"- 100 z + x + y >= -300", "3.0000001 <= z <= 5", "[]"},
		{"z + x + y >= 3", "z <= 2.5", "[{{[1 1] 1} [0 1] [false false]}]"},
		{"z + x + y <= 3", "1.5 <= z <= 9", "[{{[1 1] 1} [0 1] [true true]}]"},
		{"x + y + 2 z >= 2", "-0.5 <= z <= 1.5", "[{{[1 1 2] 2} [0 1 2] [false false false]}]"},
		{"x + y + 2 z >= 3", "0.5 <= z <= 1.5", "[{{[1 1] 1} [0 1] [false false]}]"},
	} {
		m := testkit.Parse(t, "min\n x + y + z\nst\n "+c.row+"\nbounds\n "+c.bounds+"\nbinary\n x y\ngeneral\n z\nend")
		if sides, _, err := Sides(m, 0); err != nil || fmt.Sprint(sides) != c.want {
			t.Errorf("%s with %s: got %v, %v, want %s", c.row, c.bounds, sides, err, c.want)
		}
	}
}

func TestWeightsTooLargeToScaleAreRoundedUp(t *testing.T) {
	sides, _, err := Sides(parseRow(t, "1e15 a + 1e15 b + 1e-9 c >= 2e15"), 0)
	testkit.Check(t, err)
	if points := sides[0].points(); !slices.Contains(points, 0b011) || slices.Contains(points, 0b101) || sides[0].check() != nil {
		t.Errorf("got %v, with the points %b", sides[0], points)
	}
}

// mixedModel has 8 binary columns, a continuous one and an integer one, and rows
// with decimals of both signs that the returned point satisfies.
func mixedModel(r *rand.Rand, rows int) (*model.Model, []float64) {
	m, point := &model.Model{}, []float64(nil)
	for j := range 8 {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), 0))
		point = append(point, []float64{0, 1, r.Float64(), r.Float64()}[r.IntN(4)])
	}
	m.AddColumn(model.Column{Name: "real", Lower: -0.25, Upper: 0.5})
	m.AddColumn(model.Column{Name: "whole", Lower: 1, Upper: 2, Integer: true})
	point = append(point, 0.5, 1)
	for i := range rows {
		var columns []int32
		var values []float64
		activity := 0.0
		for j := range point {
			if r.IntN(10) < 7-4*(j/8) {
				v := float64(r.IntN(200)-70) / []float64{1, 10, 100}[r.IntN(2)+i%2]
				columns, values, activity = append(columns, int32(j)), append(values, v), activity+v*point[j]
			}
		}
		row := model.Row{Name: fmt.Sprint("r", i), Lower: math.Floor(10*activity) / 10, Upper: math.Ceil(activity) + 3}
		if side := r.IntN(3); side == 0 {
			row.Lower, row.Upper = math.Inf(-1), math.Ceil(10*activity)/10
		} else if side == 1 {
			row.Upper = math.Inf(1)
		}
		m.AddRow(row, columns, values)
	}
	return m, point
}

func separate(t *testing.T, m *model.Model, point []float64, opt Options) []Outcome {
	t.Helper()
	s, err := NewSeparator(m, opt)
	testkit.Check(t, err)
	outcomes, err := s.Separate(t.Context(), point)
	testkit.Check(t, err)
	return outcomes
}

func TestCutsFromMixedRowsRemoveNoSolution(t *testing.T) {
	found := 0
	for seed := range uint64(600) {
		m, point := mixedModel(seeded(seed), 1+int(seed%2))
		if seed%5 < 2 { // nearly whole and loose bounds
			m.Columns[0].Upper, m.Columns[1].Lower, m.Columns[2].Upper = 1.5, 1e-7, 0.9999999
			m.Columns[9].Lower, m.Columns[9].Upper = []float64{0.5, 1.0000001}[seed%5], []float64{1.9999999, 2.5}[seed%5]
		}
		opt := []Options{{P: 4}, {P: 4, Lift: true}, {Method: Exact}}[seed%3]
		cuts := separate(t, m, point, opt)[seed%2].Cuts
		with := m.Clone()
		AddCuts(with, m, cuts, model.Constraint)
		found += len(cuts)
		if len(cuts) > 0 && testkit.Feasible(with, point) {
			t.Fatalf("seed %d: the cuts %v are not violated", seed, cuts)
		}
		for mask := range 1 << 11 {
			x := append(testkit.Point(mask, 8), -0.25+0.25*float64(mask>>8&3), 1+float64(mask>>10))
			if testkit.Feasible(m, x) && !testkit.Feasible(with, x) {
				t.Fatalf("seed %d: the cuts %v remove %v", seed, cuts, x)
			}
		}
	}
	if found < 300 {
		t.Errorf("only %d cuts were tested", found)
	}
}

func TestSameOutcomesOnAnyNumberOfCores(t *testing.T) {
	m, point := mixedModel(seeded(1), 200)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, opt := range []Options{{P: 5, Lift: true}, {Method: Exact}} {
		runtime.GOMAXPROCS(1)
		want := separate(t, m, point, opt)
		runtime.GOMAXPROCS(6)
		if !reflect.DeepEqual(separate(t, m, point, opt), want) {
			t.Errorf("%v: other outcomes on 6 cores", opt.Method)
		}
	}
}

func TestStatuses(t *testing.T) {
	m := testkit.Parse(t, `min
 a
st
 hard: 6 a + 6 b + 5 c + 4 d + 4 f >= 13
 again: 6 a + 6 b + 5 c + 4 d + 4 f >= 13
 easy: a + b >= 1
 other: a + real >= 1
binary
 a b c d f
end`)
	point := []float64{.5, .5, .6, .5, .5, .5}
	for work, want := range map[int64]string{0: "cut 1, cut 0, no_cut 0, skipped 0, ", 3: "work_limit 0, work_limit 0, work_limit 0, skipped 0, "} {
		got := ""
		for _, o := range separate(t, m, point, Options{P: 3, Work: work}) {
			got += fmt.Sprint(o.Status, " ", len(o.Cuts), ", ")
		}
		if got != want {
			t.Errorf("with work %d: got %s want %s", work, got, want)
		}
	}
	s, err := NewSeparator(m, Options{P: 3})
	testkit.Check(t, err)
	_, err = s.Separate(t.Context(), []float64{2, 0, 0, 0, 0, 0})
	testkit.WantError(t, err, "a = 2, outside its bounds")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = s.Separate(ended, point)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context ended", err)
	}
}

func TestAddCutsMakesNoNameTwice(t *testing.T) {
	m := parseRow(t, "a + b >= 1")
	cut := Inequality{Columns: []int32{0}, Coefficients: []int64{1}}
	AddCuts(m, m, []Inequality{cut, cut}, model.Constraint)
	if names := AddCuts(m, m, []Inequality{cut}, model.Constraint); fmt.Sprint(names) != "[cut3_r]" {
		t.Errorf("got %v", names)
	}
}

func TestWithCoversKeepsTheSolutions(t *testing.T) {
	for _, row := range []string{"2 a + 3 b + 4 c >= 5", "2 a + 3 b + 4 c <= 5", "2 a - 3 b + 4 c = 1"} {
		m := parseRow(t, row)
		m.Columns = m.Columns[:3]
		for mask := range 8 {
			with, x, err := WithCovers(m, 0, testkit.Point(mask, 3))
			testkit.Check(t, err)
			with.Rows[0] = model.AtLeast("left out", math.Inf(-1))
			if testkit.Feasible(with, x) != testkit.Feasible(m, x) {
				t.Errorf("%s: the covers judge %v otherwise", row, x)
			}
		}
	}
}

func TestAsCoveringRestatesOnlyALoneKnapsack(t *testing.T) {
	for row, want := range map[string]int{"2 a + 3 b + 4 c >= 5": 4, "2 a + 3 b >= 2": 1, "2 a + 3 b + 4 c >= 5\n a + b <= 1": 2} {
		m, _, err := AsCovering(parseRow(t, row), nil)
		testkit.Check(t, err)
		if len(m.Rows) != want {
			t.Errorf("%s: got %d rows, want %d", row, len(m.Rows), want)
		}
	}
}
