package extform

import (
	"cmp"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/extform/extform/model"
)

func knob(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}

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

	// Integral is true if nothing was lifted since the LP point is 0 or 1 on all
	// covering rows, so that no valid inequality for them cuts it off.
	Integral bool
}

// A chooser looks for the part that makes the most of a budget.
type chooser struct {
	*Plan
	m      *model.Model
	c      *covering
	budget float64

	rows    []int   // of c, the most promising first
	tight   int     // how many of them are tight with no column at 1
	rank    []int32 // for each column of the model, its place in the order of promise
	support int     // how many columns are positive
	columns int     // how many are in some row
}

// A choice is a part with the disjunctions that fit.
type choice struct {
	base  *model.Model
	top   *instance
	jobs  []job
	core  int     // columns
	whole bool    // every row has its disjunction
	left  float64 // of the budget
}

// planBudget plans at most opt.Budget nonzeros, and returns their size.
func (p *Plan) planBudget(c *covering, opt Options) size {
	m := p.base
	whole := *p
	whole.base = m.Clone()
	added := whole.planWhole(c, opt.Level, float64(opt.Budget), 0)
	if whole.Exact && added.nonzeros()+float64(len(whole.base.Matrix.Index)-len(m.Matrix.Index)) <= float64(opt.Budget) {
		*p = whole
		return added
	}
	point := solveLP(m)
	if opt.Point != nil {
		point.x = opt.Point
	}
	ch := chooser{Plan: p, m: m, c: c.branching(), budget: float64(opt.Budget)}
	p.Part = &Part{Level: 1, Integral: !slices.ContainsFunc(c.supports.items, func(j int32) bool {
		return point.x[j] > nearly && point.x[j] < 1-nearly
	})}
	if p.Part.Integral {
		return size{}
	}
	ch.order(point)
	best := ch.choose()
	if len(best.jobs) == 0 {
		return size{}
	}
	ch.deepen(&best, opt.Level)
	slices.SortFunc(best.jobs, func(a, b job) int { return a.row - b.row })
	p.base, p.top, p.jobs = best.base, best.top, best.jobs
	p.Part.Rows, p.Part.Columns, p.Part.Level = best.top.rows.len(), best.core, opt.Level
	added = size{}
	for _, j := range p.jobs {
		added.add(j.size, 1)
		p.Part.Level = min(p.Part.Level, j.level)
	}
	return added
}

// order ranks the rows and the columns at an LP point.
func (ch *chooser) order(point lpPoint) {
	c, x := ch.c, point.x
	columns := slices.Compact(slices.Sorted(slices.Values(c.supports.items)))
	promise := func(j int32) float64 {
		if x[j] > nearly {
			return math.Inf(1)
		}
		return -point.reduced[j]
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(promise(b), promise(a)) })
	ch.rank, ch.columns = make([]int32, len(x)), len(columns)
	for k, j := range columns {
		if ch.rank[j] = int32(k); x[j] > nearly {
			ch.support++
		}
	}

	score := make([]float64, c.supports.len())
	for i := range score {
		sum, largest, spread := 0.0, 0.0, 0.0
		for _, j := range c.supports.at(i) {
			sum, largest, spread = sum+x[j], max(largest, x[j]), spread+x[j]*(1-x[j])
		}
		dual := math.Abs(point.dual[c.row[i]])
		if sum < 1+nearly && largest < 1-nearly {
			ch.tight++
			score[i] = 1e-9 + math.Pow(dual, knob("DP", 1))*math.Pow(spread, knob("SP", 1))
		} else {
			score[i] = -(sum - 1) - knob("ONE", 0.5)*math.Floor(largest+nearly) - 1e-9
		}
		ch.rows = append(ch.rows, i)
	}
	slices.SortStableFunc(ch.rows, func(a, b int) int { return cmp.Compare(score[b], score[a]) })
}

// choose grows or shrinks the part until its level 2 fits.
func (ch *chooser) choose() choice {
	at := func(t float64) choice {
		return ch.try(int(float64(max(ch.tight, 3))*(knob("R0", 1)+knob("RG", 0.3)*t)), int(float64(ch.support)*(knob("C0", 1.5)+t)))
	}
	best := at(0)
	if best.whole {
		low, high := 0.0, 1.0
		for ; high < 1e6; low, high = high, 2*high {
			next := at(high)
			if !next.whole {
				break
			}
			best = next
		}
		for range 8 {
			mid := (low + high) / 2
			if next := at(mid); next.whole {
				best, low = next, mid
			} else {
				high = mid
			}
		}
		return best
	}
	for rows := ch.tight; !best.whole && rows > 3 && float64(len(best.jobs)) < knob("MINB", 8); {
		rows = rows * 3 / 4
		best = ch.try(rows, int(float64(ch.support)*knob("C0", 1.5)))
	}
	return best
}

// try lifts the best so many rows on the best so many columns, at level 2, as far
// as the budget goes.
func (ch *chooser) try(rows, columns int) choice {
	picked := ch.rows[:min(rows, len(ch.rows))]
	inOrder := slices.Sorted(slices.Values(picked))
	result := choice{base: ch.m.Clone()}
	var part covering
	for _, i := range inOrder {
		part.add(ch.reduce(result.base, i, int32(columns)), ch.c.row[i], true)
	}
	result.top = part.instance()
	result.core = len(result.top.columnName) - (len(result.base.Columns) - len(ch.m.Columns))
	result.left = ch.budget - float64(len(result.base.Matrix.Index)-len(ch.m.Matrix.Index))
	result.whole = result.left >= 0
	c := counter{form: ch.form}
	for _, i := range picked {
		row, _ := slices.BinarySearch(inOrder, i)
		s := c.exact(result.top, row, 2, 0)
		if s.nonzeros() > result.left {
			result.whole = false
			break
		}
		if s.rows > 0 {
			result.jobs, result.left = append(result.jobs, job{row, 2, s}), result.left-s.nonzeros()
		}
	}
	return result
}

// reduce returns the support of row i on the best so many columns. For the other
// columns it adds one to base, with the row that bounds it by their sum.
func (ch *chooser) reduce(base *model.Model, i int, columns int32) (support []int32) {
	var outside []int32
	for _, j := range ch.c.supports.at(i) {
		if ch.rank[j] < columns {
			support = append(support, j)
		} else {
			outside = append(outside, j)
		}
	}
	row := ch.c.row[i]
	if len(outside) > 0 {
		u := base.AddColumn(model.Continuous(ch.name(outsideColumn, row), 0))
		values := append(slices.Repeat([]float64{1}, len(outside)), -1)
		base.AddRow(model.AtLeast(ch.name(outsideRow, row), 0), append(outside, u), values)
		support = append(support, u)
	}
	if !ch.c.plain[i] { // as in planWhole
		base.AddRow(model.AtLeast(ch.name(coverRow, row), 1), support, nil)
	}
	return support
}

// deepen spends what is left on higher levels, the best rows first.
func (ch *chooser) deepen(c *choice, top int) {
	for level := 3; level <= top; level++ {
		for k, j := range c.jobs {
			room, counted := c.left+j.size.nonzeros(), 0.0
			count := counter{form: ch.form, stop: func(own size) bool { counted += own.nonzeros(); return counted > room }}
			s := count.exact(c.top, j.row, level, 0)
			if count.stopped || s.nonzeros() > room {
				return
			}
			c.jobs[k], c.left = job{j.row, level, s}, room-s.nonzeros()
		}
	}
}
