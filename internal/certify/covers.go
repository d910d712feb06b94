package certify

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/extform/extform/internal/covercut"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
)

// A rowSet is a set of the covering rows of one cut, as bits.
type rowSet [covercut.MaxRows / 64]uint64

func (s *rowSet) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s *rowSet) meets(other *rowSet) bool {
	var shared uint64
	for w := range s {
		shared |= s[w] & other[w]
	}
	return shared != 0
}

func (s *rowSet) count() (rows int) {
	for _, word := range s {
		rows += bits.OnesCount64(word)
	}
	return rows
}

// demands say what the rows still need. Set k has those that need more than k literals.
type demands [covering.MaxDemand]rowSet

// first returns the first row that needs a literal, or -1.
func (d *demands) first() int {
	for w, word := range d[0] {
		if word != 0 {
			return 64*w + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// of returns how many literals row i needs.
func (d *demands) of(i int) (need int) {
	for k := range d {
		need += int(d[k][i/64] >> (i % 64) & 1)
	}
	return need
}

// after returns what the rows need once a literal of these rows is taken.
func (d demands) after(rows *rowSet) demands {
	for w, met := range rows {
		for k := range len(d) - 1 {
			d[k][w] = d[k][w]&^met | d[k+1][w]&met
		}
		d[len(d)-1][w] &^= met
	}
	return d
}

// without returns the demands of all rows but i.
func (d demands) without(i int) demands {
	for k := range d {
		d[k][i/64] &^= 1 << (i % 64)
	}
	return d
}

// A literal is a column or its complement, with its coefficient in a cut as its cost.
//
// A cheapest cover does not need a literal if some others cover its rows at no greater cost. Those others
// then stand in for it, and in a dense model they do so for most literals. The proof leaves such a literal
// out, and adds its column to each that stands in for it. The covering rows hold for those sums of
// columns too, and the cut on the sums implies the given cut.
type literal struct {
	ids        []int32 // its own, and then those that it stands in for; as in [record.Cover]
	cost       int64
	rows       rowSet
	plain      bool // all its rows have a demand of 1, so they are done once it is taken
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

// A coverSearch finds the cheapest covers of the covering rows of a cut, where the cut's coefficients
// are the costs. It works depth first, and knows which literals it has taken on the way down.
type coverSearch struct {
	literals []literal // by rising cost
	members  [][]int   // for each row, the places of its literals, rising
	start    demands   // before any literal is taken
	rhs      int64     // of the cut, less what its fixed literals give

	taken   literalSet
	counted []int // those of the taken literals that are not plain

	known map[uint64]int64 // the results of least, by fingerprint
	work  *int64           // that is left
}

// newCoverSearch returns the search for a cut with at most [covercut.MaxRows] rows. Literals that cost
// nothing count as taken from the start, and those that b fixes are at their values.
func (s *statement) newCoverSearch(cover *record.Cover, b box, work *int64) *coverSearch {
	p := &coverSearch{rhs: cover.OnLiterals.RHS, members: make([][]int, len(cover.Rows)), known: map[uint64]int64{}, work: work}
	var literals []literal
	place := make(map[int32]int, len(cover.OnLiterals.Columns))
	for k, id := range cover.OnLiterals.Columns {
		cost := cover.OnLiterals.Coefficients[k]
		if value, isFixed := b.fixedValue(id); isFixed {
			p.rhs -= cost * value
		} else if cost > 0 {
			place[id] = len(literals)
			literals = append(literals, literal{ids: []int32{id}, cost: cost, continuous: !s.isInteger(id % int32(len(b)))})
		}
	}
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
				literals[k].rows.add(i)
			}
		}
		for k := range max(need, 0) {
			p.start[k].add(i)
		}
	}
	slices.SortStableFunc(literals, func(a, b literal) int { return cmp.Or(cmp.Compare(a.cost, b.cost), b.rows.count()-a.rows.count()) })
	for _, l := range literals {
		p.add(l)
	}
	p.taken = p.newSet()
	return p
}

// add adds a literal, unless the cheaper ones so far can stand in for it.
func (p *coverSearch) add(l literal) {
	l.plain = !l.rows.meets(&p.start[1])
	if l.plain && !l.continuous && l.cost < p.rhs && p.standIn(l.ids[0], demands{l.rows}, l.cost) {
		return
	}
	for i := range literalSet(l.rows[:]).all {
		p.members[i] = append(p.members[i], len(p.literals))
	}
	p.literals = append(p.literals, l)
}

func (p *coverSearch) newSet() literalSet { return make(literalSet, (len(p.literals)+63)/64) }

// standIn seeks plain literals that cover some rows within a budget, and lets them stand in for another.
func (p *coverSearch) standIn(id int32, open demands, budget int64) bool {
	i := open.first()
	if i < 0 {
		return true
	}
	for _, k := range p.members[i] {
		l := &p.literals[k]
		if *p.work--; l.cost > budget || *p.work < 0 {
			break
		}
		if l.plain && p.standIn(id, open.after(&l.rows), budget-l.cost) {
			l.ids = append(l.ids, id)
			return true
		}
	}
	return false
}

// take takes literal k, and returns what the rows need then.
func (p *coverSearch) take(open demands, k int) demands {
	if p.taken.add(k); !p.literals[k].plain {
		p.counted = append(p.counted, k)
	}
	return open.after(&p.literals[k].rows)
}

// putBack undoes the last take.
func (p *coverSearch) putBack(k int) {
	if p.taken.remove(k); !p.literals[k].plain {
		p.counted = p.counted[:len(p.counted)-1]
	}
}

// least returns the cost of the cheapest cover of the open rows by literals that are not taken, but
// at most the right side of the cut. The result is void once the work has run out. It only guides
// the proof, so a wrong one can cost the cut, but cannot make a false step.
func (p *coverSearch) least(open demands) int64 {
	i := open.first()
	if i < 0 {
		return 0
	}
	key := p.fingerprint(&open)
	least, isKnown := p.known[key]
	if isKnown {
		return least
	}
	least = p.rhs
	for _, k := range p.members[i] {
		if *p.work--; p.literals[k].cost >= least || *p.work < 0 {
			break
		}
		if !p.taken.has(k) {
			least = min(least, p.literals[k].cost+p.least(p.take(open, k)))
			p.putBack(k)
		}
	}
	p.known[key] = least
	return least
}

// fingerprint returns a hash of the open rows, and of the taken literals that they cannot use again.
func (p *coverSearch) fingerprint(open *demands) (hash uint64) {
	const spread = 0x9e3779b97f4a7c15 // its multiples differ in many bits
	mix := func(v uint64) uint64 {
		high, low := bits.Mul64(v^spread, 0xd6e8feb86659fd93)
		return high ^ low
	}
	for _, k := range p.counted {
		if p.literals[k].rows.meets(&open[0]) {
			hash += mix(mix(uint64(k)))
		}
	}
	for k := range open {
		for w, word := range open[k] {
			if word != 0 { // most are 0, as few cuts have the most rows and the greatest demand
				hash = mix(hash+uint64(k*len(open[k])+w)*spread) ^ word
			}
		}
	}
	return hash
}
