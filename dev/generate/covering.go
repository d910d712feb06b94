package generate

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/model"
)

// sites asks for the fewest sites that serve every client. About twelve reach each client.
func sites(r *twister, n int) *model.Model { return covering(clientsAfterSites(r, n), repeat(1, n)) }

// weightedSites asks for the cheapest sites that serve every client, at costs from 80 to 120.
func weightedSites(r *twister, n int) *model.Model {
	return covering(clientsAfterSites(r, n), r.integers(n, 80, 120))
}

func clientsAfterSites(r *twister, n int) [][]int32 {
	sites := r.points(n)
	return atLeast(1, near(r.points(n), sites, radius(12, n)))
}

// disk asks for a least dominating set in a unit disk graph of degree about twelve.
func disk(r *twister, n int) *model.Model {
	places := r.points(n)
	return covering(near(places, places, radius(12, n)), repeat(1, n))
}

// streets asks for a least dominating set in a square grid that has lost a fifth of its edges.
// It rounds n down to a square number.
func streets(r *twister, n int) *model.Model {
	side := int32(math.Sqrt(float64(n)))
	sets := make([][]int32, side*side)
	perhapsJoin := func(v, w int32) {
		if r.fraction() < 0.8 {
			sets[v], sets[w] = append(sets[v], w), append(sets[w], v)
		}
	}
	for v := range side * side {
		sets[v] = append(sets[v], v)
		if (v+1)%side != 0 {
			perhapsJoin(v, v+1)
		}
		if v+side < side*side {
			perhapsJoin(v, v+side)
		}
	}
	return covering(sets, repeat(1, len(sets)))
}

// covering returns a plain covering model, with the names that a file in the scp layout gets.
func covering(sets [][]int32, costs []float64) *model.Model {
	m := &model.Model{Objective: "obj"}
	for j, cost := range costs {
		m.AddColumn(model.Binary(fmt.Sprint("x", j+1), cost))
	}
	for i, set := range sets {
		m.AddRow(model.AtLeast(fmt.Sprint("r", i+1), 1), set, nil)
	}
	return m
}

func repeat(value float64, n int) []float64 { return slices.Repeat([]float64{value}, n) }
