package sheet

import (
	"regexp"
	"strings"
)

const formulaStart = `[=+\-@＝＋－＠]`

var (
	// formula matches what a spreadsheet would run, also behind the apostrophes that guard it.
	formula        = regexp.MustCompile(`^'*([\t\r]|[\s\pZ]*` + formulaStart + `)`)
	negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?$`)
	// breaksUp matches a label that some separator would split, or split into a formula.
	breaksUp = regexp.MustCompile(`[",;|\t\r\n]|^[\s\pZ]|[ :]` + formulaStart)
)

// Cell returns a label as a cell of a CSV file. It stays as it was typed, so that a join
// finds it, unless a spreadsheet would run it: then an apostrophe goes before it. Quotes
// keep it in one piece whichever separator the spreadsheet expects.
func Cell(label string) string {
	if formula.MatchString(label) && !negativeNumber.MatchString(label) {
		label = "'" + label
	}
	if breaksUp.MatchString(label) {
		return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
	}
	return label
}

// IsGuarded reports whether text starts with an apostrophe that [Cell] has put there.
func IsGuarded(text string) bool { return strings.HasPrefix(text, "'") && formula.MatchString(text) }
