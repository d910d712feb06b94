package solve

import (
	"cmp"
	"context"
	"math"

	"github.com/extform/extform/coversep"
)

// This file says which method runs next, and why. Every goal begins with rounds:
//
//	solve the LP, with the heuristic beside it
//	give the trees a turn, now and then               searchIsDue, neighbourhoodsAreDue, proofIsDue
//	stop, or separate the point                       nextMaxRHS, knapsacksAreDue
//
// No rule here can make a result wrong. To judge a change to one, see docs/development.md.

// worthSplitting is the share of its nonzeros that the largest component of a model may keep, for a split to
// pay. Its certificate is longer, as each line spells the objective out.
const worthSplitting = 0.9

// Where cuts are wanted for a solver, a proof by components would leave the file without them. So that is
// only for a model so large that the cuts would hardly prove it, and whose components are far smaller.
const leastToSplitBeforeCuts, worthSplittingBeforeCuts = 50_000, 0.25

// nextStep returns the next step toward the optimum, or nil if none can finish the proof.
//
// Cuts come first, for as long as they gain, and then the tree with LPs. One that has come to its end and
// proves too little has met a limit of floating point. A few more may still find a better solution.
//
// On a plain covering model, the plain tree takes turns with those.
func (r *run) nextStep() func(context.Context) error {
	switch {
	case r.bound.First == nil:
		return r.firstLP
	case r.plainTreeIsDue():
		return r.growPlainTree
	case r.cutsEnded == running:
		return r.cut
	case r.canBranch() && (r.proof == nil || !r.proof.IsFinished() || r.ledger.lastSearch.tries < mostLastSearches):
		return r.branchForProof
	}
	return nil
}

// Cuts suit sparse models, and the plain tree suits dense and symmetric ones. Which a model is shows only by
// trying. So each gets a little work, and the one that is on course to finish gets nearly all.
const (
	// treeTrial is the work before which the plain tree's guess of its size means little.
	treeTrial = 60_000_000

	// loserShare is the share of the work for a method that is not on course.
	loserShare = 0.03

	// Without a budget, a tree is on course if it needs less than farthest, which takes most of a minute, or
	// than timesSoFar times the work so far. If the cuts are on course too, only the latter will do.
	farthest, timesSoFar = 3e10, 10

	// Cuts are on course if they promise to close this share of the gap. Before their first rounds have shown
	// that, they are on a model whose rows have no more than sparseRow columns on average.
	promisingShare, sparseRow = 0.5, 15
)

// plainTreeIsDue reports whether the plain tree has had less than its share of the run.
func (r *run) plainTreeIsDue() bool {
	if r.plainTree == nil {
		return false
	}
	share, used := loserShare, float64(r.budget.used)
	switch cutsAreOnCourse := r.cutsAreOnCourse(); {
	case !cutsAreOnCourse && r.plainTreeIsOnCourse():
		share = 1 - loserShare
	case cutsAreOnCourse && r.plainTreeLeft() <= timesSoFar*used:
		share = 0.5
	}
	return float64(r.plainWork)+(1-share)*leastPlainStep < share*(used+leastPlainStep) // a small share first has to earn a step
}

func (r *run) plainTreeIsOnCourse() bool {
	return r.plainTree.Work() < treeTrial || r.plainTreeLeft() <= min(max(farthest, timesSoFar*float64(r.budget.used)), float64(r.budget.left()))
}

func (r *run) isSparse() bool { return r.nonzeros() <= sparseRow*int64(len(r.Model.Rows)) }

// cutsAreOnCourse takes twice the gain of the later half of the rounds for what is still to come.
func (r *run) cutsAreOnCourse() bool {
	b := r.bound
	switch {
	case r.cutsEnded != running:
		return false
	case b.Solves() <= probeRounds+1:
		return r.isSparse()
	}
	return b.Best.Bound+2*b.Gain(b.Solves()/2)-b.First.Bound >= promisingShare*(r.best.Cutoff()-b.First.Bound)
}

// The steps of the plain tree grow, but stay short enough for the line of progress.
const leastPlainStep, mostPlainStep = 2_000_000, 300_000_000

// plainTreeWork returns the work for the next step of the plain tree.
func (r *run) plainTreeWork() int64 {
	return max(min(r.plainTree.Work()/2, mostPlainStep, r.budget.left()), leastPlainStep)
}

// heuristicBeforeTree returns what the heuristic may take before so much work of the plain tree. Nearly all
// of its progress comes early.
func (r *run) heuristicBeforeTree(work int64) int64 {
	const earlyShare, laterShare = 0.5, 0.02
	if r.plainTree.Work() < treeTrial {
		return int64(earlyShare * float64(work))
	}
	return int64(laterShare * float64(work))
}

// tactics are the choices that hold for a whole run. A driver says which it wants, and [run.suited] fits
// them to the model.
type tactics struct {
	proof proofShares

	// The limit on the right-hand side of a covering cut is maxRHS, and finestRHS once a proof is near.
	maxRHS, finestRHS int64

	heuristicShare float64 // of a later round

	// noVertex is set if the LP is left to the first-order method from the start.
	noVertex bool

	// nearGap is the widest gap at which a proof can be near.
	nearGap float64

	// neighbourhoods is false if trees are to run only for a proof.
	neighbourhoods bool

	// alone is set if no solver comes after the run. The bound of a tree is then of use before that tree has ended.
	alone bool
}

// proofShares say how much work the proof's tree may have, as a share of the rest of the run. It starts with the
// first, and earns the most as it nears its end.
type proofShares struct{ first, most float64 }

var (
	// Large right-hand sides burden a solver, which will do the branching anyway.
	beforeSolver = tactics{proof: proofShares{0.1, 2}, maxRHS: coversep.DefaultMaxRHS}

	// If no solver comes after the run, only our own cuts and trees can finish the proof.
	withoutSolver = tactics{proof: proofShares{1, 8}, maxRHS: coversep.MaxRHS, alone: true, noVertex: true}
)

// otherRowsShare is the first share of the proof's tree where the rows are of other kinds than ours. Our cuts seldom
// finish such a proof, and no heuristic helps with the solution.
const otherRowsShare = 2

// A proof is near once the gap is at most the share nearShare of what the cuts have closed. Where
// branching gains little, the gap also has to be at most nearSteps steps of the costs.
const nearShare, nearSteps = 0.25, 1.5

// leastForNoVertex is the size of a sparse model with equal costs from which the simplex method would take
// longer for the first LP than the first-order method takes for ten rounds.
const leastForNoVertex = 8000

// The heuristic gets heuristicShare of a later round. On such a large model, the bound would often wait for it,
// so it gets largeHeuristicShare.
const heuristicShare, largeHeuristicShare = 0.1, 0.4

// suited returns the tactics that a driver wants, as they suit the model and the request.
//
// On a plain covering problem whose cheapest column costs one step, as where all cost the same, the
// heuristic beats the neighbourhoods. The LP has too many optima for branching, so the proof rests on the
// cuts. Only there do fine cuts repay the time that they take from the trees.
func (r *run) suited(t tactics) tactics {
	t.finestRHS, t.nearGap, t.neighbourhoods, t.heuristicShare = t.maxRHS, math.Inf(1), true, heuristicShare
	coarse := r.search.IsPlainCovering() && r.objective.Step >= r.objective.LeastCost
	t.noVertex = t.noVertex && coarse && r.isSparse() && r.nonzeros() >= leastForNoVertex
	if t.noVertex {
		t.heuristicShare = largeHeuristicShare
	}
	if coarse {
		t.proof, t.finestRHS, t.nearGap, t.neighbourhoods = beforeSolver.proof, coversep.MaxRHS, nearSteps*r.objective.Step, false
	}
	if t.alone && !r.mostlyCovering {
		t.proof.first = otherRowsShare
	}
	t.maxRHS, t.finestRHS = cmp.Or(r.MaxRHS, t.maxRHS), cmp.Or(r.MaxRHS, t.finestRHS)
	return t
}

// proofIsNear reports whether a long run has left so little of the gap that it may finish the proof.
func (r *run) proofIsNear() bool {
	if !r.ledger.isLong() || !r.hasSolution() {
		return false
	}
	gap, closed := r.best.Cutoff()-r.bound.Best.Bound, r.bound.Best.Bound-r.bound.First.Bound
	return gap <= min(nearShare*closed, r.tactics.nearGap)
}

// searchIsDue reports whether a round has trees. Knapsack cuts for a solver get all the work that they can use.
func (r *run) searchIsDue() bool {
	if !r.ledger.searchIsDue() || !r.mostlyCovering && !r.tactics.alone || !r.canBranch() || r.isSettled() {
		return false
	}
	return r.tactics.neighbourhoods || r.proofIsNear()
}

// neighbourhoodsAreDue reports whether they have a part in a turn of the trees. Once only a tree can finish the
// proof, they keep to their share, and leave a small model to it.
func (r *run) neighbourhoodsAreDue() bool {
	if r.cutsEnded == running || r.proof != nil && r.proof.IsFinished() {
		return true
	}
	due := r.ledger.searchIsDue() || r.solutionIsDoubtful() && r.ledger.lastSearch.tries < eagerSearches
	return due && float64(r.freeColumns()) > r.search.Near.Size()
}

// A solution is doubtful if it misses the bound by the share doubtfulGap of its cost. The neighbourhoods then have a
// part in each of the first eagerSearches turns after the cuts.
const doubtfulGap, eagerSearches = 0.005, 10

// solutionIsDoubtful reports whether the best solution may be far off, as no heuristic suits the model's rows.
func (r *run) solutionIsDoubtful() bool {
	return !r.mostlyCovering && r.best.Cutoff()-r.bound.Best.Bound > doubtfulGap*math.Abs(r.best.Cutoff())
}

// A proof is tried once the reduced costs leave no more than proofSizes times as many columns free as
// a neighbourhood has.
const proofSizes = 4

// proofIsDue reports whether the proof's tree has a part in a turn of the trees. It is also the best chance of a
// first solution, and the only one of a proof where the rows are of other kinds than ours.
func (r *run) proofIsDue() bool {
	return r.cutsEnded != running || r.proofIsNear() || !r.hasSolution() || r.tactics.alone && !r.mostlyCovering ||
		float64(r.freeColumns()) <= proofSizes*r.search.Near.Size()
}

// proofShare returns the share of the rest of the run that the proof's tree may have. After the cuts it
// has no rival, and needs none.
func (r *run) proofShare() float64 {
	if r.cutsEnded != running {
		return 0
	}
	return r.tactics.proof.first + float64(r.proof.Closed()*(r.tactics.proof.most-r.tactics.proof.first))
}

// A tree that has closed less than the share nearlyClosed of itself is given up for a new one, if cuts have left
// only the share narrowerGap of its root's gap, or if only the share fewerColumns of its columns are still free.
// With the share farFewerColumns, any tree is.
const nearlyClosed, narrowerGap, fewerColumns, farFewerColumns = 0.7, 0.7, 0.5, 0.1

// proofIsOutdated reports whether a new tree would be better than the one that the proof has. One that has
// ended without a proof has met a limit of floating point, which another LP or cutoff may avoid.
func (r *run) proofIsOutdated() bool {
	p, at, cutoff := r.proof, r.bound.Last, r.best.Cutoff()
	free, before := float64(r.freeColumns()), float64(p.free)
	switch {
	case p.IsFinished():
		return at != p.at || cutoff != p.cutoff
	case p.Closed() >= nearlyClosed:
		return free < farFewerColumns*before
	case r.cutsEnded != running && at.Bound > p.at.Bound && at.Bound >= (p.at.Bound+p.Bound())/2:
		return true // the last cuts have gained half as much as the tree has, and without a node
	}
	return free < fewerColumns*before || at.Bound > p.at.Bound && cutoff-at.Bound < narrowerGap*(cutoff-p.at.Bound)
}

// nextMaxRHS returns the limit on the right-hand sides for the next round. Once it has risen, it stays.
func (r *run) nextMaxRHS() int64 {
	if r.proofIsNear() {
		r.tactics.maxRHS = r.tactics.finestRHS
	}
	return r.tactics.maxRHS
}

// knapsacksAreDue reports whether knapsack cuts have a turn in a round that has found so many covering cuts.
func (r *run) knapsacksAreDue(covering int) bool {
	return covering == 0 || !r.mostlyCovering || r.ledger.knapsacksAreDue()
}
