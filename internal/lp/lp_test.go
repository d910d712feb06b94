package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	generated "github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/model"
)

var inf = math.Inf(1)

// valueOf returns the bound of a solution in the model's terms.
func valueOf(m *model.Model, s *Solution) float64 { return m.Constant + m.Sense()*s.Bound }

// costOf returns the cost of a point, as if the model minimised and had no constant.
func costOf(m *model.Model, point []float64) (cost float64) {
	for j, c := range m.Columns {
		cost += m.Sense() * c.Cost * point[j]
	}
	return cost
}

// A testLP remembers the order of the model's rows.
type testLP struct {
	*LP
	rows []*row
}

func newTestLP(m *model.Model) testLP {
	p := New(m, Options{})
	return testLP{p, slices.Clone(p.pool.active)}
}

// certify checks a solution against the model alone: the point is feasible, and the
// duals give a bound that equals its value.
func certify(m *model.Model, p testLP, s *Solution) error {
	duals := make([]float64, len(m.Rows))
	for i, r := range p.rows {
		duals[i] = m.Sense() * r.dual
	}
	bound := valueOf(m, s)
	const tolerance = 1e-6
	sign, value, dual := 1.0, m.Constant, m.Constant
	if m.Maximize {
		sign = -1
	}
	// side returns the bound that a multiplier leans on. A missing one needs about 0.
	var flaw error
	side := func(name string, multiplier, size, lower, at, upper float64) float64 {
		if sign*multiplier < 0 {
			lower = upper
		}
		if math.Abs(multiplier) <= 1e-9*size || math.IsInf(lower, 0) && math.Abs(multiplier) <= tolerance*max(1, size) {
			return at
		} else if math.IsInf(lower, 0) {
			flaw = fmt.Errorf("%s has the multiplier %v on a missing bound", name, multiplier)
		}
		return lower
	}
	reduced, sizes := make([]float64, len(m.Columns)), make([]float64, len(m.Columns))
	for i, r := range m.Rows {
		activity, size := 0.0, 1.0
		columns, values := m.Matrix.Line(i)
		for k, j := range columns {
			activity, size = activity+values[k]*s.Point[j], size+math.Abs(values[k]*s.Point[j])
			reduced[j], sizes[j] = reduced[j]-values[k]*duals[i], sizes[j]+math.Abs(values[k]*duals[i])
		}
		if !(r.Lower-tolerance*size <= activity && activity <= r.Upper+tolerance*size) {
			return fmt.Errorf("row %d is at %v, outside %v to %v", i, activity, r.Lower, r.Upper)
		}
		dual += duals[i] * side(r.Name, duals[i], 0, r.Lower, activity, r.Upper)
	}
	for j, c := range m.Columns {
		x, d := s.Point[j], c.Cost+reduced[j]
		if !(c.Lower <= x && x <= c.Upper) {
			return fmt.Errorf("column %d is at %v, outside %v to %v", j, x, c.Lower, c.Upper)
		}
		value, dual = value+c.Cost*x, dual+d*side(c.Name, d, sizes[j], c.Lower, x, c.Upper)
	}
	if allowed := tolerance * max(1, math.Abs(value)); !(math.Abs(value-bound) <= allowed && math.Abs(value-dual) <= allowed) {
		return fmt.Errorf("the bound is %v, but the point has %v and the duals prove %v", bound, value, dual)
	}
	return flaw
}

// A generator makes LPs around a point that is feasible.
type generator struct {
	*rand.Rand
	m      *model.Model
	point  []float64
	costs  []float64 // whole numbers
	scales []int     // of the columns, as powers of 10
	spread int       // the largest scale
}

func (g *generator) scale() int { return g.IntN(2*g.spread+1) - g.spread }

// shortDecimal returns v times a power of 10, rounded as a number in a file is.
func shortDecimal(v float64, exponent int) float64 {
	if exponent < 0 {
		return v / math.Pow10(-exponent)
	}
	return v * math.Pow10(exponent)
}

// sides returns bounds of any kind around v, often at v itself, and a multiplier that
// leans on a finite one. Such multipliers keep the LP bounded.
func (g *generator) sides(v float64, scale int) (lower, upper, multiplier float64) {
	gap := func() float64 { return []float64{0, 0, 1, 3, inf, inf}[g.IntN(6)] }
	lower, upper, multiplier = shortDecimal(v-gap(), scale), shortDecimal(v+gap(), scale), float64(g.IntN(7)-3)
	if multiplier > 0 && lower == -inf || multiplier < 0 && upper == inf {
		multiplier = 0
	}
	return lower, upper, multiplier
}

// addRow adds a row that the point satisfies. If priced, the costs lean on it.
func (g *generator) addRow(priced bool) {
	var columns []int32
	var whole, values []float64
	activity, scale := 0.0, g.scale()
	for _, j := range g.Perm(len(g.point))[:g.IntN(min(len(g.point), 8)+1)] {
		a := float64(g.IntN(9) - 4)
		columns, values, activity = append(columns, int32(j)), append(values, shortDecimal(a, scale-g.scales[j])), activity+a*g.point[j]
		whole = append(whole, a)
	}
	lower, upper, y := g.sides(activity, scale)
	g.m.AddRow(model.Row{Lower: lower, Upper: upper}, columns, values)
	for k, j := range columns {
		if priced {
			g.costs[j] += y * whole[k]
		}
	}
}

func generate(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), m: &model.Model{Constant: 7}, spread: int(seed % 3 * 2)}
	for range 1 + g.IntN(40) {
		x, scale := float64(g.IntN(5)-2), g.scale()
		lower, upper, cost := g.sides(x, scale)
		g.point, g.scales, g.costs = append(g.point, x), append(g.scales, scale), append(g.costs, cost)
		g.m.AddColumn(model.Column{Lower: lower, Upper: upper})
	}
	for range g.IntN(40) {
		g.addRow(true)
	}
	g.m.Maximize = seed%2 == 0
	for j, cost := range g.costs {
		g.m.Columns[j].Cost = g.m.Sense() * shortDecimal(cost, -g.scales[j])
	}
	return g
}

func solved(t *testing.T, seed uint64, p testLP, m *model.Model) *Solution {
	t.Helper()
	s, err := p.Solve(t.Context(), NoLimit)
	if err == nil {
		err = errors.Join(certify(m, p, s), replays(m, p.LP, s))
	}
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return s
}

func TestRandomProgramsCloseTheirGap(t *testing.T) {
	for seed := range uint64(3000) {
		m := generate(seed).m
		solved(t, seed, newTestLP(m), m)
	}
}

func TestWarmSolvesEqualColdOnes(t *testing.T) {
	for seed := range uint64(400) {
		g := generate(seed)
		p := newTestLP(g.m)
		for range 6 {
			for j := range p.dominated {
				p.dominated[j] = g.IntN(2) == 0
			}
			warm, cold := solved(t, seed, p, g.m), solved(t, seed, newTestLP(g.m), g.m)
			testkit.Near(t, fmt.Sprint("the warm value of seed ", seed), warm.Bound, cold.Bound, 1e-6)

			p.AddCuts(nil)
			first := len(g.m.Rows)
			for range g.IntN(6) {
				g.addRow(false)
			}
			more := newTestLP(g.m)
			for _, r := range more.rows[first:] {
				p.activate(r)
			}
			p.rows, p.implied, p.implying = append(p.rows, more.rows[first:]...), more.implied, more.implying
			if j := g.IntN(len(g.point)); g.IntN(2) == 0 {
				c := &g.m.Columns[j]
				c.Lower = shortDecimal(g.point[j], g.scales[j])
				c.Upper = c.Lower
				p.SetBounds(int32(j), c.Lower, c.Upper)
				for i, r := range newTestLP(g.m).rows { // the leeways depend on the bounds
					p.rows[i].lower.leeway, p.rows[i].upper.leeway = r.lower.leeway, r.upper.leeway
				}
				p.implied, p.implying = impliedBounds(boundsOf(g.m), p.rows)
			}
		}
	}
}

func TestDeactivatingSlackRowsTakesNoStep(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "weighted.scp"))
	p := newTestLP(m)
	s, steps := solved(t, 0, p, m), p.simplex.Iterations()
	p.AddCuts(nil)
	again := solved(t, 0, p, m)
	if len(p.pool.inactive) == 0 || p.simplex.Iterations() != steps {
		t.Errorf("%d more steps with %d inactive rows", p.simplex.Iterations()-steps, len(p.pool.inactive))
	}
	testkit.Near(t, "the bound", again.Bound, s.Bound, 1e-12)
}

func TestInfeasibleAndUnbounded(t *testing.T) {
	for seed := range uint64(1000) {
		// No point is better than the optimum.
		m := generate(seed).m
		value := valueOf(m, solved(t, seed, newTestLP(m), m)) - m.Constant
		var columns []int32
		var costs []float64
		for j, c := range m.Columns {
			columns, costs = append(columns, int32(j)), append(costs, c.Cost)
		}
		better, cut := model.AtMost("", value-1), m.Clone()
		if m.Maximize {
			better = model.AtLeast("", value+1)
		}
		cut.AddRow(better, columns, costs)

		// Two columns that can rise together make a ray, which is no use without a point.
		for _, c := range []struct {
			m    *model.Model
			want error
		}{{cut, ErrInfeasible}, {withRay(m), ErrUnbounded}, {withRay(cut), ErrInfeasible}} {
			if _, err := New(c.m, Options{}).Solve(t.Context(), NoLimit); !errors.Is(err, c.want) {
				t.Fatalf("seed %d: got %v, want %v", seed, err, c.want)
			}
		}
	}
}

func withRay(m *model.Model) *model.Model {
	m = m.Clone()
	cost := -1.0
	if m.Maximize {
		cost = 1
	}
	m.AddRow(model.Exactly("", 1), []int32{m.AddColumn(model.Continuous("", cost)), m.AddColumn(model.Continuous("", 0))}, []float64{1, -2})
	return m
}

func TestInterruptedSolveCanGoOn(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "steiner27.stn"))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := newTestLP(m)
	if _, err := p.Solve(ctx, NoLimit); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
	testkit.Near(t, "the value", solved(t, 0, p, m).Bound, 9, 1e-9)
}

func TestWrongCertificatesAreRefused(t *testing.T) {
	p := New(testkit.Parse(t, "min\n - x\nst\n x - y >= 1\n x - y <= 1.5\nend"), Options{})
	for _, multipliers := range [][]float64{{1, -1}, {1, 0}, {-1, 1}, {0, 0}} {
		if p.provesInfeasible(multipliers) {
			t.Errorf("%v proves a feasible LP infeasible", multipliers)
		}
	}
	proves := func(x, y, dx, dy float64) bool {
		return errors.Is(p.judgeRay(simplex.Ray{Point: []float64{x, y}, Direction: []float64{dx, dy}}), ErrUnbounded)
	}
	if proves(0, 0, 1, 1) || proves(1, 0, 1, 0.999) || proves(1, 0, -1, -1) || !proves(1, 0, 1, 1) {
		t.Error("only a feasible point with the direction (1, 1) proves the LP unbounded")
	}
}

// The sites and the penalties of each model form a graph, whose LP has an optimum in halves.
func TestCostsFarApartKeepNineDigits(t *testing.T) {
	for seed := range uint64(300) {
		random, m := rand.New(rand.NewPCG(seed, 1)), &model.Model{}
		const n = 7
		for j := range n {
			cost := []float64{0, 0, 0, 1e8, 1e12}[random.IntN(5)] + float64(1+random.IntN(9))
			m.AddColumn(model.Column{Name: fmt.Sprint("x", j), Upper: []float64{1, inf}[random.IntN(2)], Cost: cost})
		}
		for range 4 + random.IntN(8) {
			pair := random.Perm(n)
			m.AddRow(model.AtLeast("", 1), []int32{int32(pair[0]), int32(pair[1])}, nil)
		}
		value := inf
		for _, x := range testkit.GridSolutions(m) {
			value = min(value, costOf(m, x))
		}
		if s := solved(t, seed, newTestLP(m), m); s.Unproved || s.Bound > value || s.Bound < value*(1-1e-9) {
			t.Fatalf("seed %d: the bound is %v (unproved: %v), want just below %v", seed, s.Bound, s.Unproved, value)
		}
	}
}

func TestFirstOrderBoundsAreSafeAndClose(t *testing.T) {
	for seed, kind := range []string{"wsites", "maxcover", "twice", "partial", "packing"} {
		m, err := generated.Model(kind, 300, 1)
		testkit.Check(t, err)
		for j := range m.Columns {
			m.Columns[j].Cost *= math.Pow10(4*seed - 8)
		}
		vertex, p := solved(t, 0, newTestLP(m), m), newTestLP(m)
		for _, steps := range []int{0, 100, 3000} {
			s, err := p.approximate(t.Context(), steps)
			testkit.Check(t, err)
			testkit.Check(t, replays(m, p.LP, s))
			if short := (vertex.Bound - s.Bound) / math.Abs(vertex.Bound); s.Unproved || short < -1e-9 || steps == 3000 && short > 1e-4 {
				t.Errorf("%s, %d steps: the bound is %v, and the LP's value %v", kind, steps, s.Bound, vertex.Bound)
			}
		}
		testkit.Near(t, "the value after crossing over", solved(t, 0, p, m).Bound/vertex.Bound, 1, 1e-9)
	}
}

func TestFirstOrderIsTheSameOnAnyNumberOfCores(t *testing.T) {
	m, err := generated.Model("maxcover", 2000, 1)
	testkit.Check(t, err)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	run := func(cores int) *Solution {
		runtime.GOMAXPROCS(cores)
		s, err := New(m, Options{}).approximate(t.Context(), 150)
		testkit.Check(t, err)
		return s
	}
	if one, five := run(1), run(5); !reflect.DeepEqual(one, five) {
		t.Errorf("one core reaches %v, and five reach %v", one.Bound, five.Bound)
	}
}
