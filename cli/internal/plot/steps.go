package plot

import "math"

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
