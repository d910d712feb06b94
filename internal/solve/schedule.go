package solve

import (
	"context"
	"math"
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
	case cutsAreOnCourse && r.plainTreeLeft() <= timesSoFar*used, r.cutsEnded != running:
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
