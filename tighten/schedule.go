package tighten

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/extform/extform/internal/lp"
)

// These steps share a run's budget among the rounds, the search near the LP's point, and the
// refinement of the last LP.

const (
	// firstNeighbourhoods is the round from which the LP's point is a good guide.
	firstNeighbourhoods = 9

	// treeSlice is the share of the run so far that one neighbourhood may take. It may take
	// leastTreeWork in any run.
	treeSlice, leastTreeWork = 0.08, 20_000_000

	// proofSlices is how many such slices a proof by branching may take.
	proofSlices = 3

	// The cuts are too slow for a proof if so many rounds close less than this share of what it
	// lacks. Branching then gets half of the budget that is left.
	slowRounds, slowShare = 5, 0.3

	// vertexShare is the share of a run that a vertex at its end may be expected to take, and
	// leastVertexWork is what it may take after any run. The vertex gives the LP's own value, and
	// about a quarter fewer cuts than an approximate solution rests on.
	vertexShare, leastVertexWork = 0.25, 1_000_000_000
)

// length returns the work of the whole run. With a deadline, that is a guess from its pace so far.
func (l *loop) length() int64 {
	elapsed := l.history.elapsed
	switch {
	case l.isSettled():
		return elapsed
	case l.budget.deadline.IsZero():
		return max(elapsed, int64(min(l.budget.work, lp.NoLimit/4)))
	}
	const longest = 1e6 // times the run so far, which keeps the guess finite
	ahead := float64(time.Until(l.budget.deadline)) / float64(time.Since(l.firstSolved)+1)
	return int64(float64(elapsed) * (1 + min(max(ahead, 0), longest)))
}

// spent returns the reason to stop if the budget has no room for more. Before a deadline, it leaves
// room to refine the last solution.
func (l *loop) spent() Stop {
	if !l.budget.deadline.IsZero() && len(l.history.bounds) > 1 {
		length := l.length()
		if polish, vertex := l.workToRefine(length); polish > 0 && l.history.elapsed+2*polish+min(vertex, length/6) >= length {
			return StopTime
		}
	}
	return l.budget.spent(l.history.elapsed, len(l.result.Rounds)-1)
}

// neighbourhoodsAreDue reports whether this round should search near the LP's point. That does not
// pay where the cuts are for knapsacks. Nor does it on a plain covering problem whose costs are
// coarse: its heuristic is better, and its LP has too many optima for branching.
func (l *loop) neighbourhoodsAreDue() bool {
	coarse := l.objective.step >= l.objective.leastCost
	return l.mostlyCovering && (l.search.plainCovering() == nil || !coarse) && !l.isSettled() &&
		len(l.history.bounds) >= firstNeighbourhoods && l.history.elapsed >= max(l.search.treeDue, leastSearch)
}

// tryNeighbourhoods searches near the last solution of the LP.
func (l *loop) tryNeighbourhoods(ctx context.Context) {
	h := &l.history
	slice := max(leastTreeWork, int64(treeSlice*float64(h.elapsed)))
	proof := proofSlices * slice
	if l.mostlyCovering && l.hasSolution() && h.gain(slowRounds) < slowShare*(l.search.cutoff()-l.best.Bound) {
		proof = max(proof, min((l.length()-h.elapsed)/2, h.elapsed))
	}
	spent, root := l.search.tryNeighbourhoods(ctx, l.last, l.lp.Implying(), h.elapsed, slice, proof)
	h.elapsed += spent
	if p := newProof(l.stated, root, math.Inf(1)); root != nil && !l.byBranching.reaches(p.replayed()) {
		l.byBranching = p
	}
}

// finish ends a run whose rounds have stopped for a reason. It returns the final reason.
func (l *loop) finish(ctx context.Context, stop Stop) (Stop, error) {
	_, vertex := l.workToRefine(l.length())
	searchFirst := vertex > leastVertexWork // branching may end the run for less than a vertex costs
	if searchFirst {
		l.searchOn(ctx, stop)
	}
	if stop != StopNoGain {
		if err := l.refine(ctx, l.length()); err != nil {
			return stop, err
		}
	}
	if !searchFirst {
		l.searchOn(ctx, stop)
	}
	return stop, ctx.Err()
}

// workToRefine returns the work that [loop.refine] may take in a run of this length: to polish
// the last solution, and to go on to a vertex.
func (l *loop) workToRefine(length int64) (polish, vertex int64) {
	if l.last == nil || !l.last.Approximate {
		return 0, 0
	}
	polish, vertex = l.lp.WorkToFinish()
	affordable := max(int64(vertexShare*float64(length)), leastVertexWork)
	if l.isSettled() { // the point is then nearly whole, and the vertex quicker than usual
		vertex /= 4
	}
	if vertex > affordable {
		return polish, 0
	}
	return polish, min(4*vertex, affordable)
}

// refine brings an approximate last solution as near to the LP's optimum as a run of this length
// can afford.
func (l *loop) refine(ctx context.Context, length int64) error {
	polish, vertex := l.workToRefine(length)
	if polish == 0 {
		return nil
	}
	defer l.noteRound()
	err := l.solve(ctx, l.lp.Polish)
	if err == nil && vertex > 0 {
		if !l.budget.deadline.IsZero() && !l.isSettled() { // nothing else needs the time that is left
			vertex = lp.NoLimit
		}
		err = l.solveToVertex(ctx, vertex)
	}
	if errors.Is(err, lp.ErrWorkLimit) || errors.Is(err, ErrNumerical) { // the polished solution stands
		return nil
	}
	return err
}

func (l *loop) solveToVertex(ctx context.Context, work int64) error {
	return l.solve(ctx, func(ctx context.Context) (*lp.Solution, error) { return l.lp.Solve(ctx, work) })
}

// refineIfQuick goes on to a vertex after an interrupt, if that takes no more than a moment.
func (l *loop) refineIfQuick(ctx context.Context) {
	const moment = 200_000_000
	if _, vertex := l.lp.WorkToFinish(); l.last != nil && l.last.Approximate && vertex <= moment && l.solveToVertex(ctx, moment) == nil {
		l.noteRound()
	}
}

// searchOn gives the search for a solution its due, if the rounds ended before the budget did. Where
// it has cuts to work with, it may take as long again as they did. Elsewhere it gets a tenth.
func (l *loop) searchOn(ctx context.Context, stop Stop) {
	s, h := l.search, &l.history
	if s == nil {
		return
	}
	mayGoOn := func() bool { return !l.isSettled() && l.spent() == running && ctx.Err() == nil }
	for s.heuristic != nil && s.heuristic.Work() < l.forSize(leastSearch) && (l.mostlyCovering || s.point == nil) && mayGoOn() {
		work := s.runHeuristic(ctx, 5*heuristicSlice)
		if work == 0 {
			break
		}
		h.elapsed += work
	}
	end := h.elapsed + max(h.elapsed/10, leastTreeWork)
	if l.mostlyCovering && stop != StopNoGain {
		end = h.elapsed + max(h.elapsed, leastSearch)
	}
	const mostTries = 20 // by then the neighbourhoods of a small model are the whole of it
	for tries := 0; tries < mostTries && h.elapsed < end && mayGoOn(); tries++ {
		l.tryNeighbourhoods(ctx)
	}
}
