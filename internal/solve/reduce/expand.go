package reduce

import (
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// ExpandRecord turns a record about the part into one about the whole model, in which the given
// values are to be fixed by then. The record is nil for a part without a Model.
//
// The result does not mention the columns that were fixed because nothing opposed it. Any duals of
// the part lean on just those bounds of theirs, and so prove the same without the fixings.
func (p *Part) ExpandRecord(n *record.Node) *record.Node {
	e := expansion{Part: p, rowSets: map[*covering.Rows]*covering.Rows{}}
	return &record.Node{Implied: p.implying, Assumed: p.assumed, Children: []*record.Node{e.node(n)}}
}

// An expansion remembers the covering rows that it has put in terms of the whole.
type expansion struct {
	*Part
	rowSets map[*covering.Rows]*covering.Rows
}

func (e expansion) node(n *record.Node) *record.Node {
	if n == nil {
		return nil
	}
	whole := &record.Node{Implied: lookUp(n.Implied, e.rows), Duals: e.duals(n.Duals)}
	for _, f := range n.Fixed {
		whole.Fixed = append(whole.Fixed, record.Fixing{Column: e.columns[f.Column], Value: f.Value})
	}
	for _, child := range n.Children {
		whole.Children = append(whole.Children, e.node(child))
	}
	if len(n.Children) > 1 {
		whole.Branch = record.Branch{Column: e.columns[n.Branch.Column], Floor: n.Branch.Floor}
	}
	return whole
}

func (e expansion) duals(d *record.Duals) *record.Duals {
	if d == nil {
		return nil
	}
	whole := &record.Duals{Ray: d.Ray}
	for _, y := range d.Rows {
		whole.Rows = append(whole.Rows, record.RowDual{Row: e.rows[y.Row], Value: y.Value})
	}
	for _, y := range d.Cuts {
		whole.Cuts = append(whole.Cuts, record.CutDual{Cut: e.cut(y.Cut), Value: y.Value})
	}
	return whole
}

// cut returns the cut of the whole that a cut of the part was made from. For one that was found in
// the part, it makes a new one.
func (e expansion) cut(c *record.Cut) *record.Cut {
	if e.origin[c] == nil {
		whole := &record.Cut{Inequality: model.Inequality{Row: int(e.rows[c.Row]), Columns: lookUp(c.Columns, e.columns),
			Coefficients: c.Coefficients, RHS: c.RHS}}
		whole.Reason = e.reason(c.Reason)
		e.origin[c] = whole
	}
	return e.origin[c]
}

func (e expansion) reason(own record.Reason) record.Reason {
	switch own := own.(type) {
	case *record.Cover:
		whole := &record.Cover{OnLiterals: own.OnLiterals, From: e.coveringRows(own.From), Rows: own.Rows}
		whole.OnLiterals.Columns = e.literals(own.OnLiterals.Columns)
		return whole
	case record.Knapsack:
		return record.Knapsack{Row: e.rows[own.Row]}
	}
	return nil
}

func (e expansion) coveringRows(rows *covering.Rows) *covering.Rows {
	if e.rowSets[rows] == nil {
		whole := *rows
		whole.Supports.Items, whole.Row = e.literals(rows.Supports.Items), lookUp(rows.Row, e.rows)
		e.rowSets[rows] = &whole
	}
	return e.rowSets[rows]
}

func (e expansion) literals(own []int32) []int32 {
	whole, n := make([]int32, len(own)), int32(len(e.columns))
	for k, literal := range own {
		whole[k] = e.columns[literal%n] + literal/n*int32(len(e.values))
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
