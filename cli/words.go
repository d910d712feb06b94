package cli

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
)

// grouped returns a count with its thousands marked: 20,486,608.
func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// counted returns "1 row" or "1,200 rows".
func counted[T int | int64](n T, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return grouped(int64(n)) + " " + noun + "s"
}

// scaled returns v to three digits, with the unit for each power of 1000.
func scaled(v float64, units ...string) string {
	if v >= 999.5*math.Pow(1000, float64(len(units)-1)) {
		return strconv.FormatFloat(v, 'g', 2, 64) + units[0]
	}
	for ; v >= 999.5; v /= 1000 {
		units = units[1:]
	}
	return strconv.FormatFloat(v, 'g', 3, 64) + units[0]
}

// short returns a count as the flags take it: 20.5M.
func short(v float64) string { return scaled(v, "", "k", "M", "G") }

func byteSize(v float64) string { return scaled(v, " B", " kB", " MB", " GB", " TB", " PB") }

// The digits that values of the objective are shown with. A bound carries the noise of an
// LP solver, and the value of a solution only that of a sum.
const boundDigits, valueDigits = 8, 14

// boundText returns a bound of m, rounded toward the safe side. A large one keeps some decimals.
func boundText(m *model.Model, bound float64) string {
	const decimals = 3
	digits := min(max(boundDigits, wholeDigits(bound)+decimals), valueDigits)
	return toDigits(decimal.RoundBound(bound, m.Sense(), digits), digits)
}

func valueText(v float64) string { return toDigits(v, valueDigits) }

// wholeDigits returns the number of digits of v before the point.
func wholeDigits(v float64) int { return len(strconv.FormatFloat(math.Trunc(math.Abs(v)), 'f', 0, 64)) }

// toDigits returns v to so many digits, or more if that spares it an exponent.
func toDigits(v float64, digits int) string {
	switch size := math.Abs(v); {
	case size == 0:
		return "0" // and never -0
	case math.Pow10(digits-1) <= size && size < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }

// listed joins the first few items, and counts the rest.
func listed(items []string) string {
	const shown = 8
	if len(items) > shown+1 {
		return fmt.Sprintf("%s and %s more", strings.Join(items[:shown], ", "), grouped(int64(len(items)-shown)))
	}
	return strings.Join(items, ", ")
}

var plainWord = regexp.MustCompile(`^[\w./:=+,@-]+$`)

// shellWord quotes word for a command that the user may paste.
func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
