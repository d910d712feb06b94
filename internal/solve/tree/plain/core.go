package plain

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/record"
)

const (
	// A column is in the core if its reduced cost is below the share coreShare of its cost. A few steps will
	// hardly make another one negative.
	coreShare = 0.45

	// lanes is how many columns are priced side by side. Their sums do not wait for each other, and the
	// processor has only one end of a loop to guess for all. That halves the time of a step.
	lanes = 4
)

// A core is the columns of a node that matter to its multipliers, laid out to be priced quickly. Its rows
// are numbered by their places in the node. One more row, whose multiplier is 0, pads the shorter columns.
type core struct {
	places  []int32 // of its columns in the node
	groups  []group
	entries [][lanes]uint16 // memory for the groups

	placeOfRow [record.MaxBoxRows]uint16
}

// A group is some columns that are priced side by side.
type group struct {
	cost [lanes]float64
	rows [][lanes]uint16
}

// load chooses the core of a box, by multipliers for the rows of the model. It returns its work.
func (c *core) load(b *record.Box, u *record.Multipliers) (work int64) {
	for k, i := range b.Rows {
		c.placeOfRow[i] = uint16(k)
	}
	c.places = c.places[:0]
	nonzeros := 0
	for k := range b.Columns {
		column := &b.Columns[k]
		if nonzeros += len(column.Rows); u.Sum(column.Rows) >= (1-coreShare)*column.Cost {
			c.places = append(c.places, int32(k))
		}
	}
	c.groups, c.entries = c.groups[:0], slices.Grow(c.entries[:0], nonzeros)
	for places := range slices.Chunk(c.places, lanes) {
		c.addGroup(b, places)
	}
	return int64(3*nonzeros + 20*len(b.Columns) + 4*len(c.entries)) // with the replay's share
}

func (c *core) addGroup(b *record.Box, places []int32) {
	start, longest, padding := len(c.entries), 0, uint16(len(b.Rows))
	for _, k := range places {
		longest = max(longest, len(b.Columns[k].Rows))
	}
	c.entries = c.entries[:start+longest]
	g := group{rows: c.entries[start:]}
	for e := range g.rows {
		g.rows[e] = [lanes]uint16{padding, padding, padding, padding}
	}
	for lane, k := range places {
		column := &b.Columns[k]
		g.cost[lane] = column.Cost
		for e, i := range column.Rows {
			g.rows[e][lane%lanes] = c.placeOfRow[i]
		}
	}
	c.groups = append(c.groups, g)
}

// price returns the columns of the core whose reduced costs are negative, and the sum of those costs. The
// given slice has room for all columns and one more. Whether a cost is negative is a toss-up, so the loop
// does without a branch on that.
func (c *core) price(u *record.Multipliers, room []int32) (negative []int32, sum float64) {
	n := 0
	for k := range c.groups {
		g := &c.groups[k]
		d0, d1, d2, d3 := g.cost[0], g.cost[1], g.cost[2], g.cost[3]
		for e := range g.rows {
			rows := &g.rows[e]
			d0, d1, d2, d3 = d0-u[rows[0]], d1-u[rows[1]], d2-u[rows[2]], d3-u[rows[3]]
		}
		for lane, d := range [lanes]float64{d0, d1, d2, d3} {
			room[n] = int32(lanes*k + lane)
			n, sum = n+int(signOf(d)&1), sum+masked(d, signOf(d))
		}
	}
	return room[:n], sum
}

// countCovers adds to each row how many of some columns of the core cover it.
func (c *core) countCovers(columns []int32, covers *[record.MaxBoxRows]int32) {
	for _, k := range columns {
		rows, lane := c.groups[k/lanes].rows, k&(lanes-1)
		for e := range rows {
			covers[rows[e][lane]]++
		}
	}
}

// signOf returns a word of ones if v has a minus sign, and otherwise 0.
func signOf(v float64) uint64 { return uint64(int64(math.Float64bits(v)) >> 63) }

// masked returns v for a word of ones, and 0 for 0.
func masked(v float64, word uint64) float64 { return math.Float64frombits(math.Float64bits(v) & word) }
