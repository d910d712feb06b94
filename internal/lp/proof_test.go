package lp

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// replayed returns what package record makes of some duals of an LP of m.
func replayed(m *model.Model, p *LP, duals *record.Duals) float64 {
	m = m.Clone()
	for j := range m.Columns {
		m.Columns[j].Cost *= m.Sense()
	}
	m.Maximize = false
	return record.Replay(m, &record.Node{Implied: p.Implying(), Duals: duals})
}

// replays checks that the replay of a proved solution reaches its bound, but for the last digits.
func replays(m *model.Model, p *LP, s *Solution) error {
	if got := replayed(m, p, s.Duals); !s.Unproved && !(got >= s.Bound-1e-15*max(math.Abs(s.Bound), p.leastCost)) {
		return fmt.Errorf("the bound is %v, but its replay gives %v", s.Bound, got)
	}
	return nil
}

// withoutBounds returns a feasible LP whose columns have no upper bounds, and whose rows imply none.
// Some duals leave all its reduced costs positive, although many costs are 0 or negative.
func withoutBounds(seed uint64) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 2)), &model.Model{}
	n := 4 + random.IntN(30)
	point := make([]float64, n)
	for j := range point {
		point[j] = float64(random.IntN(4))
		m.AddColumn(model.Continuous(fmt.Sprint("x", j), float64(1+random.IntN(3))))
	}
	for range 2 + random.IntN(n) {
		var columns []int32
		var values []float64
		activity, dual := 0.0, float64(random.IntN(3))
		for k, j := range random.Perm(n)[:4] {
			a := float64((1+random.IntN(20))*(1-k%2*2)) / 8
			columns, values, activity = append(columns, int32(j)), append(values, a), activity+a*point[j]
			m.Columns[j].Cost += dual * a
		}
		m.AddRow(model.Row{Lower: activity, Upper: activity + []float64{0, 2, inf}[random.IntN(3)]}, columns, values)
	}
	return m
}

func TestColumnsWithoutBoundsGetTightProofs(t *testing.T) {
	for seed := range testkit.Scale[uint64](200, 3000) {
		m := withoutBounds(seed)
		p := newTestLP(m)
		for round := range 2 { // in the last, the slack rows are inactive
			s := solved(t, seed, p, m)
			if value := costOf(m, s.Point); s.Unproved || s.Bound < value-1e-9*max(math.Abs(value), 1) {
				t.Fatalf("seed %d, round %d: the bound is %v (unproved: %v), want just below %v", seed, round, s.Bound, s.Unproved, value)
			}
			p.AddCuts(nil)
		}
	}
}

// Each row has a penalty without an upper bound, which is whole in every second row.
func TestFirstOrderBoundsWithPenaltiesReplay(t *testing.T) {
	for seed := range testkit.Scale[uint64](60, 600) {
		random, m := rand.New(rand.NewPCG(seed, 3)), &model.Model{}
		const sites = 15
		for j := range sites {
			m.AddColumn(model.Column{Name: fmt.Sprint("x", j), Cost: 1 + 9*random.Float64(), Upper: []float64{1, inf}[j%2], Integer: true})
		}
		for i := range 30 {
			penalty := m.AddColumn(model.Column{Name: fmt.Sprint("s", i), Cost: float64(random.IntN(8)) * 0.7, Upper: inf, Integer: i%2 == 0})
			near := random.Perm(sites)
			m.AddRow(model.AtLeast("", float64(1+i%3)), []int32{int32(near[0]), int32(near[1]), int32(near[2]), penalty}, nil)
		}
		vertex, p := solved(t, seed, newTestLP(m), m), New(m, Options{})
		for _, steps := range []int{10, 100, 2000} {
			s, err := p.approximate(t.Context(), steps)
			testkit.Check(t, err)
			testkit.Check(t, replays(m, p, s))
			if short := 1 - s.Bound/vertex.Bound; s.Unproved || short < -1e-9 || steps == 2000 && short > 1e-3 {
				t.Fatalf("seed %d, %d steps: the bound is %v (unproved: %v), and the LP's value %v", seed, steps, s.Bound, s.Unproved, vertex.Bound)
			}
		}
	}
}

// A row that asks for less than the optimum makes each LP infeasible. Without upper bounds, the
// replay may give a finite bound, but that is far above any solution of the other rows.
func TestRaysReplay(t *testing.T) {
	for _, upper := range []float64{100, inf} {
		for seed := range testkit.Scale[uint64](200, 2000) {
			m := withoutBounds(seed)
			var columns []int32
			var costs []float64
			for j, c := range m.Columns {
				m.Columns[j].Upper = upper
				columns, costs = append(columns, int32(j)), append(costs, c.Cost)
			}
			m.AddRow(model.AtMost("", solved(t, seed, newTestLP(m), m).Bound-0.5), columns, costs)
			p := New(m, Options{})
			if _, err := p.Solve(t.Context(), NoLimit); !errors.Is(err, ErrInfeasible) {
				t.Fatalf("seed %d: got %v, want an infeasible LP", seed, err)
			}
			if got := replayed(m, p, p.Ray()); got < inf && (upper < inf || got < 1e8) {
				t.Fatalf("seed %d: with the upper bounds %v, the ray proves only %v", seed, upper, got)
			}
		}
	}
}
