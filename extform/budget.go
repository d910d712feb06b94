package extform

import (
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
)

// nearly is how far a value of an approximate LP point may be from 0 or 1, or a
// row from tight, and still count as that.
const nearly = 1e-3

// A Part describes what a budget lifted in place of the whole instance: some of
// its rows, each with the columns outside a core replaced by one new column that
// is at most their sum. Any cover of the whole gives a cover of the part, so the
// result is valid whatever is chosen.
type Part struct {
	Rows, Columns int // of the part; the columns are those of the core

	// Level is the least level of the disjunctions. If all Rows have one, every
	// inequality of pitch at most Level that is valid for the part holds. Else
	// those hold whose support contains a lifted row, and in the Pitch form those
	// for which the first row in the support is lifted.
	Level int

	// Integral is true if nothing was lifted since the LP point is a 0/1 cover,
	// which no valid inequality for the covering rows cuts off.
	Integral bool
}

// planBudget plans at most opt.Budget nonzeros, and returns their size.
func (p *Plan) planBudget(c *covering.Rows, opt Options) size {
	m, budget := p.base, float64(opt.Budget)
	whole := *p
	added := whole.planWhole(c, opt.Level, budget, 0)
	if whole.Exact && added.nonzeros()+float64(whole.base.Size().Nonzeros-m.Size().Nonzeros) <= budget {
		*p = whole
		return added
	}

	x, reduced := lp.Estimate(m)
	if opt.Point != nil {
		x = opt.Point
	} else if vertex := integralOptimum(m, c, x); vertex != nil {
		x = vertex
	}
	p.Part = &Part{Level: 1, Integral: isCover(c, x)}
	if p.Part.Integral {
		return size{}
	}
	ch := chooser{Plan: p, c: c.Branching(), budget: budget}
	ch.rankColumns(x, reduced)
	ch.rankRows(x)
	best := ch.choose(opt.Level)
	if len(best.jobs) == 0 {
		return size{}
	}

	slices.SortFunc(best.jobs, func(a, b job) int { return a.row - b.row })
	p.base, p.top, p.jobs = best.base, best.top, best.jobs
	p.Part.Rows, p.Part.Level = best.top.rows.Len(), opt.Level
	p.Part.Columns = len(best.top.columnName) - (len(best.base.Columns) - len(m.Columns))
	added = size{}
	for _, j := range p.jobs {
		added.add(j.size, 1)
		p.Part.Level = min(p.Part.Level, j.level)
	}
	return added
}

// isCover reports whether x is 0 or 1 on the rows of c, and has a 1 in each.
func isCover(c *covering.Rows, x []float64) bool {
	for i := range c.Row {
		if !slices.ContainsFunc(c.Supports.At(i), func(j int32) bool { return x[j] >= 1-nearly }) {
			return false
		}
	}
	return !slices.ContainsFunc(c.Supports.Items, func(j int32) bool { return nearly < x[j] && x[j] < 1-nearly })
}
