package solve

import (
	"math"

	"github.com/extform/extform/internal/record"
)

// A solver pays for every row at every node. Cuts repay that where they close much of the
// gap and leave little, as on sparse models. They do not on dense ones, where they close
// little, nor on very symmetric ones, where the solver has to enumerate whatever we do.

const (
	// probeWorkPerNonzero is the work before a run judges whether cuts pay, between the two limits.
	probeWorkPerNonzero, leastProbeWork, mostProbeWork = 50_000, 30_000_000, 100_000_000

	// After a slow first LP, a run waits at least for the share probeOfFirstLP of its work. That costs
	// little, and the first rounds on such a model gain too unevenly to judge by.
	probeOfFirstLP = 0.2

	// A run that gives up lets the heuristic go on for the share guidedShare of the first LP's work.
	guidedShare = 0.5

	// probeRounds is the number of rounds before it does.
	probeRounds = 3

	// Cuts pay if they close the share leastClosed of the gap, and leave no more than the share
	// widestGap of what the solution costs. Two steps of the costs may be left on any model.
	leastClosed, widestGap = 0.5, 0.04

	// slowLP is the work of a first LP from which a solver can enumerate only few nodes. Cuts then
	// need to close only half as much, and may leave twice the gap.
	slowLP = 400_000_000

	// doubtOfSolution is the share of its cost by which an early solution of a model with other
	// rows may miss the optimum. So narrow a gap says nothing against the cuts.
	doubtOfSolution = 0.03

	// harmlessShare is the share of the model's nonzeros up to which cuts are kept even if they do not
	// pay. So are harmlessNonzeros on a model of any size.
	harmlessShare, harmlessNonzeros = 0.05, 250
)

// isHopeless reports whether a run should end now, because its cuts will not pay. The
// bound rises ever more slowly, so twice the gain of the later half of the rounds is a
// generous guess at what is still to come.
func (r *run) isHopeless() bool {
	s, rounds := &r.ledger, r.bound.Solves()
	probeWork := min(max(probeWorkPerNonzero*s.nonzeros, leastProbeWork), mostProbeWork)
	probeWork = max(probeWork, int64(probeOfFirstLP*float64(s.coldWork)))
	return rounds > probeRounds && s.budget.used >= probeWork && !r.cutsPay(2*r.bound.Gain(rounds/2))
}

// cutsPay guesses whether a solver gains more from the cuts than their rows cost it, if the
// bound still gains so much. Without a good solution the gap is unknown, and they count as paying.
// So do knapsack cuts.
func (r *run) cutsPay(toCome float64) bool {
	if !r.mostlyCovering || !r.search.HasGoodSolution() || r.isSettled() {
		return true
	}
	best := r.best.Value().Value()
	gap, left := best-r.bound.First.Bound, best-r.bound.Best.Bound-toCome
	if !r.search.IsPlainCovering() && left <= doubtOfSolution*math.Abs(best) {
		return true
	}
	closed, widest := leastClosed, widestGap
	if r.ledger.coldWork >= slowLP {
		closed, widest = closed/2, widest*2
	}
	return left <= (1-closed)*gap && left <= max(widest*math.Abs(best), 2*r.objective.Step)
}

// dropUselessCuts gives up cuts that would only slow a solver, and returns why the run has stopped.
// If the effort ran out first, it is too early to judge any that have raised the bound.
func (r *run) dropUselessCuts(stop Stop) Stop {
	cuts := r.bound.Best.Cuts
	useless := r.bound.Best.Bound-r.bound.First.Bound <= r.bound.Noise
	if useless && len(cuts) == 0 {
		r.bound.Best, useless = r.bound.First, false
	}
	if r.isSettled() || !useless && (stop == StopEffort || r.cutsPay(0)) {
		return stop
	}
	if useless || nonzeros(cuts) > max(harmlessNonzeros, int(harmlessShare*float64(r.ledger.nonzeros))) {
		r.bound.Best = r.bound.First
	}
	return StopNoGain
}

func nonzeros(cuts []*record.Cut) (count int) {
	for _, cut := range cuts {
		count += len(cut.Columns)
	}
	return count
}
