package locate

import (
	"cmp"
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
)

const (
	// fillPairs is the size to which a sample grows once a distance is hard to rule out. The bound
	// of the LP then needs all clients, also those that no cover would miss.
	fillPairs = 500_000

	// mostIndexed is the most pairs that are stored for clients outside the sample, at 12 bytes each.
	mostIndexed = 20_000_000
)

// A sample is the clients that the models of a descent have rows for. If some sites cannot serve
// these clients within a radius, they cannot serve all. Where the sites are few, a few clients
// decide, and that saves the time and the memory for all pairs.
type sample struct {
	radiusProblem
	members  []member
	isMember []bool // for each client
	isFilled bool   // by fill

	limit float64       // the members have their sites up to this distance
	reach *siting.Reach // has at least the pairs up to the limit, or is nil

	// No layout has a radius below floor, which is the way from some member to its nearest site.
	floor float64
}

// A member is a client with its sites, rising, and their distances.
type member struct {
	client    int
	sites     []int32
	distances []float64
}

// sitesBelow returns the sites that are nearer than a distance.
func (m member) sitesBelow(distance float64) (near []int32) {
	for k, d := range m.distances {
		if d < distance {
			near = append(near, m.sites[k])
		}
	}
	return near
}

// upTo returns m without the sites beyond a distance.
func (m member) upTo(distance float64) member {
	near := member{client: m.client}
	for k, d := range m.distances {
		if d <= distance {
			near.sites, near.distances = append(near.sites, m.sites[k]), append(near.distances, d)
		}
	}
	return near
}

func newSample(p radiusProblem) *sample {
	return &sample{radiusProblem: p, isMember: make([]bool, len(p.table.Clients)), limit: math.Inf(1), reach: p.given}
}

// measure returns a client with its sites up to the limit.
func (s *sample) measure(client int) member {
	m := member{client: client}
	if s.reach != nil {
		m.sites, m.distances = s.reach.Of(client)
		return m.upTo(s.limit)
	}
	for j := range s.table.Sites {
		if d := s.table.Distance(client, j); d <= s.limit {
			m.sites, m.distances = append(m.sites, int32(j)), append(m.distances, d)
		}
	}
	return m
}

// nearestSite returns that of a client that has a site within the limit.
func (s *sample) nearestSite(client int) (site int) {
	if s.reach != nil {
		sites, distances := s.reach.Of(client)
		return int(sites[slices.Index(distances, slices.Min(distances))])
	}
	least := math.Inf(1)
	for j := range s.table.Sites {
		if d := s.table.Distance(client, j); d < least {
			site, least = j, d
		}
	}
	return site
}

// add makes members of the clients that are not.
func (s *sample) add(clients ...int) {
	for _, i := range clients {
		if s.isMember[i] {
			continue
		}
		m := s.measure(i)
		if s.isMember[i], s.members = true, append(s.members, m); len(m.sites) > 0 {
			s.floor = max(s.floor, slices.Min(m.distances))
		}
	}
}

// fill adds clients until the members have fillPairs. Those come first who are farthest from the
// sites of a survey, unless that is nil.
func (s *sample) fill(v *survey) {
	s.isFilled = true
	var others []int
	for i, isMember := range s.isMember {
		if !isMember && s.canReach(i) {
			others = append(others, i)
		}
	}
	if v != nil {
		slices.SortStableFunc(others, func(i, k int) int { return cmp.Compare(v.distances[k], v.distances[i]) })
	}
	pairs := 0
	for _, m := range s.members {
		pairs += len(m.sites)
	}
	for ; pairs < fillPairs && len(others) > 0; others = others[1:] {
		s.add(others[0])
		pairs += len(s.members[len(s.members)-1].sites)
	}
}

// narrow forgets the pairs beyond a distance.
func (s *sample) narrow(limit float64) {
	s.limit = limit
	for k, m := range s.members {
		s.members[k] = m.upTo(limit)
	}
}

// indexIfCheaper finds all pairs up to the limit, if a client has fewer of those than there are open
// sites. A survey then looks only at them.
func (s *sample) indexIfCheaper(open int) {
	const measured = 10 // clients, who tell how many pairs there are
	if s.reach != nil {
		return
	}
	clients, pairs := len(s.table.Clients), 0
	for k := range measured {
		pairs += len(s.measure(k * clients / measured).sites)
	}
	if perClient := pairs / measured; perClient < open && perClient < mostIndexed/clients {
		s.reach, _ = s.table.Reach(s.limit) // if they do not fit, the sample does without
	}
}

// essential returns the members that matter below a distance, in the order of the table. It leaves
// out each that is served whenever some other is. One that no site serves is enough by itself.
func (s *sample) essential(below float64) (kept []member) {
	members := slices.SortedFunc(slices.Values(s.members), func(a, b member) int { return cmp.Compare(a.client, b.client) })
	var rows, rowsOf covering.Sets
	for _, m := range members {
		near := m.sitesBelow(below)
		if near == nil {
			return []member{m}
		}
		rows.Close(near...)
	}
	rowsOf.Invert(&rows, len(s.table.Sites))
	for k, isImplied := range covering.Supersets(&rows, &rowsOf, nil) {
		if !isImplied {
			kept = append(kept, members[k])
		}
	}
	return kept
}

// nextDistance returns the least distance of a member from this one up, or else the limit.
func (s *sample) nextDistance(from float64) float64 {
	next := s.limit
	for _, m := range s.members {
		for _, d := range m.distances {
			if from <= d && d < next {
				next = d
			}
		}
	}
	return next
}

// modelBelow returns the model of the fewest new sites that serve some clients at less than a
// distance. If a client has no such site, the model gets one that counts for more than choose sites.
func modelBelow(t *siting.Table, members []member, below float64, choose int) (*model.Model, error) {
	sites := slices.Clone(t.Sites)
	for j := range sites {
		if !sites[j].Built {
			sites[j].Cost = 1
		}
	}
	noSite := siting.Site{Label: freeLabel(t, "no_site"), Cost: float64(choose + 1)}
	clients, serving := make([]siting.Client, len(members)), make([][]int32, len(members))
	for k, m := range members {
		near := m.sitesBelow(below)
		if near == nil {
			sites, near = append(sites[:len(t.Sites)], noSite), []int32{int32(len(t.Sites))}
		}
		clients[k], serving[k] = t.Clients[m.client], orBuiltSite(sites, near)
	}
	m, _, err := siting.NewTable(clients, sites, serving).Model(siting.Question{})
	return m, err
}

// freeLabel returns label, with underscores after it if a site has it.
func freeLabel(t *siting.Table, label string) string {
	for slices.ContainsFunc(t.Sites, func(s siting.Site) bool { return s.Label == label }) {
		label += "_"
	}
	return label
}
