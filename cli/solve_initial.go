package cli

import (
	"context"
	"fmt"
	"math"
	"os"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/solve"
	"github.com/extform/extform/writers"
)

// solverTolerance is how far a solver's value may be from what it stands for. The loosest solvers let an
// integer column be so far from a whole number, and some print only six digits.
const solverTolerance = 1e-5

// readInitial returns the solution of the input that the file at path stands for.
func readInitial(con *console.Console, in *input, path string) (point []float64, err error) {
	err = withFile(path, func(f *os.File, name string) error {
		opt := pointOptions(in.model, name)
		opt.Memory = readingMemory()
		if alias := changedNames(in.model, writers.StartSol); len(alias) > 0 {
			opt.Aliases = append(opt.Aliases, alias)
		}
		read, err := readers.ReadPoint(f, in.model, opt)
		if err != nil {
			return err
		}
		con.Warn(read.Notices...)
		if in.table != nil {
			completeSites(in.table, in.model, read.Values)
		}
		if point, err = nearbySolution(in.model, read.Values); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	return point, err
}

// nearbySolution returns a solution of m that is within a solver's tolerance of point, which it may change.
// If there is none, the error names a column, or the rows that are broken.
func nearbySolution(m *model.Model, point []float64) ([]float64, error) {
	if err := m.CheckPoint(point); err != nil {
		return nil, err
	}
	for j, c := range m.Columns {
		v := point[j]
		if c.Integer {
			v = math.Round(v)
		}
		lower, upper := c.Bounds()
		if v = min(max(v, lower), upper) + 0; c.Integer && math.Abs(v-point[j]) > solverTolerance {
			return nil, fmt.Errorf("the solution has %s = %v, want a whole number within the column's bounds", c.Name, point[j])
		}
		point[j] = v
	}
	if restored := restoreDigits(m, point); restored != nil {
		return restored, nil
	}
	var broken []string
	for i, r := range m.Rows {
		if !feasibility.Satisfies(m, i, point) {
			broken = append(broken, r.Name)
		}
	}
	if broken != nil {
		return nil, fmt.Errorf("the solution breaks %s: %s", counted(len(broken), "row"), listed(broken))
	}
	return point, nil
}

// restoreDigits returns a solution that differs from point only in the last digits of its continuous
// columns, or nil if it finds none or need not look. A solver may print x = 0.333333, which breaks
// 30 x ≥ 10, and under 0.3 x ≥ 0.1 passes for better than the optimum.
func restoreDigits(m *model.Model, point []float64) []float64 {
	near, isBroken, mayBeRounded := m.Clone(), feasibility.Check(m, point) != nil, false
	for j, c := range m.Columns {
		room := 0.0
		if !c.Integer {
			room = solverTolerance * max(1, math.Abs(point[j]))
			mayBeRounded = mayBeRounded || isBroken || point[j] != math.Round(point[j])
		}
		lower, upper := c.Bounds()
		near.Columns[j].Lower, near.Columns[j].Upper = max(lower, point[j]-room), min(upper, point[j]+room)
	}
	if !mayBeRounded {
		return nil
	}
	found, err := solve.Run(context.Background(), near, solve.Options{Effort: 1}) // which is one LP
	if err != nil {
		return nil
	}
	return found.Point
}
