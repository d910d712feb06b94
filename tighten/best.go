package tighten

import (
	"cmp"
	"context"
)

// searchSlice is the least work that the search for a cover gets in a round.
const searchSlice = 2_000_000

// searchShare is the share of the time of separation that it gets at least. It also gets
// the time of the LP, which costs nothing.
const searchShare = 0.1

// closingSearch is the work that the search has had when the cuts run out early.
const closingSearch = 500_000_000

// searchWork returns the work that the search gets in the next round.
func (l *loop) searchWork() int64 {
	return max(searchSlice, l.solveWork, int64(searchShare*float64(l.separateWork)))
}

// noteCover brings the best cover of the result and of its last round up to date.
func (l *loop) noteCover() (err error) {
	r := &l.result
	if r.Best, err = l.search.improve(r.Best); err != nil {
		return err
	}
	round := &r.Rounds[len(r.Rounds)-1]
	round.Best, round.HasBest = r.Best.Value, true
	r.Optimal = l.search.proof.shows(r.Best.Value, l.last)
	return nil
}

// searchOn gives the search for a cover its due if the rounds ended before the budget did.
// It returns the final reason to stop.
func (l *loop) searchOn(ctx context.Context, stop Stop) (Stop, error) {
	for !l.result.Optimal && l.search.local.Work() < closingSearch && l.budget.spent(l.elapsed, 0) == running {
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
