package siting

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/source"
)

// MaxPairs is the most pairs in reach that are computed from coordinates. Their model
// would take gigabytes, and be far beyond what a solver can finish.
const MaxPairs = 100_000_000

// A Reach has the sites that serve each client.
type Reach struct {
	start     []int // of each client's pairs, and then their end
	sites     []int32
	distances []float64
}

// reachBytes is the memory for a pair in a Reach.
const reachBytes = 4 + 8

// Of returns the sites that serve a client, in rising order, and their distances. The caller must not change them.
func (r *Reach) Of(client int) (sites []int32, distances []float64) {
	from, to := r.start[client], r.start[client+1]
	return r.sites[from:to:to], r.distances[from:to:to]
}

// Pairs returns the number of pairs in reach.
func (r *Reach) Pairs() int { return len(r.sites) }

func newReach(clients, pairs int) *Reach {
	return &Reach{make([]int, 1, clients+1), make([]int32, 0, pairs), make([]float64, 0, pairs)}
}

func (r *Reach) add(site int32, distance float64) {
	r.sites, r.distances = append(r.sites, site), append(r.distances, distance)
}

func (r *Reach) endClient() { r.start = append(r.start, len(r.sites)) }

// Distance returns the distance between a client and a site. In a table of distances it is
// +Inf beyond Options.Within, and where there is none. Where a table says yes it is 0.
func (t *Table) Distance(client, site int) float64 {
	if t.given == nil {
		return t.space.distance(t.space.clients[client], t.space.sites[site])
	}
	sites, distances := t.given.Of(client)
	if at, found := slices.BinarySearch(sites, int32(site)); found {
		return distances[at]
	}
	return math.Inf(1)
}

// Reach returns the pairs whose distance is at most radius. It takes time and memory that follow
// their number, and refuses at once if they are more than [MaxPairs], or than the memory holds.
func (t *Table) Reach(radius float64) (*Reach, error) {
	switch {
	case !(radius >= 0):
		return nil, fmt.Errorf("the radius is %v, want 0 or more", radius)
	case t.given == nil:
		return t.reachOfPoints(radius)
	case radius == t.within || t.Summary.YesOrNo:
		return t.given, nil
	case radius > t.within:
		return nil, fmt.Errorf("the radius is %v, but the table was read only up to %v", radius, t.within)
	}
	pairs := 0
	for _, distance := range t.given.distances {
		pairs += count(distance <= radius)
	}
	reach := newReach(len(t.Clients), pairs)
	for i := range t.Clients {
		sites, distances := t.given.Of(i)
		for k, j := range sites {
			if distances[k] <= radius {
				reach.add(j, distances[k])
			}
		}
		reach.endClient()
	}
	return reach, nil
}

func (t *Table) reachOfPoints(radius float64) (*Reach, error) {
	const sampled = 2000 // clients, whose pairs tell the total to well within a tenth
	g := t.space.newGrid(radius)
	// countPairs counts those of each step-th client, and stops once they pass a limit.
	countPairs := func(step, limit int) (pairs int) {
		for i := 0; i < len(t.Clients) && pairs <= limit; i += step {
			g.visit(i, func(int32, float64) { pairs += step })
		}
		return pairs
	}
	limit := int(min(MaxPairs, t.memory/(reachBytes+source.EntryBytes)))
	pairs := countPairs(1+len(t.Clients)/sampled, math.MaxInt)
	if pairs <= limit+limit/10 {
		if exact := countPairs(1, limit); exact <= limit || exact > pairs {
			pairs = exact
		}
	}
	if pairs > limit {
		room := fmt.Sprintf("the limit is %d million", MaxPairs/1_000_000)
		if limit < MaxPairs {
			room = fmt.Sprintf("the memory holds %.3g million", float64(limit)/1e6)
		}
		return nil, &Error{File: t.file, Cause: fmt.Sprintf("about %s million pairs of a client and a site are within %s of each other, and %s; "+
			"lower -within, or merge clients that are close together", shown(decimal.Round(float64(pairs)/1e6, 3)), shown(radius), room)}
	}
	reach := newReach(len(t.Clients), pairs)
	for i := range t.Clients {
		g.visit(i, reach.add)
		reach.endClient()
	}
	return reach, nil
}

// nearestDistance returns the distance from a client to its nearest site, even one that is out of reach.
func (t *Table) nearestDistance(client int) float64 {
	if t.given != nil {
		return t.nearest[client]
	}
	from, least := t.space.clients[client], math.Inf(1)
	for _, to := range t.space.sites {
		if squared := from.squaredDistance(to); squared < least {
			least = squared
		}
	}
	return t.space.fromSquared(least)
}
