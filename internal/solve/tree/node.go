package tree

import (
	"cmp"
	"math"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
)

// The memory of a node without its lists, and of a fixing or a narrowing.
const nodeBytes, fixingBytes = 200, 24

// A node is a place in a tree. It is open until a lane has visited it.
type node struct {
	parent *node
	branch []narrowing // that sets it apart from its sibling, if it has one
	fixed  []narrowing // that its visit has added, for its children

	bound    float64 // in the part's terms; that of its parent while it is open
	depth    int
	splits   int     // how many of the nodes above it have two children
	distance float64 // by which the branch moves its column: up if positive, and down if negative

	start *lp.Snapshot  // of its parent's LP; nil for the root, and once it is visited
	slot  **record.Node // where its record belongs
	bytes int           // of memory that it holds on to while it is open
	tried int64         // the work of its visits that had to stop early
}

// A narrowing gives a column new bounds.
type narrowing struct {
	column       int32
	lower, upper float64
}

// order puts the node that should come next at the end: that of the least bound, and among those the deepest.
func (t *Tree) order(a, b *node) int {
	if t.isCrowded || a.bound == b.bound {
		return cmp.Compare(a.depth, b.depth)
	}
	return cmp.Compare(b.bound, a.bound)
}

// A visit is the record of one node in the part's terms, and the children that it lacks so far.
type visit struct {
	node     *node
	record   *record.Node
	children []*node
}

// inWhole turns a bound of the part into one of the whole model.
func (t *Tree) inWhole(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return bound
	}
	sum := precise.Sum{High: t.part.Offset}
	sum.Add(bound)
	return sum.Floor()
}
