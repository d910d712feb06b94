// Package readers reads models, in MPS, CPLEX-LP and the common benchmark layouts,
// tables of clients and sites, and the solution files of solvers. docs/input.md
// describes them. Package siting reads tables with more options.
//
// Input may be packed with gzip, bzip2 or zstd, and may be UTF-8 or UTF-16 with
// any line ends. What cannot be read faithfully is an [*Error].
package readers

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/benchmark"
	"github.com/extform/extform/readers/internal/lp"
	"github.com/extform/extform/readers/internal/mps"
	"github.com/extform/extform/siting"
)

// Options say how a model is read. The zero value detects everything.
type Options struct {
	File    string // the name for messages; its ending outweighs a guess at the layout
	Layout  Layout // detected from the content if empty
	Problem int    // which of several in the file, from 1; the first if 0

	// Within is the distance up to which a site of a [Table] serves a client. With 0,
	// the cells have to say that themselves.
	Within float64
	// Choose asks for at most so many sites of a [Table] that serve the most weight.
	// With 0, the model asks for the cheapest sites that serve every client.
	Choose int

	// Memory is the bytes that reading may use at its peak, garbage included. An
	// input that needs more is an [*Error]. With 0, only the fixed limits apply.
	Memory int64

	// Exact says that the model is for an exact check. A sum in the file that a float64 cannot
	// hold is then told in [Result.Rounded], and a number that loses digits gets a notice.
	Exact bool
}

func (opt Options) wantsTable() bool {
	return opt.Within > 0 || opt.Choose > 0
}

// A Result is a model with what was learnt in reading it.
type Result struct {
	Model   *model.Model
	Layout  Layout
	Notices []string // choices made, or parts left out, that the user should hear of
	Sites   int      // how many of the first columns are the sites of a [Table]

	// Rounded is nil, unless [Options.Exact] is set and some sum had to be rounded. It is then an [*Error] with its place.
	Rounded error

	Table *siting.Table // the clients and sites behind the model of a [Table]
}

// An Error is a fault in the input.
type Error struct {
	File  string
	Line  int // from 1; 0 if the fault has no one place
	Cause string
}

func (e *Error) Error() string { return (*source.Error)(e).Error() }

// exported turns a fault that one of the nested packages found into an [*Error].
func exported(err error) error {
	if e := (*source.Error)(nil); errors.As(err, &e) {
		return (*Error)(e)
	}
	return err
}

// Read reads a model, in time linear in the size of the input.
func Read(r io.Reader, opt Options) (*Result, error) {
	if opt.Layout != "" && !slices.Contains(Layouts(), opt.Layout) {
		return nil, fmt.Errorf("there is no layout %q", opt.Layout)
	}
	if !(opt.Within >= 0) || opt.Choose < 0 {
		return nil, fmt.Errorf("the options Within and Choose are %v and %d, want 0 or more", opt.Within, opt.Choose)
	}
	src, err := source.Open(r, opt.File, opt.Memory)
	if err != nil {
		return nil, exported(err)
	}
	defer src.Close()
	src.Exact = opt.Exact
	res, err := read(src, opt)
	if err := cmp.Or(src.Err, err); err != nil { // whatever else went wrong follows from src.Err
		return nil, exported(err)
	}
	res.Notices, res.Rounded = src.Notices, exported(src.Rounded)
	return res, nil
}

func read(src *source.File, opt Options) (*Result, error) {
	layout := opt.Layout
	if layout == "" {
		layout = detect(src.Head(), opt)
	}
	if layout != Table && opt.wantsTable() {
		return nil, src.FaultAt(0, "-within and -choose apply to a table, and this file is read as "+string(layout))
	}
	if layout == DIMACS && opt.Layout == "" {
		src.Notice(0, "read the graph as a vertex cover, whatever else it was made for; -from dimacs confirms that")
	}
	var err error
	res, problems := &Result{Layout: layout}, 1
	switch layout {
	case Table:
		res, err = readTable(src, opt)
	case MPS:
		res.Model, err = mps.Read(src)
	case LP:
		res.Model, err = lp.Read(src)
	default:
		var found *benchmark.Result
		found, err = benchmark.Read(src, benchmark.Layout(layout), benchmark.Layout(endingLayout(opt.File)), opt.Problem)
		if err == nil {
			res.Model, res.Layout, problems = found.Model, Layout(found.Layout), max(found.Problems, 1)
		}
	}
	if err == nil && (opt.Problem < 0 || opt.Problem > problems) {
		err = src.FaultAt(0, fmt.Sprintf("there is no problem %d: the file has %d", opt.Problem, problems))
	}
	return res, err
}

// readTable reads a table, and makes the model that opt asks for.
func readTable(src *source.File, opt Options) (*Result, error) {
	t, err := siting.Read(siting.File{Name: src.Name(), Reader: src}, siting.Options{Within: opt.Within, Memory: opt.Memory})
	if err != nil {
		return nil, err
	}
	m, notices, err := t.Model(siting.Question{Within: opt.Within, Choose: opt.Choose})
	src.Notices = slices.Concat(t.Notices, notices) // the table's have those of src among them
	return &Result{Model: m, Layout: Table, Sites: len(t.Sites), Table: t}, err
}
