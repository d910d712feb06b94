package readers

import (
	"io"

	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/solution"
)

// PointOptions say how the names in a solution file relate to a model.
type PointOptions struct {
	File string // the name for messages

	// Aliases are further ways in which the columns may be named, each from the
	// index of a column to its other name. The way that matches best is used.
	Aliases []map[int]string
	// Added reports whether a name that the model lacks is expected there.
	Added func(name string) bool

	// Memory is as in [Options]. The model does not count towards it.
	Memory int64
}

// A Point gives a value to each column of a model.
type Point struct {
	Values  []float64
	Optimal bool // the file says so
	Notices []string
}

// ReadPoint reads a solution file of Gurobi, CPLEX, SCIP, HiGHS, CBC, CLP, GLPK
// or MIPLIB, lines of a name and a value, or a list of values. Columns that it
// leaves out are 0. A file that reports no solution is an error.
func ReadPoint(r io.Reader, m *model.Model, opt PointOptions) (*Point, error) {
	p, err := solution.Read(r, m, solution.Options(opt))
	return (*Point)(p), exported(err)
}
