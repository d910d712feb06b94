package knapsep

import (
	"cmp"
	"slices"
)

// A face is a knapsack with some items fixed and taken out.
type face struct {
	Knapsack
	y []float64

	free, atZero, atOne []int // items of the whole knapsack
}

// face fixes the items that are 0 in y, those that are 1, or both.
func (k Knapsack) face(y []float64, zeros, ones bool) face {
	f := face{Knapsack: Knapsack{Demand: k.Demand}}
	for j, w := range k.Weights {
		switch {
		case y[j] == 0 && zeros:
			f.atZero = append(f.atZero, j)
		case y[j] == 1 && ones:
			f.atOne, f.Demand = append(f.atOne, j), f.Demand-w
		default:
			f.free, f.Weights, f.y = append(f.free, j), append(f.Weights, w), append(f.y, y[j])
		}
	}
	return f
}

// lift takes a cut α·x ≥ r that is valid on the face f, and returns one for the whole
// knapsack with the same violation. With least(d) = min{α·x : w·x ≥ d} over the items
// so far, and d the demand of the face,
//
//   - an item at 0 comes back with the coefficient r - least(d - wⱼ), and then
//   - an item at 1 with least(d + wⱼ) - r, which is added to r as wⱼ is to d.
//
// Once the work limit is reached, the rest get r and 0, which are always valid.
func (s *separation) lift(f face, c Cut) Cut {
	if len(f.atZero)+len(f.atOne) == 0 {
		return c
	}
	l := lifter{frontier: frontier{meter: s.meter, work: liftWork}, weights: s.Weights,
		lightest: s.Demand - sum(s.Weights), cut: Cut{make([]int64, len(s.Weights)), c.RHS}}
	l.reset()
	for i, j := range f.free {
		l.give(j, c.Coefficients[i])
	}
	demand := f.Demand
	for _, j := range s.liftingOrder(f.atZero) {
		l.give(j, max(c.RHS-l.least(demand-s.Weights[j]), 0))
	}
	for _, j := range s.liftingOrder(f.atOne) {
		demand += s.Weights[j]
		a := max(l.least(demand)-l.cut.RHS, 0)
		if s.opt.Method == Exact { // any less is valid too
			a = min(a, MaxCoefficient)
		}
		l.give(j, a)
		l.cut.RHS += a
	}
	return l.cut
}

// liftingOrder sorts items by rising reduced cost, and then by falling weight. An
// early item gets a better coefficient, and those are the likeliest to move.
func (s *separation) liftingOrder(items []int) []int {
	s.meter.add(perSort * len(items))
	return slices.SortedFunc(slices.Values(items), func(i, j int) int {
		if s.reduced != nil && s.reduced[i] != s.reduced[j] {
			return cmp.Compare(s.reduced[i], s.reduced[j])
		}
		return cmp.Or(cmp.Compare(s.Weights[j], s.Weights[i]), i-j)
	})
}

// liftWork is how many sets the lifting of one cut may visit.
const liftWork = 1e8

// A lifter holds a cut on the items so far, and the frontier of their sets.
type lifter struct {
	frontier
	cut      Cut
	weights  []int64
	lightest int64 // a lighter set falls short even with all items to come
	gaveUp   bool
}

// give gives item j the coefficient a.
func (l *lifter) give(j int, a int64) {
	l.cut.Coefficients[j] = a
	l.lightest += l.weights[j]
	l.gaveUp = l.gaveUp || !l.add(j, set{cost: a, weight: l.weights[j]}, maxSum, l.lightest)
}

// least returns a lower bound on the α-sum of a set that weighs so much. It is the
// minimum unless l gave up. If there is no such set, any number would do.
func (l *lifter) least(weight int64) int64 {
	if l.gaveUp {
		return 0
	}
	byWeight := func(s set, weight int64) int { return cmp.Compare(s.weight, weight) }
	at, _ := slices.BinarySearchFunc(l.sets, weight-l.taken.weight, byWeight)
	if at == len(l.sets) {
		return max(l.taken.cost+l.sets[at-1].cost+1, l.cut.RHS)
	}
	return l.taken.cost + l.sets[at].cost
}
