package siting

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/extform/extform/internal/sheet"
)

// inputsFor returns the files in which a role can stand.
func (r *reader) inputsFor(role Role) []*input {
	inputs := []*input{r.table, r.clientList, r.siteList}
	switch {
	case role == RoleDistance:
		inputs = inputs[:1]
	case role == RoleClient || role == RoleWeight:
		inputs = inputs[:2]
	case (role == RoleSite || role == RoleCost || role == RoleBuilt) && r.siteList != nil, role == RoleSite && r.table != nil:
		inputs[1] = nil
	}
	return where(inputs, func(in *input) bool { return in != nil })
}

// assign finds the columns and lines that the user has named, and then reads the headings.
func (r *reader) assign(assignments []Assignment) error {
	settled := map[Role]bool{} // so that a heading in another file does not compete
	for _, a := range assignments {
		if err := a.check(); err != nil {
			return err
		}
		found, err := r.assignColumn(a)
		switch {
		case err != nil:
			return err
		case found:
		case a.isNone() && a.Role != RoleSkip:
			r.targets = append(r.targets, target{Assignment: a})
			for _, in := range r.inputsFor(a.Role) {
				in.without[a.Role] = true
			}
		case r.table == nil || r.table.Complete && !r.table.hasLine(a.Heading):
			return r.noSuchHeading(a)
		default:
			r.table.toldLines[strings.ToLower(sheet.Label(a.Heading))] = a.Role
		}
		settled[a.Role] = settled[a.Role] || !a.Role.isCoordinate() || !found && a.isNone()
	}
	for _, in := range r.inputsFor(RoleSkip) {
		in.name(settled)
	}
	for _, t := range where(r.targets, func(t target) bool { return t.Role.isCoordinate() && t.columns != nil }) {
		inputs := where(r.inputsFor(t.Role), func(in *input) bool { return t.columns[in] != nil })
		if in := inputs[0]; !slices.ContainsFunc(inputs, func(in *input) bool { return in.namedAs(partnerOf[t.Role]) != nil }) {
			return in.FaultAt(in.Header.Line, flag(t.Role, t.Heading)+" needs a second coordinate: x goes with y, and lat with lon")
		}
	}
	return nil
}

var partnerOf = map[Role]Role{RoleX: RoleY, RoleY: RoleX, RoleLat: RoleLon, RoleLon: RoleLat}

// A target is an assignment with the column that it names in each file. "none" names no column.
type target struct {
	Assignment
	columns map[*input]*column
}

// assignColumn gives a role to the columns of just that heading, or else to those that have it
// in another case or by their number.
func (r *reader) assignColumn(a Assignment) (found bool, err error) {
	inputs, t := r.inputsFor(a.Role), target{a, map[*input]*column{}}
	if a.isPosition() {
		inputs = prefer(inputs, func(in *input) bool { return in.Headless })
	}
	for _, exactly := range []bool{true, false} {
		for _, in := range inputs {
			c := in.find(a.Heading, exactly)
			if c == nil || found && a.isPosition() && !in.Headless {
				continue
			}
			if point := in.points[c]; point != nil && a.Role.isCoordinate() {
				c = point[a.Role.axis()-sheet.X]
			}
			found, t.columns[in], err = true, c, cmp.Or(err, in.tell(c, a.Role))
			in.hasNamedHeading = in.hasNamedHeading || !a.isPosition()
			if a.isPosition() && a.Role.isFact() && sheet.KindOf(c.Heading) == sheet.Number && in.MayLackHeader() {
				in.Notice(in.Header.Line, fmt.Sprintf("took %s for the heading of the %s; if the first line is data, give %s", c.Heading, a.Role.noun(), noHeadings.flags))
			}
		}
		if found {
			r.targets = append(r.targets, t)
			break
		}
	}
	return found, err
}

// checkEffects returns an error for an assignment that has made no difference to what was read.
func (r *reader) checkEffects() error {
	hasPoints := r.clients.facts[xFact].title != "" && r.sites.facts[xFact].title != ""
	for _, t := range r.targets {
		at, hasEffect := r.clients.in, t.Role == RoleSkip
		for _, in := range r.inputsFor(RoleSkip) {
			if c := t.columns[in]; c != nil {
				// Beside the distances of a matrix, to name the coordinates also says that they are no sites.
				at, hasEffect = in, hasEffect || !r.unused[c] && (!t.Role.isCoordinate() || hasPoints || in == r.table)
			}
		}
		switch {
		case t.columns != nil:
		case t.Role == RoleClient:
			hasEffect = !r.clients.hasLabels
		case t.Role == RoleSite:
			hasEffect = !r.sites.hasLabels || r.clients.in.Headless || r.table != nil && r.table.Headless
		default:
			hasEffect = t.Role != RoleDistance || r.summary.Distances != "a matrix"
		}
		if !hasEffect {
			return at.FaultAt(at.Header.Line, flag(t.Role, t.Heading)+" has no effect, as "+t.Role.whyIdle())
		}
	}
	return nil
}

// whyIdle says what keeps a column from having this role.
func (r Role) whyIdle() string {
	switch {
	case r == RoleWeight:
		return "the lines of this file are not the clients; put the column into a list of the clients, and name that with -clients"
	case r == RoleCost || r == RoleBuilt:
		return "this file lacks a line for some site; put the column into a list of the sites, and name that with -sites"
	case r.isCoordinate():
		return "coordinates count only if one kind of them is given for all clients and all sites"
	case r == RoleDistance:
		return "the table is a matrix"
	}
	return "another column or line names the " + string(r) + "s"
}

func (in *input) hasLine(label string) bool {
	label = sheet.Label(label)
	return slices.ContainsFunc(in.Sample, func(r sheet.Record) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.EqualFold(sheet.Label(cell), label) })
	})
}

// unknownHeading returns the error for an assignment that was taken to mean a line, and has met none.
func (r *reader) unknownHeading() error {
	heading := slices.Min(slices.Collect(maps.Keys(r.table.toldLines)))
	return r.noSuchHeading(Assignment{r.table.toldLines[heading], heading})
}

func (r *reader) noSuchHeading(a Assignment) error {
	inputs := r.inputsFor(a.Role)
	if len(inputs) == 0 {
		return r.clientList.FaultAt(0, flag(a.Role, a.Heading)+" needs a table of distances")
	}
	const mostShown = 20
	var headings []string
	for _, in := range inputs {
		some := titles(in.columns[:min(len(in.columns), mostShown)])
		if len(some) < len(in.columns) {
			some = append(some, "...")
		}
		headings = append(headings, in.Name()+" has "+strings.Join(some, ", "))
	}
	return inputs[0].FaultAt(inputs[0].Header.Line, fmt.Sprintf("there is no column for %s; %s", flag(a.Role, a.Heading), strings.Join(headings, "; ")))
}
