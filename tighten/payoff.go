package tighten

import (
	"math"

	"github.com/extform/extform/internal/record"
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

	// leastClosedIfHeavy is the share that cuts have to close if they have as many nonzeros as the model.
	leastClosedIfHeavy = 0.62

	// widestGap is the gap that they may leave, as a share of what the solution costs. Two steps
	// of the costs are allowed on a model of any size.
	widestGap = 0.04

	// slowLP is the work of a first LP from which a solver can enumerate only few nodes. Less
	// gain then pays: leastClosedIfSlow of the gap, with widestGapIfSlow left.
	slowLP, leastClosedIfSlow, widestGapIfSlow = 400_000_000, 0.25, 0.08

	// doubtOfSolution is the share of its cost by which an early solution of a model with other
	// rows may miss the optimum. So narrow a gap says nothing against the cuts.
	doubtOfSolution = 0.03

	// harmlessShare is the share of the model's nonzeros up to which cuts are kept even so.
	harmlessShare = 0.05

	// harmlessNonzeros is how many are kept on a model of any size.
	harmlessNonzeros = 250
)

// hopeless reports whether a run should end now, because its cuts will not pay. The
// bound rises ever more slowly, so twice the gain of the later half of the rounds is a
// generous guess at what is still to come.
func (l *loop) hopeless() bool {
	h := &l.history
	rounds := len(h.bounds)
	lagging := l.last.Approximate && !l.best.Approximate // the LP has yet to show what the cuts gain
	return l.budget.judgesPayoff && !lagging && rounds > probeRounds && h.elapsed >= l.forSize(probeWork) && !l.cutsPay(2*h.gain(rounds/2))
}

// forSize returns a part of some work for a tiny model, which a solver finishes in about the
// time of the whole. It returns the whole for any other.
func (l *loop) forSize(work int64) int64 {
	const tiny, leastShare = 2000.0, 0.3 // in nonzeros, and of the work
	return int64(float64(work) * min(max(float64(len(l.model.Matrix.Index))/tiny, leastShare), 1))
}

// cutsPay guesses whether a solver gains more from the cuts than their rows cost it, if the
// bound still gains so much. Without a good solution the gap is unknown, and they count as paying.
// So do knapsack cuts.
func (l *loop) cutsPay(toCome float64) bool {
	if !l.hasSolution() || !l.mostlyCovering || l.isSettled() {
		return true
	}
	best := l.search.value.Value()
	gap, left := best-l.first.Bound, best-l.best.Bound-toCome
	weight := min(float64(nonzeros(l.best.Cuts))/float64(len(l.model.Matrix.Index)), 1)
	closed, widest := leastClosed+float64(weight*(leastClosedIfHeavy-leastClosed)), widestGap
	if l.history.firstWork >= slowLP {
		closed, widest = leastClosedIfSlow, widestGapIfSlow
	}
	undecided := best
	if s := l.search.plainCovering(); s != nil {
		undecided -= s.settledValue
	} else if left <= doubtOfSolution*math.Abs(best) || l.search.tries == 0 || l.search.heuristic == nil {
		return true
	}
	return left <= (1-closed)*gap && left <= max(widest*math.Abs(undecided), 2*l.objective.step)
}

// dropUselessCuts gives up cuts that would only slow a solver. If the effort ran
// out first, it is too early to judge any that have raised the bound.
func (l *loop) dropUselessCuts() {
	r, cuts := &l.result, l.best.Cuts
	useless := l.best.Bound-l.first.Bound <= l.history.noise
	if useless && len(cuts) == 0 {
		l.best, useless = l.first, false
	}
	if r.Optimal || !useless && (r.Stopped == StopEffort || l.cutsPay(0)) {
		return
	}
	if useless || nonzeros(cuts) > max(harmlessNonzeros, int(harmlessShare*float64(len(l.model.Matrix.Index)))) {
		l.best = l.first
	}
	r.Stopped = StopNoGain
}

func nonzeros(cuts []*record.Cut) (count int) {
	for _, cut := range cuts {
		count += len(cut.Columns)
	}
	return count
}
