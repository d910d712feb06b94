package decimal

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
)

// wholeDigits is the most digits that the limit of a [Knapsack] has. Floating point then adds the
// weights of any choice near that limit without rounding.
const wholeDigits = 14

// A Knapsack is the row Weights·x ≤ Limit on binary columns, in whole numbers.
type Knapsack struct {
	Weights []float64
	Limit   float64
}

// WholeKnapsack returns a row of whole numbers that each binary x with weights·x ≤ limit satisfies,
// where the numbers count as the decimals that [Of] returns. All must be finite and above 0.
//
// It also reports whether no other x satisfies that row. This is so if the limit has at most 14 digits
// down to the last place of any weight. It is also so for longer numbers that lie very close to
// simple fractions, as 0.3333333333333334 and 0.30000000000000004 do. Any others are rounded down.
func WholeKnapsack(weights []float64, limit float64) (k Knapsack, isEquivalent bool) {
	row := inLastPlaces(weights, limit)
	if short := shortEquivalent(row); short != nil && digitsOf(short[0]) <= wholeDigits {
		return knapsackOf(short), true
	}
	digits := digitsOf(row[0])
	unit := powerOf10(max(digits-wholeDigits, 0))
	for j, v := range row {
		row[j] = new(big.Int).Div(v, unit)
	}
	return knapsackOf(row), digits <= wholeDigits
}

// inLastPlaces returns the limit and then the weights, as multiples of the last place that any has.
// A weight above the limit becomes twice the limit, since no x can use it either way.
func inLastPlaces(weights []float64, limit float64) (row []*big.Int) {
	numbers := []Number{Of(limit)}
	exponent := numbers[0].exponent
	for _, w := range weights {
		d := Of(w)
		if w > limit {
			d = numbers[0].Times(Of(2))
		}
		numbers, exponent = append(numbers, d), min(exponent, d.exponent)
	}
	for _, d := range numbers {
		row = append(row, d.CeilAt(exponent))
	}
	return row
}

// shortEquivalent returns an equivalent row of far smaller numbers, if all numbers lie very close to
// fractions with one small denominator. Otherwise it returns nil.
func shortEquivalent(row []*big.Int) []*big.Int {
	const (
		largestDenominator = 366 // months, minutes and days are the usual divisors of a cost
		probes             = 8   // the least round numbers, which refute nearly all denominators at once
	)
	zeros := make(map[*big.Int]int, len(row))
	for _, v := range row {
		zeros[v] = digitsOf(v) - len(strings.TrimRight(v.String(), "0"))
	}
	leastRound := slices.SortedStableFunc(slices.Values(row), func(a, b *big.Int) int { return cmp.Compare(zeros[a], zeros[b]) })[:min(len(row), probes)]
	for places := digitsOf(row[0]); places > 0; places-- {
		unit := powerOf10(places)
		for d := range int64(largestDenominator) {
			if denominator := big.NewInt(d + 1); shortened(leastRound, denominator, unit) != nil {
				if short := shortened(row, denominator, unit); short != nil {
					return short
				}
			}
		}
	}
	return nil
}

func digitsOf(v *big.Int) int { return len(v.String()) }

// shortened returns an equivalent row of far smaller numbers, or nil.
//
// Each number of the row, times the factor, is p·unit + e, where p·unit is the nearest multiple. Let
// m be greater than the sum of all |e|. If m ≤ unit, the p decide whether a choice fits, and the e
// only break a tie. That stays so with m in the place of the unit, so p·m + e is equivalent.
func shortened(row []*big.Int, factor, unit *big.Int) []*big.Int {
	const (
		leastGain  = 1000 // a smaller one comes by chance
		proportion = 100  // m is so many times the least that it can be, which keeps the ratios of the numbers to 1%
	)
	var multiples, errs []*big.Int
	m, most := big.NewInt(1), new(big.Int).Div(unit, new(big.Int).Mul(factor, big.NewInt(leastGain)))
	half := new(big.Int).Rsh(unit, 1)
	for _, v := range row {
		p, e := new(big.Int).Mul(v, factor), new(big.Int)
		p.DivMod(p.Add(p, half), unit, e)
		if m.Add(m, new(big.Int).Abs(e.Sub(e, half))).Cmp(most) > 0 {
			return nil
		}
		multiples, errs = append(multiples, p), append(errs, e)
	}
	m.Mul(m, big.NewInt(proportion))
	for j, p := range multiples {
		p.Add(p.Mul(p, m), errs[j])
	}
	return multiples
}

func knapsackOf(row []*big.Int) Knapsack {
	k := Knapsack{Limit: float64(row[0].Int64())}
	for _, v := range row[1:] {
		k.Weights = append(k.Weights, float64(v.Int64()))
	}
	return k
}
