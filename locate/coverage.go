package locate

import (
	"context"
	"encoding/binary"
	"errors"
	"math"

	"github.com/extform/extform/internal/decimal"
	engine "github.com/extform/extform/internal/solve"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/tighten"
)

// A coverage is the problem of the least cost or the most weight, within a given radius.
type coverage struct {
	table *siting.Table
	reach *siting.Reach
	goal  Goal

	// groups has a client for each set of sites that serves someone who counts.
	groups *siting.Table

	isCertifiable bool // the groups have to have just the weight of their clients
	isRounded     bool // the weight of some group is only the nearest float64

	reachable float64 // the weight of the groups
}

func newCoverage(t *siting.Table, q siting.Question, isCertifiable bool) (*coverage, error) {
	if _, err := t.Check(q); err != nil {
		return nil, err
	}
	if q.Within == 0 && !t.Summary.YesOrNo {
		return nil, errors.New("the table has distances, so the question needs Within, or Choose alone")
	}
	reach, err := t.Reach(q.Within)
	if err != nil {
		return nil, err
	}
	c := &coverage{table: t, reach: reach, goal: GoalOf(t, q), isCertifiable: isCertifiable}
	c.groups = c.group()
	var reachable decimal.Sum
	for _, group := range c.groups.Clients {
		reachable.Add(group.Weight)
	}
	c.reachable = reachable.Value()
	return c, nil
}

// group merges the clients that have the same sites. It leaves out those who make no difference.
func (c *coverage) group() *siting.Table {
	var (
		members [][]int32 // for each set of sites
		key     []byte
	)
	sitesOf := func(client int32) []int32 {
		sites, _ := c.reach.Of(int(client))
		return orBuiltSite(c.table.Sites, sites)
	}
	groupOf := map[string]int{}
	for i, client := range c.table.Clients {
		sites := sitesOf(int32(i))
		if len(sites) == 0 || c.goal == MostWeight && client.Weight == 0 {
			continue
		}
		key = key[:0]
		for _, j := range sites {
			key = binary.AppendUvarint(key, uint64(j))
		}
		g, found := groupOf[string(key)]
		if !found {
			g, groupOf[string(key)], members = len(members), len(members), append(members, nil)
		}
		members[g] = append(members[g], int32(i))
	}
	groups, serving := make([]siting.Client, 0, len(members)), make([][]int32, 0, len(members))
	for _, clients := range members {
		for k, weight := range c.mergedWeights(clients) {
			group := c.table.Clients[clients[k]]
			group.Weight = weight
			groups, serving = append(groups, group), append(serving, sitesOf(clients[k]))
		}
	}
	return siting.NewTable(groups, c.table.Sites, serving)
}

// mergedWeights returns the weights of the rows that stand for some clients. That is one row, unless
// their sum has too many digits for one number and a certificate is wanted, as a rounded sum would let
// it prove a false optimum. The search alone heeds no such digit, and further rows make it three times as slow.
func (c *coverage) mergedWeights(clients []int32) (weights []float64) {
	var sum decimal.Sum
	for _, i := range clients {
		weights = append(weights, c.table.Clients[i].Weight)
		sum.Add(c.table.Clients[i].Weight)
	}
	if c.goal != MostWeight || len(clients) == 1 {
		return []float64{sum.Value()}
	}
	switch parts := sum.Parts(); {
	case !c.isCertifiable:
		c.isRounded = c.isRounded || len(parts) != 1
		return []float64{sum.Value()}
	case parts != nil && len(parts) < len(clients):
		return parts
	}
	return weights
}

func (c *coverage) solve(ctx context.Context, q siting.Question, before *Answer, opt Options) (*Answer, error) {
	m, _, err := c.groups.Model(q)
	if err != nil {
		return nil, err
	}
	request, err := opt.request(m)
	if err != nil {
		return nil, err
	}
	if request.Time = opt.Time; opt.Time == 0 {
		request.Effort = opt.effort()
	}
	request.Progress = func(s engine.Status) {
		if !math.IsInf(s.Best, 0) {
			opt.tell(Progress{q.Choose, s.Best, c.bound(s.Bound, s.Best)})
		}
	}
	found, err := engine.Optimum(ctx, request, 0)
	if found == nil {
		return nil, err
	}
	// The model tells costs apart to 14 digits of the budget at least, so a solution can pass it in later ones.
	if found.Point != nil && !isWithinBudget(q, newLayout(c.table, c.reach, openIn(found.Point)).withoutNeedless(c.groups).cost()) {
		if found.Point, found.Optimal = nil, false; found.Stopped == engine.StopOptimal {
			found.Stopped = engine.StopStalled
		}
	}
	a := c.bestAnswer(q, found, before)
	a.Optimal, a.Stopped, a.Reduced = found.Optimal, tighten.Stop(found.Stopped), found.Reduced
	if a.Bound = a.Value(); !a.Optimal {
		a.Bound = c.bound(found.Bound, a.Value())
	}
	found.Point, found.Best = c.solutionOf(a.layout), a.Value() // so that a certificate states this answer
	a.evidence = evidence{model: m, outcome: found, isRounded: c.isRounded}
	return a, err
}

// bestAnswer returns the solution of a run as an answer, unless the answer before does as well. Where
// the run has proved nothing, both are completed greedily, and a greedy answer competes with them.
func (c *coverage) bestAnswer(q siting.Question, found *engine.Outcome, before *Answer) (best *Answer) {
	var layouts []*layout
	if before != nil {
		layouts = append(layouts, before.layout)
	}
	if found.Point != nil {
		layouts = append(layouts, newLayout(c.table, c.reach, openIn(found.Point)))
	}
	if !found.Optimal {
		layouts = append(layouts, newLayout(c.table, c.reach, func(int) bool { return false }))
	}
	for _, l := range layouts {
		if l = l.withoutNeedless(c.groups); !found.Optimal {
			l = c.completed(q, l).withoutNeedless(c.groups)
		}
		if a := newAnswer(q, l); best == nil || c.goal == MostWeight && a.Served > best.Served || c.goal == LeastCost && a.Cost < best.Cost {
			best = a
		}
	}
	return best
}

// bound returns [Answer.Bound] for an answer of some value, from the engine's bound, which may be infinite.
func (c *coverage) bound(proved, value float64) float64 {
	if c.goal == LeastCost {
		return min(max(proved, 0), value)
	}
	return max(min(proved, c.reachable), value)
}

// solutionOf returns the solution of the model that a layout stands for.
func (c *coverage) solutionOf(l *layout) []float64 {
	solution := make([]float64, len(l.isOpen))
	for _, j := range l.sites {
		solution[j] = 1
	}
	if c.goal == MostWeight {
		reach := pairsOf(c.groups)
		for g := range c.groups.Clients {
			sites, _ := reach.Of(g)
			served := 0.0
			for _, j := range sites {
				served = max(served, solution[j])
			}
			solution = append(solution, served)
		}
	}
	return solution
}
