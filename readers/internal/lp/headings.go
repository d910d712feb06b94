package lp

import (
	"bytes"
	"strings"

	"github.com/extform/extform/internal/scan"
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

// heading takes a section's keyword from the rest of the line. A word that is
// also the name of a column is one only if it stands alone in the first column.
func (l *lpLexer) heading() bool {
	if c := l.rest[0] | ' '; strings.IndexByte("msulbgiep", c) < 0 {
		return false
	}
	var room [2][]byte
	start := l.rest[:min(len(l.rest), 64)]
	words := scan.Split(room[:0], start)
	for n := min(len(words), 2); n > 0; n-- {
		length := cap(start) - cap(words[n-1]) + len(words[n-1])
		phrase := strings.ToLower(string(bytes.Join(words[:n], []byte(" "))))
		if n == 2 {
			phrase = strings.TrimSuffix(phrase, ":")
		}
		section, after := lpHeadings[phrase], scan.SkipBlanks(l.rest[length:])
		alone := len(after) == 0 && cap(l.rest) == cap(l.src.Text)
		if section == lpNone || len(after) > 0 && after[0] == ':' || !alone && n == 1 && l.columns.Find(words[0]) >= 0 {
			continue
		}
		l.take(tokenHeading, length, 0)
		l.section = section
		if section == lpLazy && scan.IsNumber(bytes.TrimSpace(after)) { // Gurobi's level of laziness
			l.rest = nil
		}
		return true
	}
	return false
}

// subjectTo takes the two words that end the objective, wherever on a line they stand.
func (l *lpLexer) subjectTo() bool {
	if l.rest[0]|' ' != 's' {
		return false
	}
	word, _ := scan.CutField(l.rest[:min(len(l.rest), len("subject "))])
	return (scan.Is(word, "subject") || scan.Is(word, "such")) && l.heading()
}

// headingWithin turns the name at hand into a heading, if it is one. The parser
// calls it where a statement has ended within a line.
func (l *lpLexer) headingWithin() {
	if l.kind == tokenName && !l.first {
		l.putBack()
		if !l.heading() {
			l.take(tokenName, len(l.text), 0)
		}
	}
}

// Sense reports whether word starts an objective, and whether that is maximised.
func Sense(word []byte) (maximize, ok bool) {
	section := lpHeadings[strings.ToLower(string(word))]
	return section == lpMaximize, section == lpMinimize || section == lpMaximize
}

// StartsRows reports whether word alone starts the rows.
func StartsRows(word []byte) bool { return lpHeadings[strings.ToLower(string(word))] == lpConstraints }

// IsLPSolveObjective reports whether line is an objective in the format of lp_solve,
// which [Read] refuses by name.
func IsLPSolveObjective(line []byte) bool {
	return bytes.HasSuffix(bytes.TrimSpace(line), []byte(";")) && lpSolveObjective.Match(line)
}
