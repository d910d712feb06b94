package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/coversep"
	"github.com/extform/extform/tighten"
	"github.com/extform/extform/writers"
)

func init() {
	register(command{
		name:    "tighten",
		summary: "add cuts to a model so that a solver finishes sooner",
		usage:   "extform tighten [flags] FILE",
		description: `Writes the model in FILE with cuts, which are rows that every solution satisfies and that
raise the LP bound. The cuts come from the model's covering and knapsack rows.
extform also seeks a good solution, the "best cover", and often proves that optimal. It needs no solver.
If you want the answer and not a model, use extform solve.

   extform tighten -o tight.mps examples/depots.lp
   extform tighten -proof towers.vipr -o tight.mps examples/towers.scp
   extform tighten -time 60s -start best.sol -plot bound.svg -o tight.lp examples/towers.scp
   extform tighten -within 6 -choose 2 -start chosen.csv -o tight.lp examples/villages.csv

Ctrl-C ends the search and writes the cuts found so far, with the exit status 1.`,
		flags: slices.Concat([]cli.Flag{
			text("effort", "do `X` times the default work; the output is the same on every run"),
			text("time", "work for the time `D`, such as 10s, 5m or a number of seconds; the output varies from run to run"),
			preset("p", fmt.Sprint(tighten.DefaultMaxRHS), "limit the right-hand side of a covering cut to `N`; unless you give it, the limit may rise near the end of a long proof"),
			text("start", "write the best cover to `FILE`, as a MIP start for the written model: "+startEndings),
			startForFlag,
			solutionFlag,
			proofFlag,
			plotFlag,
			toggle("cuts-only", "write the cuts without the model's rows and objective"),
			userCutsFlag(),
		}, outputFlags(), commonFlags()),
		parse: parseTighten,
	})
}

type tightenOptions struct {
	commonOptions
	search              tighten.Options
	output              outputOptions
	solution            solutionOptions
	proof               proofOptions
	cutsOnly            bool
	startPath, plotPath string
	startForm           writers.StartForm
}

func parseTighten(line *commandLine) job {
	o := tightenOptions{
		commonOptions: parseCommon(line, line.file()),
		output:        parseOutput(line),
		solution:      parseSolution(line),
		proof:         parseProof(line),
		cutsOnly:      line.Bool("cuts-only"),
		startPath:     line.String("start"),
		plotPath:      line.String("plot"),
	}
	if line.IsSet("p") {
		o.search.MaxRHS = line.count("p", 1, coversep.MaxRHS)
	}
	o.search.Effort, o.search.Time = parseLimits(line)
	o.search.Certifiable = o.proof.path != ""
	o.output.encoding.Sections = line.Bool("user-cuts")
	line.needsSVG("plot")
	o.wantsFeasible = true
	line.needs("start-for", "start")
	if o.startPath != "" {
		o.startForm = parseStartForm(line, o.startPath)
	}
	return o
}

func (o tightenOptions) run(p process) error {
	rep, err := o.startReport(p.files, "tighten")
	if err != nil {
		return err
	}
	files, err := o.create(p.files)
	if err != nil {
		return err
	}
	in, err := o.read(p.console, rep)
	if err != nil {
		return err
	}
	if err := files.model.checkFits(fileSize(in.model, o.output.encoding)); err != nil {
		return err
	}
	if err := in.checkMemory("tightening the model", lpWork); err != nil {
		return err
	}
	if err := o.solution.checkNames(p.console, in.model); err != nil {
		return err
	}
	if caution := o.startForm.Caution(in.model); files.start != nil && caution != "" {
		p.console.Warn(caution)
	}

	// The context lasts while the files are written, so that a late interrupt costs no cuts.
	ctx, done := p.interrupts.Context()
	defer done()
	began := p.console.Elapsed()
	found, failure := o.runSearch(ctx, p.console, in)
	if found == nil {
		return failure
	}
	rep.Tighten = newTightenReport(in.model, found, began)
	warnAfterSearch(p.console, in.model, found)

	written, err := o.write(p, rep, files, in, found, began)
	var proved []string
	if err == nil {
		lack := ""
		if found.Best == nil && len(found.Rounds) == 0 {
			lack = nothingToCertify
		}
		proved, err = files.proof.write(p, rep, found, lack)
	}
	if err == nil {
		err = rep.finish(p, slices.Concat(o.summary(in.model, found), proved, written)...)
	}
	return files.model.endSearch(failure, len(found.Cuts), err)
}

// runSearch is [tighten.Run] for a process that has already spent some of its time.
func (o tightenOptions) runSearch(ctx context.Context, con *console.Console, in *input) (*tighten.Result, error) {
	opt := o.search
	opt.Time = timeLeft(con, opt.Time)
	opt.Progress = liveRounds(con, in.model)
	opt.Recognised = func(rows tighten.Structure) {
		tellOfRows(con, in.model, rows)
		warnOfFewCuts(con, in.model, rows)
		con.TimedStatus(solvingTheLP)
	}
	found, err := tighten.Run(ctx, in.model, opt)
	con.ClearStatus()
	switch {
	case errors.Is(err, tighten.ErrNoTime):
		con.Warn(err.Error() + ", so the model gets no cuts, and there is no bound; raise -time")
		return cmp.Or(found, &tighten.Result{Stopped: tighten.StopTime}), nil
	case found == nil && ctx.Err() != nil:
		return nil, errors.New("interrupted before the LP relaxation was solved, so nothing is written")
	case found != nil && found.Best != nil && !isFinite(found.Best.Value):
		return nil, in.fault(errOverflow)
	case found != nil && len(found.Rounds) == 0:
		con.Warn("interrupted before the LP relaxation was solved, so the model gets no cuts, and there is no bound")
	}
	return found, in.searchError(err)
}

// tightenFiles are the model's file and, where they were asked for, its companions.
type tightenFiles struct {
	model       modelFile
	start, plot *outputs.File
	solution    solutionFile
	proof       proofFile
}

func (o tightenOptions) create(files *outputs.Set) (f tightenFiles, err error) {
	f.model, err = o.output.create(files)
	if err != nil {
		return f, err
	}
	f.start, err = files.Create(o.startPath)
	if err != nil {
		return f, err
	}
	f.solution, err = o.solution.create(files)
	if err != nil {
		return f, err
	}
	f.proof, err = o.proof.create(files)
	if err != nil {
		return f, err
	}
	f.plot, err = files.Create(o.plotPath)
	return f, err
}

// write fills the files, and returns the lines of the summary that tell of them.
func (o tightenOptions) write(p process, rep *report, files tightenFiles, in *input, found *tighten.Result, began time.Duration) ([]string, error) {
	chart := newChart(in, found, began, p.console.Elapsed())
	file, _ := withCuts(in.model, found.Cuts, !o.cutsOnly, o.output.encoding.Sections)
	written, err := files.model.write(p.console, rep, file)
	if err != nil {
		return nil, err
	}
	p.console.ClearStatus()

	var point []float64
	if found.Best != nil {
		point = found.Best.Point
	}
	started, err := o.writeStart(p, files.start, in, file, point)
	if err != nil {
		return nil, err
	}
	solved, err := files.solution.write(p, in, o.question.Within, point)
	if err != nil {
		return nil, err
	}
	if started != nil {
		rep.Tighten.Start = files.start.Name()
	}
	if solved != nil {
		rep.Tighten.Solution = files.solution.Name()
	}
	drawn, err := writePlot(p, files.plot, chart)
	return slices.Concat([]string{"wrote " + written}, started, solved, drawn), err
}

// newChart returns the course of a search that ran between two times of the process.
func newChart(in *input, found *tighten.Result, began, ended time.Duration) plot.Chart {
	c := plot.Chart{Title: in.title(), Maximize: in.model.Maximize,
		Optimal: found.Optimal, Branched: found.Branched, Unproved: found.Unproved}
	if len(found.Rounds) == 0 {
		return c
	}
	for _, r := range found.Rounds {
		c.Points = append(c.Points, plot.Point{Seconds: (began + r.Elapsed).Seconds(), Bound: r.Bound, Best: r.Best, HasBest: r.HasBest})
	}
	last := plot.Point{Seconds: ended.Seconds(), Bound: found.Bound}
	if found.Best != nil { // it may have come after the last round
		last.Best, last.HasBest = found.Best.Value, true
	}
	c.Points = append(c.Points, last)
	return c
}
