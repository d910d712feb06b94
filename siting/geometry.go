package siting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// locate settles the geometry of t. Places need all their coordinates only if there are no distances.
func (r *reader) locate(t *Table) error {
	clients, sites := &r.clients, &r.sites
	x, y := clients.facts[xFact], clients.facts[yFact]
	if x.title == "" || y.title == "" || sites.facts[xFact].title == "" {
		return nil
	}
	err := cmp.Or(clients.lacking(xFact, yFact), sites.lacking(xFact, yFact))
	if theirs := sites.facts[xFact]; err == nil && theirs.role != x.role {
		err = sites.in.FaultAt(sites.in.Header.Line, fmt.Sprintf("the sites have %s and %s, and the clients %s and %s; both need lat and lon, or both x and y%s",
			theirs.title, sites.facts[yFact].title, x.title, y.title, r.asDegrees()))
	}
	if err != nil && r.table != nil {
		return nil
	} else if err != nil {
		return err
	}
	t.Geometry, t.Summary.Coordinates = Plane, x.title+", "+y.title
	if x.role == RoleLon {
		t.Geometry, t.Summary.Coordinates = Sphere, y.title+", "+x.title
		r.reviewDegrees()
	} else if advice := r.asDegrees(); r.table == nil && advice != "" && (clients.hasFractions() || sites.hasFractions()) {
		clients.in.Notice(clients.in.Header.Line, "the coordinates could be degrees, but are taken for a plane"+advice)
	}
	return nil
}

// bothSides returns the clients, and the sites if they have another file.
func (r *reader) bothSides() []*side {
	return []*side{&r.clients, &r.sites}[:1+count(r.sites.in != r.clients.in)]
}

// asDegrees returns the advice that makes degrees of all x and y. It is empty if they cannot be
// degrees, or if the user or the format has said that they are not.
func (r *reader) asDegrees() string {
	const lonFirst, latFirst = "; if they are degrees, give ", "; if they are degrees with the latitude first, give "
	for _, order := range []struct {
		advice string
		x, y   Role
	}{{lonFirst, RoleLon, RoleLat}, {latFirst, RoleLat, RoleLon}} {
		var flags []string
		fits := true
		for _, s := range where(r.bothSides(), func(s *side) bool { return s.facts[xFact].role == RoleX }) {
			x, y := s.facts[xFact], s.facts[yFact]
			if x.flag == "" || y.flag == "" || x.column == nil || y.column == nil || s.in.IsPlane {
				return ""
			}
			fits = fits && !slices.ContainsFunc(s.all, func(p place) bool { return !order.x.allows(p.facts[xFact]) || !order.y.allows(p.facts[yFact]) })
			flags = append(flags, x.in.flag(order.x, x.column)+" "+y.in.flag(order.y, y.column))
		}
		if fits {
			return order.advice + strings.Join(slices.Compact(flags), " ")
		}
	}
	return ""
}

// hasFractions reports whether some coordinate is not whole. Nobody gives places in whole degrees, which are 111 km apart.
func (s *side) hasFractions() bool {
	return slices.ContainsFunc(s.all, func(p place) bool { return !isWhole(p.facts[xFact]) || !isWhole(p.facts[yFact]) })
}

// reviewDegrees gives notices of what may be wrong with latitudes and longitudes.
func (r *reader) reviewDegrees() {
	region := regionOf(r.clients.all)
	for _, s := range r.bothSides() {
		x, y := s.facts[xFact], s.facts[yFact]
		if x.column != nil && x.column.Axis != sheet.NoAxis && x.flag != "" && y.flag != "" {
			s.in.Notice(s.in.Header.Line, fmt.Sprintf("took the points for a longitude and a latitude; if they lie in a plane, give %s %s",
				x.in.flag(RoleX, x.column), y.in.flag(RoleY, y.column)))
		}
		if y.column != nil && !s.hasFractions() {
			if next := first(y.in.columns, func(c *column) bool { return c.Index == y.column.Index+1 }); next != nil && r.unused[next] && next.IsNumeric() && next.Most < 60 {
				s.in.Notice(s.in.Header.Line, fmt.Sprintf("the degrees are all whole; if %s has their minutes, head the columns lat, lat_min, lat_sec, lon, lon_min and lon_sec",
					scan.Quote(title(next))))
			}
		}
		if k := slices.IndexFunc(s.all, func(p place) bool { return p.point(Sphere) == Point{} }); k >= 0 {
			s.in.Notice(s.all[k].line, scan.Quote(s.List[k])+" has the latitude and longitude 0, which often stand for an unknown position")
		}
		s.noticeSwapped(region)
	}
}

// A region is the circle around the middle of some places that holds three quarters of them, in degrees.
type region struct {
	middle Point
	radius float64
}

func regionOf(places []place) (g region) {
	const least, sampled = 3, 1000 // places
	if len(places) < least {
		return region{radius: math.Inf(1)}
	}
	quantile := func(share float64, of func(Point) float64) float64 {
		var values []float64
		for k := 0; k < len(places); k += 1 + len(places)/sampled {
			values = append(values, of(places[k].point(Sphere)))
		}
		slices.Sort(values)
		return values[int(share*float64(len(values)-1))]
	}
	g.middle = Point{quantile(0.5, func(p Point) float64 { return p.X }), quantile(0.5, func(p Point) float64 { return p.Y })}
	g.radius = quantile(0.75, g.distance)
	return g
}

func (g region) distance(p Point) float64 { return math.Hypot(p.X-g.middle.X, p.Y-g.middle.Y) }

// noticeSwapped names the places that lie far outside a region, and would lie near it if their
// latitude and longitude changed places.
func (s *side) noticeSwapped(g region) {
	const far = 5 // times the radius, and times the distance after the change
	var labels []string
	line := 0
	for k, p := range s.all {
		if at := p.point(Sphere); g.distance(at) > far*max(g.radius, g.distance(Point{at.Y, at.X})) {
			labels, line = append(labels, s.List[k]), cmp.Or(line, p.line)
		}
	}
	if labels != nil {
		s.in.Notice(line, "latitude and longitude may have changed places for "+someOf(labels)+", which would then lie near the other places and not far from them")
	}
}
