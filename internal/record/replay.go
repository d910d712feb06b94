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
func Replay(m *model.Model, root *Node) float64 {
	r := replay{model: m, leeways: map[sideOfRow]float64{}}
	b := box{make([]float64, len(m.Columns)), make([]float64, len(m.Columns))}
	for j, c := range m.Columns {
		b.lower[j], b.upper[j] = c.Bounds()
		r.cost = append(r.cost, decimal.Precise(c.Cost))
	}
	return r.visit(root, b)
}

type replay struct {
	model   *model.Model
	cost    []precise.Sum
	leeways map[sideOfRow]float64 // those that were needed so far, as they take long to find
}

type sideOfRow struct {
	row   int32
	upper bool
}

// A box has the bounds of the columns in a node.
type box struct{ lower, upper []float64 }

func (b box) clone() box { return box{slices.Clone(b.lower), slices.Clone(b.upper)} }

// best returns the bound of column j at which a term with the coefficient a is largest.
func (b box) best(j int32, a float64) float64 {
	if a < 0 {
		return b.lower[j]
	}
	return b.upper[j]
}

// visit returns the bound that a node proves for the solutions in b, which it may change.
func (r replay) visit(n *Node, b box) float64 {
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
		var reduced []precise.Sum
		own, reduced = r.evaluate(n.Duals, b)
		for _, f := range n.Fixed {
			outside = min(outside, r.fix(b, f, own, reduced[f.Column]))
		}
	}
	return max(own, min(outside, r.visitChildren(n, b)))
}

func (r replay) visitChildren(n *Node, b box) float64 {
	j, floor := n.Branch.Column, n.Branch.Floor
	switch {
	case len(n.Children) == 1:
		return r.visit(n.Children[0], b)
	case len(n.Children) != 2 || !r.splits(j, floor):
		return unknown
	}
	down, up := b.clone(), b
	down.upper[j], up.lower[j] = min(down.upper[j], floor), max(up.lower[j], floor+1)
	return min(r.visit(n.Children[0], down), r.visit(n.Children[1], up))
}

// splits reports whether column j has no value strictly between v and v ± 1.
func (r replay) splits(j int32, v float64) bool {
	return r.model.Columns[j].Integer && v == math.Trunc(v) && math.Abs(v) < 1<<53
}

// narrow gives each column of a side the bound that the side implies. It returns false if no point
// of b comes within the side's allowance.
func (r replay) narrow(b box, side feasibility.Side) bool {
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
			b.lower[j] = max(b.lower[j], least)
		} else {
			b.upper[j] = min(b.upper[j], -least)
		}
		if b.lower[j] > b.upper[j] {
			return false
		}
	}
	return true
}

// evaluate returns the bound that some duals y prove in b, and their reduced costs. The objective
// is y·Ax + (c - yA)·x, and each of those terms is at least its value at a side or a bound.
func (r replay) evaluate(duals *Duals, b box) (bound float64, reduced []precise.Sum) {
	var sum precise.Sum
	reduced = make([]precise.Sum, len(b.lower))
	if !duals.Ray {
		copy(reduced, r.cost)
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
				for j, a := range side.Terms() {
					reduced[j].AddMultiple(size, -a)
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
	for j, d := range reduced {
		addLeast(&sum, d, b.lower[j], b.upper[j])
	}
	switch {
	case !duals.Ray:
		return sum.Floor(), reduced
	case sum.Floor() > 0:
		return empty, reduced
	}
	return unknown, reduced
}

// loosening returns by how much a solution may miss a side of row i. To show that there is no
// solution takes the whole of a solver's tolerance.
func (r replay) loosening(i int32, side feasibility.Side, ray bool) float64 {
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
func (r replay) fix(b box, f Fixing, bound float64, d precise.Sum) float64 {
	j, rise := f.Column, precise.Sum{High: bound}
	switch {
	case !r.splits(j, f.Value):
		return bound
	case d.Floor() > 0 && f.Value >= b.upper[j], d.Negated().Floor() > 0 && f.Value <= b.lower[j]:
		return empty
	case d.Floor() > 0:
		rise.AddMultiple(d, f.Value+1)
		rise.AddMultiple(d, -b.lower[j])
		b.upper[j] = f.Value
	case d.Negated().Floor() > 0:
		rise.AddMultiple(d, f.Value-1)
		rise.AddMultiple(d, -b.upper[j])
		b.lower[j] = f.Value
	}
	return rise.Floor()
}
