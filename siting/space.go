package siting

import "math"

// earthRadius is the mean radius of the earth, in kilometres.
const earthRadius = 6371.0088

// A vector is a place in the plane, or on the surface of the earth as seen from its centre.
// So the poles and the date line are no special cases.
type vector [3]float64

func (v vector) squaredDistance(w vector) float64 {
	x, y, z := v[0]-w[0], v[1]-w[1], v[2]-w[2]
	return float64(x*x) + float64(y*y) + float64(z*z) // the conversions keep a processor from fusing the operations
}

// A space computes distances from coordinates.
type space struct {
	clients, sites []vector
	curved         bool
	size           float64 // of the largest coordinate
	// Distances are rounded to whole multiples of 1/steps. That takes off the error of binary
	// fractions, so that 0.1 and 0.4 are within 0.3 of each other.
	steps float64
}

func newSpace(t *Table) space {
	const digits = 12 // of the largest coordinate, which leaves three for the error
	if t.Summary.Distances != "" {
		return space{}
	}
	s := space{curved: t.Geometry == Sphere, size: 1e-30}
	for _, c := range t.Clients {
		s.clients = append(s.clients, s.place(c.At))
	}
	for _, site := range t.Sites {
		s.sites = append(s.sites, s.place(site.At))
	}
	s.steps = math.Pow10(digits - int(math.Floor(math.Log10(s.size))))
	return s
}

// place returns the vector of a point, and widens the space to hold it.
func (s *space) place(p Point) vector {
	if !s.curved {
		s.size = max(s.size, math.Abs(p.X), math.Abs(p.Y))
		return vector{p.X, p.Y}
	}
	s.size = earthRadius
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	return vector{earthRadius * cosLat * cosLon, earthRadius * cosLat * sinLon, earthRadius * sinLat}
}

func (s *space) distance(v, w vector) float64 { return s.fromSquared(v.squaredDistance(w)) }

// fromSquared returns the distance between two places whose vectors have this squared distance.
func (s *space) fromSquared(squared float64) float64 {
	d := math.Sqrt(squared)
	if s.curved {
		d = 2 * earthRadius * math.Asin(min(d/(2*earthRadius), 1))
	}
	return s.rounded(d)
}

func (s *space) rounded(d float64) float64 { return math.Round(d*s.steps) / s.steps }

// A grid finds the sites within a radius of a client. Its cells are as wide as the radius, so
// those sites are in the client's cell or in the ones around it.
type grid struct {
	*space
	radius float64
	width  float64              // of a cell; no straight line between two vectors in reach is longer
	around map[[3]int32][]int32 // for each cell, the sites in and around it, in rising order
}

func (s *space) newGrid(radius float64) *grid {
	const mostCells = 1e8 // along an axis, so that an int32 numbers them
	g := &grid{space: s, radius: s.rounded(radius), width: max(radius+2/s.steps, s.size/mostCells), around: map[[3]int32][]int32{}}
	neighbours := int32(3 * 3)
	if s.curved {
		neighbours *= 3
	}
	for j, site := range s.sites {
		home := g.cell(site)
		for k := range neighbours {
			cell := [3]int32{home[0] + k%3 - 1, home[1] + k/3%3 - 1, home[2] + (k/9+1)%3 - 1}
			g.around[cell] = append(g.around[cell], int32(j))
		}
	}
	return g
}

func (g *grid) cell(v vector) [3]int32 {
	return [3]int32{int32(math.Floor(v[0] / g.width)), int32(math.Floor(v[1] / g.width)), int32(math.Floor(v[2] / g.width))}
}

// visit calls found for each site in reach of a client, in rising order.
func (g *grid) visit(client int, found func(site int32, distance float64)) {
	from := g.clients[client]
	for _, j := range g.around[g.cell(from)] {
		if squared := from.squaredDistance(g.sites[j]); squared <= g.width*g.width {
			if d := g.fromSquared(squared); d <= g.radius {
				found(j, d)
			}
		}
	}
}
