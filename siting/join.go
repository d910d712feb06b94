package siting

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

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
	forSites := r.factsForSites(list, labels)
	if err := r.readList(listed, list, labels, slices.Concat(factsOf[s.role], where(forSites, func(role Role) bool { return !role.isCoordinate() }))); err != nil {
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
	r.take(s, listed, slices.Concat(factsOf[s.role], []Role{RoleX, RoleY}))
	r.take(&r.sites, listed, forSites)
	if slices.Contains(forSites, RoleBuilt) {
		if lost := where(listed.List, func(label string) bool { return listed.all[listed.find(label)].isBuilt() && r.sites.find(label) < 0 }); lost != nil {
			return list.FaultAt(listed.all[listed.find(lost[0])].line, fmt.Sprintf("%s lacks %d of the built sites: %s", r.table.Name(), len(lost), someOf(lost)))
		}
	}
	// From here on, a fault in a place is one in its line of the list.
	s.in = list
	for k, label := range s.List {
		s.all[k].line = listed.all[listed.find(label)].line
	}
	return nil
}

// factsForSites returns the roles of those columns of a list of clients that describe the sites too.
// The list has to have all sites, and the user has to name the columns, since equal labels alone do
// not show one set of places. It points out the costs and built sites that the user has not named.
func (r *reader) factsForSites(list *input, labels *column) (roles []Role) {
	columns := where(list.columns, func(c *column) bool {
		return slices.Contains(factsOf[RoleSite], list.named[c]) || list.told[c].isCoordinate()
	})
	if r.siteList != nil || columns == nil || list.hits(r.sites.List)[labels] < len(r.sites.List) {
		return nil
	}
	for _, c := range columns {
		if role := list.named[c]; list.told[c] != "" {
			roles = append(roles, role)
		} else if r.sites.facts[factOfRole[role]].title == "" {
			list.Notice(list.Header.Line, fmt.Sprintf("left out the column %s, as this is the list of the clients; if the sites are the same places, give %s",
				scan.Quote(c.Heading), list.flag(role, c)))
		}
	}
	return roles
}

// take gives the places of s the facts of some roles from a list, where the table has none.
func (r *reader) take(s, listed *side, roles []Role) {
	for _, role := range roles {
		if !role.isCoordinate() {
			r.compare(s, listed, role)
		}
		s.borrow(listed, factOfRole[role])
	}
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

// compare notes a doubt if the table and a list differ in the weights, the costs or what is built.
func (r *reader) compare(s, listed *side, role Role) {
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
			question := fmt.Sprintf("the %s of %s is %s here, and %s in %s", role.noun(), scan.Quote(label), shown(p.facts[f]), shown(*v), r.table.Name())
			own.fault = ask(listed.in.File, p.line, question, reading{flag(role, theirs.title), "as here"}, reading{flag(role, own.title), "as there"})
			if own.title == theirs.title || own.flag == "" {
				own.fault = listed.in.FaultAt(p.line, question)
			}
		}
	}
}
