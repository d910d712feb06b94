package proof

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/extform/extform/model"
)

// columns reads the section VAR. If it has the model's names, perhaps with the t_ that SCIP puts before
// each, they say which column is which. Otherwise the order does, as a name may have a blank or repeat.
// A wrong match does no harm, since all that is said about the columns is compared under it.
func (c *checker) columns() {
	c.expect("VAR")
	count := c.count()
	if count == len(c.model.Columns)-1 {
		c.model = withoutConstantColumn(c.model)
	}
	n := len(c.model.Columns)
	if count != n {
		c.fail("the certificate has %d columns, and the model has %d", count, n)
	}
	names := make([]string, n)
	for k := range names {
		names[k] = string(c.word())
		c.book(len(names[k]))
	}
	for _, prefix := range []string{"", "t_"} {
		if c.column = matchNames(names, prefix, c.model); c.column != nil {
			return
		}
	}
	for j := range n {
		c.column = append(c.column, j)
	}
}

// matchNames returns the column of m for each name, or nil unless each name is the prefix and the
// name of a column of its own.
func matchNames(names []string, prefix string, m *model.Model) (columns []int) {
	unmatched := make(map[string]int, len(m.Columns))
	for j, column := range m.Columns {
		unmatched[prefix+column.Name] = j
	}
	for _, name := range names {
		j, found := unmatched[name]
		if !found {
			return nil
		}
		columns = append(columns, j)
		delete(unmatched, name)
	}
	return columns
}

// withoutConstantColumn undoes what package writers does to the objective's constant. If the last column
// of m is fixed at 1 and is in no row, its cost becomes the constant. Any other model is returned as it is.
func withoutConstantColumn(m *model.Model) *model.Model {
	last := len(m.Columns) - 1
	if c := m.Columns[last]; c.Lower != 1 || c.Upper != 1 || m.Constant != 0 || slices.Contains(m.Matrix.Index, int32(last)) {
		return m
	}
	without := *m
	without.Columns, without.Constant = m.Columns[:last], m.Columns[last].Cost
	return &without
}

// integers reads the section INT, which has to list the model's integer columns.
func (c *checker) integers() {
	c.expect("INT")
	listed := make([]bool, len(c.column))
	for k, count := 0, c.count(); k < count; k++ {
		j := c.index("column", len(c.column))
		if c.err != nil {
			return
		}
		listed[c.column[j]] = true
	}
	for j, column := range c.model.Columns {
		if listed[j] != column.Integer {
			c.fail("column %s is integer in only one of the certificate and the model", column.Name)
		}
	}
}

// objective reads the section OBJ, which has to be the model's objective without its constant, but
// for a factor. That is positive if both have the same sense, and negative if not, so the two rank
// all points alike. From here on, the check is about the certificate's objective.
func (c *checker) objective() {
	c.expect("OBJ")
	if c.sense = atLeast; c.oneOf("min", "max") == "max" {
		c.sense = atMost
	}
	c.costs = c.terms()
	var given, scaled []term
	for j, column := range c.model.Columns {
		if column.Cost != 0 {
			given = append(given, term{j, decimalOf(column.Cost)})
		}
	}
	direction := c.sense * int(c.model.Sense())
	if c.factor = whole(int64(direction)); len(given) > 0 && len(c.costs) > 0 {
		c.factor = fromRat(new(big.Rat).Quo(given[0].value.rat(), c.costs[0].value.rat()))
	}
	for _, t := range c.costs {
		scaled = append(scaled, term{t.column, c.booked(t.value.times(c.factor))})
	}
	if j, differ := firstDifference(scaled, given); differ {
		c.fail("column %s has another cost in the model, or the costs before it have", c.model.Columns[j].Name)
	} else if c.factor.sign() != direction {
		c.fail("one of the certificate and the model minimises what the other maximises")
	}
}

// constraints reads the section CON. Its rows have to be the model's rows and bounds, and all of
// them. They may come in any order and with their signs turned, and an equation may be two rows.
// A row that says nothing, such as the 0 ≥ 0 that pads an LP file, needs no counterpart. Nor does a
// user cut: a bound that holds without it holds with it, and solutions are checked against all rows.
func (c *checker) constraints() {
	c.expect("CON")
	count := c.count()
	c.count() // of the bounds among them, which are rows like any other

	c.sides = sidesOf(c.model)
	keys, stated := make([]string, len(c.sides)), make(map[string]bool, len(c.sides))
	for k, s := range c.sides {
		keys[k] = c.key(s.terms, s.sense, s.rhs)
		stated[keys[k]] = false
		c.book(sideBytes + termBytes*len(s.terms) + len(keys[k]))
	}
	for k := 0; k < count && c.err == nil; k++ {
		before := c.used
		name, r := c.row()
		for _, sense := range []int{atLeast, atMost} {
			if r.sense == -sense || saysNothing(r.terms, sense, r.rhs) {
				continue
			}
			key := c.key(r.terms, sense, r.rhs)
			if _, found := stated[key]; !found {
				c.fail("row %s is no row or bound of the model", name)
			}
			stated[key] = true
		}
		c.store(r, before)
	}
	for k, s := range c.sides {
		isCut := s.row >= 0 && c.model.Rows[s.row].Kind == model.UserCut
		if !stated[keys[k]] && !isCut && !saysNothing(s.terms, s.sense, s.rhs) {
			c.fail("the certificate lacks the model's %s", s.describe(c.model))
		}
	}
}

// saysNothing reports whether an inequality has no terms and is true.
func saysNothing(terms []term, sense int, rhs number) bool {
	return len(terms) == 0 && sense*rhs.sign() <= 0
}

// key returns a text that two inequalities share only if they have the same solutions. The bound of
// an integer column is rounded in it, since x ≤ 1.5 and x ≤ 1 are the same.
func (c *checker) key(terms []term, sense int, rhs number) string {
	var text []byte
	sign := whole(int64(sense))
	for _, t := range terms {
		text = strconv.AppendInt(text, int64(t.column), 10)
		text = append(t.value.times(sign).append(append(text, ' ')), ' ')
	}
	if rhs = rhs.times(sign); len(terms) == 1 && c.takesWholeValues(terms) {
		rhs = rhs.ceil()
	}
	return string(rhs.append(text))
}

// A side is a finite side of a row of the model, or a finite bound of a column.
type side struct {
	terms []term
	sense int
	rhs   number
	row   int // -1 for a bound
}

func (s side) describe(m *model.Model) string {
	if s.row >= 0 {
		return "row " + m.Rows[s.row].Name
	}
	return "bound " + s.rhs.String() + " of column " + m.Columns[s.terms[0].column].Name
}

func sidesOf(m *model.Model) (sides []side) {
	add := func(terms []term, lower, upper float64, row int) {
		if !math.IsInf(lower, 0) {
			sides = append(sides, side{terms, atLeast, decimalOf(lower), row})
		}
		if !math.IsInf(upper, 0) {
			sides = append(sides, side{terms, atMost, decimalOf(upper), row})
		}
	}
	for j, column := range m.Columns {
		add([]term{{j, whole(1)}}, column.Lower, column.Upper, -1)
	}
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		terms := make([]term, len(columns))
		for k, j := range columns {
			terms[k] = term{int(j), decimalOf(values[k])}
		}
		add(withoutZeros(sorted(terms)), r.Lower, r.Upper, i)
	}
	return sides
}

// row reads the name, the sense, the right side and the terms of a row.
func (c *checker) row() (name string, r *row) {
	name, r = string(c.word()), &row{last: -1}
	switch c.oneOf("G", "L", "E") {
	case "G":
		r.sense = atLeast
	case "L":
		r.sense = atMost
	}
	r.rhs, r.terms = c.number(), c.costs
	if !c.accept("OBJ") {
		r.terms = c.terms()
	}
	return name, r
}

// terms reads a count, and so many columns with their values.
func (c *checker) terms() []term {
	count := c.index("count of terms", len(c.column)+1)
	terms := make([]term, 0, count)
	for range count {
		if j, value := c.index("column", len(c.column)), c.number(); c.err == nil {
			terms = append(terms, term{c.column[j], c.booked(value)})
		}
	}
	for k, t := range sorted(terms) {
		if k > 0 && t.column == terms[k-1].column {
			c.fail("column %s comes twice", c.model.Columns[t.column].Name)
		}
	}
	return withoutZeros(terms)
}

func sorted(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	return terms
}

func withoutZeros(terms []term) []term {
	return slices.DeleteFunc(terms, func(t term) bool { return t.value.sign() == 0 })
}
