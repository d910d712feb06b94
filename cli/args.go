package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// arguments are the words of a command line, sorted by their role. Flags may stand
// anywhere, which urfave/cli does not allow.
type arguments struct {
	command  string
	flags    []string // with their values
	operands []string
}

func (a arguments) withoutOperands() []string {
	return append(strings.Fields(invocation(a.command)), a.flags...)
}

// with returns the command with one more flag, for the user to paste.
func (a arguments) with(flag, value string) string {
	words := append(a.withoutOperands(), flag, value)
	if slices.ContainsFunc(a.operands, needsDashes) {
		words = append(words, "--")
	}
	words = append(words, a.operands...)
	for k, word := range words {
		words[k] = shellWord(word)
	}
	return strings.Join(words, " ")
}

// needsDashes reports whether a path would pass for a command or a flag.
func needsDashes(path string) bool {
	_, isCommand := findCommand(path)
	return isCommand || path != "-" && strings.HasPrefix(path, "-")
}

// splitArgs sorts the arguments, and refuses a flag that the command lacks.
func splitArgs(args []string) (a arguments, err error) {
	if len(args) > 0 && args[len(args)-1] == "--generate-bash-completion" {
		return arguments{flags: args}, nil
	}
	var used, literal []string // the names of the flags, and what follows "--"
	for k := 0; k < len(args); k++ {
		if args[k] == "--" {
			literal = args[k+1:]
			break
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(args[k], "-"), "=")
		if !strings.HasPrefix(args[k], "-") || name == "" || strings.ContainsAny(name, " <>≤≥") { // "-x1 - x2 >= -1" is no flag
			a.operands = append(a.operands, args[k])
			continue
		}
		a.flags, used = append(a.flags, args[k]), append(used, name)
		if takesValue(name) && !hasValue {
			k++
			if k == len(args) {
				a.command = commandAt(a.operands)
				return a, usageError("-" + name + " needs a value")
			}
			a.flags = append(a.flags, args[k])
		}
	}

	switch a.command = commandAt(a.operands); {
	case a.command != "":
		a.operands = a.operands[1:]
	case len(a.operands) == 0:
	case a.asksForHelp():
		return helpFor(a.operands[1:])
	default:
		if err := mistypedCommand(a.operands[0]); err != nil {
			return a, err
		}
	}
	a.operands = append(a.operands, literal...)
	for _, name := range used {
		if name == "help" || name == "h" {
			return arguments{command: a.command, flags: []string{"-help"}}, nil
		}
		if err := checkFlag(a.command, name); err != nil {
			return a, err
		}
	}
	return a, nil
}

// commandAt returns the command that words start with, if any.
func commandAt(words []string) string {
	if len(words) > 0 && slices.Contains(commandNames(), words[0]) {
		return words[0]
	}
	return ""
}

// asksForHelp tells the command help, or h, from an input of that name. An input has
// no topic after it, and the command has no use for flags.
func (a arguments) asksForHelp() bool {
	switch word := a.operands[0]; {
	case word != "help" && word != "h":
		return false
	case len(a.operands) > 1:
		return true
	default:
		return len(a.flags) == 0 && (word == "help" || !exists(word))
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func helpFor(topic []string) (arguments, error) {
	name := commandAt(topic)
	if len(topic) > 0 && name == "" {
		return arguments{}, usageError(fmt.Sprintf("there is no command %q%s", topic[0], didYouMean(topic[0], commandNames(), "")))
	}
	return arguments{command: name, flags: []string{"-help"}}, nil
}

// mistypedCommand returns an error if word is no file, but is close to a command.
func mistypedCommand(word string) error {
	if hint := didYouMean(word, commandNames(), ""); hint != "" && !strings.ContainsAny(word, "./") && !exists(word) {
		return usageError(fmt.Sprintf("there is no command or file %q%s", word, hint))
	}
	return nil
}

func (c command) flag(name string) cli.Flag {
	for _, f := range c.flags {
		if slices.Contains(f.Names(), name) {
			return f
		}
	}
	return nil
}

// takesValue reports whether the flag of this name does so in any command.
func takesValue(name string) bool {
	return slices.ContainsFunc(commands, func(c command) bool {
		f, ok := c.flag(name).(cli.DocGenerationFlag)
		return ok && f.TakesValue()
	})
}

// checkFlag returns an error, with advice, unless the command has this flag.
func checkFlag(commandName, name string) error {
	c, _ := findCommand(commandName)
	known := []string{"help"}
	for _, f := range c.flags {
		known = append(known, f.Names()...)
	}
	if commandName == "" {
		known = append(known, "version")
	}
	if slices.Contains(known, name) {
		return nil
	}
	var owners []string
	for _, other := range commands {
		if other.flag(name) != nil {
			owners = append(owners, cmp.Or(other.name, "without a command"))
		}
	}
	belongs := ""
	if len(owners) > 0 { // then it is no slip of the finger, though it may be short for a flag here
		belongs = "; it belongs to " + program + " " + strings.Join(owners, " and to "+program+" ")
		known = slices.DeleteFunc(known, func(flag string) bool { return !strings.HasPrefix(flag, name) })
	}
	return usageError("there is no flag -" + name + " here" + belongs + didYouMean(name, known, "-"))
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
