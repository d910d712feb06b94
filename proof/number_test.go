package proof

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// The numbers have all sizes around those at which machine words overflow.
func TestNumbersAgreeWithBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (number, *big.Rat) {
		r := big.NewRat(int64(random.Uint64())>>random.IntN(64), 1+random.Int64N(1<<62)>>random.IntN(90))
		v, ok := parseNumber([]byte(r.String()))
		if !ok {
			t.Fatalf("%v is not read", r)
		}
		return v, r
	}
	for range 30000 {
		a, exactA := draw()
		b, exactB := draw()
		c, exactC := draw()
		got, want := a.times(b).plus(c).plus(a), new(big.Rat).Mul(exactA, exactB)
		want.Add(want, exactC).Add(want, exactA)
		excess := new(big.Rat).Sub(got.ceil().rat(), want)
		if got.String() != want.RatString() || got.isWhole() != want.IsInt() || got.cmp(c) != want.Cmp(exactC) ||
			!got.ceil().rat().IsInt() || excess.Sign() < 0 || excess.Cmp(big.NewRat(1, 1)) >= 0 {
			t.Fatalf("%v·%v + %v + %v gives %v, rounded up %v, want %v", a, b, c, a, got, got.ceil(), want)
		}
	}
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]string{
		"-0": "0", "+3": "3", "010": "10", "010/08": "5/4", "-.5": "-1/2", "2.": "2", "010.50": "21/2", "-9223372036854775808": "-9223372036854775808",
		"00000000000000000000010": "10",
		"":                        "", "-": "", ".": "", "1/": "", "/2": "", "1/0": "", "1/-2": "", "--1": "", "1.5/2": "", "1e3": "", "1_0": "", "inf": "",
		"00000000000000000000010/3": "",
	} {
		if v, ok := parseNumber([]byte(text)); ok != (want != "") || ok && v.String() != want {
			t.Errorf("%q is read as %v (%v), want %q", text, v, ok, want)
		}
	}
}
