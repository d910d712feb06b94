package simplex

import (
	"math"

	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

// A Solution is an optimum with its duals, in the model's own terms.
type Solution struct {
	Value float64 // with the constant
	Point []float64

	// Bound is a value that no feasible point beats, whatever rounding did to the
	// solve. It is infinite unless the columns have the bounds that this needs.
	Bound float64

	// Duals and Reduced are the rates at which the value changes with the side of each
	// row, and with each column.
	Duals, Reduced []float64

	// Binding tells the rows whose slack is not basic. The others can be dropped
	// without effect on the optimum.
	Binding []bool
}

func (lp *LP) solution() *Solution {
	copy(lp.upper, lp.given.upper) // the resting columns have been priced
	s := &Solution{Value: lp.constant, Point: make([]float64, lp.n), Reduced: make([]float64, lp.n),
		Duals: make([]float64, lp.m), Binding: make([]bool, lp.m)}
	for _, b := range lp.basis {
		lp.value[b.variable] = b.value
	}
	for j := range lp.n {
		x := max(lp.lower[j], min(lp.upper[j], lp.value[j]))
		s.Point[j], s.Reduced[j] = x*lp.scale[j], lp.reduced[j]*lp.costScale/lp.scale[j]
		s.Value += float64(lp.cost[j] * x * lp.costScale)
	}
	for i := range lp.m {
		j := lp.n + i
		s.Duals[i], s.Binding[i] = -lp.reduced[j]*lp.costScale/lp.scale[j], !lp.basic[j]
	}
	s.Bound = lp.safeBound()
	lp.work += int64(6*len(lp.rows.Index) + 20*(lp.n+lp.m))
	return s
}

// verify reports whether a solution meets the rows, and whether its duals prove its
// value. Both are computed afresh from the matrix.
func (lp *LP) verify(s *Solution) bool {
	x, y := make([]float64, lp.n), make([]float64, lp.m)
	for j := range x {
		x[j] = s.Point[j] / lp.scale[j]
	}
	// The gap is between the value and the dual bound. Where that needs a bound that is
	// missing, the reduced cost has to be about 0, and counts for as far as the variable is
	// known to reach. The slack of a big-M row can reach very far.
	gap, feasible := 0.0, true
	account := func(j int, value, reduced, size float64) {
		bound := lp.lower[j]
		if reduced < 0 {
			bound = lp.upper[j]
		}
		switch {
		case math.Abs(reduced) <= cancellation*size:
		case !math.IsInf(bound, 0) && math.Abs(bound-value) < farBound:
			gap += float64(reduced * (value - bound))
		case math.Abs(reduced) <= nearZero*max(1, size):
			gap += float64(math.Abs(reduced) * lp.reach(j))
		default:
			feasible = false
		}
	}
	for i := range lp.m {
		j := lp.n + i
		activity, size := sparse.DotWithSize(&lp.rows, i, x)
		allowed := model.Tolerance * max(size, min(1, 1/lp.scale[j]))
		feasible = feasible && -activity >= lp.lower[j]-allowed && -activity <= lp.upper[j]+allowed
		y[i] = -lp.reduced[j]
		account(j, -activity, lp.reduced[j], 0)
	}
	for j := range lp.n {
		product, size := sparse.DotWithSize(&lp.columns, j, y)
		account(j, x[j], lp.cost[j]-product, size+math.Abs(lp.cost[j]))
	}
	return feasible && math.Abs(gap) <= relativeGap*max(1, math.Abs((s.Value-lp.constant)/lp.costScale))
}

const (
	// relativeGap is how close the duals have to prove the value.
	relativeGap = 1e-7

	// cancellation is the share of the sizes of its terms below which a sum is 0.
	cancellation = 1e-12

	// nearZero is the same for a reduced cost that has the wrong sign.
	nearZero = 1e-9

	// farBound is the distance from which a bound counts as missing. Models write such
	// numbers for "no limit", and they would turn a rounding error into a gap.
	farBound = 1e9
)

// reach returns how far the bounded columns of its row can move a slack, or 0 for a column.
func (lp *LP) reach(j int) (sum float64) {
	if j < lp.n {
		return 0
	}
	index, value := lp.rows.Line(j - lp.n)
	for k, column := range index {
		if width := lp.upper[column] - lp.lower[column]; width < farBound {
			sum += float64(math.Abs(value[k]) * width)
		}
	}
	return sum
}

// safeBound returns the bound that the duals y prove, after Neumaier and Shcherbina
// (2004). As Ax + s = 0, the objective is (c - yA)·x - y·s for any y at all, and each
// term is at least its value at one of the bounds. A sum of k terms is off by at most k
// roundings of their total size, and that much is given away.
func (lp *LP) safeBound() float64 {
	const rounding = 0x1p-52
	sum, size := 0.0, 0.0
	// add takes in the least product of variable j with a factor from low to high.
	add := func(j int, low, high float64) {
		if low != 0 || high != 0 {
			term := min(low*lp.lower[j], low*lp.upper[j], high*lp.lower[j], high*lp.upper[j])
			sum, size = sum+term, size+math.Abs(term)
		}
	}
	y := make([]float64, lp.m)
	for i := range y {
		j := lp.n + i
		if d := lp.reduced[j]; d > 0 && !math.IsInf(lp.lower[j], 0) || d < 0 && !math.IsInf(lp.upper[j], 0) {
			y[i] = -d
			add(j, d, d)
		}
	}
	for j := range lp.n {
		product, terms := sparse.DotWithSize(&lp.columns, j, y)
		entries := lp.columns.Start[j+1] - lp.columns.Start[j]
		reduced, slack := lp.cost[j]-product, float64(float64(entries+2)*rounding*(terms+math.Abs(lp.cost[j])))
		add(j, reduced-slack, reduced+slack)
	}
	size += math.Abs(lp.constant / lp.costScale)
	if sum -= float64(float64(lp.n+lp.m+4) * rounding * size); math.IsNaN(sum) {
		sum = math.Inf(-1)
	}
	return lp.constant + float64(sum*lp.costScale)
}
