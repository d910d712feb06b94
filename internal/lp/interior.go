package lp

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/sparse"
)

// At a vertex, the reduced cost of a basic column is 0, and rounding gives it either sign. If the
// column has no upper bound, a negative one spoils the proof. So we find, once for each LP, duals
// that are far from optimal but give all such columns clearly positive reduced costs. A tiny step
// from the optimal duals toward those mends all signs, and costs the bound next to nothing.

const (
	// wideMargin and narrowMargin are the reduced costs that the interior duals aim for, as shares
	// of a typical cost. The narrow one is for columns that cannot have the wide one.
	wideMargin, narrowMargin = 0.1, 1e-5

	// marginRounds bounds the solves that find out which columns can have a margin.
	marginRounds = 20

	// leastInteriorWork is what those solves may take, on top of as much as the LP has taken.
	leastInteriorWork = 100_000_000

	// strayDual is the share of a typical cost below which an interior dual is a rounding error.
	strayDual = 1e-12

	// inwardLoss is the share of the allowed gap that the step toward the interior duals uses up.
	inwardLoss = 1.0 / 16

	// longestInwardStep keeps the reduced costs as they were, for those who choose columns by them.
	longestInwardStep = 1e-9
)

// findInterior gives the model's rows their interior duals, and reports whether that succeeded in
// time. They leave a margin in the reduced cost of each column with just one bound, as far as any
// duals can.
//
// They are the duals of a program over the directions in which a solution can go for ever: every
// finite side and bound is 0 there, and a missing bound is 1. Each cost is lowered by its margin. If
// no direction then has a negative cost, the duals leave all margins. Otherwise the columns of that
// direction get smaller margins, or none, and the program is solved again.
func (p *LP) findInterior(ctx context.Context) bool {
	rows := slices.DeleteFunc(slices.Concat(p.pool.active, p.pool.inactive), func(r *row) bool { return r.cut != nil })
	program, open := p.directions(rows)
	defer func() { p.work += program.Work() }()
	margins := slices.Repeat([]float64{wideMargin}, len(p.cost))
	objective := &simplex.Objective{Columns: make([]float64, len(p.cost)), Rows: make([]float64, len(rows)), Zoom: 1}
	settings := simplex.Settings{
		PrimalTolerance: simplex.Tolerance, WorkLimit: leastInteriorWork + p.Work(), Objective: objective,
		ProvesInfeasible: func([]float64) bool { return false }, JudgeRay: func(simplex.Ray) error { return ErrNumerical },
	}
	for range marginRounds {
		for j, cost := range p.cost {
			objective.Columns[j] = cost - float64(open[j]*margins[j]*p.typicalCost/p.scales[j])
		}
		basic, err := program.Solve(ctx, settings)
		if err != nil {
			break
		}
		narrowed := false
		for j, move := range basic.Point {
			if open[j]*move > simplex.Tolerance*p.scales[j] && margins[j] > 0 {
				margins[j], narrowed = narrower(margins[j]), true
			}
		}
		if !narrowed {
			for i, r := range rows {
				if y := basic.Duals[i]; !math.IsInf(r.sideFor(y).stated, 0) && math.Abs(y*r.largest) > strayDual*p.typicalCost {
					r.interiorDual = y
				}
			}
			return true
		}
	}
	return false
}

func narrower(margin float64) float64 {
	if margin > narrowMargin {
		return narrowMargin
	}
	return 0
}

// directions returns the program over the directions in which a solution of some rows can go for
// ever. For each column, open is +1 if it can only rise, -1 if it can only fall, and otherwise 0.
func (p *LP) directions(rows []*row) (program *simplex.LP, open []float64) {
	n := len(p.cost)
	moves, open := box{make([]float64, n), make([]float64, n)}, make([]float64, n)
	for j := range n {
		lower, upper := p.stated.lower[j], p.stated.upper[j]
		if p.stated.isFree(int32(j)) && math.IsInf(p.implied.lower[j], 0) != math.IsInf(p.implied.upper[j], 0) {
			lower, upper = p.implied.lower[j], p.implied.upper[j]
		}
		if math.IsInf(lower, 0) {
			moves.lower[j], open[j] = -p.scales[j], open[j]-1
		}
		if math.IsInf(upper, 0) {
			moves.upper[j], open[j] = p.scales[j], open[j]+1
		}
	}
	program = simplex.New(p.cost, moves.lower, moves.upper, p.scales)
	zeroIfFinite := func(s side) float64 {
		if math.IsInf(s.stated, 0) {
			return s.stated
		}
		return 0
	}
	for _, r := range rows {
		program.AddRow(zeroIfFinite(r.lower), zeroIfFinite(r.upper), r.columns, r.values)
	}
	return program, open
}

// interiorFor returns the certificate of the interior duals, if they can mend the signs that keep c
// from being a proof, and otherwise nil. Its rows are the active ones, followed by some others.
func (p *LP) interiorFor(ctx context.Context, c *certificate, point []float64) *certificate {
	if slices.ContainsFunc(c.unproved, p.implied.isFree) { // only an exact 0 helps such a column
		return nil
	}
	if !p.soughtInterior {
		p.hasInterior = p.findInterior(ctx)
		p.soughtInterior = ctx.Err() == nil
	}
	if !p.hasInterior {
		return nil
	}
	rows := slices.Clone(p.pool.active)
	for _, r := range p.pool.inactive {
		if r.interiorDual != 0 {
			rows = append(rows, r)
		}
	}
	duals := make([]precise.Sum, len(rows))
	for i, r := range rows {
		duals[i].High = r.interiorDual
	}
	return p.certify(p.statedCost, rows, duals, point)
}

// movedInward returns the certificate of duals a tiny step from those of v toward the interior
// ones, or nil if those are of no use.
func (p *LP) movedInward(ctx context.Context, v *vertex) *certificate {
	inner := p.interiorFor(ctx, v.own, v.Point)
	if inner == nil {
		return nil
	}
	// The bound is concave in the duals, so a share of the way loses at most that share of the difference.
	value, allowed, step := v.own.bound.Value(), p.allowedGap(v), longestInwardStep
	if difference := value - inner.bound.Value(); step*difference > inwardLoss*allowed {
		step = inwardLoss * allowed / difference
	}
	duals := make([]precise.Sum, len(inner.rows))
	for i, r := range inner.rows {
		var y precise.Sum
		if i < len(v.own.duals) && math.Abs(v.own.duals[i].High*r.largest) > dualNoise*p.typicalCost {
			y = v.own.duals[i]
		}
		y.Add(float64(step * (r.interiorDual - y.High)))
		duals[i] = exactly(y)
		if v.zoom == 0 { // more digits would be noise
			duals[i].Low = 0
		}
	}
	return p.certify(p.statedCost, inner.rows, duals, v.Point)
}

// proofAlong is for a ray that shows the LP infeasible, but has rounding errors on columns without
// a bound. It follows the ray from the interior duals until the errors have used up half a margin,
// which is very far, and returns the proof of that high bound. It returns nil if there is none.
func (p *LP) proofAlong(ctx context.Context, ray *certificate) *certificate {
	const longest = 1e15 // in typical costs, for the largest multiplier
	zeros := make([]float64, len(p.cost))
	inner := p.interiorFor(ctx, ray, zeros)
	if inner == nil {
		return nil
	}
	length := longest * p.typicalCost / sparse.Largest(valuesOf(ray.duals))
	for _, j := range ray.unproved {
		length = min(length, math.Abs(inner.reduced[j].Value())/(2*math.Abs(ray.reduced[j].Value())+4*ray.reduced[j].Err))
	}
	duals := inner.duals
	for i, y := range ray.duals {
		duals[i].AddMultiple(y, length)
		duals[i] = exactly(duals[i])
	}
	if c := p.certify(p.statedCost, inner.rows, duals, zeros); c.isProof() {
		return c
	}
	return nil
}
