package localsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/testkit"
)

// randomRows returns m rows of one to longest of the n columns.
func randomRows(random *rand.Rand, m, n, longest int) *covering.Sets {
	rows := new(covering.Sets)
	for range m {
		for _, j := range slices.Sorted(slices.Values(random.Perm(n)[:1+random.IntN(min(n, longest))])) {
			rows.Push(int32(j))
		}
		rows.Close()
	}
	return rows
}

func randomCosts(random *rand.Rand, n int, draw func(*rand.Rand) float64) []float64 {
	cost := make([]float64, n)
	for j := range cost {
		cost[j] = draw(random)
	}
	return cost
}

func whole(r *rand.Rand) float64 { return float64(1 + r.IntN(20)) }

var costKinds = map[string]func(*rand.Rand) float64{
	"equal":      func(*rand.Rand) float64 { return 1 },
	"whole":      whole,
	"tenths":     func(r *rand.Rand) float64 { return whole(r) / 10 },
	"fractional": func(r *rand.Rand) float64 { return 0.01 + r.Float64() },
	"close":      func(r *rand.Rand) float64 { return 1e12 + whole(r) },
	"huge":       func(r *rand.Rand) float64 { return whole(r) * 1e305 },
	"tiny":       func(r *rand.Rand) float64 { return whole(r) * math.SmallestNonzeroFloat64 },
	"penalties":  func(r *rand.Rand) float64 { return []float64{whole(r), whole(r), 1e30}[r.IntN(3)] },
	"far apart":  func(r *rand.Rand) float64 { return math.Pow10(r.IntN(601) - 300) },
}

func covers(rows *covering.Sets, has func(int32) bool) bool {
	for i := range rows.Len() {
		if !slices.ContainsFunc(rows.At(i), has) {
			return false
		}
	}
	return true
}

// optimum returns the least cost of a cover, by trying every set of columns.
func optimum(rows *covering.Sets, cost []float64) float64 {
	least := math.Inf(1)
	for mask := range 1 << len(cost) {
		sum := 0.0
		for j, c := range cost {
			sum += c * float64(mask>>j&1)
		}
		if sum < least && covers(rows, func(j int32) bool { return mask>>j&1 == 1 }) {
			least = sum
		}
	}
	return least
}

// checkedBest returns the cost of the best cover, once it has seen that this is a cover
// of that cost with no column to spare.
func checkedBest(t *testing.T, s *Search) float64 {
	t.Helper()
	columns, cost := s.Best()
	in, sum := make([]bool, len(s.cost)), 0.0
	for _, j := range columns {
		in[j] = true
		sum += s.cost[j]
	}
	if sum != cost || !slices.IsSorted(columns) || !covers(s.rows, func(j int32) bool { return in[j] }) {
		t.Fatalf("%v is not a cover of cost %g", columns, cost)
	}
	for _, spare := range columns {
		if covers(s.rows, func(j int32) bool { return in[j] && j != spare }) {
			t.Fatalf("%v does not need column %d", columns, spare)
		}
	}
	return cost
}

func TestFindsTheOptimumOfSmallProblems(t *testing.T) {
	for name, draw := range costKinds {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(100) {
				random := rand.New(rand.NewPCG(seed, 1))
				n := 1 + random.IntN(12)
				rows, cost := randomRows(random, random.IntN(25), n, 6), randomCosts(random, n, draw)
				s := New(rows, cost, seed)
				checkedBest(t, s)
				s.Run(t.Context(), 1e6)
				if got, want := checkedBest(t, s), optimum(rows, cost); got > want*(1+1e-14) {
					t.Errorf("seed %d: the best cover costs %g, want %g", seed, got, want)
				}
			}
		})
	}
}

func TestRunKeepsToItsWorkAndContext(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := New(randomRows(random, 300, 200, 12), randomCosts(random, 200, whole), 1)
	before := s.Work()
	s.Run(t.Context(), 5e6)
	testkit.Near(t, "work", float64(s.Work()-before), 5e6, 0.01)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	before = s.Work()
	if s.Run(ctx, math.MaxInt64); s.Work() != before {
		t.Errorf("did %d units of work after the context had ended", s.Work()-before)
	}
}
