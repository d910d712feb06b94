package lp

import (
	"math"

	"github.com/extform/extform/internal/precise"
)

// A certificate is what some duals y prove (Neumaier and Shcherbina). For any y at all, the
// objective is y·Ax + (c - yA)·x, and each term is at least its value at a side or a bound.
type certificate struct {
	rows      []*row
	duals     []precise.Sum // for each of those
	bound     precise.Sum
	end       []float64     // for each column, the bound at which its term was taken
	reduced   []precise.Sum // c - yA
	size      []float64     // for each reduced cost, the sum of the sizes of its terms
	allowance float64       // what the bound would lose if each row were loosened by its allowance

	// unproved lists the columns that lack the bound that their term needs. Such a term counts at
	// the given point instead.
	unproved []int32

	// gap is by how much the columns' terms are larger at the given point than in the bound.
	gap float64
}

// isProof reports whether the bound holds for every solution.
func (c *certificate) isProof() bool { return len(c.unproved) == 0 }

// sideFor returns the side of r that a dual multiplies: the lower one for a positive dual.
func (r *row) sideFor(dual float64) side {
	if dual > 0 {
		return r.lower
	}
	return r.upper
}

// certify returns what the duals of some rows prove for these costs. A dual whose sign calls for a
// side that its row lacks is set to 0.
func (p *LP) certify(cost []precise.Sum, rows []*row, duals []precise.Sum, point []float64) *certificate {
	c := &certificate{rows: rows, duals: duals, reduced: make([]precise.Sum, len(cost)), size: make([]float64, len(cost)), end: make([]float64, len(cost))}
	for j, v := range cost {
		c.reduced[j], c.size[j] = v, math.Abs(v.High)
	}
	for i, r := range rows {
		y := duals[i].Value()
		s := r.sideFor(y)
		if y == 0 || math.IsInf(s.stated, 0) || math.IsNaN(y) {
			duals[i] = precise.Sum{}
			continue
		}
		c.bound.AddMultiple(duals[i], s.stated)
		c.bound.Add(-math.Abs(y * s.leeway))
		c.allowance += math.Abs(y * s.allowance)
		for k, j := range r.columns {
			c.reduced[j].AddMultiple(duals[i], -r.values[k])
			c.size[j] += math.Abs(y * r.values[k])
		}
		p.work += int64(5 * len(r.columns))
	}
	for j := range cost {
		lower, upper := p.limits(j, p.implied)
		c.addColumn(j, lower, upper, point[j])
	}
	p.work += int64(15*len(cost) + 10*len(duals))
	return c
}

// addColumn adds the least value of the term of column j to the bound. The point has the value x there.
func (c *certificate) addColumn(j int, lower, upper, x float64) {
	reduced := c.reduced[j]
	d, end := reduced.Value(), lower
	if d < 0 {
		end = upper
	}
	c.end[j] = end
	doubt := 0.0 // what the term loses if the reduced cost has the other sign
	if reduced.Err > 0 && math.Abs(d) <= 2*reduced.Err {
		doubt = float64(2 * reduced.Err * (upper - lower))
	}
	switch {
	case d == 0 && reduced.Err == 0:
	case math.IsInf(end, 0) || math.IsInf(doubt, 0):
		c.unproved = append(c.unproved, int32(j))
		c.bound.AddMultiple(reduced, x)
	default:
		if end != 0 {
			c.bound.AddMultiple(reduced, end)
		}
		c.bound.Err += doubt
		c.gap += max(d*(x-end), 0)
	}
}
