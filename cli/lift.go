package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/writers"
)

var (
	formFlag = oneOf([]extform.Form{extform.Compact, extform.Paper, extform.Pitch}, "form", "compact",
		"write this `FORM`: compact, paper (larger, with the same bound) or pitch (smaller, perhaps with a weaker bound)")
	exportFormFlag = oneOf(append(formFlag.values, extform.Cuts), "form", "compact",
		formFlag.Usage+"; or cuts (the model and a few rows, with the bound of compact for this objective)")
)

// liftFlags are those that export and branch share.
func liftFlags(level int, form cli.Flag) []cli.Flag {
	return []cli.Flag{
		preset("pi", strconv.Itoa(level), "write level `N`; level 1 is the model itself"),
		form,
		text("budget", "add at most `N` nonzeros, such as 150k or 2M"),
		text("point", "spend the budget on cutting off the LP solution in `FILE` (default: computed)"),
		preset("max-nonzeros", "500M", "refuse to write more than `N` nonzeros"),
		toggle("dry-run", "print the sizes and write no model"),
	}
}

type liftOptions struct {
	extform.Options
	dryRun bool
}

func parseLift(line *commandLine, form choice[extform.Form]) liftOptions {
	opt := extform.Options{
		Level:       int(line.count("pi", 1, maxInt)),
		Form:        form.parse(line),
		Budget:      line.count("budget", 1, maxSize),
		MaxNonzeros: line.count("max-nonzeros", 1, maxSize),
	}
	line.needs("point", "budget")
	if opt.Budget > 0 && opt.Level == 1 {
		line.fail("-budget needs -pi 2 or more, as level 1 adds nothing")
	}
	if opt.Budget > 0 && (opt.Form == extform.Paper || opt.Form == extform.Cuts) {
		line.fail("-budget needs the form compact or pitch")
	}
	return liftOptions{opt, line.Bool("dry-run")}
}

// asCovering restates the input as a covering problem if its only row is a knapsack.
func (in *input) asCovering() (err error) {
	in.model, in.point, err = knapsep.AsCovering(in.model, in.point)
	return in.coveringError(err)
}

// coveringError is [input.searchError] for work that may have restated a knapsack.
func (in *input) coveringError(err error) error {
	if errors.Is(err, knapsep.ErrTooManyCovers) {
		err = fmt.Errorf("%w, the limit for treating a knapsack as a covering problem; extform knapsep takes any size, "+
			"and extform -pi 1 converts the file", err)
	}
	return in.searchError(err)
}

// aim points a budget, if there is one, at the point of the input.
func (o *liftOptions) aim(in *input) error {
	o.Point = in.point
	if o.Budget == 0 {
		return nil
	}
	return in.checkMemory("choosing a part for the budget", budgetWork)
}

// A retry is the user's command as a refusal would suggest it, on either side of a budget.
type retry struct {
	before, after string
	hasCuts       bool // the command takes -form cuts
}

func parseRetry(line *commandLine, lift liftOptions, path string, enc writers.Options) retry {
	words := line.tableWords()
	for _, name := range []string{"form", "from", "problem", "depth", "max-nodes", "dir", "max-nonzeros", "format", "compress", "o"} {
		if line.IsSet(name) && (name != "form" || lift.Form != extform.Paper) { // a budget needs another form
			words = append(words, "-"+name, shellWord(line.String(name)))
		}
	}
	if enc.Relax {
		words = append(words, "-relax")
	}
	if line.command == "" && !line.IsSet("o") {
		if enc.Compression == writers.Plain && !line.IsSet("compress") { // these files are large
			enc.Compression = writers.Gzip
		}
		words = append(words, "-o", freeName("out", extension(enc)))
	}
	if needsDashes(path) {
		words = append(words, "--")
	}
	if path != "" {
		words = append(words, shellWord(path))
	}
	return retry{fmt.Sprintf("%s -pi %d", invocation(line.command), lift.Level), strings.Join(words, " "), line.command == ""}
}

// advise adds to the reason for a refusal a command that works. room is how many
// nonzeros each model may gain.
func (r retry) advise(reason error, lift liftOptions, room float64) error {
	budget := min(1e6, room, host.FreeMemory().Bytes/1000)
	const tighten = "for a smaller model and often a higher bound, without the level's guarantee, try extform tighten"
	if lift.Level == 1 {
		return fmt.Errorf("%w, which leaves no room for a -budget either", reason)
	}
	if budget < 1000 {
		return fmt.Errorf("%w, which leaves no room for a -budget either\n%s", reason, tighten)
	}
	others := "a lower -pi or a higher -max-nonzeros"
	if lift.Form != extform.Pitch {
		others = "-form pitch, " + others
	}
	if r.hasCuts {
		others = "-form cuts for the same bound in a small file, " + others
	}
	return fmt.Errorf("%w\nto lift only the part that raises the bound most:\n    %s -budget %s %s\nor try %s; -dry-run prints the sizes\n%s",
		reason, r.before, short(1000*float64(int(budget/1000))), r.after, others, tighten)
}
