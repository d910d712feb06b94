package scan

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/decimal"
)

// safeDigits is how many digits of any decimal a float64 holds.
const safeDigits = 15

// A Sum adds numbers as the decimals that a file gave, so that 0.1 + 0.7 is 0.8. It loses no
// digit on the way, however many terms it has. Sum{Value: v} has the one term v.
type Sum struct {
	Value float64  // the nearest to the sum
	exact *big.Rat // the sum, if Value reads as another decimal; it is never changed
}

// SumBytes is the most memory that a rounded [Sum] holds, with terms from 1e-324 to 1e308.
const SumBytes = 640

// IsRounded reports whether s has more digits than its Value can hold.
func (s Sum) IsRounded() bool { return s.exact != nil }

// Plus returns s + t. If one is infinite, so is the result.
func (s Sum) Plus(t Sum) Sum {
	switch rough := s.Value + t.Value; {
	case s == Sum{}:
		return Sum{rough, t.exact} // which is never -0
	case t == Sum{}:
		return s
	case !Possible(rough, rough):
		return Sum{Value: rough}
	}
	exact := new(big.Rat).Add(s.rat(), t.rat())
	nearest, _ := exact.Float64()
	if math.IsInf(nearest, 0) || decimal.Rat(nearest).Cmp(exact) == 0 {
		return Sum{Value: nearest}
	}
	return Sum{nearest, exact}
}

// Minus returns s - t.
func (s Sum) Minus(t Sum) Sum {
	if t.Value = -t.Value; t.exact != nil {
		t.exact = new(big.Rat).Neg(t.exact)
	}
	return s.Plus(t)
}

func (s Sum) rat() *big.Rat {
	if s.exact != nil {
		return s.exact
	}
	return decimal.Rat(s.Value)
}

// RangeEnd returns the other side of a row that MPS gives by one side and a signed width, and whether
// that is their exact sum. A program that wrote more than 15 digits took the width in floating point,
// as 0.30000000000000004 for the range from -0.1 to 0.2. So the end is then found in the same way.
func RangeEnd(side, width float64) (end float64, isExact bool) {
	sum := Sum{Value: side}.Plus(Sum{Value: width})
	if end = side + width; end != sum.Value && decimal.Round(side, safeDigits) == side && decimal.Round(width, safeDigits) == width {
		end = sum.Value
	}
	return end, end == sum.Value && !sum.IsRounded()
}

// LosesDigits reports whether field, which reads as the finite v, is another number than the shortest
// decimal that does. That takes more than 15 digits, or a size below 1e-307.
func LosesDigits(field []byte, v float64) bool {
	const safeSize = 1e-307
	if len(field) <= safeDigits && math.Abs(v) >= safeSize {
		return false
	}
	return digitsOf(string(field)) != digitsOf(strconv.FormatFloat(v, 'e', -1, 64))
}

// digitsOf returns the digits of a number from the first to the last that is not 0.
func digitsOf(number string) string {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
}
