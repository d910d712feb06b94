package proof

import "slices"

// The senses of a row. Multiplying a row by a number multiplies its sense by that number's sign.
const atLeast, exactly, atMost = 1, 0, -1

// A row is a linear inequality or equation. It holds for every solution that meets its assumptions.
type row struct {
	terms []term // by rising column, and none is 0
	sense int
	rhs   number

	assumptions []int // indices of rows, rising; the list is never changed
	last        int   // the index of the last row that may use this one, or -1
}

type term struct {
	column int
	value  number
}

// firstDifference returns the first column in which two left sides differ.
func firstDifference(a, b []term) (column int, differ bool) {
	for k := range max(len(a), len(b)) {
		switch {
		case k == len(a):
			return b[k].column, true
		case k == len(b):
			return a[k].column, true
		case a[k].column != b[k].column || a[k].value.cmp(b[k].value) != 0:
			return min(a[k].column, b[k].column), true
		}
	}
	return 0, false
}

// dominates reports whether r plainly implies s: it is a falsehood such as 0 ≥ 1, or it has the same
// left side and a right side that is at least as strong.
func (r *row) dominates(s *row) bool {
	if sign := r.rhs.sign(); len(r.terms) == 0 && sign != 0 && r.sense != -sign {
		return true
	}
	if _, differ := firstDifference(r.terms, s.terms); differ {
		return false
	}
	if s.sense == exactly {
		return r.sense == exactly && r.rhs.cmp(s.rhs) == 0
	}
	return r.sense != -s.sense && s.sense*r.rhs.cmp(s.rhs) >= 0
}

// takesWholeValues reports whether a left side has only whole multiples of integer columns.
func (c *checker) takesWholeValues(terms []term) bool {
	return !slices.ContainsFunc(terms, func(t term) bool { return !t.value.isWhole() || !c.model.Columns[t.column].Integer })
}

// derivation reads a row with its reason, and checks it. A rule finds some rows of which at least one
// holds, and each of those has to dominate the new row.
func (c *checker) derivation() *row {
	before := c.used
	name, r := c.row()
	c.expect("{")
	var cases []*row
	switch c.oneOf("lin", "rnd", "uns", "asm", "sol") {
	case "lin":
		cases = append(cases, c.combination())
	case "rnd":
		cases = append(cases, c.rounded(c.combination()))
	case "uns":
		cases = c.split()
	case "asm":
		r.assumptions = []int{len(c.rows)}
	case "sol":
		cases = append(cases, c.cutoff())
	}
	for _, given := range cases {
		c.require(given, name, r)
		r.assumptions = union(r.assumptions, given.assumptions)
	}
	c.expect("}")
	if !c.accept("-1") {
		r.last = c.count()
	}
	c.skipRemark()
	c.store(r, before)
	return r
}

// require fails unless the given row dominates r.
func (c *checker) require(given *row, name string, r *row) {
	if given.dominates(r) {
		return
	}
	if j, differ := firstDifference(given.terms, r.terms); differ {
		c.fail("row %s does not follow: its reason gives column %s another coefficient", name, c.model.Columns[j].Name)
	}
	signs := [...]string{"<=", "=", ">="}
	c.fail("row %s does not follow: it says %s %v, and its reason gives %s %v", name, signs[r.sense+1], r.rhs, signs[given.sense+1], given.rhs)
}

// earlier reads the index of an earlier row, and returns both.
func (c *checker) earlier() (int, *row) {
	i := c.index("earlier row", len(c.rows))
	if c.err == nil && (c.rows[i] == nil || 0 <= c.rows[i].last && c.rows[i].last < len(c.rows)) {
		c.fail("row %d is used after what it gave as its last use", i)
	}
	if c.err != nil {
		return 0, &row{}
	}
	return i, c.rows[i]
}

// release frees row i if this was its last use.
func (c *checker) release(i int) {
	if c.err == nil && c.rows[i] != nil && c.rows[i].last == len(c.rows) {
		c.stored -= c.bytesOf(c.rows[i])
		c.rows[i] = nil
	}
}

// combination reads rows with their multipliers, and returns their sum. The inequalities have to
// point the same way once they are multiplied.
func (c *checker) combination() *row {
	if c.accept("weak") || c.accept("incomplete") {
		c.fail("the reason is marked as %s, so it leaves steps out; run viprcomp on the certificate first", c.text)
	}
	total := &row{}
	for k, count := 0, c.count(); k < count && c.err == nil; k++ {
		i, r := c.earlier()
		multiplier := c.number()
		if multiplier.sign() == 0 {
			continue
		}
		if sense := r.sense * multiplier.sign(); total.sense == exactly {
			total.sense = sense
		} else if sense == -total.sense {
			c.fail("the multiplier of row %d makes it point against the rows before it", i)
		}
		for _, t := range r.terms {
			v := c.sum.at(t.column)
			c.book(-v.bytes())
			*v = c.booked(c.modest(v.plus(t.value.times(multiplier))))
		}
		total.rhs = c.modest(total.rhs.plus(r.rhs.times(multiplier)))
		total.assumptions = union(total.assumptions, r.assumptions)
		c.release(i)
	}
	total.terms = c.sum.take()
	return total
}

// rounded rounds the right side of an inequality whose left side is whole for every solution.
func (c *checker) rounded(r *row) *row {
	if !c.takesWholeValues(r.terms) {
		c.fail("the sum cannot be rounded, as it has a fraction or a continuous column")
	}
	if sign := whole(int64(r.sense)); r.sense != exactly {
		r.rhs = r.rhs.times(sign).ceil().times(sign)
	}
	return r
}

// split reads two rows, each with an assumption, and returns them without those. The assumptions
// have to be t ≤ k and t ≥ k + 1 for a whole t and k, so that every solution meets one of them.
func (c *checker) split() (cases []*row) {
	var used []int
	var low, high *row
	for range 2 {
		i, r := c.earlier()
		a, assumption := c.earlier()
		rest := slices.DeleteFunc(slices.Clone(r.assumptions), func(other int) bool { return other == a })
		cases, used = append(cases, &row{terms: r.terms, sense: r.sense, rhs: r.rhs, assumptions: rest}), append(used, i, a)
		switch assumption.sense {
		case atMost:
			low = assumption
		case atLeast:
			high = assumption
		}
	}
	if low == nil || high == nil || !c.leaveNoGap(low, high) {
		c.fail("rows %d and %d are not t <= k and t >= k + 1 for a whole t and k", used[1], used[3])
	}
	for _, i := range used {
		c.release(i)
	}
	return cases
}

func (c *checker) leaveNoGap(low, high *row) bool {
	_, differ := firstDifference(low.terms, high.terms)
	return !differ && c.takesWholeValues(low.terms) && low.rhs.isWhole() && low.rhs.plus(whole(1)).cmp(high.rhs) == 0
}

// cutoff returns the row that holds for the solutions that are better than the certificate's best.
// It needs no assumption: the others satisfy the claim anyway, as that best solution does.
func (c *checker) cutoff() *row {
	if c.best == nil {
		c.fail("the rule sol needs a solution")
		return &row{}
	}
	r := &row{terms: c.costs, sense: -c.sense, rhs: *c.best}
	if c.takesWholeValues(c.costs) {
		r.rhs = r.rhs.plus(whole(int64(r.sense)))
	}
	return r
}

// union returns the indices that are in either rising list. It changes neither.
func union(a, b []int) []int {
	if len(a) < len(b) {
		a, b = b, a
	}
	for _, i := range b {
		if at, found := slices.BinarySearch(a, i); !found {
			a = slices.Insert(slices.Clip(a), at, i)
		}
	}
	return a
}

// A sum is the left side of a combination while it is added up.
type sum struct {
	values  []number // for each column
	touched []bool
	columns []int // that are touched
}

func newSum(n int) *sum { return &sum{values: make([]number, n), touched: make([]bool, n)} }

// at returns the place of a column's coefficient.
func (s *sum) at(j int) *number {
	if !s.touched[j] {
		s.touched[j], s.columns = true, append(s.columns, j)
	}
	return &s.values[j]
}

// take returns the terms, and leaves the sum empty.
func (s *sum) take() []term {
	slices.Sort(s.columns)
	terms := make([]term, 0, len(s.columns))
	for _, j := range s.columns {
		if s.values[j].sign() != 0 {
			terms = append(terms, term{j, s.values[j]})
		}
		s.values[j], s.touched[j] = number{}, false
	}
	s.columns = s.columns[:0]
	return terms
}
