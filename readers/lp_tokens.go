package readers

import (
	"bytes"
	"errors"
	"math"
	"strings"
)

type lpSection int

const (
	lpNone lpSection = iota
	lpMinimize
	lpMaximize
	lpConstraints
	lpUserCuts
	lpLazy
	lpBounds
	lpGeneral
	lpBinary
	lpEnd
	lpSemiContinuous
	lpSOS
	lpGeneralConstraints
	lpPiecewise
	lpScenario
)

var lpHeadings = map[string]lpSection{
	"min": lpMinimize, "minimize": lpMinimize, "minimise": lpMinimize, "minimum": lpMinimize,
	"max": lpMaximize, "maximize": lpMaximize, "maximise": lpMaximize, "maximum": lpMaximize,
	"subject to": lpConstraints, "such that": lpConstraints, "st": lpConstraints, "s.t.": lpConstraints, "st.": lpConstraints,
	"user cuts": lpUserCuts, "lazy constraints": lpLazy,
	"bounds": lpBounds, "bound": lpBounds,
	"general": lpGeneral, "generals": lpGeneral, "gen": lpGeneral, "integer": lpGeneral, "integers": lpGeneral, "int": lpGeneral,
	"binary": lpBinary, "binaries": lpBinary, "bin": lpBinary,
	"end":  lpEnd,
	"semi": lpSemiContinuous, "semis": lpSemiContinuous, "semi-continuous": lpSemiContinuous, "semi-integer": lpSemiContinuous,
	"sos": lpSOS, "sos1": lpSOS, "sos2": lpSOS,
	"general constraints": lpGeneralConstraints, "general constraint": lpGeneralConstraints, "gencons": lpGeneralConstraints,
	"pwlobj": lpPiecewise, "pwl": lpPiecewise, "scenario": lpScenario,
}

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
	src     *source
	columns nameIndex
	problem string // the name that a leading comment gives

	token
	rest []byte // of the line
	err  error
}

func (l *lpLexer) fail(err error) { l.failAt(l.src.line, err.Error()) }

func (l *lpLexer) failAt(line int, cause string) {
	if l.err == nil {
		l.err = l.src.errorAt(line, cause)
	}
	l.token, l.rest = token{}, nil
}

// want fails with what was found and what was wanted.
func (l *lpLexer) want(what string) {
	if l.kind == tokenEOF {
		l.fail(errors.New("the text ends before " + what))
	} else {
		l.fail(errors.New("found " + quote(l.text) + ", want " + what))
	}
}

// nextLine moves to the next line that has more than a comment.
func (l *lpLexer) nextLine() bool {
	for l.err == nil && l.src.next() {
		line, comment, _ := bytes.Cut(l.src.text, []byte{'\\'})
		if l.rest = skipBlanks(line); len(l.rest) > 0 {
			return true
		}
		if key, name, ok := bytes.Cut(comment, []byte{':'}); ok && l.problem == "" && len(l.columns.names) == 0 &&
			(is(bytes.TrimSpace(key), "Problem") || is(bytes.TrimSpace(key), "Problem name")) {
			l.problem = string(bytes.TrimSpace(bytes.TrimSuffix(bytes.TrimSpace(name), []byte(`*\`))))
		}
	}
	l.token = token{}
	return false
}

// advance moves to the next token.
func (l *lpLexer) advance() {
	if l.src.err != nil {
		l.fail(l.src.err)
		return
	}
	l.rest = skipBlanks(l.rest)
	l.first = len(l.rest) == 0
	if l.first && (!l.nextLine() || l.heading()) || l.label() {
		return
	}
	rest := l.rest
	switch c := rest[0]; {
	case bytes.HasPrefix(rest, []byte("->")), bytes.HasPrefix(rest, []byte("<->")):
		l.fail(refuse(unsupported["INDICATORS"]))
	case c == '[' || c == '^':
		l.fail(refuse(unsupported["QUADOBJ"]))
	case c == '+':
		l.take(tokenSign, 1, 1)
	case c == '-':
		l.take(tokenSign, 1, -1)
	case c == '<' || c == '>' || c == '=':
		l.sense()
	case isDigit(c) || c == '.':
		l.number()
	case endsName[c] || c == ',':
		l.fail(errors.New("found " + quote(rest) + ", want a name, a number, a sign or a comparison"))
	default:
		l.take(tokenName, nameLength(rest), 0)
		if is(l.text, "inf") || is(l.text, "infinity") {
			l.kind, l.amount = tokenNumber, math.Inf(1)
		} else if is(l.text, "nan") {
			l.want("a number")
		}
	}
}

func (l *lpLexer) take(kind tokenKind, length int, amount float64) {
	l.kind, l.text, l.amount, l.rest = kind, l.rest[:length], amount, l.rest[length:]
}

// heading takes a section's keyword from the start of a line. A word that is
// also the name of a column is one only if it stands alone in the first column.
func (l *lpLexer) heading() bool {
	if c := l.rest[0] | ' '; strings.IndexByte("msulbgiep", c) < 0 {
		return false
	}
	var room [2][]byte
	start := l.rest[:min(len(l.rest), 64)]
	words := split(room[:0], start)
	for n := min(len(words), 2); n > 0; n-- {
		length := cap(start) - cap(words[n-1]) + len(words[n-1])
		phrase := strings.ToLower(string(bytes.Join(words[:n], []byte(" "))))
		if n == 2 {
			phrase = strings.TrimSuffix(phrase, ":")
		}
		section, after := lpHeadings[phrase], skipBlanks(l.rest[length:])
		alone := len(after) == 0 && !isBlank(l.src.text[0])
		if section == lpNone || len(after) > 0 && after[0] == ':' || !alone && n == 1 && l.columns.find(words[0]) >= 0 {
			continue
		}
		l.take(tokenHeading, length, 0)
		l.section = section
		if section == lpLazy && isNumber(bytes.TrimSpace(after)) { // Gurobi's level of laziness
			l.rest = nil
		}
		return true
	}
	return false
}

// label takes a name and the colon after it. At the start of a line, such a name
// may hold anything but blanks.
func (l *lpLexer) label() bool {
	n := nameLength(l.rest)
	for l.first && n < len(l.rest) && !isBlank(l.rest[n]) && l.rest[n] != ':' {
		n++
	}
	after := skipBlanks(l.rest[n:])
	if n == 0 || len(after) == 0 || after[0] != ':' {
		return false
	}
	l.take(tokenLabel, n, 0)
	l.rest = after[1:]
	return true
}

var endsName = func() (table [256]bool) {
	for c := range table {
		table[c] = isBlank(byte(c)) || strings.IndexByte("+-<>=:*^[]", byte(c)) >= 0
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
		case depth == 0 || isBlank(c):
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
		l.fail(errors.New("found " + quote(text) + ", want <=, >= or ="))
	}
}

// number takes a number, which a name may follow without a blank. An e belongs
// to the number only if digits follow.
func (l *lpLexer) number() {
	rest, n := l.rest, 0
	for n < len(rest) && (isDigit(rest[n]) || rest[n] == '.' || rest[n] == ',') {
		n++
	}
	if e := n + 1; e < len(rest) && rest[n]|' ' == 'e' {
		if rest[e] == '+' || rest[e] == '-' {
			e++
		}
		for ; e < len(rest) && isDigit(rest[e]); e++ {
			n = e + 1
		}
	}
	v, err := number(rest[:n])
	if err != nil {
		l.fail(err)
		return
	}
	l.take(tokenNumber, n, v)
}
