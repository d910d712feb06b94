package coversep

import (
	"math"

	"github.com/extform/extform/internal/covering"
)

// A diagram holds the covers of some rows as paths. It is the tree of the paper's
// vector branching, with equal subtrees shared: a node is the set of rows that are
// still open, and it has an edge for each column of the first of those. Once it is
// built, a least cover for any costs takes one pass over the edges.
type diagram struct {
	columnsOf covering.Sets // for each row
	levels    []level       // for each row, the nodes that branch on it
	targets   []int32       // of the edges, node after node; the last node is the empty set
	nodes     int32
	value     []int64 // for each node, the least cost to cover its rows
	work      int64

	// These are used while building.
	index   maskIndex
	waiting [MaxRows + 1][]int32 // for each row, the numbers in index of its nodes
	nodeOf  []int32              // for each number in index
	levelOf []int32              // for each node
	rowsOf  covering.Sets
	costs   []int64
}

// A level tells where the nodes of one row start, and where their edges do.
type level struct{ node, edge int32 }

// build makes the diagram of so many rows for columns that cover the given sets of
// them. It returns false if that would take more than maxEdges.
func (d *diagram) build(rows int, columns []mask, maxEdges int) bool {
	d.rowsOf.Reset()
	for _, c := range columns {
		for i := range c.rows {
			d.rowsOf.Push(int32(i))
		}
		d.rowsOf.Close()
	}
	d.columnsOf.Invert(&d.rowsOf, rows)
	for i := range d.waiting {
		d.waiting[i] = d.waiting[i][:0]
	}
	d.index.reset()
	d.levels, d.targets, d.nodes = d.levels[:0], d.targets[:0], 0
	d.reach(firstRows(rows))
	for i := range rows {
		d.levels = append(d.levels, level{d.nodes, int32(len(d.targets))})
		d.nodes += int32(len(d.waiting[i]))
		own := d.columnsOf.At(i)
		if len(d.targets)+len(own)*len(d.waiting[i]) > maxEdges {
			return false
		}
		for _, k := range d.waiting[i] {
			open := d.index.masks[k]
			for _, j := range own {
				d.targets = append(d.targets, d.reach(open.without(columns[j])))
			}
		}
		d.work += int64(20 * len(own) * len(d.waiting[i]))
	}
	d.levels = append(d.levels, level{d.nodes, int32(len(d.targets))})
	d.numberByLevel(rows)
	return true
}

// reach returns the number in the index of a set of open rows.
func (d *diagram) reach(open mask) int32 {
	k, isNew := d.index.number(open)
	if isNew {
		d.waiting[open.first()] = append(d.waiting[open.first()], k)
	}
	return k
}

// numberByLevel makes the edges point at nodes, where they had numbers in the index.
func (d *diagram) numberByLevel(rows int) {
	d.nodeOf, d.levelOf = zeroed(d.nodeOf, len(d.index.masks)), d.levelOf[:0]
	for i := range rows {
		for _, k := range d.waiting[i] {
			d.nodeOf[k], d.levelOf = int32(len(d.levelOf)), append(d.levelOf, int32(i))
		}
	}
	for _, k := range d.waiting[MaxRows] {
		d.nodeOf[k] = d.nodes
	}
	for e, k := range d.targets {
		d.targets[e] = d.nodeOf[k]
	}
	d.value = zeroed(d.value, int(d.nodes)+1)
}

// least returns the cost of a least cover.
func (d *diagram) least(cost []int64) int64 {
	d.revalue(cost, len(d.levels)-2)
	return d.value[0]
}

// revalue computes the values of the nodes for the rows up to last.
func (d *diagram) revalue(cost []int64, last int) {
	value := d.value
	for i := last; i >= 0; i-- {
		costs := d.costs[:0]
		for _, j := range d.columnsOf.At(i) {
			costs = append(costs, cost[j])
		}
		from, to := d.levels[i], d.levels[i+1]
		targets, own := d.targets[from.edge:to.edge], value[from.node:to.node]
		for n := range own {
			least := int64(math.MaxInt64)
			for k, t := range targets[:len(costs)] {
				least = min(least, costs[k]+value[t])
			}
			own[n], targets = least, targets[len(costs):]
		}
		d.costs = costs
	}
	d.work += int64(d.levels[last+1].edge) + int64(12*(last+1))
}

// trace appends the columns of a least cover, for the costs of the last pass.
func (d *diagram) trace(cost []int64, cover []int32) []int32 {
	for n := int32(0); n < d.nodes; {
		i := d.levelOf[n]
		own := d.columnsOf.At(int(i))
		targets := d.targets[int(d.levels[i].edge)+int(n-d.levels[i].node)*len(own):]
		for k, j := range own {
			if cost[j]+d.value[targets[k]] == d.value[n] {
				cover, n = append(cover, j), targets[k]
				break
			}
		}
	}
	d.work += int64(15 * len(cover))
	return cover
}
