package solve

import (
	"math"
	"time"

	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/internal/solve/dual"
	"github.com/extform/extform/internal/solve/objective"
)

// A course is the rounds of cuts so far, and the bound that they have reached.
type course struct {
	start     time.Time
	objective objective.Objective
	bound     *dual.Bound

	rounds                  []Round
	solveTime, separateTime time.Duration
}

// addRound adds the last solve to the rounds.
func (c *course) addRound() *Round {
	best := c.bound.Best
	c.rounds = append(c.rounds, Round{Elapsed: time.Since(c.start), Bound: c.objective.ReportedBound(best.Bound), Cuts: len(best.Cuts)})
	return &c.rounds[len(c.rounds)-1]
}

// relaxation describes the first and the best LP. The separator of knapsack cuts may be nil.
func (c *course) relaxation(knapsacks *cuts.Knapsacks) Relaxation {
	r := Relaxation{Rounds: c.rounds, SolveTime: c.solveTime, SeparateTime: c.separateTime}
	if knapsacks != nil {
		r.Knapsacks, r.KnapsackRows = knapsacks.Outcomes, knapsacks.Rows
	}
	first, best := c.bound.First, c.bound.Best
	if first == nil {
		return r
	}
	r.LPBound, r.Bound, r.Cuts = c.objective.ReportedBound(first.Bound), c.objective.ReportedBound(best.Bound), record.Inequalities(best.Cuts)
	r.Rough, r.Unproved = first.Approximate || best.Approximate, first.Unproved || best.Unproved
	r.Noise = c.bound.Noise + float64(4*precise.Rounding*math.Abs(r.LPBound)) // adding the constant has rounded the values
	if c.objective.Sense*r.LPBound > c.objective.Sense*r.Bound {              // they differ by noise
		r.LPBound = r.Bound
	}
	return r
}
