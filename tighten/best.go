package tighten

import (
	"cmp"
	"context"
)

const (
	// searchSlice is the least work that the search for a cover gets in a round.
	searchSlice = 2_000_000

	// searchShare is the share of a round's time that it gets.
	searchShare = 0.1

	// earlySearch is the work up to which it also gets all the time of the LP. Most of its
	// progress comes by then.
	earlySearch = 500_000_000

	// earlySearchPerNonzero is the same for a large model.
	earlySearchPerNonzero int64 = 15000

	// firstSearch is the work that it gets for each nonzero in the first two rounds. Their
	// LPs seldom take less.
	firstSearch int64 = 2000

	// leastSearch is the work that it has had even if the rounds end early.
	leastSearch = 200_000_000
)

// searchWork returns the work that the search gets in the next round.
func (l *loop) searchWork() int64 {
	share := int64(searchShare * float64(l.solveWork+l.separateWork))
	switch {
	case len(l.result.Rounds) < 2: // the first solve starts cold, and predicts nothing
		return max(searchSlice, min(firstSearch*int64(len(l.model.Matrix.Index)), earlySearch/3))
	case l.search.local.Work() < max(earlySearch, earlySearchPerNonzero*int64(len(l.model.Matrix.Index))):
		return max(searchSlice, share, l.solveWork)
	}
	return max(searchSlice, share)
}

// noteCover brings the best cover of the result and of its last round up to date.
func (l *loop) noteCover() (err error) {
	r := &l.result
	if r.Best, err = l.search.improve(r.Best, l.last); err != nil {
		return err
	}
	round := &r.Rounds[len(r.Rounds)-1]
	round.Best, round.HasBest = r.Best.Value, true
	r.Optimal = l.search.proof.shows(r.Best, l.last)
	return nil
}

// searchOn gives the search for a cover its due if the rounds ended before the budget did.
// It returns the final reason to stop.
func (l *loop) searchOn(ctx context.Context, stop Stop) (Stop, error) {
	for !l.result.Optimal && l.search.local.Work() < l.forSize(leastSearch) && l.budget.spent(l.elapsed, 0) == running {
		work := l.search.run(ctx, 5*searchSlice)
		if err := cmp.Or(l.noteCover(), ctx.Err()); err != nil || work == 0 {
			return stop, err
		}
		l.elapsed += work
	}
	if l.result.Optimal {
		return StopOptimal, nil
	}
	return stop, nil
}
