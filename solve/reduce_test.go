package solve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/solve"
)

// The continuous columns of these models are whole in some optimum, or the grid has their halves.
func TestReductionsAgainstEnumeration(t *testing.T) {
	t.Parallel()
	reduced, split, seeds := 0, 0, testkit.Scale(300, 2000)
	for seed := range uint64(seeds) {
		m := testkit.RandomReducible(rand.New(rand.NewPCG(seed, 35)))
		optimum := math.Inf(1)
		for _, x := range testkit.GridSolutions(m) {
			optimum = min(optimum, m.Sense()*(testkit.Cost(m, x)+m.Constant))
		}
		continuous := func(c model.Column) bool { return !c.Integer }
		if r := run(t, m, solve.Options{}); slices.ContainsFunc(m.Columns, continuous) && r.Optimal && m.Sense()*r.Best < optimum {
			optimum = m.Sense() * r.Best // it is off the grid, so only the certificate can judge it
		}
		if r := wantOptimum(t, m, m.Sense()*optimum); r.Reduced != nil {
			reduced, split = reduced+1, split+min(r.Reduced.Components, 1)
		}
	}
	if reduced < seeds/2 || split < seeds/10 {
		t.Errorf("only %d models were reduced, and %d of those had a component left", reduced, split)
	}
}

// randomGraph returns the vertex cover of a graph with many triangles, in which each vertex is joined to
// some of the few before it.
func randomGraph(random *rand.Rand, vertices, costs int) *model.Model {
	m := &model.Model{}
	for v := range int32(vertices) {
		m.AddColumn(model.Binary("", float64(1+random.IntN(costs))))
		for u := max(v-7, 0); u < v; u++ {
			if random.IntN(5) < 2 {
				m.AddRow(model.AtLeast("", 1), []int32{u, v}, nil)
			}
		}
	}
	return m
}

// These keep components that need cuts and trees, in columns that stand for several.
func TestComponentsAgainstCbc(t *testing.T) {
	t.Parallel()
	components := 0
	for seed := range testkit.Scale[uint64](4, 8) {
		models := []*model.Model{randomGraph(rand.New(rand.NewPCG(seed, 36)), 200, 1+int(seed%3))}
		for _, kind := range []string{"sites", "wsites", "streets"} {
			m, err := generate.Model(kind, 300, seed)
			testkit.Check(t, err)
			models = append(models, m)
		}
		for _, m := range models {
			if r := wantOptimum(t, m, cbcOptimum(t, m)); r.Reduced != nil {
				components += r.Reduced.Components
			}
		}
	}
	if components < 16 {
		t.Errorf("only %d components were solved", components)
	}
}

// The map would use up the whole effort.
func TestAnUnboundedComponentEndsTheRun(t *testing.T) {
	m := testkit.Located(6000, 1)
	z, w := m.AddColumn(model.Continuous("z", -1)), m.AddColumn(model.Continuous("w", 0))
	m.AddRow(model.AtMost("", 0), []int32{z, w}, []float64{1, -1})
	for range 3000 { // these make a split worth while
		m.AddRow(model.AtLeast("", 1), []int32{m.AddColumn(model.Binary("", 1)), m.AddColumn(model.Binary("", 1)), m.AddColumn(model.Binary("", 1))}, nil)
	}
	r := run(t, m, solve.Options{Initial: slices.Repeat([]float64{1}, len(m.Columns)), Effort: 0.2})
	if r.Stopped != solve.StopUnbounded || r.Reduced == nil {
		t.Errorf("the run ends as %v after %+v", r.Stopped, r.Reduced)
	}
}

func TestAnOptimumWithHugeCostsIsItsOwnBound(t *testing.T) {
	for seed := range uint64(50) {
		m := testkit.RandomPlain(rand.New(rand.NewPCG(seed, 37)))
		for j := range m.Columns {
			m.Columns[j].Cost = 1e11 + float64(j%4)
		}
		if r := run(t, m, solve.Options{}); !r.Optimal || r.Best != testkit.Optimum(m) || r.Bound != r.Best {
			t.Errorf("seed %d: the run ends as %v with %+v, want %v", seed, r.Stopped, r.Progress, testkit.Optimum(m))
		}
	}
}
