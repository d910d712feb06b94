package lp

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// gurobiHeader is the comment that Gurobi starts an LP file with.
const gurobiHeader = `\ LP format - for model browsing`

// Read reads an LP file in the way that it is meant. Most programs take "2x+3y"
// for arithmetic, and Gurobi writes such words as names. Its header settles the
// matter. Without one, a file that has such a word is read both ways.
func Read(src *source.File) (*model.Model, error) {
	lines := &lpLines{src: src, keep: !hasGurobiHeader(src.Head())}
	if !lines.keep {
		words := parseLP(lpLexer{lines: lines, byWords: true, trusted: true})
		if name := weighOddNames(words).ofColumns; name != nil { // someone may have added it to the file
			words.notice(name.line, "read "+scan.Quote(name.text)+" as one name, as Gurobi does, though its parts are columns too; "+forArithmetic)
		}
		return words.result()
	}
	arithmetic := parseLP(lpLexer{lines: lines})
	if arithmetic.err == nil && !arithmetic.touching || arithmetic.headless || src.Err != nil {
		return arithmetic.result()
	}
	lines.rewind()
	return chooseReading(arithmetic, parseLP(lpLexer{lines: lines, byWords: true}))
}

func hasGurobiHeader(head []byte) bool {
	for line := range bytes.FieldsFuncSeq(head, scan.IsLineEnd) {
		line = scan.SkipBlanks(line)
		if len(line) > 0 && line[0] == '\\' {
			if text := bytes.Join(scan.Split(nil, line[1:]), []byte(" ")); scan.HasPrefixFold(text, gurobiHeader[2:]) {
				return true
			}
		} else if first, _ := scan.CutField(line); lpHeadings[strings.ToLower(string(first))] != lpNone {
			break
		}
	}
	return false
}

// chooseReading returns the reading that the file speaks for, or an error if it
// speaks for both. A choice that rests on looks alone comes with a notice.
func chooseReading(arithmetic, words *lpReader) (*model.Model, error) {
	odd := weighOddNames(words)
	marks, gurobi := words.marks, words.marks.likeGurobi()
	switch {
	case odd.first == nil:
		return arithmetic.result()
	case arithmetic.err != nil:
		return wordsOrError(arithmetic, words, odd)
	case words.err != nil:
		return arithmetic.result()
	case !gurobi && odd.suspect == nil && (odd.sums() || marks.tight):
		return arithmetic.result()
	case !gurobi && (odd.suspect == nil || odd.plus || marks.tight && !odd.numbered),
		gurobi && odd.suspect == nil && (odd.ofColumns != nil || odd.scaledSum):
		name := odd.mostDoubtful()
		arithmetic.notice(name.line, "read "+scan.Quote(name.text)+" as arithmetic; "+ifGurobi)
		return arithmetic.result()
	case gurobi && odd.numbered && !odd.sums():
		return takeWords(words, odd.suspect)
	}
	name := odd.mostDoubtful()
	return nil, words.src.FaultAt(name.line, scan.Quote(name.text)+" could be one name or arithmetic; put blanks between its parts, or, "+ifGurobi)
}

const forArithmetic = "for arithmetic, put blanks between its parts"

const ifGurobi = `if such words are names, as Gurobi writes them, start the file with the line "` + gurobiHeader + `"`

// wordsOrError chooses when the file makes no sense as arithmetic. That may be a
// mere slip, so the names need some evidence of their own.
func wordsOrError(arithmetic, words *lpReader, odd oddNames) (*model.Model, error) {
	gurobi, proved := words.marks.likeGurobi(), words.marks.proved
	switch {
	case proved && (gurobi || !odd.sums()):
		return words.result()
	case words.err != nil:
	case gurobi && !odd.product:
		return takeWords(words, odd.first)
	default:
		if e := (*source.Error)(nil); errors.As(arithmetic.err, &e) {
			e.Cause += " (" + scan.Quote(odd.first.text) + " was read as arithmetic; " + ifGurobi + ")"
		}
	}
	return arithmetic.result()
}

func takeWords(words *lpReader, name *oddName) (*model.Model, error) {
	words.notice(name.line, "read "+scan.Quote(name.text)+" as one name, since the file is laid out as Gurobi writes it; "+forArithmetic)
	return words.result()
}

// An oddName is a column of a reading by words that is not one name otherwise.
type oddName struct {
	text string
	line int
}

// oddNames sums up what the odd names of a file look like as arithmetic.
type oddNames struct {
	first     *oddName
	suspect   *oddName // the first that nothing in the file shows to be arithmetic
	ofColumns *oddName // the first that is made of columns that also stand alone
	numbered  bool     // a suspect has a number that is no plausible coefficient: "flow_1-2", "2_a"
	plus      bool     // one adds a column: "x+y"
	scaledSum bool     // one does that, and has a coefficient: "2x+3y"
	product   bool     // one has a * or a ^, and so may be a term that we refuse
}

// sums reports whether some odd name speaks for arithmetic.
func (o oddNames) sums() bool { return o.plus || o.ofColumns != nil }

func (o oddNames) mostDoubtful() *oddName {
	if o.suspect != nil {
		return o.suspect
	}
	return o.first
}

var (
	addsColumn     = regexp.MustCompile(`\+[0-9.]*\pL|^[^\[]*:`) // or has a label in front
	hasCoefficient = regexp.MustCompile(`(^|[-+:])[0-9.]+\pL`)
)

func weighOddNames(words *lpReader) (o oddNames) {
	if words.src.Err != nil {
		return o
	}
	// The x of "2x" or "y+x" is taken for a column in "x-1".
	var heardOf source.Names
	for _, name := range words.odd {
		if columns, bare := termsOf([]byte(name.text)); len(columns) == 1 && !bare || addsColumn.MatchString(name.text) {
			for _, column := range columns {
				if _, added := heardOf.Add(column); added && !words.src.Book(2*source.NameBytes+2*len(column)) {
					return o
				}
			}
		}
	}
	isNew := func(column []byte) bool { return words.columns.Find(column) < 0 }
	isUnheardOf := func(column []byte) bool { return isNew(column) && heardOf.Find(column) < 0 }
	if len(words.odd) > 0 {
		o.first = &words.odd[0]
	}
	for k, name := range words.odd {
		o.product = o.product || strings.ContainsAny(name.text, "*^")
		columns, bare := termsOf([]byte(name.text))
		ofColumns := len(columns) > 0 && !slices.ContainsFunc(columns, isNew)
		if ofColumns && o.ofColumns == nil {
			o.ofColumns = &words.odd[k]
		}
		switch {
		case addsColumn.MatchString(name.text):
			o.plus, o.scaledSum = true, o.scaledSum || hasCoefficient.MatchString(name.text)
		case len(columns) == 0, slices.ContainsFunc(columns, isUnheardOf):
			o.numbered = o.numbered || bare
			if o.suspect == nil {
				o.suspect = &words.odd[k]
			}
		}
	}
	return o
}

// termsOf returns the first columns that word names as arithmetic, and whether it
// has a number that no letter follows.
func termsOf(word []byte) (columns [][]byte, bare bool) {
	for len(word) > 0 && len(columns) < scan.MaxFields {
		n := max(nameLength(word), 1)
		if startsNumber(word) {
			n = numberLength(word)
			bare = bare || n == len(word) || !scan.IsLetter(word[n])
		} else if !endsName[word[0]] {
			columns = append(columns, word[:n])
		}
		word = word[n:]
	}
	return columns, bare
}
