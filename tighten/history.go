package tighten

import (
	"math"

	"github.com/extform/extform/model"
)

// A history is what the rounds so far have gained.
type history struct {
	bounds []float64 // the best one after each solve
	noise  float64   // in those
	found  int       // the cuts of the last round
}

// gain returns how far the bound has moved in the last so many rounds, or in all.
func (h *history) gain(rounds int) float64 {
	last := len(h.bounds) - 1
	return math.Abs(h.bounds[last] - h.bounds[max(last-rounds, 0)])
}

// isFlat reports whether there have been so many rounds, and the last so many gained nothing
// or no more than the given share of the gain of all.
func (h *history) isFlat(rounds int, share float64) bool {
	return len(h.bounds) > rounds && h.gain(rounds) <= max(h.noise, share*h.gain(len(h.bounds)))
}

// foundNone reports whether the round before the present one found no cut.
func (h *history) foundNone() bool { return len(h.bounds) > 1 && h.found == 0 }

// noiseOf returns by how much two values of the objective near a point may differ and count
// as the same. Only the columns between their bounds carry the LP's errors, so a large
// penalty adds no more than the rounding of a sum.
func noiseOf(m *model.Model, o objective, point []float64) (noise float64) {
	const solving, summing = 1e-9, 1e-14
	for j, c := range m.Columns {
		share := summing
		if lower, upper := c.Bounds(); lower < point[j] && point[j] < upper {
			share = solving
		}
		noise += float64(share * math.Abs(o.cost[j]*point[j]))
	}
	return noise
}
