package tighten

import (
	"math"
	"time"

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

	// Branched is set if that proof needed branching, as Bound alone falls short of it.
	Branched bool

	// OutOfReach is set if it is proved that no solution is as good as [Options.Target].
	OutOfReach bool

	Rows Structure

	Stopped Stop
	Rounds  []Round // the first has no cuts

	// CoveringRows and KnapsackRows count the rows that each separator worked on. A row
	// can count for both.
	CoveringRows, KnapsackRows int

	// Knapsacks says how the last knapsack separation ended for each row, or is nil.
	Knapsacks []knapsep.Outcome

	SolveTime, SeparateTime time.Duration

	noise    float64   // in the bounds
	evidence *evidence // nil unless the result is that of Run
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

// The reasons to stop.
const (
	running Stop = iota

	StopOptimal     // the best solution is proved optimal
	StopEffort      // the effort is spent
	StopTime        // the time is up
	StopRounds      // the last round that was allowed has ended
	StopClosed      // no more cuts are found
	StopStalled     // the bound no longer rises
	StopNoGain      // cuts are unlikely to help a solver here, so few or none are kept
	StopNoRows      // no row is a covering or knapsack row
	StopWorkLimit   // no cut was found, but some row was too large to be sure
	StopInterrupted // the context ended
	StopFailed      // a solver or separator failed
	StopTarget      // a solution meets the target, or it is proved that none does
)

// String returns the name without "Stop", as in "no_gain".
func (s Stop) String() string {
	return [...]string{"running", "optimal", "effort", "time", "rounds", "closed", "stalled", "no_gain",
		"no_rows", "work_limit", "interrupted", "failed", "target"}[s]
}
