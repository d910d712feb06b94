package lp

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/simplex"
)

// farOff is the scaled violation from which a point is no optimum of the LP at all.
const farOff = 1e-5

// loadSimplex gives the active rows to the simplex method, with the slacks as its basis.
func (p *LP) loadSimplex() {
	p.work, p.simplex = p.Work(), simplex.New(p.cost, p.bounds.lower, p.bounds.upper, p.scales)
	for _, r := range p.pool.active {
		p.simplex.AddRow(r.lower.inLP, r.upper.inLP, r.columns, r.values)
	}
}

// crossOver starts the simplex method where the first-order method ended.
func (p *LP) crossOver() {
	p.loadSimplex()
	duals := make([]float64, len(p.pool.active))
	for i, r := range p.pool.active {
		duals[i] = r.dual
	}
	p.simplex.StartNear(p.last.Point, p.last.Reduced, duals)
}

// solveToVertex finds an optimum for all rows, the inactive ones included, unless [LP.Work]
// passes the limit.
func (p *LP) solveToVertex(ctx context.Context, limit int64) (*Solution, error) {
	if p.simplex == nil {
		p.crossOver()
	}
	p.ray = nil
	s, err := p.solveBySimplex(ctx, limit)
	for err == nil && p.activateViolated(s.Point) {
		s, err = p.solveBySimplex(ctx, limit)
	}
	if errors.Is(err, ErrUnbounded) && len(p.pool.inactive) > 0 { // the certificate did not see all rows
		err = ErrNumerical
	}
	if errors.Is(err, ErrInfeasible) {
		p.rayDuals = p.recordedRay(ctx)
	}
	if err != nil {
		return nil, err
	}
	p.last, p.choice.vertexBound = s, s.Bound
	for j, x := range s.Point {
		p.dominated[j] = p.dominated[j] && x == p.bounds.lower[j]
	}
	return s, nil
}

// A remedy is a way to try the simplex method, after those before it have failed.
type remedy struct {
	primalTolerance                  float64
	smallPivots, coldStart, unscaled bool
}

// remedies are tried in this order. A looser tolerance stops a method that steps in circles because
// of rounding errors. It can make the bound weaker, but never false.
var remedies = []remedy{
	{primalTolerance: simplex.Tolerance},
	{primalTolerance: simplex.Tolerance, smallPivots: true},
	{primalTolerance: 10 * simplex.Tolerance, coldStart: true},
	{primalTolerance: simplex.Tolerance, smallPivots: true, coldStart: true, unscaled: true},
	{primalTolerance: farOff, coldStart: true},
}

// solveBySimplex solves the active rows. If no remedy gives an optimum, it settles for an
// approximate point with a proved bound.
func (p *LP) solveBySimplex(ctx context.Context, workLimit int64) (*Solution, error) {
	var fallback *Solution
	for _, r := range remedies {
		if r.unscaled {
			p.scales = slices.Repeat([]float64{1}, len(p.cost))
		}
		if r.coldStart {
			p.loadSimplex()
		}
		s, err := p.solveAndRefine(ctx, simplex.Settings{
			PrimalTolerance: r.primalTolerance, SmallPivots: r.smallPivots, WorkLimit: workLimit - p.work, Inactive: p.unlikelyColumns(),
			ProvesInfeasible: p.provesInfeasible, JudgeRay: p.judgeRay,
		})
		switch {
		case errors.Is(err, ErrNumerical):
		case err != nil || !s.Approximate:
			return s, err
		case !s.Unproved:
			fallback = s
		}
	}
	if fallback == nil {
		return nil, ErrNumerical
	}
	return fallback, nil
}

// inactiveMargin is the reduced cost, as a share of its terms, from which the simplex method
// leaves a column inactive.
const inactiveMargin = 0.1

// unlikelyColumns marks the columns that the next solve is unlikely to move: the fixed and the dominated
// ones, and those with a large reduced cost.
func (p *LP) unlikelyColumns() []bool {
	marked := p.fixedColumns()
	for j, dominated := range p.dominated {
		marked[j] = marked[j] || dominated
	}
	if p.last != nil {
		for j, d := range p.last.Reduced {
			marked[j] = marked[j] || p.last.Point[j] == *p.bounds.end(int32(j), -d) && math.Abs(d) > inactiveMargin*p.last.reducedSize[j]
		}
	}
	return marked
}
