// Package cli is the extform command: its flags, files and messages.
package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

const version = "1.0.0"

// The exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// A usageError is a fault in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

// Run runs the command with these arguments, and returns its exit status.
func Run(args []string) int {
	s := newSession()
	defer s.watchSignals()()
	app := newApp(s)
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.Run(append([]string{app.Name}, args...))
	}
	s.outputs.abandon()
	if err == nil {
		return exitDone
	}
	s.print(err.Error())
	if usage := usageError(""); errors.As(err, &usage) {
		s.print("see " + strings.TrimSpace(app.Name+" "+commandName(app, args)) + " -help")
		return exitUsage
	}
	return exitFailed
}

func newApp(s *session) *cli.App {
	twoDashes := cli.FlagStringer // the help shows flags as the manual does, with one
	cli.FlagStringer = func(f cli.Flag) string { return strings.Replace(twoDashes(f), "--", "-", 1) }
	cli.HelpFlag = &cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Usage: "show this help", DisableDefaultText: true}
	cli.VersionFlag = toggle("version", "print the version")
	wrongUsage := func(_ *cli.Context, err error, _ bool) error { return usageError(err.Error()) }

	app := &cli.App{
		Name:      "extform",
		Version:   version,
		Usage:     "write bounded-pitch formulations and knapsack cuts for MIP solvers",
		UsageText: "extform [flags] FILE\nextform COMMAND [flags] FILE",
		Description: `Writes the level-π formulation of the covering rows of FILE. Its LP relaxation
satisfies every valid inequality of pitch at most π.

   extform -pi 2 scp41.txt > out.mps.gz         gzip, as the name asks
   extform -pi 3 -dry-run scp41.txt             sizes only
   extform -budget 100k -o out.lp scp46.txt     lift only what raises the bound most
   extform -pi 1 -o model.lp model.mps          convert

FILE may be -, and may be packed with gzip, bzip2 or zstd. Flags may follow it.
The exit status is 0 if done, 1 if failed, 2 for wrong usage.`,
		Flags:  slices.Concat(liftFlags(2), exportFlags(), []cli.Flag{outputFlag()}, writeFlags(), commonFlags()),
		Action: s.action(1, s.export),
		Commands: []*cli.Command{{
			Name:      "knapsep",
			Usage:     "separate knapsack cuts and write a cut file",
			UsageText: "extform knapsep [flags] (-point FILE | -solver NAME) FILE",
			Description: `Finds violated cuts α·x ≥ q with α in {0..q} and q up to p, for each row of FILE.

   extform knapsep -point lp.sol model.mps > cuts.lp
   extform knapsep -p 8 -lift -solver clp -merge -o tight.mps model.mps`,
			Flags:  slices.Concat(knapsepFlags(), []cli.Flag{outputFlag()}, writeFlags(), commonFlags()),
			Action: s.action(1, s.knapsep),
		}, {
			Name:      "branch",
			Usage:     "split a covering problem into independent models by vector branching",
			UsageText: "extform branch [flags] FILE",
			Description: `Writes one model for each node, and manifest.json. Every solution lies in exactly one node.

   extform branch -depth 2 -dir nodes steiner27.stn
   extform branch -pi 2 -budget 50k -compress gzip scp46.txt`,
			Flags:  slices.Concat(branchFlags(), liftFlags(1), writeFlags(), commonFlags()),
			Action: s.action(1, s.branch),
		}, {
			Name:      "check",
			Usage:     "tell the pitch and the validity of one inequality",
			UsageText: "extform check [flags] FILE INEQUALITY",
			Description: `Prints valid, invalid with a 0/1 counterexample, or undecided. The exit status is 0 for all three.

   extform check cycle5.scp "x1 + x2 + x3 + x4 + x5 >= 3"
   extform check -row budget model.lp "x + y + z <= 2"`,
			Flags:  append([]cli.Flag{text("row", "check against the knapsack row of this `NAME` alone")}, commonFlags()...),
			Action: s.action(2, s.check),
		}, completionCommand()},

		EnableBashCompletion: true,
		OnUsageError:         wrongUsage,
		ExitErrHandler:       func(*cli.Context, error) {}, // Run decides
		Writer:               os.Stdout,
		ErrWriter:            os.Stderr,
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = wrongUsage, true
	}
	return app
}

// action wraps a command that takes so many arguments.
func (s *session) action(args int, run func(*flagValues) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if c.NArg() != args {
			want := [...]string{1: "one FILE", 2: "a FILE and an INEQUALITY in quotes"}[args]
			return usageError(fmt.Sprintf("want %s, found %d arguments", want, c.NArg()))
		}
		s.quiet = c.Bool("quiet")
		s.report.Command = strings.Replace(c.Command.Name, c.App.Name, "export", 1)
		return run(&flagValues{Context: c})
	}
}
