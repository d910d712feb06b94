package certify

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

// A plainTree solves a part whose costs are whole by the textbook's branch and bound.
type plainTree struct {
	t     *testing.T
	part  *record.Part
	lp    *lp.LP
	best  float64
	point []float64

	leaning, fixedAtOne *int // how often a sum had a negative reduced cost, and was fixed by it
}

func (s *plainTree) node() *record.Node {
	at, err := s.lp.Solve(s.t.Context(), lp.NoLimit)
	if err != nil {
		return &record.Node{Duals: s.lp.Ray()}
	}
	n := &record.Node{Duals: at.Duals}
	for j, d := range at.Reduced {
		if _, upper := s.lp.Bounds(int32(j)); s.part.IsSum[j] && d < -1e-6 && upper > 0 {
			*s.leaning++
		}
	}
	j := int32(slices.IndexFunc(at.Point, func(x float64) bool { return math.Abs(x-math.Round(x)) > 1e-6 }))
	if j < 0 && at.Bound < s.best-0.5 {
		s.best, s.point = math.Round(at.Bound), nil
		for _, x := range at.Point {
			s.point = append(s.point, math.Round(x))
		}
	}
	if gap := s.best - 0.999 - at.Bound; gap > 0 {
		for _, f := range at.Fixings(s.part.Model.Columns, gap) {
			if lower, upper := s.lp.Bounds(f.Column); lower < upper {
				n.Fixed = append(n.Fixed, f)
				s.lp.SetBounds(f.Column, f.Value, f.Value)
				defer s.lp.SetBounds(f.Column, lower, upper)
				if s.part.IsSum[f.Column] {
					*s.fixedAtOne += int(f.Value)
				}
			}
		}
		n.Branch.Column = j
		for value := range 2 {
			s.lp.SetBounds(j, float64(value), float64(value))
			n.Children = append(n.Children, s.node())
		}
		s.lp.SetBounds(j, 0, 1)
	}
	return n
}

// withShadows returns a random covering model in which each column dominates a second one.
func withShadows(random *rand.Rand) *model.Model {
	const n = 30
	m := &model.Model{}
	for j := range 2 * n {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), float64(2+j%n%7+j/n*random.IntN(2))))
	}
	for i := range 70 {
		var columns []int32
		for _, j := range random.Perm(n)[:2+random.IntN(3)] {
			columns = append(columns, []int32{int32(j), int32(n + j)}[:1+random.IntN(2)]...)
		}
		m.AddRow(model.AtLeast(fmt.Sprint("r", i), 1), columns, nil)
	}
	return m
}

// The search takes a sum of columns for a 0/1 column, and its duals lean on that upper bound.
func TestATreeOnSumsOfColumnsIsCertifiedInFull(t *testing.T) {
	leaning, fixedAtOne := 0, 0
	for seed := range uint64(150) {
		m := withShadows(rand.New(rand.NewPCG(seed, 2)))
		g, err := covering.Read(m)
		testkit.Check(t, err)
		reduced := reduce.Reduce(t.Context(), m, g)
		e := &Evidence{Model: m}
		e.Split, err = record.ReplayReduction(m, reduced.Reduction)
		testkit.Check(t, err)
		var points [][]float64
		for _, part := range e.Split.Parts {
			s := &plainTree{t: t, part: part, lp: lp.New(part.Model, lp.Options{}), best: math.Inf(1), leaning: &leaning, fixedAtOne: &fixedAtOne}
			at, err := s.lp.Solve(t.Context(), lp.NoLimit)
			testkit.Check(t, err)
			rows, err := covering.Read(part.Model)
			testkit.Check(t, err)
			cuts, err := covercut.New(rows).Separate(t.Context(), at.Point, covercut.Options{Rows: 6, MaxRHS: 3, Reduced: at.Reduced})
			testkit.Check(t, err)
			s.lp.AddCuts(cuts)
			own := &Evidence{Model: part.Model, Root: s.node()}
			e.Parts, points = append(e.Parts, Part{own, Claim{Point: s.point, Optimal: true, Bound: s.best}}), append(points, s.point)
		}
		point := reduced.Expand(e.Split.Parts, points)
		var text strings.Builder
		_, err = e.Write(t.Context(), &text, Claim{Point: point, Optimal: true})
		testkit.Check(t, err)
		if verified, err := proof.Verify(m, strings.NewReader(text.String())); err != nil || verified.String() != fmt.Sprint("the optimum is ", testkit.Cost(m, point)) {
			t.Fatalf("seed %d: the checker says %q with the error %v, want the optimum %v", seed, verified, err, testkit.Cost(m, point))
		}
	}
	if leaning < 100 || fixedAtOne < 10 {
		t.Errorf("only %d reduced costs leaned on the bound of a sum, and %d fixed one", leaning, fixedAtOne)
	}
}
