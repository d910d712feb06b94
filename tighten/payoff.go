package tighten

import "math"

// A solver pays for every row at every node. Cuts repay that where they close much of the
// gap and leave little, as on sparse models. They do not on dense ones, where they close
// little, nor on very symmetric ones, where the solver has to enumerate whatever we do.

// probeRounds is the least number of rounds before a run judges whether cuts pay.
const probeRounds = 6

// leastClosed is the share of the gap that the cuts have to have closed by then.
const leastClosed = 0.35

// widestGap is the gap that they may leave, as a share of what the cover costs.
const widestGap = 0.06

// harmlessShare is the share of the model's nonzeros up to which cuts are kept even so.
const harmlessShare = 0.05

// harmlessNonzeros is how many are kept on a model of any size.
const harmlessNonzeros = 250

// hopeless reports whether the run should end early, because its cuts do not pay.
func (l *loop) hopeless() bool {
	return len(l.result.Rounds) > probeRounds && l.budget.probed(l.elapsed) && !l.cutsPay()
}

// cutsPay guesses whether a solver gains more from the cuts than their rows cost it.
// Without a cover the gap is unknown, and any rise of the bound counts as a gain.
func (l *loop) cutsPay() bool {
	r := &l.result
	closed, known := r.GapClosed()
	if !known || r.Optimal {
		return true
	}
	left := math.Abs(r.Best.Value - r.Bound)
	return closed >= leastClosed && left <= widestGap*math.Abs(r.Best.Value-l.search.settledValue)
}

// dropUselessCuts empties a result whose cuts would only slow a solver.
func (l *loop) dropUselessCuts() {
	r := &l.result
	useless := len(r.Cuts) > 0 && sameValue(r.Bound, r.LPBound)
	if !useless && l.cutsPay() {
		return
	}
	nonzeros := 0
	for _, cut := range r.Cuts {
		nonzeros += len(cut.Columns)
	}
	if useless || nonzeros > max(harmlessNonzeros, int(harmlessShare*float64(len(l.model.Matrix.Index)))) {
		r.Cuts, r.Bound = nil, r.LPBound
	}
	if !r.Optimal {
		r.Stopped = StopNoGain
	}
}
