package scan

import (
	"math"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/decimal"
)

// safeDigits is how many digits of any decimal a float64 holds.
const safeDigits = 15

// RangeEnd returns the other side of a row that MPS gives by one side and a signed width, and whether
// that is their exact sum. A program that wrote more than 15 digits took the width in floating point,
// as 0.30000000000000004 for the range from -0.1 to 0.2. So the end is then found in the same way.
func RangeEnd(side, width float64) (end float64, isExact bool) {
	sum := decimal.SumOf(side)
	sum.Add(width)
	if end = side + width; end != sum.Value() && decimal.Round(side, safeDigits) == side && decimal.Round(width, safeDigits) == width {
		end = sum.Value()
	}
	return end, end == sum.Value() && !sum.IsRounded()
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
