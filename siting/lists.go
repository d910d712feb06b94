package siting

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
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
	in.pickLines(isAnyLine)
	for _, c := range in.columns {
		in.Describe(c, in.lines)
	}
	var foreign Role // a label that was told for the other list
	switch r.table = nil; {
	case r.clientList != nil:
		r.siteList, foreign = in, RoleClient
	case r.siteList != nil:
		r.clientList, foreign = in, RoleSite
	default:
		r.clientList = in
	}
	for c, role := range in.told {
		if role == foreign {
			in.told[c], in.named[c] = "", ""
		}
	}
	return r.readPlaces()
}

// readPlaces reads lists whose coordinates give the distances.
func (r *reader) readPlaces() error {
	for _, s := range []*side{&r.clients, &r.sites} {
		list, roles := r.listOf(s), factsOf[s.role]
		if list == nil {
			continue
		}
		if r.siteList == nil {
			roles = slices.Concat(roles, factsOf[RoleSite])
		}
		if list.coordinates() == nil {
			return list.ask("there is no table of distances, and the list has no coordinates, such as lat and lon, among "+someOf(titles(list.columns)),
				list.possiblePoints()...)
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
		if err := r.readList(s, list, labels, roles); err != nil {
			return err
		}
		s.tellApart()
	}
	if r.siteList == nil {
		r.clients.facts[costFact].warning = "" // the other numbers in a list of clients are seldom costs
		r.clientsAreSites()
	}
	if r.within == 0 {
		return r.clientList.FaultAt(r.clientList.Header.Line, "the list has coordinates; say with -within up to which distance a site serves a client")
	}
	return nil
}

func (r *reader) clientsAreSites() {
	r.sites = r.clients
	r.sites.role = RoleSite
}

// tellApart adds its line to each label that several places of a list have.
func (s *side) tellApart() {
	repeat := s.Index()
	if repeat < 0 {
		return
	}
	uses := make(map[string]int32, len(s.List))
	for _, label := range s.List {
		uses[label]++
	}
	sharing := 0
	for k, label := range s.List {
		if uses[label] > 1 {
			sharing++
		}
		for isTaken := uses[label] > 1; isTaken; isTaken = uses[s.List[k]] > 0 {
			s.List[k] += " (line " + strconv.Itoa(s.all[k].line) + ")"
		}
	}
	s.in.Notice(s.all[repeat].line, fmt.Sprintf("%d places share their label with another, so each goes by its line too, as %s does", sharing, scan.Quote(s.List[repeat])))
}

// ownLabels returns the column that names the places of a list, or nil if they go by their numbers.
func (in *input) ownLabels(role Role) (*column, error) {
	if c := cmp.Or(in.toldAs(role), in.toldAs(RoleClient), in.toldAs(RoleSite)); c != nil || in.without[role] {
		return c, nil
	}
	// A column such as the county has labels too, but far fewer than there are places.
	columns := where(in.columns, func(c *column) bool {
		return in.labelScore(c) > 0 && !in.named[c].isCoordinate() && (2*c.Distinct > len(in.lines) || in.named[c] == role)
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

// factsOf has the roles of the facts about clients, and about sites, beside their coordinates.
var factsOf = map[Role][]Role{RoleClient: {RoleWeight}, RoleSite: {RoleCost, RoleBuilt}}

// readList reads the places of a list, with their coordinates and the facts of these roles.
func (r *reader) readList(s *side, list *input, labels *column, roles []Role) error {
	s.in, s.title, s.hasLabels = list, "the lines, by number", labels != nil
	if labels != nil {
		s.title = title(labels)
	}
	roles = slices.Clone(roles)
	for _, c := range list.coordinates() {
		roles = append(roles, list.named[c])
	}
	rest := without(list.columns, labels)
	facts := s.factColumns(list, rest, roles...)
	rest = without(rest, columnsOf(facts)...)
	for _, role := range where(roles, func(role Role) bool { return role == RoleWeight || role == RoleCost }) {
		s.suspect(list, rest, role)
	}
	r.leaveOut(list, rest)
	numbers := list.notation(nil, facts)
	for line := range list.Lines() {
		if err := r.addListed(s, line, labels, facts, numbers); err != nil {
			return list.PlaceAt(line.Line, err)
		}
	}
	if len(s.all) == 0 {
		return list.Fault("the list has no places")
	}
	return list.Err
}

// addListed reads the line of a place. Only a list that is joined to a table needs a label of its own for each.
func (r *reader) addListed(s *side, line sheet.Record, labels *column, facts []factColumn, numbers *sheet.Notation) error {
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
	k := int32(len(s.all))
	switch {
	case r.table == nil && label == "":
		s.note("line "+strconv.Itoa(line.Line), line.Line)
	case r.table == nil:
		s.note(label, line.Line)
	case label == "":
		return fmt.Errorf("the line names no %s under %s", s.role, scan.Quote(title(labels)))
	default:
		if before, added := s.add(label, line.Line); !added {
			return fmt.Errorf("the %s %s is also in line %d, so it is not clear which of them %s means; give each its own label in both files",
				s.role, scan.Quote(label), s.all[before].line, r.table.Name())
		}
	}
	for _, f := range facts {
		if err := f.read(k, line, numbers); err != nil {
			return err
		}
	}
	return nil
}
