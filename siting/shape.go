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
		return in.FaultAt(0, "there is no table: no line has cells between commas, semicolons or tabs; -from names another layout")
	}
	hasWords := in.Headless || len(in.told) > 0 || in.without[RoleClient] || slices.ContainsFunc(in.columns, func(c *column) bool {
		return sheet.HeadsLabels(c.Heading) || sheet.KindOf(c.Heading) == sheet.Text && c.IsNumeric()
	})
	if corner := in.columns[0].Heading; sheet.KindOf(corner) == sheet.Number && !hasWords && !in.hasNumberedColumns() {
		return in.ask("the table has no header: it starts with the number "+scan.Quote(corner)+" (if it is no table, -from names its layout)",
			noHeader, reading{in.flag(RoleClient, in.columns[0]), "it is a header, and the first column names the clients"},
			reading{flag(RoleClient, noColumn), "it is a header, and the clients have no labels"})
	}
	return nil
}

var noHeader = reading{flag(RoleSite, noColumn), "the first line has distances too, and the sites go by their numbers"}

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
	if in.Headless && in.coordinates() == nil || in.isSquare() || in.lacksLabels() {
		return matrixShape, nil
	}
	hasPoints := in.coordinates() != nil && (r.within > 0 || !in.coordinates()[0].IsYesOrNo())
	if len(candidates) > 0 {
		k := candidates[0]
		isPairs, err := r.listsPairs(k)
		if hasPoints { // two columns of a list may cross too, but then no distance stands beside them
			isPairs = isPairs && (k.crossing || in.isHeaded(k)) && len(r.measures(k)) > 0 && (k.regular || in.namedAs(RoleDistance) != nil)
		} else if err != nil {
			return 0, err
		}
		if isPairs {
			return pairsShape, nil
		}
	}
	if hasPoints {
		return r.listOrMatrix()
	}
	return matrixShape, nil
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
	readings := r.pairReadings(k)
	if labels != nil {
		readings = append(readings, reading{in.flag(RoleClient, labels), "a matrix, with a line for each client"})
	} else {
		readings = append(readings, reading{flag(RoleClient, noColumn), "a matrix whose lines have no labels"})
	}
	return in.ask(fmt.Sprintf("the columns %s and %s could name pairs, or be sites of a matrix", scan.Quote(title(k.a)), scan.Quote(title(k.b))), readings...)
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
		reading{in.flag(in.named[points[0]], points[0]) + " " + in.flag(in.named[points[1]], points[1]), "a list of places, with straight lines between them"},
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

// coordinates returns the columns of x and y, or of longitude and latitude, or nil.
func (in *input) coordinates() []*column {
	var found [][]*column
	for _, roles := range [][2]Role{{RoleLon, RoleLat}, {RoleX, RoleY}} {
		if x, y := in.namedAs(roles[0]), in.namedAs(roles[1]); x != nil && y != nil {
			found = append(found, []*column{x[0], y[0]})
		}
	}
	if found = prefer(found, func(pair []*column) bool { return in.told[pair[0]] != "" || in.told[pair[1]] != "" }); found == nil {
		return nil
	}
	return found[0]
}
