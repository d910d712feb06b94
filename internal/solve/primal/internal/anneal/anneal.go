// Package anneal finds good solutions of a 0/1 model that is made mostly of covering rows, by
// simulated annealing.
//
// A move takes a column that is 1, and drops it or moves it to a neighbour, chosen among all
// of them by their energies. Violated rows are allowed at a penalty, which rises while they stay
// violated. The temperature is steered by how often moves go uphill, so the search needs no
// scale from the model. It cools again and again, each time more slowly.
//
// Work is counted, not timed, so the same calls give the same solution on every run.
package anneal

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/extform/extform/internal/covering"
)

const (
	// hottest and coldest are the shares of the moves that go uphill when a cooling starts, and
	// when it ends.
	hottest, coldest = 0.5, 0.01

	// heat bounds the temperature, as a share of the mean price of a column that is 1.
	heat = 0.08

	// firstCooling is the number of epochs of the first cooling. Each later one is longer by the
	// factor slower.
	firstCooling, slower = 60, 1.5

	// sweeps is how often an epoch moves each column that is 1, on average. Between epochs, the
	// temperature and the penalties change.
	sweeps = 3

	// In an epoch, the penalty of a violated covering row grows by the factor rise, or by steepRise
	// at the end of a cooling. That of any other shrinks by the factor decay, to no less than the
	// share leastPenalty of a typical cost.
	rise, steepRise, decay, leastPenalty = 1.1, 1.5, 0.995, 0.15

	// The penalty of a side row is steered so that the row is violated for the share sideShare of
	// the time. It changes by up to the share sideRate in an epoch.
	sideShare, sideRate = 0.25, 0.12

	// outOfReach is the energy, in temperatures, above the best move from which one is not tried.
	outOfReach = 8

	// quench is the share of a cooling, at its end, that has no uphill moves and no decay.
	quench = 0.08

	// maxRepair is how many more epochs a cooling may take to end at a solution.
	maxRepair = 30

	// farTries is how many columns from anywhere a move tries beside the neighbours.
	farTries = 2
)

// A Search holds the best solution so far, and the point from which it seeks a better one.
type Search struct {
	*state
	reading *covering.Reading
	random  *rand.Rand
	gumbel  [1024]float64 // quantiles of the noise that turns "least energy" into Boltzmann's choice

	scale          float64 // a typical cost
	temperature    float64
	epochs         float64 // so far
	epoch, cooling float64 // how far the present cooling has come, and its length

	bonus      []float64 // for each neighbour, how the move's first flip alters its change
	neighbours []int32

	best     []float64
	bestCost float64
}

// Suits reports whether [New] takes a reading: each column is fixed, or is whole and can be 0 and 1.
func Suits(g *covering.Reading) bool {
	for j, c := range g.Model.Columns {
		if lower, upper := c.Bounds(); lower != upper && (!g.Whole[j] || lower > 0 || upper < 1) {
			return false
		}
	}
	return true
}

// New returns a search that has found nothing yet.
func New(g *covering.Reading, seed uint64) *Search {
	s := &Search{state: newState(g), reading: g, random: rand.New(rand.NewPCG(seed, 0)), cooling: firstCooling,
		bonus: make([]float64, len(g.Model.Columns)), bestCost: math.Inf(1)}
	for k := range s.gumbel {
		s.gumbel[k] = float64(float32(-math.Log(-math.Log((float64(k) + 0.5) / float64(len(s.gumbel))))))
	}
	exponents, costs := 0, 0
	for _, c := range s.columns {
		if c.cost != 0 {
			_, exponent := math.Frexp(c.cost)
			exponents, costs = exponents+exponent, costs+1
		}
	}
	s.scale = math.Ldexp(1, exponents/max(costs, 1))
	s.temperature = s.scale / 4
	for i := range s.rows {
		s.rows[i].penalty = s.scale
	}
	for i := range s.sides {
		s.sides[i].penalty = s.scale / math.Max(s.sides[i].largest, math.SmallestNonzeroFloat32)
	}
	s.noteIfBest()
	return s
}

// Work returns the work so far. A unit takes about a nanosecond.
func (s *Search) Work() int64 { return s.work }

// Best returns the best solution so far, or nil. The caller must not change it. It satisfies
// the rows as far as the search's running sums can tell.
func (s *Search) Best() []float64 { return s.best }

// Run searches on for about so much work, or until ctx ends.
func (s *Search) Run(ctx context.Context, work int64) {
	for start := s.work; len(s.free) > 0 && s.work-start < work && ctx.Err() == nil; {
		s.runEpoch()
	}
}

// runEpoch makes some moves at one temperature, and then adjusts that and the penalties.
func (s *Search) runEpoch() {
	progress := s.epoch / s.cooling / (1 - quench)
	temperature := s.temperature
	if progress > 1 {
		temperature = 0
	}
	s.reprice()
	const leastMoves, samples = 64, 16
	moves, uphill := max(sweeps*len(s.on), leastMoves)/samples, 0
	for range samples {
		for range moves {
			s.tryAdding(temperature)
			if len(s.on) > 0 {
				uphill += count(s.move(temperature))
			}
		}
		for i := range s.sides {
			s.sides[i].violation += count(s.sides[i].activity < 0)
		}
		s.work += int64(2 * len(s.sides))
	}
	if progress <= 1 {
		s.steer(float64(uphill)/float64(samples*moves), coldest+float64((hottest-coldest)*(1-progress)*(1-progress)))
	}
	s.adjustPenalties(samples, progress <= 1)
	s.epoch++
	s.epochs++
	if s.epoch >= s.cooling && (s.violated == 0 || s.epoch >= s.cooling+maxRepair) {
		s.epoch, s.cooling = 0, s.cooling*slower
	}
}

// steer moves the temperature toward the one at which the wanted share of the moves go uphill.
func (s *Search) steer(share, wanted float64) {
	gain := min(20/s.cooling, 0.3)
	s.temperature *= 1 + float64(gain*max(1-share/wanted, -1))
	s.temperature = min(max(s.temperature, s.scale/widestRange), s.scale*widestRange)

	// In more heat than this, columns would turn to 1 for no reason.
	price := 0.0
	for _, j := range s.on {
		price += s.columns[j].cost
		sides, values := s.sidesOf.Line(int(j))
		for k, i := range sides {
			price -= float64(min(values[k], 0) * s.sides[i].penalty)
		}
	}
	if price != 0 {
		s.temperature = min(s.temperature, heat*math.Abs(price)/float64(len(s.on)))
	}
}

// widestRange keeps the temperature and the penalties within this factor of a typical cost.
const widestRange = 1e15

// adjustPenalties raises the penalties of the violated rows, and may lower the others.
func (s *Search) adjustPenalties(samples int, mayFall bool) {
	for i := range s.rows {
		switch r := &s.rows[i]; {
		case r.isViolated() && !mayFall:
			r.penalty = min(r.penalty*steepRise, s.scale*widestRange)
		case r.isViolated():
			r.penalty = min(r.penalty*rise, s.scale*widestRange)
		case mayFall:
			r.penalty = max(r.penalty*decay, s.scale*leastPenalty)
		}
	}
	for i := range s.sides {
		r := &s.sides[i]
		const settling = 3 // the first epochs have to find the penalty's order of size
		rate := max(sideRate, settling/(s.epochs+2*settling))
		r.penalty *= 1 + float64(rate*(float64(r.violation)/float64(samples)-sideShare))
		r.penalty, r.violation = min(max(r.penalty, 1/widestRange/widestRange), widestRange*widestRange), 0
	}
}

func (s *Search) noise(temperature float64) float64 {
	return float64(temperature * s.gumbel[s.random.Uint64()%uint64(len(s.gumbel))])
}

// tryAdding flips a random column that is 0, if that lowers the energy enough.
func (s *Search) tryAdding(temperature float64) {
	j := s.free[s.random.IntN(len(s.free))]
	s.work += 30
	if s.columns[j].value == 0 && s.change[j]+s.sideChange(j) < s.noise(temperature)-s.noise(temperature) {
		s.flip(j)
		s.noteIfBest()
	}
}

// move leaves, drops or moves a random column that is 1. It reports whether it went uphill.
func (s *Search) move(temperature float64) bool {
	const stay, drop = -1, -2
	from := s.on[s.random.IntN(len(s.on))]
	s.findNeighbours(from)
	dropSides := s.sideChange(from)
	dropped := s.change[from] + dropSides

	to, change, least := int32(stay), 0.0, -s.noise(temperature)
	consider := func(j int32, energy float64) {
		if noisy := energy - s.noise(temperature); noisy <= least {
			to, change, least = j, energy, noisy
		}
	}
	consider(drop, dropped)
	s.toggle(from)
	for _, j := range s.neighbours {
		energy := dropped + s.change[j] + s.bonus[j]
		s.bonus[j] = 0
		// A neighbour seldom gains more in the side rows than the drop has lost there.
		if energy-max(dropSides, 0) <= least+float64(outOfReach*temperature) && s.columns[j].value == 0 && j != from {
			consider(j, energy+s.sideChange(j))
		}
	}
	s.toggle(from)
	s.work += int64(60 + 3*len(s.neighbours))

	if to == stay {
		return false
	}
	s.flip(from)
	if to != drop {
		s.flip(to)
	}
	s.noteIfBest()
	return change > 1e-9*temperature
}

// findNeighbours lists the columns whose flip to 1 is cheaper once the given one is 0, and a few
// from anywhere.
func (s *Search) findNeighbours(from int32) {
	s.neighbours = s.neighbours[:0]
	for _, i := range s.rowsOf.At(int(2 * from)) {
		if r := &s.rows[i]; r.need >= 0 {
			s.favour(i, 0, r.unit(r.need)-r.unit(r.need+1))
		}
	}
	for _, i := range s.rowsOf.At(int(2*from + 1)) {
		if r := &s.rows[i]; r.need >= 0 {
			s.favour(i, 1, r.unit(r.need)-r.unit(r.need+1))
		}
	}
	s.work += int64(3 * (len(s.rowsOf.At(int(2*from))) + len(s.rowsOf.At(int(2*from+1)))))
	for range farTries {
		if j := s.free[s.random.IntN(len(s.free))]; s.bonus[j] == 0 {
			s.neighbours = append(s.neighbours, j)
		}
	}
}

// favour adds a bonus to the columns that row i has as themselves, or as complements.
func (s *Search) favour(i, complement int32, bonus float64) {
	if bonus == 0 {
		return
	}
	literals := s.literals.At(int(i))
	for _, l := range literals {
		if l&1 == complement {
			if s.bonus[l>>1] == 0 {
				s.neighbours = append(s.neighbours, l>>1)
			}
			s.bonus[l>>1] += bonus
		}
	}
	s.work += int64(2 * len(literals))
}

// noteIfBest keeps the point if it is a solution, and better than the best.
func (s *Search) noteIfBest() {
	if s.violated > 0 || s.cost >= s.bestCost {
		return
	}
	s.best, s.bestCost = make([]float64, len(s.columns)), s.cost
	for j, c := range s.reading.Model.Columns {
		s.best[j] = float64(s.columns[j].value)
		if c.IsFixed() {
			s.best[j], _ = c.Bounds()
		}
	}
	s.work += int64(10 * len(s.columns))
}
