package hull

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// A list is an oracle that knows the minimal points of its set, as bit masks.
type list []uint

func (l list) Propose(alpha []float64, limit float64, add func([]int32)) bool {
	for _, mask := range l {
		var ones []int32
		cost := 0.0
		for ; mask != 0; mask &= mask - 1 {
			j := bits.TrailingZeros(mask)
			ones, cost = append(ones, int32(j)), cost+alpha[j]
		}
		if cost < limit {
			add(ones)
			break
		}
	}
	return true
}

func (l list) Least(alpha []int64) (int64, bool) {
	least := int64(math.MaxInt64)
	for _, mask := range l {
		cost := int64(0)
		for j, a := range alpha {
			cost += a * int64(mask>>j&1)
		}
		least = min(least, cost)
	}
	return least, true
}

var fine = Options{MaxRHS: 1e5, MinViolation: 1e-5}

func randomList(r *rand.Rand, d int) (l list) {
	for range 1 + r.IntN(30) {
		l = append(l, 1+r.UintN(1<<d-1))
	}
	return l
}

func TestOddCycle(t *testing.T) {
	covers := list{0b01011, 0b10110, 0b01101, 0b11010, 0b10101}
	c, verdict := new(Separator).Separate([]float64{.5, .5, .5, .5, .5}, covers, fine)
	if verdict != Violated || c.RHS != 3 || !slices.Equal(c.Coefficients, []int64{1, 1, 1, 1, 1}) {
		t.Errorf("got %v with the verdict %d, want the sum of all to be at least 3", c, verdict)
	}
}

func TestMixturesAreInside(t *testing.T) {
	var s Separator
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 1))
		x := make([]float64, 2+r.IntN(12))
		l := randomList(r, len(x))
		for range 8 {
			mask := l[r.IntN(len(l))]
			for j := range x {
				x[j] += float64(mask>>j&1) / 8
			}
		}
		if c, verdict := s.Separate(x, l, fine); verdict != Inside {
			t.Fatalf("seed %d: the verdict is %d with %v, want inside", seed, verdict, c)
		}
	}
}

// A point that misses some valid inequality must get a cut that is at least as violated.
func TestCutsAreValidAndMostViolated(t *testing.T) {
	var s Separator
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 2))
		d := 2 + r.IntN(12)
		l, x, known := randomList(r, d), make([]float64, d), Cut{Coefficients: make([]int64, d)}
		for j := range x {
			x[j], known.Coefficients[j] = r.Float64(), 1+r.Int64N(5)
		}
		known.RHS, _ = l.Least(known.Coefficients)
		shrink := 0.95 / (1 - known.Violation(x))
		for j := range x {
			x[j] *= shrink
		}
		c, verdict := s.Separate(x, l, fine)
		if least, _ := l.Least(c.Coefficients); verdict != Violated || least != c.RHS || c.Violation(x) < 0.05-1e-4 {
			t.Fatalf("seed %d: got %v with the verdict %d and the least value %d", seed, c, verdict, least)
		}
		c, verdict = s.Separate(x, l, Options{MaxRHS: 2, MinViolation: 1e-5})
		if least, _ := l.Least(c.Coefficients); verdict == Inside || verdict == Violated && (least < c.RHS || c.RHS > 2) {
			t.Fatalf("seed %d: with sides up to 2, got %v with the verdict %d", seed, c, verdict)
		}
	}
}

type quitter struct{ list }

func (quitter) Least([]int64) (int64, bool) { return 0, false }

func TestNoCutWithoutTheExactOracle(t *testing.T) {
	if _, verdict := new(Separator).Separate([]float64{.1, .1}, quitter{list{1, 2}}, fine); verdict != GaveUp {
		t.Errorf("the verdict is %d, want that it gave up", verdict)
	}
}
