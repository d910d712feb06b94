package certify

import (
	"slices"

	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A column of a part may stand for a sum of the whole's columns. The search has taken it for a 0/1 column,
// but the sum may be more than 1. So a record has to be rewritten to do without that upper bound. Nothing
// is lost by this, since such a column is only in covering rows and their cuts.

// An unbounding rewrites the records of one part.
type unbounding struct {
	*record.Part
	rowsOf   model.Matrix
	variants map[variant]*record.Cut
}

// A variant names a cut without one of its columns.
type variant struct {
	of      *record.Cut
	without int32
}

func newUnbounding(part *record.Part) *unbounding {
	return &unbounding{Part: part, rowsOf: part.Model.Matrix.Transpose(len(part.Columns)), variants: map[variant]*record.Cut{}}
}

// root returns a record that proves as much as the given one, and leans on no bound y ≤ 1 of a sum.
func (u *unbounding) root(n *record.Node) *record.Node {
	if !slices.Contains(u.IsSum, true) {
		return n
	}
	return u.node(n, slices.Clone(u.IsSum))
}

// node rewrites a node, in which the marked columns have no upper bound. It may change the marks.
func (u *unbounding) node(n *record.Node, unbounded []bool) *record.Node {
	if n == nil {
		return nil
	}
	top := &record.Node{Implied: n.Implied, Assumed: n.Assumed, Duals: u.duals(n.Duals, unbounded)}
	last := top
	for _, f := range n.Fixed { // the reduced cost that has fixed a sum at 1 is gone, so that takes a branching
		if j := f.Column; unbounded[j] && f.Value > 0 {
			unbounded[j] = false
			atZero, next := &record.Node{Duals: u.duals(n.Duals, unbounded)}, &record.Node{}
			last.Branch, last.Children, last, unbounded[j] = record.Branch{Column: j}, []*record.Node{atZero, next}, next, true
		}
	}
	for _, f := range n.Fixed {
		if !unbounded[f.Column] || f.Value == 0 {
			last.Duals, last.Fixed, unbounded[f.Column] = top.Duals, append(last.Fixed, f), false
		}
	}
	last.Branch = n.Branch
	for k, child := range n.Children {
		marks := slices.Clone(unbounded)
		if k == 0 && len(n.Children) == 2 {
			marks[n.Branch.Column] = false
		}
		last.Children = append(last.Children, u.node(child, marks))
	}
	return top
}

// duals returns duals as good as the given ones, under which no unbounded column has a negative reduced cost.
//
// A dual that makes it negative gains no more than the bound y ≤ 1 then loses. So the dual of a row of the
// column can be lowered at no loss. That of a cut can move to the cut without the column, which has a right
// side that is less by the column's coefficient.
func (u *unbounding) duals(given *record.Duals, unbounded []bool) *record.Duals {
	if given == nil {
		return nil
	}
	d := &record.Duals{Rows: slices.Clone(given.Rows), Cuts: slices.Clone(given.Cuts), Ray: given.Ray}
	reduced, placeOfRow := make([]float64, len(unbounded)), make([]int, len(u.Rows))
	for j, c := range u.Model.Columns {
		if !d.Ray {
			reduced[j] = c.Cost
		}
	}
	for k, y := range d.Rows {
		placeOfRow[y.Row] = k + 1
		u.chargeRow(reduced, y.Row, y.Value.Value())
	}
	for _, y := range d.Cuts {
		chargeCut(reduced, y.Cut, y.Value.Value())
	}
	for j := range int32(len(unbounded)) {
		rows, _ := u.rowsOf.Line(int(j))
		for _, i := range rows {
			if k := placeOfRow[i] - 1; k >= 0 && unbounded[j] && reduced[j] < 0 {
				u.chargeRow(reduced, i, -lower(&d.Rows[k].Value, -reduced[j]))
			}
		}
	}
	for k := 0; k < len(d.Cuts); k++ {
		cut := d.Cuts[k].Cut
		for at, j := range cut.Columns {
			if a := float64(cut.Coefficients[at]); unbounded[j] && reduced[j] < 0 && a > 0 && d.Cuts[k].Value.Value() > 0 {
				u.move(d, k, j, lower(&d.Cuts[k].Value, -reduced[j]/a), reduced)
			}
		}
	}
	return d
}

// negligibleDual is the share of the cost of a column up to which a dual is not worth the proof of one more cut.
const negligibleDual = 1e-9

// move gives a dual that cut k of d has lost to that cut without column j.
func (u *unbounding) move(d *record.Duals, k int, j int32, dual float64, reduced []float64) {
	cut := d.Cuts[k].Cut
	chargeCut(reduced, cut, -dual)
	if weaker := u.without(cut, j); weaker != nil && dual*float64(cut.RHS) > negligibleDual*u.Model.Columns[j].Cost {
		chargeCut(reduced, weaker, dual)
		d.Cuts = append(d.Cuts, record.CutDual{Cut: weaker, Value: precise.Sum{High: dual}})
	}
	reduced[j] = min(reduced[j], 0)
	if d.Cuts[k].Value.Value() > 0 { // that was enough, whatever rounding says
		reduced[j] = 0
	}
}

// lower takes up to some amount from a dual, and returns what it has taken.
func lower(dual *precise.Sum, amount float64) float64 {
	amount = min(amount, max(dual.Value(), 0))
	*dual = precise.Sum{High: dual.Value() - amount}
	return amount
}

func (u *unbounding) chargeRow(reduced []float64, i int32, dual float64) {
	columns, values := u.Model.Matrix.Line(int(i))
	for k, j := range columns {
		reduced[j] -= float64(dual * values[k])
	}
}

func chargeCut(reduced []float64, cut *record.Cut, dual float64) {
	for k, j := range cut.Columns {
		reduced[j] -= float64(dual * float64(cut.Coefficients[k]))
	}
}

// without returns a covering cut without column j, or nil if that says nothing. It holds since each cover
// is still one with j at 1.
func (u *unbounding) without(cut *record.Cut, j int32) *record.Cut {
	key := variant{cut, j}
	if cover, ok := cut.Reason.(*record.Cover); ok && u.variants[key] == nil {
		weaker := *cover
		if weaker.OnLiterals = withColumnAtOne(cover.OnLiterals, j); weaker.OnLiterals.RHS > 0 {
			u.variants[key] = &record.Cut{Inequality: withColumnAtOne(cut.Inequality, j), Reason: &weaker}
		}
	}
	return u.variants[key]
}

func withColumnAtOne(cut model.Inequality, j int32) model.Inequality {
	k := slices.Index(cut.Columns, j)
	cut.RHS -= cut.Coefficients[k]
	cut.Columns, cut.Coefficients = slices.Concat(cut.Columns[:k], cut.Columns[k+1:]), slices.Concat(cut.Coefficients[:k], cut.Coefficients[k+1:])
	return cut
}
