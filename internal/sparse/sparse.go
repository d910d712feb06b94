// Package sparse multiplies the lines of a matrix with dense vectors. Each product is wrapped
// in float64(), which keeps a processor from fusing it with the sum, so that every machine
// gets the same result.
package sparse

import (
	"math"

	"github.com/extform/extform/model"
)

// Dot returns the product of a line of a with x.
func Dot(a *model.Matrix, line int, x []float64) (sum float64) {
	index, value := a.Line(line)
	value = value[:len(index)]
	for k, i := range index {
		sum += float64(value[k] * x[i])
	}
	return sum
}

// DotWithSize is [Dot], with the sum of the sizes of the terms.
func DotWithSize(a *model.Matrix, line int, x []float64) (sum, size float64) {
	index, value := a.Line(line)
	for k, i := range index {
		term := float64(value[k] * x[i])
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum, size
}
