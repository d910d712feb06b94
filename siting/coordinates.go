package siting

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/extform/extform/internal/sheet"
)

var axes = []struct {
	role  Role
	words sheet.Wording
}{{RoleX, sheet.XWords}, {RoleY, sheet.YWords}, {RoleLon, sheet.LonWords}, {RoleLat, sheet.LatWords}}

func (r Role) isDegrees() bool { return r == RoleLat || r == RoleLon }

// axis returns that of a coordinate.
func (r Role) axis() sheet.Axis {
	if r == RoleX || r == RoleLon {
		return sheet.X
	}
	return sheet.Y
}

// coordinates returns the columns of x and y, or of longitude and latitude, or nil.
func (in *input) coordinates() []*column {
	var found [][]*column
	for _, roles := range [][2]Role{{RoleLon, RoleLat}, {RoleX, RoleY}} {
		if x, y := in.namedAs(roles[0]), in.namedAs(roles[1]); x != nil && y != nil {
			found = append(found, []*column{x[0], y[0]})
		}
	}
	if found = prefer(found, in.isTold); found == nil {
		return nil
	}
	return found[0]
}

// isTold reports whether the user has named one of some columns.
func (in *input) isTold(columns []*column) bool {
	return slices.ContainsFunc(columns, func(c *column) bool { return in.told[c] != "" })
}

// nameCoordinates finds the coordinates that no single heading names.
func (in *input) nameCoordinates() {
	if len(in.columns) > sheet.MostNarrow {
		return
	}
	isWanted := !in.overruled[RoleLat] && !in.overruled[RoleLon]
	if in.namedAs(RoleLat) == nil && isWanted {
		in.nameDegrees()
	}
	isWanted = isWanted && !in.overruled[RoleX] && !in.overruled[RoleY] && in.coordinates() == nil
	for _, c := range slices.Clone(in.columns) {
		if point := in.points[c]; point != nil && (in.isTold(point) || isWanted && in.told[c] == "") {
			in.splitPoints(c, point)
		}
	}
	for _, c := range where(in.columns, func(c *column) bool { return in.named[c].isDegrees() && c.IsNumeric() && c.Fractions == 0 }) {
		in.joinAngle(c)
	}
}

// nameDegrees finds latitudes and longitudes whose headings differ only in that word, as stop_lat and stop_lon do.
func (in *input) nameDegrees() {
	free := where(in.columns, func(c *column) bool { return in.named[c] == "" && c.Fractions > 0 })
	for _, lat := range free {
		if lon := first(free, func(c *column) bool {
			return differIn(lat, c, "lat", "lon", "long", "lng") || differIn(lat, c, "latitud", "longitud")
		}); lon != nil {
			in.named[lat], in.named[lon] = RoleLat, RoleLon
		}
	}
}

// differIn reports whether the heading of b is that of a, with one of some words in place of the last occurrence of another.
func differIn(a, b *column, word string, others ...string) bool {
	heading := strings.ToLower(a.Heading)
	at := strings.LastIndex(heading, word)
	return at >= 0 && slices.ContainsFunc(others, func(other string) bool {
		return strings.EqualFold(heading[:at]+other+heading[at+len(word):], b.Heading)
	})
}

// splitPoints puts the x and the y of a column of points in its place. They are degrees if they can be.
func (in *input) splitPoints(c *column, point []*column) {
	roles := []Role{RoleX, RoleY}
	if couldBeDegrees(point[0], point[1]) && !in.isTold(point) || in.told[point[0]].isDegrees() || in.told[point[1]].isDegrees() {
		roles = []Role{RoleLon, RoleLat}
	}
	for k, axis := range point {
		if in.toldAs(roles[k]) != nil {
			roles[k] = RoleSkip
		}
		in.named[axis] = cmp.Or(in.told[axis], roles[k])
	}
	if in.columns = append(without(in.columns, point...), point...); in.told[c] == "" {
		in.columns = without(in.columns, c)
	}
}

func couldBeDegrees(lon, lat *column) bool {
	return RoleLon.allows(lon.Least) && RoleLon.allows(lon.Most) && RoleLat.allows(lat.Least) && RoleLat.allows(lat.Most)
}

// An angle is the columns that go with one of whole degrees. Each may be nil.
type angle struct{ minutes, seconds, hemisphere *column }

var degreesEnding = regexp.MustCompile(`(d|deg|degrees?)$`)

// joinAngle finds the columns whose headings say that they belong to these degrees, as latmin does to latdeg.
func (in *input) joinAngle(degrees *column) {
	stem := degreesEnding.ReplaceAllString(sheet.Letters(degrees.Heading), "")
	take := func(bare string, endings ...string) *column {
		c := first(in.columns, func(c *column) bool {
			ending, found := strings.CutPrefix(sheet.Letters(c.Heading), stem)
			return in.told[c] == "" && (found && slices.Contains(endings, ending) || bare != "" && ending == bare)
		})
		in.columns = without(in.columns, c)
		return c
	}
	if minutes := take("", "m", "min", "mins", "minute", "minutes"); minutes != nil {
		letters := map[Role]string{RoleLat: "ns", RoleLon: "ew"}[in.named[degrees]]
		in.angles[degrees] = angle{minutes, take("", "s", "sec", "secs", "second", "seconds"),
			take(letters, letters, "h", "hem", "hemisphere", "dir", "direction", "ref")}
	}
}

// titleOf returns the title of c, together with those of its minutes and seconds.
func (in *input) titleOf(c *column) string {
	a := in.angles[c]
	return strings.Join(titles(where([]*column{c, a.minutes, a.seconds, a.hemisphere}, func(c *column) bool { return c != nil })), " ")
}

// join returns these degrees with the other parts in a line, as in 47°7'35"N.
func (a angle) join(degrees string, line sheet.Record) string {
	if a.minutes == nil || sheet.KindOf(degrees) == sheet.Missing {
		return degrees
	}
	text := degrees + "°" + cmp.Or(a.minutes.Cell(line), "0") + "'"
	if a.seconds != nil && a.seconds.Cell(line) != "" {
		text += a.seconds.Cell(line) + `"`
	}
	if a.hemisphere != nil {
		letters := []rune(strings.ToUpper(a.hemisphere.Cell(line)))
		text += string(letters[:min(len(letters), 1)])
	}
	return text
}

// asPoints returns the ways in which two columns can be coordinates.
func (in *input) asPoints(a, b *column) (readings []reading) {
	if couldBeDegrees(b, a) {
		readings = append(readings, reading{in.flag(RoleLat, a) + " " + in.flag(RoleLon, b), "degrees, with the latitude first"})
	}
	if couldBeDegrees(a, b) {
		readings = append(readings, reading{in.flag(RoleLon, a) + " " + in.flag(RoleLat, b), "degrees, with the longitude first"})
	}
	return append(readings, reading{in.flag(RoleX, a) + " " + in.flag(RoleY, b), "coordinates in the plane"})
}

// possiblePoints returns the ways in which neighbouring columns of numbers can be coordinates.
func (in *input) possiblePoints() (readings []reading) {
	var pairs [][]*column
	for k := 1; k < len(in.columns); k++ {
		if pair := in.columns[k-1 : k+1]; !slices.ContainsFunc(pair, func(c *column) bool { return !c.IsNumeric() || in.named[c] != "" }) {
			pairs = append(pairs, pair)
		}
	}
	for _, pair := range prefer(pairs, func(pair []*column) bool { return hasFractions(pair[0]) && hasFractions(pair[1]) }) {
		readings = append(readings, in.asPoints(pair[0], pair[1])...)
	}
	return readings
}

func isWhole(v float64) bool { return v == math.Trunc(v) }
