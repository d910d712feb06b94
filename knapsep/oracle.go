package knapsep

import (
	"cmp"
	"slices"
)

const (
	// oracleWork is how many sets the oracle may visit in one separation: about half
	// a second's worth.
	oracleWork = 1e8
	// costUnit turns the costs of the hull's LP into whole numbers. What is lost is
	// far below the tolerances of that LP.
	costUnit = 1 << 40
	// proposals is the most points that one search hands to that LP.
	proposals = 8
)

// An oracle minimises over the points of a knapsack that has some. It is the oracle
// that package hull asks for.
type oracle struct {
	Knapsack
	frontier frontier

	// The items that have a weight, by rising cost per weight.
	items  []ratedItem
	sorted Knapsack
	costs  []int64

	trail []step
	ones  []int32
}

type ratedItem struct {
	item
	rate float64 // cost per weight
}

func newOracle(k Knapsack, m *meter) *oracle {
	o := &oracle{Knapsack: k, frontier: frontier{meter: m, work: oracleWork}, sorted: Knapsack{Demand: k.Demand}}
	for j, w := range k.Weights {
		if w > 0 {
			o.items = append(o.items, ratedItem{item: item{index: j, weight: w}})
		}
	}
	return o
}

// Propose gives the greedy point if that costs less than limit, and else the cheapest
// points that do.
func (o *oracle) Propose(alpha []float64, limit float64, add func(ones []int32)) bool {
	// An item that costs more than the limit is of no use, however much more.
	o.price(func(j int) int64 { return int64(min(alpha[j], 2*limit) * costUnit) })
	below := int64(limit * costUnit)
	if o.greedy() < below {
		add(o.ones)
		return o.frontier.visit(len(o.items))
	}
	o.trail = append(o.trail[:0], step{})
	o.frontier.trail = o.trail
	sets, err := o.frontier.run(o.sorted, Cut{o.costs, below})
	o.trail, o.frontier.trail = o.frontier.trail, nil
	for _, s := range sets[:min(len(sets), proposals)] {
		o.ones = o.ones[:0]
		for at := s.last; at != 0; at = o.trail[at].before {
			o.ones = append(o.ones, int32(o.items[o.trail[at].item].index))
		}
		add(o.ones)
	}
	return err == nil
}

// Least returns the least α-sum of a point.
func (o *oracle) Least(alpha []int64) (least int64, ok bool) {
	o.price(func(j int) int64 { return alpha[j] })
	least = o.greedy()
	sets, err := o.frontier.run(o.sorted, Cut{o.costs, least})
	if len(sets) > 0 {
		least = sets[0].cost
	}
	return least, err == nil
}

// price gives the items their costs, and sorts them.
func (o *oracle) price(cost func(j int) int64) {
	for k := range o.items {
		it := &o.items[k]
		it.cost = cost(it.index)
		it.rate = float64(it.cost) / float64(it.weight)
	}
	slices.SortFunc(o.items, func(a, b ratedItem) int { return cmp.Or(cmp.Compare(a.rate, b.rate), a.index-b.index) })
	o.frontier.meter.add(perSort * len(o.items))
	o.sorted.Weights, o.costs = o.sorted.Weights[:0], o.costs[:0]
	for _, it := range o.items {
		o.sorted.Weights, o.costs = append(o.sorted.Weights, it.weight), append(o.costs, it.cost)
	}
}

// greedy takes items in order until they suffice, and puts back those that it can
// spare. It leaves the rest in o.ones and returns their cost.
func (o *oracle) greedy() (cost int64) {
	taken, spare := 0, -o.Demand
	for ; spare < 0; taken++ {
		spare += o.items[taken].weight
	}
	o.ones = o.ones[:0]
	for _, it := range slices.Backward(o.items[:taken]) {
		if it.weight <= spare {
			spare -= it.weight
		} else {
			o.ones, cost = append(o.ones, int32(it.index)), cost+it.cost
		}
	}
	return cost
}
