package extform

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/sparse"
)

const (
	// leastViolation is by how much a term's copy has to miss a row for the row to be stated, and the
	// least share of a term that counts as used. It is well above the tolerance of the LP.
	leastViolation = 1e-8

	// gain is the worth of a multiplier in the LP. It is above 1 so that the LP's tolerance for the
	// duals, summed over a cut's columns, stays below [levelTolerance].
	gain = 64

	// A row of a term is stated at once in the next test if its slack is below nearSlack. Cuts have
	// a lower limit, as they are dense, and many of them are nearly alike.
	nearSlack, nearCutSlack = 0.2, 0.002
)

// mostTermCuts is how many cuts a term gathers before it gives up those that are slack. Only a test changes it.
var mostTermCuts = 1000

// A history is what the tests of one disjunction have learnt, for the next.
type history struct {
	basis lp.Basis
	terms []*termHistory // nil for a term that has never had a copy
}

// A termHistory is the part of a [history] that belongs to one term. The rows of a term are
// numbered as those of the instance, and its cuts follow.
type termHistory struct {
	rows   []int32    // that were tight, or nearly so
	cuts   []levelCut // that hold for the level below, under the term's fixings
	within []history  // of the disjunctions within the term
}

// A testLP is the LP of a [tester], as small as it can be. Only the columns above 0 get copies, and
// only the terms that fix no other column to 1. A row is stated once it is violated.
type testLP struct {
	disjunction
	at      *probe
	row     int
	history *history

	lp     lp.Series
	copies []termCopy
	duals  []float64 // of the last solve

	// Scratch.
	columns                  []int32
	values, leftover, wanted []float64
}

// A termCopy is a term in a [testLP].
type termCopy struct {
	*termHistory
	term       int
	chosen     int32   // the column that is fixed to 1, or -1
	multiplier int32   // its column in the LP
	free       []int32 // the columns that have a copy
	column     []int32 // for each column, its copy in the LP, or 0 if it has none
	place      []int32 // for each row of the term, its place in the LP, or one of the two marks below

	share float64   // the multiplier's value, scaled down if the shares would sum to more than 1
	y     []float64 // the term's point: its copies over its share
}

// The marks for a row that is not in the LP, and for one that the term covers.
const unstated, coveredByTerm = -1, -2

// key names a column or a row of the LP, with the letter that the compact form has for it.
func key(letter byte, term int, index int32) lp.Key {
	return lp.Key(letter)<<56 | lp.Key(term)<<32 | lp.Key(index)
}

// rewind goes back to before the first term.
func (s *testLP) rewind() { s.open(Compact, s.level, s.at.instance, s.row) }

// build states the LP for the disjunction on a row, with the rows and the basis of its last test.
func (s *testLP) build(at *probe, level, row int, h *history) {
	s.at, s.level, s.row, s.history, s.copies = at, level, row, h, s.copies[:0]
	s.rewind()
	if h.terms == nil {
		h.basis, h.terms = lp.Basis{}, make([]*termHistory, s.terms)
	}
	s.lp.Begin()
	for s.next() {
		if j, fixed := s.chosen(); !fixed || at.x[j] > 0 {
			s.addCopy()
		}
	}
	if len(s.copies) == 0 {
		return
	}
	s.addLinks()
	for k := range s.copies {
		for _, i := range s.copies[k].rows {
			s.state(&s.copies[k], i)
		}
	}
	s.lp.StartFrom(h.basis)
}

// addCopy adds the columns of the current term. Their upper bounds never matter where ρ < 1, but they
// let the dual simplex method start from any basis.
func (s *testLP) addCopy() {
	x, terms := s.at.x, s.history.terms
	if terms[s.term] == nil {
		terms[s.term] = &termHistory{}
	}
	s.copies = slices.Grow(s.copies, 1)[:len(s.copies)+1] // with the memory of an earlier test
	c, most := &s.copies[len(s.copies)-1], 2.0
	c.termHistory, c.term, c.chosen = terms[s.term], s.term, -1
	if j, fixed := s.chosen(); fixed {
		c.chosen, most = j, x[j]
	}
	c.multiplier = s.lp.AddColumn(key(multiplierColumn, c.term, 0), -gain, most)
	c.free, c.column, c.y = c.free[:0], zeroed(c.column, len(x)), zeroed(c.y, len(x))
	for j, uses := range s.uses {
		if uses > 0 && x[j] > 0 {
			c.free, c.column[j] = append(c.free, int32(j)), s.lp.AddColumn(key(copyColumn, c.term, int32(j)), 0, x[j])
		}
	}
	c.place = resized(c.place, len(s.hit)+len(c.cuts))
	for i := range c.place {
		c.place[i] = unstated
		if !s.isCut(int32(i)) && (s.hit[i] || s.at.covered[i]) {
			c.place[i] = coveredByTerm
		}
	}
}

// addLinks adds the rows that keep the copies of each column within its value.
func (s *testLP) addLinks() {
	for j, x := range s.at.x {
		if x == 0 {
			continue
		}
		s.columns, s.values = s.columns[:0], s.values[:0]
		for k := range s.copies {
			if c := &s.copies[k]; c.chosen == int32(j) {
				s.columns, s.values = append(s.columns, c.multiplier), append(s.values, 1)
			} else {
				s.addEntry(c, int32(j), 1)
			}
		}
		s.lp.AddRow(key(linkRow, 0, int32(j)), math.Inf(-1), x, s.columns, s.values)
	}
}

// addEntry adds a term's copy of column j, if it has one, to the row under way.
func (s *testLP) addEntry(c *termCopy, j int32, value float64) {
	if c.column[j] > 0 {
		s.columns, s.values = append(s.columns, c.column[j]), append(s.values, value)
	}
}

// isCut reports whether row i of a term is one of its cuts.
func (s *testLP) isCut(i int32) bool { return int(i) >= len(s.hit) }

// cutAt returns the cut that is row i of a term.
func (s *testLP) cutAt(c *termCopy, i int32) *levelCut { return &c.cuts[int(i)-len(s.hit)] }

// state adds row i of a term to the LP.
func (s *testLP) state(c *termCopy, i int32) {
	s.columns, s.values = append(s.columns[:0], c.multiplier), append(s.values[:0], -1)
	if s.isCut(i) {
		cut := s.cutAt(c, i)
		for k, j := range cut.columns {
			s.addEntry(c, j, float64(cut.values[k])/unit)
		}
	} else {
		for _, j := range s.at.positive.At(int(i)) {
			s.addEntry(c, j, 1)
		}
	}
	c.place[i] = s.lp.AddRow(key(coverRow, c.term, i), 0, math.Inf(1), s.columns, s.values)
}

// solve solves the stated rows, gives each term its share and its point, and returns ρ.
func (s *testLP) solve(ctx context.Context) (rho float64, err error) {
	point, duals, err := s.lp.Solve(ctx)
	if err != nil {
		return 0, err
	}
	s.duals = duals
	for k := range s.copies {
		rho += point[s.copies[k].multiplier]
	}
	s.leftover, s.wanted = append(s.leftover[:0], s.at.x...), zeroed(s.wanted, len(s.at.x))
	for k := range s.copies {
		c := &s.copies[k]
		if c.share = point[c.multiplier] / max(rho, 1); c.share < leastViolation {
			c.share = 0
			continue
		}
		if c.chosen >= 0 {
			s.leftover[c.chosen] -= c.share
		}
		for _, j := range c.free {
			taken := min(point[c.column[j]], c.share)
			c.y[j], s.leftover[j], s.wanted[j] = taken/c.share, s.leftover[j]-taken, s.wanted[j]+(c.share-taken)
		}
	}
	s.spreadLeftover()
	return rho, nil
}

// spreadLeftover raises the terms' points toward 1 with what the LP has not used of each column.
// They then satisfy most of the rows that are not stated.
func (s *testLP) spreadLeftover() {
	for k := range s.copies {
		c := &s.copies[k]
		for _, j := range c.free {
			if c.share > 0 && s.leftover[j] > 0 && s.wanted[j] > 0 {
				c.y[j] += float64((1 - c.y[j]) * min(s.leftover[j]/s.wanted[j], 1))
			}
		}
	}
}

// activity returns the value of row i of a term at the term's point. The row asks for 1.
func (s *testLP) activity(c *termCopy, i int32) (sum float64) {
	if s.isCut(i) {
		cut := s.cutAt(c, i)
		return sparse.Dot(cut.columns, cut.values, c.y) / unit
	}
	for _, j := range s.at.positive.At(int(i)) {
		sum += c.y[j]
	}
	return sum
}

// stateViolated states the rows that the terms' points violate, and reports whether there were any.
// It also returns the sum of the shares, each lowered until its copies satisfy all rows.
func (s *testLP) stateViolated() (reach float64, stated bool) {
	for k := range s.copies {
		c, least := &s.copies[k], 1.0
		for i, place := range c.place {
			if place == coveredByTerm || c.share == 0 {
				continue
			}
			activity := s.activity(c, int32(i))
			least = min(least, activity)
			if place == unstated && c.share*(1-activity) > leastViolation {
				s.state(c, int32(i))
				stated = true
			}
		}
		reach += float64(c.share * least)
	}
	return reach, stated
}

// remember keeps the basis, and the rows that the next test is likely to need.
func (s *testLP) remember() {
	basis := s.history.basis
	s.lp.Save(basis)
	for k := range s.copies {
		c := &s.copies[k]
		c.rows = c.rows[:0]
		for i := range int32(len(c.place)) {
			near := nearSlack
			if s.isCut(i) {
				near = nearCutSlack
			}
			if c.place[i] >= 0 && (basis.Binds(key(coverRow, c.term, i)) || c.share > 0 && s.activity(c, i) < 1+near) {
				c.rows = append(c.rows, i)
			}
		}
	}
	for k := range s.copies {
		if c := &s.copies[k]; len(c.cuts) > mostTermCuts {
			s.dropSlackCuts(c)
			clear(basis) // which knows the cuts by their old numbers
		}
	}
}

// dropSlackCuts leaves a term only the cuts among its remembered rows.
func (s *testLP) dropSlackCuts(c *termCopy) {
	var kept []levelCut
	for k, i := range c.rows {
		if s.isCut(i) {
			c.rows[k], kept = int32(len(s.hit)+len(kept)), append(kept, *s.cutAt(c, i))
		}
	}
	c.cuts = kept
}
