package siting

import "math"

// NewTable returns a table of yes and no, in which the sites serving[i] serve clients[i]. Each
// of those lists has to rise. The table keeps the clients and the sites, and does not change them.
func NewTable(clients []Client, sites []Site, serving [][]int32) *Table {
	pairs := 0
	for _, list := range serving {
		pairs += len(list)
	}
	reach := newReach(len(clients), pairs)
	for _, list := range serving {
		for _, j := range list {
			reach.add(j, 0)
		}
		reach.endClient()
	}
	return &Table{Clients: clients, Sites: sites, Summary: Summary{YesOrNo: true, Count: int64(pairs)},
		given: reach, memory: math.MaxInt64, clientLines: make([]int, len(clients))}
}
