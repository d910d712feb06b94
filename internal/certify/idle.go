package certify

import "github.com/extform/extform/internal/record"

// idleColumns are those that play no part in a tree, as they are fixed or it never mentions them. Often
// that is most columns. Each leaf would have to cite all their bounds, so they are taken out of the
// objective and the rows once for the whole tree.
type idleColumns struct {
	outer   *idleColumns // those of a larger tree around this one, or nil
	box     box
	isIdle  []bool
	active  int           // how many columns are not idle
	cost    *row          // a bound on their part of the objective
	trimmed map[*row]*row // rows without them
}

// findIdle returns the idle columns of a tree whose root has the bounds b.
func (c *certificate) findIdle(b box, root *record.Node, outer *idleColumns) *idleColumns {
	mentioned, isIdle := c.mentionedBelow(root), make([]bool, len(b))
	for j := range isIdle {
		isIdle[j] = b.isFixed(int32(j))
	}
	for _, t := range c.objective.terms {
		isIdle[t.column] = isIdle[t.column] || !mentioned[t.column] && *b.bound(t) != nil
	}
	cost := c.adder.complete(b, c.objective.only(func(j int32) bool { return isIdle[j] }))
	idle := &idleColumns{outer: outer, box: b, isIdle: isIdle, cost: cost.derive(cost.rhs), trimmed: map[*row]*row{}}
	for j := range isIdle {
		if !isIdle[j] {
			idle.active++
		}
	}
	return idle
}

// A subtree takes out its own idle columns if its fixings leave at most the share narrowShare of those that
// were active, and if it has at least narrowNodes. In a smaller one, the lines that trim the rows are longer
// than what the leaves save.
const narrowShare, narrowNodes = 0.6, 24

// narrowed returns the scope for the children of a node, whose fixings have given it the bounds b.
func (c *certificate) narrowed(n *record.Node, b box, s *scope) *scope {
	nodes, free, active := 0, 0, len(b)
	if walk(n, func(*record.Node) { nodes++ }); nodes < narrowNodes {
		return s
	}
	if s.idle != nil {
		active = s.idle.active
	}
	for j := range int32(len(b)) {
		if (s.idle == nil || !s.idle.isIdle[j]) && !b.isFixed(j) {
			free++
		}
	}
	if float64(free) > narrowShare*float64(active) {
		return s
	}
	inner := newScope(b, s)
	inner.idle = c.findIdle(inner.box, n, s.idle)
	return inner
}

// mentionedBelow marks the columns that a tree branches on or fixes, or that are in a row or cut with a dual.
func (s *statement) mentionedBelow(root *record.Node) []bool {
	mentioned, rows := make([]bool, len(s.model.Columns)), map[int32]bool{}
	mention := func(columns ...int32) {
		for _, j := range columns {
			mentioned[j] = true
		}
	}
	walk(root, func(n *record.Node) {
		for _, f := range n.Fixed {
			mention(f.Column)
		}
		if len(n.Children) == 2 {
			mention(n.Branch.Column)
		}
		if n.Duals != nil {
			for _, y := range n.Duals.Rows {
				rows[y.Row] = true
			}
		}
	})
	for i := range rows {
		columns, _ := s.model.Matrix.Line(int(i))
		mention(columns...)
	}
	for _, cut := range cutsWithDuals(root) {
		mention(cut.Columns...)
	}
	return mentioned
}

// trim returns a row with a dual without the idle columns, of which there may be none. As the tree mentions
// them, they are fixed.
func (c *certificate) trim(idle *idleColumns, r *row) *row {
	if idle == nil {
		return r
	}
	if idle.trimmed[r] == nil {
		idle.trimmed[r] = c.adder.restrict(idle.box, c.trim(idle.outer, r), func(j int32) bool { return !idle.isIdle[j] })
	}
	return idle.trimmed[r]
}
