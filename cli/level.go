package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
)

// This is the export with -form cuts, which searches where the other forms build.

func levelFlags() []cli.Flag {
	return []cli.Flag{
		text("time", "with -form cuts, stop after the time `D`, such as 10s, 5m or a number of seconds; the output may vary from run to run"),
		toggle("cuts-only", "with -form cuts, write the cuts without the model's rows and objective"),
	}
}

type levelOptions struct {
	exportOptions
	time     time.Duration
	cutsOnly bool
}

// parseLevel returns the job for -form cuts, or the plain export for any other form.
func parseLevel(line *commandLine, export exportOptions) job {
	if export.lift.Form != extform.Cuts {
		for _, name := range []string{"time", "cuts-only"} {
			if line.IsSet(name) {
				line.fail("-" + name + " needs -form cuts, or a command such as tighten")
			}
		}
		return export
	}
	if line.IsSet("dec") {
		line.fail("-dec does not go with -form cuts, whose file has no blocks")
	}
	if line.IsSet("max-nonzeros") {
		line.fail("-max-nonzeros does not go with -form cuts, whose size is not known beforehand; -time limits its search")
	}
	export.wantsFeasible = true
	return levelOptions{export, line.duration("time"), line.Bool("cuts-only")}
}

func (o levelOptions) run(p process) error {
	rep, files, in, err := o.begin(p)
	if err != nil {
		return err
	}
	if !o.lift.dryRun {
		if err := files.model.checkFits(fileSize(in.model, o.output.encoding)); err != nil {
			return err
		}
	}
	if err := in.checkMemory("finding the cuts", lpWork); err != nil {
		return err
	}

	// The context lasts while the files are written, so that a late interrupt costs no cuts.
	ctx, done := p.interrupts.Context()
	defer done()
	found, failure := o.search(ctx, p.console, in)
	if found == nil {
		return failure
	}
	rep.Level = &levelReport{o.lift.Level, number(found.LPBound), number(found.Bound), number(found.Upper), found.Converged, len(found.Cuts), found.Unproved}
	bounds := o.bounds(in.model, found)
	if o.lift.dryRun {
		if err := printResult(p, strings.Join(append(bounds, ""), "\n")); err != nil {
			return err
		}
		return errors.Join(failure, rep.finish(p, "a dry run, so no model was written"))
	}
	file, _ := withCuts(in.model, nil, !o.cutsOnly, false)
	found.AddTo(file, in.model)
	written, err := files.write(p.console, rep, file)
	if err == nil {
		err = rep.finish(p, append(bounds, "wrote "+written)...)
	}
	return files.model.endSearch(failure, len(found.Cuts), err)
}

// search is [extform.FindCuts] for a process that has already spent some of its time. A search that
// is stopped before it has a bound gives no cuts, and values that are not numbers.
func (o levelOptions) search(ctx context.Context, con *console.Console, in *input) (*extform.LevelCuts, error) {
	if o.time > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, timeLeft(con, o.time))
		defer cancel()
	}
	con.TimedStatus(solvingTheLP)
	found, err := extform.FindCuts(ctx, in.model, extform.CutOptions{Level: o.lift.Level, Progress: func(c extform.LevelCuts) {
		con.TimedStatus(boundStatus(in.model, c.Bound, len(c.Cuts)) + upperText(in.model, ", the level has", c.Upper))
	}})
	con.ClearStatus()

	why := "the LP solver failed"
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		why, err = "the time is up", nil
	case errors.Is(err, context.Canceled):
		why = "it was interrupted"
	case found == nil:
		return nil, in.coveringError(err)
	}
	switch {
	case found == nil:
		con.Warn("the search did not converge, as " + why + " before the LP relaxation was solved; there are no cuts and no bound")
		found = &extform.LevelCuts{LPBound: math.NaN(), Bound: math.NaN(), Upper: math.NaN()}
	case !found.Converged:
		con.Warn("the search did not converge, as " + why + "; the cuts are valid, but their bound may be short of the level's")
	case found.CoveringRows == 0 && o.lift.Level > 1:
		con.Warn("the model has no covering rows, so it gets no cuts; " + whatCovers)
	}
	return found, in.searchError(err)
}

// bounds returns what a search achieved, as a small table.
func (o levelOptions) bounds(m *model.Model, found *extform.LevelCuts) (lines []string) {
	if math.IsNaN(found.Bound) {
		return nil
	}
	level := fmt.Sprintf("level %d bound", o.lift.Level)
	add := func(key, value string) { lines = append(lines, fmt.Sprintf("%-*s  %s", len(level), key, value)) }
	add("LP bound", boundText(m, found.LPBound))
	reached := boundText(m, found.Bound) + ", with " + counted(len(found.Cuts), "cut")
	if !found.Converged {
		reached = limitWords[m.Maximize] + reached + upperText(m, ", and", found.Upper)
	}
	add(level, reached)
	if found.Unproved {
		add("", "these LP values are unproved, as the proof needs bounds on columns that have none")
	}
	return lines
}

// limitWords say on which side of a value another lies: above it, or else below.
var limitWords = map[bool]string{false: "at least ", true: "at most "}

// upperText tells of the far end of the range of a level's bound, if that is known.
func upperText(m *model.Model, lead string, upper float64) string {
	if !isFinite(upper) {
		return ""
	}
	opposite := &model.Model{Maximize: !m.Maximize} // to round the other way
	return lead + " " + limitWords[opposite.Maximize] + boundText(opposite, upper)
}

type levelReport struct {
	Level     int    `json:"pi"`
	LPBound   number `json:"lp_bound"`
	Bound     number `json:"bound"`
	Upper     number `json:"upper"`
	Converged bool   `json:"converged"`
	Cuts      int    `json:"cuts"`
	Unproved  bool   `json:"unproved,omitempty"`
}
