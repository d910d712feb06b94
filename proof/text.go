package proof

import (
	"math/big"
	"strings"
)

// String returns the range as a clause: "the optimum is 261", or "the optimum is between 260.5 and 261".
// An optimum is exact unless it says "about". The ends of a wider range are rounded outward.
func (r Range) String() string {
	switch {
	case r.Infeasible:
		return "the model has no solution"
	case r.IsOptimum():
		return "the optimum is " + spelt(r.Lower)
	case r.Lower != nil && r.Upper != nil:
		return "the optimum is between " + rounded(r.Lower, -1) + " and " + rounded(r.Upper, 1)
	case r.Lower != nil:
		return "the optimum is at least " + rounded(r.Lower, -1)
	case r.Upper != nil:
		return "the optimum is at most " + rounded(r.Upper, 1)
	}
	return "the optimum may be anything"
}

// spelt returns v exactly, unless that is too long to read.
func spelt(v *big.Rat) string {
	const longest = 40 // characters
	places, isDecimal := v.FloatPrec()
	switch fraction := v.RatString(); {
	case isDecimal && places <= longest:
		return v.FloatString(places)
	case len(fraction) <= longest:
		return fraction + ", about " + rounded(v, -1)
	}
	return "a long fraction, about " + rounded(v, -1)
}

// rounded returns v as a decimal of about 12 digits, rounded down for the direction -1 and up for 1.
func rounded(v *big.Rat, direction int64) string {
	places := max(12-len(new(big.Int).Abs(v.Num()).String())+len(v.Denom().String()), 1)
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	turn := big.NewInt(-direction) // Div rounds down, so a number that is to go up has its sign turned
	digits := new(big.Int).Mul(v.Num(), scale)
	digits.Mul(digits, turn).Div(digits, v.Denom()).Mul(digits, turn)
	return strings.TrimSuffix(strings.TrimRight(new(big.Rat).SetFrac(digits, scale).FloatString(places), "0"), ".")
}
