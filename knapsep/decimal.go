package knapsep

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A decimal is digits·10^exponent, exactly.
type decimal struct {
	digits   *big.Int
	exponent int
}

// toDecimal returns the shortest decimal that reads as v, which is what a file
// would have said.
func toDecimal(v float64) decimal {
	if math.Abs(v) < 1e15 && v == math.Trunc(v) {
		return decimal{big.NewInt(int64(v)), 0}
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits, errDigits := strconv.ParseInt(whole+fraction, 10, 64)
	exponent, errExponent := strconv.Atoi(power)
	if err := errors.Join(errDigits, errExponent); err != nil {
		panic(err) // a valid model has finite numbers here
	}
	return decimal{big.NewInt(digits), exponent - len(fraction)}
}

// ceilAt returns d in units of 10^exponent, rounded up.
func (d decimal) ceilAt(exponent int) *big.Int {
	shift := int64(d.exponent - exponent)
	if shift == 0 {
		return d.digits
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(shift, -shift)), nil)
	if shift < 0 {
		return ceilDiv(d.digits, power)
	}
	return power.Mul(power, d.digits)
}

func (d decimal) minus(e decimal) decimal {
	exponent := min(d.exponent, e.exponent)
	return decimal{new(big.Int).Sub(d.ceilAt(exponent), e.ceilAt(exponent)), exponent}
}

func (d decimal) times(e decimal) decimal {
	return decimal{new(big.Int).Mul(d.digits, e.digits), d.exponent + e.exponent}
}

// ceilDiv returns ⌈a/b⌉ for positive b.
func ceilDiv(a, b *big.Int) *big.Int {
	q := new(big.Int).Neg(a)
	return q.Neg(q.Div(q, b))
}
