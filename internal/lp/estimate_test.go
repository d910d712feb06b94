package lp

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestEstimateIsNearTheOptimumOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	m := testkit.Located(400, 1)
	point, reduced := Estimate(m)
	exact, err := New(m, Options{}).Solve(t.Context(), NoLimit)
	testkit.Check(t, err)
	testkit.Near(t, "the value", costOf(m, point), exact.Bound, 1e-4)

	runtime.GOMAXPROCS(2)
	if again, reducedAgain := Estimate(m); !slices.Equal(again, point) || !slices.Equal(reducedAgain, reduced) {
		t.Error("two cores give another point than one")
	}
}

func TestEstimateGivesNumbersWithoutAnOptimum(t *testing.T) {
	for _, text := range []string{
		"min\n - x + y\nst\n x - y >= 1\nbounds\n y free\nend",
		"min\n x\nst\n x + y >= 3\n x + y <= 1\nend",
	} {
		point, reduced := Estimate(testkit.Parse(t, text))
		if slices.ContainsFunc(slices.Concat(point, reduced), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
			t.Errorf("got %v and %v for\n%s", point, reduced, text)
		}
	}
}
