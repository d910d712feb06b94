package decimal

import (
	"math"
	"math/big"
	"strconv"
)

// A Sum adds finite numbers as the decimals that [Of] returns, without rounding: 0.1 and 0.2
// make 0.3. The zero Sum is 0, and a copy is independent of its original.
type Sum struct {
	whole int64  // most terms are small whole numbers, which need no memory
	rest  Number // of the other terms; it has no digits until there is one
}

// Add adds v.
func (s *Sum) Add(v float64) {
	const room = 1 << 61
	switch {
	case v == math.Trunc(v) && math.Abs(v) < 1e15 && -room < s.whole && s.whole < room:
		s.whole += int64(v)
	case s.rest.digits == nil:
		s.rest = Of(v)
	default:
		s.rest = s.rest.Minus(Of(-v))
	}
}

func (s Sum) number() Number {
	if s.rest.digits == nil {
		return Number{big.NewInt(s.whole), 0}
	}
	return s.rest.Minus(Number{big.NewInt(-s.whole), 0})
}

// Value returns the float64 that is nearest to the sum.
func (s Sum) Value() float64 {
	if s.rest.digits == nil {
		return float64(s.whole)
	}
	return s.number().Float()
}

// Exceeds reports whether the sum is greater than the finite limit.
func (s Sum) Exceeds(limit float64) bool { return s.number().Minus(Of(limit)).Sign() > 0 }

// Parts returns numbers whose decimals add up to just this sum, which must not be negative. That is
// one number if a float64 can stand for the sum. Otherwise they have up to 15 digits each, and
// the last place of the sum is the 15th digit of the first, so that no part is far smaller than the
// terms were. Parts returns nil if the digits lie outside the range of a float64.
func (s Sum) Parts() (parts []float64) {
	const places = 14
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
