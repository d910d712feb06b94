package simplex

import (
	"math"
	"slices"

	"github.com/extform/extform/model"
)

// All scales are powers of 2, so scaling causes no rounding.

const (
	// scalingPasses is how often rows and columns are balanced in turn. More change little.
	scalingPasses = 4

	// maxScale bounds a column's scale, since the tolerances grow with it.
	maxScale = 1 << 20
)

// powerOfTwo returns the power of 2 that is nearest to the positive number v.
func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, max(-1000, min(1000, exponent-1)))
}

// An extent is the range of the sizes of some numbers other than 0.
type extent struct{ least, most float64 }

func (e *extent) add(v float64) {
	v = math.Abs(v)
	if v > e.most {
		e.most = v
	}
	if v != 0 && (v < e.least || e.least == 0) {
		e.least = v
	}
}

// middle returns the geometric mean of the ends, or 1 if there is no number.
func (e extent) middle() float64 {
	if e.most == 0 {
		return 1
	}
	return math.Sqrt(e.least) * math.Sqrt(e.most)
}

// ColumnScales returns the factors that bring the entries of each column near those
// of the others in their rows.
func ColumnScales(m *model.Model) []float64 {
	scales, columns := make([]float64, len(m.Columns)), make([]extent, len(m.Columns))
	for j := range scales {
		scales[j] = 1
	}
	for range scalingPasses {
		clear(columns)
		for i := range m.Rows {
			index, value := m.Matrix.Line(i)
			var row extent
			for k, j := range index {
				row.add(value[k] * scales[j])
			}
			factor := 1 / row.middle()
			for k, j := range index {
				columns[j].add(value[k] * factor)
			}
		}
		settled := true
		for j, c := range columns {
			scale := max(1.0/maxScale, min(maxScale, 1/c.middle()))
			settled, scales[j] = settled && scale == scales[j], scale
		}
		if settled {
			break
		}
	}
	for j, s := range scales {
		scales[j] = powerOfTwo(s)
	}
	return scales
}

// rowScale returns the divisor that brings the largest entry of a row near 1.
func rowScale(columns []int32, values, scales []float64) float64 {
	var row extent
	for k, j := range columns {
		row.add(values[k] * scales[j])
	}
	if row.most == 0 {
		return 1
	}
	return powerOfTwo(row.most)
}

// TypicalCost returns a power of 2 near the geometric mean of the sizes of the scaled costs, or 1
// if all are 0. It stays near the cheapest tenth, since penalties can be most of a model's columns
// and still play no part in its optimum.
func TypicalCost(cost, scales []float64) float64 {
	const nearness = 6 // in powers of 2
	var exponents []int
	sum := 0
	for j, c := range cost {
		if c != 0 {
			_, exponent := math.Frexp(c * scales[j])
			sum, exponents = sum+exponent-1, append(exponents, exponent-1)
		}
	}
	if len(exponents) == 0 {
		return 1
	}
	slices.Sort(exponents)
	return math.Ldexp(1, min(sum/len(exponents), exponents[len(exponents)/10]+nearness))
}
