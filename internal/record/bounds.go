package record

import (
	"math"
	"slices"

	"github.com/extform/extform/model"
)

// bounds are those of the columns in a node. They can go back to those of a node above it.
type bounds struct {
	lower, upper []float64
	changes      []change
	state
}

// A change has the bounds that a column had before it.
type change struct {
	column       int32
	lower, upper float64
}

type state struct {
	changed int    // how many changes there have been
	zeroed  int    // how many of them have fixed a column at 0, since live was made
	mark    uint64 // a hash of them all
	live    *live
}

// live is the model without some columns that are fixed at 0, which add nothing to any sum. In a wide
// model that is soon most columns, and a replay would otherwise take longer than the search.
type live struct {
	columns []int32
	has     []bool
	rows    model.Matrix
}

func newBounds(m *model.Model) *bounds {
	n := len(m.Columns)
	b := &bounds{lower: make([]float64, n), upper: make([]float64, n)}
	b.live = &live{make([]int32, n), slices.Repeat([]bool{true}, n), m.Matrix}
	for j, c := range m.Columns {
		b.lower[j], b.upper[j] = c.Bounds()
		b.live.columns[j] = int32(j)
	}
	return b
}

// best returns the bound of column j at which a term with the coefficient a is largest.
func (b *bounds) best(j int32, a float64) float64 {
	if a < 0 {
		return b.lower[j]
	}
	return b.upper[j]
}

// set narrows the bounds of column j.
func (b *bounds) set(j int32, lower, upper float64) {
	if lower == b.lower[j] && upper == b.upper[j] {
		return
	}
	b.changes = append(b.changes, change{j, b.lower[j], b.upper[j]})
	b.lower[j], b.upper[j], b.changed = lower, upper, len(b.changes)
	if lower == 0 && upper == 0 {
		b.zeroed++
	}
	for _, word := range []uint64{uint64(j) + 1, math.Float64bits(lower), math.Float64bits(upper)} {
		b.mark = (b.mark ^ word) * 0x9e3779b97f4a7c15
		b.mark ^= b.mark >> 32
	}
}

func (b *bounds) save() state { return b.state }

// restore takes back all changes since a state was saved.
func (b *bounds) restore(s state) {
	for _, c := range slices.Backward(b.changes[s.changed:]) {
		b.lower[c.column], b.upper[c.column] = c.lower, c.upper
	}
	b.changes, b.state = b.changes[:s.changed], s
}

// shrink leaves the columns that are fixed at 0 out of the live ones, once they are half of those.
func (b *bounds) shrink() {
	old := b.live
	if 2*b.zeroed <= len(old.columns) {
		return
	}
	b.live, b.zeroed = &live{has: make([]bool, len(old.has))}, 0
	for _, j := range old.columns {
		if b.lower[j] != 0 || b.upper[j] != 0 {
			b.live.columns, b.live.has[j] = append(b.live.columns, j), true
		}
	}
	rows := &b.live.rows
	for i := range len(old.rows.Start) - 1 {
		columns, values := old.rows.Line(i)
		for k, j := range columns {
			if b.live.has[j] {
				rows.Index, rows.Value = append(rows.Index, j), append(rows.Value, values[k])
			}
		}
		rows.Append(nil, nil)
	}
}

// Bytes returns about how much memory the duals take, without their cuts. They may be nil.
func (d *Duals) Bytes() int {
	if d == nil {
		return 0
	}
	return 32 * (len(d.Rows) + len(d.Cuts))
}
