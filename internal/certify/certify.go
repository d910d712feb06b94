// Package certify turns the record of a search into a certificate in the format VIPR 1.0, which
// docs/certificates.md describes.
//
// The record has floating-point numbers, and a certificate has exact ones. So the record gives only
// hints. The writer picks multipliers, adds up the rows exactly, and states what comes out. A poor
// hint makes the bound lower, but never false. Only the rules asm, lin, rnd and uns are used.
//
// A [row] is an inequality together with the [line] that derives it. A function that proves something
// returns a row, or nil if it finds no proof. In the end, only those lines are written that the last
// row rests on.
//
// The files, in an order for reading:
//
//	evidence.go   what a run hands in, and why a certificate may prove less than the run found
//	row.go        rows, and the rules that derive one from others
//	adder.go      sums of rows, in which the bounds of the columns cancel what is not wanted
//	statement.go  the model in exact numbers
//	tree.go       the course of the proof: a branching is two assumptions, which one line joins again
//	duals.go      a leaf is the sum of its rows, with its duals rounded to as few digits as will do
//	fixing.go     columns that reduced costs fix, all with a single branching
//	bounds.go     the bounds that rows imply
//	goal.go       which bound is good enough, and how far it may be rounded up
//	scope.go      which cuts are proved at which node, and with how much work
//	idle.go       the columns that a tree does not need
//	covering.go   a covering row, from a row of the model
//	cut.go        a covering cut, from its covering rows; covers.go guides that
//	knapsack.go   a knapsack cut, from its row; trial.go lets a search ask for that beforehand
//	reduction.go  the steps of a reduction, in which a column becomes a sum of columns
//	parts.go      the components that those leave; unbounded.go rewrites their records
//	solution.go   the solution, moved to an exact vertex by equations.go
//	write.go      the file
package certify

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A certificate has a solution of a model and the best bound that was proved for it so far.
type certificate struct {
	*statement
	start start
	goal  goal
	adder *adder

	solution []number // nil if there is none in exact numbers
	missed   string   // the row or bound that the run's solution violates in exact numbers
	bound    *row     // nil if none is proved

	leftOut map[*record.Cut]bool // cuts that had a dual, and have no proof

	coveringLeft, solvingLeft int64 // of coveringWork and solvingWork
}

// newCertificate starts a certificate for a valid model without blocks, and for a solution of it or nil.
func newCertificate(m *model.Model, point []float64) *certificate {
	c := newStatement(m).newCertificate()
	if point != nil {
		c.takeSolution(point)
	}
	return c
}

func (s *statement) newCertificate() *certificate {
	return &certificate{statement: s, start: start{scope: newScope(s.root, nil)}, goal: s.newGoal(), adder: newAdder(len(s.root)),
		leftOut: map[*record.Cut]bool{}, coveringLeft: coveringWork, solvingLeft: solvingWork}
}

// aimAt says that a finite bound, in the model's terms, is enough. That shortens the proof of a run that
// has ended with a gap. A bound next to the solution's value is ignored, as exact numbers may close that gap.
func (c *certificate) aimAt(bound float64) {
	aim := c.objective.shown(fromFloat(bound).minus(fromFloat(c.model.Constant))).float()
	if !c.goal.isNear(fromFloat(aim)) {
		c.goal.wanted = new(c.goal.raised(fromFloat(aim - negligible*math.Abs(aim))))
	}
}

// prove derives the bound of a record, and keeps it if it is the best so far. The record is about the
// model with its costs negated if it maximises. The only error is that of ctx.
func (c *certificate) prove(ctx context.Context, root *record.Node) error {
	c.proveCuts(ctx, c.start.scope, root)
	result := c.visit(ctx, root, slices.Clone(c.start.box), c.start.scope)
	if result != nil && c.start.outside != nil {
		result = c.start.cases.join(result, c.start.outside)
	}
	c.bound = c.goal.better(c.bound, result)
	return ctx.Err()
}

// isSettled reports whether the bound has reached that of aimAt, or the value of the run's solution.
func (c *certificate) isSettled() bool { return c.goal.settles(c.bound) }

// modelBound returns the bound so far, in the model's terms and in floating point. It is infinite if there is none.
func (c *certificate) modelBound() float64 {
	bound := math.Inf(-1)
	if c.bound != nil && c.bound.isFalse() {
		bound = math.Inf(1)
	} else if c.bound != nil {
		bound = c.goal.raised(c.bound.rhs).float()
	}
	return c.model.Sense()*bound + c.model.Constant
}
