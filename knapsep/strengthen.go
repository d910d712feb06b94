package knapsep

import (
	"cmp"
	"math"
	"slices"
)

// addItem updates g, where g[b] is the greatest weight of a set with α-sum at
// most b, for one more item.
func addItem(g []int64, coefficient, weight int64) {
	for b := int64(len(g)) - 1; b >= coefficient; b-- {
		g[b] = max(g[b], g[b-coefficient]+weight)
	}
}

// strengthen lowers each coefficient of the valid cut c as far as validity
// allows, so that the result meets the drag bound of Theorem 16. Items with large
// y come first, and light ones before heavy ones. It takes O(nq²).
func (f face) strengthen(c Cut) Cut {
	q, alpha := int(c.RHS), slices.Clone(c.Coefficients)
	order := slices.DeleteFunc(indices(len(alpha)), func(j int) bool { return alpha[j] == 0 })
	slices.SortFunc(order, func(i, j int) int {
		if f.y[i] != f.y[j] {
			return cmp.Compare(f.y[j], f.y[i])
		}
		return cmp.Or(cmp.Compare(f.Weights[i], f.Weights[j]), i-j)
	})
	// before is g over the items that are done. after is a stack of g over those
	// still to come; items with coefficient q do not show in it.
	before, after := make([]int64, q), make([]int64, q)
	for j, a := range alpha {
		if a == 0 {
			addItem(before, 0, f.Weights[j])
		}
	}
	for _, j := range slices.Backward(order) {
		if alpha[j] < c.RHS {
			after = append(after, after[len(after)-q:]...)
			addItem(after[len(after)-q:], alpha[j], f.Weights[j])
		}
	}
	for _, j := range order {
		if alpha[j] < c.RHS {
			after = after[:len(after)-q]
		}
		// With coefficient a, the item and others of α-sum q-1-a must be too light.
		for alpha[j] > 0 && heaviest(before, after[len(after)-q:], q-int(alpha[j]))+f.Weights[j] < f.Demand {
			alpha[j]--
		}
		addItem(before, alpha[j], f.Weights[j])
	}
	return Cut{alpha, c.RHS}
}

// heaviest returns g(b) over the items of two tables together.
func heaviest(g, h []int64, b int) (weight int64) {
	for k := range b + 1 {
		weight = max(weight, g[k]+h[b-k])
	}
	return weight
}

// lift takes a cut α·x ≥ r that is valid on the face f and returns one for all of
// k, with the same violation. Each fixed item j comes back with the coefficient
//
//	β = min{α·x : w·x ≥ need + w_j} - r,
//
// which is also added to r. Both Σα - r and Σw - need stay as they are, so it is
// cheapest to reason about the items left out: β is Σα - r less the most α that
// can be left out along with j. If j can never be left out, β is Σα - r + 1.
func (k Knapsack) lift(f face, c Cut) Cut {
	if len(f.fixed) == 0 {
		return c
	}
	spareAlpha, spareWeight := sum(c.Coefficients)-c.RHS, sum(k.Weights)-k.Demand
	// lightest[v] is the least weight of a set with α-sum at least v.
	lightest := slices.Repeat([]int64{math.MaxInt64 / 2}, int(spareAlpha)+1)
	lightest[0] = 0
	lifted := Cut{make([]int64, len(k.Weights)), c.RHS}
	add := func(j int, a int64) {
		lifted.Coefficients[j] = a
		for v := spareAlpha; v > 0 && a > 0; v-- {
			lightest[v] = min(lightest[v], lightest[max(v-a, 0)]+k.Weights[j])
		}
	}
	for i, j := range f.free {
		add(j, c.Coefficients[i])
	}
	order := slices.Clone(f.fixed)
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(k.Weights[j], k.Weights[i]), i-j) })
	for _, j := range order {
		tooMuch, _ := slices.BinarySearch(lightest, spareWeight-k.Weights[j]+1)
		beta := spareAlpha + 1 - int64(tooMuch)
		add(j, beta)
		lifted.RHS += beta
	}
	return lifted
}
