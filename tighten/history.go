package tighten

import (
	"math"

	"github.com/extform/extform/model"
)

// A history is the rounds so far, of which there is at least one.
type history struct {
	rounds []Round
	noise  float64 // in their bounds
}

func (r *Result) history() history { return history{r.Rounds, r.noise} }

// gain returns how far the bound has moved in the last so many rounds, or in all.
func (h history) gain(rounds int) float64 {
	last := len(h.rounds) - 1
	return math.Abs(h.rounds[last].Bound - h.rounds[max(last-rounds, 0)].Bound)
}

// flat reports whether there have been so many rounds, and the last so many gained nothing
// or no more than the given share of the gain of all.
func (h history) flat(rounds int, share float64) bool {
	return len(h.rounds) > rounds && h.gain(rounds) <= max(h.noise, share*h.gain(len(h.rounds)))
}

// foundNone reports whether the round before the present one found no cut.
func (h history) foundNone() bool { return len(h.rounds) > 1 && h.rounds[len(h.rounds)-2].Found == 0 }

// noiseOf returns by how much two values of the objective near a point may differ and count
// as the same. Only the columns between their bounds carry the LP's errors, so a large
// constant or penalty adds no more than the rounding of a sum.
func noiseOf(m *model.Model, point []float64) float64 {
	const solving, summing = 1e-9, 1e-14
	noise := float64(summing * math.Abs(m.Constant))
	for j, c := range m.Columns {
		share := summing
		if lower, upper := c.Bounds(); lower < point[j] && point[j] < upper {
			share = solving
		}
		noise += float64(share * math.Abs(c.Cost*point[j]))
	}
	return noise
}
