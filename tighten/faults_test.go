package tighten_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

const triangleRows = " a + b >= 1\n b + c >= 1\n a + c >= 1\n"

func TestSmallModelsAreSolved(t *testing.T) {
	for name, c := range map[string]struct {
		model   string
		optimum float64
	}{
		"a penalty": {"min\n 5 a + 8 b + c + 1e12 s + 1e12 t + 1e12 u\nst\n a + b + s >= 1\n b + c + t >= 1\n a + c + u >= 1\nbinary\n a b c", 6},
		"nearly equal costs": {"min\n 100000002 a + 100000005 b + 100000004 c + 100000007 d\nst\n a + d >= 1\n b + c >= 1\n b + d >= 1\n" +
			"binary\n a b c d", 200000007},
		"a large equation": {"min\n 9 a - 2 b + 4 c\nst\n 10000003 a + 10000007 b + 10003 c = 10010006\nbinary\n a b c", 13},
		"a larger equation": {"min\n 9 a + 4 b - 5 c - d + 2 f\nst\n 100000007 a + 100003 b + 100000005 c + 100000000 d + 100000009 f = 200100010\n" +
			"binary\n a b c d f", 12},
		"a wide range": {"max\n 22 a + 28 b + 5 c + 5 d\nst\n 0.0004 a + 0.8 b + 0.0009 c + 2000 d <= 2000.0013\n" +
			" 30000000 a + 0.0003 b + 2000000000 c + 7 d <= 0\n 0.006 a + 5e9 b + 3e6 c + 1e8 d <= 5003000000\nbinary\n a b c d", 0},
		"a summed budget": {"max\n 10 a + 10 b + 9 c\nst\n 18170863464.67 a + 14458064566.64 b + 25000000000 c <= 32628928031.309998\n" +
			"binary\n a b c", 20},
		"a row met within the tolerance": {"min\n a + b + c\nst\n 0.3333333 a + 0.3333333 b + 0.3333333 c >= 1\nbinary\n a b c", 3},
		"a large constant":               {"min\n 1.1458685513111477 a + 1.1714464525460886 b + 1e9\nst\n a + b >= 1\nbinary\n a b", 1e9 + 1.1458685513111477},
		"decimal costs":                  {"min\n 0.1 a + 0.7 b + 0.9 c\nst\n" + triangleRows + "binary\n a b c", 0.8},
		"a row for the constant":         {"min\n a + b + c + 5 one\nst\n" + triangleRows + " one = 1\nbinary\n a b c", 7},
		"a column that is locked out":    {"min\n a + b + c\nst\n a + b >= 1\n b + c >= 1\n c = 0\nbinary\n a b c", 1},
		"no upper bounds":                {"min\n a + b + c\nst\n" + triangleRows + "general\n a b c", 2},
		"backup": {"min\n a + b + c - 0.1 u - 0.1 v - 0.1 w\nst\n a + b - u >= 1\n a + c - v >= 1\n b + c - w >= 1\n" +
			"binary\n a b c u v w", 1.9},
		"twice": {"min\n 2 a + 2 b + 2 c + 2 d + e\nst\n a + b + c >= 2\n a + b + d >= 2\n a + c + d >= 2\n b + c + d >= 2\n a + e >= 1\n" +
			"binary\n a b c d e", 6},
		"conflicts":                      {"max\n 2 a + 2 b + 3 c\nst\n a + b <= 1\n b + c <= 1\n a + c <= 1\nbinary\n a b c", 3},
		"a column that a fraction fixes": {"max\n 100 a + b\nst\n 10 a <= 9\nbinary\n a b", 1},
		"a plain LP":                     {"min\n x + 2 y\nst\n x + y >= 1.5\n x <= 1\n", 2},
	} {
		r, err := tighten.Run(t.Context(), testkit.Parse(t, c.model+"\nend"), tighten.Options{})
		if err != nil || !r.Optimal || r.Branched || r.Best.Value != c.optimum {
			t.Errorf("%s: got %+v and %v, want the optimum %v, proved by the bound", name, r, err, c.optimum)
		}
	}
}

func TestNothingRestsOnARowThatTheToleranceSwallows(t *testing.T) {
	var text strings.Builder
	for j := range 5 {
		fmt.Fprintf(&text, " x%d + x%d >= 1\n 1e-6 x%[1]d + 1e-6 x%[3]d >= 1e-6\n", j, (j+1)%5, (j+2)%5)
	}
	m := testkit.Parse(t, "min\n x0 + x1 + x2 + x3 + x4\nst\n"+text.String()+"binary\n x0 x1 x2 x3 x4\nend")
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	if r.Optimal || r.Bound > 3 || r.Best.Value != 4 || !slices.Equal(r.Rows.Swallowed, []int{1, 3, 5, 7, 9}) {
		t.Errorf("got %+v, want a bound for solvers that find 3, and a solution for those that find 4", r)
	}
}

func TestABoundWithoutAProofSaysSo(t *testing.T) {
	m := testkit.Parse(t, "min\n x + y\nst\n 3 x + y >= 1\n x + 7 y >= 1\nbounds\n x free\n y free\nend")
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	if !r.Unproved || r.Optimal || math.Abs(r.Bound-0.4) > 1e-12 {
		t.Errorf("got %+v, want the unproved LP value 0.4", r)
	}
}

func TestBranchingEndsWhatCutsCannot(t *testing.T) {
	r, err := tighten.Run(t.Context(), testkit.Parse(t, "max\n 5 x + 4 y\nst\n 6 x + 4 y <= 24\n x + 2 y <= 6\ngeneral\n x y\nend"), tighten.Options{})
	testkit.Check(t, err)
	if !r.Optimal || !r.Branched || r.Best.Value != 20 || r.Bound != 21 {
		t.Errorf("got %+v, want the optimum 20 under the bound 21", r)
	}
	_, err = tighten.Run(t.Context(), testkit.Parse(t, "max\n x\nst\n 2 x - 2 y = 1\nbounds\n x <= 5\ngeneral\n x y\nend"), tighten.Options{})
	testkit.WantError(t, err, "the model is infeasible: its LP relaxation has a solution, but branching")
}

func TestASwallowedRowMakesNoColumnWhole(t *testing.T) {
	m := testkit.Parse(t, "min\n 20 a + 20 b + 30 y\nst\n 1e-7 a + 9e-7 b + 8e-7 y >= 2e-7\n a + b = 1\nbounds\n y <= 1\nbinary\n a b\nend")
	r, err := tighten.Run(t.Context(), m, tighten.Options{})
	testkit.Check(t, err)
	if r.Optimal && r.Best.Value != 20 {
		t.Errorf("%v is called optimal, but b alone costs 20", r.Best.Value)
	}
}

func TestTheLPBoundKeepsAColumnThatOnlyRoundingFixes(t *testing.T) {
	r, err := tighten.Run(t.Context(), testkit.Parse(t, "max\n 100 a + b\nst\n 10 a <= 9\nbinary\n a b\nend"), tighten.Options{})
	testkit.Check(t, err)
	if r.LPBound != 91 || r.Bound != 1 || len(r.Cuts) != 1 {
		t.Errorf("got %+v, want the bounds 91 and 1", r)
	}
}

// The first-order duals of this model lean on h ≤ 1, which a row implies, while another row says h ≤ 5.
func TestAnImpliedBoundHidesNoSolution(t *testing.T) {
	t.Parallel()
	const known = 8115 // the cost of a solution
	r, err := tighten.Run(t.Context(), testkit.Load(t, "testdata/implied-bound.lp.gz"), tighten.Options{Effort: testkit.Scale(0.01, 1)})
	testkit.Check(t, err)
	if r.Bound > known || r.Optimal && r.Best.Value > known {
		t.Errorf("got the bound %v and the solution %v (optimal: %v)", r.Bound, r.Best.Value, r.Optimal)
	}
}

func TestTermsThatCancelWidenNoAllowance(t *testing.T) {
	const rows = "\nst\n bought - sold - 0.0006 a - 0.0008 b - 0.0008 c - 0.0005 d >= 0\n 8 a + 5 b + 9 c + 2 d >= 9\nbounds\n"
	for _, c := range []struct {
		model   string
		optimum float64
	}{
		{"1000 bought - 1000 sold" + rows + " 1e6 <= sold <= 2e6\n bought <= 3e6", 0.8},
		{"1000 bought - 1e9" + rows + " sold = 1e6\n bought <= 3e6", 0.8},
		{"1000 bought - 1000 sold" + rows + " sold = 1e6\n bought <= 3e6", 0.8},
	} {
		r, err := tighten.Run(t.Context(), testkit.Parse(t, "min\n "+c.model+"\ngeneral\n a b c d\nend"), tighten.Options{})
		testkit.Check(t, err)
		testkit.Near(t, c.model, r.Best.Value, c.optimum, 1e-4)
	}
}

// In floating point, 0.1·3e12 and 0.3·1e12 differ by more than these solutions do.
func TestCostsCountAsTheirDecimals(t *testing.T) {
	for _, c := range []struct {
		model   string
		optimum float64
	}{
		{"a + 1.00001 b + 0.1 f - 0.3 g\nst\n a + b = 1\n f - 3 g >= 0\n g - 1e12 a = 0\nbinary\n a b", 1},
		{"a + b + 0.1 f - g\nst\n a + b >= 1\nbounds\n f = 1e12\n g = 1e11\nbinary\n a b", 1},
		{"a + b + c + 1.1 f - 0.9 g\nst\n" + triangleRows + " f - g - 2 a >= 0\nbounds\n f <= 1e7\n g <= 1e7\nbinary\n a b c", 2},
	} {
		r, err := tighten.Run(t.Context(), testkit.Parse(t, "min\n "+c.model+"\nend"), tighten.Options{})
		testkit.Check(t, err)
		if !r.Optimal || r.Best.Value != c.optimum || r.Bound > c.optimum {
			t.Errorf("%s: got the bound %v and %+v, want the optimum %v", c.model, r.Bound, r.Best, c.optimum)
		}
	}
}

func TestHugeBoundsInASideRowCostNoSolution(t *testing.T) {
	for _, side := range []string{
		" f - g - 0.1 a - 0.2 b - 0.3 c >= 0\nbounds\n f <= 1e9\n g <= 1e9\n",
		" f - g >= 0\nbounds\n f <= 1e16\n g <= 1e16\ngeneral\n f g\n",
	} {
		m := testkit.Parse(t, "min\n a + b + c + f - g\nst\n"+triangleRows+side+"binary\n a b c\nend")
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.01})
		testkit.Check(t, err)
		if r.Best == nil || r.Best.Value > 2.31 {
			t.Errorf("with%s the solution is %+v", side, r.Best)
		}
	}
}

func TestLooseColumnsCostNoSolution(t *testing.T) {
	t.Parallel()
	for name, loosen := range map[string]func(m *model.Model, all []int32, costs []float64){
		"a side row": func(m *model.Model, _ []int32, _ []float64) {
			m.AddRow(model.AtLeast("side", 1), []int32{1, 2, m.AddColumn(model.Continuous("w", 1))}, []float64{1, 1, 2})
		},
		"a total": func(m *model.Model, all []int32, costs []float64) {
			for j := range m.Columns {
				m.Columns[j].Cost = 0
			}
			total := m.AddColumn(model.Column{Name: "total", Lower: math.Inf(-1), Upper: math.Inf(1), Cost: 1})
			m.AddRow(model.Exactly("sum", 0), append(all, total), append(costs, -1))
		},
		"a whole count": func(m *model.Model, all []int32, _ []float64) {
			count := m.AddColumn(model.Column{Name: "count", Lower: 2, Upper: 1000, Integer: true})
			m.AddRow(model.Exactly("sum", 0), append(all, count), append(slices.Repeat([]float64{1}, len(all)), -1))
		},
	} {
		random, m := rand.New(rand.NewPCG(1, 23)), &model.Model{}
		var all []int32
		var costs []float64
		for j := range 60 {
			costs = append(costs, float64(10+random.IntN(11)))
			all = append(all, m.AddColumn(model.Binary(fmt.Sprint("x", j), costs[j])))
		}
		for i := range 150 {
			picked := random.Perm(len(all))
			m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), []int32{all[picked[0]], all[picked[1]], all[picked[2]]}, nil)
		}
		plain, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.003})
		testkit.Check(t, err)
		loosen(m, all, costs)
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.003})
		testkit.Check(t, err)
		if r.Best == nil || r.Best.Value > 1.02*plain.Best.Value {
			t.Fatalf("with %s the solution is %+v, and without it costs %v", name, r.Best, plain.Best.Value)
		}
		testkit.Check(t, flawOfSolution(m, r.Best.Point))
	}
}
