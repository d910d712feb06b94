package covercut

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// distancePrice is what each step from the seed adds to the price of a row. It keeps the set compact.
	distancePrice = 0.2

	// jitter is the most that chance adds, so that each round tries other sets.
	jitter = 0.6

	// seedSlack is how much more slack than the tightest row a seed may have.
	seedSlack = 0.3
)

// A chooser grows sets of rows in a view.
type chooser struct {
	*view
	random *rand.Rand

	// These describe the set under way. They hold for a row or column if its stamp is current.
	columns               int // that it has
	stamp                 int32
	rowStamp, columnStamp []int32
	price                 []float64 // of adding the row
	distance              []int32
	near                  []int32 // the other rows that share a column with the set
}

func newChooser(v *view, random *rand.Rand) *chooser {
	m := v.rows.Len()
	return &chooser{view: v, random: random, rowStamp: make([]int32, m), columnStamp: make([]int32, len(v.x)),
		price: make([]float64, m), distance: make([]int32, m)}
}

// spread returns sets of covering rows from all over the view, each of about size rows.
// The first seeds are the rows of earlier cuts that are tight, since a stronger cut often
// has the rows of such a one and a few more. Single rows seed what those leave, unless they lie fallow.
func (c *chooser) spread(ctx context.Context, size int, earlier [][]int32, f fallow) (sets [][]int32) {
	held := make([]int, len(c.slack))
	for i, origin := range c.origin {
		held[i] = min(f.rest[origin], 1) // a resting row counts as one that is in a set already
	}
	for _, seed := range slices.Concat(c.seedsFromCuts(earlier, size), c.seedsFromRows()) {
		times := 0
		for _, i := range seed {
			times += held[i]
		}
		if times >= len(seed) || ctx.Err() != nil { // on average, each of its rows is in a set already
			continue
		}
		rows := c.grow(seed, size)
		for k, i := range rows {
			held[i]++
			rows[k] = c.origin[i]
		}
		sets = append(sets, rows)
	}
	return sets
}

// seedsFromCuts returns what the view has of the given sets of covering rows, in a random
// order. It leaves out those that have no room to grow.
func (c *chooser) seedsFromCuts(sets [][]int32, size int) (seeds [][]int32) {
	for _, k := range c.random.Perm(len(sets)) {
		var seed []int32
		for _, origin := range sets[k] {
			if i := c.place[origin]; i >= 0 {
				seed = append(seed, i)
			}
		}
		if 0 < len(seed) && len(seed) < size {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

// seedsFromRows returns the tightest rows, in a random order.
func (c *chooser) seedsFromRows() (seeds [][]int32) {
	for _, i := range c.random.Perm(len(c.slack)) {
		if c.slack[i] <= c.leastSlack+seedSlack {
			seeds = append(seeds, []int32{int32(i)})
		}
	}
	return seeds
}

// grow extends the rows by their neighbours, up to about so many in all. It always adds the row
// of the least price: its slack, plus the values of its columns that are new to the set. Those two
// are what lets the point escape a cut.
func (c *chooser) grow(rows []int32, size int) []int32 {
	c.stamp++
	c.columns = 0
	for _, i := range rows {
		c.meet(i, 0)
	}
	c.near = c.near[:0]
	for _, i := range rows {
		c.add(i)
	}
	for c.hasRoom(len(rows), size) && len(c.near) > 0 {
		best, least := 0, math.Inf(1)
		for k, i := range c.near {
			if c.price[i] < least {
				best, least = k, c.price[i]
			}
		}
		c.work += int64(len(c.near))
		i, last := c.near[best], len(c.near)-1
		c.near[best], c.near = c.near[last], c.near[:last]
		c.add(i)
		rows = append(rows, i)
	}
	return rows
}

// hasRoom reports whether a set of so many rows is below a size. The time for a set depends on
// its columns even more than on its rows, so where rows have few columns it gets more of them.
// At the largest size only the rows count.
func (c *chooser) hasRoom(rows, size int) bool {
	const columnShare = 0.6
	return rows < MaxRows && (size == MaxRows || float64((1-columnShare)*float64(rows))+float64(columnShare*float64(c.columns)) < float64(size))
}

// meet notes a row that has become a neighbour of the set. Its price starts as its slack plus the
// sum of its values, which is the slack once more and the demand. Then add takes off the values of the
// columns that the set has already.
func (c *chooser) meet(i, distance int32) {
	c.rowStamp[i], c.distance[i], c.near = c.stamp, distance, append(c.near, i)
	c.price[i] = float64(2*c.slack[i]) + float64(c.demand[i]-1) + float64(distancePrice*float64(distance)) + float64(jitter*c.random.Float64())
	c.work += 20
}

// add brings the columns of row i into the set.
func (c *chooser) add(i int32) {
	for _, j := range c.rows.At(int(i)) {
		if c.columnStamp[j] == c.stamp {
			continue
		}
		c.columnStamp[j] = c.stamp
		c.columns++
		for _, k := range c.rowsOf.At(int(j)) {
			if c.rowStamp[k] != c.stamp {
				c.meet(k, c.distance[i]+1)
			}
			c.price[k] -= c.x[j]
		}
		c.work += int64(4 * len(c.rowsOf.At(int(j))))
	}
}
