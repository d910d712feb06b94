package tighten

import (
	"context"
	"time"

	"github.com/extform/extform/model"
)

// Work is counted in units of about a nanosecond. Work that runs on all cores counts as
// if there were this many, whatever the machine has, so that the result does not depend
// on the machine.
const cores = 2

// baseWork is the default effort for the smallest models.
const baseWork = 8e9

// workPerNonzero is what each coefficient of the model adds to it.
const workPerNonzero = 60e3

// maxWork is the most that it grows to.
const maxWork = 30e9

// probeShare is the share of the default effort after which a run judges whether cuts pay.
const probeShare = 0.08

// A budget says how long a run may go on. Limits that are zero do not apply.
type budget struct {
	work     float64
	deadline time.Time
	rounds   int

	// probe is the work after which the run ends if cuts do not pay.
	probe float64
}

func newBudget(m *model.Model, opt Options, start time.Time) budget {
	work := min(baseWork+float64(workPerNonzero*float64(len(m.Matrix.Index))), maxWork)
	switch {
	case opt.Time > 0:
		return budget{deadline: start.Add(opt.Time)}
	case opt.Effort > 1:
		return budget{work: opt.Effort * work}
	case opt.Effort > 0:
		return budget{work: opt.Effort * work, probe: probeShare * work}
	}
	return budget{work: work, probe: probeShare * work}
}

// limit returns a context that ends so long before the deadline, if there is one.
func (b budget) limit(ctx context.Context, early time.Duration) (context.Context, context.CancelFunc) {
	if b.deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, b.deadline.Add(-early))
}

// spent returns the reason to stop after so much work and so many rounds, if there is one.
func (b budget) spent(work int64, rounds int) Stop {
	switch {
	case b.work > 0 && float64(work) >= b.work:
		return StopEffort
	case b.rounds > 0 && rounds >= b.rounds:
		return StopRounds
	}
	return running
}

// probed reports whether it is time to judge if cuts pay.
func (b budget) probed(work int64) bool { return b.probe > 0 && float64(work) >= b.probe }
