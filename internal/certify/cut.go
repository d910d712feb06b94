package certify

import (
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A lemma says that some literals of a cut, with their coefficients, sum to at least a value. It holds
// for all solutions, so any later step may cite it.
type lemma struct {
	literals literalSet
	value    int64
	size     int  // the number of its terms
	row      *row // nil for the lemma without literals, whose value is 0
}

// A cutProof derives a covering cut from its covering rows.
//
// It follows a search for the cheapest cover: some literal of the first open row is 1, and then the other
// rows have to make up the rest of the cut's right side. Each node of that search proves a lemma without
// the literals that were taken above it. It does so from its row, and a lemma for each literal of that row.
//
// One lemma serves many nodes, which keeps the proof short. That is because a node is asked only for
// the value that its parent still lacks, so it can pass over rows. Its lemma then has only the literals of
// the rows that it has used.
type cutProof struct {
	*coverSearch
	*adder
	box  box
	rows []*row // the covering rows

	lemmas map[int64][]*lemma // by their values
	places []int              // scratch memory for conclude
}

// proveCoveringCut returns the row of a covering cut without the columns that b fixes, given its covering
// rows within b. It returns nil if it finds no proof with the work that the adder has left.
func (s *statement) proveCoveringCut(cut model.Inequality, cover *record.Cover, rows []*row, b box, a *adder) *row {
	p := cutProof{coverSearch: s.newCoverSearch(cover, b, &a.work), adder: a, box: b, rows: rows, lemmas: map[int64][]*lemma{}}
	if p.coverSearch == nil {
		return nil
	}
	l := p.prove(p.start, p.rhs)
	if l == nil {
		return nil
	}
	f, rhs := b.freePart(cut)
	switch whole := a.complete(b, f, l.times(one)...); {
	case !whole.gives(rhs):
		return nil
	case len(whole.bounds) == 0 && l.row != nil:
		return l.row
	default:
		return whole.derive(whole.rhs)
	}
}

// times returns the use of a lemma, which is none for the empty one.
func (l *lemma) times(multiplier number) []use {
	if l.row == nil {
		return nil
	}
	return []use{{l.row, multiplier}}
}

// A child is a lemma that serves for some literals of its parent's row: if one of them is 1, its cost and
// the child's value together reach the parent's value. The child has none of those literals.
type child struct {
	*lemma
	serves []int // the places of those literals
	cost   int64 // the least of their costs
}

// prove returns a lemma that has at least a value and none of the taken literals, or nil. The caller
// knows that the other literals cannot cover the open rows for less than that value.
func (p *cutProof) prove(open covercut.Open, value int64) *lemma {
	if value <= 0 {
		return &lemma{literals: p.newSet()}
	}
	if l := p.find(value); l != nil {
		return l
	}
	i, need := p.First(open)
	for ; i >= 0 && p.Least(p.Without(open, i)) >= value; i, need = p.First(open) {
		open = p.Without(open, i)
	}
	if i < 0 || p.work <= 0 {
		return nil
	}
	literals := p.newSet()
	var children []child
	for _, k := range p.choices(i, need) {
		l := &p.literals[k]
		at := slices.IndexFunc(children, func(c child) bool { return !c.literals.has(k) && c.value+l.cost >= value })
		if at < 0 {
			below := p.prove(p.take(open, k), value-l.cost)
			if p.putBack(k); below == nil || below.value >= value {
				return below
			}
			at, children = len(children), append(children, child{lemma: below, cost: l.cost})
			for w, word := range below.literals {
				literals[w] |= word
			}
		}
		literals.add(k)
		children[at].serves = append(children[at].serves, k)
	}
	return p.conclude(&lemma{literals: literals, value: value}, p.rows[i], children)
}

// find returns a known lemma that has at least a value and no taken literal, or nil. It prefers a higher
// value, and then fewer terms.
func (p *cutProof) find(value int64) (best *lemma) {
	const furthest = 8 // above the value; a lemma beyond that seldom avoids the taken literals
	for v := value; v <= min(value+furthest, p.rhs); v++ {
		p.work -= int64(len(p.lemmas[v]) / 8)
		for _, l := range p.lemmas[v] {
			if !l.literals.meets(p.taken) && (best == nil || l.value > best.value || l.size < best.size) {
				best = l
			}
		}
	}
	return best
}

// choices returns literals of row i of which at least one is 1, by rising cost. If the row needs three,
// say, one of those is not among its two dearest, so these are left out.
func (p *cutProof) choices(i, need int) []int {
	free := slices.DeleteFunc(slices.Clone(p.Members[i]), p.taken.has)
	return free[:max(len(free)-need+1, 0)]
}

func (p *cutProof) isContinuous(k int) bool { return p.literals[k].continuous }

// sumOf returns the sum of some literals, with their costs or without, as a form plus a constant.
func (p *cutProof) sumOf(places []int, withCosts bool) (f form, constant number) {
	for _, k := range places {
		weight := one
		if withCosts {
			weight = integer(p.literals[k].cost)
		}
		for _, id := range p.literals[k].ids {
			p.addLiteral(id, weight)
		}
	}
	return p.total()
}

// conclude derives a lemma from a covering row, and from children that serve for the literals of that row.
func (p *cutProof) conclude(l *lemma, covering *row, children []child) *lemma {
	places := slices.AppendSeq(p.places[:0], l.literals.all)
	p.places = places
	f, constant := p.sumOf(places, true)
	l.size = len(f.terms)
	s := lemmaStep{p, f, integer(l.value).minus(constant), l.value, covering}
	if len(children) > 1 && !slices.ContainsFunc(places, p.isContinuous) {
		l.row = s.byRounding(children)
	} else {
		l.row = s.byBranching(children)
	}
	if l.row == nil {
		return nil
	}
	p.lemmas[l.value] = append(p.lemmas[l.value], l)
	return l
}

// A lemmaStep derives form ≥ rhs, which is a lemma T ≥ value in the model's columns. A child with the value
// v and the cost c gives T ≥ v + c·S, where S is the sum of the literals that it serves for.
type lemmaStep struct {
	*cutProof
	form     form
	rhs      number
	value    int64
	covering *row
}

// byRounding derives a lemma whose literals are all integer.
//
// Each child says that its S is at most (T - v)/c, and the covering row that all the S sum to at least 1.
// If T were value - 1, each S would be at most (value - 1 - v)/c. Mostly those shares sum to less than 1,
// and one rounded sum gives the lemma. Otherwise T ≤ value - 1 is assumed, some of the S are rounded
// down to 0 one by one, and the rest contradict the covering row.
func (s lemmaStep) byRounding(children []child) *row {
	var direct []use
	var apart []child
	var shares, weight number
	for _, c := range children {
		inverse := one.over(integer(c.cost))
		if with := shares.plus(integer(s.value - 1 - c.value).times(inverse)); with.below(one) {
			direct, shares, weight = append(direct, c.times(inverse)...), with, weight.plus(inverse)
		} else {
			apart = append(apart, c)
		}
	}
	direct = append(direct, use{s.covering, one})
	if len(apart) == 0 {
		for k, u := range direct {
			direct[k].times = u.times.over(weight)
		}
		if total := s.complete(s.box, s.form, direct...); total.roundsTo(s.rhs) {
			return total.round()
		}
		return nil
	}
	cases := splitAt(s.form, s.rhs.minus(one))
	for _, c := range apart {
		f, constant := s.sumOf(c.serves, false)
		inverse := one.over(integer(c.cost))
		none := s.complete(s.box, f.negated(), append(c.times(inverse), use{cases.low, inverse})...)
		if !none.roundsTo(constant) {
			return nil
		}
		direct = append(direct, use{none.round(), one})
	}
	total := s.complete(s.box, form{}, append(direct, use{cases.low, weight})...)
	if !total.roundsTo(one) {
		return nil
	}
	return cases.join(total.derive(total.rhs), cases.high)
}

// byBranching derives a lemma without rounding, as a continuous literal demands. Each child but the
// last gives it under the assumption S ≥ 1. If all those S are 0, the covering row gives that for the
// last one, which is the child of the row's continuous literal if there is one.
func (s lemmaStep) byBranching(children []child) *row {
	if len(children) == 0 { // the row has too few literals left, which the bounds of the taken ones show
		children = []child{{lemma: &lemma{}}}
	}
	last := len(children) - 1
	if k := slices.IndexFunc(children, func(c child) bool { return slices.ContainsFunc(c.serves, s.isContinuous) }); k >= 0 {
		children[k], children[last] = children[last], children[k]
	}
	given := func(c child, atLeastOne ...*row) *row {
		uses := c.times(one)
		for _, r := range atLeastOne {
			uses = append(uses, use{r, integer(s.value - c.value)})
		}
		switch total := s.complete(s.box, s.form, uses...); {
		case !total.gives(s.rhs):
			return nil
		case last == 0 && len(uses) == 1 && len(total.bounds) == 0 && uses[0].times.equals(one):
			return s.covering // the lemma is that row
		default:
			return total.derive(s.rhs)
		}
	}
	splits, rest := make([]split, last), []*row{s.covering}
	for k, c := range children[:last] {
		f, constant := s.sumOf(c.serves, false)
		splits[k] = splitAt(f, constant.negated())
		rest = append(rest, splits[k].low)
	}
	proved := given(children[last], rest...)
	for k, cases := range splits {
		ifHigh := given(children[k], cases.high)
		if proved == nil || ifHigh == nil {
			return nil
		}
		proved = cases.join(proved, ifHigh)
	}
	return proved
}
