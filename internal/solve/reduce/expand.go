package reduce

import (
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// An Expansion turns a record about the part into one about the whole model, node by node.
//
// The result does not mention the columns that were fixed because nothing opposed it. Any duals of
// the part lean on just those bounds of theirs, and so prove the same without the fixings.
type Expansion struct {
	part    *Part
	cuts    map[*record.Cut]*record.Cut       // of the whole, for those that were found in the part
	rowSets map[*covering.Rows]*covering.Rows // of the whole, for those of the part
	bytes   int
}

// NewExpansion returns the expansion for one record.
func (p *Part) NewExpansion() *Expansion {
	return &Expansion{part: p, cuts: map[*record.Cut]*record.Cut{}, rowSets: map[*covering.Rows]*covering.Rows{}}
}

// Root returns the node that leads from the whole model to the part, if the given values are fixed by then.
// The record of the part belongs in its only child. A part without a Model needs none.
func (e *Expansion) Root() *record.Node {
	return &record.Node{Implied: e.part.implying, Assumed: e.part.assumed, Children: make([]*record.Node, 1)}
}

// Node returns a node in terms of the whole, without its children.
func (e *Expansion) Node(n *record.Node) *record.Node {
	whole := &record.Node{Implied: lookUp(n.Implied, e.part.rows), Duals: e.duals(n.Duals), Fixed: slices.Clone(n.Fixed)}
	for k, f := range n.Fixed {
		whole.Fixed[k].Column = e.part.columns[f.Column]
	}
	if len(n.Children) > 1 {
		whole.Branch = record.Branch{Column: e.part.columns[n.Branch.Column], Floor: n.Branch.Floor}
	}
	return whole
}

// Bytes returns about how much memory the cuts take that were found in the part, in both their forms.
func (e *Expansion) Bytes() int { return e.bytes }

func (e *Expansion) duals(d *record.Duals) *record.Duals {
	if d == nil {
		return nil
	}
	whole := &record.Duals{Rows: slices.Clone(d.Rows), Cuts: slices.Clone(d.Cuts), Ray: d.Ray}
	for k, y := range d.Rows {
		whole.Rows[k].Row = e.part.rows[y.Row]
	}
	for k, y := range d.Cuts {
		whole.Cuts[k].Cut = e.cut(y.Cut)
	}
	return whole
}

// cut returns the cut of the whole that a cut of the part was made from. For one that was found in
// the part, it makes a new one.
func (e *Expansion) cut(c *record.Cut) *record.Cut {
	if whole := e.part.origin[c]; whole != nil {
		return whole
	}
	if e.cuts[c] == nil {
		whole := &record.Cut{Inequality: model.Inequality{Row: int(e.part.rows[c.Row]), Columns: lookUp(c.Columns, e.part.columns),
			Coefficients: c.Coefficients, RHS: c.RHS}}
		whole.Reason = e.reason(c.Reason)
		e.cuts[c], e.bytes = whole, e.bytes+600+32*len(c.Columns)
	}
	return e.cuts[c]
}

func (e *Expansion) reason(own record.Reason) record.Reason {
	switch own := own.(type) {
	case *record.Cover:
		whole := &record.Cover{OnLiterals: own.OnLiterals, From: e.coveringRows(own.From), Rows: own.Rows}
		whole.OnLiterals.Columns = e.literals(own.OnLiterals.Columns)
		return whole
	case record.Knapsack:
		return record.Knapsack{Row: e.part.rows[own.Row]}
	}
	return nil
}

func (e *Expansion) coveringRows(rows *covering.Rows) *covering.Rows {
	if e.rowSets[rows] == nil {
		whole := *rows
		whole.Supports.Items, whole.Row = e.literals(rows.Supports.Items), lookUp(rows.Row, e.part.rows)
		e.rowSets[rows] = &whole
	}
	return e.rowSets[rows]
}

func (e *Expansion) literals(own []int32) []int32 {
	whole, n := make([]int32, len(own)), int32(len(e.part.columns))
	for k, literal := range own {
		whole[k] = e.part.columns[literal%n] + literal/n*int32(len(e.part.values))
	}
	return whole
}

func lookUp(places, table []int32) []int32 {
	found := make([]int32, len(places))
	for k, place := range places {
		found[k] = table[place]
	}
	return found
}

// RestrictPoint returns the values of the part's columns at a point of the whole.
func (p *Part) RestrictPoint(point []float64) []float64 {
	x := make([]float64, len(p.columns))
	for k, j := range p.columns {
		x[k] = point[j]
	}
	return x
}

// RestrictDuals returns those duals of the whole that belong to rows and cuts of the part.
func (p *Part) RestrictDuals(whole *record.Duals) *record.Duals {
	own, left := &record.Duals{}, map[*record.Cut]*record.Cut{}
	for _, y := range whole.Rows {
		if i, found := slices.BinarySearch(p.rows, y.Row); found {
			own.Rows = append(own.Rows, record.RowDual{Row: int32(i), Value: y.Value})
		}
	}
	for _, cut := range p.Cuts {
		left[p.origin[cut]] = cut
	}
	for _, y := range whole.Cuts {
		if cut := left[y.Cut]; cut != nil {
			own.Cuts = append(own.Cuts, record.CutDual{Cut: cut, Value: y.Value})
		}
	}
	return own
}
