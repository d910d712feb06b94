package siting

import (
	"errors"
	"fmt"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// readPairs reads a table that has a line for each pair.
func (r *reader) readPairs(candidates []keys) error {
	in := r.table
	k, err := in.settleKeys(candidates)
	if err != nil {
		return err
	}
	var l pairLayout
	if l.distance, err = r.distanceColumn(k); err != nil {
		return err
	}
	if err := r.orient(&l, k); err != nil {
		return err
	}
	r.clients.in, r.clients.title, r.sites.in, r.sites.title = in, title(l.client), in, title(l.site)
	r.clients.hasLabels, r.sites.hasLabels = true, true
	r.describePlaces(&l)
	var distances []*column
	r.summary.Distances = "its lines"
	if l.distance != nil {
		distances, r.summary.Distances = []*column{l.distance}, title(l.distance)
		r.survey.headedAsDistance = sheet.DistanceWords.Matches(l.distance.Heading) && in.told[l.distance] == ""
	} else if !in.Headless && !in.isHeaded(k) && !k.both(func(c *column) bool { return in.named[c].isLabel() }) {
		in.Notice(in.Header.Line, fmt.Sprintf("took %s and %s for the headings of a client and a site, not for the first pair; %s says that they are one",
			scan.Quote(l.client.Heading), scan.Quote(l.site.Heading), noHeadings.flags))
	}
	numbers := in.notation(distances, l.facts)
	for line := range r.tableLines() {
		if err := r.addPair(&l, line, numbers); err != nil {
			return in.PlaceAt(line.Line, err)
		}
	}
	r.summary.Unit = numbers.Unit()
	if l.distance != nil && !in.differWithin(l.client.Groups(), l.site) {
		in.Notice(0, "some pairs have more than one line; such a pair serves if one of its lines does")
	}
	r.clients.noticeTwins()
	r.sites.noticeTwins()
	if l.distance != nil && r.within > 0 {
		r.completePairs(in.isStrong(l.client) && in.isStrong(l.site))
	}
	if l.byOrder {
		r.noticeManySites(in.asPairs(l.site, l.client).flags)
	}
	return nil
}

// addPair reads a line. One without a site only names its client.
func (r *reader) addPair(l *pairLayout, line sheet.Record, numbers *sheet.Notation) error {
	in := r.table
	client, site := line.Cell(l.client.Index), line.Cell(l.site.Index)
	if err := in.CheckLength(line, client); err != nil {
		return err
	}
	i, j := r.clients.find(client), int32(-1)
	switch {
	case in.IsTotal(line) && r.sites.find(line.Cells[0]) < 0:
		in.Notice(line.Line, "left out the line "+scan.Quote(line.Cells[0]))
		return nil
	case client == "":
		return errors.New("the line names no client")
	case client == l.client.Heading || site != "" && site == l.site.Heading:
		remedy := "the table needs one header, such as client,site"
		if len(in.told) == 0 && !in.named[l.client].isLabel() && !in.named[l.site].isLabel() {
			remedy = "if that line is a pair, give " + noHeadings.flags
		}
		return fmt.Errorf("a heading of line %d comes again as a label; %s", in.Header.Line, remedy)
	case i >= 0: // which spares nearly all lines the tests below
	case sheet.AsideWords.Matches(client):
		in.Notice(line.Line, "left out the line "+scan.Quote(client))
		return nil
	case strings.EqualFold(client, "cost"):
		return errors.New("found a line " + scan.Quote(client) + "; a list of pairs gives the costs of its sites in a column of that name")
	}
	if i < 0 {
		i, _ = r.clients.add(client, line.Line)
	}
	if site != "" {
		j, _ = r.sites.add(site, line.Line)
	}
	for _, f := range l.facts {
		at := i
		if f.of == &r.sites {
			at = j
		}
		if at >= 0 {
			if err := f.read(at, line, numbers); err != nil {
				return err
			}
		}
	}
	switch {
	case j < 0 && l.distance != nil && sheet.KindOf(line.Cell(l.distance.Index)) == sheet.Number:
		return errors.New("the line names no site")
	case j < 0:
		return nil
	case l.distance == nil:
		r.serve(i, j, 0)
		return nil
	}
	distance, err := r.addCell(line.Cell(l.distance.Index), line.Line, i, j, numbers)
	r.survey.noteListed(pair{i, j, distance}, client == site, in.File)
	return err
}
