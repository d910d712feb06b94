package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/internal/solve/dual"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// A ClosureRequest has the fields of tighten.KnapsackOptions.
type ClosureRequest struct {
	Search    knapsep.Options
	MaxRounds int
	Solver    func(ctx context.Context, m *model.Model) (point []float64, value float64, err error)
	Progress  func(Round)
}

// Closure separates knapsack cuts until none is left. It seeks no solution, so the outcome has only its
// relaxation and its reason to stop.
func Closure(ctx context.Context, m *model.Model, q ClosureRequest) (*Outcome, error) {
	c, err := newClosure(m, q)
	if err != nil {
		return nil, err
	}
	stop := running
	for stop == running && err == nil {
		stop, err = c.round(ctx)
	}
	switch {
	case err == nil:
	case ctx.Err() != nil:
		stop = StopInterrupted
	case errors.Is(err, lp.ErrInfeasible) && len(c.rounds) > 0:
		return nil, errNoneWithCuts
	default:
		stop = StopFailed
	}
	o := &Outcome{Stopped: stop, Relaxation: c.relaxation(c.knapsacks)}
	if e, ok := c.lp.(*external); ok { // the solver may have failed on the last cuts, which are as valid as any
		o.Relaxation.Cuts = record.Inequalities(e.all)
	}
	return o, err
}

type closure struct {
	ClosureRequest
	course
	knapsacks *cuts.Knapsacks
	separate  func(context.Context) cuts.Separation

	lp interface {
		AddCuts(cuts []*record.Cut) (discarded []*record.Cut)
		Solve(ctx context.Context, work int64) (*lp.Solution, error)
	}
}

func newClosure(m *model.Model, q ClosureRequest) (c *closure, err error) {
	c = &closure{ClosureRequest: q, course: course{start: time.Now()}}
	if q.MaxRounds < 0 {
		return nil, fmt.Errorf("the limit on rounds is %d, want 0 or more", q.MaxRounds)
	}
	if err := CheckModel(m); err != nil {
		return nil, err
	}
	if c.knapsacks, err = cuts.KnapsacksOfAllRows(m, q.Search); err != nil {
		return nil, err
	}
	if q.Solver != nil { // it keeps every cut, so its rounds end without a test for stalling
		c.objective = objective.Objective{Sense: m.Sense(), Cost: make([]float64, len(m.Columns))}
		c.lp = &external{solver: q.Solver, from: m, tight: m.Clone()}
		c.separate = func(ctx context.Context) cuts.Separation { return c.knapsacks.SeparateAt(ctx, c.bound.Last) }
	} else {
		reading, err := covering.Read(m)
		if err != nil {
			return nil, err
		}
		c.objective = objective.New(m, reading)
		c.lp = lp.New(c.objective.ApplyTo(m), lp.Options{})
		c.separate = func(ctx context.Context) cuts.Separation { return c.knapsacks.Separate(ctx, c.bound) }
	}
	c.bound = dual.New(m, c.objective)
	return c, nil
}

// round solves the LP and, unless that was the last round, separates its point.
func (c *closure) round(ctx context.Context) (stop Stop, err error) {
	start := time.Now()
	at, err := c.lp.Solve(ctx, lp.NoLimit)
	if c.solveTime += time.Since(start); err == nil {
		err = c.bound.Take(at)
	}
	if err != nil {
		return running, err
	}
	round, stop := c.addRound(), StopRounds
	if c.MaxRounds == 0 || len(c.rounds) <= c.MaxRounds {
		start = time.Now()
		found := c.separate(ctx)
		if stop, err = stopAt(found.End), found.Err; err == nil {
			c.knapsacks.Forget(c.lp.AddCuts(found.Cuts))
		}
		round.Found, round.Separated, c.separateTime = len(found.Cuts), err == nil, c.separateTime+time.Since(start)
	}
	if c.Progress != nil {
		c.Progress(*round)
	}
	return stop, err
}

// An external is the LP in the hands of a caller's solver. That starts cold and gives no
// basis, so it keeps every cut. It gives no duals either, so its value proves nothing.
type external struct {
	solver      func(context.Context, *model.Model) (point []float64, value float64, err error)
	from, tight *model.Model
	all         []*record.Cut
}

func (e *external) AddCuts(cuts []*record.Cut) (discarded []*record.Cut) {
	e.all = append(e.all, cuts...)
	e.tight.AddCuts(e.from, record.Inequalities(cuts), model.Constraint)
	return nil
}

func (e *external) Solve(ctx context.Context, _ int64) (*lp.Solution, error) {
	point, value, err := e.solver(ctx, e.tight)
	return &lp.Solution{Bound: e.from.Sense() * value, Unproved: true, Point: point, Cuts: e.all}, err
}
