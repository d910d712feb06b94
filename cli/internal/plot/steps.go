package plot

import (
	"fmt"
	"math"
	"strings"
)

// A position is a position in pixels from the top left corner.
type position struct{ x, y float64 }

// steps returns a line that holds each value until the next point, and the last
// until the right edge. Of the changes within one pixel's width it draws only their
// sum, so a long run gives no larger a file.
func (f *figure) steps(points []Point, value func(Point) float64) []position {
	var line []position
	for _, p := range points {
		v, n := position{f.time.at(p.Seconds), f.values.at(value(p))}, len(line)
		switch {
		case n == 0:
			line = append(line, v)
		case math.Abs(v.y-line[n-1].y) < precision:
		case n > 1 && v.x-line[n-1].x < 1:
			line[n-1].y = v.y
		default:
			line = append(line, position{v.x, line[n-1].y}, v)
		}
	}
	return append(line, position{f.time.to, line[len(line)-1].y})
}

// precision is that of the positions in the file, in pixels.
const precision = 0.1

// coordinates returns the points attribute of a polyline or a polygon.
func coordinates(line []position) string {
	pairs := make([]string, len(line))
	for k, v := range line {
		pairs[k] = fmt.Sprintf("%.1f,%.1f", v.x, v.y)
	}
	return strings.Join(pairs, " ")
}
