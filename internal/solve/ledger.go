package solve

import (
	"context"
	"time"

	"github.com/extform/extform/internal/lp"
)

// A ledger keeps the accounts of a run, and says how much work each step gets. A step asks it before it
// starts, and tells it afterwards what it took.
//
// No rule here can make a result wrong. To judge a change to one, see docs/development.md.
type ledger struct {
	budget   *budget
	nonzeros int64 // of the model

	solves                            int
	coldWork, solveWork, separateWork int64 // of the first solve, the last one, and the last separation
	roundsWork                        int64 // of all solves and separations
	proofsWork                        int64 // of all trees that have tried the proof
	heuristicUsed                     int64

	searchDue, knapsacksDue int64 // the used work from which they run again
	reserve                 int64 // for the LP at the end of a timed run

	lastSearch struct{ end, tries int64 } // the used work at which it ends; both 0 while the rounds go on
}

// coldVertexWork is what the first LP may take to reach a vertex, which gives the relaxation's value
// and not just a close bound on it. That is a few seconds.
const coldVertexWork = 3_000_000_000

// The heuristic.
const (
	// earlyWork is the work up to which it runs as long as each LP does, on the core that the simplex
	// method leaves idle. Most of its progress comes by then. A large model gets earlyWorkPerNonzero.
	earlyWork, earlyWorkPerNonzero = 500_000_000, 15000

	// startWorkPerNonzero is what the heuristic gets beside the first two LPs, whose work cannot be
	// foreseen.
	startWorkPerNonzero = 2000
)

// heuristicWork returns what the heuristic may take during the next solve, if it is to have a share of a later round.
func (s *ledger) heuristicWork(ofRound float64) int64 {
	share := int64(ofRound * float64(s.solveWork+s.separateWork))
	switch {
	case s.solves < 2:
		return min(startWorkPerNonzero*(s.nonzeros+1), earlyWork/3)
	case s.heuristicUsed < max(earlyWork, earlyWorkPerNonzero*s.nonzeros):
		return max(share, s.solveWork)
	}
	return share
}

// solved takes note of a solve, and of the heuristic that ran beside it. The first-order method
// leaves no core idle for that.
func (s *ledger) solved(lpWork, heuristicWork int64, firstOrder bool) {
	s.solves, s.solveWork, s.heuristicUsed = s.solves+1, lpWork, s.heuristicUsed+heuristicWork
	s.roundsWork += lpWork
	switch {
	case s.solves == 1:
		s.coldWork, s.roundsWork, s.budget.since = lpWork, 0, time.Now()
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

	// smallTrees is how many trees share that work while the solution is doubtful.
	smallTrees = 8

	// longestStep is the most work for which the proof's tree goes on without a look at its memory.
	longestStep = 500_000_000
)

func (s *ledger) searchIsDue() bool { return s.budget.used >= max(s.searchDue, firstSearch) }

// treeWork returns what the tree of a neighbourhood may take.
func (s *ledger) treeWork() int64 {
	return max(leastTreeWork, int64(treeShare*float64(s.budget.used)))
}

// proofWork returns what the proof's tree may take now, if it has had some work and may have a share of the
// rest of the run. It gets the least work in any case, unless the budget is spent.
func (s *ledger) proofWork(share float64, had, least int64) int64 {
	earned := min(int64(share*float64(s.budget.used-s.proofsWork))-had, s.budget.left()-s.reserve)
	if !s.budget.isTimed() {
		least = min(least, s.budget.left())
	}
	return max(earned, least)
}

// grown takes note of some work of the proof's tree. That must not take the place of the rounds between two turns.
func (s *ledger) grown(work int64) {
	s.budget.used, s.proofsWork = s.budget.used+work, s.proofsWork+work
	if s.lastSearch.end == 0 {
		s.searchDue += work
	}
}

// isLong reports whether the run may go on for longer than it would by default, and has done so.
func (s *ledger) isLong() bool {
	b := s.budget
	return (b.isTimed() || b.work > b.byDefault) && float64(b.used) > b.byDefault
}

// searched takes note of a search of neighbourhoods.
func (s *ledger) searched(work int64) {
	s.searchDue = s.budget.used + int64(float64(min(work, s.treeWork()))/searchShare)
	s.budget.used += work
	if s.lastSearch.end > 0 {
		s.lastSearch.tries++
	}
}

// mostLastSearches ends a last search whose trees are cheap and find nothing. By then the
// neighbourhoods of a small model are the whole of it.
const mostLastSearches = 20

// beginLastSearch plans the search after the last round. It gets a tenth of what the run has used, or
// as much again if it is promising. On a small model that is too little, and it gets firstSearch.
func (s *ledger) beginLastSearch(promising bool) {
	used := s.budget.used
	s.reserve, s.lastSearch.end = 0, max(used+used/10, firstSearch)
	if promising {
		s.lastSearch.end = used + max(used, firstSearch)
	}
}

// For the sake of a doubtful solution, the last search goes on until the run has used doubtfulWork, or has had
// doubtfulSearches.
const doubtfulWork, doubtfulSearches = 2_000_000_000, 50

// maySearchOn reports whether the last search goes on. Without a solution, it may use the whole budget.
func (s *ledger) maySearchOn(hasSolution, doubtful bool) bool {
	last, used := s.lastSearch, s.budget.used
	wanted := (used < last.end || !hasSolution) && last.tries < mostLastSearches
	return (wanted || doubtful && used < doubtfulWork && last.tries < doubtfulSearches) && !s.budget.isSpent()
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
func (s *ledger) separationWork() float64 {
	return max(separationPerSolve*float64(s.solveWork), separationShare*float64(s.roundsWork))
}

// separationContext returns a context that ends early enough before the deadline for the new cuts
// to be solved, given how long the last solve took.
func (s *ledger) separationContext(ctx context.Context, solveTime time.Duration) (context.Context, context.CancelFunc) {
	return s.budget.limit(ctx, solveTime*3/2)
}

// knapsacksAreDue reports whether knapsack cuts have a turn in a round that has found covering cuts.
func (s *ledger) knapsacksAreDue() bool { return s.budget.used >= s.knapsacksDue }

// separated takes note of the work of both separators, as they count it for one core.
func (s *ledger) separated(covering, knapsack int64) {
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

	// A vertex may take vertexDoubt times its estimate. Once the solution is proved optimal, the point
	// is nearly whole, and the estimate is divided by that factor.
	vertexDoubt = 4

	// vertexAfterInterrupt is what it may take while the user waits for the run to end.
	vertexAfterInterrupt = 200_000_000
)

// vertexWork returns what a vertex may take at the end of the run, given an estimate. It returns 0
// if the run cannot afford one.
func (s *ledger) vertexWork(estimate int64, settled bool) int64 {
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

// spent returns the reason to stop with the cuts, if the budget has no room for more.
// Before a deadline, it keeps room to polish the last LP and for its vertex, which seldom takes all
// that it may.
func (s *ledger) spent(polish, vertex int64) Stop {
	if s.budget.isTimed() {
		s.reserve = 2*polish + vertex*2/3
	}
	switch b := s.budget; {
	case s.solves > 1 && s.reserve > 0 && b.left() <= s.reserve:
		return StopTime
	case b.isSpent():
		return StopEffort
	}
	return running
}
