package decimal

import (
	"math"

	"github.com/extform/extform/internal/precise"
)

// Precise returns the decimal that a file stated as the finite v, to about 32 digits. The float64 0.1
// is too large by 6e-18, and that matters where large terms cancel.
//
// A number of more than 15 digits was printed from a float64, and stands for itself. So does one
// whose power of ten a float64 cannot hold.
func Precise(v float64) precise.Sum {
	const mostDigits, largestExactPower = 1e15, 22
	s := precise.Sum{High: v}
	if math.Abs(v) < mostDigits && v == math.Trunc(v) {
		return s
	}
	d := Of(v)
	digits, places := float64(d.digits.Int64()), max(d.exponent, -d.exponent)
	switch power := math.Pow10(places); {
	case math.Abs(digits) >= mostDigits || places > largestExactPower:
	case d.exponent < 0:
		s.Low = -math.FMA(v, power, -digits) / power
	default:
		s.Low = math.FMA(digits, power, -v)
	}
	return s
}
