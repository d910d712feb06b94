package siting

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

type column = sheet.Column

// An input is one of the files, with what is known of its columns before its layout is.
type input struct {
	*sheet.Sheet
	lines   []sheet.Record // of the sample, without those such as "Total" and "cost"
	columns []*column

	told      map[*column]Role // by the user
	named     map[*column]Role // by the user, or else by the heading
	without   map[Role]bool    // the user says that no column has these
	overruled map[Role]bool    // the user has settled these, so no heading or label suggests them
	toldLines map[string]Role  // by label; each leaves once its line is found

	hasNamedHeading bool // the user has named a column by its heading, and so confirmed the header

	points map[*column][]*column // for a column of points such as "POINT (20 10)", its x and its y
	angles map[*column]angle     // for a column of whole degrees
}

// newInput describes the columns of a sheet, or returns nil for none.
func newInput(s *sheet.Sheet, isOrdinary func(sheet.Record) bool) *input {
	if s == nil {
		return nil
	}
	in := &input{Sheet: s, told: map[*column]Role{}, without: map[Role]bool{}, toldLines: map[string]Role{},
		points: map[*column][]*column{}, angles: map[*column]angle{}}
	in.pickLines(isOrdinary)
	in.columns = in.Columns(in.lines)
	for _, c := range where(in.columns, (*column).IsText) {
		in.points[c] = in.Axes(c, in.lines)
	}
	return in
}

func isAnyLine(sheet.Record) bool { return true }

// pickLines takes the lines of the sample, without the few that are not ordinary.
func (in *input) pickLines(isOrdinary func(sheet.Record) bool) {
	const few = 8 // more such lines are places or pairs that happen to have one of those words
	in.lines = where(in.Sample, func(r sheet.Record) bool { return !sheet.IsComment(r) })
	if ordinary := where(in.lines, isOrdinary); ordinary != nil && len(in.lines)-len(ordinary) <= few {
		in.lines = ordinary
	}
}

// isOrdinary reports whether a line of a table seems to be one of a place or a pair, and
// not one of totals or of costs.
func isOrdinary(r sheet.Record, assignments []Assignment) bool {
	at := slices.IndexFunc(r.Cells, func(cell string) bool { return sheet.KindOf(cell) == sheet.Text })
	if at < 0 || at+1 < len(r.Cells) && sheet.KindOf(r.Cells[at+1]) == sheet.Text { // two labels are a pair
		return true
	}
	for _, a := range assignments {
		if strings.EqualFold(a.Heading, r.Cells[at]) {
			return a.Role.isLabel()
		}
	}
	return !sheet.LineWords.Matches(r.Cells[at])
}

// find returns the column that an assignment means, or nil.
func (in *input) find(heading string, exactly bool) *column {
	heading = sheet.Label(heading)
	matches := func(c *column) bool {
		own := sheet.Label(c.Heading)
		return own == heading || !exactly && (strings.EqualFold(own, heading) || heading == position(c))
	}
	for _, c := range in.columns {
		if matches(c) {
			return c
		} else if axis := first(in.points[c], matches); axis != nil {
			return axis
		}
	}
	return nil
}

// tell gives c a role that the user has named.
func (in *input) tell(c *column, role Role) error {
	if c.Axis != sheet.NoAxis && !slices.Contains(in.columns, c) {
		in.columns = append(in.columns, c)
	}
	if before := in.told[c]; before != "" && before != role && (!before.isLabel() || !role.isLabel()) {
		return in.FaultAt(in.Header.Line, fmt.Sprintf("%s and %s name the same column", in.flag(before, c), in.flag(role, c)))
	}
	if other := in.toldAs(role); other != nil && other != c && role != RoleSkip && !role.isLabel() {
		return in.FaultAt(in.Header.Line, fmt.Sprintf("%s and %s name two columns; keep one", in.flag(role, other), in.flag(role, c)))
	}
	in.told[c] = role
	return nil
}

func (in *input) toldAs(role Role) *column {
	return first(in.columns, func(c *column) bool { return in.told[c] == role })
}

// name settles the role that each heading suggests. What the user has told comes first.
func (in *input) name(overruled map[Role]bool) {
	in.named, in.overruled = map[*column]Role{}, overruled
	for _, c := range in.columns {
		role := roleOfHeading(c)
		if role.isFact() && (overruled[role] || in.toldAs(role) != nil) {
			role = RoleSkip
		}
		in.named[c] = cmp.Or(in.told[c], role)
	}
	in.nameCoordinates()
	for _, c := range in.columns {
		if in.told[c] == "" && in.named[c] == RoleClient && sheet.WeightWords.Matches(c.Heading) && c.IsNumeric() {
			in.named[c] = in.roleOfDemand(c)
			if in.named[c] == RoleWeight && overruled[RoleWeight] {
				in.named[c] = RoleSkip
			}
		}
	}
}

// roleOfHeading returns the role that a heading suggests, if the cells allow it.
func roleOfHeading(c *column) Role {
	switch h := c.Heading; {
	case !sheet.RoleWords.Matches(h):
		return ""
	case sheet.ClientWords.Matches(h):
		return RoleClient
	case sheet.SiteWords.Matches(h):
		return RoleSite
	case sheet.OriginWords.Matches(h):
		return roleOrigin
	case sheet.DestinationWords.Matches(h):
		return roleDestination
	case sheet.AsideWords.Matches(h):
		return RoleSkip
	case sheet.BuiltWords.Matches(h) && c.IsYesOrNo():
		return RoleBuilt
	case sheet.WeightWords.Matches(h):
		return RoleWeight
	case sheet.CostWords.Matches(h):
		return RoleCost
	case sheet.MatchesAny(h, sheet.DistanceWords, sheet.MeasureWords):
		return RoleDistance
	}
	for _, axis := range axes {
		if axis.words.Matches(c.Heading) {
			return axis.role
		}
	}
	return ""
}

// roleOfDemand decides about a column of numbers that is headed "demand". They are weights
// if another column names the clients, and else the clients' ids.
func (in *input) roleOfDemand(demand *column) Role {
	role, hasSites := RoleClient, in.namedAs(RoleSite) != nil
	switch counts := demand.Least <= 1 && demand.Most-demand.Least+1 == float64(demand.Distinct) && demand.Distinct > 2; {
	case counts && (demand == in.columns[0] || demand == in.lead() && hasSites):
		return RoleClient
	case in.coordinates() != nil && in.namedAs(RoleDistance) == nil:
		return RoleWeight
	}
	for _, c := range in.columns {
		switch named := in.named[c]; {
		case c == demand || named == RoleSite || named != "" && !named.isLabel() || !c.Determines(demand):
		case c.Heading == "" && c == in.columns[0] && (c.IsText() || !hasSites),
			in.labelScore(c) > 0 && (c.Repeats() || !isCounter(c) || !hasSites):
			return RoleWeight
		case c.Repeats():
			role = ""
		}
	}
	return role
}

// namedAs returns the columns that have a role by the user's word or by their headings.
func (in *input) namedAs(role Role) []*column {
	return where(in.columns, func(c *column) bool { return in.named[c] == role })
}

// lead returns the first column that does more than count the lines.
func (in *input) lead() *column {
	return cmp.Or(first(in.columns, func(c *column) bool { return !isCounter(c) }), in.columns[0])
}

// isCounter reports whether c has the numbers that a program gave to its lines.
func isCounter(c *column) bool {
	return c.IsUnique() && c.Numbers == c.Distinct && c.Fractions == 0 && sheet.CounterWords.Matches(c.Heading)
}

// isOwnID reports whether c is more likely the user's own id than a program's count of the lines.
func isOwnID(c *column) bool { return !isCounter(c) || strings.EqualFold(c.Heading, "id") }

// How much a column looks like one of labels.
const (
	looksLikeID    = 1 // or 2 if it is text, or 3 if it is text under a fitting heading
	looksLikeText  = 2
	namedAsLabels  = 4
	assignedLabels = 8
)

// labelScore rates c as a column of labels, from 0 for numbers that nothing marks as ids.
func (in *input) labelScore(c *column) (score int) {
	switch {
	case in.told[c].isLabel():
		return assignedLabels
	case in.named[c].isLabel():
		return namedAsLabels
	case in.named[c] != "" && !c.IsText(), in.named[c] == RoleSkip:
		return 0
	case c.IsText():
		score = looksLikeText
	}
	if c.Padded || c.Fractions == 0 && (sheet.NamesAnID(c.Heading) || sheet.MatchesAny(c.Heading, sheet.HomeWords, sheet.ServiceWords)) {
		score += looksLikeID
	}
	return score
}

// couldBeAmount reports whether c might hold weights or costs, though its heading does not say so.
func (in *input) couldBeAmount(c *column) bool {
	const leastCount = 3 // fewer numbers follow each other by chance
	isID := c.Padded || sheet.NamesAnID(c.Heading) || sheet.RankWords.Matches(c.Heading) || c.IsRunning() && c.Numbers >= leastCount && c.Least <= 1
	return in.named[c] == "" && c.IsNumeric() && c.Least >= 0 && !isID
}

// title returns the name of c in a summary.
func title(c *column) string { return cmp.Or(c.Heading, "column "+strconv.Itoa(c.Index+1)) }

func titles(columns []*column) (all []string) {
	for _, c := range columns {
		all = append(all, title(c))
	}
	return all
}

// position returns the name by which an assignment finds c, whatever its heading.
func position(c *column) string { return "#" + strconv.Itoa(c.Index+1) }

// flag returns the flag that gives c a role.
func (in *input) flag(role Role, c *column) string {
	if c.Axis == sheet.NoAxis && (in.Headless || c.Heading == "" || strings.Contains(c.Heading, "\n") || in.find(c.Heading, true) != c) {
		return flag(role, position(c))
	}
	return flag(role, c.Heading)
}

// offer returns a reading that gives a fact's role to a column or a line, unless the user has settled that role.
func (in *input) offer(role Role, flag, meaning string) []reading {
	if in.overruled[role] {
		return nil
	}
	return []reading{{flag, meaning}}
}

// ask returns the error for a doubt about the columns.
func (in *input) ask(question string, readings ...reading) error {
	return ask(in.File, in.Header.Line, question, readings...)
}

// either returns a reading for each of the columns that could have a role.
func (in *input) either(role Role, columns []*column) (readings []reading) {
	for _, c := range columns {
		readings = append(readings, reading{flags: in.flag(role, c)})
	}
	return readings
}

// couldEachBe words the doubt which of some columns is a thing.
func couldEachBe(columns []*column, thing string) string {
	if len(columns) == 2 {
		return fmt.Sprintf("the columns %s and %s could both be %s", scan.Quote(title(columns[0])), scan.Quote(title(columns[1])), thing)
	}
	return fmt.Sprintf("the columns %s could each be %s", someOf(titles(columns)), thing)
}

// labelsIn returns the labels of c in the sample, each once.
func (in *input) labelsIn(c *column) []string {
	labels := make([]string, 0, c.Distinct)
	for i, code := range c.Codes {
		if int(code) == len(labels) {
			labels = append(labels, sheet.Label(c.Cell(in.lines[i])))
		}
	}
	return labels
}
