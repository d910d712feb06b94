package lp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/internal/precise"
)

const (
	// relativeGap is the share of the LP's value by which a bound may be short of it.
	relativeGap = 1e-10

	// stepShare is the share of [Options.Step] by which a bound may be short of the value.
	stepShare = 1e-3

	// dualResidual is the share of its terms that a reduced cost may have with the wrong sign,
	// on a column that lacks the bound to allow for it.
	dualResidual = 1e-11

	// maxRefinements bounds the refinements of one solve. Each makes the dual tolerance finer by
	// the factor zoom, so together they span costs that are 1e20 apart.
	maxRefinements = 4
	zoom           = 1e5

	// finestPrimalTolerance is just above the noise in the values of the basic variables.
	finestPrimalTolerance = 1e-13

	// farOff is the scaled violation from which a point is no optimum of the LP at all.
	farOff = 1e-5
)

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
	s, err := p.solveBySimplex(ctx, limit)
	for err == nil && p.activateViolated(s.Point) {
		s, err = p.solveBySimplex(ctx, limit)
	}
	if errors.Is(err, ErrUnbounded) && len(p.pool.inactive) > 0 { // the certificate did not see all rows
		err = ErrNumerical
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

// A loose tolerance ends the circling of a method that sees only noise. It can cost some of the
// bound, but the bound stays safe.
var remedies = []remedy{
	{primalTolerance: simplex.Tolerance},
	{primalTolerance: simplex.Tolerance, smallPivots: true},
	{primalTolerance: 10 * simplex.Tolerance, coldStart: true},
	{primalTolerance: simplex.Tolerance, smallPivots: true, coldStart: true, unscaled: true},
	{primalTolerance: farOff, coldStart: true},
}

// solveBySimplex solves the active rows. If no remedy gives an optimum, a point with a proved
// bound is still of use.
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
			ProvesInfeasible: p.provesInfeasible, ProvesUnbounded: p.provesUnbounded,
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

// solveAndRefine solves the active rows until the bound is tight in the model's own units. A
// refinement solves them again with the reduced costs as its objective, which has the same
// optima and no large numbers left in the basis (Gleixner, Steffy and Wolter).
func (p *LP) solveAndRefine(ctx context.Context, settings simplex.Settings) (*Solution, error) {
	basic, err := p.simplex.Solve(ctx, settings)
	if err != nil {
		return nil, err
	}
	duals := addDuals(make([]precise.Sum, len(p.pool.active)), basic)
	c := p.certify(p.cost, duals, basic.Point)
	for k := 1; k <= maxRefinements; k++ {
		dualsSuffice, pointSuffices := p.judge(basic, duals, c)
		if dualsSuffice && (pointSuffices || settings.PrimalTolerance == finestPrimalTolerance) {
			break
		}
		if !pointSuffices {
			settings.PrimalTolerance = max(settings.PrimalTolerance/1000, finestPrimalTolerance)
		}
		settings.Objective = &simplex.Objective{Columns: valuesOf(c.reduced), Rows: valuesOf(duals), Zoom: math.Pow(zoom, float64(k))}
		refined, err := p.simplex.Solve(ctx, settings)
		if errors.Is(err, ErrInfeasible) || errors.Is(err, ErrUnbounded) || ctx.Err() != nil {
			return nil, cmp.Or(err, ctx.Err())
		} else if err != nil {
			break
		}
		basic, duals = refined, addDuals(duals, refined)
		c = p.certify(p.cost, duals, basic.Point)
	}
	if c.residual > dualResidual*zoom {
		return nil, ErrNumerical
	}
	s := p.solutionOf(basic.Point, c)
	s.Approximate = basic.Infeasibility > farOff
	for i, r := range p.pool.active {
		r.dual, r.binds = duals[i].Value(), basic.Binding[i]
		if r.binds && r.cut != nil {
			s.Cuts = append(s.Cuts, r.cut)
		}
	}
	return s, nil
}

// judge reports whether the duals and the point are close enough to an optimum for the bound to
// be tight.
func (p *LP) judge(basic *simplex.Solution, duals []precise.Sum, c *certificate) (dualsSuffice, pointSuffices bool) {
	value := max(math.Abs(c.bound.Value()), p.leastCost)
	allowed := relativeGap * value
	if p.options.Step > 0 {
		allowed = max(min(allowed, stepShare*p.options.Step), precise.Rounding*value)
	}
	gap := c.gap
	for i, r := range p.pool.active {
		if y := duals[i].Value(); y != 0 {
			gap += math.Abs(y * (basic.Activities[i] - r.sideFor(y).inLP))
		}
	}
	return gap <= allowed && c.residual <= dualResidual,
		basic.Infeasibility <= finestPrimalTolerance || basic.Infeasibility*p.largestCost <= allowed
}

// addDuals adds the duals of a solve to those that its objective was reduced by.
func addDuals(duals []precise.Sum, basic *simplex.Solution) []precise.Sum {
	for i, y := range basic.Duals {
		duals[i].Add(y)
		duals[i].Err = 0 // any numbers serve as duals, so these are what they are
		if !basic.Binding[i] {
			duals[i] = precise.Sum{}
		}
	}
	return duals
}

func valuesOf(sums []precise.Sum) []float64 {
	values := make([]float64, len(sums))
	for k, s := range sums {
		values[k] = s.Value()
	}
	return values
}

// inactiveMargin is the reduced cost, as a share of its terms, from which the simplex method
// leaves a column inactive.
const inactiveMargin = 0.1

// unlikelyColumns marks the columns that the next solve is unlikely to move: the dominated
// ones, and those with a large reduced cost.
func (p *LP) unlikelyColumns() []bool {
	marked := slices.Clone(p.dominated)
	if p.last != nil {
		for j, d := range p.last.Reduced {
			marked[j] = marked[j] || p.last.Point[j] == *p.bounds.end(int32(j), -d) && math.Abs(d) > inactiveMargin*p.last.reducedSize[j]
		}
	}
	return marked
}
