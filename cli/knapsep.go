package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/solver"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

var (
	solverFlag = oneOf(solver.Names(), "solver", "",
		"solve the LPs of the rounds with `NAME`: "+strings.Join(solver.Names(), ", ")+" (default: the built-in solver)")
	methodFlag = oneOf([]knapsep.Method{knapsep.DP, knapsep.Types, knapsep.Exact}, "method", "dp",
		"find cuts by this `METHOD`: dp (small coefficients), exact (the best bound) or types (as dp, but slow)")
)

func init() {
	register(command{
		name:    "knapsep",
		summary: "find cuts for the knapsack rows of a model",
		usage:   "extform knapsep [flags] [-point FILE | -solver NAME] FILE",
		description: `Solves the LP of FILE, adds the knapsack cuts that its solution violates, and repeats
that until no cut is left. With -point, it only finds the cuts for that solution.
By default, a cut has a right-hand side of at most -p, and whole coefficients that are no larger.

   extform knapsep -method exact -merge -o tight.mps examples/example15.lp
   extform knapsep -point examples/example15.sol examples/example15.lp > cuts.lp
   extform knapsep -p 8 -lift -solver clp -merge -o tight.mps examples/example15.lp`,
		flags: slices.Concat([]cli.Flag{
			preset("p", "3", "seek cuts with a right-hand side of up to `N`"),
			preset("eps", fmt.Sprint(knapsep.DefaultEps), "find every cut violated by more than `E`"),
			text("point", "find the cuts that the LP solution in `FILE` violates"),
			solverFlag,
			text("rounds", "stop after `N` rounds (default: when no cut is left)"),
			toggle("lift", "seek a cut without the columns that are 1, then lift them in; coefficients may exceed -p"),
			methodFlag,
			preset("work", "2M", "let dp try `N` partial cuts for each row and right-hand side"),
			toggle("merge", "write the model with its cuts, not the cuts alone"),
			userCutsFlag(),
		}, outputFlags(), commonFlags()),
		parse: parseKnapsep,
	})
}

type knapsepOptions struct {
	commonOptions
	search    knapsep.Options
	solver    string // empty for the built-in one
	maxRounds int    // 0 for no limit
	merge     bool
	output    outputOptions
}

func parseKnapsep(line *commandLine) job {
	o := knapsepOptions{
		commonOptions: parseCommon(line, line.file()),
		search: knapsep.Options{
			P:      int(line.count("p", 1, knapsep.MaxP)),
			Method: methodFlag.parse(line),
			Lift:   line.Bool("lift"),
			Work:   line.count("work", 1, maxInt),
		},
		solver:    solverFlag.parse(line),
		maxRounds: int(line.count("rounds", 1, maxInt)),
		merge:     line.Bool("merge"),
		output:    parseOutput(line),
	}
	o.output.encoding.Sections = line.Bool("user-cuts")
	o.search.Eps, _ = strconv.ParseFloat(line.String("eps"), 64) // an error leaves it out of range
	if !(knapsep.MinEps <= o.search.Eps && o.search.Eps < 1) {
		line.fail(fmt.Sprintf("-eps is %q, want a number from %v up to, but not, 1", line.String("eps"), knapsep.MinEps))
	}
	if o.search.Method == knapsep.Exact {
		o.search.Lift = true
		if !line.IsSet("p") {
			o.search.P = knapsep.FallbackP
		}
	}
	if line.IsSet("point") && (o.pointPath == "") == (o.solver == "") {
		line.fail("want either -point FILE, for one round, or -solver NAME, for rounds until no cut is left")
	}
	if o.pointPath != "" && line.IsSet("rounds") {
		line.fail("-rounds needs -solver or the built-in LP solver, as -point gives just one round")
	}
	return o
}

func (o knapsepOptions) run(p process) error {
	rep, err := o.startReport(p.files, "knapsep")
	if err != nil {
		return err
	}
	out, err := o.output.create(p.files)
	if err != nil {
		return err
	}
	in, err := o.read(p.console, rep)
	if err != nil {
		return err
	}
	file, _ := withCuts(in.model, nil, o.merge, false)
	if err := out.checkFits(fileSize(file, o.output.encoding)); err != nil {
		return err
	}
	r := &knapsepReport{P: o.search.P, Eps: o.search.Eps, Method: o.search.Method.String(), Lift: o.search.Lift}

	var found *tighten.Result
	var failure error // of the search; the cuts that it found are still written
	if o.pointPath != "" {
		found, failure = o.atPoint(in)
	} else {
		ctx, done := p.interrupts.Context()
		found, failure = o.inRounds(ctx, p.console, in)
		done()
	}
	if failure != nil && (found == nil || len(found.Cuts) == 0) {
		return failure
	}

	file, cutNames := withCuts(in.model, found.Cuts, o.merge, o.output.encoding.Sections)
	written, err := out.write(p.console, rep, file)
	if err != nil {
		return errors.Join(failure, err)
	}
	if o.pointPath == "" {
		r.Solver = newSolverReport(o.solver, found)
	}
	r.addRows(in.model, found, cutNames)
	r.tellRows(p.console)
	rep.Knapsep = r
	return out.endSearch(failure, len(found.Cuts), rep.finish(p, r.headline(in.model)+"; wrote "+written))
}

// atPoint separates the point of the input. The result has only cuts and outcomes.
func (o knapsepOptions) atPoint(in *input) (*tighten.Result, error) {
	separator, err := knapsep.NewSeparator(in.model, o.search)
	if err != nil {
		return nil, in.fault(err)
	}
	found := &tighten.Result{}
	found.Knapsacks, err = separator.Separate(context.Background(), in.point)
	if err != nil {
		return nil, in.fault(err)
	}
	for _, outcome := range found.Knapsacks {
		found.Cuts = append(found.Cuts, outcome.Cuts...)
	}
	return found, nil
}

// inRounds solves and separates in turn. Like [tighten.Knapsacks], it may return a
// result together with an error.
func (o knapsepOptions) inRounds(ctx context.Context, con *console.Console, in *input) (*tighten.Result, error) {
	opt := tighten.KnapsackOptions{Search: o.search, MaxRounds: o.maxRounds}
	var solverErr error // it names the solver, and is no fault of the input
	if o.solver == "" {
		if err := in.checkMemory("solving the LP", lpWork); err != nil {
			return nil, err
		}
		opt.Progress = liveRounds(con, in.model) // they are too many and too quick for a line each
	} else {
		opt.Progress = listedRounds(con, in.model)
		opt.Solver = func(ctx context.Context, m *model.Model) (point []float64, value float64, _ error) {
			point, value, solverErr = solver.Relaxation(ctx, o.solver, m)
			return point, value, solverErr
		}
	}
	found, err := tighten.Knapsacks(ctx, in.model, opt)
	if solverErr != nil {
		return found, solverErr
	}
	return found, in.searchError(err)
}

// listedRounds returns a function that prints a line for each round.
func listedRounds(con *console.Console, m *model.Model) func(tighten.Round) {
	rounds := 0
	return func(r tighten.Round) {
		rounds++
		if r.Separated {
			con.Say(fmt.Sprintf("round %d: bound %s, %s", rounds, boundText(m, r.Bound), counted(r.Found, "cut")))
		}
	}
}
