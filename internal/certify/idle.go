package certify

import "github.com/extform/extform/internal/record"

// idleColumns are those that play no part in a tree, as they are fixed or it never mentions them. Often
// that is most columns. Each leaf would have to cite all their bounds, so they are taken out of the
// objective and the rows once for the whole tree.
type idleColumns struct {
	isIdle  []bool
	cost    *row          // a bound on their part of the objective
	trimmed map[*row]*row // rows without them
}

// findIdle returns the idle columns of a tree whose root has the bounds b.
func (c *certificate) findIdle(b box, root *record.Node) *idleColumns {
	mentioned, isIdle := c.mentionedBelow(root), make([]bool, len(b))
	for j := range isIdle {
		isIdle[j] = b.isFixed(int32(j))
	}
	for _, t := range c.objective.terms {
		isIdle[t.column] = isIdle[t.column] || !mentioned[t.column] && *b.bound(t) != nil
	}
	cost := c.adder.complete(b, c.objective.only(func(j int32) bool { return isIdle[j] }))
	return &idleColumns{isIdle, cost.derive(cost.rhs), map[*row]*row{}}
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

// trim returns a row with a dual in s without its idle columns. As the tree mentions them, they are fixed.
func (c *certificate) trim(s *scope, r *row) *row {
	idle := s.idle
	if idle == nil {
		return r
	}
	if idle.trimmed[r] == nil {
		idle.trimmed[r] = c.adder.restrict(s.box, r, func(j int32) bool { return !idle.isIdle[j] })
	}
	return idle.trimmed[r]
}
