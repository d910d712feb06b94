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

// exactly returns n operands, and fails unless there are just so many. The first is the FILE.
// It is returned empty if it is left out, and a list of clients stands in for it.
func (line *commandLine) exactly(n int, want string) []string {
	if len(line.operands) == n-1 && line.IsSet("clients") {
		return append([]string{""}, line.operands...)
	}
	if len(line.operands) != n {
		line.fail(fmt.Sprintf("want %s, found %d arguments", want, len(line.operands)))
		return make([]string, n)
	}
	return line.operands
}

// file returns the only operand.
func (line *commandLine) file() string { return line.exactly(1, "one FILE")[0] }

// all returns each value that was given to a flag.
func (line *commandLine) all(name string) (values []string) {
	for k := 0; k < len(line.flags); k++ {
		given, value, hasValue := strings.Cut(strings.TrimLeft(line.flags[k], "-"), "=")
		if !hasValue && takesValue(given) {
			k++
			value = line.flags[k]
		}
		if given == name {
			values = append(values, value)
		}
	}
	return values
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
	v, err := parseScaled(given)
	if err != nil || v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		line.fail(fmt.Sprintf("-%s is %q, want a whole number from %d to %s", name, given, least, short(float64(most))))
		return least
	}
	return int64(v)
}

// parseScaled parses a number that may end in k, M or G.
func parseScaled(given string) (float64, error) {
	return strconv.ParseFloat(strings.NewReplacer("k", "e3", "m", "e6", "g", "e9").Replace(strings.ToLower(given)), 64)
}

// amount returns a number above 0, which may end in k, M or G, or 0 for a flag that is not set.
func (line *commandLine) amount(name string) float64 {
	v, err := parseScaled(line.String(name))
	if line.IsSet(name) && (err != nil || !(0 < v && v <= maxSize)) {
		line.fail(fmt.Sprintf("-%s is %q, want a number above 0, such as 2500 or 1.5M", name, line.String(name)))
	}
	return v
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
