package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/extform/extform/internal/scan"
)

// A Kind is what a cell holds.
type Kind uint8

// The kinds of cells.
const (
	Text Kind = iota
	Number
	Yes
	No
	Missing  // it is empty, or says so
	Infinite // it says that there is no way
)

var cellWords = map[string]Kind{
	"x": Yes, "y": Yes, "yes": Yes, "true": Yes, "✓": Yes, "✔": Yes, "ja": Yes, "wahr": Yes, "oui": Yes, "vrai": Yes, "sí": Yes,
	"n": No, "no": No, "false": No, "nein": No, "falsch": No, "non": No, "faux": No,
	"-": Missing, "–": Missing, "—": Missing, "na": Missing, "n/a": Missing, "#n/a": Missing,
	"nan": Missing, "null": Missing, "none": Missing, "<null>": Missing, "<na>": Missing, "nat": Missing,
	"inf": Infinite, "infinity": Infinite, "∞": Infinite,
}

var (
	// spelledNumber matches a number in any notation, once it has no currency and no unit.
	spelledNumber = regexp.MustCompile(`^[-+]?[.,]?\d[\d.,'’ \x{a0}\x{202f}]*([eE][-+]?\d+)?$`)
	// clockTime matches 1:07 and 1:07:30, also after the days that pandas writes.
	clockTime = regexp.MustCompile(`^(?:(\d{1,4}) days?,? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
)

// units gives the usual spelling of each unit that may follow a distance.
var units = map[string]string{
	"m": "m", "meter": "m", "meters": "m", "metre": "m", "metres": "m", "km": "km", "ft": "ft", "feet": "ft",
	"mi": "mi", "mile": "mi", "miles": "mi", "s": "s", "sec": "s", "secs": "s", "seconds": "s",
	"min": "min", "mins": "min", "minute": "min", "minutes": "min", "h": "h", "hr": "h", "hrs": "h", "hour": "h", "hours": "h",
}

// ClockUnit is the unit of cells such as 1:07, whose value is in minutes.
const ClockUnit = "h:mm"

// Minutes returns the minutes in a time such as 1:07 or 1:07:30.
func Minutes(text string) (minutes float64, ok bool) {
	parts := clockTime.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	seconds := 0.0
	for k, size := range []float64{24 * 3600, 3600, 60, 1} {
		count, _ := strconv.ParseFloat(parts[k+1], 64) // a part that is left out is 0
		seconds += count * size
	}
	return seconds / 60, true
}

const currencies = "$€£¥"

func withoutCurrency(cell string) string { return strings.Trim(cell, currencies+" \u00a0") }

// cutUnit splits a cell such as "2 km". It returns any other cell whole.
func cutUnit(cell string) (number, unit string) {
	number = strings.TrimRightFunc(cell, func(r rune) bool { return r < utf8.RuneSelf && scan.IsLetter(byte(r)) })
	if unit = units[strings.ToLower(cell[len(number):])]; unit == "" {
		return cell, ""
	}
	return strings.TrimRight(number, " \u00a0\u202f"), unit
}

// bare returns a cell without its currency or unit.
func bare(cell string) string {
	number, _ := cutUnit(cell)
	return withoutCurrency(number)
}

// KindOf tells what a cell holds, by its look alone.
func KindOf(cell string) Kind {
	switch {
	case cell == "":
		return Missing
	case isPlainNumber(cell):
		return Number
	case !strings.ContainsAny(cell, "0123456789"):
		return cellWords[strings.ToLower(cell)]
	case spelledNumber.MatchString(bare(cell)), clockTime.MatchString(cell):
		return Number
	}
	return Text
}

// isPlainNumber spares nearly all numbers the slower patterns.
func isPlainNumber(cell string) bool {
	for k := range len(cell) {
		if c := cell[k]; !scan.IsDigit(c) && (k == 0 || c != '.' && c != ',') {
			return false
		}
	}
	return true
}

// Label returns the label in a cell. Labels that look alike are one: an accent may follow
// its letter, and a blank be a no-break one.
func Label(cell string) string {
	for k := range len(cell) {
		if cell[k] >= utf8.RuneSelf {
			return norm.NFC.String(strings.ReplaceAll(cell, "\u00a0", " "))
		}
	}
	return cell
}
