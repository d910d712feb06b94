package covering

import (
	"math"
	"regexp"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

const (
	// longestPacking is the most columns of a row "at most one of these" that is read as a row
	// for each pair of them. Longer ones gain little, and solvers have clique cuts for them.
	longestPacking = 24

	// pairsPerNonzero bounds the number of all those pairs, by the size of the model.
	pairsPerNonzero = 6
)

// A Reading is what the rows of a model mean. Literal j is column j, and literal n + j is its
// complement, for a model of n columns.
type Reading struct {
	// Model has the same solutions as the model that was read. Its columns have the bounds
	// that rows of one column give them.
	Model *model.Model

	// Rows are the covering rows, as a rule without repeats and those that another implies.
	*Rows
	Literals int // n, or 2n if some row has a complement

	Roles []Role // for each row of the model

	// Whole marks the columns that some optimal solution has at whole values: the integer ones,
	// and the continuous ones that only covering rows restrict.
	Whole []bool
}

// A Role says what a row of the model is.
type Role struct {
	Kind Kind

	// Captured is set if a point that is within the bounds and meets the covering rows satisfies
	// this row too.
	Captured bool

	// Plain is set if the row's 0/1 points span all that it allows, so that it has no cut of its own.
	Plain bool

	Swallowed bool // by the tolerance, as package feasibility defines that
}

// A Kind is a class of rows.
type Kind uint8

// The kinds.
const (
	Redundant  Kind = iota // the bounds imply it, or it has become one
	Covering               // on at least one side
	EarlierCut             // it is marked or named as a cut
	Other
)

// Read returns the reading of m. An invalid model is an error, and so is an empty row that no
// point satisfies.
func Read(m *model.Model) (*Reading, error) {
	if err := validate(m); err != nil {
		return nil, err
	}
	bounded := *m
	bounded.Columns = boundedColumns(m)
	g := &Reading{Model: &bounded, Rows: &Rows{}, Literals: len(m.Columns), Roles: make([]Role, len(m.Rows))}
	r, cuts := newReader(g.Model, true), earlierCuts(m)
	var packings Rows
	for i := range m.Rows {
		if cuts[i] {
			g.Roles[i].Kind = EarlierCut
		} else {
			g.readRow(r, i, &packings)
		}
	}
	g.addPairs(&packings)
	if len(g.Supports.Items) > 0 && int(slices.Max(g.Supports.Items)) >= g.Literals {
		g.Literals *= 2
	}
	g.Rows = g.minimal(g.Literals, triesPerNonzero*len(g.Supports.Items))
	g.Whole = g.wholeColumns(false)
	return g, nil
}

// readRow finds the role of row i. It leaves the sides "at most one of these" in packings.
func (g *Reading) readRow(r *reader, i int, packings *Rows) {
	role := Role{Kind: Redundant, Captured: true, Plain: true}
	for side := range feasibility.Sides(g.Model, i) {
		c := r.read(side)
		role.Swallowed = role.Swallowed || side.IsSwallowed()
		switch size := len(c.literals); {
		case c.demand == 0 && side.Holds(r.worst):
			if !roundsItsColumn(g.Model, i, side) {
				continue
			}
		case c.demand > 1 && c.demand == size-1 && int(c.literals[0]) >= len(r.lower) && r.allWhole(c.literals):
			packings.Add(c.literals, int32(i), c.plain)
		case 0 < c.demand && c.demand <= MaxDemand:
			g.add(c.literals, int32(c.demand), int32(i), c.plain)
			role.Kind = Covering
		default:
			role.Captured = false
		}
		role.Plain = role.Plain && c.plain
		if role.Kind == Redundant {
			role.Kind = Other
		}
	}
	g.Roles[i] = role
}

// roundsItsColumn reports whether a side of row i bounds one integer column by a fraction, so that
// the LP does not know the whole bound.
func roundsItsColumn(m *model.Model, i int, side feasibility.Side) bool {
	columns, values := m.Matrix.Line(i)
	return len(columns) == 1 && m.Columns[columns[0]].Integer && values[0] != 0 && math.Mod(side.RHS, values[0]) != 0
}

func (r *reader) allWhole(literals []int32) bool {
	return !slices.ContainsFunc(literals, func(l int32) bool { return !r.m.Columns[int(l)%len(r.lower)].Integer })
}

// addPairs adds a covering row for each pair of columns in a packing row, of which one is 0.
// That only leads to cuts if two of its columns are in other such rows too, which is not so in
// an assignment.
func (g *Reading) addPairs(packings *Rows) {
	n := len(g.Model.Columns)
	firstRow, shared := slices.Repeat([]int32{-1}, n), make([]bool, n)
	for _, rows := range []*Rows{g.Rows, packings} {
		for k, i := range rows.Row {
			for _, l := range rows.Supports.At(k) {
				j := int(l) % n
				if firstRow[j] < 0 {
					firstRow[j] = i
				}
				shared[j] = shared[j] || firstRow[j] != i
			}
		}
	}
	room := pairsPerNonzero * len(g.Model.Matrix.Index)
	for k, i := range packings.Row {
		literals, linking := packings.Supports.At(k), 0
		for _, l := range literals {
			if shared[int(l)%n] {
				linking++
			}
		}
		pairs := len(literals) * (len(literals) - 1) / 2
		if linking < 2 || len(literals) > longestPacking || pairs > room {
			g.Roles[i].Captured = false
			continue
		}
		room, g.Roles[i].Kind = room-pairs, Covering
		for at, first := range literals {
			for _, second := range literals[at+1:] {
				g.add([]int32{first, second}, 1, i, packings.Plain[k])
			}
		}
	}
}

// wholeColumns returns the marks for Whole. Once the integer columns have their values, a covering
// row either holds or fixes its continuous literal at 1 or more.
func (g *Reading) wholeColumns(trustCuts bool) []bool {
	m := g.Model
	whole := make([]bool, len(m.Columns))
	for j, c := range m.Columns {
		whole[j] = c.Lower == math.Trunc(c.Lower) && c.Upper == math.Trunc(c.Upper)
	}
	for i, role := range g.Roles {
		harmless := role.Captured && !role.Swallowed || trustCuts && role.Kind == EarlierCut
		columns, _ := m.Matrix.Line(i)
		for _, j := range columns {
			whole[j] = whole[j] && harmless
		}
	}
	for j, c := range m.Columns {
		whole[j] = whole[j] || c.Integer
	}
	return whole
}

// TrustingCuts returns g with the columns whole that are so if its earlier cuts are valid. That
// is a good guess, but no proof may rest on it. It returns g itself if that makes no difference.
func (g *Reading) TrustingCuts() *Reading {
	trusting := *g
	trusting.Whole = g.wholeColumns(true)
	if slices.Equal(trusting.Whole, g.Whole) {
		return g
	}
	return &trusting
}

// boundedColumns returns the columns of m with the bounds that rows of one column imply. It
// leaves out a bound that would need rounding, or that would cross the other one.
func boundedColumns(m *model.Model) []model.Column {
	columns := slices.Clone(m.Columns)
	for i := range m.Rows {
		if index, _ := m.Matrix.Line(i); len(index) != 1 {
			continue
		}
		for side := range feasibility.Sides(m, i) {
			for j, a := range side.Terms() {
				c := columns[j]
				limit, ok := leastValue(side, math.Abs(a), c.Integer)
				if a > 0 {
					c.Lower = max(c.Lower, limit)
				} else {
					c.Upper = min(c.Upper, 0-limit)
				}
				if lower, upper := c.Bounds(); ok && lower <= upper {
					columns[j] = c
				}
			}
		}
	}
	return columns
}

// leastValue returns the least x with weight·x ≥ the side's RHS, for a positive weight.
func leastValue(side feasibility.Side, weight float64, integer bool) (x float64, ok bool) {
	x = side.RHS / weight
	if !(math.Abs(x) < 1<<52) || side.IsSwallowed() {
		return 0, false
	}
	if !integer {
		return x, math.FMA(x, weight, -side.RHS) == 0
	}
	need, w := side.Need(func(int32, float64) float64 { return 0 }), decimal.Of(weight)
	least := decimal.CeilDiv(need.CeilAt(w.Exponent()), w.CeilAt(w.Exponent()))
	return float64(least.Int64()), least.IsInt64()
}

// cutName matches the names that [model.Model.AddCuts] gives.
var cutName = regexp.MustCompile(`^cut\d+_(.+)`)

// earlierCuts marks the rows of m that are user cuts, or that are named as our cuts are. A
// writer may have renamed some rows, so it is enough that most such names end in that of a row.
func earlierCuts(m *model.Model) []bool {
	marked, sources := make([]bool, len(m.Rows)), map[string]int{}
	named, confirmed := 0, 0
	for i, r := range m.Rows {
		if match := cutName.FindStringSubmatch(r.Name); match != nil {
			marked[i], named = true, named+1
			sources[match[1]]++
		}
	}
	for _, r := range m.Rows {
		confirmed += sources[r.Name]
	}
	for i, r := range m.Rows {
		marked[i] = marked[i] && 2*confirmed >= named || r.Kind == model.UserCut
	}
	return marked
}
