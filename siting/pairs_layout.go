package siting

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// A pairLayout says what the columns of a list of pairs hold.
type pairLayout struct {
	client, site *column
	distance     *column // nil if each line is a pair that serves
	facts        []factColumn
	byOrder      bool // nothing but the order of the columns says which is the client
}

// measures returns the columns beside k that could be the distance: numbers that belong
// neither to one of the two places, nor count or rank the lines.
func (r *reader) measures(k keys) []*column {
	in := r.table
	return where(in.columns, func(c *column) bool {
		named := in.named[c]
		switch {
		case k.has(c) || c.IsText() || c.Filled == 0 || in.told[c] != "" && named != RoleDistance:
			return false
		case named == RoleWeight || named == RoleCost: // network tools have these words for a distance
			return !belongsTo(c, k.a) && !belongsTo(c, k.b) && k.both((*column).Repeats)
		case named == RoleDistance && len(in.columns) == 3:
			return true
		case named != "" && named != RoleDistance, named == "" && (c.Padded || sheet.NamesAnID(c.Heading) && c.Fractions == 0):
			return false
		case r.within == 0 && c.IsYesOrNo():
			return !c.IsRunning() || c != in.columns[0]
		}
		const leastCount = 4 // fewer numbers follow each other by chance
		return c.IsNumeric() && (!c.IsSerial() || c.Numbers < leastCount) && !belongsTo(c, k.a) && !belongsTo(c, k.b) &&
			!sheet.MatchesAny(c.Heading, sheet.RankWords, sheet.PropertyWords) && !in.ranks(c, k.a) && !in.ranks(c, k.b)
	})
}

// belongsTo reports whether c has one value for each label of key, which is more than chance as those repeat.
func belongsTo(c, key *column) bool { return key.Repeats() && key.Determines(c) }

// distanceColumn returns the column of distances, or of yes and no. It is nil if the pairs need none.
func (r *reader) distanceColumn(k keys) (*column, error) {
	in := r.table
	if c := in.toldAs(RoleDistance); c != nil {
		return c, nil
	}
	var measures []*column
	if !in.without[RoleDistance] {
		if measures = r.measures(k); measures == nil {
			measures = r.lastMeasures(k)
		}
	}
	measures = prefer(measures, func(c *column) bool { return in.named[c] == RoleDistance })
	measures = prefer(measures, func(c *column) bool {
		return strings.EqualFold(c.Heading, "distance") && in.hasOneDistanceWord(measures)
	})
	switch {
	case len(measures) > 1:
		return nil, in.ask(couldEachBe(measures, "the distance"), in.either(RoleDistance, measures)...)
	case len(measures) == 0 && r.within > 0:
		return nil, r.lackOfDistances(k)
	case len(measures) == 0:
		return nil, nil
	}
	c := measures[0]
	switch named := in.named[c]; {
	case sheet.KindOf(c.Heading) == sheet.Number && !in.hasNamedHeading && !in.without[RoleClient] && !k.both(func(key *column) bool { return in.told[key] != "" || sheet.NamesAnID(key.Heading) }):
		byPosition := func(client, site *column) string {
			return strings.Join([]string{noHeadings.flags, flag(RoleClient, position(client)), flag(RoleSite, position(site)), flag(RoleDistance, position(c))}, " ")
		}
		readings := []reading{{byPosition(k.a, k.b), "the client comes first"}, {byPosition(k.b, k.a), "the site comes first"}}
		if !k.either(func(key *column) bool { return slices.Contains(in.labelsIn(key), key.Heading) }) {
			readings = append(readings, reading{in.flag(RoleDistance, c), "the first line is a header"})
		}
		return nil, in.ask("the table has no header: its first line is a pair", readings...)
	case named.isFact() && r.within == 0:
		return nil, nil
	case named.isFact():
		in.Notice(in.Header.Line, "took the column "+scan.Quote(c.Heading)+" for the distance")
	}
	return c, nil
}

// lackOfDistances returns the error for a table that seems to list pairs, and has no column of distances.
// Numbers whose heading says that they describe a place are not offered as such.
func (r *reader) lackOfDistances(k keys) error {
	in := r.table
	r.survey.hasNoDistances = true
	text := "the pairs have no distance for -within to apply to"
	if !k.both((*column).Repeats) && !in.isHeaded(k) {
		text = "the table has neither distances nor coordinates; a list of places needs columns such as lat and lon"
	}
	numbers := where(without(in.columns, k.a, k.b), func(c *column) bool { return c.IsNumeric() && in.named[c] == "" && !in.without[RoleDistance] })
	return in.ask(text, in.either(RoleDistance, numbers)...)
}

func (in *input) hasOneDistanceWord(columns []*column) bool {
	return len(where(columns, func(c *column) bool { return sheet.DistanceWords.Matches(c.Heading) })) == 1
}

// lastMeasures returns what could be the distance in a table so small or so sparse that its
// distances pass for something else.
func (r *reader) lastMeasures(k keys) []*column {
	in := r.table
	rest := where(without(in.columns, k.a, k.b), func(c *column) bool { return in.told[c] == "" && !isCounter(c) })
	if named := where(rest, func(c *column) bool { return in.named[c] == RoleDistance }); named != nil {
		return named
	}
	if len(rest) != 1 || rest[0].IsText() || in.named[rest[0]].isFact() && (r.within == 0 || k.full && k.regular) {
		return nil
	}
	if in.named[rest[0]] == RoleWeight && !k.either((*column).Repeats) && !in.isHeaded(k) { // a list with two labels for each place
		return nil
	}
	if r.within == 0 && (in.named[rest[0]] != "" || len(in.columns) > 3 || k.regular && !rest[0].IsYesOrNo()) {
		return nil
	}
	return rest
}

// orient decides which of the keys names the clients.
func (r *reader) orient(l *pairLayout, k keys) error {
	in := r.table
	rest := without(in.columns, k.a, k.b, l.distance)
	// Each sign is positive if it speaks for the client in a, and negative for the client in b.
	lean := func(forClient func(client, site *column) int) int { return forClient(k.a, k.b) - forClient(k.b, k.a) }
	sign := cmp.Or(
		lean(func(c, s *column) int { return count(in.told[c] == RoleClient, in.told[s] == RoleSite) }),
		lean(func(c, s *column) int { return count(r.clientList.lists(in, c), r.siteList.lists(in, s)) }),
		lean(func(c, s *column) int { return count(in.named[c] == RoleClient, in.named[s] == RoleSite) }),
		lean(func(c, s *column) int {
			return len(where(rest, func(fact *column) bool {
				// In the first lines of a long table, the places of one side may not have come again yet.
				isOf := func(key *column) bool { return key.Determines(fact) && (key.Repeats() || !in.Complete) }
				named := in.named[fact]
				return named == RoleWeight && isOf(c) || (named == RoleCost || named == RoleBuilt) && isOf(s)
			}))
		}),
		lean(func(c, s *column) int { return count(r.clientList.isAsLong(in, c), r.siteList.isAsLong(in, s)) }))
	if sign == 0 {
		l.byOrder = true
		sign = lean(func(c, s *column) int { return count(in.named[c] == roleOrigin, in.named[s] == roleDestination) })
	}
	if sign == 0 {
		usual := lean(func(c, s *column) int {
			return count(sheet.HomeWords.Matches(c.Heading), sheet.ServiceWords.Matches(s.Heading))
		})
		more := cmp.Compare(k.a.Distinct, k.b.Distinct)
		isPlain := !slices.ContainsFunc(rest, func(c *column) bool { return in.named[c] == "" && !isCounter(c) }) &&
			(l.distance == nil || l.distance.Index > k.b.Index)
		switch {
		case usual < 0 && more < 0:
			sign = -1
		case !isPlain && usual <= 0 && more <= 0 && !in.hasOneSetOfLabels(k), usual < 0 && !isPlain:
			return in.ask(fmt.Sprintf("it is not clear which of %s and %s names the clients", scan.Quote(title(k.a)), scan.Quote(title(k.b))),
				reading{in.asPairs(k.a, k.b).flags, sizes(k.a, k.b)}, reading{in.asPairs(k.b, k.a).flags, sizes(k.b, k.a)})
		}
	}
	l.client, l.site = k.a, k.b
	if sign < 0 {
		l.client, l.site = k.b, k.a
	}
	return nil
}

func sizes(client, site *column) string {
	return fmt.Sprintf("%d clients and %d sites", client.Distinct, site.Distinct)
}

// hasOneSetOfLabels reports whether both keys name the same places. If each two are paired just
// once, each key lacks one of them.
func (in *input) hasOneSetOfLabels(k keys) bool {
	places := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(in.labelsIn(k.a), in.labelsIn(k.b))))))
	return k.a.Distinct == k.b.Distinct && (places == k.a.Distinct || places > 2 && places == k.a.Distinct+1 && len(in.lines) == places*(places-1)/2)
}

// describePlaces finds the columns that give weights, costs and built sites, and leaves out the rest.
func (r *reader) describePlaces(l *pairLayout) {
	in := r.table
	rest := without(in.columns, l.client, l.site, l.distance)
	l.facts = append(r.clients.factColumns(in, rest, RoleWeight), r.sites.factColumns(in, rest, RoleCost, RoleBuilt)...)
	rest = without(rest, columnsOf(l.facts)...)
	r.clients.suspect(in, where(rest, l.client.Determines), RoleWeight)
	r.sites.suspect(in, where(rest, func(c *column) bool { return belongsTo(c, l.site) }), RoleCost)
	r.leaveOut(in, rest)
}
