package tighten

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
	checker "github.com/extform/extform/proof"
	"github.com/extform/extform/tighten/internal/vipr"
)

const (
	// certifiedShare is the share of a bound by which its certificate may fall short without a word.
	certifiedShare = 1e-9

	// solveAgainWork is what a vertex is worth in the LP without the cuts that have no proof.
	solveAgainWork = 2_000_000_000
)

// seekFineStep gives the objective of m a step, if it has none only because its costs have many places.
// Without a step, a run overlooks a solution that is better by a billionth, and a certificate cannot.
func (o *objective) seekFineStep(m *model.Model) {
	const mostPlaces, mostSteps = 18, 1e15 // floating point cannot tell more steps apart
	total := 0.0
	for j, cost := range o.cost {
		if total += math.Abs(cost); cost != 0 && !m.Columns[j].Integer {
			return
		}
	}
	if step := decimal.StepWithin(o.cost, mostPlaces); o.step == 0 && total < mostSteps*step {
		o.step = step
	}
}

// Certified says what a certificate proves.
type Certified struct {
	checker.Range

	// Cause is empty unless the certificate proves less than its result claims. It then says why, as
	// in "3 knapsack cuts are left out, as they have no short proofs".
	Cause string
}

// WriteCertificate writes a certificate of the bound and the solution that [Run] returned, in the
// format VIPR 1.0. Package proof checks it. It is about the model in exact numbers, and leaves out
// what holds only within tolerances. [Options.Certifiable] keeps a run from resting on more than a
// certificate can state.
//
// The same result gives the same bytes on any number of cores. Nothing is written before the last
// step has been derived, so nothing is written if ctx ends.
func (r *Result) WriteCertificate(ctx context.Context, w io.Writer) (Certified, error) {
	e := r.evidence
	if e == nil {
		return Certified{}, errors.New("only a result of Run can be certified")
	}
	var point []float64
	if r.Best != nil {
		point = r.Best.Point
	}
	c := vipr.New(e.model, point)
	if !r.Optimal && e.root != nil && len(e.root.Children) == 0 && !math.IsInf(r.Bound, 0) {
		c.AimAt(r.Bound)
	}
	c.FixColumns(e.withoutCuts, e.root)
	// The later records are for what the first loses. The last has only the bounds of the columns.
	for k, next := range []func() *record.Node{
		func() *record.Node { return e.root },
		func() *record.Node { return e.solveAgain(ctx, c) },
		func() *record.Node { return e.withoutCuts },
		func() *record.Node { return &record.Node{Duals: &record.Duals{}} },
	} {
		if k > 0 && !r.exceeds(c) {
			break
		}
		if err := c.Prove(ctx, next()); err != nil {
			return Certified{}, err
		}
	}
	proved, err := c.Write(w)
	return Certified{proved, r.whyLessIsCertified(c)}, err
}

// exceeds reports whether the result has a better bound than the certificate so far, or that has none.
func (r *Result) exceeds(c *vipr.Certificate) bool {
	switch {
	case c.IsSettled():
		return false
	case r.Optimal || math.IsInf(c.Bound(), 0):
		return true
	}
	return len(r.Rounds) > 0 && r.excess(r.Bound, c) > r.noise
}

// excess returns how far a value is beyond the certificate's bound, less what is too little to mention.
func (r *Result) excess(value float64, c *vipr.Certificate) float64 {
	m := r.evidence.model
	return m.Sense()*(value-c.Bound()) - certifiedShare*math.Abs(value-m.Constant)
}

// solveAgain returns the record of the LP with those of the result's cuts that a certificate has not
// left out, or nil if that LP cannot be solved.
func (e *evidence) solveAgain(ctx context.Context, c *vipr.Certificate) *record.Node {
	if e.root == nil {
		return nil
	}
	relaxation := lp.New(e.model, lp.Options{ColdWork: solveAgainWork})
	relaxation.AddCuts(slices.DeleteFunc(slices.Clone(e.cuts), c.LeftOut))
	at, err := relaxation.SolveQuickly(ctx, 0)
	if err != nil {
		return nil
	}
	return &record.Node{Implied: relaxation.Implying(), Duals: at.Duals}
}

// whyLessIsCertified returns the cause for [Certified].
func (r *Result) whyLessIsCertified(c *vipr.Certificate) string {
	var causes []string
	if r.exceeds(c) && len(r.Rounds) > 0 {
		causes = append(causes, r.whyTheBoundIsLower(c))
	}
	if c.Missed() != "" {
		causes = append(causes, "the solution is left out, as it needs a solver's tolerance for "+c.Missed())
	}
	return strings.Join(causes, "; ")
}

func (r *Result) whyTheBoundIsLower(c *vipr.Certificate) string {
	leftOut := func(cuts int, kind string) string {
		if cuts == 1 {
			return "1 " + kind + " cut is left out, as it has no short proof"
		}
		return fmt.Sprintf("%d %s cuts are left out, as they have no short proofs", cuts, kind)
	}
	switch covering, knapsack := c.CountLeftOut(); {
	case covering > 0:
		return leftOut(covering, "covering")
	case knapsack > 0:
		return leftOut(knapsack, "knapsack")
	case r.Unproved || math.IsInf(c.Bound(), 0):
		return "the duals need bounds on columns that have none"
	case r.Optimal && !c.HasStep() && r.excess(r.Best.Value, c) > 0:
		return "continuous columns have costs, so the bound cannot be rounded up to the solution"
	}
	return "the run's bound holds only to the precision of floating point"
}
