package solve

import "github.com/extform/extform/internal/solve/cuts"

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
	StopTarget      // the target is met or ruled out, or the gap is as small as was asked for
)

// String returns the name without "Stop", as in "no_gain".
func (s Stop) String() string {
	return [...]string{"running", "optimal", "effort", "time", "rounds", "closed", "stalled", "no_gain",
		"no_rows", "work_limit", "interrupted", "failed", "target"}[s]
}

// stopAt returns the reason to stop with the cuts, if they have come to an end.
func stopAt(end cuts.End) Stop {
	return [...]Stop{cuts.NotYet: running, cuts.WorkLimit: StopWorkLimit, cuts.Stalled: StopStalled, cuts.Closed: StopClosed, cuts.NoRows: StopNoRows}[end]
}
