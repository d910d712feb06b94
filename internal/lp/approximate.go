package lp

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/firstorder"
	"github.com/extform/extform/internal/sparse"
)

const (
	// longestEpoch is the most first-order steps from one restart to the next.
	longestEpoch = 500

	// shortestEpoch is the length of the first epoch from a cold start. The early ones are short,
	// since each finds better scales for the next.
	shortestEpoch = 50

	// nearlyTight is the slack, as a share of its largest coefficient, up to which a row counts
	// as binding at an approximate point.
	nearlyTight = 0.2

	// pointNoise is the distance from a bound within which a value is mostly the first-order method's
	// error. For a column whose bounds are less than 1 apart, it is a share of that width.
	pointNoise = 0.005

	// Columns at their bounds and rows with the dual 0 seldom move, so the others get longer steps.
	// A column's step grows by columnBoost times the root of its relative distance from its bounds,
	// and a row's by rowBoost times the root of its dual over the mean dual. On the models of
	// cities, that cuts the error to a quarter.
	columnBoost, rowBoost = 20, 3
)

// approximate takes the given number of first-order steps, starting from the last solution.
func (p *LP) approximate(ctx context.Context, steps int) (*Solution, error) {
	p.work, p.simplex = p.Work(), nil
	point, epoch := p.startingPoint(), longestEpoch
	if p.last == nil {
		epoch = shortestEpoch
	}
	for steps > 0 {
		length := steps / ((steps + epoch - 1) / epoch) // the steps that are left make epochs of equal length
		if err := p.runEpoch(ctx, point, length); err != nil {
			return nil, err
		}
		p.activateViolated(point)
		steps, epoch = steps-length, min(2*epoch, longestEpoch)
	}
	duals := p.ascend()
	s := solutionOf(point, p.provedByShrinking(p.certify(p.statedCost, p.pool.active, duals, point), point))
	s.Approximate, s.weight, p.last = true, p.weight, s
	for i, r := range p.pool.active {
		r.binds = r.dual != 0 || r.slack(point) <= nearlyTight*r.largest
		if duals[i].High != 0 && r.cut != nil {
			s.Cuts = append(s.Cuts, r.cut)
		}
	}
	return s, nil
}

// runEpoch takes first-order steps without a restart. It updates the point and the rows' duals.
func (p *LP) runEpoch(ctx context.Context, point []float64, steps int) error {
	program, moving := p.activeProgram(point)
	work, err := program.Improve(ctx, steps)
	p.work += work/Cores + int64(5*p.pool.nonzeros())
	if err != nil {
		return err
	}
	p.weight = program.Weight
	for k, j := range moving {
		point[j] = program.Columns[k].Value
	}
	for i, r := range p.pool.active {
		r.dual = program.Rows[i].Value
	}
	return nil
}

// startingPoint returns a copy of the last point, or else the point nearest to 0.
func (p *LP) startingPoint() []float64 {
	point := make([]float64, len(p.cost))
	if p.last != nil {
		copy(point, p.last.Point)
	}
	for j, x := range point {
		lower, upper := p.limits(j, p.useful)
		point[j] = min(max(x, lower), upper)
	}
	return point
}

// activeProgram returns the program of the active rows, and the columns that it has. Fixed and
// dominated columns are left out, and keep their values in the point.
func (p *LP) activeProgram(point []float64) (program *firstorder.Program, moving []int32) {
	program = &firstorder.Program{Weight: p.weight}
	place := slices.Repeat([]int32{-1}, len(point))
	for j, x := range point {
		lower, upper := p.limits(j, p.useful)
		if lower < upper && !p.dominated[j] {
			scale := p.scales[j] * (1 + float64(columnBoost*math.Sqrt(min(x-lower, upper-x)/(upper-lower))))
			place[j], moving = int32(len(moving)), append(moving, int32(j))
			program.Columns = append(program.Columns, firstorder.Variable{Lower: lower, Upper: upper, Cost: p.cost[j], Value: x, Scale: scale})
		}
	}
	a, meanDual := &program.Matrix, p.meanDual()
	for _, r := range p.pool.active {
		held, sum := 0.0, 0.0
		for k, j := range r.columns {
			if place[j] < 0 {
				held += float64(r.values[k] * point[j])
			} else {
				a.Index, a.Value, sum = append(a.Index, place[j]), append(a.Value, r.values[k]), sum+math.Abs(r.values[k])
			}
		}
		a.Append(nil, nil)
		scale := 1.0
		if sum > 0 { // a long row, such as a budget, has a larger dual to reach
			scale = math.Sqrt(math.Sqrt(sum/r.largest)) / r.largest * (1 + float64(rowBoost*math.Sqrt(math.Abs(r.dual*r.largest)/meanDual)))
		}
		program.Rows = append(program.Rows, firstorder.Variable{Lower: r.lower.inLP - held, Upper: r.upper.inLP - held, Value: r.dual, Scale: scale})
	}
	if program.Weight == 0 {
		program.Weight = p.typicalCost
	}
	return program, moving
}

// meanDual returns the mean size of the duals that are not 0, for rows whose largest coefficient
// is 1. It returns 1 if there are none.
func (p *LP) meanDual() float64 {
	sum, count := 0.0, 0.0
	for _, r := range p.pool.active {
		if r.dual != 0 {
			sum, count = sum+math.Abs(r.dual*r.largest), count+1
		}
	}
	if sum == 0 {
		return 1
	}
	return sum / count
}

// tidied returns a copy of an approximate solution whose point suits a separator. Values near a
// bound are moved onto it. Then each violated row is mended by [LP.spread], as far as it can be.
func (p *LP) tidied(s *Solution) *Solution {
	tidy := *s
	x := slices.Clone(s.Point)
	for j := range x {
		lower, upper := p.limits(j, p.useful)
		switch near := pointNoise * min(upper-lower, 1); {
		case x[j] < lower+near:
			x[j] = lower
		case x[j] > upper-near:
			x[j] = upper
		}
	}
	for _, r := range slices.Backward(p.pool.active) {
		activity := sparse.Dot(r.columns, r.values, x)
		if miss := min(max(activity, r.lower.inLP), r.upper.inLP) - activity; miss != 0 {
			p.spread(r, miss, x)
		}
	}
	p.work += int64(3 * p.pool.nonzeros())
	tidy.Point = x
	return &tidy
}

// spread changes the activity of r by moving those of its columns that are between their bounds.
// Each moves in proportion to its distance from the bound that it moves away from.
func (p *LP) spread(r *row, change float64, x []float64) {
	// way returns how far the column of entry k has come from the bound that is worse for the row.
	way := func(k int) (come, lower, upper float64) {
		j := r.columns[k]
		lower, upper = p.limits(int(j), p.useful)
		switch {
		case x[j] == lower || x[j] == upper:
			return 0, lower, upper
		case r.values[k]*change > 0:
			return x[j] - lower, lower, upper
		}
		return x[j] - upper, lower, upper
	}
	total := 0.0
	for k, a := range r.values {
		come, _, _ := way(k)
		total += float64(a * come)
	}
	for k, j := range r.columns {
		if come, lower, upper := way(k); come != 0 && total != 0 {
			x[j] = min(max(x[j]+come*change/total, lower), upper)
		}
	}
}
