package vipr

import "slices"

// A form is the left side of a row. Every row here reads form ≥ rhs.
type form struct {
	terms []term

	turned    bool // the file has the row with its signs turned, and so with ≤
	objective bool // the file has the word OBJ for it
}

type term struct {
	column int32
	value  number
}

// negated returns -f, which the file shows with the terms of f.
func (f form) negated() form {
	terms := make([]term, len(f.terms))
	for k, t := range f.terms {
		terms[k] = term{t.column, t.value.negated()}
	}
	return form{terms: terms, turned: !f.turned}
}

// only returns the terms of f whose columns are to be kept.
func (f form) only(keep func(column int32) bool) form {
	return form{terms: slices.DeleteFunc(slices.Clone(f.terms), func(t term) bool { return !keep(t.column) })}
}

// A row is an inequality that the certificate has a line for.
type row struct {
	form
	rhs  number
	line *line
}

// isFalse reports whether no point satisfies r, as with 0 ≥ 1. Such a row implies any other.
func (r *row) isFalse() bool { return len(r.terms) == 0 && r.rhs.sign() > 0 }

// orIfFalse returns r, or the given row if r is false.
func (r *row) orIfFalse(f form, rhs number) *row {
	if !r.isFalse() {
		return r
	}
	return (&sum{form: f, rows: []use{{r, one}}}).derive(rhs)
}

// A use is a row with its multiplier, which is positive.
type use struct {
	*row
	times number
}

// A sum is a combination of rows, which adds up to form ≥ rhs.
type sum struct {
	form
	rhs    number
	rows   []use
	bounds []use // of columns; none comes twice, or is among the rows
}

// derive returns the row that a sum gives, with a right side of at most the sum's own.
func (s *sum) derive(rhs number) *row {
	r := &row{s.form, rhs, &line{}}
	r.line.combine(r, "lin", s)
	return r
}

// round returns the row that a sum gives with its right side rounded up. Its form takes only whole values.
func (s *sum) round() *row {
	switch {
	case s.rhs.isWhole():
		return s.derive(s.rhs)
	case len(s.bounds) == 0 && !slices.ContainsFunc(s.rows, func(u use) bool { return !u.line.equation }):
		s = just(s.derive(s.rhs)) // a sum of equations is an equation, which the rule does not round
	}
	r := &row{s.form, s.rhs.ceil(), &line{}}
	r.line.combine(r, "rnd", s)
	return r
}

// just returns the sum of one row.
func just(r *row) *sum { return &sum{form: r.form, rhs: r.rhs, rows: []use{{r, one}}} }

// deferred returns the row of a sum that is only made if the certificate comes to need it.
func deferred(f form, rhs number, reason func() *sum) *row {
	r := &row{f, rhs, &line{}}
	r.line.make = func() { r.line.combine(r, "lin", reason()) }
	return r
}

// A split is two assumptions of which every solution meets one.
type split struct{ low, high *row }

// splitAt assumes that a form with only whole values is at most the whole number k, or more.
func splitAt(f form, k number) split {
	s := split{&row{f.negated(), k.negated(), &line{}}, &row{f, k.plus(one), &line{}}}
	s.low.line.assume(s.low)
	s.high.line.assume(s.high)
	return s
}

// join returns the weaker of two rows that hold under the assumptions, and is free of both. The
// rows have the same form, unless one is false.
func (s split) join(ifLow, ifHigh *row) *row {
	weaker := ifLow
	if ifLow.isFalse() || !ifHigh.isFalse() && ifHigh.rhs.below(ifLow.rhs) {
		weaker = ifHigh
	}
	r := &row{weaker.form, weaker.rhs, &line{}}
	r.line.unsplit(r, ifLow, s.low, ifHigh, s.high)
	return r
}

// workOfTerm is the work for each column of a sum. That also bounds the bytes of a proof, as a column
// takes about as many of them.
const workOfTerm = 10

// An adder adds up rows. It is scratch memory for one goroutine.
type adder struct {
	rest     []number // for each column, what the form has beyond the rows so far
	seen     []bool
	columns  []int32 // that were seen
	constant number  // of the complements among the literals

	work int64 // that is left for the proof of a cut; a unit takes some 20 nanoseconds
}

func newAdder(columns int) *adder {
	return &adder{rest: make([]number, columns), seen: make([]bool, columns)}
}

func (a *adder) addTerm(j int32, value number) {
	if !a.seen[j] {
		a.seen[j], a.columns = true, append(a.columns, j)
	}
	a.rest[j] = a.rest[j].plus(value)
}

// drain yields the terms that are not 0, and leaves the adder empty. It has to run to its end.
func (a *adder) drain(yield func(term) bool) {
	for _, j := range a.columns {
		if !a.rest[j].isZero() {
			yield(term{j, a.rest[j]})
		}
		a.rest[j], a.seen[j] = number{}, false
	}
	a.columns = a.columns[:0]
}

// complete returns the sum of some rows and of those bounds that make it a row with the given form.
// It returns nil if that needs a bound that is missing.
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
	s.bounds = make([]use, 0, len(a.columns))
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

// restrict returns what a row says about some of its columns when the others are at their best, or nil
// if one of those lacks that bound.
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

// gives reports whether s is a sum whose right side is at least rhs.
func (s *sum) gives(rhs number) bool { return s != nil && !s.rhs.below(rhs) }

// roundsTo reports whether s is a sum whose right side is at least rhs once it is rounded up.
func (s *sum) roundsTo(rhs number) bool { return s != nil && !s.rhs.ceil().below(rhs) }
