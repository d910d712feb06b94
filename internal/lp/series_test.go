package lp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

// Each LP is a random part of one packing problem, with new sides. So the basis of the one before
// has columns and rows that are gone, and lacks others.
func TestSeriesStartsFromAnyBasis(t *testing.T) {
	const columns, rows = 8, 7
	r := rand.New(rand.NewPCG(1, 0))
	entry := func(i, j int) float64 { return float64((i*j+i+2*j)%4) / 4 }
	var s Series
	basis := Basis{}
	for round := range 100 {
		m, kept := &model.Model{}, r.Perm(columns)[:3+r.IntN(columns-2)]
		var all []int32
		s.Begin()
		for _, j := range kept {
			all = append(all, s.AddColumn(Key(j), -float64(1+j%3), 2))
			own := m.AddColumn(model.Continuous("", -float64(1+j%3)))
			m.AddRow(model.AtMost("", 2), []int32{own}, nil)
		}
		for _, i := range r.Perm(rows)[:1+r.IntN(rows)] {
			var values []float64
			for _, j := range kept {
				values = append(values, entry(i, j))
			}
			side := float64(r.IntN(5)) / 2
			s.AddRow(Key(columns+i), math.Inf(-1), side, all, values)
			m.AddRow(model.AtMost("", side), all, values)
		}
		s.StartFrom(basis)
		point, _, err := s.Solve(t.Context())
		testkit.Check(t, err)
		s.Save(basis)
		testkit.Near(t, fmt.Sprint("the value in round ", round), costOf(m, point), exactValue(m), 1e-9)
	}
}
