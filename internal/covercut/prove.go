package covercut

import (
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

// A prover checks a finished cut against the rows of the model, by an exact search in
// integers. It takes nothing on trust from the LP, the diagram or the lifting.
type prover struct {
	coefficient []int64 // for each column of the model; 0 between proofs
	covers      []mask  // for each column of the model; empty between proofs

	search cheapest
	work   int64
}

// proves reports whether every cover of the given rows satisfies the cut. It also returns
// false if it cannot tell within so many steps.
func (p *prover) proves(cut model.Inequality, rows []int32, all *covering.Rows, steps int) bool {
	if slices.ContainsFunc(cut.Coefficients, func(a int64) bool { return a < 0 }) {
		return false
	}
	columns, ok := p.gather(cut, rows, all)
	if !ok {
		return false
	}
	s := &p.search
	s.steps = int64(steps)
	defer func() { p.work += 25 * (int64(steps) - s.steps) }()
	s.arrange(columns, cut.RHS)
	return s.least(firstRows(s.demands.units), 0) >= cut.RHS && s.steps > 0
}

// gather lays out the rows, and returns their columns with the coefficients in the cut. A least
// cover may as well have all columns without one, so those are taken at once. It returns false
// if the rows need more than a mask holds.
func (p *prover) gather(cut model.Inequality, rows []int32, all *covering.Rows) (columns []choice, ok bool) {
	for k, j := range cut.Columns {
		p.coefficient[j] = cut.Coefficients[k]
	}
	p.search.demands, ok = demands{}, true
	for _, row := range rows {
		support, need := all.Supports.At(int(row)), all.Demand[row]
		for _, j := range support {
			if p.coefficient[j] == 0 {
				need--
			}
		}
		ok = ok && p.search.demands.units+int(need) <= MaxRows
		if ok {
			units := p.search.demands.add(max(need, 0))
			for _, j := range support {
				if p.coefficient[j] > 0 {
					p.covers[j] = p.covers[j].or(units)
				}
			}
		}
	}
	for _, j := range cut.Columns {
		if !p.covers[j].empty() {
			columns = append(columns, choice{rows: p.covers[j], cost: p.coefficient[j]})
		}
		p.coefficient[j], p.covers[j] = 0, mask{}
	}
	p.work += int64(150 * len(columns))
	return columns, ok
}
