package lp

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
)

const (
	// cancellation is the share of the sizes of its terms below which a sum along a ray counts as 0.
	// It is a few hundred roundings, so a ray that needs it is true for coefficients that differ
	// from the model's in the fourteenth digit.
	cancellation = 1e-13

	// strayMultiplier is the share of the largest multiplier below which one may be noise.
	strayMultiplier = 1e-12
)

// provesInfeasible reports whether the sum of the active rows, each times its multiplier, is
// one that no point satisfies, even within a solver's tolerance (Farkas). It keeps the certificate,
// and prefers one that needs no [cancellation].
func (p *LP) provesInfeasible(multipliers []float64) (proves bool) {
	zeros := make([]float64, len(p.cost))
	for _, stray := range []float64{0, strayMultiplier * sparse.Largest(multipliers)} {
		duals := make([]precise.Sum, len(multipliers))
		for i, y := range multipliers {
			if math.Abs(y) > stray {
				duals[i].High = y
			}
		}
		c := p.certify(make([]precise.Sum, len(zeros)), p.pool.active, duals, zeros)
		if !c.isContradiction() {
			continue
		}
		p.ray, proves = c, true
		if c.isProof() {
			break
		}
	}
	return proves
}

// recordedRay returns the duals for [LP.Ray], after a solve has found the LP infeasible.
func (p *LP) recordedRay(ctx context.Context) *record.Duals {
	if p.ray == nil {
		return nil
	}
	if !p.ray.isProof() {
		if high := p.proofAlong(ctx, p.ray); high != nil {
			return high.recorded()
		}
	}
	duals := p.ray.recorded()
	duals.Ray = true
	return duals
}

// isContradiction reports whether a certificate for the costs 0 shows that 0 is positive.
func (c *certificate) isContradiction() bool {
	return c.bound.Floor() > c.allowance && !slices.ContainsFunc(c.unproved, func(j int32) bool {
		return math.Abs(c.reduced[j].Value()) > cancellation*c.size[j]
	})
}

// judgeRay is [simplex.Settings.JudgeRay] for a solve with the LP's own costs. It leaves a slope
// that may be a rounding error to the refinements.
func (p *LP) judgeRay(ray simplex.Ray) error {
	var slope precise.Sum
	size := 0.0
	for j, move := range ray.Direction {
		slope.AddProduct(p.cost[j], move)
		size += math.Abs(p.cost[j] * move)
	}
	p.work += int64(5 * len(p.cost))
	if slope.Value() >= -cancellation*size {
		return nil
	}
	return p.follow(ray)
}

// judgeRefinedRay is [simplex.Settings.JudgeRay] for a refinement of these duals. There the slope
// has no large terms, and is accurate. It is in doubt only as far as the model's decimals were
// rounded to binary: 0.1 + 0.2 - 0.3 is 0 in the file, but not here.
func (p *LP) judgeRefinedRay(ray simplex.Ray, duals []precise.Sum) error {
	doubt := 0.0
	for j, move := range ray.Direction {
		doubt += math.Abs(move * readingError(p.cost[j]))
	}
	for i, r := range p.pool.active {
		if y := duals[i].Value(); y != 0 {
			for k, j := range r.columns {
				doubt += math.Abs(y * ray.Direction[j] * readingError(r.values[k]))
			}
			p.work += int64(3 * len(r.columns))
		}
	}
	if ray.Slope >= -doubt {
		return nil
	}
	return p.follow(ray)
}

// readingError returns the most by which v differs from the decimal that it was read from.
func readingError(v float64) float64 {
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return 0
	}
	return math.Abs(v) * precise.Rounding / 2
}

// follow returns [ErrUnbounded] if the ray starts within the active rows and never leaves them or
// the bounds. Otherwise it returns [ErrNumerical].
func (p *LP) follow(ray simplex.Ray) error {
	for j, move := range ray.Direction {
		if move != 0 && !math.IsInf(*p.bounds.end(int32(j), move), 0) {
			return ErrNumerical
		}
	}
	for _, r := range p.pool.active {
		rise, noise := sparse.Dot(r.columns, r.values, ray.Direction), cancellation*sparse.Size(r.columns, r.values, ray.Direction)
		blocks := math.Abs(rise) > noise && !math.IsInf(r.sideFor(-rise).stated, 0)
		if blocks || -r.slack(ray.Point) > max(r.lower.allowance, r.upper.allowance)+cancellation*sparse.Size(r.columns, r.values, ray.Point) {
			return ErrNumerical
		}
	}
	return ErrUnbounded
}
