package simplex

import "math"

// A Solution is a basic solution with its duals, in the model's own units. Nothing in it has
// been checked.
type Solution struct {
	Point, Activities []float64
	Duals             []float64 // the rate at which the value changes with the side of each row

	// Binding tells the rows whose slack is not basic. The others can be dropped
	// without effect on the optimum.
	Binding []bool

	// Infeasibility is the most by which a scaled variable misses a bound.
	Infeasibility float64
}

func (lp *LP) solution() *Solution {
	s := &Solution{Point: lp.point(), Activities: make([]float64, lp.m), Duals: make([]float64, lp.m),
		Binding: make([]bool, lp.m), Infeasibility: lp.moved}
	for i := range lp.m {
		j := lp.n + i
		s.Activities[i], s.Binding[i] = -lp.value[j]*lp.scale[j], !lp.basic[j]
		s.Duals[i] = lp.duals[i] * lp.costUnit / lp.scale[j]
	}
	for p := range lp.basis {
		s.Infeasibility = max(s.Infeasibility, math.Abs(lp.basis[p].violation(0)))
	}
	lp.work += int64(10 * (lp.n + lp.m))
	return s
}

// point returns the values of the columns, within their bounds.
func (lp *LP) point() []float64 {
	for _, b := range lp.basis {
		lp.value[b.variable] = b.value
	}
	point := make([]float64, lp.n)
	for j := range point {
		point[j] = max(lp.given.lower[j], min(lp.given.upper[j], lp.value[j])) * lp.scale[j]
	}
	return point
}

// multipliers returns the last pivot row of B⁻¹, with the sign of the leaving variable's violation.
// If no variable can enter, these multiples of the rows add up to a row that no point satisfies.
func (lp *LP) multipliers(violation float64) []float64 {
	y := make([]float64, lp.m)
	for _, i := range lp.rho.Index {
		y[i] = math.Copysign(1, violation) * lp.rho.Value[i] / lp.scale[lp.n+int(i)]
	}
	return y
}

// ray returns the ray on which variable q enters. Its column must be the last that was solved.
func (lp *LP) ray(q int32) Ray {
	moves, sign := make([]float64, lp.n+lp.m), -math.Copysign(1, lp.reduced[q])
	moves[q] = sign * lp.scale[q]
	for _, p := range lp.entering.Index {
		if j := lp.basis[p].variable; math.Abs(lp.entering.Value[p]) > lp.leastPivot() {
			moves[j] = -sign * lp.entering.Value[p] * lp.scale[j]
		}
	}
	lp.work += int64(5 * (lp.n + lp.m))
	return Ray{Point: lp.point(), Direction: moves[:lp.n], Slope: -math.Abs(lp.reduced[q]) * lp.costUnit}
}
