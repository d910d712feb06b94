package simplex

import "slices"

// leastWeight keeps a steepest edge weight that rounding has worn down from making its
// row look far better than it is.
const leastWeight = 1e-4

// shortList is about how many slots are left when a long list of candidates is cut.
const shortList = 256

// candidates list the slots whose merit is above the cutoff, and some whose merit no longer is.
// On a large model, to look at all that are out of bounds would take most of a step.
type candidates struct {
	slots  []int32
	listed []bool
	cutoff float64
}

func (c *candidates) reset(m int) {
	c.slots, c.listed, c.cutoff = c.slots[:0], slices.Grow(c.listed[:0], m)[:m], 0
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

// merit returns the square of the slot's violation, divided by its weight.
func (s *slot) merit(tolerance float64) float64 {
	if v := s.violation(tolerance); v != 0 {
		return v * v / s.weight
	}
	return 0
}

// review lists slot p if its merit is above the cutoff.
func (lp *LP) review(p int32) {
	if c := &lp.infeasible; !c.listed[p] && lp.basis[p].merit(lp.primalTolerance) > c.cutoff {
		c.slots, c.listed[p] = append(c.slots, p), true
	}
}

// reviewAll lists all slots that are out of bounds.
func (lp *LP) reviewAll() {
	lp.infeasible.reset(lp.m)
	for p := range int32(lp.m) {
		lp.review(p)
	}
	lp.work += int64(3 * lp.m)
}

// chooseLeaving returns the slot of the greatest merit, or -1 if all are within their bounds.
func (lp *LP) chooseLeaving() int32 {
	c := &lp.infeasible
	best, most, kept := int32(-1), 0.0, c.slots[:0]
	for _, p := range c.slots {
		merit := lp.basis[p].merit(lp.primalTolerance)
		if merit == 0 || merit < c.cutoff {
			c.listed[p] = false
			continue
		}
		kept = append(kept, p)
		if merit > most {
			best, most = p, merit
		}
	}
	lp.work += int64(3 * len(c.slots))
	c.slots = kept
	switch {
	case best < 0 && c.cutoff > 0:
		lp.reviewAll()
		return lp.chooseLeaving()
	case len(kept) > 8*shortList:
		lp.shortenList()
	}
	return best
}

// shortenList raises the cutoff so that about [shortList] slots stay listed, judging by a sample. If
// many slots have exactly the merit of the cutoff, it keeps only the first of those.
func (lp *LP) shortenList() {
	const samples = 128
	c := &lp.infeasible
	var sample [samples]float64
	for k := range sample {
		sample[k] = lp.basis[c.slots[k*len(c.slots)/samples]].merit(lp.primalTolerance)
	}
	slices.Sort(sample[:])
	c.cutoff = sample[samples-1-samples*shortList/len(c.slots)]
	ties := 0
	c.slots = slices.DeleteFunc(c.slots, func(p int32) bool {
		merit := lp.basis[p].merit(lp.primalTolerance)
		if merit == c.cutoff {
			ties++
		}
		c.listed[p] = merit > c.cutoff || merit == c.cutoff && ties <= shortList
		return !c.listed[p]
	})
}

// updateWeights adjusts the weights for a pivot in slot p, by the recurrence of Forrest
// and Goldfarb. The weight of p itself has to be fresh.
func (lp *LP) updateWeights(p int32) {
	lp.tau.Set(&lp.rho)
	lp.factors.Solve(&lp.tau)
	column, tau := lp.entering.Value, lp.tau.Value
	weight, factor := lp.basis[p].weight/(column[p]*column[p]), -2/column[p]
	for _, i := range lp.entering.Index {
		s, a := &lp.basis[i], column[i]
		s.weight += float64(a * (float64(weight*a) + float64(factor*tau[i])))
		if !(s.weight > leastWeight) {
			s.weight = leastWeight
		}
	}
	lp.basis[p].weight = max(weight, leastWeight)
	lp.work += int64(3 * len(lp.entering.Index))
}
