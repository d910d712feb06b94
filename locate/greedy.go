package locate

import (
	"math"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/siting"
)

// A greedy opens again and again the site that gains most for its price. That takes a moment,
// and so gives a fair answer even where the search had no time.
type greedy struct {
	*coverage
	groupsOf covering.Sets // for each site

	isOpen, isServed []bool
	chosen           int
	cost             decimal.Sum

	// Each site has the number and the weight of the groups that it would newly serve.
	counts, weights []float64
}

// completed returns a layout with further sites, as far as they gain and the question allows.
func (c *coverage) completed(q siting.Question, l *layout) *layout {
	sites, groups := len(c.table.Sites), len(c.groups.Clients)
	g := &greedy{coverage: c, isOpen: make([]bool, sites), isServed: make([]bool, groups), counts: make([]float64, sites), weights: make([]float64, sites)}
	var sitesOf covering.Sets
	for group := range groups {
		sitesOf.Close(g.count(group, 1)...)
	}
	g.groupsOf.Invert(&sitesOf, sites)
	for _, j := range l.sites {
		g.open(int(j))
	}
	for j := g.next(q); j >= 0; j = g.next(q) {
		g.open(j)
	}
	return newLayout(c.table, c.reach, func(j int) bool { return g.isOpen[j] })
}

// count adds a group to the gains of its sites, or for the sign -1 takes it away. It returns those sites.
func (g *greedy) count(group int, sign float64) []int32 {
	sites, _ := pairsOf(g.groups).Of(group)
	for _, j := range sites {
		g.counts[j] += sign
		g.weights[j] += sign * g.groups.Clients[group].Weight
	}
	return sites
}

func (g *greedy) open(site int) {
	g.isOpen[site] = true
	if !g.table.Sites[site].Built {
		g.chosen++
		g.cost.Add(g.table.Sites[site].Cost)
	}
	for _, group := range g.groupsOf.At(site) {
		if !g.isServed[group] {
			g.isServed[group] = true
			g.count(int(group), -1)
		}
	}
}

// next returns the site to open, or -1 if no other gains anything within the question's limits.
func (g *greedy) next(q siting.Question) int {
	best, most := -1, math.Inf(-1)
	if q.Choose > 0 && g.chosen == q.Choose {
		return best
	}
	for j, count := range g.counts {
		gain, cost := g.weights[j], g.table.Sites[j].Cost
		if g.goal == LeastCost {
			gain = count / cost
		} else if q.Spend > 0 {
			gain /= cost
		}
		if count > 0 && gain > most && g.canAfford(q, cost) {
			best, most = j, gain
		}
	}
	return best
}

func (g *greedy) canAfford(q siting.Question, cost float64) bool {
	after := g.cost
	after.Add(cost)
	return isWithinBudget(q, after)
}
