package tighten

import (
	"context"
	"math"
)

// searchSlice is the least work that the search for a cover gets in a round.
const searchSlice = 2_000_000

// searchShare is the share of the time of separation that it gets at least, beside the
// time of the LP, which costs nothing.
const searchShare = 0.1

// closingSearch is the work that the search has had when a run ends with effort to spare.
const closingSearch = 1_000_000_000

func (l *loop) searchShare() int64 {
	return max(searchSlice, l.solveWork, int64(searchShare*float64(l.separateWork)))
}

// noteCover brings the best cover of the result up to date.
func (l *loop) noteCover() (err error) {
	r := &l.result
	if r.Best, err = l.search.improve(r.Best); err == nil {
		r.Optimal = l.search.proof.shows(r.Best.Value, l.last)
	}
	return err
}

// leastClosed is the share of the gap that the cuts have to close while they are probed.
const leastClosed = 0.35

// widestGap is the gap that they may leave, as a share of what the cover costs.
const widestGap = 0.06

// cutsPay guesses whether a solver will gain more from the cuts than their rows cost it.
func (l *loop) cutsPay() bool {
	r := &l.result
	closed, ok := r.GapClosed()
	if !ok || r.Optimal {
		return true
	}
	return closed >= leastClosed && math.Abs(r.Best.Value-r.Bound) <= widestGap*math.Abs(r.Best.Value-l.search.settledValue)
}

// conclude ends a run with a search for a cover, and returns the final reason to stop.
func (l *loop) conclude(ctx context.Context, stop Stop) (Stop, error) {
	for stop == StopStalled && !l.result.Optimal && l.search.local.Work() < closingSearch && ctx.Err() == nil {
		if l.search.run(ctx, searchSlice) == 0 {
			break
		}
		if err := l.noteCover(); err != nil {
			return stop, err
		}
	}
	if l.result.Optimal {
		return StopOptimal, nil
	}
	return stop, ctx.Err()
}
