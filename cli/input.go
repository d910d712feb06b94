package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

var fromFlag = oneOf(readers.Layouts(), "from", "", "the `LAYOUT` of FILE: "+strings.Join(names(readers.Layouts()), ", ")+" (default: detected)")

// commonFlags are those of every command that reads a model.
func commonFlags() []cli.Flag {
	return []cli.Flag{
		text("within", "in a table of distances, a site serves a client up to the distance `R`"),
		text("choose", "for a table, seek at most `P` sites that serve the most weight, not the cheapest that serve all"),
		fromFlag,
		preset("problem", "1", "read problem `K` of a file of several"),
		text("report", "write the summary as JSON to `FILE`"),
		toggle("quiet", "print no summary or progress, only warnings and errors"),
	}
}

// commonOptions say what a command reads, and where its report goes.
type commonOptions struct {
	path       string
	pointPath  string // empty unless the command has -point, and it was given
	reading    readers.Options
	reportPath string

	warnings      []string // about the command line
	wantsFeasible bool     // a row that cannot be satisfied is an error, not a warning
}

func parseCommon(line *commandLine, path string) commonOptions {
	o := commonOptions{path: path, pointPath: line.String("point"), reportPath: line.String("report"), warnings: misleadingNames(line)}
	o.reading = readers.Options{Layout: fromFlag.parse(line), Within: line.positive("within"), Choose: int(line.count("choose", 1, maxInt))}
	if line.IsSet("problem") {
		o.reading.Problem = int(line.count("problem", 1, maxInt))
	}
	if line.IsSet("from") && o.reading.Layout != readers.Table && (line.IsSet("within") || line.IsSet("choose")) {
		line.fail("-within and -choose apply only to the layout table")
	}
	if o.path == "-" && o.pointPath == "-" {
		line.fail("the model and the point cannot both come from standard input")
	}
	return o
}

// An input is the model that a command works on.
type input struct {
	name   string
	layout readers.Layout
	model  *model.Model
	sites  int       // how many of the first columns are the sites of a table
	point  []float64 // nil unless one was named
}

// fault adds the name of the input to a fault in its content.
func (in *input) fault(err error) error { return fmt.Errorf("%s: %w", in.name, err) }

// checkMemory refuses a model on which some work would not fit.
func (in *input) checkMemory(step string, work footprint) error {
	if err := checkMemory(step, work.of(in.model)); err != nil {
		return in.fault(err)
	}
	return nil
}

// read reads the model and the point, and describes the model in the report. It refuses
// a model that leaves no room to work on it.
func (o commonOptions) read(con *console.Console, rep *report) (*input, error) {
	in := &input{}
	err := withFile(o.path, func(f *os.File, name string) error {
		expectModel(f)
		opt := o.reading
		opt.File, opt.Memory = name, readingMemory()
		res, err := readers.Read(f, opt)
		if err != nil {
			return err
		}
		*in = input{name: name, layout: res.Layout, model: res.Model, sites: res.Sites}
		rep.Input = inputReport{name, string(res.Layout), sizeOf(res.Model)}
		if err := in.checkMemory("working on the model", anyWork); err != nil {
			return err
		}
		return o.tell(con, in, res.Notices)
	})
	if err != nil || o.pointPath == "" {
		return in, err
	}
	return in, withFile(o.pointPath, func(f *os.File, name string) error {
		opt := pointOptions(in.model, name)
		opt.Memory = readingMemory()
		p, err := readers.ReadPoint(f, in.model, opt)
		if err != nil {
			return err
		}
		con.Warn(p.Notices...)
		in.point = p.Values
		if err := in.model.CheckPoint(in.point); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
}

// tell gives the warnings about a model that has just been read. That it is infeasible
// comes first, and the reader's notices follow even an error, as they may show why.
func (o commonOptions) tell(con *console.Console, in *input, notices []string) error {
	why := whyInfeasible(in.model)
	if why != "" && o.wantsFeasible {
		return in.fault(errors.New(strings.Join(append([]string{why}, notices...), "\n")))
	}
	if why != "" {
		con.Warn(in.name + ": " + why)
	}
	con.Warn(slices.Concat(notices, o.warnings)...)
	return nil
}

// expectModel speeds up the reading of a large file, if there is room to spare.
func expectModel(f *os.File) {
	if info, err := f.Stat(); err == nil && info.Size() > 16<<20 {
		bytes := 5 * float64(info.Size()) // the model, and what reading leaves behind
		if 8*bytes < host.FreeMemory().Bytes {
			host.ExpectMemory(bytes)
		}
	}
}

// withFile calls read on a file, or on standard input for "-", with its name.
func withFile(path string, read func(f *os.File, name string) error) error {
	if path == "-" {
		return read(os.Stdin, "standard input")
	}
	f, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	defer func() { _ = f.Close() }() // nothing was written
	return read(f, path)
}

// pointOptions lets a solution of any file that we wrote for m serve as a point.
func pointOptions(m *model.Model, file string) readers.PointOptions {
	opt := readers.PointOptions{File: file, Added: func(name string) bool {
		return extform.IsAddedColumn(name) || knapsep.IsAddedColumn(name) || writers.IsConstantColumn(name)
	}}
	for _, format := range []writers.Format{writers.MPS, writers.LP} {
		alias := map[int]string{}
		for _, r := range writers.Renames(m, format) {
			if r.Column {
				alias[r.Index] = r.To
			}
		}
		if len(alias) > 0 {
			opt.Aliases = append(opt.Aliases, alias)
		}
	}
	return opt
}
