package certify

import (
	"math/bits"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/record"
)

// A literal is a column or its complement, with its coefficient in a cut as its cost.
//
// A cheapest cover does not need a literal if some others cover its rows at no greater cost. Those others
// then stand in for it, and in a dense model they do so for most literals. The proof leaves such a literal
// out, and adds its column to each that stands in for it. The covering rows hold for those sums of
// columns too, and the cut on the sums implies the given cut.
type literal struct {
	ids        []int32 // its own, and then those that it stands in for; as in [record.Cover]
	cost       int64
	continuous bool
}

// A literalSet is a set of places among the literals of a search, as bits.
type literalSet []uint64

func (s literalSet) has(k int) bool { return s[k/64]>>(k%64)&1 != 0 }
func (s literalSet) add(k int)      { s[k/64] |= 1 << (k % 64) }
func (s literalSet) remove(k int)   { s[k/64] &^= 1 << (k % 64) }

func (s literalSet) meets(other literalSet) bool {
	for w, word := range s {
		if word&other[w] != 0 {
			return true
		}
	}
	return false
}

// all yields the places, rising.
func (s literalSet) all(yield func(int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// A coverSearch is the search for the cheapest covers of the covering rows of a cut, where the cut's
// coefficients are the costs. It only guides the proof, so a fault in it can cost the cut, but cannot make
// a false step.
type coverSearch struct {
	*covercut.Guide
	literals []literal     // the columns of the guide
	start    covercut.Open // before any literal is taken
	rhs      int64         // of the cut, less what its fixed literals give
	taken    literalSet
}

// newCoverSearch returns the search for a cut, or nil if that has too many rows. Literals that cost
// nothing count as taken from the start, and those that b fixes are at their values.
func (s *statement) newCoverSearch(cover *record.Cover, b box, work *int64) *coverSearch {
	p := &coverSearch{rhs: cover.OnLiterals.RHS}
	var columns []covercut.Column
	place := make(map[int32]int, len(cover.OnLiterals.Columns))
	for k, id := range cover.OnLiterals.Columns {
		cost, continuous := cover.OnLiterals.Coefficients[k], !s.isInteger(id%int32(len(b)))
		if value, isFixed := b.fixedValue(id); isFixed {
			p.rhs -= cost * value
		} else if cost > 0 {
			place[id], columns = len(columns), append(columns, covercut.Column{Cost: cost, Irreplaceable: continuous})
			p.literals = append(p.literals, literal{ids: []int32{id}, cost: cost, continuous: continuous})
		}
	}
	needs := make([]int, len(cover.Rows))
	for i, r := range cover.Rows {
		support, need := cover.From.Supports.At(int(r)), int(cover.From.Demand[r])
		for _, id := range support {
			if value, isFixed := b.fixedValue(id); isFixed {
				need -= int(value)
			} else if _, costs := place[id]; !costs {
				need--
			}
		}
		for _, id := range support {
			if k, costs := place[id]; costs && need > 0 {
				columns[k].Rows = append(columns[k].Rows, i)
			}
		}
		needs[i] = max(need, 0)
	}
	if p.Guide, p.start = covercut.NewGuide(needs, columns, p.rhs, work); p.Guide == nil {
		return nil
	}
	for k, others := range p.StandsFor {
		for _, other := range others {
			p.literals[k].ids = append(p.literals[k].ids, p.literals[other].ids[0])
		}
	}
	p.taken = p.newSet()
	return p
}

func (p *coverSearch) newSet() literalSet { return make(literalSet, (len(p.literals)+63)/64) }

// take takes literal k, and returns what the rows need then.
func (p *coverSearch) take(open covercut.Open, k int) covercut.Open {
	p.taken.add(k)
	return p.Take(open, k)
}

// putBack undoes the last take.
func (p *coverSearch) putBack(k int) {
	p.taken.remove(k)
	p.PutBack(k)
}
