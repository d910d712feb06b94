package solve

import (
	"context"
	"errors"
	"time"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/cuts"
)

// cut is a round of cuts as a step. If the LP fails on the cuts, the trees can still start from the one before.
func (r *run) cut(ctx context.Context) error {
	stop, err := r.roundForProof(ctx)
	if errors.Is(err, lp.ErrNumerical) && r.bound.Last != nil {
		stop, err = StopFailed, nil
	}
	if stop != running {
		r.cutsEnded = stop
		r.ledger.beginLastSearch(true)
	}
	return err
}

// roundForProof is a round whose cuts serve only our own proof. After the last one, it polishes the bound.
func (r *run) roundForProof(ctx context.Context) (Stop, error) {
	stop, err := r.round(ctx, func() Stop {
		if r.isSettled() {
			return StopOptimal
		}
		return r.ledger.spent(r.polishWork(), 0)
	})
	if err == nil && stop != running && !r.isSettled() && r.polishWork() > 0 {
		err = r.polish(ctx)
	}
	return stop, err
}

// round solves the LP, searches near its point and, unless that ends the rounds, separates it.
func (r *run) round(ctx context.Context, whyStop func() Stop) (stop Stop, err error) {
	err = r.solveLP(ctx, func() (*lp.Solution, error) { return r.lp.SolveQuickly(ctx, r.budget.used) })
	if err != nil {
		return running, err
	}
	if r.searchIsDue() {
		r.branch(ctx, 0)
	}
	round := r.noteRound()
	if stop = whyStop(); stop == running {
		found := r.separate(ctx)
		stop, err = stopAt(found.End), found.Err
		round.Found, round.Separated = len(found.Cuts), err == nil
	}
	if r.EachRound != nil {
		r.EachRound(*round)
	}
	return stop, err
}

// solveLP solves the LP in the given way, while the heuristic goes on. It passes the solution on to the
// bound, the proofs and the search.
func (r *run) solveLP(ctx context.Context, solve func() (*lp.Solution, error)) error {
	start, before := time.Now(), r.lp.Work()
	heuristicWork, searched := r.ledger.heuristicWork(r.tactics.heuristicShare), make(chan int64, 1)
	go func() { searched <- r.search.RunHeuristic(ctx, heuristicWork) }()
	at, err := solve()
	r.ledger.solved(r.lp.Work()-before, <-searched, at != nil && at.Approximate)
	r.lastSolveTime = time.Since(start)
	r.course.solveTime += r.lastSolveTime
	if err == nil {
		err = r.bound.Take(at)
	}
	if err != nil {
		return err
	}
	r.proofs.setLeaf(r.leafOf(r.bound.Best), r.bound.Best.Bound)
	if !at.Unproved {
		r.proofs.ofLP = max(r.proofs.ofLP, at.Bound)
	}
	r.search.Follow(ctx, at, at == r.bound.First)
	return nil
}

// leafOf returns the record of the bound of a solution of the LP.
func (r *run) leafOf(at *lp.Solution) *record.Node {
	return &record.Node{Implied: r.lp.Implying(), Duals: at.Duals}
}

// separate adds covering and knapsack cuts to the LP. After an error it returns nothing else.
func (r *run) separate(ctx context.Context) cuts.Separation {
	start := time.Now()
	defer func() { r.course.separateTime += time.Since(start) }()

	hurried, cancel := r.ledger.separationContext(ctx, r.lastSolveTime)
	defer cancel()
	covering, knapsack := cuts.Separation{End: cuts.NoRows}, cuts.Separation{End: cuts.NoRows}
	if r.covers != nil {
		covering = r.covers.Separate(hurried, r.bound, r.foundNoCut, r.nextMaxRHS(), r.ledger.separationWork())
	}
	if r.knapsacks != nil && r.knapsacksAreDue(len(covering.Cuts)) {
		knapsack = r.knapsacks.Separate(hurried, r.bound)
	}
	found := covering.And(knapsack)
	if found.Err != nil && (ctx.Err() != nil || hurried.Err() == nil) {
		return cuts.Separation{Err: found.Err}
	}
	r.ledger.separated(covering.Work, knapsack.Work)
	if discarded := r.lp.AddCuts(found.Cuts); r.knapsacks != nil {
		r.knapsacks.Forget(discarded)
	}
	r.foundNoCut, found.Err = len(found.Cuts) == 0, nil
	return found
}

// polishWork returns what [run.polish] would take. That is 0 if the last solution is a vertex.
func (r *run) polishWork() int64 {
	if !r.bound.Last.Approximate {
		return 0
	}
	work, _ := r.lp.WorkToFinish()
	return work
}

// polish brings an approximate solution of the LP nearer to its optimum.
func (r *run) polish(ctx context.Context) error {
	return r.refine(ctx, func() (*lp.Solution, error) { return r.lp.Polish(ctx) })
}

// refine solves the last LP more accurately, as a round without cuts. If that fails, the solution before
// it stands.
func (r *run) refine(ctx context.Context, solve func() (*lp.Solution, error)) error {
	err := r.solveLP(ctx, solve)
	r.noteRound()
	if errors.Is(err, lp.ErrWorkLimit) || errors.Is(err, lp.ErrNumerical) {
		return nil
	}
	return err
}

// noteRound adds the last solve to the rounds, and tells the caller of it.
func (r *run) noteRound() *Round {
	round := r.course.addRound()
	if r.hasSolution() {
		round.Best, round.HasBest = r.objective.Reported(r.best.Value()), true
		round.Bound = r.notPastSolution(round.Bound)
	}
	r.tell()
	return round
}
