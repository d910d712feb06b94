package lp

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

// Work is counted, so a bound on it shows that a step is not quadratic.
func TestOneLongRowTakesLittleWork(t *testing.T) {
	random, m := rand.New(rand.NewPCG(1, 6)), &model.Model{}
	var columns []int32
	var weights []float64
	for j := range 20000 {
		columns = append(columns, m.AddColumn(model.Binary(fmt.Sprint("x", j), 1+random.Float64())))
		weights = append(weights, 1)
	}
	m.AddRow(model.AtLeast("half", 10000), columns, weights)
	p := New(m, Options{})
	s, err := p.Solve(t.Context(), NoLimit)
	testkit.Check(t, err)
	slices.SortFunc(m.Columns, func(a, b model.Column) int { return cmp.Compare(a.Cost, b.Cost) })
	want := 0.0
	for _, c := range m.Columns[:10000] {
		want += c.Cost
	}
	testkit.Near(t, "the value", s.Bound, want, 1e-9)
	if p.Work() > 2e7 {
		t.Errorf("the solve takes %d units of work, want a thousand for each column at most", p.Work())
	}
}
