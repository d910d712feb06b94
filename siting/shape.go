package siting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// A shape is what the lines of a table stand for.
type shape int

const (
	matrixShape shape = iota // a place, with its distances to others
	pairsShape               // a client and a site
	listShape                // a place, with its coordinates
)

// checkHeader refuses a table whose first line is data, or that has no cells.
func (r *reader) checkHeader() error {
	in := r.table
	if in.IsOneColumn() {
		return in.FaultAt(0, "there is no table: no line has cells between commas, semicolons or tabs; "+
			"save it as CSV, with a line for each place under name,lat,lon, or with the distance from each client to each site under client,site,distance")
	}
	hasWords := in.Headless || len(in.told) > 0 || in.without[RoleClient] || slices.ContainsFunc(in.columns, func(c *column) bool {
		return sheet.HeadsLabels(c.Heading) || sheet.KindOf(c.Heading) == sheet.Text && c.IsNumeric()
	})
	if corner := in.columns[0].Heading; sheet.KindOf(corner) == sheet.Number && !hasWords && !in.hasNumberedColumns() {
		readings := append(in.asHeadless(), reading{in.flag(RoleClient, in.columns[0]), "it is a header, and the first column names the clients"})
		if !in.hasText() {
			readings = append(readings, reading{flag(RoleClient, noColumn), "it is a header, and the clients have no labels"})
		}
		return in.ask("the table has no header: it starts with the number "+scan.Quote(corner), readings...)
	}
	return nil
}

// The readings of a table whose first line is data.
var (
	noHeader   = reading{flag(RoleSite, noColumn), "the first line has distances too, and the sites go by their numbers"}
	noHeadings = reading{"-no-headings", "the first line is data, in a list of places or of pairs"}
)

func (in *input) hasText() bool { return slices.ContainsFunc(in.columns, (*column).IsText) }

// asHeadless returns the readings in which the first line is data.
func (in *input) asHeadless() []reading {
	if in.hasNamedHeading {
		return nil
	}
	var readings []reading
	if in.fitsMatrix() && !in.without[RoleSite] {
		readings = append(readings, noHeader)
	}
	return append(readings, noHeadings)
}

// fitsMatrix reports whether no column of text follows one of numbers, as a matrix without a header requires.
func (in *input) fitsMatrix() bool {
	labels := slices.IndexFunc(in.columns, func(c *column) bool { return !c.IsText() })
	return labels >= 0 && !slices.ContainsFunc(in.columns[labels:], (*column).IsText)
}

// shapeWithoutHeadings tells the shape of a table that has no headings and is no square. Only the user can say it.
func (r *reader) shapeWithoutHeadings(candidates []keys) (shape, error) {
	in := r.table
	if in.toldAs(RoleClient) != nil && in.toldAs(RoleSite) != nil && len(candidates) > 0 {
		return pairsShape, nil
	}
	var readings []reading
	if r.within > 0 {
		readings = in.possiblePoints()
	}
	if len(candidates) > 0 && !in.without[RoleClient] && !candidates[0].either(hasFractions) && (r.within == 0 || len(in.columns) > 2) {
		readings = append(r.pairReadings(candidates[0]), readings...)
	}
	if in.fitsMatrix() && !in.without[RoleSite] && (!in.columns[0].IsText() || in.columns[0].IsUnique()) {
		readings = slices.Insert(readings, 0, reading{noHeader.flags, "a matrix, whose sites go by their numbers"})
	}
	return 0, in.ask("the table has no headings that say what its columns hold", readings...)
}

// hasNumberedColumns reports whether the header is 0, 1, 2 and so on above distances, as
// pandas writes an array without its index.
func (in *input) hasNumberedColumns() bool {
	return (in.columns[0].Fractions > 0 || in.lacksLabels()) &&
		!slices.ContainsFunc(in.columns, func(c *column) bool { return c.Heading != strconv.Itoa(c.Index) })
}

// shapeOfTable tells the shape of the table. If it lists pairs, they have one of these keys.
func (r *reader) shapeOfTable(candidates []keys) (shape, error) {
	in := r.table
	if in.toldAs(RoleDistance) != nil {
		if len(candidates) == 0 {
			return 0, in.FaultAt(in.Header.Line, "a column of distances needs two more beside it, for the client and the site")
		}
		return pairsShape, nil
	}
	if in.coordinates() == nil && in.Headless && !in.IsMatrix {
		return r.shapeWithoutHeadings(candidates)
	}
	if in.coordinates() == nil && (in.Headless || in.without[RoleClient] && !in.hasText()) || in.isSquare() || in.lacksLabels() {
		return matrixShape, nil
	}
	hasPoints := in.coordinates() != nil && (r.within > 0 || !in.coordinates()[0].IsYesOrNo())
	if len(candidates) > 0 {
		isPairs, err := r.listsPairs(candidates[0])
		if hasPoints {
			isPairs, err = r.listsPairsWithPoints(candidates[0], isPairs)
		}
		if isPairs || err != nil {
			return pairsShape, err
		}
	}
	if hasPoints {
		return r.listOrMatrix()
	}
	return matrixShape, nil
}

// listsPairsWithPoints tells a list of pairs from one of places, for a table that has coordinates and
// may look like pairs. Two columns of a list may cross as keys do, such as a county's name and its
// state. But then each line has a point of its own, and no distance stands beside them.
func (r *reader) listsPairsWithPoints(k keys, looksLikePairs bool) (bool, error) {
	in := r.table
	points, hasDistance := in.coordinates(), in.namedAs(RoleDistance) != nil
	if !looksLikePairs || in.isTold(points) || !k.crossing && !in.isHeaded(k) || len(r.measures(k)) == 0 || !k.regular && !hasDistance {
		return false, nil
	}
	if in.isHeaded(k) || k.either(func(key *column) bool { return belongsTo(points[0], key) && belongsTo(points[1], key) }) {
		return true, nil
	}
	if hasDistance {
		return false, in.ask("the table has both coordinates and distances", append(r.pairReadings(k), in.asList())...)
	}
	return false, nil
}

// asList returns the reading that confirms the coordinates.
func (in *input) asList() reading {
	x, y := in.coordinates()[0], in.coordinates()[1]
	return reading{in.flag(in.named[x], x) + " " + in.flag(in.named[y], y), "a list of places, with straight lines between them"}
}

// listsPairs tells a list of pairs with the keys k from a matrix.
func (r *reader) listsPairs(k keys) (bool, error) {
	const mostMeasures = 3 // beside more, two columns that fill a grid are sites that do so by chance
	in := r.table
	var (
		measures   = r.measures(k)
		hasMeasure = slices.ContainsFunc(measures, func(c *column) bool { return in.named[c] == RoleDistance })
		looksNamed = func(c *column) bool { return in.labelScore(c) > 0 }
		// These would be the sites of a matrix.
		values = where(in.columns, func(c *column) bool {
			return !c.IsText() && in.named[c] == "" && !looksNamed(c) && !sheet.RankWords.Matches(c.Heading)
		})
		// A matrix would have its labels in such a column.
		labels = first(in.columns, func(c *column) bool { return c.IsText() && c.IsUnique() && in.named[c] != RoleSkip })
	)
	for _, role := range []Role{RoleClient, RoleSite} {
		if c := in.toldAs(role); c != nil && c.IsUnique() && !k.both(func(c *column) bool { return in.told[c] != "" && r.isLabels(c) }) && !hasMeasure {
			return len(measures) <= 1 && k.both(r.isLabels), nil
		}
	}
	switch {
	case in.isHeaded(k) && (k.both((*column).Repeats) || k.both(r.isLabels) || k.a.Repeats() || len(in.columns) == 2 || hasMeasure),
		hasMeasure && (k.regular || k.crossing && labels == nil || k.both(looksNamed) || len(in.columns) == 3 && k.b.Fractions == 0),
		k.both((*column).IsText) && (len(values) <= 1 || k.crossing && (labels == nil || k.full && len(measures) <= 1)),
		k.regular && (labels == nil || k.both(looksNamed) && k.full && len(measures) <= 1):
		return true, nil
	case k.regular && (k.full && len(measures) <= mostMeasures || labels != in.lead() || !sheet.HeadsLabels(labels.Heading) && labels.Heading != ""):
		return false, r.pairsOrMatrix(k, labels)
	case k.both((*column).IsText) && k.crossing && len(measures) == 1:
		return false, r.pairsOrMatrix(k, labels)
	case labels != nil:
		return false, nil
	}
	lead := in.columns[0]
	if repeats := lead.Filled - lead.Distinct; k.a == lead && len(measures) <= 1 && (looksNamed(lead) || k.b.Fractions == 0) &&
		(repeats >= max(2, len(in.lines)/3) || repeats > 0 && len(measures) == 0) {
		return true, nil
	}
	if k.crossing && len(measures) == 1 && k.either(func(c *column) bool { return c.IsText() || isGrouped(c) }) {
		return false, r.pairsOrMatrix(k, first(in.columns, (*column).IsUnique))
	}
	return false, nil
}

// isLabels reports whether c surely holds labels, and is not a site of a matrix that is called Depot.
func (r *reader) isLabels(c *column) bool {
	return c.IsText() || c.Padded || sheet.NamesAnID(c.Heading) ||
		roleOfHeading(c).isLabel() && c.Fractions == 0 && !sheet.ProperNames.Matches(c.Heading)
}

// pairsOrMatrix asks whether the table lists pairs, or is a matrix with these labels.
func (r *reader) pairsOrMatrix(k keys, labels *column) error {
	in := r.table
	if in.without[RoleClient] || labels != nil && in.told[labels] == RoleClient { // the user has said that it is a matrix
		return nil
	}
	readings := r.pairReadings(k)
	if labels != nil {
		readings = append(readings, reading{in.flag(RoleClient, labels), "a matrix, with a line for each client"})
	} else {
		readings = append(readings, reading{flag(RoleClient, noColumn), "a matrix whose lines have no labels"})
	}
	return in.ask(fmt.Sprintf("the columns %s and %s could name pairs, or be sites of a matrix", scan.Quote(title(k.a)), scan.Quote(title(k.b))), readings...)
}

// mayBePairs reports whether what the user has said allows a list of pairs with the keys k.
func (in *input) mayBePairs(k keys) bool {
	return !in.without[RoleClient] && !k.either(func(c *column) bool { return in.told[c] != "" }) && in.toldAs(RoleClient) == nil && in.toldAs(RoleSite) == nil
}

// pairReadings returns the two ways to read the table as pairs with the keys k.
func (r *reader) pairReadings(k keys) []reading {
	in := r.table
	readings := []reading{in.asPairs(k.a, k.b), in.asPairs(k.b, k.a)}
	for at := range readings {
		readings[at].meaning = "a line for each pair"
		if measures := r.measures(k); len(measures) == 1 {
			readings[at].flags += " " + in.flag(RoleDistance, measures[0])
		}
	}
	return readings
}

// listOrMatrix decides about a table with coordinates. It is a list of places, unless its
// other numbers could be the distances to sites.
func (r *reader) listOrMatrix() (shape, error) {
	in := r.table
	points := in.coordinates()
	others := where(in.columns, func(c *column) bool {
		return in.couldBeAmount(c) && !sheet.PropertyWords.Matches(c.Heading) && !c.IsBinary() && in.labelScore(c) == 0
	})
	corner := in.columns[0]
	// X and Y may be two sites. That is likely if one of three signs shows, and sure if two do.
	signs := 0
	if stem, ok := in.letteredStem(points); ok && corner.IsText() {
		signs = count(corner.Heading == "" || in.named[corner] == RoleClient, stem != "",
			slices.ContainsFunc(others, func(c *column) bool { return len(c.Heading) == len(stem)+1 && strings.HasPrefix(c.Heading, stem) }))
	}
	toldSite := in.toldAs(RoleSite)
	switch {
	case toldSite != nil && toldSite.IsNumeric() && toldSite != in.lead() && toldSite != corner && !r.isLabels(toldSite), r.clientList != nil && r.siteList != nil:
		return matrixShape, nil
	case r.siteList != nil:
		if r.siteList.mostHits(titles(others)) > 0 {
			return matrixShape, nil
		}
		return listShape, nil
	case in.told[points[0]] != "":
		return listShape, nil
	case signs > 1:
		in.Notice(in.Header.Line, fmt.Sprintf("took the columns %s and %s for distances to two sites, not for coordinates", points[0].Heading, points[1].Heading))
		return matrixShape, nil
	case signs == 1:
		others = points
	case !couldBeSites(others, points):
		return listShape, nil
	}
	return 0, in.ask(fmt.Sprintf("the table has coordinates, but %s could be distances to sites", someOf(titles(others))),
		in.asList(),
		reading{in.flag(RoleSite, prefer(others, hasFractions)[0]), "a matrix of distances"})
}

func hasFractions(c *column) bool { return c.Fractions > 0 }

// letteredStem reports whether two coordinates are headed as sites might be, "X" and "Y" or
// "Site X" and "Site Y", and returns what stands before the letter.
func (in *input) letteredStem(points []*column) (stem string, ok bool) {
	stem, ok = strings.CutSuffix(points[0].Heading, "X")
	return stem, ok && points[1].Heading == stem+"Y" && (stem == "" || sheet.SiteWords.Matches(stem)) &&
		in.told[points[0]] == "" && min(points[0].Least, points[1].Least) >= 0
}
