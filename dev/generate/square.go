package generate

import (
	"math"
	"slices"
)

// A point lies in the unit square.
type point struct{ x, y float64 }

func (t *twister) points(n int) []point {
	points := make([]point, n)
	for i := range points {
		points[i] = point{t.fraction(), t.fraction()}
	}
	return points
}

// radius returns the radius of a circle that holds so many of n random points on average.
func radius(points float64, n int) float64 { return math.Sqrt(points / math.Pi / float64(n)) }

// near lists for each client the sites within reach of it, in rising order. It looks only at
// the neighbouring cells of a grid, so its time follows the number of pairs that it finds.
func near(clients, sites []point, reach float64) [][]int32 {
	cell := func(p point) [2]int { return [2]int{int(p.x / reach), int(p.y / reach)} }
	grid := map[[2]int][]int32{}
	for j, site := range sites {
		grid[cell(site)] = append(grid[cell(site)], int32(j))
	}
	sets := make([][]int32, len(clients))
	for i, client := range clients {
		home := cell(client)
		for k := range 9 {
			for _, j := range grid[[2]int{home[0] + k/3 - 1, home[1] + k%3 - 1}] {
				if math.Hypot(client.x-sites[j].x, client.y-sites[j].y) <= reach {
					sets[i] = append(sets[i], j)
				}
			}
		}
		slices.Sort(sets[i])
	}
	return sets
}

// atLeast drops the sets that have fewer members than size.
func atLeast(size int, sets [][]int32) [][]int32 {
	return slices.DeleteFunc(sets, func(set []int32) bool { return len(set) < size })
}

// reached places n clients and then n sites, and lists for each client the sites in reach, of
// which there are about degree. Clients without a site are left out.
func (t *twister) reached(n int, degree float64) [][]int32 {
	return atLeast(1, near(t.points(n), t.points(n), radius(degree, n)))
}

// closePairs lists the pairs of sites that are within this distance of each other.
func closePairs(sites []point, distance float64) (pairs [][]int32) {
	for i, set := range near(sites, sites, distance) {
		for _, j := range set {
			if int32(i) < j {
				pairs = append(pairs, []int32{int32(i), j})
			}
		}
	}
	return pairs
}
