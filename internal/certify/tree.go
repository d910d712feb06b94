package certify

import (
	"context"
	"slices"

	"github.com/extform/extform/internal/record"
)

// visit returns the result of a node for the solutions in b. That is a bound on the objective, or a
// false row if there is no such solution, or nil if nothing is proved. It may change b.
func (c *certificate) visit(ctx context.Context, n *record.Node, b box, within *scope) *row {
	if n == nil || ctx.Err() != nil {
		return nil
	}
	if falsehood := c.implyByRows(b, n.Implied); falsehood != nil {
		return falsehood
	}
	if len(n.Implied)+len(n.Assumed) > 0 {
		within = c.enter(ctx, n, b, within)
	}
	if n.Duals == nil {
		return c.visitChildren(ctx, n, b, within)
	}
	d := c.newDuals(n.Duals, b, within)
	if n.Duals.Ray {
		return d.falsehood()
	}
	// The search may have found its solution only after this node, which then needs no children.
	if len(n.Children) == 0 && len(n.Fixed) == 0 || d.reachAtAGlance() {
		return d.bound()
	}
	below := c.visitFixed(ctx, n, slices.Clone(b), d)
	if c.goal.settles(below) {
		return below
	}
	return c.goal.better(d.bound(), below)
}

// visitChildren returns the result of the only child of a node, or joins those of its two children.
func (c *certificate) visitChildren(ctx context.Context, n *record.Node, b box, within *scope) *row {
	switch {
	case len(n.Children) == 1:
		return c.visit(ctx, n.Children[0], b, within)
	case len(n.Children) != 2 || !c.isInteger(n.Branch.Column):
		return nil
	}
	cases := splitAt(single(n.Branch.Column), fromFloat(n.Branch.Floor).floor())
	var results [2]*row
	for k, assumption := range []*row{cases.low, cases.high} {
		narrowed := slices.Clone(b)
		narrowed.narrow(assumption)
		if results[k] = c.visit(ctx, n.Children[k], narrowed, within); results[k] == nil {
			return nil
		}
	}
	return cases.join(results[0], results[1])
}

// conclusion returns the last row of a certificate, given the result of the root. That row is the bound,
// rounded up to the next value that a solution can have. It is false only if the run has no solution or aim.
func (c *certificate) conclusion(r *row) *row {
	g := &c.goal
	switch {
	case r.isFalse() && g.wanted == nil:
		return r
	case r.isFalse():
		return r.implies(c.objective, *g.wanted)
	}
	bound := g.raised(r.rhs)
	if r.rhs.below(bound) {
		r = c.adder.complete(c.root, g.steps, use{r, one.over(g.step)}).round()
		if !r.objective {
			return c.adder.complete(c.root, c.objective, use{r, g.step}).derive(bound)
		}
	}
	return &row{r.form, bound, r.line} // a checker takes the stronger line for this row
}
