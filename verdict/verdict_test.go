package verdict_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/verdict"
)

func check(t *testing.T, m *model.Model, text string) verdict.Result {
	t.Helper()
	values, rhs, err := readers.ReadInequality(text, m)
	testkit.Check(t, err)
	q, err := verdict.Scale(m, values, rhs)
	testkit.Check(t, err)
	r, err := verdict.Check(m, q)
	testkit.Check(t, err)
	return r
}

// randomModel is a knapsack or some covering rows on n columns, of which the first
// may be fixed. The costs are those of an inequality to check.
func randomModel(r *rand.Rand, n int, knapsack bool) (*model.Model, model.Inequality) {
	m, q, weights := &model.Model{}, model.Inequality{}, make([]float64, n)
	for j := range n {
		a := r.Int64N(6) - 1
		q.Columns, q.Coefficients = append(q.Columns, m.AddColumn(model.Binary(fmt.Sprint("x", j), float64(a)))), append(q.Coefficients, a)
		weights[j] = float64(r.IntN(12) - 3)
	}
	m.Columns[0].Lower = float64(r.IntN(2))
	if knapsack {
		m.AddRow(model.AtLeast("r", float64(1+r.IntN(12))), q.Columns, weights)
		return m, q
	}
	for i := range 5 {
		order := r.Perm(n)
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), []int32{int32(order[0]), int32(order[1])}, nil)
	}
	return m, q
}

func TestVerdictsAgainstBruteForce(t *testing.T) {
	const n = 7
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		tidy, q := randomModel(random, n, seed%2 == 0)
		m, least := testkit.Disguise(tidy, random), testkit.Optimum(tidy)
		if math.IsInf(least, 0) {
			continue
		}
		q.RHS = int64(least)
		if r, err := verdict.Check(m, q); r.Status != verdict.Valid || err != nil {
			t.Fatalf("seed %d: a valid inequality gets %+v, %v", seed, r, err)
		}
		q.RHS++
		r, err := verdict.Check(m, q)
		x, value := make([]float64, n), 0.0
		for _, j := range r.Counterexample {
			x[j], value = 1, value+m.Columns[j].Cost
		}
		if r.Status != verdict.Invalid || err != nil || value != least || !testkit.Feasible(tidy, x) {
			t.Fatalf("seed %d: got %+v, %v, want a solution of value %v", seed, r, err, least)
		}
	}
}

func TestColumnsThatAreNotBinary(t *testing.T) {
	for _, c := range []struct{ rows, bounds, want string }{
		{"100 z + x + y >= 300", "z <= 2.9999999", "undecided"},
		{"100 z + x + y >= 300", "2.0000001 <= z <= 2.5", "error"},
		{"z + x + y >= 3", "z <= 2.5", "valid"},
		{"z + x + y >= 3", "2.5 <= z <= 2.9999999", "invalid"},
		{"x + y + real >= 1", "real <= 1", "invalid"},
		{"x + y + real >= 1", "real <= 0.9", "valid"},
		{"x + y + real >= 1\n real <= 0", "real <= 1", "undecided"},
	} {
		m := testkit.Parse(t, "min\n x + y + z\nst\n "+c.rows+"\nbounds\n "+c.bounds+"\nbinary\n x y\ngeneral\n z\nend")
		r, err := verdict.Check(m, model.Inequality{Columns: []int32{0, 1}, Coefficients: []int64{1, 1}, RHS: 1})
		got := r.Status.String()
		if err != nil {
			got = "error"
		}
		if got != c.want {
			t.Errorf("%s with %s: got %s (%s, %v), want %s", c.rows, c.bounds, got, r.Reason, err, c.want)
		}
	}
}

func TestKnapsackIsDescribed(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + c + d + f\nst\n a + b >= 0\n r: 6 a + 6 b + 5 c + 4 d + 4 f >= 13\nbinary\n a b c d f\nend")
	_, err := verdict.OnlyRow(m, "s")
	testkit.WantError(t, err, `there is no row "s"`)
	m, err = verdict.OnlyRow(m, "r")
	testkit.Check(t, err)

	r := check(t, m, "0.5 a + 0.5 b + c + 0.5 d + 0.5 f >= 1.5")
	k := r.Knapsack
	got := fmt.Sprintln(r.Status, *r.Pitch, k.Classes, *k.Signature, verdict.Format(m, *k.DominatedBy))
	if want := "valid 3 [{1 [] [0 1] 4} {2 [0 1] [2] 2}] 12 a + b + c + d + f >= 3\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	if r := check(t, m, "a + b + c + d + f >= 3"); !r.Knapsack.Undominated {
		t.Errorf("a facet is dominated by %v", r.Knapsack.DominatedBy)
	}
}

func TestScaleAndFormat(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + real\nst\n a + b >= 1\nbinary\n a b\nend")
	for want, numbers := range map[string][]float64{
		"a - 2 b >= 3":                 {0.1, -0.2, 0, 0.3},
		"11 a + b <= 2":                {-11, -1, 0, -2},
		"0 >= 1":                       {0, 0, 0, 1},
		"column real is not binary":    {0, 0, 1, 1},
		"sum to more than 2⁶⁰":         {1e-19, 1, 0, 1},
		"has the number NaN":           {1, 1, 0, math.NaN()},
		"2 coefficients for 3 columns": {1, 1, 1},
	} {
		last := len(numbers) - 1
		if q, err := verdict.Scale(m, numbers[:last], numbers[last]); err != nil {
			testkit.WantError(t, err, want)
		} else if got := verdict.Format(m, q); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	_, err := verdict.Check(m, model.Inequality{Columns: []int32{3}, Coefficients: []int64{1}})
	testkit.WantError(t, err, "column index 3")
}
