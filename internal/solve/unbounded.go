package solve

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/lp"
)

// SettleUnbounded goes on from an outcome whose LP is unbounded. The model is then unbounded if it has any
// solution, and otherwise infeasible. So this seeks a solution with what is left of the budget, and returns
// [lp.ErrUnbounded] only if it has one.
func SettleUnbounded(ctx context.Context, q Request, o *Outcome) (*Outcome, error) {
	m := q.Model
	if o.Point != nil {
		return o, lp.ErrUnbounded
	}
	q.Model, q.Recognised, q.EachRound, q.Progress = m.Clone(), nil, nil, nil
	for j := range q.Model.Columns {
		q.Model.Columns[j].Cost = 0
	}
	if q.Time > 0 {
		q.Time = max(q.Time-o.Elapsed, time.Nanosecond)
	}
	found, err := OptimumOfWhole(ctx, q)
	if found == nil {
		return nil, err
	}
	o.Elapsed, o.Stopped = o.Elapsed+found.Elapsed, found.Stopped
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		o.Bound, o.Evidence = m.Sense()*math.Inf(1), &certify.Evidence{Model: o.Evidence.Model, Root: found.Evidence.Root}
	case found.Point != nil:
		o.Point, o.Best, err = found.Point, m.Constant, lp.ErrUnbounded
		for j, c := range m.Columns {
			o.Best += c.Cost * o.Point[j]
		}
	}
	return o, err
}
