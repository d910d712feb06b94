package certify

import (
	"slices"

	"github.com/extform/extform/model"
)

// A knapsackProof derives a cut from one side of a row, by branch and bound. It minimises the cut's
// left side subject to that side, and the LP of each node is solved by filling the knapsack greedily.
type knapsackProof struct {
	*adder
	box   box // its own copy
	cut   form
	rhs   number
	side  *row   // on the columns of the cut
	items []item // by rising price
}

// An item is a term of the side whose column cannot help the side without adding to the cut's left side.
type item struct {
	term
	price number // what it adds to the cut for each unit that it adds to the side
}

// proveKnapsackCut returns the row of a cut that follows from row i of the model within b, or nil if it
// finds no proof within the work that is left.
func (s *statement) proveKnapsackCut(cut model.Inequality, i int32, b box, a *adder) *row {
	f, rhs := b.freePart(cut)
	cost := map[int32]number{}
	for _, t := range f.terms {
		if cost[t.column] = t.value; !s.isInteger(t.column) || b[t.column][0] == nil || b[t.column][1] == nil {
			return nil
		}
	}
	for _, side := range s.sidesOf(i) {
		p := knapsackProof{adder: a, box: slices.Clone(b), cut: f, rhs: rhs}
		isItem := map[int32]bool{}
		for _, t := range side.terms {
			if cost[t.column].sign() == t.value.sign() {
				p.items, isItem[t.column] = append(p.items, item{t, cost[t.column].over(t.value)}), true
			}
		}
		slices.SortStableFunc(p.items, func(x, y item) int { return x.price.minus(y.price).sign() })
		// The other columns help the side as much as they can, for nothing.
		if p.side = a.restrict(b, side, func(j int32) bool { return isItem[j] }); p.side == nil {
			continue
		}
		if proved := p.prove(); proved != nil && proved.isFalse() {
			return proved.implies(f, rhs)
		} else if proved != nil {
			return proved
		}
	}
	return nil
}

// prove returns the cut within the present bounds, or a false row if they leave no point, or nil.
func (p *knapsackProof) prove() *row {
	if p.work -= int64(workOfTerm * len(p.cut.terms)); p.work < 0 {
		return nil
	}
	last, value, filled := p.fill()
	if !filled {
		lack := p.complete(p.box, form{}, use{p.side, one})
		return lack.derive(lack.rhs)
	}
	if bound := p.complete(p.box, p.cut, use{p.side, last.price}); bound.roundsTo(p.rhs) {
		return bound.round()
	} else if value.isWhole() {
		return nil
	}
	cases, before := splitAt(single(last.column), value.floor()), p.box[last.column]
	var results [2]*row
	for k, assumption := range []*row{cases.low, cases.high} {
		p.box.narrow(assumption)
		results[k] = p.prove()
		if p.box[last.column] = before; results[k] == nil {
			return nil
		}
	}
	return cases.join(results[0], results[1])
}

// fill takes the cheapest items until the side holds, and returns the last one with the value of its
// column. That item is empty if none is needed. It returns false if all of them are not enough.
func (p *knapsackProof) fill() (last item, value number, filled bool) {
	lack := p.side.rhs
	for _, it := range p.items {
		lack = lack.minus((*p.box.bound(it.term)).rhs.times(it.value.abs()))
	}
	if lack.sign() <= 0 {
		return item{}, zero, true
	}
	for _, it := range p.items {
		bounds := p.box[it.column]
		width, weight := bounds[0].rhs.plus(bounds[1].rhs).negated(), it.value.abs()
		if gain := width.times(weight); gain.below(lack) {
			lack = lack.minus(gain)
			continue
		}
		from := *p.box.bound(it.term)
		return it, from.rhs.plus(lack.over(weight)).times(integer(int64(it.value.sign()))), true
	}
	return item{}, zero, false
}
