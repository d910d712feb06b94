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
	// Names in the first column come before a column such as the city, if that repeats.
	c := in.bestLabels(columns)[0]
	if corner := in.columns[0]; c.Repeats() && in.named[c] != role && corner == columns[0] && corner.IsText() && corner.IsUnique() {
		return corner, nil
	}
	return c, nil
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
		remedy := flag(s.role, noColumn) + " numbers the places"
		if other := first(s.in.columns, func(c *column) bool { return c.IsUnique() && s.in.labelScore(c) > 0 }); other != nil {
			remedy = s.in.flag(s.role, other) + " takes other labels"
		}
		return fmt.Errorf("the %s %s is also in line %d; %s", s.role, scan.Quote(label), s.all[k].line, remedy)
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
		clients.noticeUnlocated()
		if sites.in != clients.in {
			sites.noticeUnlocated()
		}
	} else if t.Summary.Distances == "" && clients.looksLikeDegrees() && clients.in.toldAs(RoleX) == nil {
		clients.in.Notice(clients.in.Header.Line, fmt.Sprintf("the coordinates could be degrees, but are taken for a plane; for kilometres, give %s %s",
			flag(RoleLon, x.title), flag(RoleLat, y.title)))
	}
	return nil
}

// noticeUnlocated gives a notice of the first place at 0° and 0°, which is at sea.
func (s *side) noticeUnlocated() {
	if k := slices.IndexFunc(s.all, func(p place) bool { return p.point(Sphere) == Point{} }); k >= 0 {
		s.in.Notice(s.all[k].line, scan.Quote(s.List[k])+" has the latitude and longitude 0, which often stand for an unknown position")
	}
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
