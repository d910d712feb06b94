package covercut

import "slices"

// A Guide is the search for cheapest covers, for a caller who walks through the covers of some rows
// depth first, and asks on the way what the rest will cost. A certificate proves a cut like that.
type Guide struct {
	// Members has the columns of each row by rising cost, without those that others stand in for.
	Members [][]int

	// StandsFor has for each column those that it helps to stand in for: together with some others, it
	// covers their rows at no greater cost.
	StandsFor [][]int

	search  cheapest
	units   []mask // for each row
	rowOf   []int  // for each unit
	rows    []mask // for each column
	counted []int  // for each column, its place among the counted ones, or -1
	work    *int64
}

// A Column is one that a cover may take.
type Column struct {
	Cost          int64
	Rows          []int
	Irreplaceable bool // no others may stand in for it
}

// Open says what the rows still need.
type Open struct{ units mask }

// NewGuide returns the guide for rows that need so many columns each, and what they need at the start. It
// ignores columns that cost the limit or more. Its steps are taken from work. It returns nil if the needs
// sum to more than [MaxRows].
func NewGuide(needs []int, columns []Column, limit int64, work *int64) (*Guide, Open) {
	g := &Guide{Members: make([][]int, len(needs)), StandsFor: make([][]int, len(columns)), work: work,
		rows: make([]mask, len(columns)), counted: slices.Repeat([]int{-1}, len(columns))}
	s := &g.search
	for i, need := range needs {
		if s.demands.units+need > MaxRows {
			return nil, Open{}
		}
		g.units, g.rowOf = append(g.units, s.demands.add(int32(need))), append(g.rowOf, slices.Repeat([]int{i}, need)...)
	}
	choices := make([]choice, len(columns))
	for k, c := range columns {
		for _, i := range c.Rows {
			g.rows[k] = g.rows[k].or(g.units[i])
		}
		choices[k] = choice{g.rows[k], c.Cost, int32(k), c.Irreplaceable}
	}
	s.steps, s.knownIfBarred = *work, map[barredState]int64{}
	s.arrange(choices, limit)
	*work = s.steps
	replaced := make([]bool, len(columns))
	for _, r := range s.standIn {
		g.StandsFor[r.by], replaced[r.of] = append(g.StandsFor[r.by], int(r.of)), true
	}
	for _, c := range choices {
		for _, i := range columns[c.name].Rows {
			if !replaced[c.name] {
				g.Members[i] = append(g.Members[i], int(c.name))
			}
		}
	}
	for place, c := range s.counted {
		g.counted[c.name] = place
	}
	return g, Open{firstRows(s.demands.units)}
}

// First returns the first row that needs columns, and how many. The row is -1 if there is none.
func (g *Guide) First(open Open) (row, need int) {
	if open.units.empty() {
		return -1, 0
	}
	row = g.rowOf[open.units.first()]
	return row, open.units.and(g.units[row]).count()
}

// Without returns what the other rows need.
func (g *Guide) Without(open Open, row int) Open { return Open{open.units.without(g.units[row])} }

// Take takes column k, and returns what the rows need then.
func (g *Guide) Take(open Open, k int) Open {
	if g.counted[k] >= 0 {
		g.search.barred = append(g.search.barred, g.counted[k])
	}
	return Open{g.search.demands.after(open.units, g.rows[k])}
}

// PutBack undoes the last Take, which was that of column k.
func (g *Guide) PutBack(k int) {
	if g.counted[k] >= 0 {
		g.search.barred = g.search.barred[:len(g.search.barred)-1]
	}
}

// Least returns the cost of the cheapest cover of the open rows by columns that are not taken. It is exact
// below the limit, and void once the work has run out.
func (g *Guide) Least(open Open) int64 {
	g.search.steps = *g.work
	least := g.search.least(open.units, 0)
	*g.work = g.search.steps
	return least
}
