package sheet

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
)

// An Axis is one of the two coordinates of a point.
type Axis uint8

// The axes.
const (
	NoAxis Axis = iota
	X           // or the longitude
	Y           // or the latitude
)

// point matches a point in well-known text, as geopandas, QGIS and PostGIS write it.
var point = regexp.MustCompile(`(?i)^(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?(?:EMPTY|\(\(? ?([-+.\de]+) +([-+.\de]+)(?: +[-+.\de]+){0,2} ?\)?\))$`)

// of returns this coordinate of the point in a cell. It returns any other cell whole.
func (a Axis) of(cell string) string {
	if parts := point.FindStringSubmatch(cell); parts != nil {
		return parts[a]
	}
	return cell
}

// Axes returns a column for the x and one for the y of c, if its first cell is a point such as
// "POINT (20 10)". Otherwise it returns nil.
func (s *Sheet) Axes(c *Column, lines []Record) []*Column {
	at := slices.IndexFunc(lines, func(r Record) bool { return KindOf(c.Cell(r)) != Missing })
	if at < 0 || !point.MatchString(c.Cell(lines[at])) {
		return nil
	}
	axes := []*Column{{Index: c.Index, Heading: c.Heading + ".x", Axis: X}, {Index: c.Index, Heading: c.Heading + ".y", Axis: Y}}
	for _, axis := range axes {
		s.Describe(axis, lines)
	}
	return axes
}

const (
	hemisphere = `\s*([NSEW])?\s*`
	anglePart  = `(\d+(?:[.,]\d+)?)`
)

// angle matches 47°07'35"N, N 47° 7.5', 47:07:35, 47d07m35s and -47.1°.
var angle = regexp.MustCompile(`^` + hemisphere + `([-+−])?` + anglePart +
	`(?:(?:\s*(?:[°º˚:d]|deg)\s*|\s+)(?:` + anglePart + `(?:(?:\s*['′’´:m]\s*|\s+)(?:` + anglePart + `\s*(?:["″”s]|''|′′|’’)?)?)?)?)?` + hemisphere + `$`)

// IsAngle reports whether a cell has degrees with their sign.
func IsAngle(cell string) bool { return strings.Contains(cell, "°") && angle.MatchString(cell) }

// Degrees is [Notation.Value] for a longitude or a latitude, which may have minutes, seconds and
// a letter for its hemisphere. It has no thousands, so either mark is one of decimals.
func (n *Notation) Degrees(cell string, axis Axis, line int) (Kind, float64, error) {
	digits, isNegative := strings.CutPrefix(cell, "-")
	if v, ok := n.plain(digits); ok && isNegative { // which spares nearly all cells the pattern
		return Number, 0 - v, nil
	} else if ok {
		return Number, v, nil
	}
	parts := angle.FindStringSubmatch(cell)
	if parts == nil {
		return n.Value(cell, line)
	}
	letter, sign, v := parts[1]+parts[6], parts[2], 0.0
	for k, part := range slices.Backward(parts[3:6]) {
		count, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // a part that is left out is 0
		if k > 0 && count > 60 || k < 2 && parts[4+k] != "" && strings.ContainsAny(part, ".,") {
			return Text, 0, nil
		}
		v = count + v/60
	}
	letters := map[Axis]string{X: "EW", Y: "NS"}[axis]
	switch isMinus := sign != "" && sign != "+"; {
	case len(letter) > 1 || isMinus && letter == letters[:1]:
		return Text, 0, nil
	case !strings.Contains(letters, letter):
		return Text, 0, errors.New("found " + scan.Quote(cell) + ", want " + letters[:1] + " or " + letters[1:])
	case isMinus || letter == letters[1:]:
		v = 0 - v
	}
	return Number, v, nil
}

// LearnDegrees takes the decimal mark from a column of degrees such as "44,567", unless it is known.
func (n *Notation) LearnDegrees(c *Column, lines []Record) {
	for _, r := range lines {
		if n.mark != 0 {
			return
		}
		if cell := r.Cell(c.Index); eitherWay.MatchString(cell) {
			n.settle(lastMark(cell), cell, r.Line)
		}
	}
}
