package generate

import (
	"fmt"
	"strings"
)

// Crowd returns a list of clients with weights from 1 to 99 and a list of sites, both as CSV. All lie
// at random in a square of side 100.
func Crowd(clients, sites int, seed uint64) (clientList, siteList string) {
	const side = 100
	r := newTwister(seed)
	homes, places, weights := r.points(clients), r.points(sites), r.integers(clients, 1, 99)
	var c, s strings.Builder
	c.WriteString("client,x,y,weight\n")
	for i, p := range homes {
		fmt.Fprintf(&c, "c%d,%.9f,%.9f,%v\n", i, side*p.x, side*p.y, weights[i])
	}
	s.WriteString("site,x,y\n")
	for j, p := range places {
		fmt.Fprintf(&s, "s%d,%.9f,%.9f\n", j, side*p.x, side*p.y)
	}
	return c.String(), s.String()
}
