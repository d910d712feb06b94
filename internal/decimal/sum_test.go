package decimal_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/internal/decimal"
)

// draws are ways to draw a number, each with whether a row of them has a short equivalent.
var draws = []struct {
	draw    func(*rand.Rand) float64
	isShort bool
}{
	{func(r *rand.Rand) float64 { return float64(1+r.IntN(9)) / 3 }, true},
	{func(r *rand.Rand) float64 { return float64(1+r.IntN(9)) * 1000 / 7 }, true},
	{func(r *rand.Rand) float64 { return float64(1+r.IntN(9)) * 0.1 }, true},
	{func(r *rand.Rand) float64 { return float64(5_000_000*(1+r.IntN(3))+r.IntN(3)) / 1e7 }, true},
	{func(r *rand.Rand) float64 { return float64(1+r.IntN(1e9)) / 1e12 }, true},
	{func(r *rand.Rand) float64 { return 1 - r.Float64() }, false},
	{func(r *rand.Rand) float64 { return (1 - r.Float64()) * math.Pow10(r.IntN(60)-40) }, false},
}

func exactSum(values []float64, mask int) *big.Rat {
	sum := new(big.Rat)
	for j, v := range values {
		if mask>>j&1 == 1 {
			sum.Add(sum, decimal.Rat(v))
		}
	}
	return sum
}

func TestSumsAndWholeRowsAgreeWithFractions(t *testing.T) {
	const n = 6
	for seed := range uint64(105) {
		random, kind := rand.New(rand.NewPCG(seed, 0)), draws[int(seed)%len(draws)]
		var weights []float64
		var sum decimal.Sum
		for j := range n {
			weights = append(weights, kind.draw(random))
			sum.Add(weights[j])
		}
		want := exactSum(weights, -1)
		if nearest, _ := want.Float64(); sum.Value() != nearest || exactSum(sum.Parts(), -1).Cmp(want) != 0 ||
			sum.Exceeds(nearest) != (want.Cmp(decimal.Rat(nearest)) > 0) {
			t.Fatalf("seed %d: %v add up to %v, in the parts %v", seed, weights, sum.Value(), sum.Parts())
		}
		limit, _ := exactSum(weights, 1+random.IntN(1<<n-1)).Float64() // so that some choice nearly ties
		k, isEquivalent := decimal.WholeKnapsack(weights, limit)
		if kind.isShort && !isEquivalent {
			t.Errorf("seed %d: %v ≤ %v has no equivalent", seed, weights, limit)
		}
		for x := range 1 << n {
			fits, fitsWhole := exactSum(weights, x).Cmp(decimal.Rat(limit)) <= 0, exactSum(k.Weights, x).Cmp(decimal.Rat(k.Limit)) <= 0
			if fits && !fitsWhole || isEquivalent && fits != fitsWhole {
				t.Fatalf("seed %d: %v ≤ %v and %v differ at %b", seed, weights, limit, k, x)
			}
		}
	}
}
