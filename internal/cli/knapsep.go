package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/internal/console"
	"github.com/extform/extform/internal/solver"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

var (
	solverFlag = oneOf(solver.Names(), "solver", "", "solve and separate in rounds with the LP solver `NAME`: "+strings.Join(solver.Names(), ", "))
	methodFlag = oneOf([]knapsep.Method{knapsep.DP, knapsep.Types}, "method", "dp", "the `METHOD`: dp, or types for the paper's own on small rows")
)

func init() {
	register(command{
		name:    "knapsep",
		summary: "separate knapsack cuts and write a cut file",
		usage:   "extform knapsep [flags] (-point FILE | -solver NAME) FILE",
		description: `Finds violated cuts α·x ≥ q with α in {0..q} and q up to p, for each row of FILE.

   extform knapsep -point lp.sol model.mps > cuts.lp
   extform knapsep -p 8 -lift -solver clp -merge -o tight.mps model.mps`,
		flags: slices.Concat([]cli.Flag{
			preset("p", "3", "the largest right-hand side `N`"),
			preset("eps", fmt.Sprint(knapsep.DefaultEps), "find every cut violated by more than `E`"),
			text("point", "separate the LP solution in `FILE`"),
			solverFlag,
			text("rounds", "stop after `N` rounds (default: when no cut is left)"),
			toggle("lift", "separate with the items at 1 fixed, then lift them in; coefficients may pass p"),
			methodFlag,
			preset("work", "2M", "give up on a row and right-hand side after `N` labels"),
			toggle("merge", "write the model with its cuts, not the cuts alone"),
			toggle("user-cuts", "put the cuts in a user-cut section, which HiGHS, CBC and GLPK cannot read"),
		}, outputFlags(), commonFlags()),
		parse: parseKnapsep,
	})
}

type knapsepOptions struct {
	commonOptions
	search    knapsep.Options
	solver    string // empty for one round at a given point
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
	if (o.pointPath == "") == (o.solver == "") {
		line.fail("want either -point FILE, for one round, or -solver NAME, for rounds until no cut is left")
	}
	line.needs("rounds", "solver")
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
	separator, err := knapsep.NewSeparator(in.model, o.search)
	if err != nil {
		return in.fault(err)
	}
	sep := &separation{in: in, separator: separator}
	r := &knapsepReport{P: o.search.P, Eps: o.search.Eps, Method: o.search.Method.String(), Lift: o.search.Lift}

	var failure error // of the search; the cuts that it found are still written
	if o.solver == "" {
		_, failure = sep.round(context.Background(), in.point)
	} else {
		ctx, done := p.interrupts.Context()
		r.Solver, failure = o.rounds(ctx, p.console, sep)
		done()
	}
	if failure != nil && len(sep.cuts) == 0 {
		return failure
	}

	file, cutNames := withCuts(in.model, sep.cuts, o.merge, o.output.encoding.Sections)
	written, err := out.write(p.console, rep, file)
	if err != nil {
		return errors.Join(failure, err)
	}
	r.addRows(in.model, sep, cutNames)
	r.tellRows(p.console)
	rep.Knapsep = r
	if err := rep.finish(p, r.headline()+"; wrote "+written); err != nil || failure == nil {
		return errors.Join(failure, err)
	}
	return fmt.Errorf("%w\n%s has the %s found so far", failure, out.Name(), counted(len(sep.cuts), "cut"))
}

// rounds solves and separates in turn. The last LP has all the cuts. The end of ctx
// is an error.
func (o knapsepOptions) rounds(ctx context.Context, con *console.Console, sep *separation) (*solverReport, error) {
	lp, err := solver.Find(o.solver)
	if err != nil {
		return nil, err
	}
	r := &solverReport{Name: o.solver, Stopped: stoppedFailed, Rounds: []roundReport{}}
	for tight := sep.in.model.Clone(); ; {
		start := time.Now()
		point, bound, err := lp.Relaxation(ctx, tight)
		if err != nil {
			return r, err
		}
		r.SolveSeconds += time.Since(start).Seconds()
		if r.Bound = bound; len(r.Rounds) == o.maxRounds && o.maxRounds > 0 {
			r.Stopped = stoppedRounds
			return r, nil
		}
		start = time.Now()
		cuts, err := sep.round(ctx, point)
		if err != nil {
			return r, err
		}
		r.SeparateSeconds += time.Since(start).Seconds()
		r.Rounds = append(r.Rounds, roundReport{bound, len(cuts)})
		con.Say(fmt.Sprintf("round %d: bound %.8g, %s", len(r.Rounds), bound, counted(len(cuts), "cut")))
		if len(cuts) == 0 {
			r.Stopped = sep.whyNoCuts()
			return r, nil
		}
		knapsep.AddCuts(tight, sep.in.model, cuts, model.Constraint)
	}
}

// A separation gathers the cuts of all rounds.
type separation struct {
	in        *input
	separator *knapsep.Separator
	cuts      []model.Inequality
	last      []knapsep.Outcome // of the last round that ended
}

// round separates one point, and returns the new cuts.
func (sep *separation) round(ctx context.Context, point []float64) ([]model.Inequality, error) {
	outcomes, err := sep.separator.Separate(ctx, point)
	if err != nil && ctx.Err() != nil {
		return nil, errors.New("interrupted")
	} else if err != nil {
		return nil, sep.in.fault(err)
	}
	before := len(sep.cuts)
	for _, o := range outcomes {
		sep.cuts = append(sep.cuts, o.Cuts...)
	}
	sep.last = outcomes
	return sep.cuts[before:], nil
}

func (sep *separation) whyNoCuts() string {
	if slices.ContainsFunc(sep.last, func(o knapsep.Outcome) bool { return o.Status == knapsep.WorkLimit }) {
		return stoppedWorkLimit
	}
	if slices.ContainsFunc(sep.last, func(o knapsep.Outcome) bool { return o.Status == knapsep.CutFound }) {
		return stoppedStalled
	}
	return stoppedClosed
}

// withCuts returns the model to write, and the names of the cuts in it. The cuts
// alone keep all columns, in order, but no objective.
func withCuts(m *model.Model, cuts []model.Inequality, merge, userCuts bool) (file *model.Model, names []string) {
	file = m.Clone()
	if !merge {
		file = &model.Model{Name: file.Name, Objective: file.Objective, Columns: file.Columns}
		for j := range file.Columns {
			file.Columns[j].Cost = 0
		}
	}
	kind := model.Constraint
	if userCuts {
		kind = model.UserCut
	}
	return file, knapsep.AddCuts(file, m, cuts, kind)
}

type knapsepReport struct {
	P      int           `json:"p"`
	Eps    float64       `json:"eps"`
	Method string        `json:"method"`
	Lift   bool          `json:"lift"`
	Cuts   int           `json:"cuts"`
	Solver *solverReport `json:"solver,omitempty"`
	Rows   []rowReport   `json:"rows"`
}

type solverReport struct {
	Name            string        `json:"name"`
	Bound           float64       `json:"bound"`
	Stopped         string        `json:"stopped"`
	Rounds          []roundReport `json:"rounds"`
	SolveSeconds    float64       `json:"solve_seconds"`
	SeparateSeconds float64       `json:"separate_seconds"`
}

// Why the rounds stopped.
const (
	stoppedClosed    = "closed"
	stoppedRounds    = "rounds"
	stoppedWorkLimit = "work_limit"
	stoppedStalled   = "stalled"
	stoppedFailed    = "failed"
)

type roundReport struct {
	Bound float64 `json:"bound"`
	Cuts  int     `json:"cuts"`
}

type rowReport struct {
	Name   string      `json:"name"`
	Status string      `json:"status"`
	Reason string      `json:"reason,omitempty"`
	Cuts   []cutReport `json:"cuts,omitempty"`
}

type cutReport struct {
	Name      string  `json:"name"`
	Violation float64 `json:"violation"`
}

// addRows fills in the rows of m. A row that gave a cut in any round counts as that,
// unless the last round reached the work limit on it.
func (r *knapsepReport) addRows(m *model.Model, sep *separation, cutNames []string) {
	r.Cuts, r.Rows = len(sep.cuts), make([]rowReport, len(sep.last))
	for i, o := range sep.last {
		r.Rows[i] = rowReport{Name: m.Rows[i].Name, Status: o.Status.String(), Reason: o.Reason}
	}
	for k, c := range sep.cuts {
		row := &r.Rows[c.Row]
		row.Cuts = append(row.Cuts, cutReport{cutNames[k], math.Round(c.Violation*1e12) / 1e12})
		if sep.last[c.Row].Status != knapsep.WorkLimit {
			row.Status = knapsep.CutFound.String()
		}
	}
}

// tellRows prints a line for each way in which rows ended.
func (r *knapsepReport) tellRows(con *console.Console) {
	var found, none, limited, reasons []string
	skipped := map[string][]string{}
	for _, row := range r.Rows {
		switch row.Status {
		case knapsep.CutFound.String():
			found = append(found, row.Name+" ("+describeCuts(row.Cuts)+")")
		case knapsep.NoCut.String():
			none = append(none, row.Name)
		case knapsep.WorkLimit.String():
			limited = append(limited, row.Name)
		default:
			if skipped[row.Reason] == nil {
				reasons = append(reasons, row.Reason)
			}
			skipped[row.Reason] = append(skipped[row.Reason], row.Name)
		}
	}
	if len(found) > 0 {
		con.Say("cut found: " + listed(found))
	}
	if len(none) > 0 {
		con.Say(fmt.Sprintf("none violated by more than %v: %s", r.Eps, listed(none)))
	}
	const shown = 3
	for _, reason := range reasons[:min(len(reasons), shown)] {
		con.Say("skipped, as " + reason + ": " + listed(skipped[reason]))
	}
	if len(reasons) > shown {
		con.Say("skipped for other reasons, which -report lists: " + counted(len(reasons)-shown, "more row") + " at least")
	}
	if len(limited) > 0 {
		con.Warn("work limit reached, so a violated cut may exist; raise -work or lower -p: " + listed(limited))
	}
}

func describeCuts(cuts []cutReport) string {
	if len(cuts) == 0 {
		return "the same as from an earlier row"
	}
	most := slices.MaxFunc(cuts, func(a, b cutReport) int { return cmp.Compare(a.Violation, b.Violation) })
	return fmt.Sprintf("%s, violation %.4g", counted(len(cuts), "cut"), most.Violation)
}

// headline starts the last line of the summary.
func (r *knapsepReport) headline() string {
	line := fmt.Sprintf("p = %d: %s", r.P, counted(r.Cuts, "cut"))
	if s := r.Solver; s != nil && s.Stopped != stoppedFailed {
		why := map[string]string{
			stoppedClosed: "no cut is left", stoppedRounds: "-rounds is reached", stoppedWorkLimit: "the work limit ended the search",
			stoppedStalled: "the solver's point violates cuts that it already has",
		}
		line += fmt.Sprintf(" in %s, bound %.8g, %s", counted(len(s.Rounds), "round"), s.Bound, why[s.Stopped])
	}
	return line
}
