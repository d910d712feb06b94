package certify

import (
	"math"
	"math/big"
	"slices"
)

// negligible is the share of a bound that is not worth longer multipliers, unless it closes the gap.
const negligible = 1e-11

// A goal judges bounds on the objective. It takes the objective as one to minimise, and without its constant.
type goal struct {
	wanted *number // a bound that leaves nothing to prove: the solution's value, or that of aimAt; may be nil

	// Every solution has the value offset + k·step for a whole k, unless step is 0.
	step, offset number
	steps        form // its value is k

	unit float64 // the size of the least cost, by which the multipliers are rounded
}

// newGoal returns a goal with the step and the unit of the objective. Nothing is wanted yet.
func (s *statement) newGoal() goal {
	g, b := goal{unit: 1}, s.root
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
	g.steps = free
	if g.step.equals(one) && len(free.terms) == len(s.objective.terms) {
		g.steps = s.objective // the same terms, for which the file has a single word
	}
	return g
}

// commonMeasure returns the greatest number of which both a and b are whole multiples.
func commonMeasure(a, b number) number {
	if a.isZero() {
		return b.abs()
	}
	ratio := b.over(a).big()
	return a.over(fromRat(new(big.Rat).SetInt(ratio.Denom())))
}

// raised rounds a bound up to the next value that a solution can have. It returns at most the wanted bound.
func (g *goal) raised(bound number) number {
	if !g.step.isZero() {
		bound = bound.minus(g.offset).over(g.step).ceil().times(g.step).plus(g.offset)
	}
	if g.wanted != nil {
		return lesser(bound, *g.wanted)
	}
	return bound
}

// isReached reports whether a bound is all that is wanted.
func (g *goal) isReached(bound number) bool {
	return g.wanted != nil && g.raised(bound).equals(*g.wanted)
}

// isNear reports whether a bound is so near to the wanted one that rounding errors may explain the rest.
func (g *goal) isNear(bound number) bool {
	const share = 1e-6
	return g.wanted != nil && g.wanted.minus(bound).float() <= share*max(math.Abs(g.wanted.float()), g.unit)
}

// gains reports whether a bound is better than an old one, by enough to matter.
func (g *goal) gains(bound, old number) bool {
	gain := g.raised(bound).minus(g.raised(old))
	return gain.sign() > 0 && (g.isReached(bound) || gain.float() > negligible*math.Abs(old.float()))
}

// settles reports whether the result of a node, as visit returns it, leaves nothing to prove.
func (g *goal) settles(r *row) bool { return r != nil && (r.isFalse() || g.isReached(r.rhs)) }

// better returns the better of two results, and the first if they are as good.
func (g *goal) better(first, second *row) *row {
	if second != nil && !g.settles(first) && (first == nil || second.isFalse() || g.gains(second.rhs, first.rhs)) {
		return second
	}
	return first
}
