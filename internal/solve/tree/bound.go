package tree

import (
	"context"
	"errors"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/lp"
)

const (
	// nodeSetSize is the number of rows for a cut in the tree.
	nodeSetSize = 24

	// nodeMaxRHS is the largest right-hand side of such a cut. Larger ones slow the nodes down.
	nodeMaxRHS = 100

	// nodeGain is the share of its gap that a round of cuts has to close for a node to get another.
	nodeGain = 0.15

	// quickSolveShare is the share of a tree's first work that a quick solve of its root takes at most. That
	// is the work of a few rounds of the first-order method.
	quickSolveShare = 0.03

	// settlingRounds is the number of rounds over which the gain of approximate bounds is judged.
	settlingRounds = 2
)

// bound solves the LP of a node, with rounds of cuts while they pay. It returns the solution with the
// best bound, even after an error, and the last one. Its first solve stops once the lane's work reaches the limit.
func (l *lane) bound(ctx context.Context, n *node, limit int64) (best, last *lp.Solution, err error) {
	if n.parent == nil && n.tried == 0 {
		l.startNear(ctx)
	}
	var bounds []float64 // the best after each round
	for {
		if last, err = l.solve(ctx, limit); err != nil {
			return best, nil, err
		}
		if best == nil || last.Bound >= best.Bound {
			best = last
		}
		bounds = append(bounds, best.Bound)
		l.tryRounding(last.Point)
		if l.gap(best.Bound) <= 0 || !l.roundsPay(bounds, n.depth, last.Approximate) {
			break
		}
		cuts, _ := l.separator.Separate(ctx, last.Point, covercut.Options{Rows: nodeSetSize, MaxRHS: nodeMaxRHS, Reduced: last.Reduced})
		if len(cuts) == 0 && !last.Approximate {
			break
		}
		l.lp.AddCuts(cuts)
	}
	if l.tree.firstOrder > 0 && n.parent == nil && !last.Approximate { // no other lane runs yet
		l.tree.firstOrder = 0
	}
	return best, last, nil
}

// startNear lets the LP go on from a solution of the whole model's. An approximate one is for the first-order
// method, unless the part is so small that the simplex method solves it quickly.
func (l *lane) startNear(ctx context.Context) {
	t := l.tree
	if t.near == nil || t.near.Approximate && t.firstOrder == 0 {
		return
	}
	start := t.near.Start()
	start.Point, start.Duals = t.part.RestrictPoint(start.Point), t.part.RestrictDuals(start.Duals)
	if !t.near.Approximate {
		l.lp.StartNear(start, t.part.RestrictPoint(t.near.Reduced))
	} else if _, err := l.lp.Solve(ctx, int64(quickSolveShare*float64(t.firstOrder))); errors.Is(err, lp.ErrWorkLimit) {
		l.lp.StartFrom(start)
	}
}

// roundsPay reports whether a node should get another round, after rounds with these bounds. An
// approximate bound needs a few rounds to settle, and twice as many at the root.
func (l *lane) roundsPay(bounds []float64, depth int, approximate bool) bool {
	rounds, now := 1, len(bounds)-1
	switch {
	case !l.tree.mostlyCovering:
		return false
	case approximate && depth == 0:
		rounds = 2 * settlingRounds
	case approximate:
		rounds = settlingRounds
	}
	return now < rounds || bounds[now]-bounds[now-rounds] > float64(rounds)*nodeGain*l.gap(bounds[now])
}

func (l *lane) solve(ctx context.Context, limit int64) (*lp.Solution, error) {
	switch left := limit - l.work(); {
	case left <= 0:
		return nil, lp.ErrWorkLimit
	case l.tree.firstOrder > 0:
		return l.lp.SolveQuickly(ctx, l.tree.firstOrder)
	default:
		return l.lp.Solve(ctx, left)
	}
}
