package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// flagsFirst orders the arguments as urfave/cli needs them: the command, the
// flags, and then the rest. It refuses a flag that the command lacks.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) > 0 && args[len(args)-1] == "--generate-bash-completion" {
		return args, nil
	}
	all := slices.Clone(app.Flags)
	for _, command := range app.Commands {
		all = append(all, command.Flags...)
	}
	var flags, used, rest []string
	for k := 0; k < len(args); k++ {
		if args[k] == "--" {
			rest = append(rest, args[k+1:]...)
			break
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(args[k], "-"), "=")
		if !strings.HasPrefix(args[k], "-") || name == "" || strings.ContainsAny(name, " <>≤≥") { // "-x1 - x2 >= -1" is no flag
			rest = append(rest, args[k])
			continue
		}
		flags, used = append(flags, args[k]), append(used, name)
		if f, ok := findFlag(all, name).(cli.DocGenerationFlag); ok && f.TakesValue() && !hasValue {
			if k++; k == len(args) {
				return args, usageError("-" + name + " needs a value")
			}
			flags = append(flags, args[k])
		}
	}

	known, ordered := append(slices.Clone(app.Flags), cli.VersionFlag), []string(nil)
	if name := commandName(app, rest); name != "" {
		known, ordered, rest = app.Command(name).Flags, []string{name}, rest[1:]
	} else if len(rest) > 0 && rest[0] == "help" {
		return helpFor(app, rest[1:])
	} else if len(rest) > 0 {
		if err := mistypedCommand(app, rest[0]); err != nil {
			return nil, err
		}
	}
	for _, name := range used {
		if name == "help" || name == "h" {
			return append(ordered, "-help"), nil
		}
		if findFlag(known, name) == nil {
			return ordered, unknownFlag(app, known, name)
		}
	}
	return slices.Concat(ordered, flags, []string{"--"}, rest), nil
}

// commandName returns the command that args start with, if any.
func commandName(app *cli.App, args []string) string {
	if len(args) > 0 && args[0] != "help" && app.Command(args[0]) != nil {
		return args[0]
	}
	return ""
}

func helpFor(app *cli.App, topic []string) ([]string, error) {
	if len(topic) > 0 && commandName(app, topic) == "" {
		return nil, usageError(fmt.Sprintf("there is no command %q%s", topic[0], didYouMean(topic[0], commandNames(app), "")))
	}
	return append(topic[:min(len(topic), 1)], "-help"), nil
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, f := range flags {
		if slices.Contains(f.Names(), name) {
			return f
		}
	}
	return nil
}

func unknownFlag(app *cli.App, known []cli.Flag, name string) error {
	options := []string{"help"}
	for _, f := range known {
		options = append(options, f.Names()...)
	}
	hint := didYouMean(name, options, "-")
	for _, command := range app.Commands {
		if hint == "" && findFlag(command.Flags, name) != nil {
			hint = "; it belongs to extform " + command.Name
		}
	}
	return usageError("there is no flag -" + name + " here" + hint)
}

func commandNames(app *cli.App) (all []string) {
	for _, command := range app.Commands {
		all = append(all, command.Name)
	}
	return all
}

// mistypedCommand returns an error if word is no file, but is close to a command.
func mistypedCommand(app *cli.App, word string) error {
	if hint := didYouMean(word, commandNames(app), ""); hint != "" && !strings.ContainsAny(word, "./") {
		if _, err := os.Stat(word); err != nil {
			return usageError(fmt.Sprintf("there is no command or file %q%s", word, hint))
		}
	}
	return nil
}

// didYouMean names the option closest to word, or is empty if none is close.
func didYouMean(word string, options []string, dash string) string {
	best, closest := 0.75, ""
	for _, option := range options {
		if score := smetrics.JaroWinkler(strings.ToLower(word), option, 0.6, 4); score > best {
			best, closest = score, option
		}
	}
	if closest == "" {
		return ""
	}
	return "; did you mean " + dash + closest + "?"
}
