package tighten_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
	"github.com/extform/extform/writers"
)

var seeds = flag.Uint64("seeds", testkit.Scale[uint64](300, 1200), "how many random models each test against brute force tries")

// dot returns a sum of products without rounding, and the sum of their sizes.
func dot(constant float64, a, x []float64) (sum *big.Rat, size float64) {
	sum, size = new(big.Rat).SetFloat64(constant), math.Abs(constant)
	for k := range a {
		if x[k] != 0 {
			term := new(big.Rat).SetFloat64(a[k])
			sum, size = sum.Add(sum, term.Mul(term, new(big.Rat).SetFloat64(x[k]))), size+math.Abs(a[k]*x[k])
		}
	}
	return sum, size
}

// valueOf returns the value of a point, and the rounding that a float64 of it may have.
func valueOf(m *model.Model, x []float64) (value, rounding float64) {
	costs := make([]float64, len(x))
	for j, c := range m.Columns {
		costs[j] = c.Cost
	}
	sum, size := dot(m.Constant, costs, x)
	value, _ = sum.Float64()
	return value, 1e-15 * size
}

// flawOfSolution checks a point in rational numbers.
func flawOfSolution(m *model.Model, x []float64) error {
	for j, c := range m.Columns {
		if x[j] < c.Lower || x[j] > c.Upper || c.Integer && x[j] != math.Round(x[j]) {
			return fmt.Errorf("the solution has %s = %v", c.Name, x[j])
		}
	}
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		at := make([]float64, len(columns))
		for k, j := range columns {
			at[k] = x[j]
		}
		sum, size := dot(0, values, at)
		if activity, _ := sum.Float64(); max(r.Lower-activity, activity-r.Upper) > model.Tolerance+3e-15*size {
			return fmt.Errorf("the solution %v violates %s", x, r.Name)
		}
	}
	return nil
}

// flawOfResult compares all claims of a result with some solutions of its model.
func flawOfResult(m *model.Model, r *tighten.Result, solutions [][]float64) error {
	sense := m.Sense()
	if r.Best != nil {
		if value, rounding := valueOf(m, r.Best.Point); math.Abs(value-r.Best.Value) > 2*rounding || sense*r.Bound > sense*r.Best.Value {
			return fmt.Errorf("the solution has the value %v, given as %v under the bound %v", value, r.Best.Value, r.Bound)
		}
		if err := flawOfSolution(m, r.Best.Point); err != nil {
			return err
		}
	}
	for _, round := range r.Rounds {
		if sense*round.Bound > sense*r.Rounds[len(r.Rounds)-1].Bound+1e-9*(1+math.Abs(round.Bound)) {
			return fmt.Errorf("the bound falls from %v", round.Bound)
		}
	}
	var best []float64
	least := math.Inf(1)
	for _, x := range solutions {
		for _, cut := range r.Cuts {
			if !testkit.Satisfies(x, cut) {
				return fmt.Errorf("%v cuts off %v", cut, x)
			}
		}
		value := 0.0
		for j, c := range m.Columns {
			value += sense * c.Cost * x[j]
		}
		if value < least {
			best, least = x, value
		}
	}
	if best == nil {
		return nil
	}
	optimum, rounding := valueOf(m, best)
	if last := r.Rounds[len(r.Rounds)-1].Bound; max(sense*r.LPBound, sense*r.Bound, sense*last) > sense*optimum+rounding {
		return fmt.Errorf("the bounds %v, %v and %v pass the value %v of %v", r.LPBound, r.Bound, last, optimum, best)
	}
	if r.Optimal && sense*(r.Best.Value-optimum) > min(1e-9*math.Abs(optimum), 1e-3)+2*rounding {
		return fmt.Errorf("%v is called optimal, but %v has the value %v", r.Best.Value, best, optimum)
	}
	return nil
}

// testAgainstBruteForce runs random models, of which these shares have to get cuts and a proof.
func testAgainstBruteForce(t *testing.T, generate func(*rand.Rand) *model.Model, cutShare, provedShare float64) {
	t.Parallel()
	var feasible, cut, proved float64
	for seed := range *seeds {
		m := generate(rand.New(rand.NewPCG(seed, 16)))
		solutions := testkit.GridSolutions(m)
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.005})
		if errors.Is(err, tighten.ErrInfeasible) && len(solutions) == 0 {
			continue
		}
		if err == nil {
			err = errors.Join(flawOfResult(m, r, solutions), flawOfCertificate(t, m, r))
		}
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, testkit.Text(t, m, writers.Options{Format: writers.LP}))
			continue
		}
		feasible++
		if len(r.Cuts) > 0 {
			cut++
		}
		if r.Optimal {
			proved++
		}
	}
	t.Logf("of %v feasible models, %v got cuts and %v were proved", feasible, cut, proved)
	if feasible < float64(*seeds)/2 || cut < cutShare*feasible || proved < provedShare*feasible {
		t.Error("that is too few")
	}
}

func TestLiteralsAgainstBruteForce(t *testing.T) {
	testAgainstBruteForce(t, testkit.RandomLiterals, 0.3, 0.9)
}

func TestBadlyScaledAgainstBruteForce(t *testing.T) {
	testAgainstBruteForce(t, testkit.RandomBadlyScaled, 0.15, 0.8)
}
