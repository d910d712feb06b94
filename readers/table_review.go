package readers

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
)

// A cellSurvey sums up the cells of a table, which are not kept.
type cellSurvey struct {
	least, most  float64 // of the numbers
	distanceLine int     // the first with a number other than 0 and 1

	missing, missingLine int // how many cells are, and the first

	// These count the cells of clients that are also sites. Those of a client's own
	// site are on the diagonal.
	diagonal, missingOnDiagonal int
	above, below                int // the cells that are not missing
	pairedWithItself            bool
}

func newCellSurvey() cellSurvey { return cellSurvey{least: math.Inf(1), most: math.Inf(-1)} }

func (s *cellSurvey) noteNumber(v float64, line int) {
	if v < s.least {
		s.least = v
	}
	if v > s.most {
		s.most = v
	}
	if s.distanceLine == 0 && v != 0 && v != 1 {
		s.distanceLine = line
	}
}

func (s *cellSurvey) noteMissing(line int) {
	if s.missing == 0 {
		s.missingLine = line
	}
	s.missing++
}

// notePosition counts a cell that is so many columns to the right of the diagonal.
func (s *cellSurvey) notePosition(kind cellKind, offset int32) {
	switch {
	case offset == 0:
		s.diagonal++
		if kind == cellMissing {
			s.missingOnDiagonal++
		}
	case kind == cellMissing:
	case offset > 0:
		s.above++
	default:
		s.below++
	}
}

// review looks at the whole table for signs that it does not mean what it was read as.
func (t *table) review() error {
	if len(t.clients.all) == 0 || len(t.sites.all) == 0 {
		return t.src.FaultAt(t.src.Line, "the file ends before it has named both a client and a site")
	}
	if err := t.reviewLabels(); err != nil {
		return err
	}
	if err := t.reviewRange(); err != nil {
		return err
	}
	if t.within == 0 {
		return nil
	}
	return t.reviewGaps()
}

// reviewLabels looks for a matrix whose first line or column is data, and for labels
// that may be slips.
func (t *table) reviewLabels() error {
	h := t.header
	corner := h.Cell(h.client)
	if h.sites == nil {
		t.noticeTwins(&t.clients)
		t.noticeTwins(&t.sites)
		return nil
	}
	if corner == "" || headsLabels(corner) {
		return nil
	}
	for _, edge := range []struct {
		*places
		where string
	}{{&t.clients, "column"}, {&t.sites, "line"}} {
		if !edge.areNumbers() {
			continue
		}
		doubt := fmt.Sprintf("the numbers in the first %s, after %s, could be labels or data", edge.where, scan.Quote(corner))
		const remedy = "; a matrix needs labels there, and an empty first cell confirms that these are"
		if slices.ContainsFunc(edge.List, func(label string) bool { return strings.Trim(label, "0.,") == "" }) { // a place's distance from itself
			return t.src.FaultAt(h.Line, doubt+remedy)
		}
		t.src.Notice(h.Line, doubt+", and are taken for labels"+remedy)
	}
	return nil
}

// noticeTwins gives a notice of the first two labels that differ only in case or blanks.
func (t *table) noticeTwins(p *places) {
	first := make(map[string]int, len(p.List))
	for k, label := range p.List {
		key := strings.ToLower(strings.Join(strings.Fields(label), " "))
		if twin, found := first[key]; found {
			t.src.Notice(p.all[k].line, scan.Quote(label)+" and "+scan.Quote(p.List[twin])+" are taken for two places")
			return
		}
		first[key] = k
	}
}

// reviewRange refuses distances without a reach, and a reach without distances.
func (t *table) reviewRange() error {
	s, h := t.seen, t.header
	line := s.distanceLine
	if line == 0 && distanceHeading.matches(h.Cell(h.distance)) {
		line = h.Line
	}
	switch {
	case s.least > s.most:
	case t.within == 0 && line > 0:
		return t.src.FaultAt(line, fmt.Sprintf("the table has distances, from %s to %s; say with -within up to which distance a site serves a client",
			shown(s.least), shown(s.most)))
	case t.within > 0 && line == 0:
		return t.src.FaultAt(0, "the table has only 0 and 1, which say whether a site serves a client and are no distances; leave out -within")
	}
	return nil
}

// reviewGaps deals with the distances that a table leaves out. People leave out those
// that are too long, but also those from a place to itself, and half of a matrix.
func (t *table) reviewGaps() error {
	s := t.seen
	var own []pair
	for i, label := range t.clients.List {
		if j := t.sites.Find([]byte(label)); j >= 0 {
			own = append(own, newPair(int32(i), j))
		}
	}
	square := len(own) == len(t.clients.all) && len(own) == len(t.sites.all)
	if half := len(own) * (len(own) - 1) / 2; square && half > 1 && min(s.above, s.below) == 0 && max(s.above, s.below) == half {
		return t.src.FaultAt(s.missingLine, "one half of the matrix is empty; fill it in, with inf where there is no way")
	}
	switch {
	case s.diagonal > 1 && s.missingOnDiagonal == s.diagonal:
		t.src.Notice(0, "took the empty cells from each place to itself for a distance of 0")
		for _, p := range own {
			t.serve(p.client(), p.site())
			t.clients.all[p.client()].nearest = 0
		}
		s.missing -= s.diagonal
	case t.header.sites == nil && 2*len(own) > len(t.clients.all) && !s.pairedWithItself:
		t.src.Notice(0, "no line pairs a place with itself, so a site does not serve the client of its own name")
	}
	if s.missing > 0 {
		t.src.Notice(s.missingLine, fmt.Sprintf("cells without a distance, %d in all, are taken to be out of reach; inf says that without this warning", s.missing))
	}
	return t.src.Err
}
