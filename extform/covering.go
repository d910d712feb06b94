package extform

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/model"
)

// A covering lists the covering rows of a model that matter: all but the repeats
// and those that contain another.
type covering struct {
	supports sets    // in the model's columns, rising, without fixed ones
	row      []int32 // in the model
	plain    []bool  // the model states it as x(S) ≥ 1, up to a factor
	found    int     // covering rows before any was left out
}

// findCovering collects the rows that say: at least one of these binary columns
// is 1. An empty one is an error.
func findCovering(m *model.Model) (*covering, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	var all covering
	var support []int32
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		if len(columns) == 0 && (r.Lower > model.Tolerance || r.Upper < -model.Tolerance) {
			return nil, fmt.Errorf("row %s is empty, so no solution covers it", r.Name)
		}
		if r.Lower == r.Upper && slices.ContainsFunc(columns, func(j int32) bool { return m.Columns[j].Implied }) {
			continue // it only defines that column
		}
		for _, side := range [...]struct{ sign, rhs float64 }{{1, r.Lower}, {-1, -r.Upper}} {
			var plain bool
			if support, plain = coveringSupport(m, columns, values, side.sign, side.rhs, support[:0]); len(support) > 0 {
				slices.Sort(support)
				all.add(support, int32(i), plain)
			}
		}
	}
	return all.minimal(len(m.Columns)), nil
}

// coveringSupport appends the support of sign·values·x ≥ rhs if any one of its
// binary columns satisfies it and some has to.
func coveringSupport(m *model.Model, columns []int32, values []float64, sign, rhs float64, support []int32) (_ []int32, plain bool) {
	need, scale := rhs, max(1, math.Abs(rhs))
	least, most := math.Inf(1), 0.0
	for k, j := range columns {
		switch c, a := &m.Columns[j], sign*values[k]; {
		case a == 0:
		case c.Lower == c.Upper:
			need -= float64(a * c.Lower)
			scale = max(scale, math.Abs(a*c.Lower))
		case a < 0 || !c.IsBinary():
			return support[:0], false
		default:
			least, most = min(least, a), max(most, a)
			support = append(support, j)
		}
	}
	if need <= model.Tolerance*scale || least < need {
		return support[:0], false
	}
	return support, most == need
}

func (c *covering) add(support []int32, row int32, plain bool) {
	c.supports.close(support...)
	c.row, c.plain = append(c.row, row), append(c.plain, plain)
}

// columns returns the columns that are in some row, rising.
func (c *covering) columns() []int32 {
	return slices.Compact(slices.Sorted(slices.Values(c.supports.items)))
}

// minimal returns the rows of c that contain no other, and the first of equal
// ones. A row's supersets are sought among the rows of its rarest column.
func (c *covering) minimal(columns int) *covering {
	var rowsOf sets
	rowsOf.invert(&c.supports, columns)
	implied := make([]bool, c.supports.len())
	for i := range implied {
		if implied[i] {
			continue
		}
		small := c.supports.at(i)
		rarest := slices.MinFunc(small, func(a, b int32) int { return len(rowsOf.at(int(a))) - len(rowsOf.at(int(b))) })
		for _, k := range rowsOf.at(int(rarest)) {
			if int(k) != i && !implied[k] && contains(c.supports.at(int(k)), small) {
				implied[k] = true
			}
		}
	}
	kept := &covering{found: len(implied)}
	for i := range implied {
		if !implied[i] {
			kept.add(c.supports.at(i), c.row[i], c.plain[i])
		}
	}
	return kept
}

// contains reports whether the rising list large has all of the rising list small.
func contains(large, small []int32) bool {
	for len(small) > 0 && len(large) >= len(small) && large[0] <= small[0] {
		if large[0] == small[0] {
			small = small[1:]
		}
		large = large[1:]
	}
	return len(small) == 0
}

// branching returns the rows of c that have two columns or more. A row of one
// column fixes it and meets no other row of c, so lifting it would add nothing.
func (c *covering) branching() *covering {
	b := &covering{}
	for i, row := range c.row {
		if support := c.supports.at(i); len(support) > 1 {
			b.add(support, row, c.plain[i])
		}
	}
	return b
}
