package record_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/model"
)

func leastCost(m *model.Model) float64 {
	least := math.Inf(1)
	for _, x := range testkit.GridSolutions(m) {
		least = min(least, testkit.Cost(m, x))
	}
	return least
}

// boundOf returns what a reduction proves if each part is solved by enumeration.
func boundOf(split *record.Split) float64 {
	var bounds []float64
	for _, part := range split.Parts {
		bounds = append(bounds, leastCost(part.Model))
	}
	return split.Bound(bounds)
}

// corrupted returns a copy of a reduction with one of the mistakes that a reducer could make.
func corrupted(r record.Reduction, m *model.Model, random *rand.Rand) record.Reduction {
	r.Steps, r.Parts = slices.Clone(r.Steps), slices.Clone(r.Parts)
	column, row := func() int32 { return random.Int32N(int32(len(m.Columns))) }, func() int32 { return random.Int32N(int32(len(m.Rows))) }
	at := random.IntN(len(r.Steps) + 1)
	switch mistake := random.IntN(10); {
	case mistake == 0 || at == len(r.Steps):
		r.Steps = slices.Insert(r.Steps, at, covering.Step{Rule: covering.Rule(random.IntN(3)), Column: column(), Other: column(), Row: row()})
	case mistake == 1:
		r.Steps = slices.Delete(r.Steps, at, at+1)
	case mistake == 2:
		r.Steps = slices.Insert(r.Steps, at, r.Steps[at])
	case mistake == 3:
		r.Steps[at].Column, r.Steps[at].Other = r.Steps[at].Other, r.Steps[at].Column
	case mistake == 4:
		r.Steps[at].Other = column()
	case mistake == 5:
		r.Steps[at].Row = row()
	case mistake == 6:
		r.Steps[at].Triangles = append(slices.Clone(r.Steps[at].Triangles), [2]int32{row(), row()})
	case mistake == 7:
		r.Steps[at].Triangles = nil
	case mistake == 8 && len(r.Parts) > 0:
		r.Parts = append(r.Parts, r.Parts[0][:1])
	default:
		r.Parts = append(r.Parts, []int32{row()})
	}
	return r
}

func TestNoReductionProvesAFalseBound(t *testing.T) {
	t.Parallel()
	const noise = 1e-9
	rules, refused, weakened := map[covering.Rule]int{}, 0, 0
	for seed := range testkit.Scale[uint64](400, 4000) {
		random := rand.New(rand.NewPCG(seed, 1))
		m := testkit.RandomReducible(random)
		for j := range m.Columns {
			m.Columns[j].Cost *= m.Sense()
		}
		m.Maximize = false
		g, err := covering.Read(m)
		testkit.Check(t, err)
		optimum, right := leastCost(m), reduce.Reduce(t.Context(), g.Model, g).Reduction
		split, err := record.ReplayReduction(g.Model, right)
		if testkit.Check(t, err); math.Abs(boundOf(split)-optimum) > noise {
			t.Fatalf("seed %d: the reduction proves %v, want %v", seed, boundOf(split), optimum)
		}
		for _, step := range right.Steps {
			rules[step.Rule]++
		}
		for range 12 {
			wrong := corrupted(right, m, random)
			switch split, err := record.ReplayReduction(g.Model, wrong); {
			case err != nil:
				refused++
			case boundOf(split) > optimum+noise:
				t.Fatalf("seed %d: %+v proves %v, but a solution costs %v", seed, wrong, boundOf(split), optimum)
			case boundOf(split) < optimum-noise:
				weakened++
			}
		}
	}
	if min(rules[covering.Alone], rules[covering.Dominated], rules[covering.Outdone], refused, weakened) < 20 {
		t.Errorf("the rules were used %v times; %d wrong reductions were refused, and %d proved less", rules, refused, weakened)
	}
}

// Each of these reductions would prove more than the optimum, if it were taken on trust.
func TestWrongStepsAreRefused(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + 5 c + 3 h\nst\n a + b >= 1\n a + c >= 1\n b + c >= 1\n b + c >= 2\n 2 h >= 1\n a + h >= 1\nbinary\n a b c\nend")
	const a, b, c, h, ab, ac, bc, twice, half, ah = 0, 1, 2, 3, 0, 1, 2, 3, 4, 5
	for name, r := range map[string]record.Reduction{
		"a dearer column dominates":     {Steps: []covering.Step{{Rule: covering.Dominated, Column: a, Other: c}}},
		"a continuous one is merged":    {Steps: []covering.Step{{Rule: covering.Dominated, Column: h, Other: a}}},
		"a continuous one is forced":    {Steps: []covering.Step{{Rule: covering.Alone, Column: h, Row: half}}},
		"a column is not alone":         {Steps: []covering.Step{{Rule: covering.Alone, Column: c, Row: ac}}},
		"a dearer column outdoes":       {Steps: []covering.Step{{Rule: covering.Outdone, Column: c, Other: a, Row: ac}}},
		"a triangle is none":            {Steps: []covering.Step{{Rule: covering.Outdone, Column: a, Other: b, Row: ab, Triangles: [][2]int32{{bc, ah}}}}},
		"a row has lost its triangle":   {Steps: []covering.Step{{Rule: covering.Outdone, Column: a, Other: b, Row: ab}}, Parts: [][]int32{{bc}}},
		"a sum is in a row with demand": {Steps: []covering.Step{{Rule: covering.Dominated, Column: a, Other: b}}, Parts: [][]int32{{twice}}},
		"two parts share a column":      {Parts: [][]int32{{ab}, {ac}}},
	} {
		if _, err := record.ReplayReduction(m, r); err == nil {
			t.Errorf("%s, and the replay accepts that", name)
		}
	}
}
