package hull

// poolSize is how many of the latest points are priced before the oracle is asked.
// Older ones are seldom the best, and pricing them costs more than it saves.
const poolSize = 64

// A pool keeps the points that the oracle proposed last.
type pool struct {
	points [poolSize][]int32
	added  int
	work   int64
}

func (p *pool) reset() { p.added, p.work = 0, 0 }

func (p *pool) add(ones []int32) {
	slot := &p.points[p.added%poolSize]
	*slot = append((*slot)[:0], ones...)
	p.added++
}

// cheapest returns the point of least cost, or nil if none is worth a pivot.
func (p *pool) cheapest(alpha []float64) (best []int32) {
	least := improving
	for _, ones := range p.points[:min(p.added, poolSize)] {
		cost := 0.0
		for _, j := range ones {
			cost += alpha[j]
		}
		if cost < least {
			best, least = ones, cost
		}
		p.work += int64(len(ones) + 2)
	}
	return best
}
