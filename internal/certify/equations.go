package certify

import (
	"math"
	"slices"
)

// solvingWork is what a certificate may spend on exact equations, in operations on short numbers.
// That is a few seconds.
const solvingWork = 100_000_000

// An equation says that its form equals rhs. The columns of its terms count the unknowns, and rise.
type equation struct {
	form
	rhs    number
	urgent bool // it comes before the others, so it holds even if they contradict it
}

// miss returns about how far some values are from satisfying e, and the sum of the sizes of its terms.
func (e *equation) miss(values []number) (miss, size float64) {
	miss = e.rhs.float()
	size = math.Abs(miss)
	for _, t := range e.terms {
		v := t.value.float() * values[t.column].float()
		miss, size = miss-v, size+math.Abs(v)
	}
	return miss, size
}

// An elimination is Gaussian elimination on sparse equations.
type elimination struct {
	equations []equation
	open      []int   // the equations that have no pivot yet
	having    [][]int // for each unknown, the equations that have it or once had it
	work      *int64  // that is left
}

// solve changes some values so that they satisfy the equations. It leaves out an equation that those
// before it settle, and keeps the values that the equations leave open. It takes its work from the
// given amount, and returns false if that runs out.
func solve(equations []equation, values []number, work *int64) bool {
	g := elimination{equations: equations, having: make([][]int, len(values)), work: work}
	for i, e := range equations {
		g.open = append(g.open, i)
		for _, t := range e.terms {
			g.having[t.column] = append(g.having[t.column], i)
		}
	}
	type pivot struct {
		equation
		term
	}
	var pivots []pivot
	for len(g.open) > 0 {
		if *work < 0 {
			return false
		}
		if e := g.takeShortest(); len(e.terms) > 0 {
			rarest := slices.MinFunc(e.terms, func(a, b term) int { return len(g.having[a.column]) - len(g.having[b.column]) })
			g.eliminate(e, rarest)
			pivots = append(pivots, pivot{e, rarest})
		}
	}
	for _, p := range slices.Backward(pivots) {
		rest := p.rhs
		for _, t := range p.terms {
			if t.column != p.column {
				rest = rest.minus(t.value.times(values[t.column]))
			}
		}
		values[p.column] = rest.over(p.value)
	}
	return true
}

// takeShortest takes out the open equation that causes the least fill, but an urgent one first.
func (g *elimination) takeShortest() equation {
	best := 0
	for k, i := range g.open {
		e, old := &g.equations[i], &g.equations[g.open[best]]
		if e.urgent && !old.urgent || e.urgent == old.urgent && len(e.terms) < len(old.terms) {
			best = k
		}
	}
	*g.work -= int64(len(g.open) / 8)
	i := g.open[best]
	e := g.equations[i]
	g.open, g.equations[i] = slices.Delete(g.open, best, best+1), equation{}
	return e
}

// eliminate takes the unknown of one term of e out of all open equations.
func (g *elimination) eliminate(e equation, pivot term) {
	for _, i := range g.having[pivot.column] {
		other := &g.equations[i]
		at, has := other.find(pivot.column)
		if !has || *g.work < 0 {
			continue
		}
		factor := other.terms[at].value.over(pivot.value)
		other.rhs = other.rhs.minus(factor.times(e.rhs)).reduced()
		for _, t := range e.terms {
			at, has := other.find(t.column)
			if !has {
				other.terms, g.having[t.column] = slices.Insert(other.terms, at, term{column: t.column}), append(g.having[t.column], i)
			}
			v := other.terms[at].value.minus(factor.times(t.value)).reduced()
			other.terms[at].value = v
			*g.work -= int64(4 + 8*v.words()*factor.words())
		}
		other.terms = slices.DeleteFunc(other.terms, func(t term) bool { return t.value.isZero() })
	}
}
