// Package solve is the engine behind the packages solve, tighten and locate. It has one short driver for
// each goal:
//
//	Optimum    optimum.go    the best solution, and its proof
//	Decide     decide.go     whether some solution meets a target
//	Cuts       tighten.go    cuts that let a solver finish sooner
//	Closure    closure.go    all knapsack cuts
//
// The methods are in the packages below this one: reduce, primal, dual, cuts and tree. A method gets work
// and returns what it found. It does not know the goal.
//
// A [split] gives each component of a model a run of its own. A [run] holds the methods for one model, and
// has a step for each in steps.go, branch.go and plain.go.
//
// schedule.go says which step comes next, tactics.go what holds for a whole run, and ledger.go how much work it gets.
// None of them can make a result wrong, since "optimal" comes only from the replay of a record in proofs.go.
package solve

import (
	"errors"
	"fmt"
	"time"

	"github.com/extform/extform/coversep"
	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// A Request is a model, a budget, and perhaps a solution.
type Request struct {
	Model *model.Model // it is not changed

	// The budget is an effort or a time. Effort is a multiple of the default work after the first LP. It
	// is 1 if neither is given, and +Inf for no limit.
	Effort float64
	Time   time.Duration

	// Start, if not nil, has a value for each column. It need not be a solution.
	Start []float64

	Seed        uint64
	MaxRHS      int64 // of a covering cut, or 0 to leave that to the schedule
	Certifiable bool  // the run may rest only on what a certificate can state

	// Each of these may be nil.
	Admit      func(model.Size) error // is asked before LPs of this size in all are built; its error ends the run
	Recognised func(cuts.Structure)   // is called before the first LP
	EachRound  func(Round)            // is called at the end of each round of cuts
	Progress   func(Status)           // is called at the end of each step
}

func (q Request) check() error {
	switch {
	case !(q.Effort >= 0):
		return fmt.Errorf("the effort is %v, want a positive number", q.Effort)
	case q.Time < 0:
		return fmt.Errorf("the time is %v, want a positive one", q.Time)
	case q.Effort > 0 && q.Time > 0:
		return errors.New("want an effort or a time, not both")
	case q.MaxRHS < 0 || q.MaxRHS > coversep.MaxRHS:
		return fmt.Errorf("the largest right-hand side is %d, want 1 to %d", q.MaxRHS, coversep.MaxRHS)
	case q.Start != nil && len(q.Start) != len(q.Model.Columns):
		return fmt.Errorf("the start has %d values, and the model has %d columns", len(q.Start), len(q.Model.Columns))
	}
	return CheckModel(q.Model)
}

// CheckModel returns nil if m is valid and not lifted, and otherwise says what is wrong with it.
func CheckModel(m *model.Model) error {
	if len(m.Blocks) > 0 {
		return errors.New("the model is lifted; use the model that it came from")
	}
	return m.Validate()
}

// A Status is the state of a run. Values are in the model's own sense, with its constant.
type Status struct {
	Elapsed time.Duration

	// Best is the value of the best solution, and no solution beats Bound. Each is infinite while it is
	// not known. The bound is rounded as far as the costs allow.
	Best, Bound float64
}

// An Outcome is the end of a run.
type Outcome struct {
	Status
	Stopped Stop

	Point    []float64 // the best solution, or nil
	Optimal  bool      // it is proved that no solution is better
	Branched bool      // that proof needed a tree

	// OutOfReach is set if it is proved that no solution is as good as the target.
	OutOfReach bool

	Reduced    *Reduced   // nil unless the model was split
	Relaxation Relaxation // empty unless a run worked on the whole model
	Rows       cuts.Structure
	Evidence   *certify.Evidence // nil if the goal keeps no proofs
}

// Reduced says what the reductions have made of a model.
type Reduced struct {
	Rows, Columns int // that were removed
	Components    int // that were left
	Largest       int // the most columns that one of those has
}

// Claim returns what a certificate of the outcome should show.
func (o *Outcome) Claim() certify.Claim {
	return certify.Claim{Point: o.Point, Value: o.Best, Optimal: o.Optimal, Bound: o.Bound}
}

// A Relaxation is what the rounds of cuts have made of the LP. Package tighten describes its fields. It
// has no bounds or cuts unless it has rounds.
type Relaxation struct {
	Rounds          []Round
	LPBound, Bound  float64
	Noise           float64 // in those two
	Unproved, Rough bool
	Cuts            []model.Inequality

	CoveringRows, KnapsackRows int
	Knapsacks                  []knapsep.Outcome

	SolveTime, SeparateTime time.Duration
}

// A Round is one solve of the LP, and the separation of its point.
type Round struct {
	Elapsed time.Duration // from the start of the run to the end of the solve
	Bound   float64
	Cuts    int // that bind in the LP; with a caller's solver, all

	Separated bool // false for a last round that ended with its solve
	Found     int  // new cuts that its point violates

	Best    float64 // the value of the best solution so far, if HasBest
	HasBest bool
}
