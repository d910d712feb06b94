package writers_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// Each column is pushed against one bound by its cost, and rows pin down the free
// ones, so the optimum is known and depends on every kind of bound and row.
func TestSolversAgreeOnEveryKindOfBoundAndRow(t *testing.T) {
	solvers := testkit.Solvers(t, "cbc", "glpsol")
	for seed := range uint64(8) {
		r := rand.New(rand.NewPCG(seed, 2))
		m := &model.Model{Maximize: seed%2 == 1, Constant: pick(r, 0, -2.5)}
		want := m.Constant
		for range 25 {
			c := model.Column{Lower: pick(r, -inf, -6, 0), Cost: pick(r, -1.25, 0.5, 3), Integer: r.IntN(2) == 0}
			c.Upper = max(c.Lower, pick(r, inf, -2, 0, 1, 4))
			j := m.AddColumn(c)
			at, side := c.Lower, -20.5
			if (c.Cost < 0) != m.Maximize {
				at, side = c.Upper, 20.5
			}
			if math.IsInf(at, 0) {
				row := model.Row{Lower: min(2*side, pick(r, -inf, -50)), Upper: max(2*side, pick(r, inf, 50))}
				at = side
				if side > 0 {
					row.Upper = 2 * side
				} else {
					row.Lower = 2 * side
				}
				m.AddRow(row, []int32{j}, []float64{2})
				if c.Integer {
					at = math.Trunc(at)
				}
			}
			want += c.Cost * at
		}
		m.AddColumn(model.Column{Name: "unused", Lower: 0.5, Upper: 2.5, Integer: true})
		m.AddRow(model.AtMost("void", 1), nil, nil)
		m.AddRow(model.Row{Name: "loose", Lower: -inf, Upper: inf}, []int32{0}, nil)
		for _, format := range formats {
			path := testkit.Save(t, m, writers.Options{Format: format, Compression: writers.Compression(seed / 2 % 2)})
			for _, solver := range solvers {
				if m.Maximize && format == writers.MPS && (solver == "cbc" || solver == "glpsol") {
					continue // they mishandle OBJSENSE, and the command warns of it
				}
				testkit.Near(t, fmt.Sprintf("seed %d, %s on %v", seed, solver, format), testkit.Solve(t, solver, path), want, 1e-8)
			}
		}
	}
}

func TestSolversLoadModelsWithNothingInThem(t *testing.T) {
	solvers := testkit.Solvers(t, "clp", "cbc", "glpsol")
	for _, m := range []*model.Model{{}, {Constant: 2}, {Columns: []model.Column{model.Binary("x", 0)}}} {
		for _, format := range formats {
			path := testkit.Save(t, m, writers.Options{Format: format})
			for _, solver := range solvers {
				testkit.Near(t, fmt.Sprint(solver, " on ", format), testkit.Solve(t, solver, path), m.Constant, 0)
			}
		}
	}
}
