package hull

import "math"

const (
	// nearWhole is how far a scaled dual may be from a whole number and count as
	// one. A wrong guess only makes a weaker cut, since the oracle sets its side.
	nearWhole = 1e-6

	// roundings is how many scales near the limit are tried for a cut whose exact
	// multiple passes it.
	roundings = 6
)

// wholeCut turns the violated inequality α·y ≥ 1 into one of whole numbers.
func wholeCut(alpha, x []float64, oracle Oracle, opt Options) (Cut, Verdict) {
	var best Cut
	verdict, most := TooFine, opt.MinViolation
	try := func(scale int64) {
		c, ok := rounded(alpha, scale, oracle)
		switch {
		case !ok && verdict == TooFine:
			verdict = GaveUp
		case ok && c.RHS > 0 && c.RHS <= opt.MaxRHS && c.Violation(x) > most:
			best, verdict, most = c, Violated, c.Violation(x)
		}
	}
	if scale, ok := commonDenominator(alpha, opt.MaxRHS); ok {
		try(scale)
	}
	if verdict == TooFine {
		step := max(1, opt.MaxRHS/(4*roundings))
		for k := range min(roundings, opt.MaxRHS) {
			try(opt.MaxRHS - k*step)
		}
	}
	return best, verdict
}

// rounded returns the cut whose coefficients are nearest to scale·α.
func rounded(alpha []float64, scale int64, oracle Oracle) (c Cut, ok bool) {
	c.Coefficients = make([]int64, len(alpha))
	for j, a := range alpha {
		c.Coefficients[j] = int64(math.Round(min(a, 1) * float64(scale)))
	}
	c.RHS, ok = oracle.Least(c.Coefficients)
	if !ok || c.RHS == 0 {
		return c, ok
	}
	// A column whose coefficient reaches the side satisfies the cut alone, so a
	// larger one can be lowered.
	factor := c.RHS
	for j, a := range c.Coefficients {
		c.Coefficients[j] = min(a, c.RHS)
		factor = GCD(factor, c.Coefficients[j])
	}
	for j := range c.Coefficients {
		c.Coefficients[j] /= factor
	}
	c.RHS /= factor
	return c, true
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// commonDenominator returns the least scale up to limit that makes α whole.
func commonDenominator(alpha []float64, limit int64) (scale int64, ok bool) {
	scale = 1
	for _, a := range alpha {
		q, ok := denominator(float64(min(a, 1)*float64(scale)), limit/scale)
		if !ok {
			return 0, false
		}
		scale *= q
	}
	return scale, true
}

// denominator returns the least q up to limit that makes q·v whole. It walks the
// continued fraction of v.
func denominator(v float64, limit int64) (int64, bool) {
	before, q, rest := 0.0, 1.0, v
	for q <= float64(limit) {
		if product := float64(q * v); math.Abs(product-math.Round(product)) <= nearWhole {
			return int64(q), true
		}
		rest = 1 / (rest - math.Floor(rest))
		before, q = q, float64(math.Floor(rest)*q)+before
	}
	return 0, false
}
