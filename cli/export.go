package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

func init() {
	register(command{
		summary: "export stronger formulations of covering models, and solve such models sooner",
		usage:   "extform [flags] FILE\nextform COMMAND [flags] FILE",
		description: `Without a COMMAND, extform writes the level-π formulation of the model in FILE.
That is a larger model, whose LP relaxation satisfies every inequality of pitch
at most π that is valid for the covering rows. A covering row says that at least
one of some binary columns is 1. An inequality has pitch at most π if its π smallest
positive coefficients add up to its right-hand side or more.

   extform -pi 2 examples/steiner27.stn > out.mps.gz     write level 2, with gzip as the name asks
   extform -form cuts -o out.lp examples/weighted.scp    write a few cuts with the bound of level 2
   extform -pi 3 -dry-run examples/steiner27.stn         print only the size of level 3
   extform -budget 2k -o out.lp examples/weighted.scp    write the part that raises the bound most
   extform -pi 1 -o depots.mps examples/depots.lp        convert LP to MPS
   extform tighten -o tight.mps examples/towers.scp      add a few cuts, for a faster solve

FILE is an MPS, LP or benchmark file, or a table of clients and sites. It may be
compressed with gzip, bzip2 or zstd, or be - for standard input. Flags may follow it.
The exit status is 0 if done, 1 if failed, 2 for wrong usage.`,
		flags: slices.Concat(liftFlags(2, exportFormFlag), levelFlags(), []cli.Flag{
			text("dec", "write the block structure, for SCIP and GCG, to `FILE`"),
			text("spy", "draw the pattern of the matrix to `FILE`, as PNG"),
		}, outputFlags(), commonFlags()),
		parse: parseExport,
	})
}

type exportOptions struct {
	commonOptions
	lift             liftOptions
	output           outputOptions
	decPath, spyPath string
	retry            retry
}

func parseExport(line *commandLine) job {
	o := exportOptions{
		commonOptions: parseCommon(line, line.file()),
		lift:          parseLift(line, exportFormFlag),
		output:        parseOutput(line),
		decPath:       line.String("dec"),
		spyPath:       line.String("spy"),
	}
	o.retry = parseRetry(line, o.lift, o.path, o.output.encoding)
	return parseLevel(line, o)
}

// begin creates the outputs, and then reads the input.
func (o exportOptions) begin(p process) (rep *report, files exportFiles, in *input, err error) {
	rep, err = o.startReport(p.files, "export")
	if err == nil && !o.lift.dryRun {
		files, err = o.create(p.files)
	}
	if err == nil {
		in, err = o.read(p.console, rep)
	}
	return rep, files, in, err
}

func (o exportOptions) run(p process) error {
	rep, files, in, err := o.begin(p)
	if err != nil {
		return err
	}
	if o.lift.Level > 1 {
		if err := in.asCovering(); err != nil {
			return err
		}
	}
	if err := o.lift.aim(in); err != nil {
		return err
	}
	plan, err := extform.NewPlan(in.model, o.lift.Options)
	if err != nil {
		return in.fault(err)
	}
	rep.Lift = newLiftReport(plan, o.lift.Options)
	explain(p.console, plan, o.lift.Options)

	size := &sizeReport{Exact: true}
	size.add(plan, in.model, o.output.encoding)
	hint := size.hint(plan, o.lift)
	if o.lift.dryRun {
		return size.finishDryRun(p, rep, o.lift, o.output.encoding, rep.Lift.headline(), hint...)
	}
	if err := size.check(o.lift); err != nil {
		return o.retry.advise(err, o.lift, float64(o.lift.MaxNonzeros-in.model.Size().Nonzeros))
	}

	if err := files.model.checkFits(size.FileBytes); err != nil {
		return err
	}

	host.ExpectMemory(size.MemoryBytes)
	lifted, err := plan.Build(p.console.Progress("building"))
	if err != nil {
		return err
	}
	written, err := files.write(p.console, rep, lifted)
	if err != nil {
		return err
	}
	return rep.finish(p, append([]string{rep.Lift.headline() + "; wrote " + written}, hint...)...)
}

// exportFiles are the model's file and, where they were asked for, its two companions.
type exportFiles struct {
	model    modelFile
	dec, spy *outputs.File
}

func (o exportOptions) create(files *outputs.Set) (f exportFiles, err error) {
	f.model, err = o.output.create(files)
	if err != nil {
		return f, err
	}
	f.dec, err = files.Create(o.decPath)
	if err != nil {
		return f, err
	}
	f.spy, err = createBinary(files, o.spyPath)
	return f, err
}

func (f exportFiles) write(con *console.Console, rep *report, m *model.Model) (written string, err error) {
	written, err = f.model.write(con, rep, m)
	if err == nil && f.dec != nil {
		enc := f.model.encoding
		enc.Compression = compressionOf[strings.ToLower(filepath.Ext(f.dec.Name()))]
		err = writers.WriteDec(f.dec, m, enc)
	}
	if err == nil && f.spy != nil {
		err = writers.WriteSpy(f.spy, m)
	}
	return written, err
}

type liftReport struct {
	Level        int         `json:"pi"`
	Form         string      `json:"form"`
	CoveringRows int         `json:"covering_rows"`
	LiftedRows   int         `json:"lifted_rows"`
	Guarantee    string      `json:"guarantee"`
	Part         *partReport `json:"part,omitempty"`
}

type partReport struct {
	Rows     int  `json:"rows"`
	Columns  int  `json:"columns"`
	Level    int  `json:"pi"`
	Integral bool `json:"integral"`
}

func newLiftReport(p *extform.Plan, opt extform.Options) *liftReport {
	r := &liftReport{Level: opt.Level, Form: opt.Form.String(), CoveringRows: p.CoveringRows, LiftedRows: p.LiftedRows, Guarantee: "whole"}
	if p.Part != nil {
		r.Guarantee, r.Part = "part", (*partReport)(p.Part)
	}
	if p.CoveringRows == 0 || p.Part != nil && p.LiftedRows == 0 {
		r.Guarantee = "none"
	}
	return r
}

// headline says what was lifted, for the start of a summary.
func (r *liftReport) headline() string {
	if r.Level == 1 {
		return "level 1"
	}
	return fmt.Sprintf("level %d, %s: lifted %s of %s", r.Level, r.Form, grouped(int64(r.LiftedRows)), counted(r.CoveringRows, "covering row"))
}

const whatCovers = "a covering row says that at least one of some binary columns is 1"

// explain tells the user where a plan gives less than the whole theorem.
func explain(con *console.Console, p *extform.Plan, opt extform.Options) {
	switch part := p.Part; {
	case opt.Level == 1:
	case p.CoveringRows == 0:
		con.Warn("the model has no covering rows, so nothing is lifted; " + whatCovers)
	case part == nil && p.LiftedRows == 0:
		con.Warn("nothing is lifted, as the covering rows give the guarantee by themselves")
	case part == nil && opt.Budget > 0:
		con.Say("the whole formulation fits the budget")
	case part == nil:
	case part.Integral:
		con.Warn("the LP point is already integral on the covering rows, so there is nothing to gain and nothing is lifted")
	case p.LiftedRows == 0:
		con.Warn("no disjunction fits the budget, so nothing is lifted")
	default:
		guarantee := fmt.Sprintf("the budget lifts a part of %s and %s; inequalities of pitch at most %d hold if they are valid for that part",
			counted(part.Rows, "row"), counted(part.Columns, "column"), part.Level)
		if p.LiftedRows < part.Rows && opt.Form == extform.Pitch {
			guarantee += " and the first of its rows within their support is lifted"
		} else if p.LiftedRows < part.Rows {
			guarantee += " and have a lifted row within their support"
		}
		con.Say(guarantee)
	}
}
