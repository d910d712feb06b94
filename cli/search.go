package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// This file has the steps of every command that searches for a solution and a bound.

// parseLimits reads -effort and -time. One that is not set is 0.
func parseLimits(line *commandLine) (effort float64, limit time.Duration) {
	effort, limit = line.positive("effort"), line.duration("time")
	if line.IsSet("effort") && line.IsSet("time") {
		line.fail("want either -effort, for the same output on every run, or -time, not both")
	}
	return effort, limit
}

// timeLeft returns what the process has left of a limit. Only if there is no limit is that 0.
func timeLeft(con *console.Console, limit time.Duration) time.Duration {
	if limit == 0 {
		return 0
	}
	return max(limit-con.Elapsed(), time.Nanosecond)
}

// tellOfRows says what the rows of a model were taken for.
func tellOfRows(con *console.Console, m *model.Model, rows tighten.Structure) {
	con.ClearStatus()
	con.Say(summaryLine("model", recognised(rows)))
	if len(rows.Swallowed) > 0 {
		var names []string
		for _, i := range rows.Swallowed {
			names = append(names, m.Rows[i].Name)
		}
		con.Warn(fmt.Sprintf("solvers will disagree on %s whose numbers are as small as their tolerance, %g: %s; "+
			"no bound rests on such a row, so rescale it, to coefficients near 1", counted(len(names), "row"), model.Tolerance, listed(names)))
	}
}

// recognised counts the rows of each kind: "2,713 covering rows, 1 other row".
func recognised(rows tighten.Structure) string {
	var parts []string
	for _, kind := range []struct {
		count int
		noun  string
	}{{rows.Covering, "covering row"}, {rows.Knapsack, "knapsack row"}, {len(rows.Other), "other row"}, {rows.Cuts, "earlier cut"}, {rows.Bounds, "simple bound"}} {
		if kind.count > 0 {
			parts = append(parts, counted(kind.count, kind.noun))
		}
	}
	if len(parts) == 0 {
		return "no rows"
	}
	return strings.Join(parts, ", ")
}

var errOverflow = errors.New("the objective's value is too large for floating point; scale the costs down")

// Why a file is not written.
const (
	noSolution       = "no solution was found"
	nothingToCertify = "there is neither a bound nor a solution"
)

// leaveUnwritten gives up a file, which may be nil, and says why. An earlier file of its name stays, and
// the warning says so, as it could pass for a new one.
func leaveUnwritten(p process, f *outputs.File, why string) {
	if f == nil {
		return
	}
	p.files.Drop(f)
	warning := why + ", so " + f.Name() + " is not written"
	if info, err := os.Stat(f.Name()); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		warning += "; the file of that name is an earlier one"
	}
	p.console.Warn(warning)
}

var plotFlag = text("plot", "draw the bound and the best solution against time to `FILE`, as SVG")

// title returns the name of the input for a picture.
func (in *input) title() string { return cmp.Or(in.model.Name, filepath.Base(in.name)) }

// writePlot draws a chart to a file, which may be nil, and returns the line of the summary that tells of it.
func writePlot(p process, f *outputs.File, chart plot.Chart) ([]string, error) {
	if f == nil || len(chart.Points) == 0 {
		leaveUnwritten(p, f, "there is no bound to draw")
		return nil, nil
	}
	return []string{"wrote the plot to " + f.Name()}, plot.Write(f, chart)
}
