package tighten

import (
	"context"
	"errors"
	"io"
	"math"
	"time"

	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/solve"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// A Result is the cuts of a run, and what they achieve. Values are in the model's own
// sense, with its constant.
type Result struct {
	// LPBound is the value of the LP relaxation, and Bound is that value with Cuts. No solution
	// beats either, whatever rounding did to the solves.
	LPBound, Bound float64

	// Unproved is set if that last claim could not be proved, because it needs a bound that
	// some column lacks. The two are then LP values that hold as far as tolerances can tell.
	Unproved bool

	// Rough is set if an LP was too slow to solve to its end. Both bounds are then valid, but
	// may be a little short of the LP values.
	Rough bool

	// Cuts are those that bind in the last LP. [model.Model.AddCuts] adds them to a model.
	Cuts []model.Inequality

	Best    *Cover // nil unless a solution was found
	Optimal bool   // it is proved that no solution is better than Best

	// Branched is set if that proof needed branching or components, as Bound alone falls short of it.
	Branched bool

	// OutOfReach is set if it is proved that no solution is as good as [Options.Target].
	OutOfReach bool

	Rows Structure

	// Reduced is nil unless reductions took the model apart, for the sake of Best and its proof.
	Reduced *Reduced

	Stopped Stop
	Rounds  []Round // the first has no cuts

	// CoveringRows and KnapsackRows count the rows that each separator worked on. A row
	// can count for both.
	CoveringRows, KnapsackRows int

	// Knapsacks says how the last knapsack separation ended for each row, or is nil.
	Knapsacks []knapsep.Outcome

	SolveTime, SeparateTime time.Duration

	noise    float64           // in the bounds
	evidence *certify.Evidence // nil unless the result is that of Run
}

// A Cover is a solution, of a model of any kind, that has been checked against all its rows.
type Cover struct {
	Value float64
	Point []float64 // a value for each column
}

// A Round is one solve of the LP, and the separation of its point.
//
// Elapsed runs from the start of the run to the end of the solve. Bound is the LP's bound, and Cuts counts
// the cuts that bind. Separated is false for a last round that ended with its solve, and Found counts the
// new cuts. Best is the value of the best solution so far, if HasBest.
type Round = solve.Round

// A Structure says what a run took the rows of its model for. Each row counts once.
//
// Covering and Knapsack count the rows that can have cuts, Cuts those of an earlier run, and Bounds those
// that amount to bounds. Other lists the rest. Swallowed lists the rows whose numbers are as small as a
// solver's tolerance, on which no cut or bound rests.
type Structure = cuts.Structure

// Reduced says what the reductions have made of a model. They have removed so many Rows and Columns, and left
// so many Components, of which the Largest has so many columns.
type Reduced = solve.Reduced

// An OtherRow is a Row of the model that no separator can use, with a clause that gives the Reason.
type OtherRow = cuts.OtherRow

// GapClosed returns the share of the way from LPBound to the best solution that the cuts
// have gone. It returns false if there is no solution, or no gap to begin with.
func (r *Result) GapClosed() (share float64, ok bool) {
	if r.Best == nil || len(r.Rounds) == 0 || math.Abs(r.Best.Value-r.LPBound) <= r.noise {
		return 0, false
	}
	return min(max((r.Bound-r.LPBound)/(r.Best.Value-r.LPBound), 0), 1), true
}

// A Stop says why a run ended. Its method String gives the name without "Stop", as in "no_gain".
type Stop = solve.Stop

// The reasons to stop.
const (
	StopOptimal     = solve.StopOptimal     // the best solution is proved optimal
	StopEffort      = solve.StopEffort      // the effort is spent
	StopTime        = solve.StopTime        // the time is up
	StopRounds      = solve.StopRounds      // the last round that was allowed has ended
	StopClosed      = solve.StopClosed      // no more cuts are found
	StopStalled     = solve.StopStalled     // the bound no longer rises
	StopNoGain      = solve.StopNoGain      // cuts are unlikely to help a solver here, so few or none are kept
	StopNoRows      = solve.StopNoRows      // no row is a covering or knapsack row
	StopWorkLimit   = solve.StopWorkLimit   // no cut was found, but some row was too large to be sure
	StopInterrupted = solve.StopInterrupted // the context ended
	StopFailed      = solve.StopFailed      // a solver or separator failed
	StopTarget      = solve.StopTarget      // a solution meets the target, or it is proved that none does
)

// resultOf returns what the engine has found.
func resultOf(o *solve.Outcome) *Result {
	lp := o.Relaxation
	r := &Result{
		LPBound: lp.LPBound, Bound: lp.Bound, Unproved: lp.Unproved, Rough: lp.Rough, Cuts: lp.Cuts, Rounds: lp.Rounds, noise: lp.Noise,
		CoveringRows: lp.CoveringRows, KnapsackRows: lp.KnapsackRows, Knapsacks: lp.Knapsacks, SolveTime: lp.SolveTime, SeparateTime: lp.SeparateTime,
		Optimal: o.Optimal, Branched: o.Branched, OutOfReach: o.OutOfReach, Rows: o.Rows, Reduced: o.Reduced, Stopped: o.Stopped, evidence: o.Evidence,
	}
	if o.Point != nil {
		r.Best = &Cover{Value: o.Best, Point: o.Point}
	}
	return r
}

// Certified says what a certificate proves. It embeds a proof.Range. Its field Cause is empty unless the
// certificate proves less than its result claims, and then says why.
type Certified = certify.Certified

// WriteCertificate writes a certificate of the bound and the solution that [Run] returned, in the
// format VIPR 1.0. Package proof checks it. It is about the model in exact numbers, and leaves out
// what holds only within tolerances. [Options.Certifiable] keeps a run from resting on more than a
// certificate can state.
//
// The same result gives the same bytes on any number of cores. Nothing is written before the last
// step has been derived, so nothing is written if ctx ends.
func (r *Result) WriteCertificate(ctx context.Context, w io.Writer) (Certified, error) {
	if r.evidence == nil {
		return Certified{}, errors.New("only a result of Run can be certified")
	}
	claim := certify.Claim{Optimal: r.Optimal, Bound: r.Bound}
	if len(r.Rounds) == 0 {
		claim.Bound = r.evidence.Model.Sense() * math.Inf(-1)
	}
	if r.Best != nil {
		claim.Point, claim.Value = r.Best.Point, r.Best.Value
	}
	return r.evidence.Write(ctx, w, claim)
}
