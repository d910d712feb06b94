package coversep_test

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

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/model"
)

// cycle returns the vertex covers of a cycle.
func cycle(n int32) *model.Model {
	m := &model.Model{}
	for j := range n {
		m.Columns = append(m.Columns, model.Binary(fmt.Sprint("x", j), 1))
	}
	for j := range n {
		m.AddRow(model.AtLeast(fmt.Sprint("r", j), 1), []int32{j, (j + 1) % n}, nil)
	}
	return m
}

func separate(t *testing.T, m *model.Model, point []float64, opt coversep.Options) []model.Inequality {
	t.Helper()
	s, err := coversep.NewSeparator(m)
	testkit.Check(t, err)
	cuts, err := s.Separate(t.Context(), point, opt)
	testkit.Check(t, err)
	return cuts
}

func TestOddCyclesBeyondOneWord(t *testing.T) {
	for _, n := range []int{5, 65, 131, 255} {
		cuts := separate(t, cycle(int32(n)), slices.Repeat([]float64{0.5}, n), coversep.Options{Rows: n, MaxRHS: 200})
		if len(cuts) != 1 || cuts[0].RHS != int64(n+1)/2 || !slices.Equal(cuts[0].Coefficients, slices.Repeat([]int64{1}, n)) {
			t.Fatalf("a cycle of %d gives %v, want that half of its columns, rounded up, are 1", n, cuts)
		}
		testkit.Near(t, "the violation", cuts[0].Violation, 0.5, 1e-9)
	}
	if cuts := separate(t, cycle(64), slices.Repeat([]float64{0.5}, 64), coversep.Options{Rows: 64}); len(cuts) > 0 {
		t.Errorf("the centre of an even cycle is a mix of two covers, but %v cuts it off", cuts)
	}
}

// somePoint returns an optimum of the LP, or for an odd seed any point at all.
func somePoint(t *testing.T, m *model.Model, seed uint64, random *rand.Rand) (point, reduced []float64) {
	if s, err := lp.New(m, lp.Options{}).Solve(t.Context(), lp.NoLimit); err == nil && seed%2 == 0 {
		return s.Point, s.Reduced
	}
	for j, c := range m.Columns {
		point = append(point, []float64{0, 0, 1. / 3, 0.4, 0.5, 0.5, 0.5, 0.6, random.Float64()}[random.IntN(9)])
		point[j] = max(c.Lower, min(c.Upper, point[j]))
		reduced = append(reduced, []float64{0, -1, 2, math.Inf(1)}[random.IntN(4)])
	}
	return point, reduced
}

func TestCutsHoldForEverySolution(t *testing.T) {
	beyondRows := 0
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 1))
		m := testkit.RandomCovering(random, seed%3 == 0)
		point, reduced := somePoint(t, m, seed, random)
		opt := coversep.Options{Rows: 3 + random.IntN(30), MaxRHS: []int64{2, 3, 5, 100}[random.IntN(4)], Reduced: reduced}
		solutions := testkit.Solutions(m)
		for _, cut := range separate(t, m, point, opt) {
			onLiterals := cut.RHS
			for _, a := range cut.Coefficients {
				onLiterals -= min(a, 0)
			}
			if onLiterals > opt.MaxRHS || slices.Contains(cut.Coefficients, 0) || slices.Max(cut.Coefficients) > opt.MaxRHS {
				t.Fatalf("seed %d: %v is not within the limit %d", seed, cut, opt.MaxRHS)
			}
			if testkit.Satisfies(point, cut) {
				t.Fatalf("seed %d: %v is not violated", seed, cut)
			}
			for _, x := range solutions {
				if !testkit.Satisfies(x, cut) {
					t.Fatalf("seed %d: %v cuts off the solution %v", seed, cut, x)
				}
			}
			if cut.RHS > 1 {
				beyondRows++
			}
		}
	}
	if beyondRows < 150 {
		t.Errorf("only %d cuts are more than a row", beyondRows)
	}
}

func TestSameCutsOnAnyNumberOfCores(t *testing.T) {
	m := testkit.Located(300, 1)
	at, err := lp.New(m, lp.Options{}).Solve(t.Context(), lp.NoLimit)
	testkit.Check(t, err)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	run := func(cores int) ([]model.Inequality, int64) {
		runtime.GOMAXPROCS(cores)
		s, err := coversep.NewSeparator(m)
		testkit.Check(t, err)
		cuts, err := s.Separate(t.Context(), at.Point, coversep.Options{Reduced: at.Reduced})
		testkit.Check(t, err)
		return cuts, s.Work()
	}
	one, oneWork := run(1)
	if five, work := run(5); len(one) < 5 || !reflect.DeepEqual(one, five) || work != oneWork {
		t.Errorf("one core finds %d cuts with work %d, and five find %d with work %d", len(one), oneWork, len(five), work)
	}
}

func TestErrors(t *testing.T) {
	s, err := coversep.NewSeparator(cycle(3))
	testkit.Check(t, err)
	half := []float64{0.5, 0.5, 0.5}
	for want, opt := range map[string]coversep.Options{
		"257 rows, want 1 to 256":       {Rows: 257},
		"side is -1, want 1 to 10000":   {MaxRHS: -1},
		"1 reduced costs for 3 columns": {Reduced: []float64{0}},
	} {
		_, err := s.Separate(t.Context(), half, opt)
		testkit.WantError(t, err, want)
	}
	if _, err := s.Separate(t.Context(), []float64{0.5, math.NaN(), 0.5}, coversep.Options{}); err == nil {
		t.Error("a point with NaN is accepted")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Separate(ended, half, coversep.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
}
