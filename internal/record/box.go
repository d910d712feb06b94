package record

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/model"
)

// A tree on a plain covering model has so many nodes, and such cheap ones, that to store its record and
// replay it later would take longer than the search. So its replay runs along with the search. Each open
// node is a [Box], which only this package can change. The search hands in multipliers and says where to
// branch. It can make a poor choice, but it cannot lose a solution.

// MaxBoxRows is more than the rows that a model for boxes may have.
const MaxBoxRows = 1 << 16

// Multipliers have a value for each row. Their fixed size spares the inner loops a check of each index.
type Multipliers [MaxBoxRows]float64

// A Running replay accounts for all solutions of a model: each is in an open box, or was left out with
// a bound on its cost.
type Running struct {
	open atomic.Int64 // counts the boxes

	mu    sync.Mutex
	least float64 // of those bounds

	slack float64 // the share of a sum that covers its rounding errors
	transcript
}

// A Box is the solutions that have some columns at 1 and some at 0. Its fields are for reading only.
type Box struct {
	Columns []BoxColumn // that are still free
	Rows    []uint16    // that no column at 1 covers
	Free    []int32     // for each of those rows, by its number: how many free columns it has
	Taken   []int32     // the columns at 1
	Paid    float64     // their cost

	replay *Running // nil once the box is closed
	bound  float64
	named  float64 // a bound that the replay has been told of
	tip    *Node   // where its transcript goes on; may be nil

	entries []uint16  // memory for the rows of the columns
	reduced []float64 // scratch memory
	covered []bool
}

// A BoxColumn is a free column, with its rows that are not covered.
type BoxColumn struct {
	Rows   []uint16
	Cost   float64
	Column int32
}

// NewRunning starts a replay for m, which minimises, and returns the box of all its solutions. That is nil
// if a column could lower the cost below 0. Rows that are not plain are left out, which can only lower
// the bound. The transcript may have so many entries.
func NewRunning(m *model.Model, entries int64) (*Running, *Box) {
	if len(m.Rows) >= MaxBoxRows {
		return nil, nil
	}
	r := &Running{least: math.Inf(1), slack: 2 * precise.Rounding * float64(len(m.Rows)+len(m.Columns)+4)}
	b := &Box{replay: r, named: math.Inf(1), Free: make([]int32, len(m.Rows)), tip: r.start(m, entries)}
	rowsOf := make([][]uint16, len(m.Columns))
	var columns []int32
	for i := range m.Rows {
		if columns = covering.AppendPlain(columns[:0], m, i); len(columns) > 0 {
			b.Rows, b.Free[i] = append(b.Rows, uint16(i)), int32(len(columns))
		}
		for _, j := range columns {
			rowsOf[j] = append(rowsOf[j], uint16(i))
		}
	}
	for j, c := range m.Columns {
		switch lower, _ := c.Bounds(); {
		case c.Cost < 0 || c.Cost > 0 && lower < 0:
			return nil, nil
		case len(rowsOf[j]) > 0:
			b.Columns = append(b.Columns, BoxColumn{rowsOf[j], c.Cost, int32(j)})
		}
	}
	r.open.Store(1)
	b.propagate()
	return r, b
}

// Bound returns a value that no solution falls below, given all boxes that are open.
func (r *Running) Bound(open []*Box) float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	bound, distinct := r.least, map[*Box]bool{}
	for _, b := range open {
		if b.replay == r {
			bound, distinct[b] = min(bound, b.bound), true
		}
	}
	if int64(len(distinct)) != r.open.Load() {
		return unknown
	}
	return bound
}

// IsOpen reports whether the box has solutions that are not accounted for.
func (b *Box) IsOpen() bool { return b.replay != nil }

// Close closes a box for good. The replay then proves no more than the cost of its columns at 1, or the bound
// that it has.
func (b *Box) Close() {
	b.noteDuals(nil, nil)
	b.name(max(b.bound, b.Paid-float64(b.replay.slack*b.Paid)))
	b.close()
}

// name tells the replay that solutions from this cost on are being left out.
func (b *Box) name(bound float64) {
	if r := b.replay; bound < b.named {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.least = min(r.least, bound)
		b.named = r.least
	}
}

func (b *Box) close() {
	b.replay.open.Add(-1)
	b.replay = nil
}

// Narrow takes multipliers for the open rows. If their bound reaches the cutoff, it closes the box. Otherwise
// it fixes each column whose reduced cost would take the bound that far.
func (b *Box) Narrow(u *Multipliers, cutoff float64) {
	bound, doubt := b.evaluate(u)
	if bound >= cutoff {
		b.noteDuals(u, nil)
		b.name(bound)
		b.close()
		return
	}
	b.bound = max(b.bound, bound)
	gap, least, free := cutoff-bound+2*doubt, math.Inf(1), b.Columns[:0]
	var ones []BoxColumn
	var fixed []Fixing
	for k, c := range b.Columns {
		switch d := b.reduced[k]; {
		case d > gap:
			b.leave(c)
			least, fixed = min(least, d), b.appendFixing(fixed, c, 0)
		case d < -gap:
			least, ones, fixed = min(least, -d), append(ones, c), b.appendFixing(fixed, c, 1)
		default:
			free = append(free, c)
		}
	}
	if b.Columns = free; least < math.Inf(1) {
		b.name(bound + least - float64(precise.Rounding*least) - doubt)
		b.noteDuals(u, fixed)
	}
	if len(ones) > 0 {
		b.cover(b, ones)
	}
	b.propagate()
}

// evaluate returns the bound of some multipliers, and leaves the reduced costs in b. The rounding errors of
// each are at most doubt, and the bound allows for its own. Negative multipliers prove nothing.
func (b *Box) evaluate(u *Multipliers) (bound, doubt float64) {
	sum, size := b.Paid, 0.0
	for _, i := range b.Rows {
		if !(u[i] >= 0) {
			sum = math.NaN()
		}
		sum += u[i]
	}
	b.reduced = slices.Grow(b.reduced[:0], len(b.Columns))[:len(b.Columns)]
	bound, size = sum, sum
	for k, c := range b.Columns {
		worth := u.Sum(c.Rows)
		if b.reduced[k] = c.Cost - worth; worth > c.Cost {
			bound, size = bound+b.reduced[k], size+worth
		} else {
			size += min(worth, c.Cost)
			b.reduced[k] -= float64(b.replay.slack * c.Cost) // it may be far more than the rest
		}
	}
	if doubt = float64(b.replay.slack * size); math.IsNaN(bound - doubt) {
		return unknown, math.Inf(1)
	}
	return bound - doubt, doubt
}

// Sum returns the sum of the multipliers of some rows.
func (u *Multipliers) Sum(rows []uint16) float64 {
	var a, b, c, d float64 // four sums do not wait for each other
	for ; len(rows) >= 4; rows = rows[4:] {
		a, b, c, d = a+u[rows[0]], b+u[rows[1]], c+u[rows[2]], d+u[rows[3]]
	}
	for _, i := range rows {
		a += u[i]
	}
	return (a + b) + (c + d)
}

// Split branches on the free column at place k. The solutions that have it at 1 move to a closed box, whose
// memory is used again. The others stay in b. Either box may turn out to have none, and is then closed.
func (b *Box) Split(k int, one *Box) {
	if one.IsOpen() {
		panic("record: a split would overwrite an open box")
	}
	c := b.Columns[k]
	b.Columns = slices.Delete(b.Columns, k, k+1)
	b.leave(c)
	b.replay.open.Add(1)
	one.replay, one.bound, one.named = b.replay, b.bound, b.named
	b.tip, one.tip = b.noteBranch(c.Column)
	one.Taken, one.Paid = append(one.Taken[:0], b.Taken...), b.Paid
	one.Free = append(one.Free[:0], b.Free...)
	one.cover(b, []BoxColumn{c})
	one.propagate()
	b.propagate()
}

// leave takes a column that is no longer free out of the counts of its rows.
func (b *Box) leave(c BoxColumn) {
	for _, i := range c.Rows {
		b.Free[i]--
	}
}

// cover puts some columns at 1. The box gets the rows and columns of from that this leaves, in a smaller
// matrix. The two may be the same box. A column without rows is left at 0, where it costs no more.
func (b *Box) cover(from *Box, ones []BoxColumn) {
	b.covered = slices.Grow(b.covered[:0], len(b.Free))[:len(b.Free)]
	clear(b.covered)
	for _, c := range ones {
		b.Taken, b.Paid = append(b.Taken, c.Column), b.Paid+c.Cost
		for _, i := range c.Rows {
			b.covered[i] = true
		}
	}
	rows, columns, covered := b.Rows[:0], b.Columns[:0], b.covered
	for _, i := range from.Rows {
		if !covered[i] {
			rows = append(rows, i)
		}
	}
	if b != from || b.entries == nil {
		room := 0
		for _, c := range from.Columns {
			room += len(c.Rows)
		}
		b.entries = slices.Grow(b.entries[:0], room+1)[:room+1]
	}
	entries, end := b.entries, 0
	for _, c := range from.Columns {
		start := end
		for _, i := range c.Rows {
			if entries[end] = i; !covered[i] {
				end++
			}
		}
		if end > start {
			c.Rows = entries[start:end]
			columns = append(columns, c)
		}
	}
	b.Rows, b.Columns = rows, columns
}

// propagate closes the box if a row has no free column, and takes each column that is the last one of a row.
func (b *Box) propagate() {
	for b.IsOpen() {
		at := slices.IndexFunc(b.Rows, func(i uint16) bool { return b.Free[i] <= 1 })
		if at < 0 {
			return
		}
		i := b.Rows[at]
		b.noteImplied(i)
		k := slices.IndexFunc(b.Columns, func(c BoxColumn) bool { return slices.Contains(c.Rows, i) })
		if k < 0 {
			b.close()
			return
		}
		c := b.Columns[k]
		b.Columns = slices.Delete(b.Columns, k, k+1)
		b.cover(b, []BoxColumn{c})
	}
}
