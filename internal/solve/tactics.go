package solve

import (
	"cmp"
	"math"

	"github.com/extform/extform/coversep"
)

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
