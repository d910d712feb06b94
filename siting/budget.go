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
	var sites []int32
	var costs []float64
	for j, site := range t.Sites {
		if site.Cost > 0 {
			sites, costs = append(sites, int32(j)), append(costs, site.Cost)
		}
	}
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
