package siting

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// A crowd is the columns of a matrix, or its lines. One that is unlike the rest may hold
// ids, weights or costs, and would pass for a place that is near to everything or to nothing.
type crowd struct {
	members []sheet.Series

	mostsRising, mediansRising []float64
	// These count the numbers other than 0 in the members that have fractions.
	wholes, fractions int
}

func newCrowd(members []sheet.Series) *crowd {
	c := &crowd{members: where(members, func(s sheet.Series) bool { return s.Numbers > 0 })}
	for _, s := range c.members {
		c.mostsRising, c.mediansRising = append(c.mostsRising, s.Most), append(c.mediansRising, median(s))
		if s.Fractions > 0 {
			c.wholes, c.fractions = c.wholes+s.Numbers-s.Zeros-s.Fractions, c.fractions+s.Fractions
		}
	}
	slices.Sort(c.mostsRising)
	slices.Sort(c.mediansRising)
	return c
}

func seriesOf(columns []*column) (all []sheet.Series) {
	for _, c := range columns {
		all = append(all, c.Series)
	}
	return all
}

func median(s sheet.Series) float64 {
	values := slices.Clone(s.Values)
	slices.Sort(values) // which puts NaN first
	return values[len(values)-s.Numbers+(s.Numbers-1)/2]
}

// medians returns the lower and the upper median of some rising values, without one that is own.
func medians(rising []float64, own float64) (lower, upper float64) {
	at := func(k int) float64 { return rising[k+count(own <= rising[k])] }
	return at((len(rising) - 2) / 2), at((len(rising) - 1) / 2)
}

// oddity says how a member differs from the others, or is "" if it could be one of them.
func (c *crowd) oddity(s sheet.Series) string {
	const (
		// chance is how often a table of nothing but distances may be doubted for its whole numbers.
		chance = 0.008
		// By the triangle inequality, the distances to one place differ by at most twice the
		// greatest distance to another. Roads and travel times get some slack.
		widestSpread = 2.5
		otherScale   = 10
	)
	others := len(c.members) - 1
	if s.Numbers < 2 || others < 1 {
		return ""
	}
	_, most := medians(c.mostsRising, s.Most)
	middle, _ := medians(c.mediansRising, median(s))
	wholeShare := float64(c.wholes+1) / float64(c.wholes+c.fractions+2)
	// A number such as 9999, for no way at all, stands in other members too.
	at, _ := slices.BinarySearch(c.mostsRising, s.Most)
	isSentinel := at+1 < len(c.mostsRising) && c.mostsRising[at+1] == s.Most
	switch {
	case s.Fractions == 0 && c.fractions > 0 && !(isSentinel && s.Least == s.Most) &&
		math.Pow(wholeShare, float64(s.Numbers-s.Zeros))*float64(len(c.members)) < chance:
		return "its numbers are whole among fractions"
	case s.IsBinary() && s.Zeros > 1 && middle > 1:
		return "it has only 0 and 1"
	case !isSentinel && most > 0 && (s.Fractions == 0 || others > 1) &&
		(s.Least > otherScale*most || s.Numbers > 2 && median(s) > most && s.Most-s.Least > widestSpread*most && s.Most > 2*widestSpread*most):
		return "its numbers are far larger"
	case others > 1 && s.Numbers > 2 && otherScale*s.Most < middle:
		return "its numbers are far smaller"
	}
	return ""
}

// couldBeSites reports whether some columns of a table with coordinates could be those of a
// matrix. Two or more have to be alike. Lists often have several counts that are, so whole
// numbers also have to grow with the distance from some point, where there are enough to tell.
func couldBeSites(columns, points []*column) bool {
	const enoughLines = 12
	if fractional := where(columns, hasFractions); len(fractional) > 1 {
		columns = fractional
	}
	all := newCrowd(seriesOf(columns))
	return len(where(columns, func(c *column) bool {
		return all.oddity(c.Series) == "" && (c.Fractions > 0 || c.Numbers < enoughLines || growsOutward(c, points[0], points[1]))
	})) > 1
}

// growsOutward reports whether the numbers of c are strongly correlated with the distance from
// the point at which c is least.
func growsOutward(c, x, y *column) bool {
	const strong = 0.7
	centre := slices.Index(c.Values, c.Least)
	var n, sumV, sumD, sumVV, sumDD, sumVD float64
	for i, v := range c.Values {
		if d := math.Hypot(x.Values[i]-x.Values[centre], y.Values[i]-y.Values[centre]); !math.IsNaN(v + d) {
			n, sumV, sumD = n+1, sumV+v, sumD+d
			sumVV, sumDD, sumVD = sumVV+v*v, sumDD+d*d, sumVD+v*d
		}
	}
	return n*sumVD-sumV*sumD > strong*math.Sqrt((n*sumVV-sumV*sumV)*(n*sumDD-sumD*sumD))
}

// checkColumns asks about the first column of a matrix that might be no place.
func (r *reader) checkColumns(l *matrixLayout, sure map[*column]bool) error {
	in := r.table
	if err := r.checkForPoints(l, sure); err != nil {
		return err
	}
	known := seriesOf(where(l.places, func(c *column) bool { return sure[c] }))
	all, sums := newCrowd(seriesOf(l.places)), newTotals(seriesOf(l.places))
	yesOrNo := len(where(l.places, (*column).IsYesOrNo))
	family := newFamily(l.places)
	for k, c := range l.places {
		if sure[c] || !c.IsNumeric() {
			continue
		}
		why := r.oddHeading(l, c)
		if r.within > 0 {
			why = cmp.Or(why, all.oddity(c.Series), oddCount(c, all.fractions > 0), sums.oddity(k), family.oddity(c))
			if why == "" && len(l.places)-len(known) <= edgeLines && breaksTriangle(c.Series, known) {
				why = noDistances
			}
		} else if !c.IsBinary() && 2*yesOrNo > len(l.places) {
			why = "the others say yes or no"
		}
		if why == "" {
			continue
		}
		amount := l.down.amountRole()
		readings := slices.Concat([]reading{{in.flag(RoleSkip, c), "leave it out"}},
			in.offer(amount, in.flag(amount, c), fmt.Sprintf("it has the %ss of the %ss", amount, l.down.role)),
			[]reading{{in.flag(l.across.role, c), "it is a " + string(l.across.role)}})
		if len(l.candidates) > 0 && in.mayBePairs(l.candidates[0]) && l.candidates[0].crossing && len(r.measures(l.candidates[0])) == 1 {
			readings = append(readings, r.pairReadings(l.candidates[0])...)
		}
		return in.ask(fmt.Sprintf("the column %s may be no %s, as %s", scan.Quote(title(c)), l.across.role, why), readings...)
	}
	if odd := first(l.places, func(c *column) bool { return !sure[c] && family.lacks(c) }); odd != nil && len(family.members) > 2 {
		in.Notice(in.Header.Line, fmt.Sprintf("took the column %s for a %s, though it is not named like the others; %s leaves it out",
			scan.Quote(odd.Heading), l.across.role, in.flag(RoleSkip, odd)))
	}
	return nil
}

func (r *reader) oddHeading(l *matrixLayout, c *column) string {
	named := r.table.named[c]
	if named == RoleDistance || named == RoleLat || named == RoleLon || sheet.NamesAnID(c.Heading) && c.Fractions == 0 && c.IsUnique() ||
		sheet.MatchesAny(c.Heading, sheet.StatisticWords, sheet.RankWords, sheet.PropertyWords) || l.across.role == RoleSite && sheet.MentionsWeight(c.Heading) {
		return "its heading is a word for something else"
	}
	return ""
}

// oddCount notices a column that numbers or ranks the lines.
func oddCount(c *column, amongFractions bool) string {
	const leastSteady, leastShuffled = 4, 5 // fewer distances do that by chance
	isShortCount := c.IsRunning() && c.Numbers == leastSteady-1 && (c.Least == 0 || c.Least == 1 && amongFractions)
	if isShortCount || isSteady(c) && c.Numbers >= leastSteady+count(!c.IsSerial()) || c.IsSerial() && c.Numbers >= leastShuffled {
		return "its numbers count the lines"
	}
	return ""
}

// isSteady reports whether c has whole numbers that rise by equal steps.
func isSteady(c *column) bool {
	if c.Fractions > 0 || !c.Rises() {
		return false
	}
	for k := 2; k < len(c.Values); k++ {
		if c.Values[k]-c.Values[k-1] != c.Values[1]-c.Values[0] {
			return false
		}
	}
	return true
}

// checkForPoints asks about two columns of a matrix, side by side, that look like coordinates.
func (r *reader) checkForPoints(l *matrixLayout, sure map[*column]bool) error {
	in, alone := r.table, len(l.places) == 2
	for k := 1; k < len(l.places) && r.within > 0; k++ {
		a, b := l.places[k-1], l.places[k]
		areAxes := alone && sheet.EndsInX(a.Heading) && differIn(a, b, "x", "y")
		arePoints := areAxes || isLikeCoordinate(a, alone) && isLikeCoordinate(b, alone)
		if sure[a] || sure[b] || !arePoints {
			continue
		}
		readings := append(in.asPoints(a, b), reading{in.flag(l.across.role, a) + " " + in.flag(l.across.role, b), "distances"})
		if !alone {
			readings = append(readings, reading{in.flag(RoleSkip, a) + " " + in.flag(RoleSkip, b), "coordinates, beside a matrix of distances"})
		}
		return in.ask(fmt.Sprintf("the columns %s could be coordinates, or distances to two sites", someOf(titles(l.places[k-1:k+1]))), readings...)
	}
	return nil
}

// isLikeCoordinate reports whether the numbers of c are negative, or differ little from line
// to line. Among more than two columns they also need three decimals or more, as degrees have.
func isLikeCoordinate(c *column, ofTwo bool) bool {
	const narrow, veryNarrow = 0.1, 0.04 // the spread, relative to the size
	if c.Numbers < 3 || c.Fractions == 0 {
		return false
	}
	if ofTwo {
		return c.Least < 0 || c.Most-c.Least <= narrow*c.Least
	}
	return (c.Most < 0 || c.Least < c.Most && c.Most-c.Least <= veryNarrow*c.Least) &&
		slices.ContainsFunc(c.Values, func(v float64) bool { return math.Abs(v-math.Round(100*v)/100) > 0 })
}

// Lines that describe the columns stand at the top of a matrix or at its foot.
const edgeLines = 3

// remember keeps a line of a place, if it is among the first or the last.
func (l *matrixLayout) remember(line sheet.Record) {
	var spare []string
	if len(l.last) == 2*edgeLines {
		spare = l.last[edgeLines].Cells[:0]
		l.last = slices.Delete(l.last, edgeLines, edgeLines+1)
	}
	l.last = append(l.last, sheet.Record{Line: line.Line, Cells: append(spare, line.Cells...)})
}

// checkLines asks about the first line at an edge of a matrix that might be no place.
func (r *reader) checkLines(l *matrixLayout) error {
	const compared = 50 // lines of the sample
	in := r.table
	if l.labels == nil || r.listOf(l.down) != nil || len(l.last) == 0 {
		return nil
	}
	lines := slices.Clone(l.last)
	for _, line := range in.lines[:min(len(in.lines), compared)] {
		if !slices.ContainsFunc(l.last, func(edge sheet.Record) bool { return edge.Line == line.Line }) {
			lines = append(lines, line)
		}
	}
	members := make([]sheet.Series, len(lines))
	var known []sheet.Series // the lines whose places are columns too
	for k, line := range lines {
		values := make([]float64, len(l.places))
		for j, c := range l.places {
			values[j] = in.Roughly(line.Cell(c.Index))
		}
		if members[k] = sheet.NewSeries(values); l.across.find(line.Cell(l.labels.Index)) >= 0 {
			known = append(known, members[k])
		}
	}
	all, sums := newCrowd(members), newTotals(members)
	for k, line := range l.last {
		label, why := line.Cell(l.labels.Index), ""
		switch s := members[k]; {
		case l.across.find(label) >= 0 || sheet.KindOf(label) == sheet.Number:
		case sheet.MatchesAny(label, sheet.StatisticWords, sheet.PropertyWords, sheet.LatWords, sheet.LonWords),
			l.down.role == RoleClient && sheet.MentionsCost(label):
			why = "its label is a word for something else"
		case r.within > 0 && len(lines) > 2:
			if why = cmp.Or(all.oddity(s), sums.oddity(k)); why == "" && len(lines)-len(known) <= edgeLines && breaksTriangle(s, known) {
				why = noDistances
			}
		case r.within == 0 && !s.IsBinary() && 2*len(where(members, sheet.Series.IsBinary)) > len(members):
			why = "the others say yes or no"
		}
		if why == "" {
			continue
		}
		amount := l.across.amountRole()
		readings := append([]reading{{flag(RoleSkip, label), "leave it out"}},
			in.offer(amount, flag(amount, label), fmt.Sprintf("it has the %ss of the %ss", amount, l.across.role))...)
		if members[k].IsBinary() && amount == RoleCost {
			readings = append(readings, in.offer(RoleBuilt, flag(RoleBuilt, label), "it marks the sites that are built")...)
		}
		return ask(in.File, line.Line, fmt.Sprintf("the line %s may be no %s, as %s", scan.Quote(label), l.down.role, why),
			append(readings, reading{flag(l.down.role, label), "it is a " + string(l.down.role)})...)
	}
	return nil
}
