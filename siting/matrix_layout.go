package siting

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// A matrixLayout says what the columns of a matrix hold.
type matrixLayout struct {
	labels       *column   // nil if the lines have none, and are numbered
	places       []*column // a column for each place across
	facts        []factColumn
	down, across *side // the places of the lines, and those of the columns
	byHeadings   bool  // the lines have no labels, and are the places of the columns in turn
	settled      bool  // the user or a list has said which of those are the sites

	namesakes map[*column]string // in a triangle, the label of the line that each column stands for

	candidates []keys // of the table, were it a list of pairs

	numbers *sheet.Notation
	last    []sheet.Record // the latest lines of places
}

// matrixLabels returns the column that names the lines, or nil if there is none.
func (r *reader) matrixLabels() (*column, error) {
	in := r.table
	if in.without[RoleClient] || in.toldAs(RoleClient) == nil && (in.lacksLabels() || in.Headless && !in.columns[0].IsText()) {
		return nil, nil
	}
	if in.Headless && in.toldAs(RoleClient) == nil {
		return in.columns[0], nil
	}
	if c := in.toldAs(RoleClient); c != nil && (in.toldAs(RoleSite) == nil || !in.toldAs(RoleSite).IsText()) {
		return c, nil
	}
	usable := where(in.columns, func(c *column) bool { return in.told[c] == "" || in.told[c] == RoleSite })
	if usable == nil {
		return nil, in.FaultAt(in.Header.Line, "the header names no site")
	}
	corner := usable[0]
	candidates := where(usable, func(c *column) bool {
		hasIDs := c.Padded || r.isLabels(c) && c.Fractions == 0 && (in.named[c] != RoleSite || in.told[c] != "")
		hasIDs = hasIDs || c.Fractions == 0 && sheet.HomeWords.Matches(c.Heading) && (in.labelScore(corner) == 0 || !isOwnID(corner))
		return c == corner || (c.IsText() && in.named[c] != RoleSkip || hasIDs) && 2*c.Distinct > len(in.lines)
	})
	candidates = prefer(candidates, func(c *column) bool {
		return in.told[c] == RoleSite && (c == corner || !c.IsNumeric() || r.isLabels(c))
	})
	candidates = prefer(candidates, func(c *column) bool { return r.clientList.lists(in, c) || r.siteList.lists(in, c) })
	candidates = prefer(candidates, func(c *column) bool { return c.IsText() && in.repeatsHeadings(c) })
	candidates = prefer(candidates, func(c *column) bool { return 2*c.Distinct > len(in.lines) })
	const leastLines = 4 // in fewer, a column such as the district may well not repeat
	candidates = in.bestLabels(candidates)
	c := candidates[0]
	var rivals []*column
	switch in.labelScore(c) {
	case looksLikeText:
		rivals = where(candidates, (*column).IsUnique)
	case 0:
		rivals = where(usable, func(other *column) bool {
			return other == c || isSteady(other) && !slices.Equal(other.Values, c.Values)
		})
	}
	if len(rivals) > 1 && len(in.lines) >= leastLines && !r.clientList.lists(in, c) && !r.siteList.lists(in, c) {
		return nil, in.ask(couldEachBe(rivals, "the labels of the clients"), in.either(RoleClient, rivals)...)
	}
	if in.labelScore(c) > 0 || c.Marks > 0 && c.IsUnique() || c.IsRunning() || c.Heading == "" || sheet.HeadsLabels(c.Heading) ||
		r.clientList.lists(in, c) || r.siteList.lists(in, c) {
		return c, nil
	}
	return r.numbersAsLabels(c)
}

// bestLabels returns the likeliest of some columns to name the lines.
func (in *input) bestLabels(columns []*column) []*column {
	columns = best(columns, func(c *column) int {
		if in.named[c].isLabel() && in.told[c] == "" && c.IsText() { // a site may be called Depot, and its cells are numbers
			return namedAsLabels + 1
		}
		return in.labelScore(c)
	})
	return prefer(prefer(columns, isOwnID), func(c *column) bool { return c.Filled == len(in.lines) })
}

// numbersAsLabels decides whether the first column of a matrix, which has numbers under an
// unknown heading, names the lines or is a site like the others.
func (r *reader) numbersAsLabels(c *column) (*column, error) {
	in := r.table
	if in.named[c].isFact() || in.isSquare() {
		return nil, nil
	}
	const leastRise = 4 // lines; fewer numbers rise by chance
	numeric := where(in.columns, (*column).IsNumeric)
	odd := c.IsNumeric() && newCrowd(seriesOf(numeric)).oddity(c.Series) != ""
	switch sorted := c.Rises() && c.Numbers >= leastRise; {
	case c.IsUnique() && c.Fractions == 0 && (odd || sorted):
		in.Notice(in.Header.Line, fmt.Sprintf("took the numbers under %s for labels; %s confirms that", scan.Quote(c.Heading), in.flag(RoleClient, c)))
		return c, nil
	case c.Fractions > 0 && !odd && (!sorted || c.Numbers < 2*leastRise || in.hasNumberedColumns()):
		in.Notice(in.Header.Line, fmt.Sprintf("no column has labels, so the lines are numbered from 1; if %s has them, give %s", scan.Quote(c.Heading), in.flag(RoleClient, c)))
		return nil, nil
	}
	return nil, in.ask(fmt.Sprintf("the numbers in the first column, after %s, could be labels or data", scan.Quote(c.Heading)),
		reading{in.flag(RoleClient, c), "they name the clients"}, reading{flag(RoleClient, noColumn), "they are distances, and the clients have no labels"})
}

// orientMatrix decides whether the lines are the sites.
func (r *reader) orientMatrix(l *matrixLayout) {
	in := r.table
	if l.labels == nil {
		return
	}
	headings := titles(without(in.columns, l.labels))
	sign := cmp.Or(
		count(in.told[l.labels] == RoleClient)-count(in.told[l.labels] == RoleSite),
		count(r.clientList.lists(in, l.labels), r.siteList.isAmong(headings))-count(r.siteList.lists(in, l.labels), r.clientList.isAmong(headings)))
	l.settled = sign != 0 || in.named[l.labels] == RoleClient
	if sign == 0 && in.named[l.labels] == RoleSite {
		// The first heading may also speak of the header, so the shape has to agree.
		if in.Complete && len(in.lines) < len(headings) || in.namedAs(RoleCost) != nil {
			sign, l.settled = -1, true
			in.Notice(in.Header.Line, fmt.Sprintf("the first column is headed %s, so took the lines for the sites; %s confirms that",
				scan.Quote(l.labels.Heading), in.flag(RoleSite, l.labels)))
		} else {
			in.Notice(in.Header.Line, fmt.Sprintf("the first column is headed %s, but is taken for the clients; if the lines are the sites, give %s",
				scan.Quote(l.labels.Heading), in.flag(RoleSite, l.labels)))
		}
	}
	if sign < 0 {
		l.down, l.across = l.across, l.down
	}
}

// sortColumns tells the places across the matrix from the columns that describe its lines.
func (r *reader) sortColumns(l *matrixLayout) error {
	in := r.table
	rest := without(in.columns, l.labels)
	if l.labels != nil && r.within > 0 && r.listOf(l.across) == nil {
		l.namesakes = in.triangleLabels(l.labels, rest)
	}
	sure := r.surePlaces(l, rest)
	if statistics := where(rest, func(c *column) bool { return sheet.StatisticWords.Matches(c.Heading) && !sure[c] }); len(statistics) > 2 && len(statistics) == len(rest) {
		return in.FaultAt(in.Header.Line, "the table only sums up distances, under "+someOf(titles(rest))+
			", and names no site; in QGIS, choose the linear or the standard distance matrix")
	}
	if err := r.matrixFacts(l, where(rest, func(c *column) bool { return !sure[c] })); err != nil {
		return err
	}
	rest = without(rest, columnsOf(l.facts)...)
	listed := r.listOf(l.across) != nil
	var unused []*column
	for _, c := range rest {
		switch {
		case sure[c]:
			l.places = append(l.places, c)
		case c.Heading == "" && in.told[c] == "" && !c.IsText() && (!c.IsSerial() || c.Numbers == 1 && c != in.columns[0]):
			at := slices.IndexFunc(c.Codes, func(code int32) bool { return code >= 0 })
			return in.FaultAt(in.lines[at].Line, fmt.Sprintf("found %s in column %d, which has no heading; %s leaves it out",
				scan.Quote(in.lines[at].Cell(c.Index)), c.Index+1, in.flag(RoleSkip, c)))
		case listed || in.told[c] != "" || r.isNoPlace(c):
			unused = append(unused, c)
		default:
			l.places = append(l.places, c)
		}
	}
	for _, c := range unused {
		if in.told[c] == "" && !isCounter(c) {
			in.Notice(in.Header.Line, "left out the column "+scan.Quote(title(c)))
		}
	}
	r.leaveOut(in, unused)
	l.down.suspect(in, unused, l.down.amountRole())
	if len(l.places) == 0 {
		return in.FaultAt(in.Header.Line, "the header names no "+string(l.across.role)+r.whyNoPlaces(unused))
	}
	return cmp.Or(r.checkHeadings(l), r.checkColumns(l, sure))
}

// checkHeadings looks for a header that is the first line of data. Its cells are numbers,
// other than 1, 2, 3 and so on, after a word that is not a usual heading.
func (r *reader) checkHeadings(l *matrixLayout) error {
	in := r.table
	if l.labels == nil || l.labels.Heading == "" || in.Headless || in.told[l.labels] != "" || sheet.HeadsLabels(l.labels.Heading) || sheet.NamesAnID(l.labels.Heading) {
		return nil
	}
	values := make([]float64, len(l.places))
	counts := true
	for j, c := range l.places {
		values[j] = in.Roughly(c.Heading)
		counts = counts && values[j] == values[0]+float64(j)
	}
	headings := sheet.NewSeries(values)
	if counts && headings.Fractions == 0 || headings.Numbers < len(values) {
		return nil
	}
	question := fmt.Sprintf("the numbers in the first line, after %s, could be labels or data", scan.Quote(l.labels.Heading))
	confirm := in.flag(RoleClient, l.labels)
	if headings.Zeros > 0 || headings.Fractions > 0 {
		return in.ask(question, append([]reading{{confirm, "they name the sites"}}, in.asHeadless()...)...)
	}
	in.Notice(in.Header.Line, question+", and are taken for labels; "+confirm+" confirms that, and "+noHeadings.flags+" says that they are data")
	return nil
}

func (r *reader) whyNoPlaces(unused []*column) string {
	c := first(unused, (*column).IsText)
	if c == nil {
		return ""
	}
	return fmt.Sprintf("; under %s there are words such as %s, want distances, or yes and no", scan.Quote(title(c)), scan.Quote(r.table.labelsIn(c)[0]))
}

// surePlaces returns the columns that the user, a list or the label of a line names as places.
func (r *reader) surePlaces(l *matrixLayout, columns []*column) map[*column]bool {
	in, sure, known := r.table, map[*column]bool{}, map[string]bool{}
	if list := r.listOf(l.across); list != nil {
		if c, _ := list.joinColumn(titles(columns), l.across.role); c != nil {
			for _, label := range list.labelsIn(c) {
				known[label] = true
			}
		}
	} else if l.labels != nil {
		for _, label := range in.labelsIn(l.labels) {
			known[label] = true
		}
	}
	for _, c := range columns {
		sure[c] = in.told[c].isLabel() || in.told[c] == "" && (l.byHeadings || l.namesakes[c] != "" || known[sheet.Label(c.Heading)])
	}
	return sure
}

// isNoPlace reports whether a column of a matrix surely has no distances.
func (r *reader) isNoPlace(c *column) bool {
	const leastCount = 8 // so many distances hardly count the lines by chance
	in := r.table
	named := in.named[c]
	return c.Axis != sheet.NoAxis || named == RoleSkip || named == RoleWeight || named == RoleCost || c.IsText() && 4*(c.Numbers+c.Marks) < c.Texts ||
		r.within > 0 && c.Marks > 0 && c.Numbers == 0 && slices.ContainsFunc(in.columns, (*column).IsNumeric) ||
		c.Padded && c.IsUnique() || sheet.NamesAnID(c.Heading) && c.IsSerial() || c.IsRunning() && c.Numbers >= leastCount
}

// matrixFacts finds the columns that describe the place of each line.
func (r *reader) matrixFacts(l *matrixLayout, columns []*column) error {
	in := r.table
	roles := []Role{RoleWeight, RoleCost, RoleBuilt}
	for _, c := range columns {
		role := in.named[c]
		if role == RoleWeight && l.down.has(role) && in.told[c] == "" && c.Fractions > 0 && sheet.ForeignWeightWords.Matches(c.Heading) {
			return in.ask(fmt.Sprintf("the column %s has fractions, so it may be a site of that name", scan.Quote(c.Heading)),
				reading{in.flag(RoleWeight, c), "it has the weights of the clients"}, reading{in.flag(RoleSite, c), "it is a site"})
		}
		if !slices.Contains(roles, role) || l.down.has(role) || in.isSquare() {
			continue
		}
		var readings []reading
		if in.told[c] == "" {
			readings = []reading{{in.flag(RoleSkip, c), "leave it out"}, {in.flag(l.across.role, c), "it is a " + string(l.across.role)}}
		}
		if l.labels != nil && in.told[l.labels] == "" {
			readings = append(readings, reading{in.flag(l.across.role, l.labels), "the lines are the " + string(l.across.role) + "s"})
		}
		return in.ask(fmt.Sprintf("found a column %s, want a line of that name, as the columns are the %ss", scan.Quote(c.Heading), l.across.role), readings...)
	}
	// X and Y may be two sites, unless the user names others.
	if points := in.coordinates(); points != nil && r.within > 0 {
		if _, lettered := in.letteredStem(points); !lettered || r.listOf(l.across) != nil || in.toldAs(RoleSite) != nil || in.isSquare() {
			roles = append(roles, in.named[points[0]], in.named[points[1]])
		}
	}
	l.facts = l.down.factColumns(in, columns, roles...)
	return nil
}
