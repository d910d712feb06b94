package coversep

import (
	"cmp"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

// A prover checks a finished cut against the rows of the model, by an exact search in
// integers. It takes nothing on trust from the LP, the diagram or the lifting.
type prover struct {
	coefficient []int64 // for each column of the model; 0 between proofs
	covers      []mask  // likewise
	choices     [MaxRows][]choice

	// For each set of open rows that was met, the cost of its least cover.
	known     maskIndex
	leastCost []int64

	steps int // that are left
	work  int64
}

// A choice is a column, with the rows that it covers.
type choice struct {
	rows mask
	cost int64
}

// proves reports whether every cover of the given rows satisfies the cut. It also returns
// false if it cannot tell within so many steps.
func (p *prover) proves(cut model.Inequality, rows []int32, supports *covering.Sets, steps int) bool {
	if slices.ContainsFunc(cut.Coefficients, func(a int64) bool { return a < 0 }) {
		return false
	}
	columns := p.gather(cut, rows, supports)
	for i := range rows {
		p.choices[i] = p.choices[i][:0]
	}
	p.steps = steps
	defer func() { p.work += int64(25 * (steps - p.steps)) }()

	// A column is left out if those before it cover its rows at no more cost, since they
	// can stand in for it in any cover. That is most columns of a dense model.
	slices.SortStableFunc(columns, func(a, b choice) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), b.rows.count()-a.rows.count())
	})
	for _, c := range columns {
		if c.cost < cut.RHS && !p.replaceable(c.rows, c.cost) {
			for i := range c.rows.rows {
				p.choices[i] = append(p.choices[i], c)
			}
		}
	}
	p.known.reset()
	p.leastCost = p.leastCost[:0]
	return p.least(firstRows(len(rows))) >= cut.RHS && p.steps > 0
}

// gather returns all columns of the rows, with their coefficients in the cut.
func (p *prover) gather(cut model.Inequality, rows []int32, supports *covering.Sets) (columns []choice) {
	for k, j := range cut.Columns {
		p.coefficient[j] = cut.Coefficients[k]
	}
	for i, row := range rows {
		for _, j := range supports.At(int(row)) {
			p.covers[j] = p.covers[j].or(bit(i))
		}
	}
	for _, row := range rows {
		for _, j := range supports.At(int(row)) {
			if !p.covers[j].empty() {
				columns, p.covers[j] = append(columns, choice{p.covers[j], p.coefficient[j]}), mask{}
			}
		}
	}
	for _, j := range cut.Columns {
		p.coefficient[j] = 0
	}
	p.work += int64(150 * len(columns))
	return columns
}

// replaceable reports whether it finds a cover of the open rows within the budget.
func (p *prover) replaceable(open mask, budget int64) bool {
	if open.empty() {
		return true
	}
	for _, c := range p.choices[open.first()] { // by rising cost
		if p.steps--; c.cost > budget || p.steps <= 0 {
			break
		}
		if p.replaceable(open.without(c.rows), budget-c.cost) {
			return true
		}
	}
	return false
}

// least returns the cost of the least cover of the open rows, or some large number if
// there is none. The result is void once the steps have run out.
func (p *prover) least(open mask) int64 {
	const noCover = 1 << 40
	if open.empty() {
		return 0
	}
	k, isNew := p.known.number(open)
	if !isNew {
		return p.leastCost[k]
	}
	p.leastCost = append(p.leastCost, 0)
	least := int64(noCover)
	for _, c := range p.choices[open.first()] {
		if p.steps--; p.steps <= 0 {
			return 0
		}
		least = min(least, c.cost+p.least(open.without(c.rows)))
	}
	p.leastCost[k] = least
	return least
}
