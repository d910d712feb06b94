package certify

import (
	"cmp"
	"slices"
)

// A form is the left side of a row. Every row here reads form ≥ rhs.
type form struct {
	terms []term

	turned    bool // the file has the row multiplied by -1, and so with ≤
	objective bool // the file has the word OBJ for it
}

type term struct {
	column int32
	value  number
}

// single returns the form of one column.
func single(j int32) form { return form{terms: []term{{j, one}}} }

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

// find returns where f has a column, or where that would go. The columns of f have to rise.
func (f form) find(column int32) (at int, found bool) {
	return slices.BinarySearchFunc(f.terms, column, func(t term, j int32) int { return cmp.Compare(t.column, j) })
}

// valueAt returns the value of a form at a point.
func (f form) valueAt(x []number) (value number) {
	for _, t := range f.terms {
		value = value.plus(t.value.times(x[t.column]))
	}
	return value
}

// A row is an inequality that the certificate has a line for.
type row struct {
	form
	rhs  number
	line *line
}

// isFalse reports whether no point satisfies r, as with 0 ≥ 1. Such a row implies any other.
func (r *row) isFalse() bool { return len(r.terms) == 0 && r.rhs.sign() > 0 }

// implies returns the row f ≥ rhs as one that follows from the false row r.
func (r *row) implies(f form, rhs number) *row {
	return (&sum{form: f, rows: []use{{r, one}}}).derive(rhs)
}

// A use is a row with its multiplier, which is positive.
type use struct {
	*row
	times number
}

// A sum is some rows with their multipliers, which add up to form ≥ rhs. It has no line yet.
type sum struct {
	form
	rhs    number
	rows   []use
	bounds []use // of columns; none comes twice, or is among the rows
}

// derive returns the row of a sum by the rule lin. The right side may be less than the sum's own.
func (s *sum) derive(rhs number) *row {
	r := &row{s.form, rhs, &line{}}
	r.citeSum("lin", s)
	return r
}

// round returns the row of a sum with its right side rounded up. Its form has to take only whole values.
func (s *sum) round() *row {
	switch {
	case s.rhs.isWhole():
		return s.derive(s.rhs)
	case len(s.bounds) == 0 && !slices.ContainsFunc(s.rows, func(u use) bool { return !u.line.equation }):
		s = just(s.derive(s.rhs)) // a sum of equations is an equation, which the rule does not round
	}
	r := &row{s.form, s.rhs.ceil(), &line{}}
	r.citeSum("rnd", s)
	return r
}

// just returns the sum of one row.
func just(r *row) *sum { return &sum{form: r.form, rhs: r.rhs, rows: []use{{r, one}}} }

// deferred returns the row f ≥ rhs at once. It asks for the sum that derives it only if the row is written.
func deferred(f form, rhs number, reason func() *sum) *row {
	r := &row{f, rhs, &line{}}
	r.line.makeText = func() { r.citeSum("lin", reason()) }
	return r
}

// A split is two assumptions of which every solution meets one.
type split struct{ low, high *row }

// splitAt returns the assumptions f ≤ k and f ≥ k + 1, for a whole k and a form with only whole values.
func splitAt(f form, k number) split {
	s := split{&row{f.negated(), k.negated(), &line{}}, &row{f, k.plus(one), &line{}}}
	s.low.begin("asm", 0)
	s.high.begin("asm", 0)
	return s
}

// join takes a row that holds under each assumption, and returns the weaker one as a row that needs
// neither. The two have the same form, unless one is false.
func (s split) join(ifLow, ifHigh *row) *row {
	weaker := ifLow
	if ifLow.isFalse() || !ifHigh.isFalse() && ifHigh.rhs.below(ifLow.rhs) {
		weaker = ifHigh
	}
	r := &row{weaker.form, weaker.rhs, &line{}}
	r.begin("uns", 0)
	for _, cited := range []*row{ifLow, s.low, ifHigh, s.high} {
		r.line.cite(cited.line)
	}
	return r
}

// gives reports whether s is a sum whose right side is at least rhs.
func (s *sum) gives(rhs number) bool { return s != nil && !s.rhs.below(rhs) }

// roundsTo reports whether s is a sum whose right side is at least rhs once it is rounded up.
func (s *sum) roundsTo(rhs number) bool { return s != nil && !s.rhs.ceil().below(rhs) }
