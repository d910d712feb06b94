package siting

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// readMatrix reads a table that has a line for each client and a column for each site, or the
// reverse. Were it a list of pairs, it would have one of these keys.
func (r *reader) readMatrix(candidates []keys) error {
	in := r.table
	l := &matrixLayout{down: &r.clients, across: &r.sites, candidates: candidates}
	var err error
	if l.labels, err = r.matrixLabels(); err != nil {
		return err
	}
	l.byHeadings = l.labels == nil && in.lacksLabels()
	r.orientMatrix(l)
	r.survey.transposed = l.down == &r.sites
	if err := r.sortColumns(l); err != nil {
		return err
	}
	l.down.in, l.down.title, l.across.in, l.across.title = in, "the lines, by number", in, "the headings"
	if l.labels != nil {
		l.down.title = title(l.labels)
	} else if l.byHeadings {
		l.down.title = "the lines, named as the columns"
	}
	if len(l.namesakes) > 0 {
		l.across.title = "the columns, named as the lines"
	} else if in.Headless {
		l.across.title = "the columns"
	}
	l.down.hasLabels, l.across.hasLabels = l.labels != nil, !in.Headless
	r.summary.Distances = "a matrix"
	for _, c := range l.places {
		if j, added := l.across.add(cmp.Or(l.namesakes[c], c.Heading), in.Header.Line); !added {
			return in.FaultAt(in.Header.Line, fmt.Sprintf("the %s %s heads both column %d and column %d",
				l.across.role, scan.Quote(c.Heading), l.places[j].Index+1, c.Index+1))
		}
	}
	l.numbers = in.notation(l.places, l.facts)
	for line := range r.tableLines() {
		if err := r.addLine(l, line); err != nil {
			return in.PlaceAt(line.Line, err)
		}
	}
	if in.Err != nil {
		return in.Err
	}
	if err := r.checkLines(l); err != nil {
		return err
	}
	if len(in.toldLines) > 0 {
		return r.unknownHeading()
	}
	r.summary.Unit = l.numbers.Unit()
	l.across.borrow(l.down, weightFact, costFact, builtFact, xFact, yFact)
	if !l.settled && l.labels != nil && cmp.Or(r.clients.facts[weightFact].title, r.sites.facts[costFact].title, r.sites.facts[builtFact].title) == "" {
		r.noticeManySites(in.flag(RoleSite, l.labels))
	}
	r.completeMatrix()
	return nil
}

// addLine reads a line of a matrix.
func (r *reader) addLine(l *matrixLayout, line sheet.Record) error {
	in := r.table
	label := strconv.Itoa(len(l.down.all) + 1)
	if l.labels != nil {
		label = line.Cell(l.labels.Index)
	} else if at := len(l.down.all); l.byHeadings && at < len(in.columns) {
		label = in.columns[at].Heading
	}
	if err := in.CheckLength(line, label); err != nil {
		return err
	}
	if label == "" && sheet.AsideWords.Matches(line.Cell(in.columns[0].Index)) {
		label = line.Cell(in.columns[0].Index)
	}
	switch role, told := r.roleOfLine(l, line, label); {
	case label == "":
		return errors.New("the line names no " + string(l.down.role))
	case role == RoleSkip:
		if r.summary.LeftOut = append(r.summary.LeftOut, label); !told {
			in.Notice(line.Line, "left out the line "+scan.Quote(label))
		}
		return nil
	case role.isFact():
		return r.addFactLine(l, line, label, role, told)
	case !told:
		l.remember(line)
	case role != l.down.role:
		return fmt.Errorf("%s has no effect, as the lines are the %ss", flag(role, label), l.down.role)
	}
	i, added := l.down.add(label, line.Line)
	if !added {
		var readings []reading
		if len(l.candidates) > 0 && in.mayBePairs(l.candidates[0]) && l.candidates[0].has(l.labels) {
			readings = r.pairReadings(l.candidates[0])
		}
		return ask(in.File, line.Line, fmt.Sprintf("the %s %s is also in line %d, and a matrix has one line for each",
			l.down.role, scan.Quote(label), l.down.all[i].line), readings...)
	}
	own := l.across.find(l.down.List[i])
	for j, c := range l.places {
		client, site := i, int32(j)
		if l.down == &r.sites {
			client, site = site, client
		}
		cell := line.Cells[c.Index]
		if int32(j) == own && r.within > 0 && strings.EqualFold(cell, "x") { // the diagonal is crossed out
			cell = ""
		}
		distance, err := r.addCell(cell, line.Line, client, site, l.numbers)
		if err != nil {
			return fmt.Errorf("under %s: %w", scan.Quote(c.Heading), err)
		}
		if own >= 0 {
			r.survey.diagonal.note(distance, int32(j)-own)
		}
	}
	for _, f := range l.facts {
		if err := f.read(i, line, l.numbers); err != nil {
			return err
		}
	}
	return nil
}

// roleOfLine returns the role of a line, or "" if it is a place like any other.
func (r *reader) roleOfLine(l *matrixLayout, line sheet.Record, label string) (role Role, told bool) {
	if l.labels != nil && len(r.table.toldLines) > 0 {
		key := strings.ToLower(sheet.Label(label))
		if role, told = r.table.toldLines[key]; told {
			delete(r.table.toldLines, key)
			return role, true
		}
	}
	switch {
	case !sheet.LineWords.Matches(label) || l.across.find(label) >= 0:
		return "", false
	case sheet.AsideWords.Matches(label):
		return RoleSkip, false
	case sheet.CostWords.Matches(label):
		role = RoleCost
	case sheet.WeightWords.Matches(label):
		role = RoleWeight
	case slices.ContainsFunc(l.places, func(c *column) bool { v := r.table.Roughly(line.Cell(c.Index)); return v > 0 && v != 1 }):
		return "", false
	default:
		role = RoleBuilt
	}
	if r.table.overruled[role] {
		return RoleSkip, true
	}
	return role, false
}

// addFactLine reads a line that describes the places across, such as one of costs.
func (r *reader) addFactLine(l *matrixLayout, line sheet.Record, label string, role Role, told bool) error {
	in, f := r.table, factOfRole[role]
	if !l.across.has(role) && told {
		return fmt.Errorf("%s has no effect, as the columns are the %ss", flag(role, label), l.across.role)
	} else if !l.across.has(role) {
		return ask(in.File, line.Line, fmt.Sprintf("found a line %s, want a column of that name, as the lines are the %ss", scan.Quote(label), l.down.role),
			reading{flag(RoleSkip, label), "leave it out"}, reading{flag(l.down.role, label), "it is a " + string(l.down.role)},
			reading{in.flag(l.across.role, l.labels), "the lines are the " + string(l.across.role) + "s"})
	}
	if before := l.across.facts[f]; before.line > 0 {
		return ask(in.File, line.Line, fmt.Sprintf("the %ss are also in line %d", role.noun(), before.line),
			reading{flags: flag(role, before.title)}, reading{flags: flag(role, label)})
	}
	l.across.facts[f] = origin{role: role, title: label, line: line.Line, in: in}
	if !told {
		l.across.facts[f].flag = flag(RoleSkip, label)
	}
	for j, c := range l.places {
		if err := l.across.set(int32(j), f, line.Cell(c.Index), line.Line, l.numbers); err != nil {
			return err
		}
	}
	return nil
}
