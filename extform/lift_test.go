package extform_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/peer"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// The values are from an independent implementation, solved with HiGHS. A bound
// of 0 is too slow to solve here.
func TestReferenceValues(t *testing.T) {
	weights := []float64{5, 5, 5, 7, 6, 7, 7, 9, 6}
	for _, c := range []struct {
		file     string
		costs    []float64
		level    int
		form     extform.Form
		nonzeros float64 // at most
		bound    float64
	}{
		{"steiner/data.9", nil, 1, extform.Compact, 36, 3},
		{"steiner/data.9", nil, 2, extform.Paper, 2304, 3.857143},
		{"steiner/data.9", nil, 2, extform.Compact, 1512, 3.857143},
		{"steiner/data.9", nil, 2, extform.Pitch, 706, 3.857143},
		{"steiner/data.9", nil, 3, extform.Paper, 107_280, 4.514019},
		{"steiner/data.9", nil, 3, extform.Compact, 25_933, 4.514019},
		{"steiner/data.9", nil, 3, extform.Pitch, 3991, 4.333333},
		{"steiner/data.9", nil, 4, extform.Compact, 289_261, 0},
		{"steiner/data.9", nil, 4, extform.Pitch, 8576, 4.714286},
		{"steiner/data.9", nil, 5, extform.Pitch, 10_487, 5},
		{"steiner/data.9", weights, 2, extform.Paper, 2304, 24.428571},
		{"steiner/data.9", weights, 2, extform.Compact, 1512, 24.428571},
		{"steiner/data.9", weights, 2, extform.Pitch, 706, 24.402985},
		{"steiner/data.15", nil, 2, extform.Paper, 17_220, 6.428571},
		{"steiner/data.15", nil, 2, extform.Compact, 13_335, 6.428571},
		{"steiner/data.15", nil, 2, extform.Pitch, 3783, 6.426468},
		{"steiner/data.15", nil, 3, extform.Compact, 904_115, 0},
		{"steiner/data.15", nil, 3, extform.Pitch, 91_539, 7.050980},
		{"steiner/data.27", nil, 2, extform.Paper, 178_308, 0},
		{"steiner/data.27", nil, 2, extform.Compact, 154_791, 11.571429},
		{"steiner/data.27", nil, 2, extform.Pitch, 23_692, 11.571429},
		{"steiner/data.27", nil, 3, extform.Pitch, 2_317_779, 0},
		{"steiner/data.45", nil, 2, extform.Compact, 1_259_280, 0},
		{"steiner/data.45", nil, 2, extform.Pitch, 113_549, 19.285714},
		{"miplib/stein27_nocard.mps", nil, 2, extform.Pitch, 30_000, 11.571429},
		{"orlib/scp41.txt", nil, 2, extform.Compact, 20_486_608, 0},
		{"orlib/scp41.txt", nil, 2, extform.Pitch, 2_392_785, 0},
	} {
		t.Run(fmt.Sprint(c.file, c.costs, c.level, c.form), func(t *testing.T) {
			t.Parallel()
			m := testkit.Load(t, testkit.Data(t, c.file))
			if c.costs != nil {
				m = withCosts(m, func(j int) float64 { return c.costs[j] })
			}
			p, err := extform.NewPlan(m, extform.Options{Level: c.level, Form: c.form})
			testkit.Check(t, err)
			if !p.Exact || p.Nonzeros > c.nonzeros {
				t.Errorf("%v nonzeros, want at most %v", p.Nonzeros, c.nonzeros)
			}
			if c.bound == 0 || c.nonzeros > testkit.Scale(5_000.0, 30_000) && !testkit.Long() {
				return
			}
			m, err = p.Build(nil)
			testkit.Check(t, err)
			for _, format := range []writers.Format{writers.MPS, writers.LP} {
				path := testkit.Save(t, m, writers.Options{Format: format, Relax: true})
				if c.nonzeros < 30_000 || format == writers.MPS {
					testkit.Near(t, "clp's bound", testkit.Solve(t, "clp", path), c.bound, 1e-6)
				}
				if c.nonzeros < 20_000 {
					testkit.Near(t, "glpsol's bound", testkit.Solve(t, "glpsol", path), c.bound, 1e-6)
				}
			}
		})
	}
}

func TestPlanCountsWhatIsBuilt(t *testing.T) {
	for seed := range testkit.Scale[uint64](100, 300) {
		r := seeded(seed)
		m := randomCover(r, 1+r.IntN(8), 5+r.IntN(5), 1+r.IntN(3), 4)
		for _, form := range forms {
			level := 1 + r.IntN(map[extform.Form]int{extform.Compact: 5, extform.Paper: 3, extform.Pitch: 7}[form])
			p, err := extform.NewPlan(m, extform.Options{Level: level, Form: form})
			testkit.Check(t, err)
			built, err := p.Build(nil)
			testkit.Check(t, err)
			want := model.Size{Rows: int64(p.Rows), Columns: int64(p.Columns), Nonzeros: int64(p.Nonzeros)}
			if built.Size() != want || len(built.Blocks) != p.LiftedRows {
				t.Fatalf("seed %d, %v, level %d: built %v in %d blocks, planned %v in %d", seed, form, level,
					built.Size(), len(built.Blocks), want, p.LiftedRows)
			}
			// The reader refuses a repeated name or entry, and merges no rows.
			if want.Nonzeros < 20_000 {
				if got := testkit.Parse(t, testkit.Text(t, built, writers.Options{})).Size(); got != want {
					t.Fatalf("seed %d, %v, level %d: the file has %v, want %v", seed, form, level, got, want)
				}
			}
		}
	}
}

func TestEveryCoverLifts(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](5, 12) {
		m := randomCover(seeded(seed), 6, 6, 2-int(seed%4/3), 3)
		for form, level := range map[extform.Form]int{extform.Compact: 2 + int(seed%3), extform.Paper: 2 + int(seed%6/5), extform.Pitch: 2 + int(seed%4)} {
			wantAllCoversToLift(t, fmt.Sprintf("seed %d, %v, level %d", seed, form, level), m, lift(t, m, extform.Options{Level: level, Form: form}))
		}
	}
}

func TestNoOtherPointLifts(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "clp")
	columns := testkit.Scale(4, 5)
	for seed, form := range forms {
		m := randomCover(seeded(uint64(seed)), 6, columns, 2, 3)
		lifted := lift(t, m, extform.Options{Level: 2 + seed%2, Form: form})
		for mask := range 1 << columns {
			fixed, x := lifted.Clone(), testkit.Point(mask, columns)
			for j, v := range x {
				fixed.Columns[j].Lower, fixed.Columns[j].Upper = v, v
			}
			_, err := peer.Solve(t.Context(), "clp", testkit.Save(t, fixed, writers.Options{}))
			if isCover := testkit.Feasible(m, x); isCover && err != nil || !isCover && !errors.Is(err, peer.ErrInfeasible) {
				t.Errorf("%v at %v, a cover: %v; got %v", form, x, isCover, err)
			}
		}
	}
}

func TestCompactHasTheBoundOfPaper(t *testing.T) {
	t.Parallel()
	steiner9, open := testkit.Load(t, testkit.Path("examples", "steiner9.stn")), map[int]int{}
	for seed := range testkit.Scale[uint64](5, 18) {
		r, level, m := seeded(seed), 3, steiner9
		if seed >= 2 {
			level, m = 2, randomCover(r, 50, 9, 3, 3)
		} else if !testkit.Full() { // This is too small for level 3 to leave a gap.
			m = randomCover(r, 10, 6, 2, 2)
		}
		m = withCosts(m, func(int) float64 { return 1 + r.Float64()/8 })
		compact := testkit.Bound(t, lift(t, m, extform.Options{Level: level}))
		testkit.Near(t, fmt.Sprintf("seed %d: the bound of paper", seed),
			testkit.Bound(t, lift(t, m, extform.Options{Level: level, Form: extform.Paper})), compact, 1e-6)
		if pitch := testkit.Bound(t, lift(t, m, extform.Options{Level: level, Form: extform.Pitch})); pitch > compact+1e-6 {
			t.Errorf("seed %d: pitch gives %v, above compact's %v", seed, pitch, compact)
		}
		if compact < testkit.Optimum(m)-1e-3 {
			open[level]++
		}
	}
	if open[2] < testkit.Scale(2, 8) || open[3] < testkit.Scale(0, 2) {
		t.Errorf("too few instances keep a gap to tell the forms apart: %v", open)
	}
}

// For costs c ≥ 0, let b be the lesser of the optimum and the sum of the π least
// positive costs. Then c·x ≥ b is valid and of pitch at most π, so the bound is
// at least b.
func TestTheorem(t *testing.T) {
	t.Parallel()
	for level, instances := range testkit.Scale(map[int]int{2: 4, 3: 3, 4: 1}, map[int]int{2: 8, 3: 8, 4: 8}) {
		tested := 0
		for seed := uint64(0); tested < instances; seed++ {
			if seed == 300 {
				t.Fatalf("level %d: only %d instances on which the plain LP fails", level, tested)
			}
			r := seeded(seed)
			m := withCosts(randomCover(r, testkit.Scale(2, 3)*level+r.IntN(2*level), 2*level+1, 2, 3), func(int) float64 {
				return float64(min(r.IntN(10), 1) * (4 + r.IntN(3)))
			})
			var costs []float64
			for _, c := range m.Columns {
				if c.Cost > 0 {
					costs = append(costs, c.Cost)
				}
			}
			slices.Sort(costs)
			least := 0.0
			for _, cost := range costs[:min(level, len(costs))] {
				least += cost
			}
			least = min(least, testkit.Optimum(m))
			if testkit.Bound(t, m) > least-1e-3 {
				continue
			}
			tested++
			for _, form := range forms {
				if form == extform.Paper && level > 2 {
					continue // it has the bound of Compact, at a far greater size
				}
				if bound := testkit.Bound(t, lift(t, m, extform.Options{Level: level, Form: form})); bound < least-1e-6 {
					t.Errorf("seed %d, %v, level %d: the bound is %v, want %v at least", seed, form, level, bound, least)
				}
			}
		}
	}
}

func TestWhichRowsAreCoveringRows(t *testing.T) {
	for row, want := range map[string]int{
		"a + b >= 1": 1, "a + b = 1": 1, "- a - b <= -1": 1, "2 a + 2 b >= 2": 1, "3 a + 5 b >= 2": 1, "1 <= a + b <= 2": 1,
		"a + b + on >= 2": 1, "a + b + off >= 1": 1, "a >= 1": 1,
		"a + b >= 2": 0, "a + b <= 1": 0, "a - b >= 0": 0, "a + b - c >= 1": 0, "a + b + on >= 1": 0, "a + 2 b >= 2": 0,
		"a + real >= 1": 0, "a + whole >= 1": 0, "a + b >= 1e-7": 0, "a + b >= -inf": 0, "off >= 1": 0,
	} {
		m := testkit.Parse(t, "min\n a\nst\n "+row+"\nbounds\n on = 1\n off = 0\n real <= 1\n whole <= 2\nbinary\n a b c\ngeneral\n whole\nend")
		p, err := extform.NewPlan(m, extform.Options{Level: 2})
		testkit.Check(t, err)
		if p.CoveringRows != want {
			t.Errorf("%s: %d covering rows, want %d", row, p.CoveringRows, want)
		}
	}
}

func TestUntidyInstance(t *testing.T) {
	m := testkit.Parse(t, `min
 1.5 a + 1.5 b + 1.5 c + 0 zero - 2 gain + 7 unused + 4 must + y1_1_1
st
 ab: 3 a + 5 b >= 2
 superset: a + b + c >= 1
 bc: b + c >= 1
 repeat: c + b >= 1
 ca: 0.5 c + 0.5 a >= 0.25
 single: must >= 1
 implied: must + a >= 1
 s1: zero + gain >= 1
binary
 a b c zero gain unused must y1_1_1
end`)
	for _, form := range forms {
		lifted := lift(t, m, extform.Options{Level: 2, Form: form})
		if want := map[extform.Form]int{extform.Compact: 4, extform.Paper: 4, extform.Pitch: 1}[form]; len(lifted.Blocks) != want {
			t.Errorf("%v: %d rows are lifted, want %d", form, len(lifted.Blocks), want)
		}
		if !slices.Equal(lifted.Rows[:len(m.Rows)], m.Rows) || !slices.Equal(lifted.Columns, m.Columns) {
			t.Errorf("%v: the model's own rows or columns changed", form)
		}
		if text := testkit.Text(t, lifted, writers.Options{}); !strings.Contains(text, " E x1_s1\n") {
			t.Errorf("%v: the added names have no prefix:\n%s", form, text)
		}
		testkit.Near(t, "the bound", testkit.Bound(t, lifted), testkit.Optimum(m), 1e-9)
	}
}

func TestErrors(t *testing.T) {
	m := randomCover(seeded(1), 20, 12, 3, 4)
	for want, opt := range map[string]extform.Options{
		"the level is 0":          {},
		"a budget needs":          {Level: 2, Form: extform.Paper, Budget: 10},
		"1 values for 12 columns": {Level: 2, Budget: 10, Point: []float64{1}},
		"and the limit is 1e+03":  {Level: 2, MaxNonzeros: 1000},
	} {
		_, err := extform.Lift(m, opt)
		testkit.WantError(t, err, want)
	}
	_, err := extform.Lift(randomCover(seeded(1), 200, 100, 5, 8), extform.Options{Level: 50})
	testkit.WantError(t, err, "the formulation is too large")
	m.AddRow(model.AtLeast("lonely", 1), nil, nil)
	_, err = extform.Lift(m, extform.Options{Level: 2})
	testkit.WantError(t, err, "row lonely is empty")
}

func TestEstimateIsNearTheCount(t *testing.T) {
	m := randomCover(seeded(1), 150, 300, 6, 10)
	estimate, err := extform.NewPlan(m, extform.Options{Level: 3, MaxNonzeros: 1000})
	testkit.Check(t, err)
	count, err := extform.NewPlan(m, extform.Options{Level: 3, MaxNonzeros: 1000, Thorough: true})
	testkit.Check(t, err)
	if _, err := count.Build(nil); estimate.Exact || !count.Exact || !errors.Is(err, extform.ErrTooLarge) {
		t.Errorf("got the plans %+v and %+v, want an estimate and a count", estimate, count)
	}
	testkit.Near(t, "the estimate", estimate.Nonzeros, count.Nonzeros, 0.1)
}

func TestSameModelOnAnyNumberOfCores(t *testing.T) {
	m := withCosts(randomCover(seeded(3), 40, 30, 3, 6), func(j int) float64 { return float64(5 + j%4) })
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, opt := range []extform.Options{{Level: 2}, {Level: 3, Form: extform.Pitch}, {Level: 2, Budget: 5000}} {
		runtime.GOMAXPROCS(1)
		want := testkit.Text(t, lift(t, m, opt), writers.Options{})
		runtime.GOMAXPROCS(5)
		if testkit.Text(t, lift(t, m, opt), writers.Options{}) != want {
			t.Errorf("%+v: another model on 5 cores", opt)
		}
	}
}
