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
	"github.com/extform/extform/siting"
	"github.com/extform/extform/writers"
)

var fromFlag = oneOf(readers.Layouts(), "from", "", "read FILE in this `LAYOUT`: "+strings.Join(names(readers.Layouts()), ", ")+" (default: detected)")

// commonFlags are those of every command that reads a model.
func commonFlags() []cli.Flag {
	return append(tableFlags(),
		fromFlag,
		preset("problem", "1", "read problem `K` of a file that holds several"),
		text("report", "write the summary as JSON to `FILE`"),
		toggle("quiet", "print no summary or progress, only warnings and errors"),
	)
}

// commonOptions say what a command reads, and where its report goes.
type commonOptions struct {
	tableOptions
	path       string // empty if a list of clients stands in for it
	pointPath  string // empty unless the command has -point, and it was given
	reading    readers.Options
	reportPath string

	warnings      []string // about the command line
	wantsFeasible bool     // a row that cannot be satisfied is an error, not a warning
}

func parseCommon(line *commandLine, path string) commonOptions {
	o := commonOptions{tableOptions: parseTable(line), path: path, pointPath: line.String("point"), reportPath: line.String("report"), warnings: misleadingNames(line)}
	o.reading = readers.Options{Layout: fromFlag.parse(line), Within: o.question.Within, Choose: o.question.Choose}
	if line.IsSet("problem") {
		o.reading.Problem = int(line.count("problem", 1, maxInt))
	}
	if line.IsSet("from") && o.reading.Layout != readers.Table && line.tableWords() != nil {
		line.fail("-within, -choose, -spend, -column, -clients and -sites apply only to the layout table")
	}
	if o.namesTable() && o.reading.Problem > 1 {
		line.fail("a table has only one problem; leave out -problem")
	}
	var piped []string
	for k, path := range []string{o.path, o.clientPath, o.sitePath, o.pointPath} {
		if path == "-" {
			piped = append(piped, []string{"the model", "the clients", "the sites", "the point"}[k])
		}
	}
	if len(piped) > 1 {
		line.fail(piped[0] + " and " + piped[1] + " cannot both come from standard input")
	}
	return o
}

// An input is the model that a command works on.
type input struct {
	name   string
	layout readers.Layout
	model  *model.Model
	table  *siting.Table // nil unless the model was made from one
	point  []float64     // nil unless one was named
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
	res, name, err := o.readModel()
	if err != nil {
		return nil, err
	}
	in := &input{name: name, layout: res.Layout, model: res.Model, table: res.Table}
	rep.Input = inputReport{name, string(res.Layout), sizeOf(res.Model)}
	if in.table != nil {
		rep.Table = newTableReport(in.table)
		con.Say(describeTable(in.table))
		res.Notices = append(res.Notices, o.checkUnit(in.table.Summary)...)
	}
	if err := in.checkMemory("working on the model", anyWork); err != nil {
		return nil, err
	}
	if err := o.tell(con, in, res.Notices); err != nil || o.pointPath == "" {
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

// readModel returns the model, and the name of its file.
func (o commonOptions) readModel() (res *readers.Result, name string, err error) {
	if o.namesTable() {
		res = &readers.Result{Layout: readers.Table}
		if res.Table, name, err = o.readTable(o.path, o.question.Within); err != nil {
			return nil, "", err
		}
		res.Model, res.Notices, err = res.Table.Model(o.question)
		res.Notices = slices.Concat(res.Table.Notices, res.Notices)
		return res, name, err
	}
	f, name, err := openInput(o.path)
	if err != nil {
		return nil, "", err
	}
	defer closeInput(f)
	expectModel(f)
	opt := o.reading
	opt.File, opt.Memory = name, readingMemory()
	res, err = readers.Read(f, opt)
	return res, name, err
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

// openInput opens a file, or standard input for "-", and returns its name.
func openInput(path string) (f *os.File, name string, err error) {
	if path == "-" {
		return os.Stdin, "standard input", nil
	}
	if f, err = os.Open(path); err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	return f, path, nil
}

func closeInput(f *os.File) {
	if f != os.Stdin {
		_ = f.Close() // nothing was written
	}
}

// withFile calls read on a file that [openInput] opens.
func withFile(path string, read func(f *os.File, name string) error) error {
	f, name, err := openInput(path)
	if err != nil {
		return err
	}
	defer closeInput(f)
	return read(f, name)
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
