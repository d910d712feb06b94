package extform

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/hull"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

const (
	// largestWhole is the largest right-hand side of a cut that is written in whole numbers.
	largestWhole = 10_000

	// decimalUnit is the right-hand side of any other cut, which is written with 11 decimals.
	decimalUnit = 1e11

	// leastCoefficient is what smaller coefficients of such a cut are raised to. Solvers drop those
	// below 1e-9, which would make the cut a little too strong.
	leastCoefficient = 1e-8 * decimalUnit
)

// A view is a model as the disjunctions see it. It carries points from the model to the top
// instance, and cuts back.
//
// A knapsack is seen as its minimal covers. Those are about literals: the model's columns, and
// after them the complements 1 - x of some.
type view struct {
	model          *model.Model
	rows           *covering.Rows // in literals
	top            *instance
	complemented   []int32 // for each literal past the model's columns, its column
	wholeObjective bool    // every solution has a whole value, but for the constant
}

func newView(m *model.Model, level int) (*view, error) {
	v := &view{model: m, rows: &covering.Rows{}, top: &instance{}}
	v.wholeObjective = !slices.ContainsFunc(m.Columns, func(c model.Column) bool {
		return c.Cost != 0 && (!c.Integer || c.Cost != math.Trunc(c.Cost))
	})
	if level == 1 {
		return v, m.Validate()
	}
	restated, _, err := knapsep.AsCovering(m, nil)
	if err != nil {
		return nil, err
	}
	for _, i := range definingRows(m, restated) {
		columns, _ := restated.Matrix.Line(i)
		v.complemented = append(v.complemented, columns[0])
	}
	v.rows, err = covering.Find(restated)
	if err != nil {
		return nil, err
	}
	v.top = newInstance(v.rows.Branching())
	return v, nil
}

// definingRows returns the rows x + v = 1 that a restated knapsack has for its complements v, in order.
func definingRows(m, restated *model.Model) (rows []int) {
	for i := len(m.Rows); i < len(restated.Rows); i++ {
		if restated.Rows[i].Lower == restated.Rows[i].Upper {
			rows = append(rows, i)
		}
	}
	return rows
}

// column returns the column of a literal, and whether the literal is its complement.
func (v *view) column(literal int32) (j int32, complement bool) {
	if k := int(literal) - len(v.model.Columns); k >= 0 {
		return v.complemented[k], true
	}
	return literal, false
}

// at returns the value of a literal at a point of the model.
func (v *view) at(literal int32, point []float64) float64 {
	j, complement := v.column(literal)
	if complement {
		return 1 - point[j]
	}
	return point[j]
}

// literals returns a point of the model in the columns of the top instance.
func (v *view) literals(point []float64) []float64 {
	const noise = 1e-11 // of the simplex method
	x := make([]float64, len(v.top.columnName))
	for j, name := range v.top.columnName {
		if value := v.at(name-1, point); value > noise {
			x[j] = value
		}
	}
	return x
}

// valueOf returns the value of the model's point that has z in the columns of the top instance, and is
// like rest elsewhere. It is not ok if that point breaks a row, or there is none.
func (v *view) valueOf(z, rest []float64) (value float64, ok bool) {
	m, point := v.model, slices.Clone(rest)
	for k, name := range v.top.columnName {
		j, complement := v.column(name - 1)
		if point[j] = z[k]; complement {
			point[j] = 1 - z[k]
		}
	}
	for k, name := range v.top.columnName { // z may ask for both a column and its complement
		if v.at(name-1, point) < z[k]-leastViolation {
			return 0, false
		}
	}
	for i := range m.Rows {
		if !feasibility.Satisfies(m, i, point) {
			return 0, false
		}
	}
	for j, c := range m.Columns {
		value += float64(m.Sense() * c.Cost * point[j])
	}
	return value, len(v.violatedRows(point)) == 0
}

// violatedRows returns as cuts the covering rows that a point violates, of those that the model does not
// state as x(S) ≥ 1. The row 3x + 5y ≥ 2 is weaker than that, and a knapsack is weaker than its covers.
func (v *view) violatedRows(point []float64) (cuts []*record.Cut) {
	for i, row := range v.rows.Row {
		if v.rows.Plain[i] && int(row) < len(v.model.Rows) {
			continue
		}
		support, sum := v.rows.Supports.At(i), 0.0
		for _, literal := range support {
			sum += v.at(literal, point)
		}
		if sum < 1-levelTolerance/2 {
			cuts = append(cuts, v.inColumns(row, support, slices.Repeat([]int64{1}, len(support)), 1))
		}
	}
	return cuts
}

// inequality returns a cut from a row of the top instance as the model will have it: in small whole
// numbers if there are such, and else rounded up to decimals.
func (v *view) inequality(row int, cut *levelCut) *record.Cut {
	factor := int64(unit)
	for _, a := range cut.values {
		factor = hull.GCD(a, factor)
	}
	rhs := unit / factor
	if rhs > largestWhole {
		rhs = decimalUnit
	}
	literals, values := make([]int32, len(cut.columns)), make([]int64, len(cut.columns))
	for k, j := range cut.columns {
		literals[k], values[k] = v.top.columnName[j]-1, scaledUp(cut.values[k], rhs, unit)
		if rhs == decimalUnit {
			values[k] = max(values[k], leastCoefficient)
		}
	}
	return v.inColumns(v.top.rowName[row]-1, literals, values, rhs)
}

// inColumns returns an inequality in literals as one in the model's columns.
func (v *view) inColumns(row int32, literals []int32, values []int64, rhs int64) *record.Cut {
	cut := model.Inequality{Row: int(row), Columns: literals, Coefficients: values, RHS: rhs}
	if len(v.complemented) == 0 {
		return &record.Cut{Inequality: cut}
	}
	dense := make([]int64, len(v.model.Columns))
	for k, literal := range literals {
		if j, complement := v.column(literal); complement {
			dense[j], cut.RHS = dense[j]-values[k], cut.RHS-values[k]
		} else {
			dense[j] += values[k]
		}
	}
	cut.Columns, cut.Coefficients = nil, nil
	for j, a := range dense {
		if a != 0 {
			cut.Columns, cut.Coefficients = append(cut.Columns, int32(j)), append(cut.Coefficients, a)
		}
	}
	return &record.Cut{Inequality: cut}
}
