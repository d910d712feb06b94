package cli

import (
	"fmt"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
	"github.com/extform/extform/solve"
)

// hasFewCoveringRows reports whether other kinds outnumber the covering rows. Simple bounds and
// earlier cuts do not count.
func hasFewCoveringRows(rows solve.Structure) bool {
	return rows.Covering < rows.Knapsack+len(rows.Other)
}

func warnOfFewCoveringRows(con *console.Console, rows solve.Structure) {
	if hasFewCoveringRows(rows) {
		con.Warn(fmt.Sprintf("few rows are covering rows (%s of %s), so a general solver such as HiGHS or SCIP will be faster",
			grouped(int64(rows.Covering)), grouped(int64(rows.Covering+rows.Knapsack+len(rows.Other)))))
	}
}

// printAnswer prints a line on standard output, or in the summary if a file takes its place there.
func printAnswer(p process, answer string) error {
	if p.files.UsesStdout() {
		p.console.Say(answer)
	}
	return printResult(p, answer+"\n")
}

// stopText says why a search ended, unless that is the whole answer.
var stopText = map[solve.Stop]string{
	solve.StopGap:         "the gap is small enough",
	solve.StopEffort:      "the effort is spent",
	solve.StopTime:        "the time is up",
	solve.StopUnproved:    "the search is complete, but floating point keeps it from being a proof",
	solve.StopInterrupted: "interrupted",
	solve.StopFailed:      "the search failed",
}

// answerText returns the end of a search: "best 66, bound 66: optimal".
func answerText(m *model.Model, found *solve.Result) string {
	switch {
	case found.Stopped == solve.StopInfeasible:
		return "infeasible: the model has no solution"
	case found.Stopped == solve.StopUnbounded:
		return "unbounded: the model has solutions that get better without end"
	case found.Optimal: // this bound is a solution's value, and has as many good digits
		return fmt.Sprintf("best %s, bound %s: optimal", valueText(found.Best), valueText(decimal.RoundBound(found.Bound, m.Sense(), valueDigits)))
	}
	return progressText(m, found.Progress) + ": " + stopText[found.Stopped]
}

// progressText returns what is known so far: "best 68, bound 66, gap 2.95%".
func progressText(m *model.Model, at solve.Progress) string {
	best, bound, gap := "no solution found", "no bound", ""
	if isFinite(at.Best) {
		best = "best " + valueText(at.Best)
	}
	if isFinite(at.Bound) {
		bound = "bound " + boundText(m, at.Bound)
	}
	if isFinite(at.Gap()) {
		// The gap is rounded up, but not for the noise that makes 100 × 0.07 more than 7.
		const digits, goodDigits = 3, 12
		gap = ", gap " + valueText(decimal.RoundBound(decimal.Round(100*at.Gap(), goodDigits), -1, digits)) + "%"
	}
	return best + ", " + bound + gap
}

// reducedLine tells what the reductions have removed, and what they have left.
func reducedLine(r *solve.Reduced) string {
	left := "nothing is left"
	if r.Components > 0 {
		left = counted(r.Components, "component") + " left, of up to " + counted(r.Largest, "column")
	}
	return summaryLine("reduced", fmt.Sprintf("%s and %s removed; %s", counted(r.Rows, "row"), counted(r.Columns, "column"), left))
}

// A reducedReport has the fields of [solve.Reduced].
type reducedReport struct {
	Rows       int `json:"rows_removed"`
	Columns    int `json:"columns_removed"`
	Components int `json:"components"`
	Largest    int `json:"largest_component"`
}

type solveReport struct {
	Best     *number    `json:"best,omitempty"`
	Bound    *number    `json:"bound,omitempty"`
	Gap      *number    `json:"gap,omitempty"`
	Optimal  bool       `json:"optimal"`
	Stopped  solve.Stop `json:"stopped"`
	Solution string     `json:"solution,omitempty"`

	Reduced *reducedReport `json:"reduced,omitempty"`
}

func newSolveReport(m *model.Model, found *solve.Result) *solveReport {
	best, bound := found.Best, found.Bound // at an optimum they keep all digits, so that they are equal
	if !found.Optimal {
		best, bound = reportedValue(best), float64(reportedBound(m, bound))
	}
	return &solveReport{
		Best: optional(best, isFinite(best)), Bound: optional(bound, isFinite(bound)), Gap: optional(found.Gap(), isFinite(found.Gap())),
		Optimal: found.Optimal, Stopped: found.Stopped, Reduced: (*reducedReport)(found.Reduced),
	}
}
