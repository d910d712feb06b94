package coversep

import (
	"cmp"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

// A finding is a cut, with the covering rows that it holds for.
type finding struct {
	cut  model.Inequality
	rows []int32
}

// violation returns by how much the point misses the cut.
func (f finding) violation(point []float64) float64 {
	missing := float64(f.cut.RHS)
	for k, j := range f.cut.Columns {
		missing -= float64(float64(f.cut.Coefficients[k]) * point[j])
	}
	return missing
}

// asCut returns a copy of the cut that the caller may change.
func (f finding) asCut(rows *covering.Rows) model.Inequality {
	cut := f.cut
	cut.Row = int(rows.Row[slices.Min(f.rows)])
	cut.Columns, cut.Coefficients = slices.Clone(cut.Columns), slices.Clone(cut.Coefficients)
	return cut
}

// violated returns the findings that the point violates, each cut once, with their violations.
func violated(found []finding, point []float64) []finding {
	for k, f := range found {
		found[k].cut.Violation = f.violation(point)
	}
	order := func(f, g finding) int {
		a, b := &f.cut, &g.cut
		return cmp.Or(slices.Compare(a.Columns, b.Columns), slices.Compare(a.Coefficients, b.Coefficients), cmp.Compare(a.RHS, b.RHS))
	}
	found = slices.DeleteFunc(found, func(f finding) bool { return f.cut.Violation <= 0 })
	slices.SortStableFunc(found, order)
	return slices.CompactFunc(found, func(f, g finding) bool { return order(f, g) == 0 })
}
