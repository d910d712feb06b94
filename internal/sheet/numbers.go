package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// A Notation is the way in which a table writes its numbers. One decimal mark holds
// for all of them, and the other of point and comma may then group thousands.
type Notation struct {
	src       *source.File
	separator byte
	mark      byte   // 0 until a cell has shown it
	witness   string // the cell that showed it, and its line

	unit        string // of the distances, if they have one
	unitless    bool   // they are known to have none
	unitWitness string // the first distance that is not 0, and its line

	money map[string]money // the first sum among the weights, the costs and the distances
}

// money is a cell with the sign of a currency.
type money struct {
	currency rune
	witness  string
}

// Notation learns how the sample writes the numbers in the columns of distances, and in
// those of weights, costs and coordinates.
func (s *Sheet) Notation(distances, others []*Column) *Notation {
	n := &Notation{src: s.File, separator: s.Separator, mark: s.Mark, witness: "the format", money: map[string]money{}}
	columns := slices.Concat(others, distances)
	hasMarks := false
	for _, r := range s.Sample {
		for _, c := range columns {
			if cell := r.Cell(c.Index); n.mark == 0 && strings.ContainsAny(cell, ".,") {
				n.learn(cell, r.Line)
				hasMarks = true
			}
		}
	}
	if hasMarks && n.mark == 0 {
		n.learnThousands(s.Sample, distances)
	}
	return n
}

// learnThousands looks at distances such as "1,580", whose mark is not the decimal one that goes
// with the separator. It groups thousands if whole numbers in the hundreds stand beside it,
// and none in the thousands does.
func (n *Notation) learnThousands(lines []Record, columns []*Column) {
	var marked string
	var line, longest int
	for _, r := range lines {
		for _, c := range columns {
			switch number := bare(r.Cell(c.Index)); {
			case strings.Trim(number, "0123456789") == "":
				longest = max(longest, len(number))
			case marked == "" && eitherWay.MatchString(number) && !n.isUsual(number):
				marked, line = number, r.Line
			}
		}
	}
	if marked != "" && longest == len("900") {
		n.settleAsThousands(marked, line)
	}
}

func hasUnit(cell string) bool {
	_, unit := cutUnit(cell)
	return unit != ""
}

func (n *Notation) settleAsThousands(cell string, line int) {
	n.src.Notice(line, "took the mark in "+scan.Quote(cell)+" for one of thousands, not of decimals")
	n.settle(otherMark(lastMark(cell)), cell, line)
}

// isUsual reports whether the mark of a number such as 1.234 is the decimal mark that goes
// with the separator: a comma between semicolons, and else a point.
func (n *Notation) isUsual(number string) bool {
	return (lastMark(number) == ',') == (n.separator == ';')
}

func lastMark(number string) byte { return number[len(number)-len(".234")] }

func otherMark(mark byte) byte { return '.' + ',' - mark }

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
		return otherMark(cell[last])
	}
	return cell[last]
}

// learn takes the decimal mark from a cell that shows it, unless the mark is known.
func (n *Notation) learn(cell string, line int) {
	if n.mark == 0 && strings.ContainsAny(cell, ".,") && !strings.Contains(cell, ":") && KindOf(cell) == Number && markOf(bare(cell)) != 0 {
		n.settle(markOf(bare(cell)), cell, line)
	}
}

func (n *Notation) settle(mark byte, cell string, line int) {
	n.mark, n.witness = mark, witnessOf(cell, line)
}

func witnessOf(cell string, line int) string {
	return fmt.Sprintf("%s in line %d", scan.Quote(cell), line)
}

// checkCurrency refuses a sum of money if another of these things has had another currency.
func (n *Notation) checkCurrency(things, cell string, line int) error {
	at := strings.IndexAny(cell, currencies)
	if at < 0 || KindOf(cell) != Number {
		return nil
	}
	currency, _ := utf8.DecodeRuneInString(cell[at:])
	switch first, found := n.money[things]; {
	case !found:
		n.money[things] = money{currency, witnessOf(cell, line)}
	case first.currency != currency:
		return fmt.Errorf("found %s, but %s has another currency; give all %s in one", scan.Quote(cell), first.witness, things)
	}
	return nil
}

// Value returns the kind of a cell, and its value if it is a number. A cell with a unit is text.
func (n *Notation) Value(cell string, line int) (Kind, float64, error) {
	if v, ok := n.plain(cell); ok {
		return Number, v, nil
	}
	if kind := KindOf(cell); kind != Number {
		return kind, 0, nil
	}
	if hasUnit(cell) || strings.Contains(cell, ":") {
		return Text, 0, nil
	}
	v, err := n.spelled(withoutCurrency(cell), line)
	return Number, v, err
}

// Amount is [Notation.Value] for a weight or a cost. Those are seldom given to three
// decimals, so a mark that nothing else has explained groups thousands if it is unusual, or
// stands in a sum of money. All such things, which are "weights" or "costs", must have one currency.
func (n *Notation) Amount(things, cell string, line int) (Kind, float64, error) {
	if v, ok := n.plain(cell); ok {
		return Number, v, nil
	}
	if err := n.checkCurrency(things, cell, line); err != nil {
		return Number, 0, err
	}
	switch number := withoutCurrency(cell); {
	case n.mark != 0 || !eitherWay.MatchString(number):
	case number != cell:
		cell = ungroup.Replace(number)
	case !n.isUsual(number):
		n.settleAsThousands(number, line)
	}
	return n.Value(cell, line)
}

// Distance is [Notation.Value] for a distance, which may have a unit or be a time such as 1:07.
// All distances but 0 must have the same unit, or none.
func (n *Notation) Distance(cell string, line int) (Kind, float64, error) {
	if v, ok := n.plain(cell); ok && n.unitless {
		return Number, v, nil
	}
	return n.distanceWithUnit(cell, line)
}

func (n *Notation) distanceWithUnit(cell string, line int) (Kind, float64, error) {
	if err := n.checkCurrency("distances", cell, line); err != nil {
		return Number, 0, err
	}
	kind, v, err := n.Value(cell, line)
	unit := ""
	if kind == Text {
		if minutes, ok := Minutes(cell); ok {
			kind, v, unit = Number, minutes, ClockUnit
		} else if KindOf(cell) == Number {
			_, unit = cutUnit(cell)
			kind, v, err = n.Value(bare(cell), line)
		}
	}
	switch {
	case err != nil || v == 0:
	case n.unitWitness == "":
		n.unit, n.unitless, n.unitWitness = unit, unit == "", witnessOf(cell, line)
	case unit != n.unit:
		err = fmt.Errorf("found %s, but %s has another unit; give all distances in one", scan.Quote(cell), n.unitWitness)
	}
	return kind, v, err
}

// Unit returns the unit that the distances so far have had, if any.
func (n *Notation) Unit() string { return n.unit }

// Roughly returns the number that a cell most likely is, or NaN. It serves to compare
// columns, before it is known which of them share a notation.
func (s *Sheet) Roughly(cell string) float64 {
	n := Notation{separator: s.Separator, mark: '.'}
	if s.Mark == 0 && s.Separator == ';' {
		n.mark = ','
	}
	if v, ok := n.plain(cell); ok {
		return v
	}
	if KindOf(cell) != Number {
		return math.NaN()
	}
	if minutes, ok := Minutes(cell); ok {
		return minutes
	}
	number := bare(cell)
	n.mark = cmp.Or(markOf(number), n.mark)
	if v, err := n.spelled(number, 0); err == nil {
		return v
	}
	return math.NaN()
}

var powersOf10 = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// plain reads digits with at most one decimal mark, as nearly all cells are. Up to 15
// digits and a power of ten are exact, so their quotient is rounded correctly.
func (n *Notation) plain(cell string) (v float64, ok bool) {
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
	return float64(digits) / powersOf10[max(decimals, 0)], true
}

// spelled reads a number that may have a sign, an exponent and groups of thousands.
func (n *Notation) spelled(cell string, line int) (float64, error) {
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
func (n *Notation) assume(cell string, line int) error {
	if !n.isUsual(cell) {
		return fmt.Errorf("the mark in %s could be one of decimals or of thousands; save the numbers without marks of thousands, "+
			"or with two or four decimals", scan.Quote(cell))
	}
	if n.separator != ',' && n.separator != ' ' {
		n.src.Notice(line, "took the mark in "+scan.Quote(cell)+" for one of decimals, not of thousands")
	}
	n.settle(lastMark(cell), cell, line)
	return nil
}
