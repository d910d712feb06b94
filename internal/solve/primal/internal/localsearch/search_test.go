package localsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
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
	s.Run(ctx, math.MaxInt64)
	if s.Work() != before {
		t.Errorf("did %d units of work after the context had ended", s.Work()-before)
	}
}

// wander runs a search on a random problem in short slices. After each it calls check,
// and gives a hint that is nonsense.
func wander(t *testing.T, seed uint64, check func(*Search)) *Search {
	random := rand.New(rand.NewPCG(seed, 3))
	const m, n = 150, 120
	s := New(randomRows(random, m, n, 4+int(seed%12)), randomCosts(random, n, whole), seed)
	nonsense := func(r *rand.Rand) float64 {
		return []float64{0, 1, 5 * r.NormFloat64(), math.Inf(1), math.NaN()}[r.IntN(5)]
	}
	for range 40 {
		s.Run(t.Context(), 100_000)
		check(s)
		s.Guide(randomCosts(random, n, nonsense), randomCosts(random, n, nonsense), nonsense(random))
	}
	return s
}

func TestCoversStayValidAndNeverGetDearer(t *testing.T) {
	for seed := range uint64(24) {
		last := math.Inf(1)
		wander(t, seed, func(s *Search) {
			cost := checkedBest(t, s)
			if cost > last {
				t.Fatalf("seed %d: the best cover went from %g to %g", seed, last, cost)
			}
			last = cost
		})
	}
}

func TestScoresMatchTheirDefinition(t *testing.T) {
	for seed := range uint64(12) {
		wander(t, seed, func(s *Search) {
			now, want := s.now, make([]int64, len(s.cost))
			for i, r := range now.rows {
				members := now.core.At(i)
				chosen := slices.DeleteFunc(slices.Clone(members), func(j int32) bool { return !now.has(j) })
				switch len(chosen) {
				case 0:
					for _, j := range members {
						want[j] += r.weight + now.clock
					}
				case 1:
					want[chosen[0]] += r.weight
				}
			}
			for j, c := range now.columns {
				if got := c.score + int64(c.open)*now.clock; got != want[j] {
					t.Fatalf("seed %d: column %d scores %d, want %d", seed, j, got, want[j])
				}
			}
			for _, e := range now.chosen.heap {
				if e.key != float64(want[e.column])*now.columns[e.column].inverse || e.before(now.chosen.heap[0]) {
					t.Fatalf("seed %d: column %d is out of place in the queue", seed, e.column)
				}
			}
		})
	}
}

func TestSameCallsGiveTheSameCover(t *testing.T) {
	a, b := wander(t, 7, func(*Search) {}), wander(t, 7, func(*Search) {})
	first, _ := a.Best()
	if second, _ := b.Best(); !slices.Equal(first, second) || a.Work() != b.Work() {
		t.Errorf("got %v after %d units of work, and then %v after %d", first, a.Work(), second, b.Work())
	}
}

func TestGraftTakesOnlyTheBetterPatches(t *testing.T) {
	// The best cover is 0 2 4. The selection is better in the first row, worse in the
	// second, and leaves the third uncovered.
	var rows covering.Sets
	rows.Close(0, 1)
	rows.Close(2, 3)
	rows.Close(4, 5)
	s := New(&rows, []float64{3, 2, 2, 3, 2, 2}, 1)
	s.now, s.best = newSelection(&rows, &s.rowsOf, s.price), newSelection(&rows, &s.rowsOf, s.price)
	for _, j := range []int32{0, 2, 4} {
		s.best.add(j)
	}
	s.now.add(1)
	s.now.add(3)
	s.graft()
	if got, _ := s.Best(); !slices.Equal(got, []int32{1, 2, 4}) {
		t.Errorf("the best cover is %v, want [1 2 4]", got)
	}
}

func TestReachesTheBestKnownCovers(t *testing.T) {
	for name, want := range map[string]float64{
		"orlib/scp46.txt": 560, "orlib/scp49.txt": 641, "orlib/scp61.txt": 138, "orlib/scpa1.txt": 253,
		"orlib/scpb1.txt": 69, "orlib/scpnrg1.txt": 176, "steiner/data.81": 61, "pace/hs_084.hgr": 491,
	} {
		m := testkit.Load(t, testkit.Data(t, name))
		rows, err := covering.Find(m)
		testkit.Check(t, err)
		at, err := lp.New(m, lp.Options{}).Solve(t.Context(), lp.NoLimit)
		testkit.Check(t, err)
		cost := make([]float64, len(m.Columns))
		for j, c := range m.Columns {
			cost[j] = c.Cost
		}
		s := New(&rows.Supports, cost, 1)
		s.Guide(at.Point, at.Reduced, at.Bound)
		for _, got := s.Best(); got > want && s.Work() < 2e9; _, got = s.Best() {
			s.Run(t.Context(), 1e7)
		}
		if got := checkedBest(t, s); got > want {
			t.Errorf("%s: the best cover costs %g, want %g", name, got, want)
		}
	}
}

func TestStartFrom(t *testing.T) {
	gains := 0
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows, cost := randomRows(random, 120, 80, 12), randomCosts(random, 80, whole)
		long := New(rows, cost, seed)
		long.Run(t.Context(), 300_000)
		good, want := long.Best()

		s := New(rows, cost, seed)
		if checkedBest(t, s) > want {
			gains++
		}
		s.StartFrom(good[1:]) // which is no cover
		checkedBest(t, s)
		if s.StartFrom(good); checkedBest(t, s) > want {
			t.Errorf("seed %d: the best cover costs %v after a start of %v", seed, checkedBest(t, s), want)
		}
		s.Run(t.Context(), 50_000)
		checkedBest(t, s)
	}
	if gains == 0 {
		t.Error("no start was better than the first cover")
	}
}
