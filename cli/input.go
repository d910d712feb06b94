package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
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
	wantsExact    bool     // a sum that had to be rounded is an error, not a warning
}

func parseCommon(line *commandLine, path string) commonOptions {
	o := commonOptions{tableOptions: parseTable(line), path: path, pointPath: line.String("point"), reportPath: line.String("report"), warnings: misleadingNames(line)}
	o.reading = readers.Options{Layout: fromFlag.parse(line), Within: o.question.Within, Choose: o.question.Choose, Exact: line.String("proof") != ""}
	if line.IsSet("problem") {
		o.reading.Problem = int(line.count("problem", 1, maxInt))
	}
	if words := line.tableWords(); line.IsSet("from") && o.reading.Layout != readers.Table && words != nil {
		line.fail("the flags for tables, such as " + words[0] + ", apply only to the layout table")
	}
	if o.namesTable() || !line.hasFlag("from") {
		o.reading.Layout = readers.Table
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

	rounded error // is [readers.Result.Rounded]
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
	file, err := o.open()
	if err != nil {
		return nil, err
	}
	defer file.close()
	return o.readFrom(con, rep, file)
}

// readFrom is [commonOptions.read] for a FILE that is open already.
func (o commonOptions) readFrom(con *console.Console, rep *report, file inputFile) (*input, error) {
	in, notices, err := o.readModel(con, rep, file)
	if err != nil {
		return nil, err
	}
	rep.Input = inputReport{in.name, string(in.layout), sizeOf(in.model)}
	if err := in.checkMemory("working on the model", anyWork); err != nil {
		return nil, err
	}
	if err := o.tell(con, in, notices); err != nil || o.pointPath == "" {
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

// readModel returns the model in a file, or that of the question about a table, and the notices of its reader.
func (o commonOptions) readModel(con *console.Console, rep *report, file inputFile) (in *input, notices []string, err error) {
	if file.isTable {
		if in, err = o.readTable(con, rep, file, false); err != nil {
			return nil, nil, err
		}
		in.model, notices, err = in.table.Model(o.question)
		return in, slices.Concat(in.table.Notices, notices, o.checkUnit(in.table.Summary)), err
	}
	opt := o.reading
	opt.File, opt.Memory = file.Name, readingMemory()
	res, err := readers.Read(file.Reader, opt)
	if err != nil {
		return nil, nil, err
	}
	return &input{name: file.Name, layout: res.Layout, model: res.Model, rounded: res.Rounded}, res.Notices, nil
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
	if in.rounded != nil && o.wantsExact {
		return in.rounded
	} else if in.rounded != nil {
		con.Warn(in.rounded.Error())
	}
	con.Warn(slices.Concat(notices, o.warnings)...)
	return nil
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
