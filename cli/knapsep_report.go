package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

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
	Bound           number        `json:"bound"`
	Stopped         string        `json:"stopped"`
	Rounds          []roundReport `json:"rounds"`
	SolveSeconds    float64       `json:"solve_seconds"`
	SeparateSeconds float64       `json:"separate_seconds"`

	why string // Stopped in words; empty after a failure
}

// newSolverReport describes the rounds that came to their end. The name of the solver
// is empty for the built-in one.
func newSolverReport(name string, found *tighten.Result) *solverReport {
	stop := found.Stopped
	switch stop { // this report has fewer reasons than that of tighten
	case tighten.StopNoRows:
		stop = tighten.StopClosed
	case tighten.StopInterrupted:
		stop = tighten.StopFailed
	}
	r := &solverReport{
		Name: cmp.Or(name, "built-in"), Bound: number(found.Bound), Stopped: stop.String(), Rounds: []roundReport{},
		SolveSeconds: found.SolveTime.Seconds(), SeparateSeconds: found.SeparateTime.Seconds(),
	}
	for _, round := range found.Rounds {
		if round.Separated {
			r.Rounds = append(r.Rounds, roundReport{number(round.Bound), round.Found})
		}
	}
	r.why = map[tighten.Stop]string{
		tighten.StopClosed:    "no cut is left",
		tighten.StopRounds:    "-rounds is reached",
		tighten.StopWorkLimit: "the work limit ended the search",
		tighten.StopStalled:   "the solver's point violates cuts that it already has",
	}[stop]
	if stop == tighten.StopStalled && name == "" {
		r.why = "the bound no longer rises"
	}
	return r
}

type roundReport struct {
	Bound number `json:"bound"`
	Cuts  int    `json:"cuts"`
}

type rowReport struct {
	Name     string      `json:"name"`
	Status   string      `json:"status"`
	FellBack bool        `json:"fell_back,omitempty"`
	Reason   string      `json:"reason,omitempty"`
	Cuts     []cutReport `json:"cuts,omitempty"`
}

type cutReport struct {
	Name      string  `json:"name"`
	Violation float64 `json:"violation"`
}

// addRows fills in the rows of m. A row that gave a cut in any round counts as that,
// unless the last round reached the work limit on it.
func (r *knapsepReport) addRows(m *model.Model, found *tighten.Result, cutNames []string) {
	r.Cuts, r.Rows = len(found.Cuts), make([]rowReport, len(found.Knapsacks))
	for i, o := range found.Knapsacks {
		r.Rows[i] = rowReport{Name: m.Rows[i].Name, Status: o.Status.String(), FellBack: o.FellBack, Reason: o.Reason}
	}
	for k, c := range found.Cuts {
		row := &r.Rows[c.Row]
		row.Cuts = append(row.Cuts, cutReport{cutNames[k], math.Round(c.Violation*1e12) / 1e12})
		if found.Knapsacks[c.Row].Status != knapsep.WorkLimit {
			row.Status = knapsep.CutFound.String()
		}
	}
}

// tellRows prints a line for each way in which rows ended.
func (r *knapsepReport) tellRows(con *console.Console) {
	var found, none, limited []string
	var skipped, fellBack rowsByReason
	for _, row := range r.Rows {
		if row.FellBack {
			fellBack.add(row.Reason, row.Name)
		}
		switch row.Status {
		case knapsep.CutFound.String():
			found = append(found, row.Name+" ("+describeCuts(row.Cuts)+")")
		case knapsep.NoCut.String():
			none = append(none, row.Name)
		case knapsep.Skipped.String():
			skipped.add(row.Reason, row.Name)
		default:
			if !row.FellBack {
				limited = append(limited, row.Name)
			}
		}
	}
	if len(found) > 0 {
		con.Say("cut found: " + listed(found))
	}
	if len(none) > 0 {
		con.Say(fmt.Sprintf("none violated by more than %v: %s", r.Eps, listed(none)))
	}
	for _, line := range skipped.lines("skipped") {
		con.Say(line)
	}
	con.Warn(fellBack.lines(fellBackOnDP)...)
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
func (r *knapsepReport) headline(m *model.Model) string {
	line := fmt.Sprintf("p = %d: %s", r.P, counted(r.Cuts, "cut"))
	if r.Method == knapsep.Exact.String() {
		line = "exact: " + counted(r.Cuts, "cut")
	}
	if s := r.Solver; s != nil && s.why != "" {
		line += fmt.Sprintf(" in %s, bound %s, %s", counted(len(s.Rounds), "round"), boundText(m, float64(s.Bound)), s.why)
	}
	return line
}
