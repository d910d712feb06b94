package vipr

import (
	"math"
	"math/big"
	"slices"
)

// negligible is the share of a bound that is not worth longer multipliers, unless it closes the gap.
const negligible = 1e-11

// A goal judges bounds on the objective. Its values leave out the constant, and less is better.
type goal struct {
	ceiling *number // the bound that is wanted: the value of the run's solution, or the aim; nil without either

	// Every solution has the value offset + k·step for a whole k, unless step is 0.
	step, offset number
	steps        form // the terms of the objective that make up k

	unit float64 // the scale of the costs, to which multipliers are rounded
}

// newGoal returns the goal for a model whose columns are in b.
func (s *statement) newGoal(b box) goal {
	g := goal{unit: 1}
	free := s.objective.only(func(j int32) bool { return !b.isFixed(j) })
	for _, t := range s.objective.terms {
		if b.isFixed(t.column) {
			g.offset = g.offset.plus((*b.bound(t)).rhs.times(t.value.abs()))
		}
	}
	for k, t := range free.terms {
		if size := math.Abs(t.value.float()); k == 0 || size < g.unit {
			g.unit = size
		}
	}
	if slices.ContainsFunc(free.terms, func(t term) bool { return !s.isInteger(t.column) }) {
		return g
	}
	for _, t := range free.terms {
		g.step = commonMeasure(g.step, t.value)
	}
	for k, t := range free.terms {
		free.terms[k].value = t.value.over(g.step)
	}
	if g.steps = free; g.step.equals(one) && len(free.terms) == len(s.objective.terms) {
		g.steps = s.objective
	}
	return g
}

// commonMeasure returns the greatest number of which both a and b are whole multiples.
func commonMeasure(a, b number) number {
	if a.isZero() {
		return b.abs()
	}
	ratio := b.over(a).big()
	return a.over(shrunk(new(big.Rat).SetInt(ratio.Denom())))
}

// raised returns the least value from a bound on that a solution can have, but at most the ceiling.
func (g *goal) raised(bound number) number {
	if !g.step.isZero() {
		bound = bound.minus(g.offset).over(g.step).ceil().times(g.step).plus(g.offset)
	}
	if g.ceiling != nil {
		return lesser(bound, *g.ceiling)
	}
	return bound
}

// isReached reports whether a bound is all that is wanted.
func (g *goal) isReached(bound number) bool {
	return g.ceiling != nil && g.raised(bound).equals(*g.ceiling)
}

// isNear reports whether only rounding can have kept a bound from the ceiling.
func (g *goal) isNear(bound number) bool {
	const share = 1e-6
	return g.ceiling != nil && g.ceiling.minus(bound).float() <= share*max(math.Abs(g.ceiling.float()), g.unit)
}

// gains reports whether a bound is better than an old one, by enough to matter.
func (g *goal) gains(bound, old number) bool {
	gain := g.raised(bound).minus(g.raised(old))
	return gain.sign() > 0 && (g.isReached(bound) || gain.float() > negligible*math.Abs(old.float()))
}

// settles reports whether the result of a node leaves nothing to prove. A result is a bound on the
// objective, a false row, or nil for nothing.
func (g *goal) settles(r *row) bool { return r != nil && (r.isFalse() || g.isReached(r.rhs)) }

// better returns the better of two results, and the first if they are as good.
func (g *goal) better(first, second *row) *row {
	if second != nil && !g.settles(first) && (first == nil || second.isFalse() || g.gains(second.rhs, first.rhs)) {
		return second
	}
	return first
}
