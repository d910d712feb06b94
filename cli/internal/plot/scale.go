package plot

import (
	"math"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/decimal"
)

// Counts of significant digits.
const (
	roughDigits = 4  // for a difference
	valueDigits = 6  // for a value, at the least
	allDigits   = 15 // that a float64 keeps through a few operations
)

// isFlat reports whether two values differ by no more than an LP's rounding error,
// which a scale should not magnify.
func isFlat(a, b float64) bool {
	const (
		noise      = 1e-7  // relative to the values
		maxNoise   = 1e-3  // so that a large constant in the objective hides no progress
		resolution = 1e-12 // below which the ticks could not be told apart
	)
	size := max(math.Abs(a), math.Abs(b))
	return math.Abs(a-b) <= max(min(noise*size, maxNoise), resolution*max(size, 1))
}

// A scale maps values to positions along one side of the plot.
type scale struct {
	low, high float64 // the values at its ends
	from, to  float64 // their positions
	step      float64 // between ticks
}

// timeScale starts at 0, and goes a little past the run so that its last state,
// which may be the only one, has some width.
func timeScale(seconds float64) scale {
	const instant = 1e-6 // a clock may not have ticked at all
	if seconds < instant {
		seconds = 1
	}
	high := seconds * 1.06
	return scale{high: high, step: roundStep(high)}
}

// valueScale holds low and high, with a margin that keeps lines off the edges.
func valueScale(low, high float64) scale {
	margin := (high - low) / 16
	if isFlat(low, high) {
		margin = max(math.Abs(low)/64, 1)
	}
	low, high = low-margin, high+margin
	return scale{low: low, high: high, step: roundStep(high - low)}
}

// roundStep returns 1, 2 or 5 times a power of ten, which gives a span 3 to 9 ticks.
func roundStep(span float64) float64 {
	least := span / 8
	power := math.Pow10(exponent(least))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= least {
			return multiple * power
		}
	}
	return 10 * power
}

// exponent returns that of v in scientific notation. Unlike a logarithm, it is the
// same on every machine.
func exponent(v float64) int {
	_, text, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	e, _ := strconv.Atoi(text) // a finite number always has one
	return e
}

func (s scale) holds(v float64) bool { return s.low <= v && v <= s.high }

// at returns the position of v, or of the end that it lies beyond.
func (s scale) at(v float64) float64 {
	share := (min(max(v, s.low), s.high) - s.low) / (s.high - s.low)
	return s.from + float64(share*(s.to-s.from))
}

// ticks returns the multiples of the step that s holds.
func (s scale) ticks() []float64 {
	var ticks []float64
	for k := math.Floor(s.low / s.step); k <= math.Ceil(s.high/s.step); k++ {
		if v := decimal.Round(k*s.step, allDigits); s.holds(v) {
			ticks = append(ticks, v)
		}
	}
	return ticks
}

// label writes v with all its whole digits, and finely enough to find it between
// two ticks.
func (s scale) label(v float64) string {
	if isFlat(v, 0) {
		return "0"
	}
	return format(v, s.digitsFor(v))
}

// boundLabel is the label of a bound, rounded toward the safe side for this sense.
func (s scale) boundLabel(bound, sense float64) string {
	digits := s.digitsFor(bound)
	return format(decimal.RoundBound(bound, sense, digits), digits)
}

func (s scale) digitsFor(v float64) int {
	e := exponent(v)
	digits := max(valueDigits, e-exponent(s.step)+3)
	if e < allDigits {
		digits = max(digits, e+1)
	}
	return min(digits, allDigits)
}

// format writes v to so many significant digits, without trailing zeros. It uses an
// exponent only where that saves a long run of zeros.
func format(v float64, digits int) string {
	const maxZeros = 6
	v = decimal.Round(v, digits)
	if v == 0 {
		return "0" // and not -0
	}
	plain := strconv.FormatFloat(v, 'f', -1, 64)
	if zeros := len(plain) - len(strings.Trim(plain, "-0.")); zeros > maxZeros+1 || exponent(v) >= allDigits {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return plain
}
