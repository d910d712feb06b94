package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/tighten"
)

func init() {
	register(command{
		name:    "locate",
		summary: "say where to build, from a list of places or a table of distances",
		usage:   "extform locate [flags] FILE",
		description: `Chooses sites that serve clients, and says whether a better choice can exist.
A site serves the clients within the distance R. The flags ask the question:

   -within R                 the fewest or cheapest sites that serve everyone who can be reached
   -within R -choose P       the most weight, such as people, that P sites serve
   -within R -spend B        the most weight for a total cost of at most B
   -within R -choose 1..20   the most weight for each number of sites from 1 to 20
   -choose P                 the least distance within which P sites serve everyone

   extform locate -within 6 examples/villages.csv
   extform locate -within 7 -choose 4 -answer answer.csv -map map.svg examples/valley.csv

Ctrl-C ends the search and gives the best answer so far, with the exit status 1.`,
		flags: slices.Concat([]cli.Flag{
			text("choose", "open at most `P` new sites; a range such as 1..20 gives an answer for each number"),
		}, withoutFlags(commonFlags(), "choose", "from", "problem"), []cli.Flag{
			text("answer", "write each client's site to `FILE`: .csv for a spreadsheet, .geojson for a GIS"),
			text("map", "draw the places in the SVG `FILE`; they need coordinates"),
			text("plot", "draw the answers for a range of -choose as a curve in the SVG `FILE`"),
			text("effort", "do `X` times the default work; the output is the same on every run"),
			text("time", "work for `D` on the whole question, such as 10s, 5m or plain seconds; the output may vary from run to run"),
			text("start", "write the open sites to `FILE`: .csv for people, or .sol, .cbc, .mst or .xml as a solver's start for the model that -o writes"),
			startForFlag,
			solutionFlag,
			proofFlag,
			text("o", "also write the model to `FILE`, for a solver"),
			formatFlag,
			compressFlag,
		}),
		parse: parseLocate,
	})
}

func withoutFlags(flags []cli.Flag, names ...string) []cli.Flag {
	return slices.DeleteFunc(flags, func(f cli.Flag) bool { return slices.Contains(names, f.Names()[0]) })
}

type locateOptions struct {
	commonOptions
	locateOutputs
	search     locate.Options
	isRange    bool // -choose goes from that of the question to lastChoose
	lastChoose int
}

func parseLocate(line *commandLine) job {
	last, isRange := parseRange(line)
	o := locateOptions{commonOptions: parseCommon(line, line.file()), isRange: isRange}
	o.search.Effort, o.search.Time = parseLimits(line)
	o.locateOutputs, o.lastChoose = parseLocateOutputs(line, o.path), max(last, o.question.Choose)
	o.search.Certifiable = o.proof.path != ""
	switch {
	case line.IsSet("plot") && !isRange:
		line.fail("-plot draws a curve, so it needs a range such as -choose 1..20; -map draws the places")
	case line.IsSet("proof") && isRange:
		line.fail("-proof is for one answer; give -choose one number")
	}
	return o
}

// parseRange returns the end of a range in -choose, such as 1..20, and leaves its start in the flag.
func parseRange(line *commandLine) (last int, isRange bool) {
	given := line.String("choose")
	first, end, isRange := strings.Cut(given, "..")
	if !isRange {
		return 0, false
	}
	from, errFrom := parseScaled(first)
	to, errTo := parseScaled(end)
	if errors.Join(errFrom, errTo, line.Set("choose", first)) != nil || !(1 <= from && from <= to && to <= maxInt) || from != math.Trunc(from) || to != math.Trunc(to) {
		line.fail(fmt.Sprintf("-choose is %q, want a number of sites, or a rising range such as 1..20", given))
	}
	return int(to), true
}

func (o locateOptions) run(p process) error {
	rep, err := o.startReport(p.files, "locate")
	if err != nil {
		return err
	}
	files, err := o.create(p.files)
	if err != nil {
		return err
	}
	file, err := o.open()
	if err != nil {
		return err
	}
	defer file.close()
	in, err := o.readQuestion(p.console, rep, file)
	if err != nil {
		return err
	}
	if err := o.checkCoordinates(p.console, in); err != nil {
		return err
	}
	if err := o.solution.checkNames(p.console, siteColumns(in.table)); err != nil {
		return err
	}

	// The context lasts while the files are written, so that a late interrupt costs no answer.
	ctx, done := p.interrupts.Context()
	defer done()
	words := o.newWording(in.table)
	answers, failure := o.runSearch(ctx, p.console, in, words)
	if len(answers) == 0 {
		return failure
	}
	plan := newPlan(in.table, answers[len(answers)-1])
	rep.Locate = newLocateReport(plan, answers, o)
	if m, _ := plan.Model(); m != nil {
		rep.Input.matrixSize = sizeOf(m)
	}

	// The screen comes first, so that it is not lost with a file that cannot be written. Nor do the
	// files depend on it, as Ctrl-C also ends the reader of a pipe.
	if screen := words.screen(plan, answers); p.files.UsesStdout() {
		p.console.Say("the answer is\n" + strings.TrimRight(screen, "\n"))
	} else {
		failure = errors.Join(failure, printResult(p, screen))
	}
	written, err := files.write(p, rep, words, plan, answers)
	if err == nil {
		err = rep.finish(p, written...)
	}
	return errors.Join(failure, err)
}

// readQuestion reads the table for a question of package locate, and describes it in the report.
func (o commonOptions) readQuestion(con *console.Console, rep *report, file inputFile) (*input, error) {
	in, err := o.readTable(con, rep, file, true)
	if err != nil {
		return nil, err
	}
	t, q := in.table, o.question
	var notices []string
	if locate.GoalOf(t, q) != locate.LeastRadius {
		if notices, err = t.Check(q); err != nil {
			return nil, err
		}
	}
	con.Warn(slices.Concat(t.Notices, notices, o.checkUnit(t.Summary), o.warnings)...)
	return in, nil
}

// runSearch is [locate.Curve] for a process that has already spent some of its time.
func (o locateOptions) runSearch(ctx context.Context, con *console.Console, in *input, words wording) ([]*locate.Answer, error) {
	opt := o.search
	opt.Time = timeLeft(con, opt.Time)
	opt.Progress = func(at locate.Progress) { con.TimedStatus(words.progress(at)) }
	opt.Admit = func(m *model.Model) error { return checkMemory("the search", lpWork.of(m)) }
	con.TimedStatus("looking for a first answer")
	defer con.ClearStatus()
	answers, err := locate.Curve(ctx, in.table, o.question, o.lastChoose, opt)
	switch {
	case errors.Is(err, context.Canceled) && len(answers) > 0:
		err = errors.New("interrupted; the answer is the best so far")
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted before there was an answer")
	case err != nil && !errors.As(err, new(*siting.Error)):
		err = in.fault(err)
	}
	return answers, err
}

// limitOfWork returns why a search ends that has settled nothing.
func (o locateOptions) limitOfWork() tighten.Stop {
	if o.search.Time > 0 {
		return tighten.StopTime
	}
	return tighten.StopEffort
}

// A plan is an answer with the site of each client.
type plan struct {
	*locate.Answer
	table     *siting.Table
	siteOf    []int // -1 for a client that is left out
	distances []float64
	open      []int // the new sites, and then the built ones
}

func newPlan(t *siting.Table, a *locate.Answer) plan {
	p := plan{a, t, make([]int, len(t.Clients)), make([]float64, len(t.Clients)), slices.Clone(a.Chosen)}
	for i := range t.Clients {
		p.siteOf[i], p.distances[i] = a.SiteOf(i)
	}
	for j, site := range t.Sites {
		if site.Built {
			p.open = append(p.open, j)
		}
	}
	return p
}

// leftOut returns the clients that are not served, though some site could serve them.
func (p plan) leftOut() (clients []int) {
	for i, j := range p.siteOf {
		if _, unreachable := slices.BinarySearch(p.Unreachable, i); j < 0 && !unreachable {
			clients = append(clients, i)
		}
	}
	return clients
}

// A locateReport has the answer for the last number of sites, and under a range the answer for each.
type locateReport struct {
	Clients     int    `json:"clients"`
	Sites       int    `json:"sites"`
	Weight      number `json:"weight"`
	Unreachable int    `json:"unreachable"`
	LeftOut     int    `json:"left_out"`
	answerReport
	Curve   []answerReport `json:"curve,omitempty"`
	Reduced *reducedReport `json:"reduced,omitempty"`
}

type answerReport struct {
	Choose  int      `json:"choose,omitempty"`
	Chosen  []string `json:"chosen"`
	Cost    number   `json:"cost"`
	Served  number   `json:"served"`
	Radius  number   `json:"radius"`
	Bound   number   `json:"bound"`
	Optimal bool     `json:"optimal"`
	Stopped string   `json:"stopped"`

	Infeasible bool `json:"infeasible,omitempty"` // it is proved that so few sites cannot reach all clients
}

func newLocateReport(p plan, answers []*locate.Answer, o locateOptions) *locateReport {
	r := &locateReport{Clients: len(p.table.Clients), Sites: len(p.table.Sites), Weight: number(p.Weight),
		Unreachable: len(p.Unreachable), LeftOut: len(p.Unreachable) + len(p.leftOut()), Reduced: (*reducedReport)(p.Reduced)}
	for choose := o.question.Choose; choose < answers[0].Question.Choose; choose++ {
		none := answerReport{Choose: choose, Chosen: []string{}, Radius: number(math.Inf(1)), Bound: number(answers[0].Bound), Stopped: o.limitOfWork().String()}
		if choose <= answers[0].TooFew {
			none.Infeasible, none.Bound, none.Stopped = true, none.Radius, tighten.StopOptimal.String()
		}
		r.Curve = append(r.Curve, none)
	}
	for _, a := range answers {
		r.answerReport = answerReport{a.Question.Choose, []string{}, number(a.Cost), number(a.Served), number(a.Radius), number(a.Bound), a.Optimal, a.Stopped.String(), false}
		for _, j := range a.Chosen {
			r.Chosen = append(r.Chosen, p.table.Sites[j].Label)
		}
		if o.isRange {
			r.Curve = append(r.Curve, r.answerReport)
		}
	}
	return r
}
