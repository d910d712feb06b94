// Package decimal computes without rounding, on the decimals that a file states. In it,
// 0.8 - 0.7 is 0.1.
package decimal

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Number is digits·10^exponent, exactly.
type Number struct {
	digits   *big.Int
	exponent int
}

// Of returns the shortest decimal that reads as the finite v, which is what a file
// would have said.
func Of(v float64) Number {
	if isSmallAndWhole(v) {
		return Number{big.NewInt(int64(v)), 0}
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits, errDigits := strconv.ParseInt(whole+fraction, 10, 64)
	exponent, errExponent := strconv.Atoi(power)
	if err := errors.Join(errDigits, errExponent); err != nil {
		panic(err) // a valid model has finite numbers here
	}
	return Number{big.NewInt(digits), exponent - len(fraction)}
}

// isSmallAndWhole reports whether v is a whole number of up to 15 digits. Floating point adds two such exactly.
func isSmallAndWhole(v float64) bool { return math.Abs(v) < 1e15 && v == math.Trunc(v) }

// Rat returns the decimal that [Of] returns as a fraction, or nil if v is not finite.
func Rat(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// Exponent returns a power of ten of which d is a whole multiple.
func (d Number) Exponent() int { return d.exponent }

// Sign returns -1, 0 or 1.
func (d Number) Sign() int { return d.digits.Sign() }

// CeilAt returns d in units of 10^exponent, rounded up. The result must not be
// overwritten.
func (d Number) CeilAt(exponent int) *big.Int {
	shift := int64(d.exponent - exponent)
	if shift == 0 {
		return d.digits
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(shift, -shift)), nil)
	if shift < 0 {
		return CeilDiv(d.digits, power)
	}
	return power.Mul(power, d.digits)
}

// Minus returns d - e.
func (d Number) Minus(e Number) Number {
	exponent := min(d.exponent, e.exponent)
	return Number{new(big.Int).Sub(d.CeilAt(exponent), e.CeilAt(exponent)), exponent}
}

// Times returns d·e.
func (d Number) Times(e Number) Number {
	return Number{new(big.Int).Mul(d.digits, e.digits), d.exponent + e.exponent}
}

// CeilDiv returns ⌈a/b⌉ for positive b.
func CeilDiv(a, b *big.Int) *big.Int {
	q := new(big.Int).Neg(a)
	return q.Neg(q.Div(q, b))
}
