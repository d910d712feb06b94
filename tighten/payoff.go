package tighten

import (
	"math"

	"github.com/extform/extform/model"
)

// A solver pays for every row at every node. Cuts repay that where they close much of the
// gap and leave little, as on sparse models. They do not on dense ones, where they close
// little, nor on very symmetric ones, where the solver has to enumerate whatever we do.

const (
	// probeRounds is the least number of rounds before a run judges whether cuts pay.
	probeRounds = 3

	// probeWork is the least work before it does.
	probeWork = 100_000_000

	// leastClosed is the share of the gap that light cuts have to close.
	leastClosed = 0.35

	// leastClosedIfHeavy is the same for cuts that have as many nonzeros as the model.
	leastClosedIfHeavy = 0.62

	// widestGap is the gap that they may leave, as a share of what the cover costs. Two steps
	// of the costs are allowed on a model of any size.
	widestGap = 0.04

	// harmlessShare is the share of the model's nonzeros up to which cuts are kept even so.
	harmlessShare = 0.05

	// harmlessNonzeros is how many are kept on a model of any size.
	harmlessNonzeros = 250
)

// hopeless reports whether a thrifty run should end now, because its cuts will not pay. The
// bound rises ever more slowly, so twice the gain of the later half of the rounds is a
// generous guess at what is still to come.
func (l *loop) hopeless() bool {
	rounds := len(l.result.Rounds)
	return l.budget.thrifty && rounds > probeRounds && l.elapsed >= l.forSize(probeWork) && !l.cutsPay(2*l.result.history().gain(rounds/2))
}

// forSize returns a part of some work for a tiny model, which a solver finishes in about the
// time of the whole. It returns the whole for any other.
func (l *loop) forSize(work int64) int64 {
	const tiny, leastShare = 2000.0, 0.3 // in nonzeros, and of the work
	return int64(float64(work) * min(max(float64(len(l.model.Matrix.Index))/tiny, leastShare), 1))
}

// cutsPay guesses whether a solver gains more from the cuts than their rows cost it, if the
// bound still gains so much. Without a cover the gap is unknown, and they count as paying.
func (l *loop) cutsPay(toCome float64) bool {
	r := &l.result
	if r.Best == nil || r.Optimal {
		return true
	}
	gap, left := math.Abs(r.Best.Value-r.LPBound), math.Abs(r.Best.Value-r.Bound)-toCome
	weight := min(float64(nonzeros(l.lp.cuts()))/float64(len(l.model.Matrix.Index)), 1)
	closed := leastClosed + float64(weight*(leastClosedIfHeavy-leastClosed))
	return left <= (1-closed)*gap && left <= max(widestGap*math.Abs(r.Best.Value-l.search.settledValue), 2*l.search.proof.step)
}

// dropUselessCuts empties a result whose cuts would only slow a solver. If the effort ran
// out first, it is too early to judge any that have raised the bound.
func (l *loop) dropUselessCuts() {
	r := &l.result
	useless := len(r.Cuts) > 0 && math.Abs(r.Bound-r.LPBound) <= r.noise
	if r.Optimal || !useless && (r.Stopped == StopEffort || l.cutsPay(0)) {
		return
	}
	if useless || nonzeros(r.Cuts) > max(harmlessNonzeros, int(harmlessShare*float64(len(l.model.Matrix.Index)))) {
		r.Cuts, r.Bound = nil, r.LPBound
	}
	r.Stopped = StopNoGain
}

func nonzeros(cuts []model.Inequality) (count int) {
	for _, cut := range cuts {
		count += len(cut.Columns)
	}
	return count
}
