package record

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/model"
)

// The bounds of a node about which nothing is known, and of one that has no solution.
var unknown, empty = math.Inf(-1), math.Inf(1)

// Replay returns a value that the costs of no solution of m fall below, as far as the record
// proves. That is +Inf if there is no solution, and -Inf if the record proves nothing.
//
// It takes the cuts as valid, and nothing else on trust. A wrong step makes the value lower, but
// never false, and every rounding error is allowed for.
func Replay(m *model.Model, root *Node) float64 { return NewReplayer(m).Replay(root) }

// A Replayer replays the records about one model. It can fold a record that grows, so that its memory does not.
type Replayer struct {
	model   *model.Model
	cost    []precise.Sum
	reduced []precise.Sum         // of the duals that were evaluated last
	leeways map[sideOfRow]float64 // those that were needed so far, as they take long to find

	folded map[*Node]fold
	enough float64 // the bound from which a subtree is folded; NaN if none is
}

// A fold is the bound that a subtree has proved, and the mark of the bounds in which it did.
type fold struct {
	bound float64
	mark  uint64
}

type sideOfRow struct {
	row   int32
	upper bool
}

// NewReplayer returns a replayer for the valid model m.
func NewReplayer(m *model.Model) *Replayer {
	r := &Replayer{model: m, reduced: make([]precise.Sum, len(m.Columns)), leeways: map[sideOfRow]float64{}, folded: map[*Node]fold{}}
	for _, c := range m.Columns {
		r.cost = append(r.cost, decimal.Precise(c.Cost))
	}
	return r
}

// Replay is the function [Replay], for a record that r may have folded.
func (r *Replayer) Replay(root *Node) float64 { return r.Fold(root, math.NaN()) }

// Fold replays a record, and empties the children of branches that prove enough. It remembers their bounds, and
// counts them in later replays that reach them with the same bounds of the columns. To any other reader,
// such as a certificate, they prove nothing.
func (r *Replayer) Fold(root *Node, enough float64) float64 {
	r.enough = enough
	return r.visit(root, newBounds(r.model))
}

// HasFolded reports whether any record now lacks a subtree.
func (r *Replayer) HasFolded() bool { return len(r.folded) > 0 }

// visit returns the bound that a node proves for the solutions in b, which it may narrow.
func (r *Replayer) visit(n *Node, b *bounds) float64 {
	if n == nil {
		return unknown
	}
	for _, i := range n.Implied {
		for side := range feasibility.Sides(r.model, int(i)) {
			if !r.narrow(b, side) {
				return empty
			}
		}
	}
	if slices.ContainsFunc(n.Assumed, func(f Fixing) bool { return b.lower[f.Column] < f.Value || b.upper[f.Column] > f.Value }) {
		return unknown
	}
	own, outside := unknown, empty
	if n.Duals != nil {
		own = r.evaluate(n.Duals, b)
		for _, f := range n.Fixed {
			if b.live.has[f.Column] { // any other is 0, and has no reduced cost
				outside = min(outside, r.fix(b, f, own, r.reduced[f.Column]))
			}
		}
	}
	return max(own, min(outside, r.visitChildren(n, b)))
}

func (r *Replayer) visitChildren(n *Node, b *bounds) float64 {
	j, floor := n.Branch.Column, n.Branch.Floor
	switch {
	case len(n.Children) == 1:
		return r.visit(n.Children[0], b)
	case len(n.Children) != 2 || !r.splits(j, floor):
		return unknown
	}
	b.shrink()
	return min(r.visitBranch(n.Children[0], b, j, b.lower[j], min(b.upper[j], floor)),
		r.visitBranch(n.Children[1], b, j, max(b.lower[j], floor+1), b.upper[j]))
}

// visitBranch visits a child in which column j has the given bounds, and leaves b as it was.
func (r *Replayer) visitBranch(n *Node, b *bounds, j int32, lower, upper float64) float64 {
	defer b.restore(b.save())
	b.set(j, lower, upper)
	mark := b.mark
	if f, known := r.folded[n]; known && f.mark == mark {
		return f.bound
	}
	bound := r.visit(n, b)
	if n != nil && bound >= r.enough {
		r.forget(n)
		*n, r.folded[n] = Node{}, fold{bound, mark}
	}
	return bound
}

// forget drops what r remembers of the nodes below n.
func (r *Replayer) forget(n *Node) {
	for _, child := range n.Children {
		if child != nil {
			delete(r.folded, child)
			r.forget(child)
		}
	}
}

// splits reports whether column j has no value strictly between v and v ± 1.
func (r *Replayer) splits(j int32, v float64) bool {
	return r.model.Columns[j].Integer && v == math.Trunc(v) && math.Abs(v) < 1<<53
}

// narrow gives each column of a side the bound that the side implies. It returns false if no point
// of b comes within the side's allowance.
func (r *Replayer) narrow(b *bounds, side feasibility.Side) bool {
	lack, infinite := precise.Sum{High: side.RHS}, 0 // when all columns are at their best
	lack.Add(-side.Allowance())
	for j, a := range side.Terms() {
		if best := b.best(j, a); math.IsInf(best, 0) {
			infinite++
		} else {
			lack.AddProduct(-a, best)
		}
	}
	if infinite == 0 && lack.Floor() > 0 {
		return false
	}
	for j, a := range side.Terms() {
		need := lack // what the term of this column has to reach
		switch best := b.best(j, a); {
		case infinite == 0:
			need.AddProduct(a, best)
		case infinite > 1 || !math.IsInf(best, 0):
			continue
		}
		least := math.Nextafter(need.Floor()/math.Abs(a), unknown)
		if r.model.Columns[j].Integer {
			least = math.Ceil(least)
		}
		if a > 0 {
			b.set(j, max(b.lower[j], least), b.upper[j])
		} else {
			b.set(j, b.lower[j], min(b.upper[j], -least))
		}
		if b.lower[j] > b.upper[j] {
			return false
		}
	}
	return true
}

// evaluate returns the bound that some duals y prove in b. The objective is y·Ax + (c - yA)·x, and each of
// those terms is at least its value at a side or a bound. It leaves the reduced costs of the live columns in r.
func (r *Replayer) evaluate(duals *Duals, b *bounds) float64 {
	sum, reduced := precise.Sum{}, r.reduced
	for _, j := range b.live.columns {
		if reduced[j] = r.cost[j]; duals.Ray {
			reduced[j] = precise.Sum{}
		}
	}
	for _, y := range duals.Rows {
		for side := range feasibility.Sides(r.model, int(y.Row)) {
			size := y.Value
			if side.IsUpper() {
				size = size.Negated()
			}
			if size.Floor() > 0 {
				sum.AddMultiple(size, side.RHS)
				sum.AddMultiple(size, -r.loosening(y.Row, side, duals.Ray))
				columns, values := b.live.rows.Line(int(y.Row))
				for k, j := range columns {
					reduced[j].AddMultiple(y.Value, -values[k])
				}
			}
		}
	}
	for _, y := range duals.Cuts {
		if y.Value.Floor() > 0 {
			sum.AddMultiple(y.Value, float64(y.Cut.RHS))
			for k, j := range y.Cut.Columns {
				reduced[j].AddMultiple(y.Value, -float64(y.Cut.Coefficients[k]))
			}
		}
	}
	for _, j := range b.live.columns {
		addLeast(&sum, reduced[j], b.lower[j], b.upper[j])
	}
	switch {
	case !duals.Ray:
		return sum.Floor()
	case sum.Floor() > 0:
		return empty
	}
	return unknown
}

// loosening returns by how much a solution may miss a side of row i. To show that there is no
// solution takes the whole of a solver's tolerance.
func (r *Replayer) loosening(i int32, side feasibility.Side, ray bool) float64 {
	if ray {
		return side.Allowance()
	}
	key := sideOfRow{i, side.IsUpper()}
	if _, known := r.leeways[key]; !known {
		r.leeways[key] = side.Leeway()
	}
	return r.leeways[key]
}

// addLeast adds the least value of d·x between two bounds. If it needs an infinite one, the sum's
// floor becomes -Inf.
func addLeast(sum *precise.Sum, d precise.Sum, lower, upper float64) {
	switch least, most := d.Floor(), -d.Negated().Floor(); {
	case least == 0 && most == 0:
	case least >= 0:
		sum.AddMultiple(d, lower)
	case most <= 0:
		sum.AddMultiple(d, upper)
	default: // rounding hides the sign
		sum.AddProduct(least, max(upper, 0))
		sum.AddProduct(most, min(lower, 0))
	}
}

// fix keeps a column with the reduced cost d from passing a value. It returns the bound for the
// solutions that this leaves out, given that of the whole box.
func (r *Replayer) fix(b *bounds, f Fixing, bound float64, d precise.Sum) float64 {
	j, rise := f.Column, precise.Sum{High: bound}
	switch {
	case !r.splits(j, f.Value):
		return bound
	case d.Floor() > 0 && f.Value >= b.upper[j], d.Negated().Floor() > 0 && f.Value <= b.lower[j]:
		return empty
	case d.Floor() > 0:
		rise.AddMultiple(d, f.Value+1)
		rise.AddMultiple(d, -b.lower[j])
		b.set(j, b.lower[j], f.Value)
	case d.Negated().Floor() > 0:
		rise.AddMultiple(d, f.Value-1)
		rise.AddMultiple(d, -b.upper[j])
		b.set(j, f.Value, b.upper[j])
	}
	return rise.Floor()
}
