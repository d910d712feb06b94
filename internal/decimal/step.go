package decimal

import (
	"math"
	"slices"
)

// maxPlaces is how many decimal places [Step] tries.
const maxPlaces = 6

// Step returns the greatest short decimal of which all values are multiples. It returns 0 if
// there is none, and infinity if all values are 0.
func Step(values []float64) float64 { return StepWithin(values, maxPlaces) }

// StepWithin is [Step] for values with up to so many decimal places, which are at most 22.
func StepWithin(values []float64, mostPlaces int) float64 {
	for places, scale := 0, 1.0; places <= mostPlaces; places, scale = places+1, 10*scale {
		if slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v*scale) > 1<<52 || math.Round(v*scale)/scale != v }) {
			continue
		}
		divisor := int64(0)
		for _, v := range values {
			for rest := int64(math.Round(math.Abs(v * scale))); rest != 0 && divisor != 1; {
				divisor, rest = rest, divisor%rest
			}
		}
		if divisor == 0 {
			return math.Inf(1)
		}
		return float64(divisor) / scale
	}
	return 0
}
