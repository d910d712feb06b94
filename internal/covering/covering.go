// Package covering finds the covering rows of a model, and reduces covering problems.
//
// A covering row asks that some of its literals be 1: one of them, or two or three, which is
// its demand. A literal is a column x, or its complement 1 - x. [Read] finds all such rows.
// [Find] keeps to those that the level-π formulation is defined for.
package covering

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

// Find returns the rows of m which say that at least one of some binary columns is 1: all but
// the repeats and those that contain another. An invalid model is an error, and so is an empty
// row that no point satisfies.
func Find(m *model.Model) (*Rows, error) {
	if err := validate(m); err != nil {
		return nil, err
	}
	var all Rows
	r := newReader(m, false)
	for i := range m.Rows {
		if definesColumn(m, i) {
			continue
		}
		for side := range feasibility.Sides(m, i) {
			if c := r.read(side); c.demand == 1 {
				all.Add(c.literals, int32(i), c.plain)
			}
		}
	}
	return all.minimal(len(m.Columns), math.MaxInt), nil
}

func validate(m *model.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	for i, row := range m.Rows {
		if columns, _ := m.Matrix.Line(i); len(columns) == 0 && !feasibility.Satisfies(m, i, nil) {
			return fmt.Errorf("row %s is empty, so no solution covers it", row.Name)
		}
	}
	return nil
}

// definesColumn reports whether row i only says what an implied column is.
func definesColumn(m *model.Model, i int) bool {
	columns, _ := m.Matrix.Line(i)
	return m.Rows[i].Lower == m.Rows[i].Upper && slices.ContainsFunc(columns, func(j int32) bool { return m.Columns[j].Implied })
}
