package localsearch

import (
	"math"
	"math/bits"

	"github.com/extform/extform/internal/covering"
)

// greedy returns a cover, made by taking again and again the column that costs least
// for each row that it newly covers. Some of its columns may be redundant in the end.
func greedy(rows, rowsOf *covering.Sets, cost []float64) (cover []int32, work int64) {
	candidates := queue{place: make([]int32, len(cost))}
	open := make([]int32, len(cost)) // for each column, its uncovered rows
	for j := range cost {
		open[j] = int32(len(rowsOf.At(j)))
		if open[j] > 0 {
			candidates.push(entry{cost[j] / float64(open[j]), int64(j), int32(j)})
		}
	}
	covered := make([]bool, rows.Len())
	for left := rows.Len(); left > 0; {
		first := candidates.heap[0]
		j := first.column
		if open[j] == 0 {
			candidates.remove(j)
			continue
		}
		// Keys only rise, so it is enough to bring the first up to date.
		if key := cost[j] / float64(open[j]); key > first.key {
			candidates.setKey(j, key)
			continue
		}
		cover = append(cover, j)
		for _, i := range rowsOf.At(int(j)) {
			if !covered[i] {
				covered[i] = true
				left--
				for _, other := range rows.At(int(i)) {
					open[other]--
				}
			}
		}
	}
	return cover, workPerMove*candidates.moves + workPerEntry*int64(len(rows.Items))
}

// priceBits bounds the price of the greedy cover. It leaves room in an int64 for the
// sums that the search forms, and is more than the precision of a cost.
const priceBits = 56

// prices returns the costs as whole numbers, whose running total cannot drift. They are
// scaled by a power of two, so whole costs keep their exact ratios. A column that costs
// far more than the given cover is of no use, and its price is capped.
func prices(cost []float64, cover []int32) []int64 {
	dearest := 0.0
	for _, j := range cover {
		dearest = max(dearest, cost[j])
	}
	_, exponent := math.Frexp(dearest)
	shift := priceBits - exponent - bits.Len(uint(len(cover)))
	price := make([]int64, len(cost))
	for j, c := range cost {
		price[j] = 1
		if scaled := math.Ldexp(c, shift); scaled > 1 {
			price[j] = int64(min(scaled, 1<<priceBits))
		}
	}
	return price
}
