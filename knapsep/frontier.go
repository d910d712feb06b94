package knapsep

const (
	// frontierWork is how many sets a question about one inequality may visit:
	// some seconds' worth.
	frontierWork = 3e8
	// maxKept bounds the sets, or steps of their trail, that are held at once.
	maxKept = 1 << 23
)

// A frontier finds, for each α-sum, the heaviest set of items. It keeps only the
// sets that are heavier than all with a smaller sum, so its time depends on how
// many sums there are, not on how large they are.
type frontier struct {
	work  int64  // left
	trail []step // if not nil, how each set was made; trail[0] is the empty set
}

// A set is a set of items with its α-sum and weight.
type set struct {
	cost, weight int64
	last         int32 // in the trail
}

// A step adds an item, with a coefficient where that matters, to an earlier step.
type step struct {
	before, item, coefficient int32
}

// run returns the points of k that violate c, by rising α-sum and weight.
func (f *frontier) run(k Knapsack, c Cut) ([]set, error) {
	rest := sum(k.Weights)
	if c.RHS <= 0 || rest < k.Demand {
		return nil, nil
	}
	sets, next := []set{{}}, []set(nil)
	for j, w := range k.Weights {
		if f.work -= int64(len(sets)); f.work < 0 || len(sets)+len(f.trail) > maxKept {
			return nil, ErrWorkLimit
		}
		rest -= w
		next = f.merge(next[:0], sets, int32(j), set{cost: c.Coefficients[j], weight: w}, c.RHS, k.Demand-rest)
		sets, next = next, sets
	}
	return sets, nil
}

// merge appends the best of the sets with and without one more item that cost
// less than below and weigh at least least.
func (f *frontier) merge(merged, sets []set, j int32, item set, below, least int64) []set {
	without := sets
	keep := func(s set) bool {
		if s.weight < least {
			return false
		}
		merged, least = append(merged, s), s.weight+1
		return true
	}
	for _, s := range sets {
		if s.cost, s.weight = s.cost+item.cost, s.weight+item.weight; s.cost >= below {
			break
		}
		for len(without) > 0 && (without[0].cost < s.cost || without[0].cost == s.cost && without[0].weight >= s.weight) {
			keep(without[0])
			without = without[1:]
		}
		if keep(s) && f.trail != nil {
			merged[len(merged)-1].last = int32(len(f.trail))
			f.trail = append(f.trail, step{before: s.last, item: j})
		}
	}
	for _, s := range without {
		keep(s)
	}
	return merged
}
