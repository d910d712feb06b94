package certify

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

const (
	// certifiedShare is the share of a bound by which its certificate may fall short without a word.
	certifiedShare = 1e-9

	// solveAgainWork is what a vertex is worth in the LP without the cuts that have no proof.
	solveAgainWork = 2_000_000_000
)

// Evidence is what a certificate of a run is made from. The records are about the model with the
// costs negated if it maximises, and without the costs of columns that a bound or a row of their
// own fixes. Any of them may be nil.
type Evidence struct {
	Model       *model.Model  // as the caller gave it
	Root        *record.Node  // proves the run's bound, or that its solution is optimal
	WithoutCuts *record.Node  // proves the bound of the first LP
	Cuts        []*record.Cut // that bind in the best LP

	// Split, if not nil, takes the place of those three. It has evidence for each of its parts.
	Split *record.Split
	Parts []Part

	LacksTree bool // the run rests on a tree that has not ended, or is too large to be kept

	Noise    float64 // in the run's bounds
	Unproved bool    // those bounds would need bounds on columns that have none
}

// A Part is the evidence for one part of a split, with what its run has found.
type Part struct {
	*Evidence
	Claim
}

// A Claim is what a run has found, in the model's terms.
type Claim struct {
	Point   []float64 // the solution, or nil
	Value   float64   // of that solution
	Optimal bool

	// Bound is infinite if the run has none, and infinite the other way if the model has no solution.
	Bound float64
}

// Certified says what a certificate proves.
type Certified struct {
	proof.Range

	// Cause is empty unless the certificate proves less than its run claims. It then says why, as
	// in "3 knapsack cuts are left out, as they have no short proofs".
	Cause string
}

// Write writes a certificate of as much of a claim as holds in exact numbers.
//
// It gives the same bytes on any number of cores. Nothing is written before the last step has been
// derived, so nothing is written if ctx ends.
func (e *Evidence) Write(ctx context.Context, w io.Writer, claim Claim) (Certified, error) {
	a := attempt{newCertificate(e.Model, claim.Point), e, claim}
	var err error
	if e.Split != nil {
		err = a.proveSplit(ctx)
	}
	if err == nil && (e.Split == nil || a.fallsShort()) {
		err = a.derive(ctx, func(n *record.Node) *record.Node { return n })
	}
	if err != nil {
		return Certified{}, err
	}
	proved, err := a.write(w)
	return Certified{proved, a.cause()}, err
}

// An attempt is a certificate on its way to a claim.
type attempt struct {
	*certificate
	evidence *Evidence
	claim    Claim
}

// derive proves the records of the evidence, each as a function has adapted it, until one is enough.
func (a attempt) derive(ctx context.Context, adapted func(*record.Node) *record.Node) error {
	root, withoutCuts := adapted(a.evidence.Root), adapted(a.evidence.WithoutCuts)
	if !a.claim.Optimal && root != nil && len(root.Children) == 0 && !math.IsInf(a.claim.Bound, 0) {
		a.aimAt(a.claim.Bound)
	}
	a.fixColumns(withoutCuts, root)
	// The later records are for what the first loses. The last has only the bounds of the columns.
	for k, next := range []func() *record.Node{
		func() *record.Node { return root },
		func() *record.Node { return adapted(a.solveAgain(ctx)) },
		func() *record.Node { return withoutCuts },
		func() *record.Node { return &record.Node{Duals: &record.Duals{}} },
	} {
		if k > 0 && !a.fallsShort() {
			break
		}
		if err := a.prove(ctx, next()); err != nil {
			return err
		}
	}
	return nil
}

// fallsShort reports whether the claim has a better bound than the certificate so far, or that has none.
func (a attempt) fallsShort() bool {
	switch {
	case a.isSettled():
		return false
	case a.claim.Optimal || a.bound == nil || math.IsInf(a.model.Sense()*a.claim.Bound, 1):
		return true
	}
	return a.excess(a.claim.Bound) > a.evidence.Noise
}

// excess returns how far a value is beyond the certificate's bound, less what is too little to mention.
func (a attempt) excess(value float64) float64 {
	return a.model.Sense()*(value-a.modelBound()) - certifiedShare*math.Abs(value-a.model.Constant)
}

// solveAgain returns the record of the LP with those of the run's cuts that the certificate has not
// left out, or nil if that LP cannot be solved.
func (a attempt) solveAgain(ctx context.Context) *record.Node {
	if a.evidence.WithoutCuts == nil {
		return nil
	}
	relaxation := lp.New(a.model, lp.Options{ColdWork: solveAgainWork})
	relaxation.AddCuts(slices.DeleteFunc(slices.Clone(a.evidence.Cuts), func(cut *record.Cut) bool { return a.leftOut[cut] }))
	at, err := relaxation.SolveQuickly(ctx, 0)
	if err != nil {
		return nil
	}
	return &record.Node{Implied: relaxation.Implying(), Duals: at.Duals}
}

// cause returns that of [Certified].
func (a attempt) cause() string {
	var causes []string
	if a.fallsShort() && (a.evidence.Root != nil || a.evidence.Split != nil) {
		causes = append(causes, a.whyTheBoundIsLower())
	}
	if a.missed != "" {
		causes = append(causes, "the solution is left out, as it needs a solver's tolerance for "+a.missed)
	}
	return strings.Join(causes, "; ")
}

func (a attempt) whyTheBoundIsLower() string {
	switch {
	case a.evidence.LacksTree || slices.ContainsFunc(a.evidence.Parts, func(p Part) bool { return p.LacksTree }):
		return "the tree of the search is left out, as it is too large or has not ended"
	case len(a.leftOut) > 0:
		return whichAreLeftOut(a.leftOut)
	case a.evidence.Unproved || math.IsInf(a.modelBound(), 0):
		return "the duals need bounds on columns that have none"
	case a.claim.Optimal && a.goal.step.isZero() && a.excess(a.claim.Value) > 0:
		return "continuous columns have costs, so the bound cannot be rounded up to the solution"
	}
	return "the run's bound holds only to the precision of floating point"
}

// whichAreLeftOut counts the cuts of one kind, which is the first by its name.
func whichAreLeftOut(cuts map[*record.Cut]bool) string {
	counts := map[string]int{}
	for cut := range cuts {
		kind := "other"
		if cut.Reason != nil {
			kind = cut.Reason.Kind()
		}
		counts[kind]++
	}
	kind := slices.Min(slices.Collect(maps.Keys(counts)))
	if counts[kind] == 1 {
		return "1 " + kind + " cut is left out, as it has no short proof"
	}
	return fmt.Sprintf("%d %s cuts are left out, as they have no short proofs", counts[kind], kind)
}
