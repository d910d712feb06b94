package siting

import (
	"math"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
)

// addBudget adds the row "spend", which limits the cost of the sites.
//
// A solver lets a solution pass a limit by its tolerance, so it would buy sites for 0.5 and 0.5000001
// with a budget of 1. If the costs are that fine, the row has whole numbers that allow just the same
// choices. Where there are none, it keeps the costs, and the row "spend_rounded" follows with the
// costs rounded down to 14 digits of the budget. Either way the model is exactly the question.
func (t *Table) addBudget(m *model.Model, budget float64) {
	sites, costs := t.costly()
	name := t.unlikeClients("spend")
	if isCoarse(costs, budget) {
		m.AddRow(model.AtMost(name, budget), sites, costs)
		return
	}
	whole, isEquivalent := decimal.WholeKnapsack(costs, budget)
	if !isEquivalent {
		m.AddRow(model.AtMost(name, budget), sites, costs)
		name = t.unlikeClients("spend_rounded")
	}
	m.AddRow(model.AtMost(name, whole.Limit), sites, whole.Weights)
}

// costly returns the sites that cost something, and their costs.
func (t *Table) costly() (sites []int32, costs []float64) {
	for j, site := range t.Sites {
		if site.Cost > 0 {
			sites, costs = append(sites, int32(j)), append(costs, site.Cost)
		}
	}
	return sites, costs
}

// AdmitEarlierBudgets prepares the [Table.Model] of a question for the check of a certificate. Version 1.3.0
// stated a budget of fine costs in other ways: with the costs as they are, or with their decimal point
// moved. These rows are added if they are exact. All rows of the budget then allow every choice that it
// allows, and become user cuts, so that a certificate may state any of them.
func (t *Table) AdmitEarlierBudgets(m *model.Model, q Question) {
	sites, costs := t.costly()
	if q.Spend == 0 || isCoarse(costs, q.Spend) {
		return
	}
	m.AddRow(model.AtMost(t.unlikeClients("spend_given"), q.Spend), sites, costs)
	if moved, budget, isExact := withPointMoved(costs, q.Spend); isExact {
		m.AddRow(model.AtMost(t.unlikeClients("spend_moved"), budget), sites, moved)
	}
	for i := len(t.Clients) + count(q.Choose > 0); i < len(m.Rows); i++ {
		m.Rows[i].Kind = model.UserCut
	}
}

// withPointMoved scales costs and a budget as locate did in version 1.3.0. It reports whether that keeps their ratios.
func withPointMoved(costs []float64, budget float64) (moved []float64, movedBudget float64, isExact bool) {
	const leastBudget, digits = 1e7, 15
	factor := 1.0
	for budget*factor < leastBudget {
		factor *= 10
	}
	movedBudget = decimal.Round(budget*factor, digits)
	for _, cost := range costs {
		v := decimal.Round(cost*factor, digits)
		if math.IsInf(v+movedBudget, 0) || decimal.Of(v).Times(decimal.Of(budget)).Minus(decimal.Of(cost).Times(decimal.Of(movedBudget))).Sign() != 0 {
			return nil, 0, false
		}
		moved = append(moved, v)
	}
	return moved, movedBudget, true
}

// isCoarse reports whether each choice that passes the budget does so by far more than a solver's
// tolerance, and than floating point loses in the sum.
func isCoarse(costs []float64, budget float64) bool {
	const (
		leastStep = 100 * model.Tolerance
		safeSteps = 1e15 // floating point counts so many without rounding
	)
	if math.IsInf(budget, 1) {
		return true
	}
	step := decimal.Step(append([]float64{budget}, costs...))
	isWhole := step == math.Trunc(step) && budget <= safeSteps
	return step >= leastStep && (isWhole || budget/step*float64(len(costs)) < safeSteps)
}
