package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

func toggle(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func text(name, usage string) cli.Flag { return preset(name, "", usage) }

// preset is a flag with a default. Numbers are parsed by [commandLine.count], which
// says what it wants.
func preset(name, value, usage string) *cli.StringFlag {
	return &cli.StringFlag{Name: name, Value: value, DefaultText: value, Usage: usage}
}

// A choice is a flag that names one of a few values.
type choice[T ~int | ~string] struct {
	*cli.StringFlag
	values []T
}

// oneOf returns a choice, whose values go by the names that they print as.
func oneOf[T ~int | ~string](values []T, name, value, usage string) choice[T] {
	return choice[T]{preset(name, value, usage), values}
}

func (c choice[T]) options() []string { return names(c.values) }

// parse returns the value that was chosen, or the zero value if there is none.
func (c choice[T]) parse(line *commandLine) (chosen T) {
	given, all := line.String(c.Name), c.options()
	if k := slices.Index(all, strings.ToLower(given)); k >= 0 {
		return c.values[k]
	}
	if line.IsSet(c.Name) {
		line.fail(fmt.Sprintf("-%s is %q, want one of %s%s", c.Name, given, strings.Join(all, ", "), didYouMean(given, all, "")))
	}
	return chosen
}

func names[T ~int | ~string](values []T) (all []string) {
	for _, v := range values {
		all = append(all, fmt.Sprint(v))
	}
	return all
}

// A commandLine gives a command its flags and operands, once, to make its options
// from. Its first error sticks.
type commandLine struct {
	*cli.Context
	arguments
	err error
}

// hasFlag reports whether the command takes this flag.
func (line *commandLine) hasFlag(name string) bool {
	c, _ := findCommand(line.command)
	return c.flag(name) != nil
}

func (line *commandLine) fail(message string) {
	if line.err == nil {
		line.err = usageError(message)
	}
}

// exactly returns n operands, and fails unless there are just so many.
func (line *commandLine) exactly(n int, want string) []string {
	if len(line.operands) != n {
		line.fail(fmt.Sprintf("want %s, found %d arguments", want, len(line.operands)))
		return make([]string, n)
	}
	return line.operands
}

// file returns the only operand.
func (line *commandLine) file() string {
	for _, flag := range []string{"o", "dir"} {
		if len(line.operands) == 2 && line.hasFlag(flag) && !line.IsSet(flag) {
			meant := arguments{line.command, line.flags, line.operands[:1]}
			line.fail("want one FILE, found 2 arguments; to write to the second, name it with -" + flag + ":\n    " + meant.with("-"+flag, line.operands[1]))
		}
	}
	return line.exactly(1, "one FILE")[0]
}

// needs fails if the flag name is set, though it makes sense only with another.
func (line *commandLine) needs(name, other string) {
	if line.IsSet(name) && !line.IsSet(other) {
		line.fail(fmt.Sprintf("-%s needs -%s", name, other))
	}
}

// Upper limits for counts that have none of their own.
const (
	maxInt  = 1e9
	maxSize = 1e15
)

// count returns a whole number, which may end in k, M or G, or 0 for a flag that
// has no value.
func (line *commandLine) count(name string, least, most int64) int64 {
	given := line.String(name)
	if given == "" && !line.IsSet(name) {
		return 0
	}
	v, err := strconv.ParseFloat(strings.NewReplacer("k", "e3", "m", "e6", "g", "e9").Replace(strings.ToLower(given)), 64)
	if err != nil || v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		line.fail(fmt.Sprintf("-%s is %q, want a whole number from %d to %s", name, given, least, short(float64(most))))
		return least
	}
	return int64(v)
}

// positive returns a number above 0, or 0 for a flag that is not set.
func (line *commandLine) positive(name string) float64 {
	v, err := strconv.ParseFloat(line.String(name), 64)
	if line.IsSet(name) && (err != nil || !(0 < v && v <= maxInt)) {
		line.fail(fmt.Sprintf("-%s is %q, want a number above 0 and not huge, such as 0.5 or 3", name, line.String(name)))
	}
	return v
}

// duration returns a time above 0, or 0 for a flag that is not set. A number without
// a unit is seconds.
func (line *commandLine) duration(name string) time.Duration {
	given := line.String(name)
	d, err := time.ParseDuration(given)
	if plain, notPlain := strconv.ParseFloat(given, 64); notPlain == nil {
		d, err = time.ParseDuration(strconv.FormatFloat(plain, 'f', -1, 64) + "s")
	}
	if line.IsSet(name) && (err != nil || d <= 0) {
		line.fail(fmt.Sprintf("-%s is %q, want a time above 0 and below 200 years, such as 10s, 5m or plain seconds", name, given))
	}
	return d
}
