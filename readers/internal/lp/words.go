package lp

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/extform/extform/internal/scan"
)

// This file holds what a reading by words adds to the lexer and the parser. In such a
// reading only blanks separate tokens, as in Gurobi, so "flow_1-2" is one name.

// wordMarks is what a reading by words learns about the writer of a file.
type wordMarks struct {
	tight    bool // an operator touches a name, as in "-x" or "x>=1"
	foreign  bool // something else is not laid out as Gurobi does it
	hasBound bool // there is a Bounds section, which Gurobi writes even if it is empty
	proved   bool // an odd name stands where nothing but a name can
	constant int  // the first line with a bare number on the left of a row
}

// likeGurobi reports whether the whole file is laid out as Gurobi does it: an
// objective without a name, a name on each row, a Bounds section, and blanks
// around each operator.
func (m wordMarks) likeGurobi() bool { return m.hasBound && !m.foreign && !m.tight }

// signedName matches names such as "-1_a" and "-1,2", which nobody means as a product.
var signedName = regexp.MustCompile(`^[-+][0-9]+[_,]`)

// word takes the next word as a name, and reports whether it did. It leaves to the
// ordinary rules the numbers, operators, labels and plain names, and all of a word
// with an operator where no name has one.
func (l *lpLexer) word() bool {
	word, after := scan.CutField(l.rest)
	first, last := word[0], word[len(word)-1]
	switch {
	case last == ':' && l.first && len(word) > 1 && !bytes.HasSuffix(word, []byte("::")):
		l.take(tokenLabel, len(word)-1, 0)
		l.rest = after
		return true
	case last == ':' || bytes.HasPrefix(scan.SkipBlanks(after), []byte(":")), isPlainName(word):
		return false
	case isNumeral(word):
		l.marks.foreign = l.marks.foreign || first == '+'
		return false
	case len(bytes.Trim(word, "+-<>=[]^*")) == 0:
		return false
	case first == '[' && bytes.IndexByte(word, ']') > 0 && !bytes.ContainsAny(word, "^*"), signedName.Match(word):
	case endsName[first], bytes.Contains(word, []byte("<=")), bytes.Contains(word, []byte(">=")):
		if l.trusted && !l.marks.tight {
			l.notice(l.src.Line, "read "+scan.Quote(word)+" as arithmetic, though the header says that Gurobi wrote the file, which would take it for a name")
		}
		l.marks.tight = true
		return false
	}
	// Arithmetic has no place for a digit right after a coefficient.
	l.marks.proved = l.marks.proved || l.kind == tokenNumber && !l.first && scan.IsDigit(first) && !bytes.ContainsAny(word, "*^")
	l.take(tokenName, len(word), 0)
	return true
}

// knownWord takes the next word as a name if it is that of a column, and no number.
func (l *lpLexer) knownWord() bool {
	word, _ := scan.CutField(l.rest)
	if isPlainName(word) || isNumeral(word) || l.columns.Find(word) < 0 {
		return false
	}
	l.take(tokenName, len(word), 0)
	return true
}

// isPlainName reports whether word is one name by the ordinary rules too.
func isPlainName(word []byte) bool {
	return !startsNumber(word) && word[0] != ',' && nameLength(word) == len(word)
}

// isNumeral reports whether word is one number, perhaps signed or infinite.
func isNumeral(word []byte) bool {
	if word[0] == '+' || word[0] == '-' {
		word = word[1:]
	}
	return isInfinity(word) || startsNumber(word) && numberLength(word) == len(word) && scan.IsNumber(word)
}

// splitLabel takes the word at the start of a row, such as "c1:x", apart at its
// colon. Gurobi starts each row with a label.
func (r *lpReader) splitLabel() {
	if r.byWords && r.kind == tokenName && r.first && !isPlainName(r.text) && bytes.IndexByte(r.text, ':') > 0 {
		r.putBack()
		r.marks.foreign = true
		if !r.label() {
			r.take(tokenName, len(r.text), 0)
		}
	}
}

// markRow notes the shape of the row just read, and whether its left side has a
// bare number that is not the other side of a mirrored row.
func (r *lpReader) markRow(name string, line int, bare bool) {
	r.marks.foreign = r.marks.foreign || name == ""
	if bare && r.marks.constant == 0 {
		r.marks.constant = line
	}
}

// markListed notes that the name at hand stands in a list of bounds or integers.
func (r *lpReader) markListed() {
	if r.byWords && !isPlainName(r.text) && r.columns.Find(r.text) >= 0 {
		r.marks.proved = true
	}
}

var errNumberAsName = errors.New("a bare number on the left of a row could be a constant, or a column that Gurobi calls by that number; " +
	"move the constant to the right, or write the model as MPS")
