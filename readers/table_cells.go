package readers

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// A cellKind is what a cell of a table holds.
type cellKind uint8

const (
	cellText cellKind = iota
	cellNumber
	cellYes
	cellNo
	cellMissing  // it is empty, or says so
	cellInfinite // it says that there is no way
)

var cellWords = map[string]cellKind{
	"x": cellYes, "y": cellYes, "yes": cellYes, "true": cellYes, "✓": cellYes, "✔": cellYes,
	"n": cellNo, "no": cellNo, "false": cellNo,
	"-": cellMissing, "–": cellMissing, "—": cellMissing, "na": cellMissing, "n/a": cellMissing, "#n/a": cellMissing,
	"nan": cellMissing, "null": cellMissing, "none": cellMissing,
	"inf": cellInfinite, "infinity": cellInfinite, "∞": cellInfinite,
}

// spelledNumber matches a number in any notation, once it has no sign of a currency.
var spelledNumber = regexp.MustCompile(`^[-+]?[.,]?\d[\d.,'’ \x{a0}\x{202f}]*([eE][-+]?\d+)?$`)

func withoutCurrency(cell string) string { return strings.Trim(cell, "$€£¥ \u00a0") }

func kindOf(cell string) cellKind {
	switch {
	case cell == "":
		return cellMissing
	case spelledNumber.MatchString(withoutCurrency(cell)):
		return cellNumber
	}
	return cellWords[strings.ToLower(cell)]
}

// A notation is the way in which a table writes its numbers. One decimal mark holds
// for all of them, and the other of point and comma may then group thousands.
type notation struct {
	src       *source.File
	separator byte
	mark      byte   // 0 until a cell has shown it
	witness   string // the cell that showed it, and its line
}

var (
	// eitherWay matches 1.234 and 1,234, whose mark may be one of thousands.
	eitherWay = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	inGroups  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\D\d{3})+$`)
	ungroup   = strings.NewReplacer(".", "", ",", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", "")
)

// markOf returns the decimal mark that a number shows, or 0 if it shows none.
func markOf(cell string) byte {
	last := strings.LastIndexAny(cell, ".,")
	switch {
	case last < 0 || eitherWay.MatchString(cell):
		return 0
	case strings.IndexByte(cell, cell[last]) < last: // a mark that repeats groups thousands
		return '.' + ',' - cell[last]
	}
	return cell[last]
}

// learn takes the decimal mark from a cell that shows it, unless the mark is known.
func (n *notation) learn(cell string, line int) {
	if n.mark == 0 && strings.ContainsAny(cell, ".,") && kindOf(cell) == cellNumber {
		n.settle(markOf(withoutCurrency(cell)), cell, line)
	}
}

func (n *notation) settle(mark byte, cell string, line int) {
	n.mark, n.witness = mark, fmt.Sprintf("%s in line %d", scan.Quote(cell), line)
}

// value returns the kind of a cell, and its value if it is a number.
func (n *notation) value(cell string, line int) (cellKind, float64, error) {
	if v, ok := n.plain(cell); ok {
		return cellNumber, v, nil
	}
	if kind := kindOf(cell); kind != cellNumber {
		return kind, 0, nil
	}
	v, err := n.spelled(withoutCurrency(cell), line)
	return cellNumber, v, err
}

// plain reads digits with at most one decimal mark, as nearly all cells are. Up to 15
// digits and a power of ten are exact, so their quotient is rounded correctly.
func (n *notation) plain(cell string) (v float64, ok bool) {
	if cell == "" || !scan.IsDigit(cell[0]) {
		return 0, false
	}
	var digits int64
	decimals := -1
	for k := range len(cell) {
		switch c := cell[k]; {
		case scan.IsDigit(c):
			digits = 10*digits + int64(c-'0')
		case c == n.mark && decimals < 0:
			decimals = len(cell) - 1 - k
		default:
			return 0, false
		}
	}
	if len(cell) > 15 {
		v, err := scan.Number([]byte(strings.Replace(cell, ",", ".", 1)))
		return v, err == nil
	}
	return float64(digits) / math.Pow10(max(decimals, 0)), true
}

// spelled reads a number that may have a sign, an exponent and groups of thousands.
func (n *notation) spelled(cell string, line int) (float64, error) {
	n.learn(cell, line)
	if n.mark == 0 && eitherWay.MatchString(cell) {
		if err := n.assume(cell, line); err != nil {
			return 0, err
		}
	}
	if mark := markOf(cell); mark != 0 && mark != n.mark {
		return 0, fmt.Errorf("found %s, but %s has another decimal mark", scan.Quote(cell), n.witness)
	}
	whole, fraction, hasFraction := strings.Cut(cell, string(n.mark))
	if inGroups.MatchString(whole) {
		whole = ungroup.Replace(whole)
	}
	if hasFraction {
		whole += "." + fraction
	}
	v, err := scan.Number([]byte(whole))
	if err != nil {
		return 0, errors.New("found " + scan.Quote(cell) + ", want a finite number")
	}
	return v + 0, nil // which is never -0
}

// assume settles the mark of a number such as 1.234 by the separator of the cells:
// commas go with a decimal point, and semicolons with a decimal comma.
func (n *notation) assume(cell string, line int) error {
	mark := cell[len(cell)-len(".234")]
	if (mark == ',') != (n.separator == ';') {
		return fmt.Errorf("the mark in %s could be one of decimals or of thousands; save the numbers without marks of thousands, "+
			"or with two or four decimals", scan.Quote(cell))
	}
	if n.separator != ',' {
		n.src.Notice(line, "took the mark in "+scan.Quote(cell)+" for one of decimals, not of thousands")
	}
	n.settle(mark, cell, line)
	return nil
}
