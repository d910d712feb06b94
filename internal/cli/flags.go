package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/internal/solver"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/readers"
)

func toggle(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func text(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

// preset is a flag with a default. Numbers are parsed by the functions below,
// which say what they want.
func preset(name, value, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Value: value, DefaultText: value, Usage: usage}
}

func commonFlags() []cli.Flag {
	return []cli.Flag{
		text("from", "the `LAYOUT` of FILE: "+strings.Join(names(readers.Layouts(), layoutName), ", ")+" (default: detected)"),
		preset("problem", "1", "read problem `K` of a file of several"),
		text("report", "write the summary as JSON to `FILE`"),
		toggle("quiet", "print no summary or progress, only warnings and errors"),
	}
}

func layoutName(l readers.Layout) string { return string(l) }

func outputFlag() cli.Flag { return text("o", "write to `FILE` (default: standard output)") }

func writeFlags() []cli.Flag {
	return []cli.Flag{
		text("format", "the `FORMAT`: mps or lp (default: as the output's name ends, else mps)"),
		text("compress", "the `METHOD`: none, gzip or zstd (default: as the output's name ends, else none)"),
		toggle("relax", "leave out integrality, so that a solver gives the LP bound"),
	}
}

func liftFlags(level int) []cli.Flag {
	return []cli.Flag{
		preset("pi", strconv.Itoa(level), "the level `N`; 1 is the model itself"),
		preset("form", "compact", "the `FORM`: compact, paper (larger, same bound) or pitch (smaller, same guarantee)"),
		text("budget", "add at most `N` nonzeros, such as 150k or 2M"),
		text("point", "aim the budget at the LP solution in `FILE` (default: computed)"),
		preset("max-nonzeros", "500M", "refuse to write more than `N` nonzeros"),
		toggle("dry-run", "print the sizes and write no model"),
	}
}

func exportFlags() []cli.Flag {
	return []cli.Flag{
		text("dec", "write the block structure, for SCIP and GCG, to `FILE`"),
		text("spy", "draw the pattern of the matrix in the PNG `FILE`"),
	}
}

func branchFlags() []cli.Flag {
	return []cli.Flag{
		preset("depth", "1", "branch `N` levels deep"),
		preset("dir", "nodes", "write the nodes to the folder `DIR`"),
		preset("max-nodes", "10k", "refuse to write more than `N` nodes"),
	}
}

func knapsepFlags() []cli.Flag {
	return []cli.Flag{
		preset("p", "3", "the largest right-hand side `N`"),
		preset("eps", fmt.Sprint(knapsep.DefaultEps), "find every cut violated by more than `E`"),
		text("point", "separate the LP solution in `FILE`"),
		text("solver", "solve and separate in rounds with the LP solver `NAME`: "+strings.Join(solver.Names(), ", ")),
		text("rounds", "stop after `N` rounds (default: when no cut is left)"),
		toggle("lift", "separate with the items at 1 fixed, then lift them in; coefficients may pass p"),
		preset("method", "dp", "the `METHOD`: dp, or types for the paper's own on small rows"),
		preset("work", "2M", "give up on a row and right-hand side after `N` labels"),
		toggle("merge", "write the model with its cuts, not the cuts alone"),
		toggle("user-cuts", "put the cuts in a user-cut section, which HiGHS, CBC and GLPK cannot read"),
	}
}

// flagValues reads the flags of a command. Its first error sticks.
type flagValues struct {
	*cli.Context
	err error
}

func (f *flagValues) fail(message string) {
	if f.err == nil {
		f.err = usageError(message)
	}
}

// needs fails if the flag name is set, though it makes sense only with another.
func (f *flagValues) needs(name, other string) {
	if f.IsSet(name) && !f.IsSet(other) {
		f.fail(fmt.Sprintf("-%s needs -%s", name, other))
	}
}

// count returns a whole number, which may end in k, M or G, or 0 for a flag that
// has no value.
func (f *flagValues) count(name string, least, most int64) int64 {
	given := f.String(name)
	if given == "" && !f.IsSet(name) {
		return 0
	}
	v, err := strconv.ParseFloat(strings.NewReplacer("k", "e3", "m", "e6", "g", "e9").Replace(strings.ToLower(given)), 64)
	if err != nil || v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		f.fail(fmt.Sprintf("-%s is %q, want a whole number from %d to %s", name, given, least, short(float64(most))))
		return least
	}
	return int64(v)
}

// Upper limits for counts that have none of their own.
const (
	maxInt  = 1e9
	maxSize = 1e15
)

// choice returns the option that a flag names, or the zero value for a flag that
// has no value.
func choice[T ~int | ~string](f *flagValues, flag string, name func(T) string, options ...T) (chosen T) {
	given, all := strings.ToLower(f.String(flag)), names(options, name)
	if k := slices.Index(all, given); k >= 0 {
		return options[k]
	}
	if f.IsSet(flag) {
		f.fail(fmt.Sprintf("-%s is %q, want one of %s%s", flag, f.String(flag), strings.Join(all, ", "), didYouMean(given, all, "")))
	}
	return chosen
}

func names[T ~int | ~string](options []T, name func(T) string) (all []string) {
	for _, o := range options {
		all = append(all, name(o))
	}
	return all
}
