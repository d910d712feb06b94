package plot

import (
	"math"
	"slices"

	"github.com/extform/extform/siting"
)

// The layout of a map, in pixels.
const (
	mapTop                  = 68
	mapMargin               = 12 // between the outermost places and the frame
	leastHeight, mostHeight = 120, 640
)

// kilometresPerDegree is that along a meridian.
const kilometresPerDegree = 111.195

// A view puts places on a map, with north or y up and the same scale in both directions. On the
// sphere, meridians are upright lines, and the scale is true at the middle latitude.
type view struct {
	isSphere  bool
	west      float64 // the longitude at the left edge
	narrowing float64 // of a degree of longitude at the middle latitude

	middle    siting.Point // of the places, once they are flat
	pixels    float64      // for each unit of distance
	lowerEdge float64      // of the frame
}

// newView returns the view that holds all places of a table. It also holds the circles of a radius round
// some sites, as far as that leaves the places most of the room.
func newView(t *siting.Table, centres []int, radius float64) view {
	var points []siting.Point
	for _, client := range t.Clients {
		points = append(points, client.At)
	}
	for _, site := range t.Sites {
		points = append(points, site.At)
	}
	v := view{isSphere: t.Geometry == siting.Sphere}
	if v.isSphere {
		low, high := corners(points)
		v.west, v.narrowing = westernmost(points), math.Cos((low.Y+high.Y)/2*math.Pi/180)
		for k, p := range points {
			points[k] = v.flat(p)
		}
	}
	low, high := corners(points)
	radius = min(radius, max(high.X-low.X, high.Y-low.Y)/5)
	for _, j := range centres {
		p := v.flat(t.Sites[j].At)
		low, high = corners([]siting.Point{low, high, {X: p.X - radius, Y: p.Y - radius}, {X: p.X + radius, Y: p.Y + radius}})
	}
	v.middle = siting.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}
	v.pixels = min((width-2*padding-2*mapMargin)/(high.X-low.X), mostHeight/(high.Y-low.Y))
	if math.IsInf(v.pixels, 0) { // there is only one place
		v.pixels = 1
	}
	v.lowerEdge = mapTop + 2*mapMargin + math.Ceil(max(leastHeight, (high.Y-low.Y)*v.pixels))
	return v
}

func corners(points []siting.Point) (low, high siting.Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low, high = siting.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, siting.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return low, high
}

// westernmost returns the longitude that follows the widest gap between the points. So the places
// on both sides of the date line stay together.
func westernmost(points []siting.Point) float64 {
	longitudes := make([]float64, len(points))
	for k, p := range points {
		longitudes[k] = eastOf(0, p.X)
	}
	slices.Sort(longitudes)
	west, widest := longitudes[0], longitudes[0]+360-longitudes[len(longitudes)-1]
	for k := 1; k < len(longitudes); k++ {
		if gap := longitudes[k] - longitudes[k-1]; gap > widest {
			west, widest = longitudes[k], gap
		}
	}
	return west - widest/2
}

// eastOf returns the degrees from one longitude eastward to another.
func eastOf(from, to float64) float64 { return math.Mod(to-from+720, 360) }

// flat returns a point in units of distance.
func (v view) flat(p siting.Point) siting.Point {
	if !v.isSphere {
		return p
	}
	return siting.Point{X: eastOf(v.west, p.X) * v.narrowing * kilometresPerDegree, Y: p.Y * kilometresPerDegree}
}

func (v view) at(p siting.Point) position {
	p = v.flat(p)
	return position{width/2 + float64((p.X-v.middle.X)*v.pixels), (mapTop+v.lowerEdge)/2 - float64((p.Y-v.middle.Y)*v.pixels)}
}

// halfAxes returns those of the ellipse that a circle becomes, in pixels. It returns false for a circle
// that is larger than the map, or that reaches so far toward a pole that it is no ellipse.
func (v view) halfAxes(centre siting.Point, radius float64) (across, up float64, ok bool) {
	const mostOfTheWay = 0.2 // to the pole
	up = radius * v.pixels
	if !v.isSphere {
		return up, up, up < 2*width
	}
	toPole := (90 - math.Abs(centre.Y)) * kilometresPerDegree
	return up * v.narrowing / math.Cos(centre.Y*math.Pi/180), up, up < 2*width && radius < mostOfTheWay*toPole
}

// unit returns what follows a distance.
func (v view) unit() string {
	if v.isSphere {
		return " km"
	}
	return ""
}
