package siting

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
)

// A survey sums up the cells of a table, most of which are not kept.
type survey struct {
	numbers          int64
	least, most      float64
	distanceLine     int  // the first with a number other than 0 and 1
	headedAsDistance bool // the heading says that even 0 and 1 are distances

	hasNoDistances bool // the table has been refused as one of yes and no

	missing, missingLine int // how many cells are, and the first

	diagonal   diagonal // of a matrix
	transposed bool     // its lines are the sites

	// In a list of pairs, these count the lines, and those that pair a label with itself.
	listed, withItself, zeroWithItself int
	firstListed                        []pair
}

func newSurvey() survey {
	return survey{least: math.Inf(1), most: math.Inf(-1), diagonal: diagonal{least: math.Inf(1)}}
}

func (s *survey) noteNumber(v float64, line int) {
	s.numbers++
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

func (s *survey) hasOnly0And1() bool {
	return s.numbers > 0 && s.distanceLine == 0 && !s.headedAsDistance
}

func (s *survey) noteMissing(line int) {
	if s.missing == 0 {
		s.missingLine = line
	}
	s.missing++
}

// noteListed counts a line of a list of pairs.
func (s *survey) noteListed(p pair, withItself bool, src *source.File) {
	const (
		mostKept  = 100_000
		keptBytes = source.Growth*16 + 80 // with its entry in a map
	)
	s.listed++
	if withItself {
		s.withItself++
		s.zeroWithItself += count(p.distance == 0)
	} else if len(s.firstListed) < mostKept && src.Book(keptBytes) {
		s.firstListed = source.Push(s.firstListed, p)
	}
}

// review looks at the whole table for signs that it does not mean what it was read as.
func (r *reader) review() error {
	in, s := r.table, r.survey
	if in.Err != nil {
		return in.Err
	}
	if len(r.clients.all) == 0 || len(r.sites.all) == 0 {
		return in.Fault("the file ends before it has named both a client and a site")
	}
	line := s.distanceLine
	if line == 0 && (s.headedAsDistance || r.summary.Unit != "") {
		line = in.Header.Line
	}
	switch {
	case s.numbers == 0:
	case r.within == 0 && line > 0:
		return in.FaultAt(line, fmt.Sprintf("the table has distances, from %s to %s; say with -within up to which distance a site serves a client",
			shown(s.least), shown(s.most)))
	case r.within > 0 && line == 0:
		r.survey.hasNoDistances = true
		return in.FaultAt(0, "the table has only 0 and 1, which say whether a site serves a client and are no distances; leave out -within")
	}
	if r.within == 0 {
		r.summary.YesOrNo, r.summary.Count = true, int64(r.pairs.count)
		return nil
	}
	if r.summary.Count = s.numbers; s.numbers > 0 {
		r.summary.Least, r.summary.Most = s.least, s.most
	}
	if s.missing > 0 {
		in.Notice(s.missingLine, fmt.Sprintf("cells without a distance, %d in all, are taken to be out of reach; inf says that without this warning", s.missing))
	}
	return nil
}

// noticeManySites points out that clients and sites may have changed places.
func (r *reader) noticeManySites(remedy string) {
	if clients, sites := len(r.clients.all), len(r.sites.all); sites > clients {
		r.table.Notice(r.table.Header.Line, fmt.Sprintf("the %d sites (%s) outnumber the %d clients (%s); if they have changed places, give %s",
			sites, r.sites.title, clients, r.clients.title, remedy))
	}
}

// sharedLabels returns a pair for each label that is both a client and a site.
func (r *reader) sharedLabels() (own []pair) {
	for i, label := range r.clients.List {
		if j := r.sites.find(label); j >= 0 {
			own = append(own, pair{int32(i), j, 0})
		}
	}
	return own
}

// completePairs deals with the lines that a list leaves out when its clients and sites are one
// set of places: those from a place to itself, and one of each two directions. Equal labels
// alone do not show one set, since clients and sites are often both numbered from 1.
func (r *reader) completePairs(headedApart bool) {
	const leastNumbered, leastSimilar = 4, 6 // places and pairs; fewer numbers fall into such patterns by chance
	in, s, own := r.table, r.survey, len(r.sharedLabels())
	clients, sites := len(r.clients.all), len(r.sites.all)
	if own == 0 || s.zeroWithItself < s.withItself {
		return
	}
	var (
		places                 = clients + sites - own
		between                = s.listed - s.withItself
		areNames               = slices.ContainsFunc(r.clients.List, func(label string) bool { return sheet.KindOf(label) != sheet.Number })
		twoWay, equal, similar = r.twoWayPairs()
		isHalf                 = twoWay == 0 && places > 2 && between == places*(places-1)/2 && (areNames || places >= leastNumbered)
		isNetwork              = twoWay == 0 && areNames && !headedApart && s.withItself == 0 && own > 1 && 2*own >= min(clients, sites) && own < min(clients, sites)
		lacksOnlyOwn           = between == clients*sites-own && own > 1 && areNames
		isSymmetric            = twoWay > 1 && equal == twoWay || twoWay > 0 && (areNames || twoWay >= leastSimilar) && 10*similar >= 9*twoWay
	)
	switch {
	case isHalf || isNetwork:
		r.mirror()
		r.serveThemselves()
		in.Notice(0, "the lines join one set of places, each pair once, so took each distance for both directions, and a place to be at 0 from itself")
	case s.withItself > 0:
	case lacksOnlyOwn || isSymmetric:
		r.serveThemselves()
		in.Notice(0, "no line pairs a place with itself, so took that distance to be 0")
	case 2*own > min(clients, sites):
		in.Notice(0, "no line pairs a place with itself, so a site does not serve the client of its own name")
	}
}

// twoWayPairs counts the pairs that the first lines list in both directions, and those of
// them whose two distances are equal, and those where they are similar.
func (r *reader) twoWayPairs() (twoWay, equal, similar int) {
	const rounding, oneWayStreets = 0.001, 0.25 // how much the directions may differ, relative to the longer
	seen := make(map[[2]int32]float64, len(r.survey.firstListed))
	for _, p := range r.survey.firstListed {
		seen[[2]int32{p.client, p.site}] = p.distance
		if back, ok := seen[[2]int32{r.clients.find(r.sites.List[p.site]), r.sites.find(r.clients.List[p.client])}]; ok {
			twoWay++
			equal += count(math.Abs(back-p.distance) <= rounding*back)
			similar += count(math.Abs(back-p.distance) <= oneWayStreets*max(back, p.distance))
		}
	}
	return twoWay, equal, similar
}

// mirror makes each place both a client and a site, and adds the reverse of each pair.
func (r *reader) mirror() {
	for _, label := range slices.Concat(r.clients.List, r.sites.List) {
		r.clients.add(label, r.table.Header.Line)
		r.sites.add(label, r.table.Header.Line)
	}
	for p := range r.pairs.all() {
		r.serve(r.clients.find(r.sites.List[p.site]), r.sites.find(r.clients.List[p.client]), p.distance)
	}
}

func (r *reader) serveThemselves() {
	for _, p := range r.sharedLabels() {
		r.serve(p.client, p.site, 0)
	}
}
