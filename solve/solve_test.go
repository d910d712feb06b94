package solve_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/peer"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/solve"
	"github.com/extform/extform/writers"
)

func run(t *testing.T, m *model.Model, opt solve.Options) *solve.Result {
	t.Helper()
	r, err := solve.Run(t.Context(), m, opt)
	testkit.Check(t, err)
	return r
}

// verified returns what package proof finds in the certificate of a result, and that certificate.
func verified(t *testing.T, m *model.Model, r *solve.Result) (solve.Certified, string) {
	t.Helper()
	var text strings.Builder
	certified, err := r.WriteCertificate(t.Context(), &text)
	testkit.Check(t, err)
	found, err := proof.Verify(m, strings.NewReader(text.String()))
	if err != nil || found.String() != certified.String() {
		t.Fatalf("the writer says %q, and the checker %q with the error %v, for\n%s", certified, found, err, testkit.Text(t, m, writers.Options{Format: writers.LP}))
	}
	return certified, text.String()
}

// wantOptimum fails the test unless a run proves this optimum, which may be infinite, and a certificate agrees.
func wantOptimum(t *testing.T, m *model.Model, optimum float64) *solve.Result {
	t.Helper()
	r := run(t, m, solve.Options{Certifiable: true})
	certified, _ := verified(t, m, r)
	near := func(v float64) bool { return math.Abs(v-optimum) <= 1e-9*max(1, math.Abs(optimum)) }
	isRight := r.Stopped == solve.StopInfeasible && r.Point == nil && r.Bound == optimum && certified.Infeasible
	if !math.IsInf(optimum, 0) && !certified.Infeasible {
		end := func(v *big.Rat) bool { // a solution is left out if it needs the tolerance
			if v == nil {
				return strings.Contains(certified.Cause, "tolerance")
			}
			f, _ := v.Float64()
			return near(f)
		}
		isRight = r.Optimal && r.Stopped == solve.StopOptimal && testkit.Feasible(m, r.Point) && near(r.Best) && near(r.Bound) && end(certified.Lower) && end(certified.Upper)
	}
	if !isRight {
		t.Fatalf("the run ends as %v with %+v, and it is certified that %v, want %v for\n%s",
			r.Stopped, r.Progress, certified, optimum, testkit.Text(t, m, writers.Options{Format: writers.LP}))
	}
	return r
}

func cbcOptimum(t *testing.T, m *model.Model) float64 {
	t.Helper()
	testkit.Need(t, "cbc")
	optimum, err := peer.Solve(t.Context(), "cbc", testkit.Save(t, m, writers.Options{Format: writers.LP}))
	if errors.Is(err, peer.ErrInfeasible) {
		return m.Sense() * math.Inf(1)
	}
	testkit.Check(t, err)
	return optimum
}

// binary makes all columns of m binary, so that enumeration finds its optimum.
func binary(m *model.Model) *model.Model {
	for j := range m.Columns {
		m.Columns[j].Integer, m.Columns[j].Upper = true, min(m.Columns[j].Upper, 1)
	}
	return m
}

func TestAgainstEnumeration(t *testing.T) {
	t.Parallel()
	infeasible := 0
	for seed := range testkit.Scale[uint64](150, 600) {
		random := rand.New(rand.NewPCG(seed, 34))
		for _, m := range []*model.Model{testkit.RandomCovering(random, seed%2 == 0), binary(testkit.RandomLiterals(random))} {
			optimum := testkit.Optimum(m)
			if wantOptimum(t, m, optimum); math.IsInf(optimum, 0) {
				infeasible++
			}
		}
	}
	if infeasible < 5 {
		t.Errorf("only %d models had no solution", infeasible)
	}
}

func TestAgainstCbc(t *testing.T) {
	t.Parallel()
	for _, kind := range generate.Kinds() {
		m, err := generate.Model(kind, testkit.Scale(100, 250), 4)
		testkit.Check(t, err)
		wantOptimum(t, m, cbcOptimum(t, m))
	}
}

func TestEachWayToHaveNoSolutionIsCertified(t *testing.T) {
	const triangle = "\n a + b >= 1\n b + c >= 1\n a + c >= 1\n"
	emptyRow := testkit.Parse(t, "min\n a\nst\nbinary\n a\nend")
	emptyRow.AddRow(model.AtLeast("nobody", 1), nil, nil)
	wantOptimum(t, emptyRow, math.Inf(1))
	for _, text := range []string{
		"min\n a\nst\n a + b >= 3\nbinary\n a b",
		"min\n x\nst\n x >= 3\n x <= 2",
		"min\n x\nst\n 2 x = 1\ngeneral\n x",
		"min\n x\nst\n x + y >= 3\n x + y <= 2\nbounds\n x free\n y free",
		"min\n a + b + c\nst" + triangle + " a + b + c + z <= 1.6\nbinary\n a b c",
		"max\n x\nst\n 2 x - 2 y = 1\nbounds\n x <= 5\ngeneral\n x y",
		"max\n z\nst\n 2 a + 2 b + 2 c = 3\n z - a >= 0\nbinary\n a b c", // its LP is unbounded
		"max\n z\nst\n a + b = 1\n b + c = 1\n a + c = 1\n p + q >= 1\nbinary\n a b c p q",
	} {
		m := testkit.Parse(t, text+"\nend")
		wantOptimum(t, m, m.Sense()*math.Inf(1))
	}
}

func TestAnUnboundedModelHasASolutionAndNoCertificate(t *testing.T) {
	m := testkit.Parse(t, "max\n x + 2\nst\n 3 x - 2 y = 1\ngeneral\n x y\nend")
	r := run(t, m, solve.Options{})
	if r.Stopped != solve.StopUnbounded || r.Optimal || !testkit.Feasible(m, r.Point) || r.Best != r.Point[0]+2 || !math.IsInf(r.Bound, 1) {
		t.Errorf("got %+v", r)
	}
	_, err := r.WriteCertificate(t.Context(), &strings.Builder{})
	testkit.WantError(t, err, "unbounded")
}

// The proofs would need bounds on the free columns.
func TestARunThatCannotProveEndsAndSaysSo(t *testing.T) {
	for _, text := range []string{
		"min\n x + y\nst\n 3 x + y >= 1\n x + 7 y >= 1\nbounds\n x free\n y free",
		"min\n x + y + a\nst\n 3 x + y + a >= 1\n x + 7 y >= 1\nbounds\n x free\n y free\nbinary\n a",
	} {
		r := run(t, testkit.Parse(t, text+"\nend"), solve.Options{})
		if r.Stopped != solve.StopUnproved || r.Optimal || math.Abs(r.Best-0.4) > 1e-9 || !math.IsInf(r.Bound, -1) {
			t.Errorf("got %+v", r)
		}
	}
}

// The cuts of this model come to an end far below its optimum.
func TestNeverGivesUp(t *testing.T) {
	t.Parallel()
	if r := run(t, testkit.Load(t, testkit.Path("examples", "steiner27.stn")), solve.Options{}); !r.Optimal || r.Best != 18 {
		t.Errorf("the run ends as %v with %+v, want the optimum 18", r.Stopped, r.Progress)
	}
}

func TestStopsAtAGapWithATrueBound(t *testing.T) {
	t.Parallel()
	early := 0
	for seed := range uint64(200) {
		m, gap := testkit.RandomCovering(rand.New(rand.NewPCG(seed, 35)), false), []float64{0.05, 0.2, 0.5}[seed%3]
		r, optimum := run(t, m, solve.Options{Gap: gap}), testkit.Optimum(m)
		if r.Gap() > gap+1e-12 || m.Sense()*(r.Bound-optimum) > 1e-9 || r.Stopped != solve.StopGap && !r.Optimal {
			t.Fatalf("seed %d: with the gap %v and the optimum %v, the run ends as %v with %+v", seed, gap, optimum, r.Stopped, r.Progress)
		}
		if r.Stopped == solve.StopGap {
			early++
		}
	}
	if early < 20 {
		t.Errorf("only %d runs ended at their gap", early)
	}
}

func TestTheResultDependsOnTheSeedAlone(t *testing.T) {
	m, err := generate.Model("wsites", 500, 2)
	testkit.Check(t, err)
	unit := testkit.Located(400, 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, m := range []*model.Model{m, unit} {
		runtime.GOMAXPROCS(1)
		one := run(t, m, solve.Options{Seed: 7})
		_, oneProof := verified(t, m, one)
		runtime.GOMAXPROCS(4)
		four := run(t, m, solve.Options{Seed: 7})
		if _, fourProof := verified(t, m, four); !one.Optimal || !reflect.DeepEqual(one.Point, four.Point) || oneProof != fourProof {
			t.Errorf("one thread ends with %+v, and four end with %+v or another proof", one.Progress, four.Progress)
		}
	}
	if a, b := run(t, unit, solve.Options{Seed: 7}), run(t, unit, solve.Options{Seed: 8}); a.Best != b.Best || slices.Equal(a.Point, b.Point) {
		t.Errorf("two seeds find %v and %v, want two optima", a.Best, b.Best)
	}
}

func TestARunThatIsCutShortKeepsWhatItHas(t *testing.T) {
	t.Parallel()
	m := testkit.Located(1500, 3)
	all := slices.Repeat([]float64{1}, len(m.Columns))
	if r := run(t, m, solve.Options{Initial: all, Time: time.Nanosecond}); r.Stopped != solve.StopTime || r.Best > 1500 {
		t.Errorf("without time, the run ends as %v with %+v", r.Stopped, r.Progress)
	}
	if r := run(t, m, solve.Options{Effort: 0.001}); r.Stopped != solve.StopEffort || !(0 < r.Gap() && r.Gap() < 0.2) {
		t.Errorf("with little effort, the run ends as %v with %+v", r.Stopped, r.Progress)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := solve.Run(ctx, m, solve.Options{Progress: func(p solve.Progress) {
		if p.Gap() < 0.2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || r.Stopped != solve.StopInterrupted || !testkit.Feasible(m, r.Point) {
		t.Fatalf("an interrupt gives %v", err)
	}
	if certified, _ := verified(t, m, r); certified.Lower.Cmp(certified.Upper) >= 0 || certified.Lower.Num().Int64() != int64(r.Bound) {
		t.Errorf("the run has the bound %v, and it is certified that %v", r.Bound, certified)
	}
}

func TestErrors(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b\nst\n either: a + b >= 1\nbinary\n a b\nend")
	for text, opt := range map[string]solve.Options{
		"row either is violated": {Initial: []float64{0, 0}},
		"column b is not whole":  {Initial: []float64{1, 0.5}},
		"has 1 values":           {Initial: []float64{1}},
		"the gap is -1":          {Gap: -1},
		"not both":               {Effort: 1, Time: time.Second},
	} {
		r, err := solve.Run(t.Context(), m, opt)
		if testkit.WantError(t, err, text); r != nil {
			t.Errorf("%s: got a result", text)
		}
	}
}
