package primal

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/internal/solve/primal/internal/anneal"
	"github.com/extform/extform/model"
)

// The heuristics know only 0/1 columns. A covering model may have a few others in its side rows,
// such as overtime or a total. We call those loose. A heuristic then works on the model without
// them, and a small tree gives them their values.

// looseColumns marks the columns that are neither fixed, nor binary, nor a literal of a covering
// row. It returns nil if the model has no covering rows, or suits the heuristics as it is.
func looseColumns(g *covering.Reading) []bool {
	loose := make([]bool, len(g.Model.Columns))
	for j, c := range g.Model.Columns {
		lower, upper := c.Bounds()
		loose[j] = lower < upper && !(g.Whole[j] && lower == 0 && upper == 1)
	}
	for _, literal := range g.Supports.Items {
		j, _ := g.Column(literal)
		loose[j] = false
	}
	if len(g.Demand) == 0 || !slices.Contains(loose, true) && anneal.Suits(g) {
		return nil
	}
	return loose
}

// withoutLoose returns a 0/1 model in which the loose columns are 0, and each row is as wide as they
// could make it. What they cost reaches the other columns through the duals of their rows.
func withoutLoose(g *covering.Reading, o objective.Objective, loose []bool, duals *record.Duals) *model.Model {
	m := o.ApplyTo(g.Model).Clone()
	hasLoose := make([]bool, len(m.Rows))
	for i := range m.Rows {
		columns, values := m.Matrix.Line(i)
		for k, j := range columns {
			if a, r := values[k], &m.Rows[i]; loose[j] && a != 0 {
				hasLoose[i] = true
				r.Lower, r.Upper = r.Lower-a*feasibility.Best(m.Columns[j], a), r.Upper-a*feasibility.Worst(m.Columns[j], a)
			}
		}
	}
	for _, y := range duals.Rows {
		if hasLoose[y.Row] {
			columns, values := m.Matrix.Line(int(y.Row))
			for k, j := range columns {
				m.Columns[j].Cost -= float64(y.Value.Value() * values[k])
			}
		}
	}
	for j := range m.Columns {
		if c := &m.Columns[j]; loose[j] {
			*c = model.Column{Name: c.Name}
		} else if !c.IsFixed() {
			c.Integer = true
		}
	}
	return m
}

// A projection is a heuristic for the model without its loose columns. Its points have NaN there.
type projection struct {
	heuristic
	objective objective.Objective // of that model
	loose     []bool
}

// newProjection returns a heuristic for a reading with loose columns, or nil.
func newProjection(ctx context.Context, g *covering.Reading, o objective.Objective, loose []bool, duals *record.Duals, seed uint64) heuristic {
	m := withoutLoose(g, o, loose, duals)
	projected, err := covering.Read(m)
	if err != nil { // a side or a cost has overflowed
		return nil
	}
	p := projection{objective: objective.New(m, projected), loose: loose}
	p.heuristic, _ = newHeuristic(ctx, projected, p.objective, seed)
	if p.heuristic == nil {
		return nil
	}
	return p
}

func (p projection) Best() []float64 { return withGaps(slices.Clone(p.heuristic.Best()), p.loose) }

func (p projection) Guide(at *lp.Solution) {
	projected := *at
	projected.Bound = p.objective.At(at.Point).Value()
	p.heuristic.Guide(&projected)
}

// withGaps puts NaN for the loose columns of a point.
func withGaps(point []float64, loose []bool) []float64 {
	for j := range point {
		if loose[j] {
			point[j] = math.NaN()
		}
	}
	return point
}
