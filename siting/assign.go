package siting

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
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
		case strings.EqualFold(a.Heading, noColumn):
			for _, in := range r.inputsFor(a.Role) {
				in.without[a.Role] = true
			}
		case r.table == nil || r.table.Complete && !r.table.hasLine(a.Heading):
			return r.noSuchHeading(a)
		default:
			r.table.toldLines[strings.ToLower(sheet.Label(a.Heading))] = a.Role
		}
		settled[a.Role] = !a.Role.isCoordinate()
	}
	for _, in := range r.inputsFor(RoleSkip) {
		in.name(settled)
		if c := first(in.columns, func(c *column) bool { return in.told[c].isCoordinate() }); c != nil && !slices.Contains(in.coordinates(), c) {
			return in.FaultAt(in.Header.Line, in.flag(in.told[c], c)+" needs a second coordinate: x goes with y, and lat with lon")
		}
	}
	return nil
}

// assignColumn gives a role to the columns of just that heading, or else to those that have it
// in another case or by their number.
func (r *reader) assignColumn(a Assignment) (found bool, err error) {
	for _, exactly := range []bool{true, false} {
		for _, in := range r.inputsFor(a.Role) {
			if c := in.find(a.Heading, exactly); c != nil && (!found || a.Heading[0] != '#') {
				found, err = true, cmp.Or(err, in.tell(c, a.Role))
			}
		}
		if found {
			break
		}
	}
	return found, err
}

func (in *input) hasLine(label string) bool {
	label = sheet.Label(label)
	return slices.ContainsFunc(in.Sample, func(r source.Record) bool {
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
