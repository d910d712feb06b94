package locate

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/solve"
	"github.com/extform/extform/tighten"
)

// An Answer is a choice of sites, and what it achieves. Sites and clients are indices in the table.
type Answer struct {
	Question siting.Question
	Goal     Goal

	// Chosen are the new sites, rising. To close any of them would leave out a client, which
	// under MostWeight is one with some weight.
	Chosen []int

	Unreachable []int // the clients that no site could serve

	Cost           float64 // of the chosen sites
	Served, Weight float64 // the weight of the clients that are served, and of all
	Radius         float64 // the longest way of a client that is served

	// Bound is a proved limit: no choice of sites has a better Value.
	Bound float64

	Optimal bool // it is proved that no choice of sites is better than this

	// TooFew is the most sites that a curve has proved too few to reach all clients at any distance, or 0.
	TooFew int

	// Stopped says why the search ended.
	Stopped tighten.Stop

	// Reduced is nil unless reductions took the model apart. They do not for the least radius.
	Reduced *solve.Reduced

	layout *layout
	evidence
}

// Value returns what the goal is about: Cost, Served or Radius.
func (a *Answer) Value() float64 {
	return [...]float64{LeastCost: a.Cost, MostWeight: a.Served, LeastRadius: a.Radius}[a.Goal]
}

// SiteOf returns the nearest open site that serves a client, and its distance. The site is -1 if
// there is none. Of sites that are equally near it returns the first.
func (a *Answer) SiteOf(client int) (site int, distance float64) { return a.layout.nearest(client) }

// Model returns the model that the bound is about, and its best solution. Either can be nil.
// The first columns of the model are the sites.
//
// For the least radius it is the model of the fewest sites that are nearer than Bound to some
// of the clients, and its optimum is above Choose. Otherwise it is [siting.Table.Model] with
// a single row for all clients that have the same sites, under the label of the first. Under
// Options.Certifiable they share two rows or a few more, if the sum of their weights is too long for one number.
func (a *Answer) Model() (m *model.Model, solution []float64) {
	if a.outcome == nil {
		return nil, nil
	}
	return a.model, a.outcome.Point
}

// newAnswer returns the answer that a layout gives, without its bound.
func newAnswer(q siting.Question, l *layout) *Answer {
	t := l.table
	a := &Answer{Question: q, Goal: GoalOf(t, q), layout: l}
	var served, weight decimal.Sum
	for _, j := range l.sites {
		if !t.Sites[j].Built {
			a.Chosen = append(a.Chosen, int(j))
		}
	}
	for i, client := range t.Clients {
		weight.Add(client.Weight)
		if site, distance := l.nearest(i); site >= 0 {
			served.Add(client.Weight)
			a.Radius = max(a.Radius, distance)
		} else if sites, _ := l.reach.Of(i); len(sites) == 0 {
			a.Unreachable = append(a.Unreachable, i)
		}
	}
	a.Cost, a.Served, a.Weight = l.cost().Value(), served.Value(), weight.Value()
	return a
}

// A layout is a set of open sites. It finds the nearest of them for a client.
type layout struct {
	table  *siting.Table
	isOpen []bool
	sites  []int32 // that are open, rising

	// reach has the pairs that may serve. If it is nil, all pairs may.
	reach *siting.Reach
}

// newLayout opens the given sites and the built ones.
func newLayout(t *siting.Table, reach *siting.Reach, isOpen func(site int) bool) *layout {
	l := &layout{table: t, reach: reach, isOpen: make([]bool, len(t.Sites))}
	for j, site := range t.Sites {
		if site.Built || isOpen(j) {
			l.isOpen[j], l.sites = true, append(l.sites, int32(j))
		}
	}
	return l
}

// cost returns that of the open sites.
func (l *layout) cost() (cost decimal.Sum) {
	for _, j := range l.sites {
		if site := l.table.Sites[j]; !site.Built {
			cost.Add(site.Cost)
		}
	}
	return cost
}

// isWithinBudget reports whether a question allows this cost.
func isWithinBudget(q siting.Question, cost decimal.Sum) bool {
	return q.Spend == 0 || !cost.Exceeds(q.Spend)
}

// openIn tells which sites a solution of a model opens.
func openIn(solution []float64) func(site int) bool {
	return func(j int) bool { return solution[j] > 0.5 }
}

// nearest is [Answer.SiteOf], with the distance +Inf for no site.
func (l *layout) nearest(client int) (site int, distance float64) {
	site, distance = -1, math.Inf(1)
	if l.reach == nil {
		for _, j := range l.sites {
			if d := l.table.Distance(client, int(j)); d < distance {
				site, distance = int(j), d
			}
		}
		return site, distance
	}
	sites, distances := l.reach.Of(client)
	for k, j := range sites {
		if l.isOpen[j] && distances[k] < distance {
			site, distance = int(j), distances[k]
		}
	}
	return site, distance
}

// within returns the open sites within a radius of a client, rising.
func (l *layout) within(client int, radius float64) (near []int32) {
	sites := l.sites
	if l.reach != nil {
		sites, _ = l.reach.Of(client)
	}
	for _, j := range sites {
		if l.isOpen[j] && l.table.Distance(client, int(j)) <= radius {
			near = append(near, j)
		}
	}
	return near
}

// withoutNeedless returns l without the sites that no client needs in another table of the same sites.
func (l *layout) withoutNeedless(needs *siting.Table) *layout {
	isOpen := slices.Clone(l.isOpen)
	needs.CloseNeedless(pairsOf(needs), isOpen)
	return newLayout(l.table, l.reach, func(j int) bool { return isOpen[j] })
}

// pairsOf returns the pairs of a table from [siting.NewTable].
func pairsOf(t *siting.Table) *siting.Reach {
	reach, _ := t.Reach(0) // it has them at hand, so this cannot fail
	return reach
}
