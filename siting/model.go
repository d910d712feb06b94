package siting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// A Question is what is asked about a [Table]. With neither Choose nor Spend, it asks for the
// cheapest sites that serve every client. With one or both, it asks for the sites that serve
// the most weight. Built sites are open, cost nothing and are not counted.
type Question struct {
	Within float64 // the distance up to which a site serves a client; 0 for a table of yes and no
	Choose int     // the most sites, or 0
	Spend  float64 // the most that they may cost together, or 0
}

func (q Question) maximizes() bool { return q.Choose > 0 || q.Spend > 0 }

// Check returns an error if q needs weights or costs, and the files leave those in doubt or
// incomplete. The table then has 1 for each. [Table.Model] makes this check itself.
func (t *Table) Check(q Question) (notices []string, err error) {
	if q.Choose < 0 || !(q.Spend >= 0) {
		return nil, fmt.Errorf("the question has Choose %d and Spend %v, want 0 or more", q.Choose, q.Spend)
	}
	if q.maximizes() {
		if err := cmp.Or(t.weights.fault, t.weights.unused); err != nil {
			return nil, err
		}
	}
	switch costs := t.costs; {
	case q.Spend > 0 && cmp.Or(costs.fault, costs.unused) != nil:
		return nil, cmp.Or(costs.fault, costs.unused)
	case q.Spend > 0 && t.Summary.Costs == "":
		return []string{t.remark(0, "there are no costs for -spend, so each site costs 1")}, nil
	case q.Spend > 0:
	case q.Choose > 0 && t.Summary.Costs != "":
		return []string{t.remark(0, "-choose limits the number of sites, so their costs play no part; -spend limits the cost")}, nil
	case q.Choose > 0:
	case costs.fault != nil:
		return nil, costs.fault
	case costs.warning != "":
		return []string{costs.warning}, nil
	}
	return nil, nil
}

func (t *Table) remark(line int, text string) string { return t.fault(line, text).Error() }

func (t *Table) fault(line int, cause string) error {
	return &Error{File: t.file, Line: line, Cause: cause}
}

// Model returns the model of a question, and what the user should hear of it. Its first columns
// are the sites and its first rows the clients, under their labels. A built site is fixed to 1.
//
// If the question is for the most weight, a column served_CLIENT follows for each client, which
// can be 1 only if a site serves it, and the rows "choose" and "spend" set the limits. If it is
// for all clients, one that no site serves is an error.
func (t *Table) Model(q Question) (m *model.Model, notices []string, err error) {
	if notices, err = t.Check(q); err != nil {
		return nil, nil, err
	}
	reach, err := t.Reach(q.Within)
	if err != nil {
		return nil, nil, err
	}
	clients, sites := len(t.Clients), len(t.Sites)
	if t.given != nil && int64(reach.Pairs())*source.EntryBytes > t.memory {
		return nil, nil, t.fault(t.clientLines[clients-1], "the input does not fit in memory: there is no room left for its model")
	}
	if unserved := t.unserved(reach); unserved != nil && !q.maximizes() {
		cause := "the model is infeasible, as " + t.describeUnserved(unserved) + "; " + t.remedy(unserved)
		return nil, nil, t.fault(t.clientLines[unserved[0]], strings.Join(append([]string{cause}, t.Notices...), "\n")) // they may show why
	} else if unserved != nil {
		notices = append(notices, t.remark(t.clientLines[unserved[0]], t.describeUnserved(unserved)))
	}
	rows, columns, entries := clients, sites, reach.Pairs()
	if q.maximizes() {
		rows, columns, entries = rows+2, columns+clients, entries+clients+2*sites
	}
	m = &model.Model{Columns: make([]model.Column, 0, columns), Rows: make([]model.Row, 0, rows),
		Matrix: model.Matrix{Start: make([]int, 1, rows+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}}
	for _, site := range t.Sites {
		c := model.Binary(site.Label, site.Cost)
		if q.maximizes() {
			c.Cost = 0
		}
		c.Lower = float64(count(site.Built))
		m.AddColumn(c)
	}
	if q.maximizes() {
		t.addMostWeight(m, reach, q)
		return m, notices, nil
	}
	m.Objective = t.unlikeClients("cost")
	for i, client := range t.Clients {
		near, _ := reach.Of(i)
		m.AddRow(model.AtLeast(client.Label, 1), near, nil)
	}
	return m, notices, nil
}

// addMostWeight adds all but the sites to the model of the most weight.
func (t *Table) addMostWeight(m *model.Model, reach *Reach, q Question) {
	m.Objective, m.Maximize = t.unlikeClients("weight"), true
	prefix, sites := t.servedPrefix(), len(t.Sites)
	values := append(slices.Repeat([]float64{1}, sites), -1) // each row takes an end of these
	row := make([]int32, 0, sites+1)
	for i, client := range t.Clients {
		near, _ := reach.Of(i)
		served := m.AddColumn(model.Binary(prefix+client.Label, client.Weight))
		m.AddRow(model.AtLeast(client.Label, 0), append(append(row, near...), served), values[sites-len(near):])
	}
	var unbuilt []int32
	for j, site := range t.Sites {
		if !site.Built {
			unbuilt = append(unbuilt, int32(j))
		}
	}
	if q.Choose > 0 {
		m.AddRow(model.AtMost(t.unlikeClients("choose"), float64(q.Choose)), unbuilt, nil)
	}
	if q.Spend > 0 {
		t.addBudget(m, q.Spend)
	}
}

// servedPrefix returns a start for the names of the clients' columns that gives none the name of a site.
func (t *Table) servedPrefix() string {
	sites := make(map[string]bool, len(t.Sites))
	for _, site := range t.Sites {
		sites[site.Label] = true
	}
	prefix := "served_"
	for slices.ContainsFunc(t.Clients, func(c Client) bool { return sites[prefix+c.Label] }) {
		prefix += "_"
	}
	return prefix
}

// unlikeClients returns name, with underscores after it if that is the label of a client.
func (t *Table) unlikeClients(name string) string {
	for slices.ContainsFunc(t.Clients, func(c Client) bool { return c.Label == name }) {
		name += "_"
	}
	return name
}

// Unreachable returns the clients that no site serves within a radius, which may be +Inf. A table of
// yes and no has the same for any radius.
func (t *Table) Unreachable(radius float64) (clients []int) {
	isReached := func(int) bool { return true }
	if t.given != nil {
		isReached = func(client int) bool {
			_, distances := t.given.Of(client)
			return len(distances) > 0 && slices.Min(distances) <= radius
		}
	} else if !math.IsInf(radius, 1) {
		g := t.space.newGrid(radius)
		isReached = func(client int) (found bool) {
			g.visit(client, func(int32, float64) { found = true })
			return found
		}
	}
	for i := range t.Clients {
		if !isReached(i) {
			clients = append(clients, i)
		}
	}
	return clients
}

func (t *Table) unserved(reach *Reach) (clients []int) {
	for i := range t.Clients {
		if near, _ := reach.Of(i); len(near) == 0 {
			clients = append(clients, i)
		}
	}
	return clients
}

func (t *Table) describeUnserved(clients []int) string {
	labels := make([]string, len(clients))
	for k, i := range clients {
		labels[k] = t.Clients[i].Label
	}
	return fmt.Sprintf("no site serves %d of the %d clients: %s", len(clients), len(t.Clients), someOf(labels))
}

// remedy says how to get an answer, though no site serves these clients.
func (t *Table) remedy(clients []int) string {
	const (
		other    = "-choose P serves as many as it can"
		mostWork = 500_000_000 // distances, which take about a second
		digits   = 4
	)
	if t.Summary.YesOrNo || t.given == nil && len(clients)*len(t.Sites) > mostWork {
		return other
	}
	farthest := 0.0
	for _, i := range clients {
		farthest = max(farthest, t.nearestDistance(i))
	}
	if math.IsInf(farthest, 1) {
		return other
	}
	if t.given == nil {
		farthest = decimal.RoundBound(farthest, -1, digits)
	}
	return "-within " + shown(farthest) + " reaches all, and " + other
}

// CloseNeedless closes open sites, one at a time, as long as that leaves no client unserved
// who was served. It tries the dearest first, and never closes one that is built. Each other
// site that stays open is then the only open one for some client.
func (t *Table) CloseNeedless(reach *Reach, open []bool) {
	servers, serves := make([]int, len(t.Clients)), make([][]int32, len(t.Sites))
	for i := range t.Clients {
		near, _ := reach.Of(i)
		for _, j := range near {
			if open[j] {
				servers[i], serves[j] = servers[i]+1, append(serves[j], int32(i))
			}
		}
	}
	var order []int
	for j, site := range t.Sites {
		if open[j] && !site.Built {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(j, k int) int {
		return cmp.Or(cmp.Compare(t.Sites[k].Cost, t.Sites[j].Cost), cmp.Compare(len(serves[j]), len(serves[k])))
	})
	for _, j := range order {
		if open[j] = slices.ContainsFunc(serves[j], func(i int32) bool { return servers[i] == 1 }); !open[j] {
			for _, i := range serves[j] {
				servers[i]--
			}
		}
	}
}
