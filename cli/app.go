// Package cli is the extform command: its flags, its wording and its report.
//
// Each command has a file that registers it and reads top to bottom: its help and
// flags, the options that they are parsed into, its run, and its part of the report.
// The other files hold the steps that several commands share.
package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
)

const program, version = "extform", "1.3.0"

// The exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// A usageError is a fault in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

// A command is one thing that the program does.
type command struct {
	name        string // empty for the one that needs no name
	summary     string
	usage       string
	description string
	flags       []cli.Flag

	// parse turns the command line into a job. It reports faults through its argument.
	parse func(*commandLine) job
}

// A job is the options of a command, ready to be run.
type job interface {
	run(process) error
}

// A process is what a job may touch beyond its own values.
type process struct {
	console    *console.Console
	files      *outputs.Set
	interrupts *console.Interrupts
}

// commands are in the order of their files' names.
var commands []command

func register(c command) { commands = append(commands, c) }

// Run runs the program with these arguments, and returns its exit status.
func Run(args []string) int {
	p := process{console: console.New(os.Stderr, program), files: &outputs.Set{}}
	p.interrupts = console.WatchInterrupts(func() {
		p.files.Abandon()
		p.console.Print("interrupted")
		os.Exit(exitFailed)
	})
	line, err := splitArgs(args)
	if err == nil {
		err = newApp(p, line).Run(line.withoutOperands())
	}
	p.files.Abandon()
	p.console.ClearStatus()
	if err == nil {
		return exitDone
	}
	p.console.Print(err.Error())
	if errors.As(err, new(usageError)) || errors.As(err, new(outputs.ConflictError)) {
		p.console.Print(fmt.Sprintf("see %s -help", invocation(line.command)))
		return exitUsage
	}
	return exitFailed
}

// invocation returns the words that start a command: "extform branch".
func invocation(name string) string { return strings.TrimSpace(program + " " + name) }

func findCommand(name string) (c command, found bool) {
	if k := slices.IndexFunc(commands, func(c command) bool { return c.name == name }); k >= 0 {
		return commands[k], true
	}
	return c, false
}

func commandNames() (all []string) {
	for _, c := range commands {
		if c.name != "" {
			all = append(all, c.name)
		}
	}
	return all
}

// newApp describes the commands to urfave/cli. That never sees the operands, as it
// would take the first for a command, even after "--".
func newApp(p process, args arguments) *cli.App {
	twoDashes := cli.FlagStringer // the help shows flags as the manual does, with one
	cli.FlagStringer = func(f cli.Flag) string { return strings.Replace(twoDashes(f), "--", "-", 1) }
	cli.HelpFlag = &cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Usage: "show this help", DisableDefaultText: true}
	cli.VersionFlag = toggle("version", "print the version")
	wrongUsage := func(_ *cli.Context, err error, _ bool) error { return usageError(err.Error()) }

	app := &cli.App{
		Name:                 program,
		Version:              version,
		EnableBashCompletion: true,
		OnUsageError:         wrongUsage,
		ExitErrHandler:       func(*cli.Context, error) {}, // Run decides
		Writer:               os.Stdout,
		ErrWriter:            os.Stderr,
	}
	for _, c := range commands {
		action := func(flags *cli.Context) error {
			line := &commandLine{Context: flags, arguments: args}
			line.explainSecondOperand()
			job := c.parse(line)
			line.guardFiles(p.files)
			if line.err != nil {
				return line.err
			}
			p.console.SetQuiet(line.Bool("quiet"))
			return job.run(p)
		}
		if c.name == "" {
			app.Usage, app.UsageText, app.Description, app.Flags, app.Action = c.summary, c.usage, c.description, c.flags, action
			continue
		}
		app.Commands = append(app.Commands, &cli.Command{
			Name: c.name, Usage: c.summary, UsageText: c.usage, Description: c.description, Flags: c.flags, Action: action,
			OnUsageError: wrongUsage, HideHelpCommand: true,
		})
	}
	return app
}
