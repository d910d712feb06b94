package lp

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/internal/precise"
)

const (
	// relativeGap is the share of the LP's value by which a bound may be short of it.
	relativeGap = 1e-10

	// stepShare is the share of [Options.Step] by which a bound may be short of the value.
	stepShare = 1e-3

	// dualNoise is the share of its terms up to which a reduced cost is a rounding error of refined
	// duals, which have about 30 digits. Two costs differ in their first 16 digits if they differ at all.
	dualNoise = 1e-23

	// Each refinement of the duals makes their tolerance finer by the factor zoomStep, up to
	// maxZoom. So together they span costs that are 1e20 apart.
	zoomStep, maxZoom = 1e5, 1e20

	// Refinements that only make the point more accurate may take a share of the work of the solve,
	// or leastPointWork. Where the point's errors are all noise, they would step in circles.
	pointWorkDivisor, leastPointWork = 64, 20_000_000

	// finestPrimalTolerance is just above the noise in the values of the basic variables.
	finestPrimalTolerance = 1e-13
)

// A vertex is a basic solution of the active rows, with what is known about its value.
type vertex struct {
	*simplex.Solution
	zoom float64      // by which the dual tolerance was finer than at first; 0 before any refinement
	own  *certificate // of the basis's own duals, summed over all refinements
	best *certificate // that one, or a proof from duals nearby
}

// solveAndRefine solves the active rows until the bound is tight in the model's own units. A
// refinement solves them again with the reduced costs as its objective, which has the same
// optima and no large numbers left in the basis (Gleixner, Steffy and Wolter).
//
// A reduced cost of the wrong sign, however small, may hide any gain on a column without a bound.
// So a bound that has no proof is refined until the steps have followed every such sign.
func (p *LP) solveAndRefine(ctx context.Context, settings simplex.Settings) (*Solution, error) {
	before := p.simplex.Work()
	basic, err := p.simplex.Solve(ctx, settings)
	if err != nil {
		return nil, err
	}
	patience := p.simplex.Work() + max((p.simplex.Work()-before)/pointWorkDivisor, leastPointWork)
	v := p.vertexOf(ctx, basic, make([]precise.Sum, len(p.pool.active)), 0)
	for {
		dualsSuffice, pointSuffices := p.judge(v)
		dualsSuffice = dualsSuffice || v.zoom >= maxZoom
		if dualsSuffice && (pointSuffices || settings.PrimalTolerance == finestPrimalTolerance) {
			break
		}
		if !pointSuffices {
			settings.PrimalTolerance = max(settings.PrimalTolerance/1000, finestPrimalTolerance)
		}
		finer, zoom := settings, max(v.zoom, 1)*zoomStep
		if dualsSuffice {
			finer.WorkLimit, zoom = min(settings.WorkLimit, patience), max(v.zoom, 1)
		}
		refined, err := p.refine(ctx, v, finer, zoom)
		if errors.Is(err, ErrInfeasible) || errors.Is(err, ErrUnbounded) || ctx.Err() != nil || err != nil && !p.signsAreRight(v) {
			return nil, cmp.Or(err, ctx.Err())
		} else if err != nil {
			break
		}
		v = refined
	}
	s := solutionOf(v.Point, v.best)
	s.Approximate = v.Infeasibility > farOff
	for i, r := range p.pool.active {
		r.dual, r.binds = v.own.duals[i].Value(), v.Binding[i]
		if r.binds && r.cut != nil {
			s.Cuts = append(s.Cuts, r.cut)
		}
	}
	return s, nil
}

// refine solves again with the reduced costs of v as the objective.
func (p *LP) refine(ctx context.Context, v *vertex, settings simplex.Settings, zoom float64) (*vertex, error) {
	duals := v.own.duals
	settings.Objective = &simplex.Objective{Columns: valuesOf(v.own.reduced), Rows: valuesOf(duals), Zoom: zoom}
	settings.JudgeRay = func(ray simplex.Ray) error { return p.judgeRefinedRay(ray, duals) }
	basic, err := p.simplex.Solve(ctx, settings)
	if err != nil {
		return nil, err
	}
	return p.vertexOf(ctx, basic, duals, zoom), nil
}

// vertexOf returns the vertex of a solve whose objective had been reduced by some earlier duals.
func (p *LP) vertexOf(ctx context.Context, basic *simplex.Solution, earlier []precise.Sum, zoom float64) *vertex {
	duals := make([]precise.Sum, len(earlier))
	for i, y := range earlier {
		y.Add(basic.Duals[i])
		if basic.Binding[i] {
			duals[i] = exactly(y)
		}
	}
	v := &vertex{Solution: basic, zoom: zoom, own: p.certify(p.statedCost, p.pool.active, duals, basic.Point)}
	v.best = p.bestFor(ctx, v)
	return v
}

// bestFor returns a proof of the value of v, by the cheapest way that gives a tight one. If there
// is none, it returns the certificate of the basis's own duals.
func (p *LP) bestFor(ctx context.Context, v *vertex) *certificate {
	if v.own.isProof() {
		return v.own
	}
	isTight := func(c *certificate) bool {
		return c != nil && c.isProof() && c.bound.Floor() >= v.own.bound.Value()-p.allowedGap(v)/2
	}
	if c := p.shrunk(v.own, v.Point); isTight(c) {
		return c
	}
	if c := p.movedInward(ctx, v); isTight(c) {
		return c
	}
	return v.own
}

// allowedGap returns by how much a bound may be short of the value of v.
func (p *LP) allowedGap(v *vertex) float64 {
	value := max(math.Abs(v.own.bound.Value()), p.leastCost)
	if p.options.Step > 0 {
		return max(min(relativeGap*value, stepShare*p.options.Step), precise.Rounding*value)
	}
	return relativeGap * value
}

// judge reports whether the duals and the point are close enough to an optimum for the bound to
// be tight.
func (p *LP) judge(v *vertex) (dualsSuffice, pointSuffices bool) {
	gap, allowed := v.best.gap, p.allowedGap(v)
	for i, r := range p.pool.active {
		if y := v.best.duals[i].Value(); y != 0 {
			gap += math.Abs(y * (v.Activities[i] - r.sideFor(y).inLP))
		}
	}
	return gap <= allowed && p.signsAreRight(v),
		v.Infeasibility <= finestPrimalTolerance || v.Infeasibility*p.largestCost <= allowed
}

// signsAreRight reports whether the bound of v is proved, or else fails to be only by the rounding
// errors of refined duals.
func (p *LP) signsAreRight(v *vertex) bool {
	c := v.best
	for _, j := range c.unproved {
		// Where the true duals are 0, the terms themselves are noise, so a typical cost is added.
		if math.Abs(c.reduced[j].Value()) > dualNoise*(c.size[j]+p.typicalCost/p.scales[j]) {
			return false
		}
	}
	return true
}

func valuesOf(sums []precise.Sum) []float64 {
	values := make([]float64, len(sums))
	for k, s := range sums {
		values[k] = s.Value()
	}
	return values
}

// exactly returns a sum without its error, and with the nearest float64 as its high part. Any
// numbers serve as duals, so there is no error in them to allow for.
func exactly(s precise.Sum) precise.Sum {
	exact := precise.Sum{High: s.High}
	exact.Add(s.Low)
	exact.Err = 0
	return exact
}
