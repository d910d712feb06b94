package readers

import (
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/lp"
)

// ReadInequality parses one inequality in LP syntax over the columns of m, such
// as "x1 + 2 x3 >= 2". It returns it as coefficients·x ≥ rhs, with a coefficient
// for each column of m; a ≤ is turned round.
func ReadInequality(text string, m *model.Model) (coefficients []float64, rhs float64, err error) {
	coefficients, rhs, err = lp.ReadInequality(text, m)
	return coefficients, rhs, exported(err)
}
