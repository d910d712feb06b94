package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/model"
	"github.com/extform/extform/solve"
)

func init() {
	register(command{
		name:    "solve",
		summary: "find the optimum of a model, and prove it",
		usage:   "extform solve [flags] FILE",
		description: `Finds the best solution of the model in FILE, and a bound that no solution beats. It goes on until
the two meet, unless a flag sets a limit. It is made for covering models, but takes any linear one.

   extform solve -solution best.sol examples/weighted.scp
   extform solve -proof towers.vipr -plot bound.svg examples/towers.scp
   extform solve -time 5m -gap 1% -initial best.sol -solution best.sol examples/weighted.scp
   extform solve -within 6 -solution chosen.csv examples/villages.csv

Ctrl-C ends the search and gives the best solution and the bound so far, with the exit status 1.`,
		flags: slices.Concat([]cli.Flag{
			text("time", "stop after the time `D`, such as 10s, 5m or a number of seconds; the result may vary from run to run"),
			text("effort", "stop after `X` times the default work of tighten; the result is the same on every run"),
			text("gap", "stop once the bound is within the share `G` of the best solution, such as 0.01 or 1%"),
			solutionFlag,
			text("initial", "begin from the solution in `FILE`, which may come from extform or from a solver"),
			proofFlag,
			plotFlag,
			text("threads", "work on `N` threads (default: one for each core)"),
			preset("seed", "0", "choose another course of the search by the number `N`"),
		}, commonFlags()),
		parse: parseSolve,
	})
}

type solveOptions struct {
	commonOptions
	search                solve.Options
	threads               int // 0 leaves it to the runtime
	solution              solutionOptions
	proof                 proofOptions
	initialPath, plotPath string
}

// maxThreads keeps a slip of the finger from costing scratch memory for each of a million threads.
const maxThreads = 1024

func parseSolve(line *commandLine) job {
	o := solveOptions{
		commonOptions: parseCommon(line, line.file()),
		search:        solve.Options{Gap: parseGap(line), Seed: uint64(line.count("seed", 0, maxSize))},
		threads:       int(line.count("threads", 1, maxThreads)),
		solution:      parseSolution(line),
		proof:         parseProof(line),
		initialPath:   line.String("initial"),
		plotPath:      line.String("plot"),
	}
	o.search.Effort, o.search.Time = parseLimits(line)
	o.search.Certifiable = o.proof.path != ""
	line.needsSVG("plot")
	switch {
	case line.IsSet("initial") && o.initialPath == "":
		line.fail("-initial is empty, want the name of a file")
	case o.initialPath == "-" && slices.Contains([]string{o.path, o.clientPath, o.sitePath}, "-"):
		line.fail("the model and the initial solution cannot both come from standard input")
	}
	return o
}

// parseGap returns the share that -gap gives, or 0. It refuses -gap 1, which is more often meant as 1% than as 100%.
func parseGap(line *commandLine) float64 {
	given := line.String("gap")
	digits, isPercent := strings.CutSuffix(given, "%")
	share, err := strconv.ParseFloat(digits, 64)
	if isPercent {
		share /= 100
	}
	if line.IsSet("gap") && (err != nil || !isFinite(share) || share < 0 || share >= 1 && !isPercent) {
		line.fail(fmt.Sprintf("-gap is %q, want a share below 1 such as 0.01, or a percentage such as 1%%", given))
	}
	return share
}

func (o solveOptions) run(p process) error {
	if o.threads > 0 {
		runtime.GOMAXPROCS(o.threads) // before any work, which makes its scratch memory for so many
	}
	rep, err := o.startReport(p.files, "solve")
	if err != nil {
		return err
	}
	files, err := o.create(p.files)
	if err != nil {
		return err
	}
	in, err := o.readInTime(p.console, rep)
	if errors.Is(err, context.DeadlineExceeded) {
		return o.endUnread(p, rep, files)
	} else if err != nil {
		return err
	}

	host.KeepGarbageLow(anyWork.ofSize(in.model.Size()))

	// The context lasts while the files are written, so that a late interrupt costs no answer.
	ctx, done := p.interrupts.Context()
	defer done()
	began := p.console.Elapsed()
	found, failure := o.runSearch(ctx, p.console, in)
	if found == nil {
		return failure
	}
	rep.Solve = newSolveReport(in.model, found)

	if found.Reduced != nil {
		p.console.Say(reducedLine(found.Reduced))
	}

	// The answer comes first, so that it waits for no certificate. Nor do the files depend on it, as
	// Ctrl-C also ends the reader of a pipe.
	failure = errors.Join(failure, printAnswer(p, answerText(in.model, found)))
	written, err := o.write(p, rep, files, in, found, began)
	if err == nil {
		err = rep.finish(p, written...)
	}
	return errors.Join(failure, err)
}

// readingGrace is how long reading may go on after the time is up. So the error in a small file
// is told under any limit.
const readingGrace = time.Second / 2

// readInTime is [solveOptions.readAll] within the limit of -time. After that it returns
// [context.DeadlineExceeded], and the reading ends with the process.
func (o solveOptions) readInTime(con *console.Console, rep *report) (*input, error) {
	var late <-chan time.Time
	if o.search.Time > 0 {
		late = time.After(o.search.Time + readingGrace - con.Elapsed())
	}
	con.TimedStatus("reading")
	var in *input
	described, done := *rep, make(chan error, 1) // a reading that comes late must not touch the report
	go func() {
		var err error
		in, err = o.readAll(con, &described)
		done <- err
	}()
	select {
	case err := <-done:
		*rep = described
		return in, err
	case <-late:
		return nil, context.DeadlineExceeded
	}
}

// readAll reads the model, and the initial solution as its point.
func (o solveOptions) readAll(con *console.Console, rep *report) (*input, error) {
	in, err := o.read(con, rep)
	if err != nil {
		return nil, err
	}
	if err := o.solution.checkNames(con, in.model); err != nil || o.initialPath == "" {
		return in, err
	}
	in.point, err = readInitial(con, in, o.initialPath)
	return in, err
}

// endUnread ends a run whose time was up before its input was read.
func (o solveOptions) endUnread(p process, rep *report, files solveFiles) error {
	rep.Input.File, rep.Solve = o.path, &solveReport{Stopped: solve.StopTime}
	for _, f := range []*outputs.File{files.solution.File, files.plot, files.proof.File} {
		leaveUnwritten(p, f, "the input was not read in time")
	}
	return errors.Join(printAnswer(p, "no solution found, no bound: the time was up before the input was read"), rep.finish(p))
}

// runSearch is [solve.Run] for a process that has already spent some of its time.
func (o solveOptions) runSearch(ctx context.Context, con *console.Console, in *input) (*solve.Result, error) {
	opt := o.search
	opt.Time, opt.Initial = timeLeft(con, opt.Time), in.point
	opt.Admit = func(size model.Size) error { return checkMemory("solving the model", lpWork.ofSize(size)) }
	opt.Progress = func(at solve.Progress) { con.TimedStatus(progressText(in.model, at)) }
	opt.Recognised = func(rows solve.Structure) {
		tellOfRows(con, in.model, rows)
		warnOfFewCoveringRows(con, rows)
		con.TimedStatus("looking for a solution and a bound")
	}
	found, err := solve.Run(ctx, in.model, opt)
	con.ClearStatus()
	if found != nil && found.Point != nil && found.Stopped != solve.StopUnbounded && math.IsInf(found.Best, 0) {
		return nil, in.fault(errOverflow)
	}
	return found, in.searchError(err)
}

// solveFiles are the outputs of solve. The File of each is nil if it is not wanted.
type solveFiles struct {
	solution solutionFile
	plot     *outputs.File
	proof    proofFile
}

func (o solveOptions) create(files *outputs.Set) (f solveFiles, err error) {
	if f.solution, err = o.solution.create(files); err != nil {
		return f, err
	}
	if f.proof, err = o.proof.create(files); err != nil {
		return f, err
	}
	f.plot, err = files.Create(o.plotPath)
	return f, err
}

// write fills the files, and returns the lines of the summary that tell of them.
func (o solveOptions) write(p process, rep *report, files solveFiles, in *input, found *solve.Result, began time.Duration) ([]string, error) {
	lines, err := files.solution.write(p, in, o.question.Within, found.Point)
	if err != nil {
		return nil, err
	}
	if lines != nil {
		rep.Solve.Solution = files.solution.Name()
	}
	drawn, err := writePlot(p, files.plot, newSolveChart(in, found, began, p.console.Elapsed()))
	if err != nil {
		return nil, err
	}
	lack := ""
	switch {
	case found.Stopped == solve.StopUnbounded:
		lack = "an unbounded model has no certificate"
	case found.Stopped != solve.StopInfeasible && found.Point == nil && !isFinite(found.Bound):
		lack = nothingToCertify
	}
	proved, err := files.proof.write(p, rep, found, lack)
	return slices.Concat(lines, drawn, proved), err
}

// newSolveChart returns the course of a search that ran between two times of the process, from its
// first bound on.
func newSolveChart(in *input, found *solve.Result, began, ended time.Duration) plot.Chart {
	c := plot.Chart{Title: in.title(), Maximize: in.model.Maximize, Optimal: found.Optimal, AnyBounds: true}
	if !isFinite(found.Bound) {
		return c
	}
	last := found.Progress
	last.Elapsed = ended - began
	for _, at := range append(slices.Clip(found.Course), last) {
		if isFinite(at.Bound) {
			c.Points = append(c.Points, plot.Point{Seconds: (began + at.Elapsed).Seconds(), Bound: at.Bound, Best: at.Best, HasBest: isFinite(at.Best)})
		}
	}
	return c
}
