package lp

import (
	"context"
	"errors"
	"math"

	"github.com/extform/extform/internal/lp/internal/firstorder"
)

// NoLimit is the work for a solve that may take as long as it needs.
const NoLimit = math.MaxInt64

const (
	// coldSteps is the number of first-order steps for a first solve. Before those, the simplex
	// method may try for as long as they would take, and at least for leastColdWork.
	coldSteps, leastColdWork = 2000, 100_000_000

	// leastSteps is the number of first-order steps in an early round. A first round that has not tried the
	// simplex method takes firstSteps.
	leastSteps, firstSteps = 130, 600

	// leastSimplexRoundWork is the work of a round up to which the simplex method is always kept.
	leastSimplexRoundWork = 5_000_000

	// trialRounds is how many rounds the first-order method has to reach the bound of the last
	// vertex. If it does not, as on badly scaled models, the simplex method takes over again.
	trialRounds = 10

	// polishSteps is the number of first-order steps of [LP.Polish].
	polishSteps = 1500

	// A vertex of the LP with all its cuts takes about crossoverFactor times the work of the first
	// solve.
	crossoverFactor = 8

	// firstOrderShare is the time of a later round's first-order steps, as a share of the run so far.
	// The gain of a round shrinks as a run goes on, so the point has to be ever more accurate.
	firstOrderShare = 0.007

	// vertexWorth is how many first-order rounds a round of the simplex method may cost, as a
	// vertex is more accurate, and has fewer fractional columns.
	vertexWorth = 3
)

// A choice is what an LP knows about the costs of its two methods.
type choice struct {
	firstOrder  bool    // whether the next round uses the first-order method
	coldWork    int64   // the work of the first solve
	vertexBound float64 // the bound of the last vertex

	// behind counts the first-order rounds whose bound was below vertexBound. It is -1 for good once
	// a round has reached that bound.
	behind int
}

// mayApproximate reports whether the first-order method is of use. It needs bounded columns.
func (p *LP) mayApproximate() bool {
	return p.options.ColdWork > 0 && p.choice.behind < trialRounds && p.useful.isFinite()
}

// stepWork returns the time of one first-order step.
func (p *LP) stepWork() int64 {
	return 1 + firstorder.StepWork(p.pool.nonzeros(), len(p.cost)+len(p.pool.active))/Cores
}

// simplexFavour returns the factor by which the simplex method may take more work than elsewhere. With
// few rows for its columns, it has small factors, and the first-order method converges slowly.
func (p *LP) simplexFavour() int64 {
	const columnsPerRow, most = 10, 4
	return int64(min(max(len(p.cost)/(columnsPerRow*len(p.pool.active)+1), 1), most))
}

// Solve finds an optimal vertex, or returns [ErrWorkLimit] once it has taken the given work. After
// an error the LP can still be changed and solved again.
//
// If the simplex method is slow from a cold start, it starts again from a first-order point.
// On maximal covering models of cities, that needs only a tenth of the work.
func (p *LP) Solve(ctx context.Context, work int64) (*Solution, error) {
	before := p.Work()
	limit := before + min(work, NoLimit/2)
	if p.last != nil {
		return p.solveToVertex(ctx, limit)
	}
	defer func() { p.choice.coldWork = p.Work() - before }()
	if patience := max(leastColdWork, p.simplexFavour()*coldSteps*p.stepWork()); p.mayApproximate() && patience < work {
		s, err := p.solveToVertex(ctx, before+patience)
		if !errors.Is(err, ErrWorkLimit) {
			return s, err
		}
		if _, err := p.approximate(ctx, coldSteps); err != nil {
			return nil, err
		}
	}
	return p.solveToVertex(ctx, limit)
}

// SolveQuickly solves the LP for a round of cuts, in a run whose work so far is elapsed. It
// chooses the method by what the rounds cost, so the solution may be approximate.
func (p *LP) SolveQuickly(ctx context.Context, elapsed int64) (*Solution, error) {
	c, before := &p.choice, p.Work()
	if !p.mayApproximate() {
		return p.Solve(ctx, NoLimit)
	}
	steps := max(leastSteps, int64(firstOrderShare*float64(elapsed))/p.stepWork())
	if !c.firstOrder {
		affordable := max(leastSimplexRoundWork, vertexWorth*p.simplexFavour()*steps*p.stepWork())
		limit := max(leastColdWork, min(c.coldWork, p.options.ColdWork)+affordable)
		if p.last == nil {
			limit = max(p.options.ColdWork, 3*coldSteps*p.stepWork(), 2*leastColdWork)
		}
		cold := p.last == nil
		s, err := p.Solve(ctx, limit)
		if !errors.Is(err, ErrWorkLimit) {
			// A solve after the first cuts takes about half the work of the cold one.
			c.firstOrder = p.Work()-before > affordable && (!cold || c.coldWork > 2*affordable)
			return s, err
		}
		c.firstOrder = true
	}
	if p.last == nil {
		steps = max(steps, firstSteps)
	}
	s, err := p.approximate(ctx, int(steps))
	if err != nil {
		return nil, err
	}
	if s.Bound >= c.vertexBound {
		c.behind = -1
	} else if c.behind >= 0 {
		c.behind++
	}
	return p.tidied(s), nil
}

// Polish takes more steps from an approximate solution, and returns a closer one.
func (p *LP) Polish(ctx context.Context) (*Solution, error) { return p.approximate(ctx, polishSteps) }

// WorkToFinish estimates the work of [LP.Polish], and that of [LP.Solve] after it.
func (p *LP) WorkToFinish() (polish, vertex int64) {
	return polishSteps * p.stepWork(), crossoverFactor * p.choice.coldWork
}
