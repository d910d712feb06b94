package simplex

import "slices"

// leastWeight keeps a steepest edge weight that rounding has worn down from making its
// row look far better than it is.
const leastWeight = 1e-4

// candidates list the slots whose values are out of bounds, and some that no longer are.
type candidates struct {
	slots  []int32
	listed []bool
}

func (c *candidates) reset(m int) {
	c.slots, c.listed = c.slots[:0], slices.Grow(c.listed[:0], m)[:m]
	clear(c.listed)
}

// violation returns how far the value is above its upper bound or, as a negative
// number, below its lower one.
func (s *slot) violation(tolerance float64) float64 {
	switch {
	case s.value < s.lower-tolerance:
		return s.value - s.lower
	case s.value > s.upper+tolerance:
		return s.value - s.upper
	}
	return 0
}

// review lists slot p if its value is out of bounds.
func (lp *LP) review(p int32) {
	if c := &lp.infeasible; !c.listed[p] && lp.basis[p].violation(lp.primalTolerance) != 0 {
		c.slots, c.listed[p] = append(c.slots, p), true
	}
}

// chooseLeaving returns the slot that is furthest out of bounds for its weight, or -1.
func (lp *LP) chooseLeaving() int32 {
	c := &lp.infeasible
	best, merit, kept := int32(-1), 0.0, c.slots[:0]
	for _, p := range c.slots {
		s := &lp.basis[p]
		v := s.violation(lp.primalTolerance)
		if v == 0 {
			c.listed[p] = false
			continue
		}
		if kept = append(kept, p); v*v > merit*s.weight {
			best, merit = p, v*v/s.weight
		}
	}
	lp.work += int64(3 * len(c.slots))
	c.slots = kept
	return best
}

// updateWeights adjusts the weights for a pivot in slot p, by the recurrence of Forrest
// and Goldfarb. The weight of p itself has to be exact.
func (lp *LP) updateWeights(p int32) {
	lp.tau.Set(&lp.rho)
	lp.factors.Solve(&lp.tau)
	column, tau := lp.entering.Value, lp.tau.Value
	weight, factor := lp.basis[p].weight/(column[p]*column[p]), -2/column[p]
	for _, i := range lp.entering.Index {
		s, a := &lp.basis[i], column[i]
		if s.weight += float64(a * (float64(weight*a) + float64(factor*tau[i]))); !(s.weight > leastWeight) {
			s.weight = leastWeight
		}
	}
	lp.basis[p].weight = max(weight, leastWeight)
	lp.work += int64(3 * len(lp.entering.Index))
}
