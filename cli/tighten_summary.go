package cli

import (
	"fmt"
	"math"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// warnOfFewCuts warns of the rows that will disappoint. It comes before the first LP, which can take long.
func warnOfFewCuts(con *console.Console, m *model.Model, rows tighten.Structure) {
	if rows.Cuts > 0 {
		con.Warn(fmt.Sprintf("the model already has %s from an earlier run, which this one keeps but cannot build on; "+
			"for more effort, tighten the original model", counted(rows.Cuts, "cut")))
	}
	var unused rowsByReason
	for _, r := range rows.Other {
		unused.add(r.Reason, m.Rows[r.Row].Name)
	}
	switch usable := rows.Covering + rows.Knapsack; {
	case usable == 0 && len(rows.Other) == 0:
		con.Warn(noUsableRow)
	case usable == 0:
		reason := unused.reasons[0]
		con.Warn(fmt.Sprintf("%s; row %s, for one, is skipped as %s", noUsableRow, unused.rows[reason][0], reason))
	case len(rows.Other) > usable:
		con.Warn("most rows can give no cuts, so expect little: " + otherRows(m, rows))
	}
}

const noUsableRow = "the model gets no cuts, as it has no covering or knapsack row on binary columns"

// otherRows lists the rows that no separator can use.
func otherRows(m *model.Model, rows tighten.Structure) string {
	names := make([]string, len(rows.Other))
	for k, r := range rows.Other {
		names[k] = m.Rows[r.Row].Name
	}
	return listed(names)
}

// warnAfterSearch says which rows may still hide a cut.
func warnAfterSearch(con *console.Console, m *model.Model, found *tighten.Result) {
	var fellBack rowsByReason
	for i, outcome := range found.Knapsacks {
		if outcome.FellBack {
			fellBack.add(outcome.Reason, m.Rows[i].Name)
		}
	}
	con.Warn(fellBack.lines(fellBackOnDP)...)
}

func summaryLine(key, value string) string { return fmt.Sprintf("%-11s %s", key, value) }

// summary returns what a search achieved, as a small table.
func (o tightenOptions) summary(m *model.Model, found *tighten.Result) (lines []string) {
	add := func(key, value string) { lines = append(lines, summaryLine(key, value)) }
	if found.Reduced != nil {
		lines = append(lines, reducedLine(found.Reduced))
	}
	if len(found.Rounds) > 0 {
		add("LP bound", boundText(m, found.LPBound))
		add("new bound", boundText(m, found.Bound)+", with "+counted(len(found.Cuts), "cut"))
	}
	switch {
	case found.Unproved:
		add("", "these LP values are unproved, as the proof needs bounds on columns that have none")
	case found.Rough:
		add("", "valid, but a little short of the LP value, which would take too long to reach")
	}
	switch {
	case found.Optimal:
		add("best cover", valueText(found.Best.Value)+", optimal")
	case found.Best != nil:
		add("best cover", valueText(found.Best.Value))
	default:
		add("best cover", "no solution was found, though there may be one")
	}
	if share, ok := found.GapClosed(); ok {
		const noise = 1e-4                                   // of the LP, in tenths of a percent
		percent, rest := math.Floor(1000*share+noise)/10, "" // so that 100% means closed
		switch {
		case found.Branched && found.Reduced != nil:
			rest = "; the components showed that the rest holds no better solution"
		case found.Branched:
			rest = "; branching showed that the rest holds no better solution"
		case found.Optimal && percent < 100:
			rest = "; the rest is too narrow to hold a better cover"
		}
		add("gap closed", fmt.Sprintf("%.1f%%%s", percent, rest))
	}
	add("stopped", o.whyStopped(m, found))
	if !found.Optimal && found.Stopped != tighten.StopInterrupted && found.Rows.Covering > 0 && !hasFewCoveringRows(found.Rows) {
		add("", "for the optimum, give the written model to a solver, or the input to extform solve")
	}
	return lines
}

// whyStopped says why a search ended, and what the user can expect or do next.
func (o tightenOptions) whyStopped(m *model.Model, found *tighten.Result) string {
	switch found.Stopped {
	case tighten.StopOptimal:
		if o.startPath == "" && o.solution.path == "" {
			return "the best cover is proved optimal, so no solver is needed; -solution FILE writes it"
		}
		return "the best cover is proved optimal, so no solver is needed"
	case tighten.StopEffort:
		return fmt.Sprintf("the effort is spent; -effort %g may raise the bound further", decimal.Round(max(3*o.search.Effort, 3), 2))
	case tighten.StopTime:
		return "the time is up; more -time may raise the bound further"
	case tighten.StopClosed:
		if others := len(found.Rows.Other); others > 0 {
			return fmt.Sprintf("no more cuts are found, and none can come from %s: %s", counted(others, "other row"), otherRows(m, found.Rows))
		}
		return "no more cuts are found, so more effort would not raise the bound"
	case tighten.StopStalled:
		return "the bound no longer rises, so more effort is unlikely to help"
	case tighten.StopNoGain:
		return "cuts are unlikely to speed a solver up here; -effort 2 or -time 60s gets the bound anyway"
	case tighten.StopNoRows:
		return "there is nothing to separate, so the model is written as it is"
	case tighten.StopWorkLimit:
		return "no more cuts were found, though some rows are too large to be sure that none is left"
	case tighten.StopInterrupted:
		return "on an interrupt; the cuts so far are valid"
	case tighten.StopFailed:
		return "on the failure below; the cuts so far are valid"
	}
	return found.Stopped.String()
}
