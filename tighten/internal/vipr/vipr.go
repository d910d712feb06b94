// Package vipr turns the record of a search into a certificate in the format VIPR 1.0.
//
// The record has floating-point numbers, and a certificate has exact ones. So every row is derived
// anew here: the writer picks multipliers, adds up the rows exactly, and states what comes out. A
// poor choice makes the bound lower, but never false. Only the rules asm, lin, rnd and uns are used.
//
// tree.go follows the record, duals.go makes the multipliers of a node exact, and cut.go derives
// a covering cut. docs/certificates.md describes the format.
package vipr

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

// A Certificate has a solution of a model and the best bound that was proved for it so far.
type Certificate struct {
	*statement
	root  box
	start start
	goal  goal
	adder *adder

	solution []number // nil if there is none in exact numbers
	missed   string   // the row or bound that the run's solution then violates
	bound    *row     // nil if none is proved

	leftOut map[*record.Cut]bool // cuts that had a dual, and have no proof

	coveringWork, solvingWork int64 // that is left
	knapsackWork              int64 // for each cut
}

// New starts a certificate for a valid model without blocks, and for a solution of it or nil.
func New(m *model.Model, point []float64) *Certificate {
	s := newStatement(m)
	c := &Certificate{statement: s, root: s.rootBox(), adder: newAdder(len(m.Columns)),
		leftOut:      map[*record.Cut]bool{},
		coveringWork: coveringWork, knapsackWork: knapsackWork, solvingWork: solvingWork}
	c.goal, c.start.scope = s.newGoal(c.root), newScope(c.root, nil)
	if point != nil {
		c.takeSolution(point)
	}
	return c
}

// AimAt says that no more than a finite bound is wanted, in the model's terms. That makes the proof of a
// run with a gap shorter. It has no effect next to the solution, which exact numbers may well reach.
func (c *Certificate) AimAt(bound float64) {
	aim := c.objective.shown(stated(bound).minus(stated(c.model.Constant))).float()
	if !c.goal.isNear(stated(aim)) {
		c.goal.ceiling = new(c.goal.raised(stated(aim - negligible*math.Abs(aim))))
	}
}

// Prove derives the bound of a record, and keeps it if it is the best so far. The record is about the
// model with its costs negated if it maximises. The only error is that of ctx.
func (c *Certificate) Prove(ctx context.Context, root *record.Node) error {
	c.proveCuts(ctx, c.start.scope, root)
	result := c.visit(ctx, root, slices.Clone(c.start.box), c.start.scope)
	if result != nil && c.start.outside != nil {
		result = c.start.cases.join(result, c.start.outside)
	}
	c.bound = c.goal.better(c.bound, result)
	return ctx.Err()
}

// IsSettled reports whether the bound has reached the aim or the solution, even one that is left out.
func (c *Certificate) IsSettled() bool { return c.goal.settles(c.bound) }

// Bound returns about the bound so far, in the model's terms. It is infinite if there is none.
func (c *Certificate) Bound() float64 {
	bound := math.Inf(-1)
	if c.bound != nil && c.bound.isFalse() {
		bound = math.Inf(1)
	} else if c.bound != nil {
		bound = c.goal.raised(c.bound.rhs).float()
	}
	return c.model.Sense()*bound + c.model.Constant
}

// Missed returns the row or bound for which the solution is left out, as in "row budget", or "".
func (c *Certificate) Missed() string { return c.missed }

// LeftOut reports whether a cut had a dual in some record, and could not be proved.
func (c *Certificate) LeftOut(cut *record.Cut) bool { return c.leftOut[cut] }

// CountLeftOut returns how many covering cuts and how many others are left out.
func (c *Certificate) CountLeftOut() (covering, other int) {
	for cut := range c.leftOut {
		if cut.Cover != nil {
			covering++
		}
	}
	return covering, len(c.leftOut) - covering
}

// HasStep reports whether all columns with a cost are integer or fixed, so that a bound can be rounded.
func (c *Certificate) HasStep() bool { return !c.goal.step.isZero() }

// Write writes the certificate, and returns the range that it proves. It may be called only once.
func (c *Certificate) Write(out io.Writer) (proof.Range, error) {
	var order []*line
	var bound, value *number
	var r proof.Range
	if c.bound != nil {
		last := c.conclusion(c.bound)
		order, bound, r.Infeasible = last.line.place(nil, len(c.lines)), &last.rhs, last.isFalse()
	}
	if c.solution != nil {
		value = new(c.objective.valueAt(c.solution))
	}
	w := bufio.NewWriterSize(out, 1<<16)
	c.writeModel(w)
	if r.Infeasible {
		_, _ = w.WriteString("RTP infeas\n") // errors stay in w
	} else {
		r = c.writeRange(w, bound, value)
	}
	c.writeSolution(w)
	writeDerivations(w, order)
	return r, w.Flush()
}

// writeRange writes the range between a bound and the value of a solution, of which either may be nil.
func (c *Certificate) writeRange(w *bufio.Writer, bound, value *number) (r proof.Range) {
	lower, upper := bound, value
	if c.model.Maximize {
		lower, upper = value, bound
	}
	text, constant := []byte("RTP range"), stated(c.model.Constant)
	if lower == nil {
		text = append(text, " -inf"...)
	} else {
		text, r.Lower = c.objective.shown(*lower).appendTo(text), c.objective.shown(*lower).plus(constant).big()
	}
	if upper == nil {
		text = append(text, " inf"...)
	} else {
		text, r.Upper = c.objective.shown(*upper).appendTo(text), c.objective.shown(*upper).plus(constant).big()
	}
	_, _ = w.Write(append(text, '\n'))
	return r
}

func (c *Certificate) writeSolution(w *bufio.Writer) {
	if c.solution == nil {
		_, _ = w.WriteString("SOL 0\n")
		return
	}
	var nonzeros form
	for j, v := range c.solution {
		if !v.isZero() {
			nonzeros.terms = append(nonzeros.terms, term{int32(j), v})
		}
	}
	_, _ = fmt.Fprintf(w, "SOL 1\nbest%s\n", nonzeros.appendTerms(nil))
}
