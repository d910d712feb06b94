package certify

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestArithmeticAcrossTheLimitOfMachineWords(t *testing.T) {
	random := rand.New(rand.NewPCG(26, 0))
	for range 20000 {
		var v [3]number
		var exact [3]*big.Rat
		for k := range v {
			exact[k] = big.NewRat(int64(random.Uint64())>>random.IntN(64)|1, random.Int64()>>random.IntN(80)|1)
			v[k] = fromRat(exact[k])
		}
		got, want := v[0].times(v[1]).minus(v[2]).over(v[1]).plus(v[0]), new(big.Rat).Mul(exact[0], exact[1])
		want.Sub(want, exact[2]).Quo(want, exact[1]).Add(want, exact[0])
		floor := new(big.Int).Div(want.Num(), want.Denom())
		if string(got.appendTo(nil)) != " "+want.RatString() || string(got.floor().appendTo(nil)) != " "+floor.String() {
			t.Fatalf("%v give %v, rounded down %v, want %v", exact, got.big(), got.floor().big(), want)
		}
	}
}

func TestSolveSatisfiesEquationsThatHaveASolution(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 26))
		planted := make([]number, 1+random.IntN(12))
		for j := range planted {
			planted[j] = integer(random.Int64N(100)).over(integer(1 + random.Int64N(9)))
		}
		var given, equations []equation
		for range random.IntN(16) {
			var f form
			for j := range planted {
				if random.IntN(3) == 0 {
					f.terms = append(f.terms, term{int32(j), integer(2*random.Int64N(6) - 5)})
				}
			}
			given = append(given, equation{f, f.valueAt(planted), true})
			// One that is not urgent is wrong, and has to give way.
			equations = append(equations, equation{form{terms: slices.Clone(f.terms)}, one, false}, equation{form{terms: slices.Clone(f.terms)}, f.valueAt(planted), true})
		}
		values := make([]number, len(planted))
		if !solve(equations, values, new(int64(solvingWork))) {
			t.Fatalf("seed %d: the work has run out", seed)
		}
		for i, e := range given {
			if !(form{terms: e.terms}).valueAt(values).equals(e.rhs) {
				t.Fatalf("seed %d: equation %d does not hold", seed, i)
			}
		}
	}
}
