// Package lp solves the LP relaxation of a model again and again, as cuts are added and bounds
// change. It has two methods. The simplex method gives a vertex and the LP's value. Where that
// takes too long, a first-order method gives a point near an optimum, in cheap steps that run on
// all cores.
//
// No result of either method is taken on trust. A bound is computed anew from the duals, with every
// rounding error allowed for, and package record can replay that proof. "Infeasible" and
// "unbounded" need a ray that holds for the model's own rows.
//
// [Estimate] and [Series] are for callers that need no proof, and give the methods' results as they are.
package lp

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// The ways in which a solve fails, besides an ended context.
var (
	ErrInfeasible = simplex.ErrInfeasible
	ErrUnbounded  = simplex.ErrUnbounded
	ErrNumerical  = simplex.ErrNumerical
	ErrWorkLimit  = simplex.ErrWorkLimit
)

// Cores is how many cores work is counted for, whatever the machine has, so that no result
// depends on the machine. A unit of work takes one or two nanoseconds.
const Cores = 2

// Options tell an LP what its caller knows about the model.
type Options struct {
	// Step, if not 0, is the least difference of the objective that matters. Bounds are refined
	// to a small share of it, where floating point allows.
	Step float64

	// Dominated marks columns that some optimum leaves at their lower bounds. It may be nil,
	// and a wrong mark costs only time.
	Dominated []bool

	// Unloosened keeps the methods to the stated sides of rows with columns other than 0/1. Those
	// would use up a row's leeway, and the point would then be no solution of ours.
	Unloosened bool

	// ColdWork, if positive, allows the first-order method. The first [LP.SolveQuickly] gives the
	// simplex method at least this much work before it settles for an approximate solution.
	ColdWork int64

	// NoVertex spares [LP.SolveQuickly] the simplex method altogether, if the first-order method is allowed.
	NoVertex bool
}

// An LP is the relaxation of a model, with cuts. It always minimises: the costs of a model that
// maximises have their signs turned. The model's constant is left out.
type LP struct {
	options    Options
	cost       []float64
	statedCost []precise.Sum // the same as decimals, for which bounds are proved
	bounds     box           // of the columns
	stated     box           // the bounds that the model gives them
	pool       pool

	// implied adds to the columns' bounds those that the rows in implying give them, so every
	// solution is inside it. useful also leaves out values that gain nothing, so only some optimum is
	// sure to be inside. The first-order method keeps to useful, but no proof may rest on it.
	implied, useful box
	implying        []int32

	dominated []bool // as in the options, less the columns that have turned out to matter

	leastCost, largestCost float64 // the extreme sizes of the costs that are not 0
	typicalCost            float64 // of the scaled columns

	soughtInterior, hasInterior bool // findInterior is called when a bound first needs it

	simplex *simplex.LP // nil while the first-order method has the rows
	scales  []float64   // of the columns, for the simplex method
	choice  choice
	weight  float64 // the first-order method's size of dual steps over primal ones

	last     *Solution
	ray      *certificate  // that showed the LP infeasible in the last solve, or nil
	rayDuals *record.Duals // for the caller
	work     int64         // besides that of the present simplex.LP
}

// New returns the relaxation of the ordinary rows and columns of the valid model m.
func New(m *model.Model, opt Options) *LP {
	p := newWithoutSimplex(m, opt)
	p.loadSimplex()
	return p
}

func newWithoutSimplex(m *model.Model, opt Options) *LP {
	p := &LP{options: opt, cost: make([]float64, len(m.Columns)), bounds: boundsOf(m), stated: boundsOf(m), pool: newPool(m, opt.Unloosened),
		choice: choice{vertexBound: math.Inf(-1), firstOrder: opt.NoVertex}, scales: simplex.ColumnScales(m)}
	for j, c := range m.Columns {
		p.cost[j] = m.Sense() * c.Cost
		p.statedCost = append(p.statedCost, decimal.Precise(p.cost[j]))
		if size := math.Abs(c.Cost); size > 0 {
			p.largestCost = max(p.largestCost, size)
			if p.leastCost == 0 || size < p.leastCost {
				p.leastCost = size
			}
		}
	}
	p.typicalCost = simplex.TypicalCost(p.cost, p.scales)
	p.dominated = make([]bool, len(m.Columns))
	copy(p.dominated, opt.Dominated)
	p.implied, p.implying = impliedBounds(p.bounds, p.pool.active)
	p.useful = p.implied.withoutUseless(p.cost, p.pool.active)
	return p
}

// Work returns the work so far, as time on [Cores] cores. It is counted, so it is the same on
// every run.
func (p *LP) Work() int64 {
	if p.simplex == nil {
		return p.work
	}
	return p.work + p.simplex.Work()
}

// AddCuts starts a round: it deactivates the rows that have stayed slack, and adds the cuts. It
// returns the earlier cuts that it has given up for good.
func (p *LP) AddCuts(cuts []*record.Cut) (discarded []*record.Cut) {
	drop, discarded := p.pool.age()
	if p.simplex != nil {
		p.simplex.DropRows(drop)
	}
	for _, cut := range cuts {
		p.activate(rowOf(cut))
	}
	return discarded
}

func (p *LP) activate(r *row) {
	r.dual, p.pool.active = 0, append(p.pool.active, r)
	if p.simplex != nil {
		p.simplex.AddRow(r.lower.inLP, r.upper.inLP, r.columns, r.values)
	}
}

// activateViolated brings back the inactive rows that a point violates, and reports whether
// there were any.
func (p *LP) activateViolated(point []float64) bool {
	before := len(p.pool.active)
	p.pool.inactive = slices.DeleteFunc(p.pool.inactive, func(r *row) bool {
		p.work += int64(10 + len(r.columns))
		if r.holds(point) {
			return false
		}
		p.activate(r)
		return true
	})
	return len(p.pool.active) > before
}

// noteAttractive takes the mark off the dominated columns with a negative reduced cost. A cut can
// favour such a column, which then stays active.
func (p *LP) noteAttractive(reduced []float64) {
	const noise = 1e-3 // of the cost; the first-order method is no more accurate
	for j, d := range reduced {
		p.dominated[j] = p.dominated[j] && d >= -noise*math.Abs(p.cost[j])
	}
}

// Bounds returns the present bounds of column j.
func (p *LP) Bounds(j int32) (lower, upper float64) { return p.bounds.lower[j], p.bounds.upper[j] }

// SetBounds gives column j bounds within those of the model.
func (p *LP) SetBounds(j int32, lower, upper float64) {
	p.bounds.lower[j], p.bounds.upper[j] = lower, upper
	if p.simplex != nil {
		p.simplex.SetBounds(j, lower, upper)
	}
}
