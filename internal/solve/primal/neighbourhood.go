package primal

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/internal/solve/reduce"
)

const (
	// firstFree is how many columns the first neighbourhoods free. Later ones free as many as a tree
	// can just handle.
	firstFree, leastFree = 250, 10

	// A neighbourhood grows by the first factor after its tree came to an end, and shrinks by the
	// second after it did not.
	grown, shrunk = 1.15, 0.75

	// Without a solution, a neighbourhood never shrinks, and grows by grownBlindly: a small one may well hold none.
	grownBlindly = 2
)

// Neighbourhoods are the places near the LP's point and the best solution where a better one is likely.
type Neighbourhoods struct {
	reading *covering.Reading
	random  *rand.Rand
	rowsOf  covering.Sets // for each column, its covering rows

	// whole takes every column for an integer that some optimum has at a whole value. That is a guess,
	// on which no proof may rest.
	whole *reduce.Whole

	size, region float64 // the free columns of a neighbourhood of the LP's point, and of a region
	tried        bool
}

func newNeighbourhoods(g *covering.Reading, o objective.Objective, seed uint64) *Neighbourhoods {
	m := o.ApplyTo(g.Model)
	for j, whole := range g.Whole {
		m.Columns[j].Integer = whole
	}
	n := &Neighbourhoods{reading: g, whole: reduce.New(m), random: rand.New(rand.NewPCG(seed, 2)), size: firstFree, region: firstFree}
	n.whole.Unloosened = true
	var columns covering.Sets
	for i := range g.Demand {
		for _, literal := range g.Supports.At(i) {
			j, _ := g.Column(literal)
			columns.Push(j)
		}
		columns.Close()
	}
	n.rowsOf.Invert(&columns, len(m.Columns))
	return n
}

// A Neighbourhood fixes most columns, and leaves the rest to a tree.
type Neighbourhood struct {
	Whole  *reduce.Whole
	Values []float64 // of the fixed columns, and NaN for the free ones

	size  *float64 // the field of the Neighbourhoods that it was made from
	blind bool     // there was no solution then
}

// Adapt makes the next neighbourhood of this kind larger if a tree came to its end in this one, and
// otherwise smaller.
func (p Neighbourhood) Adapt(finished bool) {
	switch {
	case finished && p.blind:
		*p.size *= grownBlindly
	case finished:
		*p.size *= grown
	case !p.blind:
		*p.size = max(*p.size*shrunk, leastFree)
	}
	*p.size = min(*p.size, float64(len(p.Values)))
}

// Size returns how many free columns a tree can just handle.
func (n *Neighbourhoods) Size() float64 { return n.size }

// NearLP returns a neighbourhood of the LP's point.
func (n *Neighbourhoods) NearLP(at *lp.Solution, best *Incumbent) Neighbourhood {
	p := n.nearLP(at, best, n.size)
	p.size, n.tried = &n.size, true
	return p
}

// Choices returns how many columns the reduced costs leave for a neighbourhood to choose from.
func (n *Neighbourhoods) Choices(at *lp.Solution, best *Incumbent) (count int) {
	for j, value := range n.whole.Values(n.whole.Fixings(at, best.Cutoff())) {
		if math.IsNaN(value) && n.isChoice(j) {
			count++
		}
	}
	return count
}

func (n *Neighbourhoods) isChoice(j int) bool {
	c := n.whole.Model.Columns[j]
	return c.Integer && !c.IsFixed() && n.isDecision(j)
}

// nearLP frees so many columns: those in which the LP's point is furthest from the best solution,
// and then those of the least reduced costs. Any whose reduced cost rules a better solution out
// stays fixed. Without a solution, it frees all that are fractional besides.
func (n *Neighbourhoods) nearLP(at *lp.Solution, best *Incumbent, size float64) Neighbourhood {
	p := Neighbourhood{Whole: n.whole, Values: n.whole.Values(n.whole.Fixings(at, best.Cutoff())), blind: best.point == nil}
	type candidate struct {
		column                int
		value, distance, rise float64
	}
	var candidates []candidate
	for j, x := range at.Point {
		switch {
		case !math.IsNaN(p.Values[j]) || !n.isChoice(j):
		case best.point != nil:
			candidates = append(candidates, candidate{j, best.point[j], math.Abs(x-best.point[j]) * (1 + n.random.Float64()), at.Rise(j)})
		case x == math.Round(x):
			candidates = append(candidates, candidate{j, x, 0, at.Rise(j) * (1 + n.random.Float64())})
		}
	}
	n.random.Shuffle(len(candidates), func(a, b int) { candidates[a], candidates[b] = candidates[b], candidates[a] })
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.distance, a.distance), cmp.Compare(a.rise, b.rise))
	})
	for _, c := range candidates[min(int(size), len(candidates)):] {
		p.Values[c.column] = c.value
	}
	return p
}

// isDecision reports whether a column is worth fixing. One that is in a single covering row as
// its complement says whether the row is served, and follows from the others.
func (n *Neighbourhoods) isDecision(j int) bool {
	rows := n.rowsOf.At(j)
	if len(rows) != 1 {
		return true
	}
	_, complement := slices.BinarySearch(n.reading.Supports.At(int(rows[0])), int32(len(n.reading.Whole)+j))
	return !complement
}

// NearBest fixes the best solution outside a region around a place where it differs from the LP's
// point. Without a solution or covering rows, it is a wider neighbourhood of that point.
func (n *Neighbourhoods) NearBest(at *lp.Solution, best *Incumbent) Neighbourhood {
	if best.point == nil || len(n.reading.Demand) == 0 {
		p := n.nearLP(at, best, 10*n.region)
		p.size = &n.region
		return p
	}
	p := n.nearLP(at, best, float64(len(at.Point)))
	p.size = &n.region
	var seeds []int32
	for j, x := range at.Point {
		if math.Abs(x-best.point[j]) > 0.5 {
			seeds = append(seeds, int32(j))
		}
	}
	n.random.Shuffle(len(seeds), func(a, b int) { seeds[a], seeds[b] = seeds[b], seeds[a] })
	inside := n.grow(seeds, p.Values)
	for j, x := range best.point {
		switch {
		case !n.reading.Whole[j]:
		case !n.isDecision(j):
			p.Values[j] = math.NaN()
		case !inside[j] && len(n.rowsOf.At(j)) > 0:
			p.Values[j] = x
		}
	}
	return p
}

// grow marks a region: the free columns that are fewest covering rows away from the first seed,
// and from the next ones once those run out.
func (n *Neighbourhoods) grow(seeds []int32, values []float64) (inside []bool) {
	inside, seen := make([]bool, len(values)), make([]bool, len(n.reading.Demand))
	var queue []int32
	for size := 0; float64(size) < n.region && len(queue)+len(seeds) > 0; queue = queue[1:] {
		if len(queue) == 0 {
			queue, seeds = append(queue, seeds[0]), seeds[1:]
		}
		j := queue[0]
		if inside[j] {
			continue
		}
		inside[j] = true
		if n.isDecision(int(j)) {
			size++
		}
		for _, i := range n.rowsOf.At(int(j)) {
			for _, literal := range n.reading.Supports.At(int(i)) {
				if k, _ := n.reading.Column(literal); !seen[i] && !inside[k] && math.IsNaN(values[k]) {
					queue = append(queue, k)
				}
			}
			seen[i] = true
		}
	}
	return inside
}
