package siting

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
)

const skipFlag = "-skip-incomplete"

// gapOf returns the first of some facts that the files give for others, but not for p. A built site needs no cost.
func (s *side) gapOf(p place, facts []fact) (f fact, found bool) {
	for _, f := range facts {
		if s.facts[f].title != "" && math.IsNaN(p.facts[f]) && (f != costFact || !p.isBuilt()) {
			return f, true
		}
	}
	return 0, false
}

// incomplete returns the places that lack one of some facts.
func (s *side) incomplete(facts []fact) (places []int) {
	for k, p := range s.all {
		if _, found := s.gapOf(p, facts); found {
			places = append(places, k)
		}
	}
	return places
}

// describeGap says what a place lacks, and returns where that fact is given.
func (s *side) describeGap(k int, facts []fact) (o origin, line int, text string) {
	f, _ := s.gapOf(s.all[k], facts)
	o = s.facts[f]
	return o, max(o.line, s.all[k].line), scan.Quote(s.List[k]) + " has no " + o.role.noun()
}

// lacking returns the error for the places that lack one of some facts, or nil.
func (s *side) lacking(facts ...fact) error {
	places := s.incomplete(facts)
	if places == nil {
		return nil
	}
	o, line, text := s.describeGap(places[0], facts)
	text += fmt.Sprintf(" (places with such a gap: %d of %d)", len(places), len(s.all))
	var readings []reading
	if len(places) < len(s.all) {
		readings = append(readings, reading{skipFlag, "leave those places out"})
	}
	if !o.role.isCoordinate() && o.flag != "" {
		readings = append(readings, reading{flag(o.role, noColumn), fmt.Sprintf("give each place the %s 1", o.role)})
	}
	return ask(s.in.File, line, text, readings...)
}

// skipIncomplete leaves out the places that lack something which a question needs.
func (r *reader) skipIncomplete(q Question) {
	var ofClients, ofSites []fact
	if q.Spend > 0 || q.Choose > 0 && (q.Within > 0 || r.summary.YesOrNo) {
		ofClients = append(ofClients, weightFact)
	}
	if q.Spend > 0 || q.Choose == 0 {
		ofSites = append(ofSites, costFact)
	}
	if r.table == nil {
		ofClients, ofSites = append(ofClients, xFact, yFact), append(ofSites, xFact, yFact)
	}
	if r.table == nil && r.siteList == nil {
		r.drop(&r.clients, slices.Concat(ofClients, ofSites))
		r.clientsAreSites()
		return
	}
	clients, sites := r.drop(&r.clients, ofClients), r.drop(&r.sites, ofSites)
	if r.summary.Incomplete == 0 {
		return
	}
	all := r.pairs.all()
	r.pairs = pairStore{}
	for p := range all {
		if i, j := clients[p.client], sites[p.site]; i >= 0 && j >= 0 {
			r.pairs.add(pair{i, j, p.distance})
		}
	}
	if r.summary.YesOrNo {
		r.summary.Count = int64(r.pairs.count)
	}
	if len(r.sites.all) < len(sites) { // the nearest site of a client may be gone
		for i := range r.clients.all {
			r.clients.all[i].nearest = math.Inf(1)
		}
	}
}

// drop removes the places of s that lack one of some facts, unless that is all of them. It returns
// the new number of each place, or -1.
func (r *reader) drop(s *side, facts []fact) (numbers []int32) {
	gone := s.incomplete(facts)
	if len(gone) == len(s.all) { // they are refused later, with the reason
		gone = nil
	}
	if gone != nil {
		_, line, gap := s.describeGap(gone[0], facts)
		text := fmt.Sprintf("left out %d of the %d places as incomplete", len(gone), len(s.all))
		if built := len(where(gone, func(k int) bool { return s.all[k].isBuilt() })); built > 0 {
			text += fmt.Sprintf(", %d of them built", built)
		}
		s.in.Notice(line, text+"; "+gap)
		r.summary.Incomplete += len(gone)
	}
	var labels []string
	var kept []place
	for k, p := range s.all {
		if _, isGone := slices.BinarySearch(gone, k); isGone {
			numbers = append(numbers, -1)
			continue
		}
		numbers, labels, kept = append(numbers, int32(len(kept))), append(labels, s.List[k]), append(kept, p)
	}
	s.List, s.all = labels, kept
	s.Index()
	return numbers
}
