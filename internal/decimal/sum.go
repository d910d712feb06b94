package decimal

import (
	"math"
	"math/big"
	"strconv"
)

// A Sum adds numbers as the decimals that [Of] returns, without rounding: 0.1 and 0.2 make 0.3.
// An infinite term makes it infinite. The zero Sum is 0, and a copy is independent of its original.
type Sum struct {
	plain float64 // most sums have one term or small whole ones, and need no more than this
	exact *Number // any other sum; it is never changed
}

// SumBytes is the most memory that a [Sum] holds, with terms from 1e-324 to 1e308.
const SumBytes = 640

// SumOf returns the sum that has the one term v.
func SumOf(v float64) Sum { return Sum{plain: v} }

// Add adds v.
func (s *Sum) Add(v float64) { *s = s.Minus(SumOf(-v)) }

// Minus returns s - t.
func (s Sum) Minus(t Sum) Sum {
	rough := s.plain - t.plain
	isPlain := s.exact == nil && t.exact == nil && (s.plain == 0 || t.plain == 0 || isSmallAndWhole(s.plain) && isSmallAndWhole(t.plain))
	if isPlain || math.IsInf(rough, 0) || math.IsNaN(rough) {
		return SumOf(rough)
	}
	return Sum{exact: new(s.number().Minus(t.number()))}
}

func (s Sum) number() Number {
	if s.exact == nil {
		return Of(s.plain)
	}
	return *s.exact
}

// Value returns the float64 that is nearest to the sum.
func (s Sum) Value() float64 {
	if s.exact == nil {
		return s.plain
	}
	return s.exact.Float()
}

// IsRounded reports whether the sum has more digits than its Value can hold.
func (s Sum) IsRounded() bool {
	if s.exact == nil {
		return false
	}
	_, ok := s.exact.exactly()
	return !ok
}

// Exceeds reports whether the sum is greater than a limit.
func (s Sum) Exceeds(limit float64) bool {
	over := s.Minus(SumOf(limit))
	return over.plain > 0 || over.exact != nil && over.exact.Sign() > 0
}

// Parts returns numbers whose decimals add up to just this sum, which must not be negative. That is
// one number if a float64 can stand for the sum. Otherwise they have up to 15 digits each, and
// the last place of the sum is the 15th digit of the first, so that no part is far smaller than the
// terms were. Parts returns nil if the digits lie outside the range of a float64.
func (s Sum) Parts() (parts []float64) {
	const places = 14
	if math.IsInf(s.plain, 0) {
		return nil
	}
	unit := powerOf10(places)
	for sum := s.number(); ; {
		if v, ok := sum.exactly(); ok {
			return append(parts, v)
		}
		high, low := new(big.Int).DivMod(sum.digits, unit, new(big.Int))
		v, ok := Number{low.Add(low, unit), sum.exponent}.exactly()
		if !ok || high.Sign() == 0 {
			return nil
		}
		parts, sum = append(parts, v), Number{high.Sub(high, big.NewInt(1)), sum.exponent + places}
	}
}

// Float returns the float64 that is nearest to d.
func (d Number) Float() float64 {
	v, _ := strconv.ParseFloat(d.digits.String()+"e"+strconv.Itoa(d.exponent), 64) // too large a one is infinite
	return v
}

// exactly returns the float64 that stands for d, if there is one.
func (d Number) exactly() (v float64, ok bool) {
	v = d.Float()
	return v, !math.IsInf(v, 0) && Of(v).Minus(d).Sign() == 0
}

func powerOf10(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
