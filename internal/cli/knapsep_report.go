package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/knapsep"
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

// complete fills in the rows of the report. A row that gave a cut in any round
// counts as that, unless the last round reached the work limit on it.
func (sep *separation) complete(cutNames []string) *knapsepReport {
	sep.Cuts, sep.Rows = len(sep.cuts), make([]rowReport, len(sep.last))
	for i, o := range sep.last {
		sep.Rows[i] = rowReport{Name: sep.m.Rows[i].Name, Status: o.Status.String(), Reason: o.Reason}
	}
	for k, c := range sep.cuts {
		r := &sep.Rows[c.Row]
		r.Cuts = append(r.Cuts, cutReport{cutNames[k], math.Round(c.Violation*1e12) / 1e12})
		if sep.last[c.Row].Status != knapsep.WorkLimit {
			r.Status = knapsep.CutFound.String()
		}
	}
	return &sep.knapsepReport
}

// tellRows prints a line for each way in which rows ended.
func (s *session) tellRows(sep *separation) {
	var found, none, limited, reasons []string
	skipped := map[string][]string{}
	for _, r := range sep.Rows {
		switch r.Status {
		case knapsep.CutFound.String():
			found = append(found, r.Name+" ("+describeCuts(r.Cuts)+")")
		case knapsep.NoCut.String():
			none = append(none, r.Name)
		case knapsep.WorkLimit.String():
			limited = append(limited, r.Name)
		default:
			if skipped[r.Reason] == nil {
				reasons = append(reasons, r.Reason)
			}
			skipped[r.Reason] = append(skipped[r.Reason], r.Name)
		}
	}
	if len(found) > 0 {
		s.say("cut found: " + listed(found))
	}
	if len(none) > 0 {
		s.say(fmt.Sprintf("none violated by more than %v: %s", sep.Eps, listed(none)))
	}
	const shown = 3
	for _, reason := range reasons[:min(len(reasons), shown)] {
		s.say("skipped, as " + reason + ": " + listed(skipped[reason]))
	}
	if len(reasons) > shown {
		s.say("skipped for other reasons, which -report lists: " + counted(len(reasons)-shown, "more row") + " at least")
	}
	if len(limited) > 0 {
		s.warn("work limit reached, so a violated cut may exist; raise -work or lower -p: " + listed(limited))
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
func (sep *separation) headline() string {
	line := fmt.Sprintf("p = %d: %s", sep.P, counted(sep.Cuts, "cut"))
	if r := sep.Solver; r != nil && r.Stopped != stoppedFailed {
		why := map[string]string{
			stoppedClosed: "no cut is left", stoppedRounds: "-rounds is reached", stoppedWorkLimit: "the work limit ended the search",
			stoppedStalled: "the solver's point violates cuts that it already has",
		}
		line += fmt.Sprintf(" in %s, bound %.8g, %s", counted(len(r.Rounds), "round"), r.Bound, why[r.Stopped])
	}
	return line
}
