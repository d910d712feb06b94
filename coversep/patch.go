package coversep

import "github.com/extform/extform/internal/hull"

// A patch is some rows of the model, with the columns that meet them. Columns that meet
// the same of these rows form a class, and get the same coefficient.
type patch struct {
	rows    []int32 // among the covering rows
	columns []int32 // in the model
	class   []int32 // of each of those
	classes maskIndex

	covers  []mask  // for each of the columns
	placeOf []int32 // for each column of the model, its place in columns from 1, or 0
	work    int64
}

// load makes p the given rows, whose columns are in supports.
func (p *patch) load(rows []int32, supports func(row int32) []int32) {
	p.rows, p.columns, p.covers = append(p.rows[:0], rows...), p.columns[:0], p.covers[:0]
	for i, row := range p.rows {
		own := bit(i)
		for _, j := range supports(row) {
			if p.placeOf[j] == 0 {
				p.columns, p.covers = append(p.columns, j), append(p.covers, mask{})
				p.placeOf[j] = int32(len(p.columns))
			}
			p.covers[p.placeOf[j]-1] = p.covers[p.placeOf[j]-1].or(own)
		}
		p.work += int64(5 * len(supports(row)))
	}
	p.classes.reset()
	p.class = p.class[:0]
	for k, j := range p.columns {
		class, _ := p.classes.number(p.covers[k])
		p.class, p.placeOf[j] = append(p.class, class), 0
	}
	p.work += int64(25 * len(p.columns))
}

// reorder loads the same rows in the given order.
func (p *patch) reorder(order []int32, supports func(row int32) []int32) {
	rows := make([]int32, len(order))
	for k, i := range order {
		rows[k] = p.rows[i]
	}
	p.load(rows, supports)
}

// unfold turns a cut on the classes into one on the columns of the patch, with the rows that
// it needs. A row with a column that has no coefficient plays no part.
func (p *patch) unfold(c hull.Cut) (f finding) {
	needed := firstRows(len(p.rows))
	for k, j := range p.columns {
		if a := c.Coefficients[p.class[k]]; a > 0 {
			f.cut.Columns, f.cut.Coefficients = append(f.cut.Columns, j), append(f.cut.Coefficients, a)
		} else {
			needed = needed.without(p.covers[k])
		}
	}
	for i := range needed.rows {
		f.rows = append(f.rows, p.rows[i])
	}
	f.cut.RHS = c.RHS
	return f
}
