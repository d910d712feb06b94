package extform_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

var forms = []extform.Form{extform.Compact, extform.Paper, extform.Pitch}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// randomCover has n columns of cost 1, and m rows of least to most columns.
func randomCover(r *rand.Rand, m, n, least, most int) *model.Model {
	cover := &model.Model{}
	for j := range n {
		cover.AddColumn(model.Binary(fmt.Sprint("x", j+1), 1))
	}
	for i := range m {
		var row []int32
		for _, j := range r.Perm(n)[:least+r.IntN(most-least+1)] {
			row = append(row, int32(j))
		}
		cover.AddRow(model.AtLeast(fmt.Sprint("r", i+1), 1), row, nil)
	}
	return cover
}

func withCosts(m *model.Model, cost func(j int) float64) *model.Model {
	m = m.Clone()
	for j := range m.Columns {
		m.Columns[j].Cost = cost(j)
	}
	return m
}

func lift(t testing.TB, m *model.Model, opt extform.Options) *model.Model {
	t.Helper()
	lifted, err := extform.Lift(m, opt)
	testkit.Check(t, err)
	return lifted
}

// wantAllCoversToLift has clp find an extension of every 0/1 solution of m to
// lifted, in one LP with a copy of lifted for each.
func wantAllCoversToLift(t *testing.T, what string, m, lifted *model.Model) {
	t.Helper()
	flat := testkit.Parse(t, testkit.Text(t, lifted, writers.Options{Relax: true}))
	all, solutions := &model.Model{}, testkit.Solutions(m)
	for _, x := range solutions {
		first := int32(len(all.Columns))
		for j, c := range flat.Columns {
			c.Name, c.Cost = "", 0
			if j < len(x) {
				c.Lower, c.Upper = max(c.Lower, x[j]), min(c.Upper, x[j])
			}
			all.AddColumn(c)
		}
		for i, r := range flat.Rows {
			columns, values := flat.Matrix.Line(i)
			columns, r.Name = slices.Clone(columns), ""
			for k := range columns {
				columns[k] += first
			}
			all.AddRow(r, columns, values)
		}
	}
	all.Constant = float64(len(solutions))
	t.Log(what)
	testkit.Near(t, what+": the number of covers that lift", testkit.Bound(t, all), all.Constant, 0)
}
