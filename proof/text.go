package proof

import (
	"math/big"
	"strings"
)

// String returns the range as a clause: "the optimum is 261", or "the optimum is between 260.5 and 261".
// An optimum is exact, and may be a fraction. The ends of a wider range are rounded outward.
func (r Range) String() string {
	switch {
	case r.Infeasible:
		return "the model has no solution"
	case r.IsOptimum():
		if places, exact := r.Lower.FloatPrec(); exact {
			return "the optimum is " + r.Lower.FloatString(places)
		}
		return "the optimum is " + r.Lower.RatString() + ", about " + rounded(r.Lower, -1)
	case r.Lower != nil && r.Upper != nil:
		return "the optimum is between " + rounded(r.Lower, -1) + " and " + rounded(r.Upper, 1)
	case r.Lower != nil:
		return "the optimum is at least " + rounded(r.Lower, -1)
	case r.Upper != nil:
		return "the optimum is at most " + rounded(r.Upper, 1)
	}
	return "the optimum may be anything"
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
