package readers

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/benchmark"
)

// model returns the model of the cheapest sites that serve every client, or, if choose
// is not 0, that of at most so many sites which serve the most weight.
func (t *table) model(choose int) (*model.Model, error) {
	clients, sites := len(t.clients.all), len(t.sites.all)
	if !t.src.Book(benchmark.NumberedBytes(sites+clients, clients+1, sites+clients)) {
		return nil, t.src.Err
	}
	slices.Sort(t.pairs)
	t.pairs = slices.Compact(t.pairs)
	if err := t.checkServed(choose > 0); err != nil {
		return nil, err
	}
	if choose > 0 {
		return t.maximalCovering(choose)
	}
	costs, err := t.amounts(&t.sites, t.hasCosts(), "cost", t.costLine)
	if err != nil {
		return nil, err
	}
	m := &model.Model{Objective: t.clients.unlike("cost"), Columns: make([]model.Column, sites)}
	for j, label := range t.sites.List {
		m.Columns[j] = model.Binary(label, costs[j])
	}
	benchmark.Reserve(m, clients, len(t.pairs))
	t.eachClient(func(i int, near []int32) { m.AddRow(model.AtLeast(t.clients.List[i], 1), near, nil) })
	return m, nil
}

// maximalCovering returns the model with a column for each site, and then one for each
// client that can be 1 only if a site serves it.
func (t *table) maximalCovering(choose int) (*model.Model, error) {
	weights, err := t.amounts(&t.clients, t.header.weight >= 0, "weight", 0)
	if err != nil {
		return nil, err
	}
	if t.hasCosts() {
		t.src.Notice(t.costLine, "-choose counts the sites, so their costs are left out")
	}
	clients, sites := len(t.clients.all), len(t.sites.all)
	m := &model.Model{Objective: t.clients.unlike("weight"), Maximize: true, Columns: make([]model.Column, 0, sites+clients)}
	all := make([]int32, sites)
	for j, label := range t.sites.List {
		all[j] = m.AddColumn(model.Binary(label, 0))
	}
	prefix := "served_"
	for slices.ContainsFunc(t.clients.List, func(label string) bool { return t.sites.Find([]byte(prefix+label)) >= 0 }) {
		prefix += "_"
	}
	benchmark.Reserve(m, clients+1, len(t.pairs)+clients+sites)
	values := append(benchmark.Ones(sites), -1) // each row takes an end of these
	t.eachClient(func(i int, near []int32) {
		served := m.AddColumn(model.Binary(prefix+t.clients.List[i], weights[i]))
		m.AddRow(model.AtLeast(t.clients.List[i], 0), append(near, served), values[sites-len(near):])
	})
	m.AddRow(model.AtMost(t.clients.unlike("choose"), float64(choose)), all, nil)
	return m, nil
}

func (t *table) hasCosts() bool { return t.costLine > 0 || t.header.cost >= 0 }

// eachClient calls visit with each client and its sites, in a slice that has room for
// one more. The pairs have to be sorted.
func (t *table) eachClient(visit func(client int, near []int32)) {
	near, rest := make([]int32, 0, len(t.sites.all)+1), t.pairs
	for i := range t.clients.all {
		near = near[:0]
		for len(rest) > 0 && int(rest[0].client()) == i {
			near, rest = append(near, rest[0].site()), rest[1:]
		}
		visit(i, near)
	}
}

// checkServed names the clients that no site serves: in a notice if that is allowed, and
// else in an error.
func (t *table) checkServed(allowed bool) error {
	var unserved []int32
	farthest := 0.0
	t.eachClient(func(i int, near []int32) {
		if len(near) == 0 {
			unserved, farthest = append(unserved, int32(i)), max(farthest, t.clients.all[i].nearest)
		}
	})
	if len(unserved) == 0 {
		return nil
	}
	line := t.clients.all[unserved[0]].line
	text := fmt.Sprintf("no site serves %d of the %d clients: %s", len(unserved), len(t.clients.all), t.clients.named(unserved))
	if allowed {
		t.src.Notice(line, text)
		return nil
	}
	remedy := "-choose P serves as many as it can"
	if t.within > 0 && !math.IsInf(farthest, 1) {
		remedy = "-within " + shown(farthest) + " reaches all, and " + remedy
	}
	return t.src.FaultAt(line, "the model is infeasible, as "+text+"; "+remedy)
}

// amounts returns the costs or the weights of some places, which are 1 unless the table
// gives them. It gives them in this line, or if that is 0 in the line of each place.
func (t *table) amounts(of *places, given bool, what string, line int) ([]float64, error) {
	amounts := benchmark.Ones(len(of.all))
	if !given {
		return amounts, nil
	}
	for k, p := range of.all {
		if math.IsNaN(p.amount) {
			return nil, t.src.FaultAt(max(line, p.line), scan.Quote(of.List[k])+" has no "+what)
		}
		amounts[k] = p.amount
	}
	return amounts, nil
}

// unlike returns name, with underscores after it if that is the label of a place.
func (p *places) unlike(name string) string {
	for p.Find([]byte(name)) >= 0 {
		name += "_"
	}
	return name
}
