package lp

import (
	"bytes"
	"errors"
	"math"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/readers/internal/mip"
)

type tokenKind int

const (
	tokenEOF tokenKind = iota // also after an error
	tokenHeading
	tokenLabel // a name and a colon
	tokenName
	tokenNumber // perhaps infinite
	tokenSign
	tokenSense
)

type token struct {
	kind    tokenKind
	text    []byte  // until the next token
	amount  float64 // of a number; ±1 for a sign; +1 for ≥, -1 for ≤, 0 for =
	section lpSection
	first   bool // on its line
}

// An lpLexer yields the tokens of an LP file. Its first error sticks.
type lpLexer struct {
	src      *source.File
	lines    *lpLines
	columns  source.Names
	problem  string // the name that a leading comment gives
	comments mip.CommentWatch
	notices  []lpNotice // held back until this reading is chosen

	byWords     bool // only blanks separate tokens
	trusted     bool // the file says that Gurobi wrote it
	known       bool // the columns are given, and a word that names one is that column
	marks       wordMarks
	touching    bool // some word was taken apart that could be a name
	inObjective bool

	token
	rest []byte // of the line
	err  error
}

type lpNotice struct {
	line int
	text string
}

func (l *lpLexer) notice(line int, text string) {
	if len(l.notices) <= source.MaxNotices {
		l.notices = append(l.notices, lpNotice{line, text})
	}
}

func (l *lpLexer) fail(err error) { l.failAt(l.src.Line, err.Error()) }

func (l *lpLexer) failAt(line int, cause string) {
	if l.err == nil {
		l.err = l.src.FaultAt(line, cause)
	}
	l.token, l.rest = token{}, nil
}

// want fails with what was found and what was wanted.
func (l *lpLexer) want(what string) {
	if l.kind == tokenEOF {
		l.fail(errors.New("the text ends before " + what))
	} else {
		l.fail(errors.New("found " + scan.Quote(l.text) + ", want " + what))
	}
}

// nextLine moves to the next line that has more than a comment.
func (l *lpLexer) nextLine() bool {
	for l.err == nil && l.lines.next() {
		line, comment, _ := bytes.Cut(l.src.Text, []byte{'\\'})
		if len(comment) > 0 {
			l.comments.Look(comment, l.src.Line)
		}
		l.rest = scan.SkipBlanks(line)
		if len(l.rest) > 0 {
			return true
		}
		if key, name, ok := bytes.Cut(comment, []byte{':'}); ok && l.problem == "" && len(l.columns.List) == 0 &&
			(scan.Is(bytes.TrimSpace(key), "Problem") || scan.Is(bytes.TrimSpace(key), "Problem name")) {
			l.problem = string(bytes.TrimSpace(bytes.TrimSuffix(bytes.TrimSpace(name), []byte(`*\`))))
		}
	}
	l.token = token{}
	return false
}

// advance moves to the next token.
func (l *lpLexer) advance() {
	if l.src.Err != nil {
		l.fail(l.src.Err)
		return
	}
	inWord := len(l.rest) > 0 && !scan.IsBlank(l.rest[0])
	if inWord && (l.kind == tokenName || l.kind == tokenNumber || l.kind == tokenLabel) {
		l.touching = true
	}
	l.marks.tight = l.marks.tight || inWord && l.kind == tokenSense
	wordStart := !inWord || l.kind == tokenLabel
	l.rest = scan.SkipBlanks(l.rest)
	l.first = len(l.rest) == 0
	if l.first && (!l.nextLine() || l.heading()) || l.inObjective && l.subjectTo() ||
		wordStart && (l.byWords && l.word() || l.known && l.knownWord()) || l.label() {
		return
	}
	rest := l.rest
	switch c := rest[0]; {
	case bytes.HasPrefix(rest, []byte("->")), bytes.HasPrefix(rest, []byte("<->")):
		l.fail(mip.Refuse(mip.Unsupported["INDICATORS"]))
	case c == '[' || c == '^':
		l.fail(mip.Refuse(mip.Unsupported["QUADOBJ"]))
	case c == '+':
		l.take(tokenSign, 1, 1)
	case c == '-':
		l.take(tokenSign, 1, -1)
	case c == '<' || c == '>' || c == '=':
		l.sense()
	case startsNumber(rest):
		l.number()
	case endsName[c] || c == ',':
		l.fail(errors.New("found " + scan.Quote(rest) + ", want a name, a number, a sign or a comparison"))
	default:
		l.take(tokenName, nameLength(rest), 0)
		if isInfinity(l.text) {
			l.kind, l.amount = tokenNumber, math.Inf(1)
		} else if scan.Is(l.text, "nan") {
			l.want("a number")
		}
	}
}

func isInfinity(word []byte) bool { return scan.Is(word, "inf") || scan.Is(word, "infinity") }

// putBack returns the text of the token to the rest of the line.
func (l *lpLexer) putBack() { l.rest = l.text[:len(l.text)+len(l.rest)] }

func (l *lpLexer) take(kind tokenKind, length int, amount float64) {
	l.kind, l.text, l.amount, l.rest = kind, l.rest[:length], amount, l.rest[length:]
}

// label takes a name and the colon after it. At the start of a line, such a name
// may hold anything but blanks.
func (l *lpLexer) label() bool {
	n := nameLength(l.rest)
	for l.first && n < len(l.rest) && !scan.IsBlank(l.rest[n]) && l.rest[n] != ':' {
		n++
	}
	after := scan.SkipBlanks(l.rest[n:])
	if n == 0 || len(after) == 0 || after[0] != ':' {
		return false
	}
	l.take(tokenLabel, n, 0)
	l.rest = after[1:]
	if (scan.Is(l.text, "S1") || scan.Is(l.text, "S2")) && bytes.HasPrefix(scan.SkipBlanks(l.rest), []byte(":")) {
		l.fail(mip.Refuse(mip.Unsupported["SOS"]))
	}
	return true
}

var endsName = func() (table [256]bool) {
	for c := range table {
		table[c] = scan.IsBlank(byte(c)) || strings.IndexByte("+-<>=:*^[]", byte(c)) >= 0
	}
	return table
}()

// nameLength returns the length of the name that text starts with. As Gurobi
// writes them, names have indices in square brackets, which may hold anything
// but blanks.
func nameLength(text []byte) int {
	depth := 0
	for n, c := range text {
		switch {
		case !endsName[c]:
		case c == '[' && n > 0:
			depth++
		case c == ']' && depth > 0:
			depth--
		case depth == 0 || scan.IsBlank(c):
			return n
		}
	}
	return len(text)
}

func (l *lpLexer) sense() {
	n := 1
	if len(l.rest) > 1 && strings.IndexByte("<>=", l.rest[1]) >= 0 {
		n = 2
	}
	switch text := l.rest[:n]; string(text) {
	case "<", "<=", "=<":
		l.take(tokenSense, n, -1)
	case ">", ">=", "=>":
		l.take(tokenSense, n, 1)
	case "=", "==":
		l.take(tokenSense, n, 0)
	default:
		l.fail(errors.New("found " + scan.Quote(text) + ", want <=, >= or ="))
	}
}

// startsNumber reports whether text starts with a digit, or with a point and a
// digit. Other words that start with a point are names.
func startsNumber(text []byte) bool {
	return len(text) > 0 && scan.IsDigit(text[0]) || len(text) > 1 && text[0] == '.' && scan.IsDigit(text[1])
}

// numberLength returns the length of the number that rest starts with, which a name
// may follow without a blank. An e belongs to the number only if digits follow.
func numberLength(rest []byte) (n int) {
	for n < len(rest) && (scan.IsDigit(rest[n]) || rest[n] == '.' || rest[n] == ',') {
		n++
	}
	if e := n + 1; e < len(rest) && rest[n]|' ' == 'e' {
		if rest[e] == '+' || rest[e] == '-' {
			e++
		}
		for ; e < len(rest) && scan.IsDigit(rest[e]); e++ {
			n = e + 1
		}
	}
	return n
}

func (l *lpLexer) number() {
	n := numberLength(l.rest)
	v, err := l.src.Number(l.rest[:n])
	if err != nil {
		l.fail(err)
		return
	}
	l.take(tokenNumber, n, v)
}
