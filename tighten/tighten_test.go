package tighten_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

func withCuts(m *model.Model, r *tighten.Result) *model.Model {
	tight := m.Clone()
	tight.AddCuts(m, r.Cuts, model.Constraint)
	return tight
}

// wantBound fails the test unless the bound is the value of the model with the cuts, solved afresh,
// or says that it is short of that.
func wantBound(t *testing.T, m *model.Model, r *tighten.Result) {
	t.Helper()
	s, err := lp.New(withCuts(m, r), lp.Options{}).Solve(t.Context(), lp.NoLimit)
	testkit.Check(t, err)
	value := m.Constant + m.Sense()*s.Bound
	if short := m.Sense() * (value - r.Bound); !r.Rough {
		testkit.Near(t, "the bound", r.Bound, value, 1e-6)
	} else if short < -1e-9 || short > 0.01*math.Abs(value) {
		t.Errorf("the rough bound %v is not a little short of %v", r.Bound, value)
	}
}

func TestAgainstBruteForce(t *testing.T) {
	raised, proved := 0, 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 3))
		mixed := seed%3 == 0
		m := testkit.RandomCovering(random, mixed)
		if seed%5 == 0 {
			m = testkit.Disguise(m, random)
		}
		solutions := testkit.Solutions(m)
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.002})
		if err != nil {
			if len(solutions) > 0 || !errors.Is(err, tighten.ErrInfeasible) {
				t.Fatalf("seed %d: %v, and there are %d solutions", seed, err, len(solutions))
			}
			continue
		}
		if err := flawOfCertificate(t, m, r); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if len(solutions) == 0 {
			continue
		}
		if left := testkit.Solutions(withCuts(m, r)); len(left) != len(solutions) {
			t.Fatalf("seed %d: the cuts leave %d of %d solutions", seed, len(left), len(solutions))
		}
		wantBound(t, m, r)
		sense, optimum := 1.0, testkit.Optimum(m)
		if m.Maximize {
			sense = -1
		}
		if sense*(r.Bound-optimum) > 1e-4 || sense*(r.LPBound-r.Bound) > 1e-6 {
			t.Fatalf("seed %d: the bound %v is not between the LP's %v and the optimum %v", seed, r.Bound, r.LPBound, optimum)
		}
		if !mixed && r.Best == nil || r.Best != nil && !testkit.Feasible(m, r.Best.Point) {
			t.Fatalf("seed %d: the best cover is %v", seed, r.Best)
		}
		if r.Optimal && math.Abs(r.Best.Value-optimum) > 1e-9 {
			t.Fatalf("seed %d: %v is called optimal, but the optimum is %v", seed, r.Best.Value, optimum)
		}
		if len(r.Cuts) > 0 {
			raised++
		}
		if r.Optimal {
			proved++
		}
	}
	if raised < 150 || proved < 250 {
		t.Errorf("only %d models got cuts, and only %d were solved", raised, proved)
	}
}

func TestCoveringAndKnapsackCutsInOneRun(t *testing.T) {
	m := testkit.Parse(t, "min\n 2 a + 2 b + 2 c + 2 u + 2 v + 5 w\nst\n a + b >= 1\n b + c >= 1\n a + c >= 1\n 4 u + 4 v + 5 w >= 5\nbinary\n a b c u v w\nend")
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	testkit.Near(t, "the LP bound", r.LPBound, 5.5, 1e-9)
	testkit.Near(t, "the bound", r.Bound, 8, 1e-9)
	if !r.Optimal || r.Rows.Covering != 3 || r.Rows.Knapsack != 1 {
		t.Errorf("the run ends with %v and the cover %v", r.Stopped, r.Best)
	}
}

// The result includes its certificate. The first model is for the cuts.
// The second may have only weak ones, so trees have to finish its proof.
func TestSameResultOnAnyNumberOfCores(t *testing.T) {
	weighted, err := generate.Model("wsites", 300, 0)
	testkit.Check(t, err)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		model    *model.Model
		options  tighten.Options
		branched bool
	}{{testkit.Located(700, 2), tighten.Options{Effort: 0.01}, false}, {weighted, tighten.Options{MaxRHS: 2}, true}} {
		run := func(cores int) (*tighten.Result, string) {
			runtime.GOMAXPROCS(cores)
			r, err := tighten.Run(t.Context(), c.model, c.options)
			testkit.Check(t, err)
			_, certificate, err := certify(t, c.model, r)
			testkit.Check(t, err)
			return r, certificate
		}
		one, oneProof := run(1)
		four, fourProof := run(4)
		if len(one.Cuts) < 10 || one.Branched != c.branched {
			t.Errorf("the run has %d cuts, and has branched: %v", len(one.Cuts), one.Branched)
		}
		if one.Bound != four.Bound || !reflect.DeepEqual(one.Cuts, four.Cuts) || !reflect.DeepEqual(one.Best, four.Best) || oneProof != fourProof {
			t.Errorf("one core reaches %v with %d cuts, and four reach %v with %d, or the proofs differ", one.Bound, len(one.Cuts), four.Bound, len(four.Cuts))
		}
	}
}

func TestAnInterruptKeepsTheLastLP(t *testing.T) {
	m := testkit.Located(1500, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := tighten.Run(ctx, m, tighten.Options{Progress: func(r tighten.Round) {
		if r.Cuts > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || r == nil || r.Stopped != tighten.StopInterrupted || len(r.Cuts) == 0 {
		t.Fatalf("got %v, want an interrupted run with cuts", err)
	}
	wantBound(t, m, r)
	r, err = tighten.Run(ctx, m, tighten.Options{})
	if r == nil || len(r.Rounds) > 0 || !testkit.Feasible(m, r.Best.Point) || !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt before the first LP gives %+v and %v, want only the greedy solution", r, err)
	}
}

func TestErrors(t *testing.T) {
	const triangle = "min\n a + b + c\nst\n a + b >= 1\n b + c >= 1\n a + c >= 1\n"
	for _, c := range []struct {
		model string
		opt   tighten.Options
		is    error
		text  string
	}{
		{"min\n x\nst\n x + y >= 3\n x + y <= 2\nend", tighten.Options{}, tighten.ErrInfeasible, "relaxation is infeasible"},
		{"max\n x\nst\n x - y <= 3\nend", tighten.Options{}, tighten.ErrUnbounded, "unbounded"},
		{triangle + " a + b + c + z <= 1.6\nbinary\n a b c\nend", tighten.Options{}, tighten.ErrInfeasible, "none that satisfies the cuts"},
		{"min\n x\nst\n x + y >= 3\nend", tighten.Options{Time: time.Nanosecond}, tighten.ErrNoTime, "time ran out"},
		{triangle + "end", tighten.Options{Effort: math.NaN()}, nil, "the effort is NaN"},
		{triangle + "end", tighten.Options{Effort: 2, Time: time.Second}, nil, "not both"},
		{triangle + "end", tighten.Options{MaxRHS: 1 << 40}, nil, "want 1 to 10000"},
	} {
		r, err := tighten.Run(t.Context(), testkit.Parse(t, c.model), c.opt)
		testkit.WantError(t, err, c.text)
		if r != nil || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%s: got %+v and %v", c.text, r, err)
		}
	}
}

// The reductions lose most solutions of this model. They give the proof, and must leave no trace in the cuts.
func TestTheCutsOfAReducedModelKeepEverySolution(t *testing.T) {
	t.Parallel()
	const copies = 1500
	random, m := rand.New(rand.NewPCG(1, 35)), &model.Model{}
	var blocks []*model.Model
	for len(blocks) < copies {
		block := testkit.RandomPlain(random)
		first := int32(len(m.Columns))
		for _, c := range block.Columns {
			m.AddColumn(model.Binary("", math.Ceil(c.Cost)))
		}
		for i, r := range block.Rows {
			columns, _ := block.Matrix.Line(i)
			shifted := slices.Clone(columns)
			for k := range shifted {
				shifted[k] += first
			}
			m.AddRow(r, shifted, nil)
		}
		blocks = append(blocks, block)
	}
	r, err := tighten.Run(t.Context(), m, tighten.Options{Certifiable: true})
	testkit.Check(t, err)
	if testkit.Check(t, flawOfCertificate(t, m, r)); !r.Optimal || r.Reduced == nil || r.Reduced.Columns < copies {
		t.Fatalf("the run ends with %v after %+v", r.Stopped, r.Reduced)
	}
	// Under this objective the dearest columns are the best, and those are the ones that were dominated.
	other := withCuts(m, r)
	want := 0.0
	for j := range other.Columns {
		other.Columns[j].Cost = 20 - other.Columns[j].Cost
	}
	columns := other.Columns
	for _, block := range blocks {
		block.Columns, columns = columns[:len(block.Columns)], columns[len(block.Columns):]
		want += testkit.Optimum(block)
	}
	again, err := tighten.Run(t.Context(), other, tighten.Options{})
	if testkit.Check(t, err); !again.Optimal || again.Best.Value != want {
		t.Errorf("with other costs the written model has the optimum %v, want %v", again.Best.Value, want)
	}
}

func TestThePlainTreeProvesWhatCutsWouldNotPayFor(t *testing.T) {
	t.Parallel()
	m := testkit.Load(t, testkit.Path("examples", "steiner27.stn"))
	for _, opt := range []tighten.Options{{}, {Effort: 2}} {
		if r := wantCertified(t, m, opt, "the optimum is 18"); !r.Optimal || !r.Branched || r.Stopped != tighten.StopOptimal {
			t.Errorf("with %+v, the run ends with %v", opt, r.Stopped)
		}
	}
}
