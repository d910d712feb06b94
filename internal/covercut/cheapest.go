package covercut

import (
	"cmp"
	"math/bits"
	"slices"
)

// cheapest finds the least cost of covering some rows, by an exact search in integers.
type cheapest struct {
	demands demands
	choices [MaxRows][]choice // for each row, its columns that are not counted
	counted []choice          // by their first rows
	standIn []replacement

	// known has what was found when so many counted columns had been decided.
	known []memo

	// barred lists counted columns that a cover may not use. Results that depend on it are in knownIfBarred.
	barred        []int
	knownIfBarred map[barredState]int64

	steps int64 // that are left
}

// A choice is a column, with the units of demand that it meets.
type choice struct {
	rows mask
	cost int64

	name          int32 // for the caller
	irreplaceable bool
}

// A replacement says that one column is among those that stand in for another.
type replacement struct{ by, of int32 }

// A memo has the cost of the least cover for each set of open units that was met.
type memo struct {
	open maskIndex
	cost []int64
}

// A barredState is a state of the search, with a hash of the barred columns that matter there.
type barredState struct {
	open    mask
	decided int
	barred  uint64
}

// arrange starts a search. It sorts the columns by rising cost, and then into the choices of their rows and
// the counted ones. It leaves out one that costs the limit or more. It also leaves out one that is not
// counted if those before it cover its rows at no more cost, since they can stand in for it in any cover.
// That is most columns of a dense model.
func (s *cheapest) arrange(columns []choice, limit int64) {
	s.counted, s.standIn = s.counted[:0], s.standIn[:0]
	for i := range s.demands.units {
		s.choices[i] = s.choices[i][:0]
	}
	slices.SortStableFunc(columns, func(a, b choice) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), b.rows.count()-a.rows.count())
	})
	for _, c := range columns {
		switch {
		case c.cost >= limit:
		case s.demands.counts(c.rows):
			s.counted = append(s.counted, c)
		case c.irreplaceable || !s.replace(c.name, c.rows, c.cost):
			for i := range c.rows.rows {
				s.choices[i] = append(s.choices[i], c)
			}
		}
	}
	slices.SortStableFunc(s.counted, func(a, b choice) int { return a.rows.first() - b.rows.first() })
	for len(s.known) <= len(s.counted) {
		s.known = append(s.known, memo{})
	}
	for k := range len(s.counted) + 1 {
		s.known[k].open.reset(0)
		s.known[k].cost = s.known[k].cost[:0]
	}
}

// replace seeks a cover of the open rows within the budget, and lets it stand in for a column.
func (s *cheapest) replace(name int32, open mask, budget int64) bool {
	if open.empty() {
		return true
	}
	for _, c := range s.choices[open.first()] { // by rising cost
		s.steps--
		if c.cost > budget || s.steps <= 0 {
			break
		}
		if s.replace(name, open.without(c.rows), budget-c.cost) {
			s.standIn = append(s.standIn, replacement{by: c.name, of: name})
			return true
		}
	}
	return false
}

// least returns the cost of the least cover of the open units without the first so many counted
// columns, or [noCover] if there is none. The result is void once the steps have run out.
func (s *cheapest) least(open mask, decided int) int64 {
	if open.empty() {
		return 0
	}
	for decided < len(s.counted) && (s.counted[decided].rows.and(open).empty() || slices.Contains(s.barred, decided)) {
		decided++
	}
	if barred := s.hashOfBarred(open, decided); barred != 0 {
		state := barredState{open, decided, barred}
		if _, isKnown := s.knownIfBarred[state]; !isKnown {
			s.knownIfBarred[state] = s.branch(open, decided)
		}
		return s.knownIfBarred[state]
	}
	known := &s.known[decided]
	k, isNew := known.open.number(open)
	if isNew {
		known.cost = append(known.cost, 0)
		least := s.branch(open, decided)
		known.cost[k] = least
	}
	return known.cost[k]
}

// branch is least for a new state. It decides the next counted column if that meets the first open row,
// and otherwise tries each choice of that row.
func (s *cheapest) branch(open mask, decided int) int64 {
	least, first := int64(noCover), open.first()
	if decided < len(s.counted) && s.counted[decided].rows.first() <= first {
		c := s.counted[decided]
		if s.steps -= 2; s.steps > 0 {
			least = min(s.least(open, decided+1), c.cost+s.least(s.demands.after(open, c.rows), decided+1))
		}
		return least
	}
	for _, c := range s.choices[first] {
		if s.steps--; s.steps <= 0 {
			break
		}
		least = min(least, c.cost+s.least(open.without(c.rows), decided))
	}
	return least
}

// hashOfBarred returns a hash of the barred columns that a state could otherwise use, or 0 if there are none.
func (s *cheapest) hashOfBarred(open mask, decided int) (hash uint64) {
	for _, k := range s.barred {
		if k > decided && !s.counted[k].rows.and(open).empty() {
			high, low := bits.Mul64(uint64(k)*0x9e3779b97f4a7c15, 0xd6e8feb86659fd93) // any large odd numbers
			hash += high ^ low
		}
	}
	return hash
}
