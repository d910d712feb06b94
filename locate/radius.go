package locate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	engine "github.com/extform/extform/internal/solve"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/tighten"
)

// A radiusProblem is the problem of the least radius.
type radiusProblem struct {
	table *siting.Table
	given *siting.Reach // all distances of a table, or nil if they come from coordinates
}

func newRadiusProblem(t *siting.Table) (p radiusProblem, err error) {
	p.table = t
	if t.Summary.Distances == "" {
		return p, nil
	}
	if p.given, err = t.Reach(math.Inf(1)); err == nil && p.given.Pairs() == 0 {
		err = errors.New("no site reaches any client")
	}
	return p, err
}

// canReach reports whether some site reaches a client, at whatever distance.
func (p radiusProblem) canReach(client int) bool {
	if p.given == nil {
		return true
	}
	sites, _ := p.given.Of(client)
	return len(sites) > 0
}

func (p radiusProblem) solve(ctx context.Context, q siting.Question, before *Answer, opt Options) (*Answer, error) {
	d, timed := newDescent(p, q.Choose, opt), ctx
	if opt.Time > 0 {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeout(ctx, opt.Time)
		defer cancel()
	}
	err := d.run(timed, func(j int) bool { return before != nil && before.layout.isOpen[j] })

	stopped := engine.StopEffort
	switch {
	case d.isSettled():
		stopped = engine.StopOptimal
	case err != nil:
		stopped = engine.StopFailed
	case ctx.Err() != nil:
		stopped, err = engine.StopInterrupted, ctx.Err()
	case opt.Time > 0:
		stopped = engine.StopTime
	}
	if d.best == nil {
		return nil, cmp.Or[error](err, tooFewSites{q.Choose, d.isSettled()})
	}
	a := newAnswer(q, p.withoutNeedless(d.best.layout, d.radius))
	a.Optimal, a.Stopped, a.Bound, a.evidence = d.isSettled(), tighten.Stop(stopped), d.bound, d.evidence
	return a, err
}

// tooFewSites is the error that no choice of so many sites has been found that reaches all clients.
type tooFewSites struct {
	choose   int
	isProved bool // there is none
}

func (e tooFewSites) Error() string {
	outcome := "was found that reaches"
	if e.isProved {
		outcome = "reaches"
	}
	return fmt.Sprintf("some pairs have no distance, and no choice of sites %s all clients with -choose %d", outcome, e.choose)
}

// withoutNeedless closes the sites of l that no client needs within the radius.
func (p radiusProblem) withoutNeedless(l *layout, radius float64) *layout {
	serving := make([][]int32, len(p.table.Clients))
	for i := range serving {
		serving[i] = l.within(i, radius)
	}
	return l.withoutNeedless(siting.NewTable(p.table.Clients, p.table.Sites, serving))
}
