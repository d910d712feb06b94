// Package writers streams a model out as free MPS or CPLEX-LP, plain or
// compressed, and describes its structure as a .dec file or a picture.
//
// The files keep to what Gurobi, CPLEX, SCIP, HiGHS, CBC and GLPK all read
// alike; docs/solvers.md lists the quirks behind each choice. The same model and
// options give the same bytes on any number of cores.
package writers

import (
	"io"
	"slices"

	"github.com/extform/extform/model"
)

// Format is a file format for models.
type Format int

// The formats.
const (
	MPS Format = iota // free MPS
	LP                // CPLEX-LP
)

// String returns "mps" or "lp".
func (f Format) String() string {
	if f == LP {
		return "lp"
	}
	return "mps"
}

// Options say how a model is written. The zero value gives plain MPS.
type Options struct {
	Format      Format
	Compression Compression

	// Relax leaves out integrality. The bounds are still those of
	// [model.Column.Bounds].
	Relax bool

	// Sections puts user cuts and lazy constraints in sections of their own,
	// which HiGHS, CBC and GLPK refuse or misread. Otherwise they become
	// ordinary rows, and so does a range in any case.
	Sections bool

	// Progress, if not nil, is told what share of the file is done.
	Progress func(share float64)
}

// Write writes m to w, formatting and compressing on all cores.
//
// The file differs from the model only where a solver needs it to: some names
// change (see [Renames]), an objective constant becomes the cost of a column
// fixed to 1, the bounds of an integer column are rounded inward, and in LP format a
// range becomes two rows.
func Write(w io.Writer, m *model.Model, opt Options) error {
	f, err := newFile(m, opt)
	if err != nil {
		return err
	}
	s := newStream(w, opt.Compression)
	if opt.Progress != nil {
		size := m.Size()
		total := float64(size.Nonzeros + size.Rows + size.Columns + 1)
		s.progress = func(items int) { opt.Progress(min(float64(items)/total, 1)) }
	}
	return s.run(func() {
		if opt.Format == LP {
			lpFile{f, s}.write()
		} else {
			mpsFile{f, s}.write()
		}
	})
}

// A file is a model as one format has to present it.
type file struct {
	*model.Model // a copy with safe names, no constant, and kinds as they are written

	rows, columns *namespace
	upperNames    map[int]string // LP: for each range, its second row
}

func newFile(m *model.Model, opt Options) (*file, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if err := checkBlockNames(m); err != nil {
		return nil, err
	}
	f, _ := renamed(m, opt.Format)
	for j := range f.Columns {
		c := &f.Columns[j]
		c.Lower, c.Upper = c.Bounds() // GLPK refuses fractional bounds on an integer column
		c.Integer = c.Integer && !opt.Relax
	}
	for i, r := range f.Rows {
		if !opt.Sections || r.IsRange() {
			f.Rows[i].Kind = model.Constraint
		}
		if r.IsRange() && opt.Format == LP {
			f.upperNames[i] = f.rows.fresh(r.Name + "_upper")
		}
	}
	// GLPK reads an MPS constant with the opposite sign, and CBC drops an LP
	// one. The column also gives a model without columns something to name.
	if f.Constant != 0 || len(f.Columns) == 0 {
		f.AddColumn(model.Column{Name: f.columns.fresh(constantName), Lower: 1, Upper: 1, Cost: f.Constant})
		f.Constant = 0
	}
	return f, nil
}

// has reports whether any ordinary row is of the given kind.
func (f *file) has(kind model.RowKind) bool {
	return slices.ContainsFunc(f.Rows, func(r model.Row) bool { return r.Kind == kind })
}
