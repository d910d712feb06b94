package covering

import "slices"

// Rows lists covering rows of a model.
type Rows struct {
	Supports Sets    // of literals, rising, without fixed ones
	Demand   []int32 // how many of those have to be 1
	Row      []int32 // in the model
	Plain    []bool  // the model states it as x(S) ≥ demand, up to a factor
	Found    int     // covering rows before any was left out
}

// Add appends a row of demand 1 with a copy of the support.
func (c *Rows) Add(support []int32, row int32, plain bool) { c.add(support, 1, row, plain) }

func (c *Rows) add(support []int32, demand, row int32, plain bool) {
	c.Supports.Close(support...)
	c.Demand, c.Row, c.Plain = append(c.Demand, demand), append(c.Row, row), append(c.Plain, plain)
}

// Columns returns the columns that are in some row, rising.
func (c *Rows) Columns() []int32 {
	return slices.Compact(slices.Sorted(slices.Values(c.Supports.Items)))
}

// Branching returns the rows of c that have two columns or more. A row of one
// column fixes it and meets no other minimal row, so branching on it adds nothing.
func (c *Rows) Branching() *Rows {
	b := &Rows{}
	for i, row := range c.Row {
		if support := c.Supports.At(i); len(support) > 1 {
			b.Add(support, row, c.Plain[i])
		}
	}
	return b
}

// minimal returns the rows of c that no other implies, and the first of equal ones. It keeps more
// if it cannot tell within so many tries.
func (c *Rows) minimal(columns, tries int) *Rows {
	var rowsOf Sets
	rowsOf.Invert(&c.Supports, columns)
	implied := someSupersets(&c.Supports, &rowsOf, c.Demand, tries)
	kept := &Rows{Found: len(implied)}
	for i := range implied {
		if !implied[i] {
			kept.add(c.Supports.At(i), c.Demand[i], c.Row[i], c.Plain[i])
		}
	}
	return kept
}
