package lp

import (
	"math"
	"slices"

	"github.com/extform/extform/model"
)

const (
	// propagationPasses bounds the passes over the rows that seek missing bounds. Each pass
	// follows a chain of rows one link further.
	propagationPasses = 8

	// propagationMargin is the share of the sizes of its terms by which an implied bound is
	// widened. It is far above the rounding of a sum, and costs nothing, as these bounds only
	// multiply reduced costs that are about 0.
	propagationMargin = 1e-6

	// farBound is the size from which an implied bound is left out. A chain of rows can imply
	// one so far off that the bound on the objective would be true, but of no use.
	farBound = 1e13
)

// A box has bounds for each column.
type box struct{ lower, upper []float64 }

func boundsOf(m *model.Model) box {
	b := box{make([]float64, len(m.Columns)), make([]float64, len(m.Columns))}
	for j, c := range m.Columns {
		b.lower[j], b.upper[j] = c.Bounds()
	}
	return b
}

func (b box) isFinite() bool {
	isInfinite := func(v float64) bool { return math.IsInf(v, 0) }
	return !slices.ContainsFunc(b.lower, isInfinite) && !slices.ContainsFunc(b.upper, isInfinite)
}

func (b box) isFree(j int32) bool { return math.IsInf(b.lower[j], 0) && math.IsInf(b.upper[j], 0) }

// end returns the bound of column j that lies in the given direction.
func (b box) end(j int32, direction float64) *float64 {
	if direction > 0 {
		return &b.upper[j]
	}
	return &b.lower[j]
}

// limits returns the present bounds of column j, narrowed to another box.
func (p *LP) limits(j int, within box) (lower, upper float64) {
	lower, upper = p.bounds.lower[j], p.bounds.upper[j]
	return max(lower, min(within.lower[j], upper)), min(upper, max(within.upper[j], lower))
}

func (b box) clone() box { return box{slices.Clone(b.lower), slices.Clone(b.upper)} }

// impliedBounds fills in the missing bounds that the rows imply, since a safe bound needs them. It
// also returns the rows that gave one, in the order in which they did.
func impliedBounds(given box, rows []*row) (b box, implying []int32) {
	b = given.clone()
	for pass, found := 0, true; pass < propagationPasses && found && !b.isFinite(); pass++ {
		found = false
		for _, r := range rows {
			fromLower := b.propagate(r, 1, r.lower.stated-r.lower.allowance)
			if b.propagate(r, -1, -r.upper.stated-r.upper.allowance) || fromLower {
				found, implying = true, append(implying, r.index)
			}
		}
	}
	return b, implying
}

// extreme returns the largest value of sign·row in the box, or the least if toward is -1. sum and
// size add up the finite terms and their sizes, and infinite counts the other terms.
func (b box) extreme(r *row, sign, toward float64) (sum, size float64, infinite int) {
	for k, j := range r.columns {
		a := sign * r.values[k]
		switch term := a * *b.end(j, a*toward); {
		case a == 0:
		case math.IsInf(term, 0):
			infinite++
		default:
			sum, size = sum+float64(term), size+math.Abs(term)
		}
	}
	return sum, size, infinite
}

// propagate fills in the missing bounds that sign·row ≥ rhs implies, and reports whether there
// were any. A column has to make up what the others lack at their best.
func (b box) propagate(r *row, sign, rhs float64) (found bool) {
	if math.IsInf(rhs, 0) {
		return false
	}
	most, size, infinite := b.extreme(r, sign, 1)
	for k, j := range r.columns {
		a := sign * r.values[k]
		if a == 0 || !math.IsInf(*b.end(j, -a), 0) {
			continue
		}
		own, othersInfinite := float64(a**b.end(j, a)), infinite
		if math.IsInf(own, 0) {
			own, othersInfinite = 0, infinite-1
		}
		bound := (rhs - (most - own) - float64(propagationMargin*(size+math.Abs(rhs)))) / a
		if othersInfinite == 0 && math.Abs(bound) < farBound {
			*b.end(j, -a), found = bound, true
		}
	}
	return found
}

// withoutUseless returns b with upper bounds for columns that only help their rows and have no
// negative cost, such as penalties. Once such a column meets all its rows alone, rising further
// gains nothing.
func (b box) withoutUseless(cost []float64, rows []*row) box {
	if b.isFinite() {
		return b
	}
	b = b.clone()
	enough := slices.Clone(b.lower)
	visit := func(r *row, sign, rhs float64) {
		least, size, infinite := b.extreme(r, sign, -1)
		for k, j := range r.columns {
			switch a := sign * r.values[k]; {
			case a == 0 || math.IsInf(rhs, 0):
			case a < 0 || infinite > 0:
				enough[j] = math.Inf(1)
			default:
				enough[j] = max(enough[j], b.lower[j]+(rhs-least+float64(propagationMargin*size))*(1+propagationMargin)/a)
			}
		}
	}
	for _, r := range rows {
		visit(r, 1, r.lower.stated)
		visit(r, -1, -r.upper.stated)
	}
	for j, upper := range b.upper {
		if math.IsInf(upper, 0) && cost[j] >= 0 && !math.IsInf(b.lower[j], 0) && enough[j] < farBound {
			b.upper[j] = math.Ceil(enough[j]) // a whole column has to be able to stop there
		}
	}
	return b
}
