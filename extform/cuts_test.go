package extform_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

func findCuts(t testing.TB, m *model.Model, level int) *extform.LevelCuts {
	t.Helper()
	found, err := extform.FindCuts(t.Context(), m, extform.CutOptions{Level: level})
	testkit.Check(t, err)
	return found
}

func plusCuts(m *model.Model, found *extform.LevelCuts) *model.Model {
	file := m.Clone()
	found.AddTo(file, m)
	return file
}

// hardCover returns a small model with nearly equal costs, on which a level tends to leave a gap. Above
// level 2, random rows do not do that. So it takes the lines of the plane of order 3, in a random order.
func hardCover(r *rand.Rand, level int) *model.Model {
	if n := 11 + r.IntN(3); level == 2 {
		return withCosts(randomCover(r, 2*n+r.IntN(n), n, 3, 4), func(int) float64 { return float64(20 + r.IntN(8)) })
	}
	m, place := randomCover(r, 0, 9, 0, 0), r.Perm(9)
	for a := range 9 {
		for b := range a {
			if c := (6-a/3-b/3)%3*3 + (6-a%3-b%3)%3; c < b {
				m.AddRow(model.AtLeast(fmt.Sprint("r", a, "_", b), 1), []int32{int32(place[a]), int32(place[b]), int32(place[c])}, nil)
			}
		}
	}
	return withCosts(m, func(int) float64 { return float64(20 + r.IntN(8)) })
}

// wantBoundOfCompact compares the cuts for m with the compact form, and returns them.
func wantBoundOfCompact(t *testing.T, what string, m *model.Model, level int) *extform.LevelCuts {
	t.Helper()
	found := findCuts(t, m, level)
	restated, _, err := knapsep.AsCovering(m, nil)
	testkit.Check(t, err)
	want := testkit.Bound(t, lift(t, restated, extform.Options{Level: level}))
	testkit.Near(t, what+": the bound", found.Bound, want, 2e-6)
	testkit.Near(t, what+": the upper value", found.Upper, want, 2e-6)
	testkit.Near(t, what+": the bound of the file", testkit.Bound(t, plusCuts(m, found)), found.Bound, 1e-7)
	if !found.Converged {
		t.Errorf("%s: not converged", what)
	}
	return found
}

func TestCutsHaveTheBoundOfTheCompactForm(t *testing.T) {
	for level, seeds := range map[int]uint64{2: testkit.Scale[uint64](4, 15), 3: testkit.Scale[uint64](1, 3)} {
		t.Run(fmt.Sprint("level ", level), func(t *testing.T) {
			t.Parallel()
			between := 0
			for seed := range seeds {
				m := hardCover(seeded(seed), level)
				found := wantBoundOfCompact(t, fmt.Sprint("seed ", seed), m, level)
				if findCuts(t, m, level-1).Bound+1e-3 < found.Bound && found.Bound+1e-3 < testkit.Optimum(m) {
					between++
				}
			}
			if between == 0 {
				t.Error("no bound lies between that of the level below and the optimum, so the test shows little")
			}
		})
	}
}

// The bound shows only the cuts' sum. Here each cut is the objective over the compact form, so its
// coefficients for the columns and terms that had no copy are tested too.
func TestNoCutIsStrongerThanItsLevel(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](2, 4) {
		r, level := seeded(seed), 2+int(seed%2)
		m := hardCover(r, level)
		m.Columns[r.IntN(3)].Cost, m.Columns[3+r.IntN(3)].Cost = 60, 45
		tested := map[string]bool{}
		_, err := extform.FindCuts(t.Context(), m, extform.CutOptions{Level: level, Progress: func(c extform.LevelCuts) {
			for _, cut := range c.Cuts {
				if tested[fmt.Sprint(cut)] || len(tested) == testkit.Scale(1, 3) {
					continue
				}
				tested[fmt.Sprint(cut)] = true
				aimed := withCosts(m, func(int) float64 { return 0 })
				for k, j := range cut.Columns {
					aimed.Columns[j].Cost = float64(cut.Coefficients[k]) / float64(cut.RHS)
				}
				if least := testkit.Bound(t, lift(t, aimed, extform.Options{Level: level})); least < 1-1e-6 {
					t.Errorf("seed %d: level %d reaches %v of the side of %v", seed, level, least, cut)
				}
			}
		}})
		testkit.Check(t, err)
	}
}

func randomKnapsack(r *rand.Rand) *model.Model {
	m := &model.Model{Maximize: r.IntN(2) == 0, Constant: float64(r.IntN(3))}
	var columns []int32
	var weights []float64
	total := 0.0
	for j := range 5 + r.IntN(2) {
		weight := float64(3 + r.IntN(9))
		columns = append(columns, m.AddColumn(model.Binary(fmt.Sprint("x", j), weight+float64(r.IntN(3)))))
		weights, total = append(weights, weight), total+weight
	}
	side := math.Floor(total / 2)
	rows := []model.Row{model.AtLeast("k", side), model.AtMost("k", side), {Name: "k", Lower: side - 4, Upper: side + 4}}
	m.AddRow(rows[r.IntN(len(rows))], columns, weights)
	return m
}

// untidyModel returns a small model with other rows, fixed columns or either sense, or a knapsack.
func untidyModel(seed uint64) *model.Model {
	r := seeded(seed)
	switch seed % 4 {
	case 0:
		return randomKnapsack(r)
	case 1:
		return testkit.RandomCovering(r, true)
	case 2:
		return testkit.Disguise(testkit.RandomCovering(r, false), r)
	}
	m := hardCover(r, 3)
	m.AddRow(model.Exactly("either", 1), []int32{0, 1}, nil)
	m.AddRow(model.AtLeast("weak", 2), []int32{2, 3}, []float64{3, 5})
	m.AddRow(model.AtMost("room", 9), []int32{4, 5, 6}, []float64{3, 4, 5})
	return m
}

func TestCutsKeepOtherRowsAndTakeKnapsacks(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](24, 120) {
		if m := untidyModel(seed); len(testkit.Solutions(m)) > 0 {
			wantBoundOfCompact(t, fmt.Sprint("seed ", seed), m, 2)
		}
	}
}

func TestEveryCutHoldsForEverySolution(t *testing.T) {
	t.Parallel()
	checked := 0
	for seed := range testkit.Scale[uint64](40, 200) {
		m, level := untidyModel(seed), 2+int(seed/4%2)
		if seed%5 == 0 {
			m = hardCover(seeded(seed), level)
		}
		if seed == 5 { // one is enough, as level 4 is slow
			level = 4
		}
		solutions := testkit.Solutions(m)
		_, err := extform.FindCuts(t.Context(), m, extform.CutOptions{Level: level, Progress: func(c extform.LevelCuts) {
			for _, cut := range c.Cuts {
				checked++
				for _, x := range solutions {
					if !testkit.Satisfies(x, cut) {
						t.Fatalf("seed %d, level %d: %v cuts off %v", seed, level, cut, x)
					}
				}
			}
		}})
		if len(solutions) > 0 {
			testkit.Check(t, err)
		}
	}
	if checked < 200 {
		t.Errorf("checked only %d cuts", checked)
	}
}

// The values are from an independent implementation. No solver has confirmed the last.
func TestReferenceValuesByCuts(t *testing.T) {
	for _, c := range []struct {
		file      string
		level     int
		lp, bound float64
		slow      bool
	}{
		{"beasley/scp46.txt.gz", 2, 557.25, 560, false},
		{"beasley/scp48.txt.gz", 2, 488.6667, 492, false},
		{"beasley/scp49.txt.gz", 2, 638.5385, 641, false},
		{"beasley/scp51.txt.gz", 2, 251.225, 253, false},
		{"beasley/scp52.txt.gz", 2, 299.7611, 302, false},
		{"beasley/scp64.txt.gz", 2, 129, 131, false},
		{"beasley/scp63.txt.gz", 2, 140.134, 145, true},
		{"beasley/scpa4.txt.gz", 2, 231.3968, 234, true},
		{"steiner/data.27", 2, 9, 11.57143, false},
		{"steiner/data.45", 2, 15, 19.28571, true},
		{"steiner/data.9", 3, 3, 4.514019, false},
		{"steiner/data.9", 4, 3, 5, false},
		{"steiner/data.9", 1_000_000, 3, 5, false},
		{"steiner/data.15", 3, 5, 7.44135, true},
	} {
		if c.slow && !testkit.Full() {
			continue
		}
		t.Run(fmt.Sprint(c.file, " ", c.level), func(t *testing.T) {
			m := testkit.Load(t, testkit.Data(t, c.file))
			found := findCuts(t, m, c.level)
			testkit.Near(t, "the LP bound", found.LPBound, c.lp, 1e-5)
			testkit.Near(t, "the bound", found.Bound, c.bound, 1e-5)
			path := testkit.Save(t, plusCuts(m, found), writers.Options{Relax: true})
			for _, solver := range testkit.Solvers(t, "clp") {
				testkit.Near(t, "the bound in "+solver, testkit.Solve(t, solver, path), found.Bound, 1e-7)
			}
		})
	}
}

func steiner9(t *testing.T) *model.Model {
	return testkit.Load(t, testkit.Path("examples", "steiner9.stn"))
}

func TestCutsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for level, m := range map[int]*model.Model{2: randomCover(seeded(1), 40, 20, 3, 4), 3: steiner9(t)} {
		runtime.GOMAXPROCS(1)
		want := findCuts(t, m, level)
		for _, cores := range []int{2, 5} {
			runtime.GOMAXPROCS(cores)
			if got := findCuts(t, m, level); !reflect.DeepEqual(got, want) {
				t.Errorf("level %d on %d cores: got %v, want %v", level, cores, got, want)
			}
		}
	}
}

// level3 is the bound of examples/steiner9.stn at level 3, from clp on the compact form.
const level3 = 4.513956

func TestTermsMayForgetTheirCuts(t *testing.T) {
	extform.LimitTermCuts(t, 3)
	testkit.Near(t, "the bound", findCuts(t, steiner9(t), 3).Bound, level3, 2e-6)
}

func TestStoppedSearchBracketsTheBound(t *testing.T) {
	m := steiner9(t)
	for _, rounds := range []int{1, 5, 25} {
		ctx, stop := context.WithCancel(t.Context())
		found, err := extform.FindCuts(ctx, m, extform.CutOptions{Level: 3, Progress: func(extform.LevelCuts) {
			if rounds--; rounds == 0 {
				stop()
			}
		}})
		stop()
		if !errors.Is(err, context.Canceled) || found.Converged || found.Bound > level3 || found.Upper < level3-1e-6 || found.Upper > 6 {
			t.Fatalf("got %+v, %v", found, err)
		}
		testkit.Near(t, "the bound of the file", testkit.Bound(t, plusCuts(m, found)), found.Bound, 1e-7)
	}
}

func TestLiftTakesTheFormCuts(t *testing.T) {
	triangle := "min\n x + y + z\nst\n a: x + y >= 1\n b: y + z >= 1\n c: x + z >= 1\n%sbinary\n x y z\nend"
	m := testkit.Parse(t, fmt.Sprintf(triangle, ""))
	text := testkit.Text(t, lift(t, m, extform.Options{Level: 2, Form: extform.Cuts}), writers.Options{Format: writers.LP})
	if !strings.Contains(text, ": x + y + z >= 2\n") || len(m.Rows) != 3 {
		t.Errorf("got\n%s", text)
	}
	_, err := extform.Lift(m, extform.Options{Level: 2, Form: extform.Cuts, Budget: 100})
	testkit.WantError(t, err, "a budget needs the compact or the pitch form")
	_, err = extform.NewPlan(m, extform.Options{Level: 2, Form: extform.Cuts})
	testkit.WantError(t, err, "the form cuts has no plan")
	_, err = extform.Lift(testkit.Parse(t, fmt.Sprintf(triangle, " x + y + z <= 1.9\n")), extform.Options{Level: 2, Form: extform.Cuts})
	testkit.WantError(t, err, "the model has no solution: at level 2, the LP relaxation is infeasible")
}
