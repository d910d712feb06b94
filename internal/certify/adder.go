package certify

import "slices"

// workOfTerm is the work for each column of a sum. A column also takes about so many bytes in the file,
// so a limit on the work of a proof limits its size.
const workOfTerm = 10

// An adder adds up rows. It is scratch memory for one goroutine.
type adder struct {
	values   []number // for each column, its coefficient in the sum so far
	seen     []bool
	columns  []int32 // that have been added to
	constant number  // of the complements among the literals

	work int64 // that is left for the proof of a cut; a unit takes some 20 nanoseconds
}

func newAdder(columns int) *adder {
	return &adder{values: make([]number, columns), seen: make([]bool, columns)}
}

func (a *adder) addTerm(j int32, value number) {
	if !a.seen[j] {
		a.seen[j], a.columns = true, append(a.columns, j)
	}
	a.values[j] = a.values[j].plus(value)
}

// drain yields the terms that are not 0, and leaves the adder empty. It has to run to its end.
func (a *adder) drain(yield func(term) bool) {
	for _, j := range a.columns {
		if !a.values[j].isZero() {
			yield(term{j, a.values[j]})
		}
		a.values[j], a.seen[j] = number{}, false
	}
	a.columns = a.columns[:0]
}

// complete returns a sum with the form f. It has the given rows, and for each column in which they differ
// from f, the bound of b that makes up the difference. It returns nil if b lacks such a bound.
func (a *adder) complete(b box, f form, rows ...use) *sum {
	s := &sum{form: f, rows: rows}
	for _, t := range f.terms {
		a.addTerm(t.column, t.value)
	}
	for _, u := range rows {
		taken := u.times.negated()
		for _, t := range u.terms {
			a.addTerm(t.column, t.value.times(taken))
		}
		s.rhs = s.rhs.plus(u.rhs.times(u.times))
	}
	a.work -= int64(workOfTerm * len(a.columns))
	differing := 0
	for _, j := range a.columns {
		if !a.values[j].isZero() {
			differing++
		}
	}
	s.bounds = make([]use, 0, differing)
	missing := false
	for t := range a.drain {
		if bound := *b.bound(t); bound == nil {
			missing = true
		} else {
			s.bounds, s.rhs = append(s.bounds, use{bound, t.value.abs()}), s.rhs.plus(bound.rhs.times(t.value.abs()))
		}
	}
	if missing {
		return nil
	}
	return s
}

// restrict returns r on some of its columns. It takes the others to be at the bounds that help r most,
// and returns nil if b lacks one of those.
func (a *adder) restrict(b box, r *row, keep func(column int32) bool) *row {
	f := r.only(keep)
	if len(f.terms) == len(r.terms) {
		return r
	}
	if s := a.complete(b, f, use{r, one}); s != nil {
		return deferred(f, s.rhs, func() *sum { return s })
	}
	return nil
}

// addLiteral adds a multiple of a literal to the next total. Literal j is column j, and literal n + j is
// 1 less that column.
func (a *adder) addLiteral(id int32, weight number) {
	if n := int32(len(a.values)); id >= n {
		id, weight, a.constant = id-n, weight.negated(), a.constant.plus(weight)
	}
	a.addTerm(id, weight)
}

// total returns the literals that were added as a form plus a constant.
func (a *adder) total() (f form, constant number) {
	slices.Sort(a.columns)
	f.terms = make([]term, 0, len(a.columns))
	for t := range a.drain {
		f.terms = append(f.terms, t)
	}
	constant, a.constant = a.constant, zero
	return f, constant
}
