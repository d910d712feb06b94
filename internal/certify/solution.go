package certify

import (
	"cmp"
	"math"
	"slices"

	"github.com/extform/extform/model"
)

// atBound is how near to a bound a continuous value is meant to be at it, as a share of its size or of 1.
const atBound = 1e-9

// violated names a row or a bound that x violates. It returns "" if x is a solution.
func (s *statement) violated(x []number) string {
	misses := func(r *row) bool { return r != nil && r.valueAt(x).below(r.rhs) }
	for j, c := range s.model.Columns {
		if slices.ContainsFunc(s.given[j][:], misses) || c.Integer && !x[j].isWhole() {
			return "a bound of column " + c.Name
		}
	}
	for i, r := range s.model.Rows {
		if slices.ContainsFunc(s.sides[i][:], misses) {
			return "row " + r.Name
		}
	}
	return ""
}

// takeSolution makes the run's solution that of the certificate, if it or the vertex next to it is
// one in exact numbers. Its value becomes the wanted bound in any case.
func (c *certificate) takeSolution(point []float64) {
	x := make([]number, len(point))
	for j, v := range point {
		x[j] = fromFloat(v)
	}
	c.missed = c.violated(x)
	if vertex := c.vertexNear(x); vertex != nil && c.violated(vertex) == "" {
		// Decimals that satisfy the rows mostly cost a trifle more than the fractions that they stand for.
		if c.missed != "" || !c.objective.valueAt(x).below(c.objective.valueAt(vertex)) {
			x, c.missed = vertex, ""
		}
	}
	c.goal.wanted = new(c.objective.valueAt(x))
	if c.missed == "" {
		c.solution = x
	}
}

// vertexNear returns x with its continuous columns moved, so that it meets exactly the bounds and rows
// that it nearly meets. It returns nil if there is no such column, or that is too much work.
func (c *certificate) vertexNear(point []number) []number {
	if !slices.ContainsFunc(c.model.Columns, func(c model.Column) bool { return !c.Integer }) {
		return nil
	}
	x, movable := slices.Clone(point), make([]bool, len(point))
	for j, column := range c.model.Columns {
		movable[j] = !column.Integer
		for _, bound := range c.given[j] {
			if movable[j] && bound != nil && bound.valueAt(x).minus(bound.rhs).float() <= atBound*max(math.Abs(x[j].float()), 1) {
				x[j], movable[j] = bound.shown(bound.rhs), false
			}
		}
	}
	var equations []equation
	for _, r := range c.lines[c.bounds:] {
		moving := r.only(func(j int32) bool { return movable[j] })
		if len(moving.terms) == 0 {
			continue
		}
		slack := r.valueAt(x).minus(r.rhs)
		if _, size := (&equation{form: r.form}).miss(x); slack.float() <= atBound*size || r.line.equation {
			slices.SortFunc(moving.terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
			equations = append(equations, equation{moving, moving.valueAt(x).minus(slack), r.line.equation || slack.sign() < 0})
		}
	}
	if !solve(equations, x, &c.solvingLeft) {
		return nil
	}
	return x
}
