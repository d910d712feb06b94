package knapsep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/model"
)

// hullShare returns the greatest t for which y lies above t times a mean of points of
// k, from an LP over all of them. y is in the hull if and only if that is 1 or more.
func hullShare(t *testing.T, k Knapsack, y []float64) float64 {
	t.Helper()
	m, points := &model.Model{Maximize: true}, k.points()
	for range points {
		m.AddColumn(model.Continuous("", 1))
	}
	for j, v := range y {
		var having []int32
		for p, set := range points {
			if set>>j&1 == 1 {
				having = append(having, int32(p))
			}
		}
		m.AddRow(model.AtMost("", v), having, nil)
	}
	solution, err := lp.New(m, lp.Options{}).Solve(t.Context(), lp.NoLimit)
	testkit.Check(t, err)
	return m.Sense() * solution.Bound
}

func TestExactAgainstBruteForce(t *testing.T) {
	inside, outside := 0, 0
	for seed := range uint64(3000) {
		r := seeded(seed)
		k, y := randomRow(r, 1+r.IntN(9))
		if activity := -(Cut{Coefficients: k.Weights}).Violation(y); seed%4 > 0 && activity >= 1 {
			k.Demand = max(1, int64(activity*(1-r.Float64()/3))) // so that the hull is near
		}
		cuts, complete, err := k.Separate(y, Options{Method: Exact})
		testkit.Check(t, err)
		if !complete {
			t.Fatalf("seed %d: the method fell back", seed)
		}
		for _, c := range cuts {
			outside++
			if !holdsOn(k.points(), c) || c.Violation(y) <= 0 {
				t.Fatalf("seed %d: %v is invalid for %v, or holds at %v", seed, c, k, y)
			}
		}
		if len(cuts) > 0 {
			continue
		}
		if slices.ContainsFunc(y, func(v float64) bool { return 0 < v && v < 1 }) {
			inside++
		}
		if share := hullShare(t, k, y); share < 1-DefaultEps {
			t.Fatalf("seed %d: no cut for %v at %v, which holds only %v of a point of the hull", seed, k, y, share)
		}
	}
	if inside < 500 || outside < 500 {
		t.Errorf("only %d points were inside and %d outside", inside, outside)
	}
}

// Long rows with few distinct coefficients are where a frontier passes items over.
func TestValidOnLongRows(t *testing.T) {
	for seed := range uint64(1000) {
		r := seeded(seed)
		k, _ := randomRow(r, 60)
		c, g := Cut{}, make([]int64, 400)
		for _, w := range k.Weights {
			a := r.Int64N(2 + int64(seed%6))
			c.Coefficients = append(c.Coefficients, a)
			addItem(g, a, w)
		}
		least, _ := slices.BinarySearch(g, k.Demand)
		for _, c.RHS = range []int64{int64(least), int64(least) + 1} {
			if valid, err := k.Valid(c); err != nil || valid != (c.RHS == int64(least)) {
				t.Fatalf("seed %d: got %v, %v for the side %d, where the least α-sum is %d", seed, valid, err, c.RHS, least)
			}
		}
	}
}

// rowModel returns k as a model.
func rowModel(k Knapsack) *model.Model {
	m, columns, values := &model.Model{}, []int32(nil), []float64(nil)
	for j, w := range k.Weights {
		columns, values = append(columns, m.AddColumn(model.Binary(fmt.Sprint("x", j), 0))), append(values, float64(w))
	}
	m.AddRow(model.AtLeast("r", float64(k.Demand)), columns, values)
	return m
}

func TestExactFallsBackAndSaysSo(t *testing.T) {
	n := MaxFractional + 1
	k := Knapsack{Weights: slices.Repeat([]int64{2}, n), Demand: 3}
	if o := separate(t, rowModel(k), slices.Repeat([]float64{0.5}, n), Options{Method: Exact})[0]; o.Status != NoCut || o.FellBack {
		t.Errorf("a row of equal weights gets %+v", o)
	}
	k.Weights[0] = 1
	for value, want := range map[float64]Status{0.5: WorkLimit, 1.6 / float64(n): CutFound} {
		o := separate(t, rowModel(k), slices.Repeat([]float64{value}, n), Options{Method: Exact})[0]
		if o.Status != want || !o.FellBack || !strings.Contains(o.Reason, "201 fractional items") {
			t.Errorf("at %v: got %v, %v, %q, want %v after falling back", value, o.Status, o.FellBack, o.Reason, want)
		}
	}
}

func TestExactCoefficientsAreBounded(t *testing.T) {
	// The last item is worth nearly all the others, and lifting would say so.
	n := MaxCoefficient + 100
	k := Knapsack{Weights: slices.Repeat([]int64{2}, n), Demand: int64(2*n - 3)}
	y := slices.Repeat([]float64{0.5 / float64(n)}, n)
	k.Weights[n-1], y[n-1] = k.Demand-1, 1
	cuts, _, err := k.Separate(y, Options{Method: Exact})
	testkit.Check(t, err)
	if len(cuts) != 1 || slices.Max(cuts[0].Coefficients) != MaxCoefficient {
		t.Errorf("got %d cuts, want one whose largest coefficient is the limit", len(cuts))
	}
}

func TestReducedCostsOrderTheLifting(t *testing.T) {
	// Of the two items at 1, only the one that is lifted first gets a coefficient.
	s, err := NewSeparator(rowModel(Knapsack{Weights: []int64{2, 2, 2, 1, 1}, Demand: 4}), Options{Method: Exact})
	testkit.Check(t, err)
	point := []float64{0.2, 0.2, 0.2, 1, 1}
	for want, reduced := range map[string][]float64{"[0 1 2 3]": {0, 0, 0, 1, -2}, "[0 1 2 4]": {0, 0, 0, -2, 1}} {
		s.SetReducedCosts(reduced)
		outcomes, err := s.Separate(t.Context(), point)
		testkit.Check(t, err)
		if len(outcomes[0].Cuts) != 1 || fmt.Sprint(outcomes[0].Cuts[0].Columns) != want {
			t.Errorf("at %v: got %v, want a cut on %s", reduced, outcomes[0].Cuts, want)
		}
	}
	s.SetReducedCosts([]float64{1})
	_, err = s.Separate(t.Context(), point)
	testkit.WantError(t, err, "1 reduced costs for 5 columns")
}

func TestForgetAndWork(t *testing.T) {
	s, err := NewSeparator(rowModel(Knapsack{[]int64{6, 6, 5, 4, 4}, 13}), Options{Method: Exact})
	testkit.Check(t, err)
	cuts := func() []Inequality {
		outcomes, err := s.Separate(t.Context(), []float64{.5, .5, .6, .5, .5})
		testkit.Check(t, err)
		return outcomes[0].Cuts
	}
	first := cuts()
	work := s.Work()
	if len(first) != 1 || len(cuts()) != 0 {
		t.Fatalf("got %v, want one cut, once", first)
	}
	s.Forget(first[0])
	if len(cuts()) != 1 {
		t.Error("a forgotten cut is not given again")
	}
	if work <= 0 || s.Work() != 3*work {
		t.Errorf("one call is %d of work, and three are %d", work, s.Work())
	}
}

// A countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Work stands in for time: it may not rise by much once the context has ended.
func TestSeparateStopsInsideARow(t *testing.T) {
	for _, c := range []struct {
		name              string
		items, fractional int
		opt               Options
	}{
		{"dp", 200, 200, Options{P: 30, Work: math.MaxInt32}},
		{"types", 11, 11, Options{P: 4, Method: Types}},
		{"lifting", 20_000, 30, Options{P: 12, Lift: true}},
		{"exact", 20_000, 150, Options{Method: Exact}},
	} {
		k, y := hardRow(rand.New(rand.NewPCG(1, 1)), c.items, c.fractional)
		for _, asked := range []int{10, 1000, 30_000} {
			s, err := NewSeparator(rowModel(k), c.opt)
			testkit.Check(t, err)
			ctx := &countdown{t.Context(), asked}
			if _, err := s.Separate(ctx, y); !errors.Is(err, context.Canceled) || s.Work() > 5e8 {
				t.Errorf("%s, ended after %d looks: got %v after %d of work", c.name, asked, err, s.Work())
			}
		}
	}
}
