package siting

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// set gives place k the fact in a cell, if that is not empty.
func (s *side) set(k int32, f fact, cell string, line int, numbers *sheet.Notation) error {
	o, p := &s.facts[f], &s.all[k]
	kind, v, err := o.read(cell, line, numbers)
	if err != nil || kind == sheet.Missing {
		return err
	}
	if kind != sheet.Number || !o.role.allows(v) {
		return fmt.Errorf("the %s of %s is %s, want %s%s", o.role.noun(), scan.Quote(s.List[k]), scan.Quote(cell), o.role.wanted(v), o.remedy(cell, v))
	}
	if f == builtFact {
		v = float64(count(v > 0))
	}
	if before := p.facts[f]; !math.IsNaN(before) && before != v {
		text := fmt.Sprintf("the %s of %s is %s here, and %s above", o.role.noun(), scan.Quote(s.List[k]), shown(v), shown(before))
		var readings []reading
		if o.flag != "" {
			readings = append(readings, reading{o.flag, "leave the column out"})
		}
		return ask(o.in.File, line, text, readings...)
	}
	p.facts[f] = v
	return nil
}

// read returns the kind and the value of a cell with this fact.
func (o *origin) read(cell string, line int, numbers *sheet.Notation) (sheet.Kind, float64, error) {
	switch {
	case o.role == RoleWeight:
		return numbers.Amount("weights", cell, line)
	case o.role == RoleCost:
		return numbers.Amount("costs", cell, line)
	case o.role == RoleBuilt:
		kind, v, err := numbers.Value(cell, line)
		if kind == sheet.Yes || kind == sheet.No {
			return sheet.Number, float64(count(kind == sheet.Yes)), nil
		}
		return kind, v, err
	case o.column != nil && o.column.Axis != sheet.NoAxis: // a point has a notation of its own
		if v, err := scan.Number([]byte(cell)); err == nil {
			return sheet.Number, v + 0, nil
		}
		return sheet.KindOf(cell), 0, nil
	case o.role.isDegrees():
		return numbers.Degrees(cell, o.role.axis(), line)
	}
	return numbers.Value(strings.TrimSuffix(strings.Replace(cell, "\u2212", "-", 1), "°"), line)
}

// remedy returns the advice for a cell that cannot be this fact, with its value or 0. There is none
// for a column that the user has named, since a further flag would contradict that.
func (o *origin) remedy(cell string, v float64) string {
	switch {
	case o.flag == "":
		return ""
	case !o.role.isCoordinate():
		return "; correct the cell, or do without all of them: " + o.flag
	case o.column == nil || o.in.isTold(o.in.coordinates()):
		return ""
	}
	x, y := o.in.coordinates()[0], o.in.coordinates()[1]
	switch {
	case !o.role.isDegrees() && sheet.IsAngle(cell):
		return "; if they are degrees, give " + o.in.flag(RoleLon, x) + " " + o.in.flag(RoleLat, y)
	case !o.role.isDegrees() || v == 0:
		return ""
	case couldBeDegrees(y, x):
		return "; latitude and longitude may have changed places, and then their headings have to change too"
	case math.Abs(v) <= 180:
		return "; latitude and longitude may have changed places in this line"
	}
	return "; if they lie in a plane, give " + o.in.flag(RoleX, x) + " " + o.in.flag(RoleY, y)
}

func (r Role) noun() string {
	return cmp.Or(map[Role]string{RoleLat: "latitude", RoleLon: "longitude", RoleBuilt: `state "built"`}[r], string(r))
}

// allows reports whether a fact of this role may have the value v.
func (r Role) allows(v float64) bool {
	switch r {
	case RoleLat:
		return math.Abs(v) <= 90
	case RoleLon:
		return -180 <= v && v <= 360
	case RoleX, RoleY:
		return math.Abs(v) < scan.Infinity
	}
	return 0 <= v && v < scan.Infinity
}

// wanted says what a fact of this role should be in place of v.
func (r Role) wanted(v float64) string {
	switch {
	case r == RoleBuilt:
		return "yes, no, a count or nothing"
	case r.isDegrees() && v == 0: // it is no number
		return `degrees, as in 47.1264 or 47°07'35"N`
	case r == RoleLat:
		return "degrees from -90 to 90"
	case r == RoleLon:
		return "degrees from -180 to 360"
	case r.isCoordinate():
		return "a decimal number"
	}
	return "a number from 0 up"
}
