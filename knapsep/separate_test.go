package knapsep

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// randomRow has ties in weight, and a point with zeros and ones.
func randomRow(r *rand.Rand, n int) (Knapsack, []float64) {
	k, y, most := Knapsack{}, make([]float64, n), []int64{4, 12, 1000}[r.IntN(3)]
	for j := range y {
		k.Weights = append(k.Weights, r.Int64N(most+1))
		y[j] = []float64{0, 1, r.Float64(), r.Float64() / 2, float64(r.IntN(4)) / 4, r.Float64()}[r.IntN(6)]
	}
	k.Weights[0]++
	k.Demand = 1 + r.Int64N(sum(k.Weights))
	return k, y
}

// total sums values over a set, given as a bit mask.
func total(values []int64, set uint) (s int64) {
	for ; set != 0; set &= set - 1 {
		s += values[bits.TrailingZeros(set)]
	}
	return s
}

func (k Knapsack) points() (all []uint) {
	for set := range uint(1) << len(k.Weights) {
		if total(k.Weights, set) >= k.Demand {
			all = append(all, set)
		}
	}
	return all
}

func holdsOn(points []uint, c Cut) bool {
	return !slices.ContainsFunc(points, func(set uint) bool { return total(c.Coefficients, set) < c.RHS })
}

// bruteForce returns the greatest violation of a valid α in {0..q}ⁿ, or 0.
func bruteForce(k Knapsack, y []float64, q int) (most float64) {
	c, points := Cut{make([]int64, len(y)), int64(q)}, k.points()
	for j := 0; j < len(y); {
		if v := c.Violation(y); v > most && holdsOn(points, c) {
			most = v
		}
		for j = 0; j < len(y); j++ {
			c.Coefficients[j] = (c.Coefficients[j] + 1) % int64(q+1)
			if c.Coefficients[j] != 0 {
				break
			}
		}
	}
	return most
}

// violations returns the greatest violation that dp and types find, or 0.
func violations(t *testing.T, k Knapsack, y []float64, q int, eps float64) map[Method]float64 {
	t.Helper()
	types, err := typeSearch(k, q, nil)
	testkit.Check(t, err)
	found := map[Method]float64{DP: 0, Types: 0}
	for method, search := range map[Method]func(rounded) ([]int64, bool){DP: newLabelSearch(k, DefaultWork, nil).cheapest, Types: types} {
		alpha, complete := search(roundPoint(y, q, eps))
		if c := (Cut{alpha, int64(q)}); !complete || alpha != nil && (!holdsOn(k.points(), c) || c.Violation(y) <= 0) {
			t.Fatalf("%v on %v at %v: the cut %v is invalid or not violated, or the search gave up", method, k, y, c)
		} else if alpha != nil {
			found[method] = c.Violation(y)
		}
	}
	return found
}

func TestMethodsAgreeWithBruteForce(t *testing.T) {
	violated := 0
	for seed := range uint64(600) {
		r := seeded(seed)
		k, y := randomRow(r, 1+r.IntN(7))
		eps := []float64{1e-7, 0.2}[seed%4/3]
		for q := 1; q <= 4; q++ {
			want := bruteForce(k, y, q)
			for method, got := range violations(t, k, y, q, eps) {
				if got < want-eps || got > want+1e-12 {
					t.Fatalf("seed %d, q = %d, ε = %v: %v finds %v, want %v", seed, q, eps, method, got, want)
				}
			}
			if want > 0 {
				violated++
			}
		}
	}
	if violated < 1000 {
		t.Errorf("only %d cases had a violated cut", violated)
	}
}

// With more items the beam has to widen, and the types' knapsacks have a choice.
func TestMethodsAgreeOnLongerRows(t *testing.T) {
	for seed := range testkit.Scale[uint64](6, 20) {
		q := 2 + int(seed%2)
		k, y := hardRow(seeded(seed), 32-7*q, 32-7*q)
		got := violations(t, k, y, q, 1e-7)
		testkit.Near(t, fmt.Sprint("seed ", seed, ": dp's violation"), got[DP], got[Types], 1e-7)
	}
}

// The values are from an independent implementation.
func TestPaperExamples(t *testing.T) {
	for _, c := range []struct {
		k       Knapsack
		y, want []float64
	}{
		{Knapsack{[]int64{10, 10, 5, 6, 7}, 10}, []float64{.2, .1, .4, .4, .4}, []float64{0, .2, .1, .4}},
		{Knapsack{[]int64{6, 6, 5, 4, 4}, 13}, []float64{.5, .5, .6, .5, .5}, []float64{0, 0, .4, 0}},
		{example15, []float64{.5, .5, .9, .9, 1, .4, .4, .1}, []float64{.1, .2, .3, .4}},
	} {
		for q, want := range c.want {
			for method, got := range violations(t, c.k, c.y, q+1, DefaultEps) {
				testkit.Near(t, fmt.Sprint(method, " on ", c.k, " at q = ", q+1), got, want, 1e-9)
			}
		}
	}
}

var example15 = Knapsack{[]int64{10, 10, 80, 100, 80, 20, 50, 25}, 280}

func TestCutsAreValidViolatedAndMinimal(t *testing.T) {
	beyondP := 0
	for seed := range uint64(1500) {
		r := seeded(seed)
		k, y := randomRow(r, 2+r.IntN(9))
		points, p := k.points(), 1+r.IntN(6)
		plain, _, err := k.Separate(y, Options{P: p})
		testkit.Check(t, err)
		lifted, _, err := k.Separate(y, Options{P: p, Lift: true})
		testkit.Check(t, err)
		if len(plain) > 0 && len(lifted) == 0 {
			t.Fatalf("seed %d: only the plain way finds a cut", seed)
		}
		for _, c := range slices.Concat(plain, lifted) {
			if !holdsOn(points, c) || c.Violation(y) <= 0 || !c.reduced().equal(c) {
				t.Fatalf("seed %d: %v for %v is invalid, not violated or not reduced", seed, c, k)
			}
			if c.RHS > int64(p) {
				beyondP++
			}
		}
		for _, c := range plain {
			wantMinimal(t, k, c, int64(p))
		}
	}
	if beyondP < 50 {
		t.Errorf("only %d lifted cuts pass p", beyondP)
	}
}

// wantMinimal checks that no coefficient can be lowered, and the drag bound.
func wantMinimal(t *testing.T, k Knapsack, c Cut, p int64) {
	t.Helper()
	for j, a := range c.Coefficients {
		lower := Cut{slices.Clone(c.Coefficients), c.RHS}
		lower.Coefficients[j]--
		if a > c.RHS || c.RHS > p || a > 0 && holdsOn(k.points(), lower) {
			t.Fatalf("%v for %v: coefficient %d is too large", c, k, j)
		}
	}
	classes, err := k.Type(c)
	testkit.Check(t, err)
	for _, class := range classes {
		drag := int64(0)
		for _, h := range class.Drag {
			drag += c.Coefficients[h]
		}
		if class.Coefficient >= 2 && drag > c.RHS-2 {
			t.Fatalf("%v for %v: the drag of %d is %d", c, k, class.Coefficient, drag)
		}
	}
}

func TestStrengthenFromAnyValidCut(t *testing.T) {
	for seed := range uint64(500) {
		r := seeded(seed)
		k, y := randomRow(r, 2+r.IntN(8))
		c := Cut{RHS: 1 + r.Int64N(6)}
		for range y {
			c.Coefficients = append(c.Coefficients, min(c.RHS, r.Int64N(2*c.RHS+1)))
		}
		if holdsOn(k.points(), c) {
			strong := k.face(y, false, false).strengthen(c, nil)
			wantMinimal(t, k, strong, c.RHS)
			if !holdsOn(k.points(), strong) {
				t.Fatalf("seed %d: %v became the invalid %v", seed, c, strong)
			}
		}
	}
}

func TestQuestionsAboutOneCut(t *testing.T) {
	for seed := range uint64(1000) {
		r := seeded(seed)
		k, y := randomRow(r, 1+r.IntN(8))
		c, points := Cut{RHS: r.Int64N(9)}, k.points()
		for range y {
			c.Coefficients = append(c.Coefficients, r.Int64N(6))
		}
		valid, err := k.Valid(c)
		testkit.Check(t, err)
		items, found, err := k.Counterexample(c)
		testkit.Check(t, err)
		var set, support uint
		for _, j := range items {
			set |= 1 << j
		}
		if valid != holdsOn(points, c) || found == valid || found && (total(k.Weights, set) < k.Demand || total(c.Coefficients, set) >= c.RHS) {
			t.Fatalf("seed %d: %v for %v: valid is %v, with the counterexample %v", seed, c, k, valid, items)
		}
		for j, a := range c.Coefficients {
			support |= uint(min(a, 1)) << j
		}
		signature, err := k.Signature(c)
		testkit.Check(t, err)
		if lemma25 := total(k.Weights, support) >= signature+sum(k.Weights)-k.Demand+1; c.RHS > 0 && lemma25 != valid {
			t.Fatalf("seed %d: the signature %d contradicts Lemma 25", seed, signature)
		}
		if d, found, err := k.Dominating(c); err != nil || found && (!valid || !holdsOn(points, d)) {
			t.Fatalf("seed %d: %v is dominated by %v: %v", seed, c, d, err)
		} else if found {
			wantMinimal(t, k, d, math.MaxInt64)
		} else if valid {
			wantMinimal(t, k, c, math.MaxInt64)
		}
	}
}

func TestTypeAndSignatureOfExample15(t *testing.T) {
	c := Cut{[]int64{1, 1, 1, 1, 0, 3, 3, 4}, 4}
	classes, err := example15.Type(c)
	if want := "[{1 [] [0 2 3] 1} {3 [2 3] [5 6] 5} {4 [2 3 6] [7] 7}]"; err != nil || fmt.Sprint(classes) != want {
		t.Errorf("the type is %v, %v, want %s", classes, err, want)
	}
	if signature, err := example15.Signature(c); signature != 190 || err != nil {
		t.Errorf("the signature is %d, %v, want 190", signature, err)
	}
}

func TestOverflowIsRefused(t *testing.T) {
	_, err := Knapsack{[]int64{math.MaxInt64, math.MaxInt64}, 1}.Valid(Cut{[]int64{1, 1}, 1})
	testkit.WantError(t, err, "the weights sum to more than")
	_, err = Knapsack{[]int64{1, 1}, 1}.Valid(Cut{[]int64{1 << 61, 1}, 1})
	testkit.WantError(t, err, "the coefficients sum to more than")
}

func TestTypesRefusesALongRow(t *testing.T) {
	k, y := hardRow(seeded(1), 40, 40)
	_, _, err := k.Separate(y, Options{P: 3, Method: Types})
	testkit.WantError(t, err, "40 items are too many for the method types")
}

func TestMinimalCovers(t *testing.T) {
	for seed := range uint64(300) {
		r := seeded(seed)
		k, _ := randomRow(r, 1+r.IntN(8))
		all := uint(1)<<len(k.Weights) - 1
		isCover := func(set uint) bool { return total(k.Weights, all&^set) < k.Demand }
		var want, got []uint
		for set := range all + 1 {
			if isCover(set) && !slices.ContainsFunc(indices(len(k.Weights)), func(j int) bool { return set>>j&1 == 1 && isCover(set&^(1<<j)) }) {
				want = append(want, set)
			}
		}
		covers, ok := k.minimalCovers(len(want))
		for _, cover := range covers {
			got = append(got, 0)
			for _, j := range cover {
				got[len(got)-1] |= 1 << j
			}
		}
		slices.Sort(got)
		if _, okWithLess := k.minimalCovers(len(want) - 1); !ok || okWithLess || !slices.Equal(got, want) {
			t.Fatalf("seed %d: %v has the covers %b, want %b", seed, k, got, want)
		}
	}
}
