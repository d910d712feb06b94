package generate

import (
	"math"

	"github.com/extform/extform/model"
)

// populated returns the sites that reach each client, and the number of people who are served.
func populated(r *twister, n int) (sets [][]int32, served []term) {
	sets = r.reached(n, 12)
	return sets, weighted('y', r.integers(len(sets), 1, 100))
}

func prices(r *twister, n int) []term { return weighted('x', r.integers(n, 80, 120)) }

// maxCover asks for the most people that 7.5% of the sites serve.
func maxCover(r *twister, n int) *model.Model {
	sets, served := populated(r, n)
	b := maximize(served)
	b.addClients(sets, 0)
	b.add(allOpened(n), model.AtMost, math.RoundToEven(0.075*float64(n)))
	return b.Model
}

// looseMaxCover is maximal covering with continuous columns for who is served.
func looseMaxCover(r *twister, n int) *model.Model {
	m := maxCover(r, n)
	for j, c := range m.Columns {
		m.Columns[j].Integer = c.Name[0] == 'x'
	}
	return m
}

// partial asks for the fewest sites that serve 97% of the people.
func partial(r *twister, n int) *model.Model {
	sets, served := populated(r, n)
	people := 0.0
	for _, t := range served {
		people += t.value
	}
	b := minimize(allOpened(n))
	b.addClients(sets, 0)
	b.add(served, model.AtLeast, math.Ceil(0.97*people))
	return b.Model
}

// penalty asks for the most profit, where a site costs 150 and a person who is served earns 1.
func penalty(r *twister, n int) *model.Model {
	sets, served := populated(r, n)
	b := maximize(append(served, weighted('x', repeat(-150, n))...))
	b.addClients(sets, 0)
	return b.Model
}

// twice asks for the fewest sites that serve each client twice, or once if only one site reaches it.
func twice(r *twister, n int) *model.Model {
	b := minimize(allOpened(n))
	for _, set := range r.reached(n, 12) {
		b.add(opened(set), model.AtLeast, float64(min(2, len(set))))
	}
	return b.Model
}

// backup asks for a tenth of the sites that serve every client, and as many as possible twice.
func backup(r *twister, n int) *model.Model {
	sets := r.reached(n, 12)
	b := maximize(weighted('y', repeat(1, len(sets))))
	b.addClients(sets, 1)
	b.add(allOpened(n), model.Exactly, math.RoundToEven(0.1*float64(n)))
	return b.Model
}

// apart asks for the cheapest sites that serve every client, with no two of them close together.
func apart(r *twister, n int) *model.Model {
	sites, reach := r.points(n), radius(12, n)
	b := minimize(prices(r, n))
	b.addEach(atLeast(3, near(r.points(n), sites, reach)), model.AtLeast, 1)
	b.addEach(closePairs(sites, 0.6*reach), model.AtMost, 1)
	return b.Model
}

// quota asks for the cheapest sites that serve every client, with a cap in each of 16 districts.
func quota(r *twister, n int) *model.Model {
	sites, districts := r.points(n), make([][]int32, 16)
	for j, site := range sites {
		k := 4*int(4*site.x) + int(4*site.y)
		districts[k] = append(districts[k], int32(j))
	}
	b := minimize(prices(r, n))
	b.addEach(atLeast(1, near(r.points(n), sites, radius(12, n))), model.AtLeast, 1)
	b.addEach(districts, model.AtMost, math.Ceil(0.108*float64(n)/16))
	return b.Model
}

// spacing asks for the most valuable sites with no two close together, which is an independent set.
func spacing(r *twister, n int) *model.Model {
	sites := r.points(n)
	b := maximize(prices(r, n))
	b.addEach(closePairs(sites, radius(16, n)), model.AtMost, 1)
	return b.Model
}

// packing asks for the most valuable sites such that no client has two in reach, which is set packing.
func packing(r *twister, n int) *model.Model {
	b := maximize(prices(r, n))
	b.addEach(atLeast(2, r.reached(n, 8)), model.AtMost, 1)
	return b.Model
}
