package lp

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/sparse"
)

const (
	// cancellation is the share of the sizes of its terms below which a sum counts as 0, where
	// no bound of a column can take it up. It is a few hundred roundings, so a certificate that
	// needs it is true for coefficients that differ from the model's in the fourteenth digit.
	cancellation = 1e-13

	// strayMultiplier is the share of the largest multiplier below which one may be noise.
	strayMultiplier = 1e-12
)

// A certificate is what some duals y prove (Neumaier and Shcherbina). For any y at all, the
// objective is y·Ax + (c - yA)·x, and each term is at least its value at a side or a bound.
type certificate struct {
	duals     []precise.Sum // for each active row
	bound     precise.Sum
	end       []float64     // for each column, the bound at which its term was taken
	reduced   []precise.Sum // c - yA
	size      []float64     // of the terms of each reduced cost
	allowance float64       // what the bound would lose if all rows were loosened by theirs

	// unproved is set if a column lacks the bound that its term needs. The term then counts at
	// the given point, and residual is the largest such reduced cost as a share of its size.
	unproved bool
	residual float64

	// gap is by how much the columns of the point are from making the bound tight.
	gap float64
}

// sideFor returns the side of r that a dual leans on.
func (r *row) sideFor(dual float64) side {
	if dual > 0 {
		return r.lower
	}
	return r.upper
}

// certify returns what the duals of the active rows prove for these costs. It sets those duals
// to 0 that lean on a missing side.
func (p *LP) certify(cost []float64, duals []precise.Sum, point []float64) *certificate {
	c := &certificate{duals: duals, reduced: make([]precise.Sum, len(cost)), size: make([]float64, len(cost)), end: make([]float64, len(cost))}
	for j, v := range cost {
		c.reduced[j].High, c.size[j] = v, math.Abs(v)
	}
	for i, r := range p.pool.active {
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

// addColumn adds the least value of the term of column j, which the point has at x.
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
		c.unproved, c.residual = true, max(c.residual, math.Abs(d)/c.size[j])
		c.bound.AddMultiple(reduced, x)
	default:
		if end != 0 {
			c.bound.AddMultiple(reduced, end)
		}
		c.bound.Err += doubt
		c.gap += max(d*(x-end), 0)
	}
}

// provesInfeasible reports whether the sum of the active rows, each times its multiplier, is
// one that no point satisfies, even within a solver's tolerance (Farkas).
func (p *LP) provesInfeasible(multipliers []float64) bool {
	zeros, duals := make([]float64, len(p.cost)), make([]precise.Sum, len(multipliers))
	for _, stray := range []float64{0, strayMultiplier * sparse.Largest(multipliers)} {
		for i, y := range multipliers {
			duals[i] = precise.Sum{}
			if math.Abs(y) > stray {
				duals[i].High = y
			}
		}
		if c := p.certify(zeros, duals, zeros); c.residual <= cancellation && c.bound.Floor() > c.allowance {
			p.ray = p.recorded(duals)
			p.ray.Ray = true
			return true
		}
	}
	return false
}

// provesUnbounded reports whether the point satisfies the active rows, and can go in the
// direction for ever while the objective falls.
func (p *LP) provesUnbounded(point, direction []float64) bool {
	var slope precise.Sum
	size := 0.0
	for j, move := range direction {
		if move != 0 && !math.IsInf(*p.bounds.end(int32(j), move), 0) {
			return false
		}
		slope.AddProduct(p.cost[j], move)
		size += math.Abs(p.cost[j] * move)
	}
	return slope.Value() < -cancellation*size && !slices.ContainsFunc(p.pool.active, func(r *row) bool {
		rise, noise := sparse.Dot(r.columns, r.values, direction), cancellation*sparse.Size(r.columns, r.values, direction)
		blocked := math.Abs(rise) > noise && !math.IsInf(r.sideFor(-rise).stated, 0)
		return blocked || -r.slack(point) > max(r.lower.allowance, r.upper.allowance)+cancellation*sparse.Size(r.columns, r.values, point)
	})
}
