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
	"github.com/extform/extform/proof"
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
type Round struct {
	Elapsed time.Duration // from the start of the run to the end of the solve
	Bound   float64
	Cuts    int // that bind in the LP; with a caller's solver, all

	Separated bool // false for a last round that ended with its solve
	Found     int  // new cuts that its point violates

	Best    float64 // the value of the best solution so far, if HasBest
	HasBest bool
}

// A Structure says what a run took the rows of its model for. Each row counts once.
type Structure struct {
	Covering int // rows on literals, with a demand of up to 3
	Knapsack int // further rows that can have cuts of their own
	Cuts     int // of an earlier run, which give no new ones
	Bounds   int // rows that the bounds of the columns imply, or that are such bounds

	// Other lists the remaining rows, from which no cut can come.
	Other []OtherRow

	// Swallowed lists the rows whose numbers are so small that a solver's tolerance takes in a
	// whole unit of them. Cuts and bounds do not rest on such a row, and a solution satisfies it
	// in full.
	Swallowed []int
}

// An OtherRow is a row of the model that no separator can use.
type OtherRow struct {
	Row    int
	Reason string // a clause, such as "it has no binary column that is not fixed"
}

// Reduced says what the reductions have made of a model. They have removed so many Rows and Columns, and left
// so many Components, of which the Largest has so many columns.
type Reduced = solve.Reduced

// GapClosed returns the share of the way from LPBound to the best solution that the cuts
// have gone. It returns false if there is no solution, or no gap to begin with.
func (r *Result) GapClosed() (share float64, ok bool) {
	if r.Best == nil || len(r.Rounds) == 0 || math.Abs(r.Best.Value-r.LPBound) <= r.noise {
		return 0, false
	}
	return min(max((r.Bound-r.LPBound)/(r.Best.Value-r.LPBound), 0), 1), true
}

// A Stop says why a run ended.
type Stop int

// String returns the name without "Stop", as in "no_gain".
func (s Stop) String() string { return solve.Stop(s).String() }

// The reasons to stop.
const (
	StopOptimal     = Stop(solve.StopOptimal)     // the best solution is proved optimal
	StopEffort      = Stop(solve.StopEffort)      // the effort is spent
	StopTime        = Stop(solve.StopTime)        // the time is up
	StopRounds      = Stop(solve.StopRounds)      // the last round that was allowed has ended
	StopClosed      = Stop(solve.StopClosed)      // no more cuts are found
	StopStalled     = Stop(solve.StopStalled)     // the bound no longer rises
	StopNoGain      = Stop(solve.StopNoGain)      // cuts are unlikely to help a solver here, so few or none are kept
	StopNoRows      = Stop(solve.StopNoRows)      // no row is a covering or knapsack row
	StopWorkLimit   = Stop(solve.StopWorkLimit)   // no cut was found, but some row was too large to be sure
	StopInterrupted = Stop(solve.StopInterrupted) // the context ended
	StopFailed      = Stop(solve.StopFailed)      // a solver or separator failed
	StopTarget      = Stop(solve.StopTarget)      // a solution meets the target, or it is proved that none does
)

// resultOf returns what the engine has found.
func resultOf(o *solve.Outcome) *Result {
	lp := o.Relaxation
	r := &Result{
		LPBound: lp.LPBound, Bound: lp.Bound, Unproved: lp.Unproved, Rough: lp.Rough, Cuts: lp.Cuts, noise: lp.Noise,
		CoveringRows: lp.CoveringRows, KnapsackRows: lp.KnapsackRows, Knapsacks: lp.Knapsacks, SolveTime: lp.SolveTime, SeparateTime: lp.SeparateTime,
		Optimal: o.Optimal, Branched: o.Branched, OutOfReach: o.OutOfReach, Rows: structureOf(o.Rows), Reduced: o.Reduced, Stopped: Stop(o.Stopped), evidence: o.Evidence,
	}
	for _, round := range lp.Rounds {
		r.Rounds = append(r.Rounds, Round(round))
	}
	if o.Point != nil {
		r.Best = &Cover{Value: o.Best, Point: o.Point}
	}
	return r
}

// Certified says what a certificate proves.
type Certified struct {
	proof.Range

	// Cause is empty unless the certificate proves less than its result claims. It then says why, as
	// in "3 knapsack cuts are left out, as they have no short proofs".
	Cause string
}

func structureOf(s cuts.Structure) Structure {
	return Structure{s.Covering, s.Knapsack, s.Cuts, s.Bounds, cuts.OthersAs[OtherRow](s), s.Swallowed}
}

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
	certified, err := r.evidence.Write(ctx, w, claim)
	return Certified(certified), err
}
