package locate

import (
	"math"
	"slices"
)

// A survey is a layout with the nearest open site of each client.
type survey struct {
	*layout
	siteOf    []int     // -1 for none
	distances []float64 // +Inf for none, but -Inf for a client that no site can reach
}

// survey measures the layout that opens the given sites.
func (s *sample) survey(isOpen func(site int) bool) *survey {
	clients := len(s.table.Clients)
	v := &survey{newLayout(s.table, s.reach, isOpen), make([]int, clients), make([]float64, clients)}
	for i := range clients {
		if v.siteOf[i], v.distances[i] = v.nearest(i); !s.canReach(i) {
			v.distances[i] = math.Inf(-1)
		}
	}
	return v
}

// chosen counts the open sites that are not built.
func (v *survey) chosen() int { return len(v.sites) - len(builtSites(v.table)) }

func (v *survey) radius() float64 { return slices.Max(v.distances) }

func (v *survey) farthest() (client int) { return slices.Index(v.distances, v.radius()) }

// missed returns clients that have no open site at less than a distance. Of those that have the
// same nearest site it returns only the farthest.
func (v *survey) missed(below float64) (clients []int) {
	placeOf := map[int]int{} // in clients, by site
	for i, distance := range v.distances {
		switch k, found := placeOf[v.siteOf[i]]; {
		case distance < below:
		case !found || v.siteOf[i] < 0:
			placeOf[v.siteOf[i]], clients = len(clients), append(clients, i)
		case distance > v.distances[clients[k]]:
			clients[k] = i
		}
	}
	return clients
}

// open opens a site, and reports whether it was closed.
func (v *survey) open(site int) bool {
	at, isOpen := slices.BinarySearch(v.sites, int32(site))
	if isOpen {
		return false
	}
	v.isOpen[site], v.sites = true, slices.Insert(v.sites, at, int32(site))
	for i, distance := range v.distances {
		if d := v.table.Distance(i, site); d < distance {
			v.siteOf[i], v.distances[i] = site, d
		}
	}
	return true
}

// centred returns v with each new site moved to the middle of the clients that it is the nearest
// for. A cover of the sample cares for nobody else, so this often serves them much better.
func (s *sample) centred(v *survey) *survey {
	clientsOf := make([][]int, len(v.isOpen))
	for i, j := range v.siteOf {
		if j >= 0 {
			clientsOf[j] = append(clientsOf[j], i)
		}
	}
	isOpen := make([]bool, len(v.isOpen))
	for _, j := range v.sites {
		if clients := clientsOf[j]; len(clients) > 0 && !s.table.Sites[j].Built {
			isOpen[s.middle(clients, int(j))] = true
		}
	}
	return s.survey(func(j int) bool { return isOpen[j] })
}

// middle returns the site whose farthest of some clients is the nearest. That is the given site,
// unless one within the limit is better. It measures the other sites only against the few clients
// that turn out to be the farthest from one.
func (s *sample) middle(clients []int, site int) int {
	farthestFrom := func(site int) (client int, distance float64) {
		distance = math.Inf(-1)
		for _, i := range clients {
			if d := s.table.Distance(i, site); d > distance {
				client, distance = i, d
			}
		}
		return client, distance
	}
	farthest, radius := farthestFrom(site)
	rivals := s.measure(farthest) // whose distances become the least radius that each can have
	for len(rivals.sites) > 0 && slices.Min(rivals.distances) < radius {
		rival := int(rivals.sites[slices.Index(rivals.distances, slices.Min(rivals.distances))])
		farthest, distance := farthestFrom(rival)
		if distance < radius {
			site, radius = rival, distance
		}
		for k, j := range rivals.sites {
			if rivals.distances[k] < radius {
				rivals.distances[k] = max(rivals.distances[k], s.table.Distance(farthest, int(j)))
			}
		}
	}
	return site
}
