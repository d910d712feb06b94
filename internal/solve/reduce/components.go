package reduce

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// Components are what is left of a model once its plain covering rows are reduced. They share no column.
type Components struct {
	record.Reduction // the parts come by rising size

	Nonzeros []int // of each part
	Work     int64

	settled []float64 // the value of each column that is in no part
}

// Reduce reduces a model that minimises and has this reading. A column that is in any row but a plain one
// stays. If ctx ends, the result is valid but larger.
func Reduce(ctx context.Context, m *model.Model, g *covering.Reading) *Components {
	var plain covering.Sets
	var others []int32
	n := len(m.Columns)
	kinds := covering.Columns{Cost: make([]float64, n), Pinned: make([]bool, n), Unbounded: make([]bool, n)}
	for j, c := range m.Columns {
		kinds.Cost[j], kinds.Pinned[j], kinds.Unbounded[j] = c.Cost, !covering.IsChoice(c), !c.IsBinary()
	}
	for i := range m.Rows {
		if before := len(plain.Items); g.Roles[i].Kind != covering.Redundant {
			if plain.Items = covering.AppendPlain(plain.Items, m, i); len(plain.Items) == before {
				others = append(others, int32(i))
			}
		}
		plain.Close()
	}
	for _, i := range others {
		columns, _ := m.Matrix.Line(int(i))
		for _, j := range columns {
			kinds.Pinned[j] = true
		}
	}
	kernel := covering.NewKernel(ctx, &plain, kinds)

	c := &Components{Reduction: record.Reduction{Steps: kernel.Steps}, Work: kernel.Work, settled: make([]float64, n)}
	for j, column := range m.Columns {
		c.settled[j] = cheapestValue(column, kernel.Forced[j])
	}
	rows, names := kernel.Rows, kernel.Row
	for _, i := range others {
		columns, _ := m.Matrix.Line(int(i))
		rows.Close(columns...)
		names = append(names, i)
	}
	c.group(&rows, names)
	return c
}

// cheapestValue returns the best value of a column that no row restricts, or that has to be at least 1.
func cheapestValue(c model.Column, forced bool) float64 {
	lower, upper := c.Bounds()
	switch {
	case c.Cost < 0:
		return upper
	case forced:
		return 1
	case c.Cost > 0:
		return lower
	}
	return math.Min(math.Max(0, lower), upper)
}

// group gives the rows to their components. names has the number of each row in the model.
func (c *Components) group(rows *covering.Sets, names []int32) {
	type component struct {
		rows     []int32
		nonzeros int
	}
	var all []component
	var rowsOf covering.Sets
	rowsOf.Invert(rows, len(c.settled))
	rowSeen, columnSeen := make([]bool, rows.Len()), make([]bool, len(c.settled))
	for first := range rowSeen {
		if rowSeen[first] {
			continue
		}
		found := component{rows: []int32{int32(first)}}
		rowSeen[first] = true
		for k := 0; k < len(found.rows); k++ {
			columns := rows.At(int(found.rows[k]))
			found.rows[k], found.nonzeros = names[found.rows[k]], found.nonzeros+len(columns)
			for _, j := range columns {
				if columnSeen[j] {
					continue
				}
				columnSeen[j] = true
				for _, i := range rowsOf.At(int(j)) {
					if !rowSeen[i] {
						rowSeen[i], found.rows = true, append(found.rows, i)
					}
				}
			}
		}
		all = append(all, found)
	}
	slices.SortStableFunc(all, func(a, b component) int { return cmp.Compare(a.nonzeros, b.nonzeros) })
	for _, found := range all {
		c.Parts, c.Nonzeros = append(c.Parts, found.rows), append(c.Nonzeros, found.nonzeros)
	}
}

// Expand returns the point of the whole model that has a given point in each part.
func (c *Components) Expand(parts []*record.Part, points [][]float64) []float64 {
	x := slices.Clone(c.settled)
	for k, part := range parts {
		for at, j := range part.Columns {
			x[j] = points[k][at]
		}
	}
	return x
}

// Restrict returns a point for each part, given one of the whole. If that is a solution, so are they. They are
// nil if it is.
func (c *Components) Restrict(parts []*record.Part, point []float64) [][]float64 {
	points := make([][]float64, len(parts))
	if point == nil {
		return points
	}
	x := slices.Clone(point)
	for _, step := range c.Steps {
		switch step.Rule {
		case covering.Dominated:
			x[step.Other] = min(max(x[step.Other], x[step.Column]), 1)
		case covering.Outdone:
			x[step.Other] = min(x[step.Other], x[step.Column])
		}
	}
	for k, part := range parts {
		for _, j := range part.Columns {
			points[k] = append(points[k], x[j])
		}
	}
	return points
}
