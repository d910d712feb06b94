package solve

import (
	"cmp"
	"context"
	"time"

	"github.com/extform/extform/internal/lp"
)

// Work is counted, not timed, so that a run without a deadline gives the same result everywhere. A
// unit takes a nanosecond or two. Work on several cores counts as the time that it takes on two.

const (
	// workPerNonzero is the default effort for each coefficient of the model.
	workPerNonzero = 50e3

	// leastEffort and mostEffort bound the default effort, for small models and large ones.
	leastEffort, mostEffort = 4.5e9, 18e9
)

// A budget says how long a run may go on after its first LP, and counts what it has used. Limits
// that are zero do not apply.
type budget struct {
	work     float64
	deadline time.Time

	byDefault float64 // the work of a run with the default effort

	used  int64
	since time.Time // the end of the first LP
}

func newBudget(nonzeros int64, q Request, start time.Time) budget {
	byDefault := min(max(workPerNonzero*float64(nonzeros), leastEffort), mostEffort)
	if q.Time > 0 {
		return budget{deadline: start.Add(q.Time), byDefault: byDefault}
	}
	return budget{work: cmp.Or(q.Effort, 1) * byDefault, byDefault: byDefault}
}

func (b *budget) isTimed() bool { return !b.deadline.IsZero() }

// restart makes what is left of the work the whole budget, for a run that counts from 0.
func (b *budget) restart() {
	if !b.isTimed() {
		b.work = max(b.work-float64(b.used), 1)
	}
	b.used = 0
}

// isSpent reports whether the work is used up. A deadline ends a run through its context instead.
func (b *budget) isSpent() bool { return !b.isTimed() && b.left() == 0 }

// limit returns a context that ends before the deadline, if there is one. It is early by the given
// time, or by half of the time that remains if that is less.
func (b *budget) limit(ctx context.Context, early time.Duration) (context.Context, context.CancelFunc) {
	if !b.isTimed() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, b.deadline.Add(-min(early, time.Until(b.deadline)/2)))
}

// left returns the work that the run may still do. With a deadline, that is a guess from its pace
// so far.
func (b *budget) left() int64 {
	left := b.work - float64(b.used)
	if b.isTimed() {
		left = float64(b.used) * float64(time.Until(b.deadline)) / float64(time.Since(b.since)+1)
	}
	return int64(min(max(left, 0), lp.NoLimit/4))
}
