package tighten

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

// checkCover returns an error unless a point is a solution of m, as far as a solver can tell.
func checkCover(m *model.Model, point []float64) error {
	for j, c := range m.Columns {
		if lower, upper := c.Bounds(); point[j] < lower || point[j] > upper {
			return fmt.Errorf("is outside the bounds of column %s", c.Name)
		}
	}
	for i, r := range m.Rows {
		columns, _ := m.Matrix.Line(i)
		activity, size := sparse.DotWithSize(&m.Matrix, i, point)
		if max(r.Lower-activity, activity-r.Upper) > model.Tolerance+float64(rounding*float64(len(columns))*size) {
			return fmt.Errorf("violates row %s", r.Name)
		}
	}
	return nil
}

const (
	// rounding is the most that one operation changes a number, as a share of it.
	rounding = 0x1p-52

	// If the costs have no step, a gap counts as none if it is below both these shares: of
	// the cover's cost, which is as close as the LP can tell, and of the least cost.
	negligibleOfCover, negligibleOfColumn = 1e-9, 1e-3

	// maxDecimals is how many decimal places are tried to find the step of the costs.
	maxDecimals = 6
)

// A proof decides whether a bound shows that a cover is optimal.
type proof struct {
	model *model.Model
	sense float64

	// The values of two covers differ by a multiple of step, unless that is 0.
	step, leastCost float64

	// leeway is the most by which a cover misses a row. Solvers allow that, but the LP does not.
	leeway float64
}

func newProof(m *model.Model) proof {
	p := proof{model: m, sense: senseOf(m), step: math.Inf(1)}
	var costs []float64
	for _, c := range m.Columns {
		if !c.IsFixed() && c.Cost != 0 {
			costs = append(costs, math.Abs(c.Cost))
		}
	}
	for i, r := range m.Rows {
		p.leeway = max(p.leeway, leeway(m, i, 1, r.Lower), leeway(m, i, -1, -r.Upper))
	}
	if len(costs) > 0 {
		p.step, p.leastCost = stepOf(costs), slices.Min(costs)
	}
	return p
}

// leeway returns the most by which a cover misses the side sign·row ≥ rhs of row i. The side
// either asks for one of its free columns, or holds with all of them at their worst.
func leeway(m *model.Model, i int, sign, rhs float64) float64 {
	columns, values := m.Matrix.Line(i)
	missing, least := rhs, math.Inf(1)
	for k, j := range columns {
		a := sign * values[k]
		lower, upper := m.Columns[j].Bounds()
		if missing -= min(a*lower, a*upper); lower != upper && a > 0 {
			least = min(least, a)
		}
	}
	if missing > model.Tolerance && !math.IsInf(least, 1) {
		missing -= least
	}
	return max(missing, 0)
}

// stepOf returns the greatest short decimal of which all costs are multiples, or 0.
func stepOf(costs []float64) float64 {
	for decimals, scale := 0, 1.0; decimals <= maxDecimals; decimals, scale = decimals+1, 10*scale {
		if slices.ContainsFunc(costs, func(c float64) bool { return c*scale > 1<<52 || math.Round(c*scale)/scale != c }) {
			continue
		}
		divisor := int64(0)
		for _, c := range costs {
			for rest := int64(math.Round(c * scale)); rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
		return float64(divisor) / scale
	}
	return 0
}

// shows reports whether the duals of an LP prove that no cover is better than c.
func (p proof) shows(c *Cover, at *vertex) bool {
	size, terms := 0.0, 4.0 // a few roundings come from the constant and the decimal costs
	for j, x := range c.Point {
		if term := math.Abs(p.model.Columns[j].Cost * x); term > 0 {
			size, terms = size+term, terms+1
		}
	}
	gap := float64(p.sense*(c.Value-at.safeBound)) + float64(terms*rounding*(size+math.Abs(p.model.Constant)))
	gap += float64(p.leeway * at.dualSum)
	if p.step > 0 {
		return gap <= p.step*(1-model.Tolerance)
	}
	return gap <= min(negligibleOfCover*size, negligibleOfColumn*p.leastCost)
}
