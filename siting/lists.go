package siting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
)

func (r *reader) listOf(s *side) *input {
	if s.role == RoleClient {
		return r.clientList
	}
	return r.siteList
}

// hits returns, for each column of a list, how many of these labels it has.
func (in *input) hits(labels []string) map[*column]int {
	wanted := make(map[string]bool, len(labels))
	for _, label := range labels {
		wanted[sheet.Label(label)] = true
	}
	hits := map[*column]int{}
	for _, c := range in.columns {
		if named := in.named[c]; named == "" || named.isLabel() {
			hits[c] = len(where(in.labelsIn(c), func(label string) bool { return wanted[label] }))
		}
	}
	return hits
}

// mostHits returns how many of these labels the best column of a list has. A nil list has none.
func (in *input) mostHits(labels []string) (most int) {
	if in != nil {
		for _, hits := range in.hits(labels) {
			most = max(most, hits)
		}
	}
	return most
}

// lists reports whether a list has most of the labels in a column of the table.
func (in *input) lists(table *input, c *column) bool {
	return in != nil && c.Distinct <= 2*len(in.lines) && 2*in.mostHits(table.labelsIn(c)) > c.Distinct
}

// isAmong reports whether most of the places in a list are among these headings.
func (in *input) isAmong(headings []string) bool {
	return in != nil && 2*in.mostHits(headings) > len(in.lines)
}

// isAsLong reports whether a list has just as many lines as a column of the table has labels.
func (in *input) isAsLong(table *input, c *column) bool {
	return in != nil && table.Complete && c.Distinct == len(in.lines)
}

// listScore rates keys by the lists that they join. A name joins more surely than a number.
func (r *reader) listScore() func(keys) int {
	known := map[*column][2]int{}
	joins := func(c *column) [2]int {
		if _, ok := known[c]; !ok {
			sure := 1 + count(c.IsText() || c.Padded)
			known[c] = [2]int{sure * count(r.clientList.lists(r.table, c)), sure * count(r.siteList.lists(r.table, c))}
		}
		return known[c]
	}
	return func(k keys) int {
		a, b := joins(k.a), joins(k.b)
		return max(a[0]+b[1], a[1]+b[0])
	}
}

// joinColumn returns the column of a list that has these labels, or nil if none has any.
func (in *input) joinColumn(labels []string, role Role) (*column, error) {
	if c := in.toldAs(role); c != nil {
		return c, nil
	}
	hits, most := in.hits(labels), in.mostHits(labels)
	columns := where(in.columns, func(c *column) bool { return 2*hits[c] > most })
	if columns == nil {
		return nil, nil
	}
	columns = prefer(columns, func(c *column) bool { return in.labelScore(c) > 0 })
	columns = prefer(columns, isOwnID)
	columns = best(columns, func(c *column) int { return hits[c] })
	for _, other := range columns[1:] {
		if !slices.Equal(in.labelsIn(other), in.labelsIn(columns[0])) {
			return columns[0], in.ask(couldEachBe(columns, "the labels of the "+string(role)+"s"), in.either(role, columns)...)
		}
	}
	return columns[0], nil
}

// join gives the places of the table what their list says about them.
func (r *reader) join(s *side, list *input, shape shape) error {
	if list == nil {
		return nil
	}
	labels, err := list.joinColumn(s.List, s.role)
	if err != nil {
		return err
	}
	if labels == nil {
		return list.FaultAt(list.Header.Line, fmt.Sprintf("no column has the labels that %s gives its %ss, such as %s%s",
			r.table.Name(), s.role, scan.Quote(s.List[0]), list.otherSpelling(s.List[0])))
	}
	listed := &side{role: s.role}
	if err := r.readList(listed, list, labels, s.role); err != nil {
		return err
	}
	if lacking := where(s.List, func(label string) bool { return listed.find(label) < 0 }); lacking != nil {
		return r.table.FaultAt(s.all[s.find(lacking[0])].line, fmt.Sprintf("%s lacks %d of the %ss, under %s: %s%s",
			list.Name(), len(lacking), s.role, scan.Quote(title(labels)), someOf(lacking), list.otherSpelling(lacking[0])))
	}
	// A list of pairs may leave out a place that is far from all others. A matrix has no reason to.
	if lacking := where(listed.List, func(label string) bool { return s.find(label) < 0 }); lacking != nil {
		line, text := listed.all[listed.find(lacking[0])].line, fmt.Sprintf("%s lacks %d of the %ss: %s", r.table.Name(), len(lacking), s.role, someOf(lacking))
		if shape == matrixShape {
			return list.FaultAt(line, text)
		}
		list.Notice(line, text+"; they are taken to be out of reach")
		for _, label := range lacking {
			s.add(label, 0)
		}
	}
	r.compareAmounts(s, listed)
	s.borrow(listed, weightFact, costFact, builtFact, xFact, yFact)
	// From here on, a fault in a place is one in its line of the list.
	s.in = list
	for k, label := range s.List {
		s.all[k].line = listed.all[listed.find(label)].line
	}
	return nil
}

// otherSpelling points out a cell of a list that is nearly this label, as "1001.0" is "01001".
func (in *input) otherSpelling(label string) string {
	key, value := looseKey(label), in.Roughly(label)
	for _, c := range where(in.columns, func(c *column) bool { return in.labelScore(c) > 0 && isOwnID(c) }) {
		for i, line := range in.lines {
			if cell := line.Cell(c.Index); cell != label && (c.Values[i] == value || looseKey(cell) == key) {
				return fmt.Sprintf("; line %d of the list has %s, but labels have to be written alike", line.Line, scan.Quote(cell))
			}
		}
	}
	return ""
}

// compareAmounts notes a doubt if the table and a list give different weights, or costs.
func (r *reader) compareAmounts(s, listed *side) {
	role := s.amountRole()
	f := factOfRole[role]
	own, theirs := &s.facts[f], listed.facts[f]
	if own.title == "" || theirs.title == "" {
		return
	}
	for k, label := range s.List {
		p := listed.all[listed.find(label)]
		switch v := &s.all[k].facts[f]; {
		case math.IsNaN(*v):
			*v = p.facts[f]
		case *v != p.facts[f] && !math.IsNaN(p.facts[f]) && own.fault == nil:
			question := fmt.Sprintf("the %s of %s is %s here, and %s in %s", role, scan.Quote(label), shown(p.facts[f]), shown(*v), r.table.Name())
			own.fault = ask(listed.in.File, p.line, question, reading{flag(role, theirs.title), "as here"}, reading{flag(role, own.title), "as there"})
			if own.title == theirs.title {
				own.fault = listed.in.FaultAt(p.line, question)
			}
		}
	}
}

// readTableAsList takes the table for the list that is missing.
func (r *reader) readTableAsList() error {
	in := r.table
	if err := in.ReadAll(); err != nil {
		return err
	}
	// The columns are described anew from all lines, and keep their roles.
	old, told, named := in.columns, in.told, in.named
	in.describe(func(source.Record) bool { return true })
	in.told, in.named = map[*column]Role{}, map[*column]Role{}
	var foreign Role // a label that was told for the other list
	switch r.table = nil; {
	case r.clientList != nil:
		r.siteList, foreign = in, RoleClient
	case r.siteList != nil:
		r.clientList, foreign = in, RoleSite
	default:
		r.clientList = in
	}
	for _, c := range in.columns {
		if before := first(old, func(o *column) bool { return o.Index == c.Index }); foreign == "" || told[before] != foreign {
			in.told[c], in.named[c] = told[before], named[before]
		}
	}
	return r.readPlaces()
}

// readPlaces reads lists whose coordinates give the distances.
func (r *reader) readPlaces() error {
	for _, s := range []*side{&r.clients, &r.sites} {
		list, roles := r.listOf(s), []Role{s.role}
		if list == nil {
			continue
		}
		if r.siteList == nil {
			roles = append(roles, RoleSite)
		}
		if list.coordinates() == nil {
			return list.FaultAt(list.Header.Line, "there is no table of distances, and the list has no coordinates among "+someOf(titles(list.columns))+
				"; name them as in -column lat=HEADING -column lon=HEADING, or x and y")
		}
		for _, c := range list.coordinates() {
			if rivals := list.namedAs(list.named[c]); len(rivals) > 1 {
				return list.ask(couldEachBe(rivals, "the "+list.named[c].noun()), list.either(list.named[c], rivals)...)
			}
		}
		labels, err := list.ownLabels(s.role)
		if err != nil {
			return err
		}
		if err := r.readList(s, list, labels, roles...); err != nil {
			return err
		}
	}
	if r.siteList == nil {
		r.sites = r.clients
		r.sites.role = RoleSite
	}
	if r.within == 0 {
		return r.clientList.FaultAt(r.clientList.Header.Line, "the list has coordinates; say with -within up to which distance a site serves a client")
	}
	return nil
}

// ownLabels returns the column that names the places of a list, or nil if they go by their numbers.
func (in *input) ownLabels(role Role) (*column, error) {
	if c := cmp.Or(in.toldAs(role), in.toldAs(RoleClient), in.toldAs(RoleSite)); c != nil || in.without[role] {
		return c, nil
	}
	// A column such as the county has labels too, but far fewer than there are places.
	columns := where(in.columns, func(c *column) bool {
		return in.labelScore(c) > 0 && (2*c.Distinct > len(in.lines) || in.named[c] == role)
	})
	if corner := in.columns[0]; columns == nil && in.named[corner] == "" && corner.IsUnique() && corner.Fractions == 0 {
		if !corner.Rises() && corner.IsNumeric() {
			return nil, in.ask(fmt.Sprintf("the numbers under %s could be labels or data", scan.Quote(corner.Heading)),
				reading{in.flag(role, corner), "they name the places"}, reading{flag(role, noColumn), "the places go by their numbers"})
		}
		return corner, nil
	}
	if columns == nil {
		return nil, nil
	}
	return in.bestLabels(columns)[0], nil
}

// readList reads the places of a list, and the facts that they need as clients, as sites or as both.
func (r *reader) readList(s *side, list *input, labels *column, as ...Role) error {
	s.in, s.title = list, "the lines, by number"
	if labels != nil {
		s.title = title(labels)
	}
	var roles []Role
	if slices.Contains(as, RoleClient) {
		roles = append(roles, RoleWeight)
	}
	if slices.Contains(as, RoleSite) {
		roles = append(roles, RoleCost, RoleBuilt)
	}
	for _, c := range list.coordinates() {
		roles = append(roles, list.named[c])
	}
	rest := without(list.columns, labels)
	facts := s.factColumns(list, rest, roles...)
	rest = without(rest, columnsOf(facts)...)
	for _, role := range where(roles, func(role Role) bool { return role == RoleWeight || role == RoleCost }) {
		s.suspect(list, rest, role)
	}
	if len(as) > 1 { // the other numbers in a list of clients are seldom costs
		s.facts[costFact].warning = ""
	}
	r.leaveOut(list, rest)
	numbers := list.Notation(nil, columnsOf(facts))
	for line := range list.Lines() {
		if err := s.addListed(line, labels, facts, numbers); err != nil {
			return list.FaultAt(line.Line, err.Error())
		}
	}
	if len(s.all) == 0 {
		return list.Fault("the list has no places")
	}
	return list.Err
}

// addListed reads the line of a place.
func (s *side) addListed(line source.Record, labels *column, facts []factColumn, numbers *sheet.Notation) error {
	label := strconv.Itoa(len(s.all) + 1)
	if labels != nil {
		label = line.Cell(labels.Index)
	}
	if err := s.in.CheckLength(line, label); err != nil {
		return err
	}
	if s.in.IsTotal(line) {
		s.in.Notice(line.Line, "left out the line "+scan.Quote(line.Cells[0]))
		return nil
	}
	if label == "" {
		return errors.New("the line names no " + string(s.role) + " under " + scan.Quote(title(labels)))
	}
	k, added := s.add(label, line.Line)
	if !added {
		remedy := ""
		if other := first(s.in.columns, func(c *column) bool { return c.IsUnique() && s.in.labelScore(c) > 0 }); other != nil {
			remedy = "; " + s.in.flag(s.role, other) + " takes other labels"
		}
		return fmt.Errorf("the %s %s is also in line %d%s", s.role, scan.Quote(label), s.all[k].line, remedy)
	}
	for _, f := range facts {
		if err := s.set(k, f.fact, line.Cell(f.Index), line.Line, numbers); err != nil {
			return err
		}
	}
	return nil
}

// locate settles the geometry of t. Places need all their coordinates only if there are no distances.
func (r *reader) locate(t *Table) error {
	clients, sites := &r.clients, &r.sites
	x, y := clients.facts[xFact], clients.facts[yFact]
	err := cmp.Or(clients.lacking(xFact), clients.lacking(yFact), sites.lacking(xFact), sites.lacking(yFact))
	if theirs := sites.facts[xFact]; err == nil && theirs.role != x.role {
		err = sites.in.FaultAt(sites.in.Header.Line, fmt.Sprintf("the sites have %s and %s, and the clients %s and %s; "+
			"both need lat and lon, or both x and y, and -column says which they are", theirs.title, sites.facts[yFact].title, x.title, y.title))
	}
	if t.Summary.Distances != "" && (err != nil || x.title == "" || y.title == "") {
		return nil
	}
	if err != nil {
		return err
	}
	t.Geometry, t.Summary.Coordinates = Plane, x.title+", "+y.title
	if x.role == RoleLon {
		t.Geometry, t.Summary.Coordinates = Sphere, y.title+", "+x.title
	} else if t.Summary.Distances == "" && clients.looksLikeDegrees() && clients.in.toldAs(RoleX) == nil {
		clients.in.Notice(clients.in.Header.Line, fmt.Sprintf("the coordinates could be degrees, but are taken for a plane; for kilometres, give %s %s",
			flag(RoleLon, x.title), flag(RoleLat, y.title)))
	}
	return nil
}

// looksLikeDegrees reports whether the points could be degrees, and lie in a region that is
// small beside its distance from the origin, as those of a town or a country do.
func (s *side) looksLikeDegrees() bool {
	low, high := s.all[0].point(Plane), s.all[0].point(Plane)
	whole := true
	for _, p := range s.all {
		at := p.point(Plane)
		low, high = Point{min(low.X, at.X), min(low.Y, at.Y)}, Point{max(high.X, at.X), max(high.Y, at.Y)}
		whole = whole && at.X == math.Trunc(at.X)
	}
	return !whole && max(-low.X, high.X) <= 180 && max(-low.Y, high.Y) <= 90 &&
		math.Hypot(high.X-low.X, high.Y-low.Y) < math.Hypot(low.X+high.X, low.Y+high.Y)/2
}
