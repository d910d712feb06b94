package tighten

import (
	"fmt"
	"math"
	"slices"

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
		columns, values := m.Matrix.Line(i)
		activity, size := 0.0, 0.0
		for k, j := range columns {
			term := float64(values[k] * point[j])
			activity, size = activity+term, size+math.Abs(term)
		}
		if max(r.Lower-activity, activity-r.Upper) > model.Tolerance+float64(rounding*float64(len(columns))*size) {
			return fmt.Errorf("violates row %s", r.Name)
		}
	}
	return nil
}

const (
	// rounding is the most that one operation changes a number, as a share of it.
	rounding = 0x1p-52

	// negligibleGap is the gap, as a share of the least cost, that counts as none if the
	// costs have no step. The LP cannot tell values that are closer.
	negligibleGap = 1e-9

	// maxDecimals is how many decimal places are tried to find the step of the costs.
	maxDecimals = 6
)

// A proof decides whether a bound shows that a cover is optimal.
type proof struct {
	sense float64

	// reach is by how much a cover may miss the bound and still be optimal. The values of two
	// covers differ by a multiple of the step of the costs, so that is just under one step.
	reach float64

	// untidy is set if a row has fractions. A cover may then miss it by a solver's
	// tolerance, which the bound does not allow for.
	untidy bool
}

func newProof(m *model.Model) proof {
	p := proof{sense: 1}
	if m.Maximize {
		p.sense = -1
	}
	var costs []float64
	size := math.Abs(m.Constant)
	for _, c := range m.Columns {
		lower, upper := c.Bounds()
		if lower != upper && c.Cost != 0 {
			costs = append(costs, math.Abs(c.Cost))
		}
		size += float64(math.Abs(c.Cost) * max(math.Abs(lower), math.Abs(upper)))
		p.untidy = p.untidy || isFraction(lower)
	}
	p.untidy = p.untidy || slices.ContainsFunc(m.Matrix.Value, isFraction) ||
		slices.ContainsFunc(m.Rows, func(r model.Row) bool { return isFraction(r.Lower) || isFraction(r.Upper) })

	if len(costs) == 0 {
		p.reach = math.Inf(1)
		return p
	}
	p.reach = float64(negligibleGap * slices.Min(costs))
	sumError := float64(float64(len(m.Columns)+2) * rounding * size)
	p.reach = max(p.reach, float64(step(costs)*(1-model.Tolerance))) - sumError
	return p
}

func isFraction(v float64) bool { return v != math.Floor(v) }

// step returns the greatest short decimal of which all costs are multiples, or 0.
func step(costs []float64) float64 {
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

// shows reports whether the duals of an LP prove that no cover is better than this value.
func (p proof) shows(value float64, at *vertex) bool {
	gap := float64(p.sense * (value - at.safeBound))
	if p.untidy {
		gap += float64(model.Tolerance * at.dualSum)
	}
	return gap <= p.reach
}
