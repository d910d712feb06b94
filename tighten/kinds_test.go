package tighten_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
	"github.com/extform/extform/writers"
)

func TestCbcConfirmsTheOptimaOfModelsWithOtherRows(t *testing.T) {
	t.Parallel()
	for _, kind := range []string{"maxcover", "maxcover-loose", "penalty", "partial", "twice", "packing"} {
		m, err := generate.Model(kind, testkit.Scale(120, 300), 3)
		testkit.Check(t, err)
		r, err := tighten.Run(t.Context(), m, tighten.Options{})
		testkit.Check(t, err)
		if !r.Optimal {
			t.Fatalf("%s ends with %v", kind, r.Stopped)
		}
		testkit.Check(t, flawOfSolution(m, r.Best.Point))
		testkit.Near(t, kind, r.Best.Value, testkit.Solve(t, "cbc", testkit.Save(t, m, writers.Options{Format: writers.LP})), 1e-9)
	}
}

// The optima are those of HiGHS and SCIP. These models are large enough for the first-order method.
func TestProvesMapsWithOtherRows(t *testing.T) {
	t.Parallel()
	optima := map[string]float64{"backup": 802}
	if testkit.Full() {
		optima["maxcover-loose"], optima["quota"] = 96874, 17497
	}
	for kind, optimum := range optima {
		m, err := generate.Model(kind, 2000, 1)
		testkit.Check(t, err)
		r, err := tighten.Run(t.Context(), m, tighten.Options{})
		testkit.Check(t, err)
		if !r.Optimal || r.Best.Value != optimum {
			t.Errorf("%s ends with %v at %+v, want the optimum %v", kind, r.Stopped, r.Best.Value, optimum)
		}
	}
}

func TestItsOwnOutputIsProvedAtOnce(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "towers.scp"))
	first, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	var rows tighten.Structure
	again, err := tighten.Run(t.Context(), withCuts(m, first), tighten.Options{Recognised: func(s tighten.Structure) { rows = s }})
	testkit.Check(t, err)
	if !again.Optimal || len(again.Rounds) > 3 || rows.Cuts != len(first.Cuts) {
		t.Errorf("the second run takes %d rows for cuts, and ends with %v after %d rounds", rows.Cuts, again.Stopped, len(again.Rounds))
	}
}

// The first LP of this map takes many seconds, and a greedy cover some milliseconds.
func TestASolutionOutlivesAnUnfinishedLP(t *testing.T) {
	m, err := generate.Model("disk", testkit.Scale(15000, 40000), 1)
	testkit.Check(t, err)
	for limit := 50 * time.Millisecond; ; limit *= 2 {
		r, err := tighten.Run(t.Context(), m, tighten.Options{Time: limit})
		if !errors.Is(err, tighten.ErrNoTime) {
			t.Fatalf("no run had a solution before its first LP ended: %v", err)
		}
		if r != nil {
			testkit.Check(t, flawOfSolution(m, r.Best.Point))
			return
		}
	}
}

// A basis near the optimum of this LP has factors of a gigabyte, which take minutes to find.
func TestALargeMapKeepsToItsWork(t *testing.T) {
	m, err := generate.Model("disk", testkit.Scale(6000, 20000), 1)
	testkit.Check(t, err)
	limit := testkit.Scale[int64](300_000_000, 1_500_000_000)
	p := lp.New(m, lp.Options{ColdWork: limit})
	if _, err := p.Solve(t.Context(), limit); !errors.Is(err, lp.ErrWorkLimit) || p.Work() > 2*limit {
		t.Errorf("the solve ends with %v after %d units of work", err, p.Work())
	}
}

func TestLargePenaltiesDoNotHideTheGainOfCuts(t *testing.T) {
	plain, err := generate.Model("disk", testkit.Scale(400, 1500), 1)
	testkit.Check(t, err)
	m := &model.Model{Columns: plain.Columns}
	for i, row := range plain.Rows {
		columns, _ := plain.Matrix.Line(i)
		m.AddRow(row, append(slices.Clone(columns), m.AddColumn(model.Continuous(fmt.Sprint("short", i), 1e9))), nil)
	}
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	if !r.Optimal || r.Unproved {
		t.Errorf("the run ends with %v at %v", r.Stopped, r.Bound)
	}
}
