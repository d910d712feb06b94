package tighten

import (
	"time"

	"github.com/extform/extform/internal/lp"
)

// A schedule owns the budget of a run, and decides what runs next and for how long. The loop asks it
// before each step, and tells it afterwards what the step took. A round is:
//
//	solve the LP, with the heuristic beside it    heuristicWork, solved
//	search near the LP's point, now and then      searchIsDue, treeWork, proofIsDue, searched
//	stop, or separate the point                   spent, separationWork, knapsacksAreDue, separated
//
// After the last round come a more accurate LP (vertexWork) and a last search (lastSearchEnd).
//
// No rule here can make a result wrong. To judge a change to one, see docs/development.md.
type schedule struct {
	budget   budget
	nonzeros int64 // of the model

	solves                             int
	firstWork, solveWork, separateWork int64 // of the first solve, the last one, and the last separation
	roundsWork                         int64 // of all solves and separations
	heuristicUsed                      int64

	searchDue, knapsacksDue int64 // the used work from which they run again
	proofWork               int64 // that the last try at a proof by branching had
}

// The heuristic.
const (
	// earlyWork is the work up to which it runs as long as each LP does, on the core that the simplex
	// method leaves idle. Most of its progress comes by then. A large model gets earlyWorkPerNonzero.
	earlyWork, earlyWorkPerNonzero = 500_000_000, 15000

	// firstWorkPerNonzero is what the heuristic gets beside the first two LPs, whose work cannot be
	// foreseen.
	firstWorkPerNonzero = 2000

	// heuristicShare is the share of a round that it gets later.
	heuristicShare = 0.1
)

// heuristicWork returns what the heuristic may take during the next solve.
func (s *schedule) heuristicWork() int64 {
	share := int64(heuristicShare * float64(s.solveWork+s.separateWork))
	switch {
	case s.solves < 2:
		return min(firstWorkPerNonzero*(s.nonzeros+1), earlyWork/3)
	case s.heuristicUsed < max(earlyWork, earlyWorkPerNonzero*s.nonzeros):
		return max(share, s.solveWork)
	}
	return share
}

// solved takes note of a solve, and of the heuristic that ran beside it. The first-order method
// leaves no core idle for that.
func (s *schedule) solved(lpWork, heuristicWork int64, firstOrder bool) {
	s.solves, s.solveWork, s.heuristicUsed = s.solves+1, lpWork, s.heuristicUsed+heuristicWork
	s.roundsWork += lpWork
	switch {
	case s.solves == 1:
		s.firstWork, s.roundsWork, s.budget.since = lpWork, 0, time.Now()
	case firstOrder:
		s.budget.used += max(lpWork+heuristicWork/lp.Cores, heuristicWork)
	default:
		s.budget.used += max(lpWork, heuristicWork)
	}
}

// The search near the LP's point.
const (
	// firstSearch is the work after which the LP's point is a good guide. Many runs end before.
	firstSearch = 200_000_000

	// searchShare is the share of a run that this search gets.
	searchShare = 0.25

	// treeShare is the share of the run so far that one tree may take. It may take leastTreeWork in
	// any run.
	treeShare, leastTreeWork = 0.08, 20_000_000
)

func (s *schedule) searchIsDue() bool { return s.budget.used >= max(s.searchDue, firstSearch) }

// treeWork returns what a tree may take.
func (s *schedule) treeWork() int64 {
	return max(leastTreeWork, int64(treeShare*float64(s.budget.used)))
}

// proofIsDue reports whether a tree should try to finish the proof. After a try in vain, the next
// has to have twice the work.
func (s *schedule) proofIsDue() bool { return s.treeWork() >= 2*s.proofWork }

// searched takes note of a search.
func (s *schedule) searched(work int64, triedProof bool) {
	if triedProof {
		s.proofWork = s.treeWork()
	}
	s.searchDue = s.budget.used + int64(float64(min(work, s.treeWork()))/searchShare)
	s.budget.used += work
}

// lastSearchEnd returns the used work up to which the search goes on after the last round: a tenth
// more, and in any case until the first search would have been due.
func (s *schedule) lastSearchEnd() int64 { return max(s.budget.used+s.budget.used/10, firstSearch) }

// maySearchUntil reports whether the search may go on, if it is to end at so much used work.
// Without a solution, only the budget ends it.
func (s *schedule) maySearchUntil(end int64, hasSolution bool) bool {
	return (s.budget.used < end || !hasSolution) && (s.budget.isTimed() || s.budget.left() > 0)
}

// Separation.
const (
	// separationPerSolve is how many times the work of the LP a separation should take. Larger sets
	// of rows give stronger cuts, but the bound needs many rounds with sets of any size.
	separationPerSolve = 2

	// separationShare is the share of all rounds so far that it should take, if that is more. So the
	// sets keep growing in a long run.
	separationShare = 0.03

	// knapsackShare is the share of a run that knapsack cuts get while covering cuts are found.
	knapsackShare = 0.02
)

// separationWork returns what the covering cuts of the next round should take.
func (s *schedule) separationWork() float64 {
	return max(separationPerSolve*float64(s.solveWork), separationShare*float64(s.roundsWork))
}

// knapsacksAreDue reports whether knapsack cuts have a turn in a round that has found covering cuts.
func (s *schedule) knapsacksAreDue() bool { return s.budget.used >= s.knapsacksDue }

// separated takes note of the work of both separators, as they count it for one core.
func (s *schedule) separated(covering, knapsack int64) {
	if knapsack > 0 {
		s.knapsacksDue = s.budget.used + int64(float64(knapsack)/knapsackShare)
	}
	s.separateWork = (covering + knapsack) / lp.Cores
	s.budget.used, s.roundsWork = s.budget.used+s.separateWork, s.roundsWork+s.separateWork
}

// The end of a run.
const (
	// vertexShare is the share of a run that a vertex at its end may be expected to take, and
	// leastVertexWork is what it may take after any run. The vertex gives the LP's own value, and
	// about a quarter fewer cuts than an approximate solution rests on.
	vertexShare, leastVertexWork = 0.25, 1_000_000_000

	// vertexDoubt is the factor by which the work of a vertex may differ from its estimate. It is
	// that much less once the solution is proved optimal, as the point is then nearly whole.
	vertexDoubt = 4
)

// vertexWork returns what a vertex may take at the end of the run, given an estimate. It returns 0
// if the run cannot afford one.
func (s *schedule) vertexWork(estimate int64, settled bool) int64 {
	length := s.budget.used + s.budget.left()
	if settled {
		length, estimate = s.budget.used, estimate/vertexDoubt
	}
	affordable := max(int64(vertexShare*float64(length)), leastVertexWork)
	if estimate > affordable {
		return 0
	}
	return min(vertexDoubt*estimate, affordable)
}

// spent returns the reason to stop after so many separations, if the budget has no room for more.
// Before a deadline, it keeps some work in reserve for the last LP.
func (s *schedule) spent(separations int, reserve int64) Stop {
	switch b := &s.budget; {
	case b.isTimed() && s.solves > 1 && reserve > 0 && b.left() <= reserve:
		return StopTime
	case b.work > 0 && b.left() == 0:
		return StopEffort
	case b.rounds > 0 && separations >= b.rounds:
		return StopRounds
	}
	return running
}
