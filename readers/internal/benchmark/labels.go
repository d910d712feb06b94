package benchmark

import (
	"bytes"
	"errors"
	"strings"

	"github.com/extform/extform/internal/scan"
)

// A labelLine yields the labels in a line of the layout sets.
type labelLine struct {
	rest []byte
	err  error

	started, wasQuoted bool // there has been a label, and the last one was in quotes
	hasComma           bool // outside quotes and comments
	hasBlank           bool // some two labels have only blanks between them
}

// isComma covers the semicolon, which spreadsheets write in its place where a comma marks decimals.
func isComma(c byte) bool { return c == ',' || c == ';' }

func endsLabel(c byte) bool { return isComma(c) || scan.IsBlank(c) }

// next returns the next label, or nil at a comment, at an error and at the end. It passes over empty
// cells, with which a spreadsheet pads a short line.
func (l *labelLine) next() (label []byte) {
	for sawComma := false; len(l.rest) > 0 && l.rest[0] != '#'; {
		if c := l.rest[0]; endsLabel(c) {
			l.rest, sawComma = l.rest[1:], sawComma || isComma(c)
			l.hasComma = l.hasComma || sawComma
		} else if label = l.take(); len(label) > 0 {
			l.hasBlank, l.started = l.hasBlank || l.started && !sawComma, true
			return label
		}
	}
	return nil
}

// take takes the label that the rest starts with. In quotes, a quote is written twice.
func (l *labelLine) take() []byte {
	text, n := l.rest, 1
	if l.wasQuoted = text[0] == '"'; !l.wasQuoted {
		for n < len(text) && !endsLabel(text[n]) {
			n++
		}
		l.rest = text[n:]
		return text[:n]
	}
	for open := true; n < len(text); n++ {
		if text[n] == '"' {
			open = !open
		} else if !open {
			break
		}
		if !open && (n+1 == len(text) || endsLabel(text[n+1])) {
			l.rest = text[n+1:]
			return undoubled(text[1:n])
		}
	}
	l.rest, l.err = nil, errors.New("found "+scan.Quote(text)+", want a closing quote and then a blank or a comma")
	return nil
}

func undoubled(text []byte) []byte {
	if bytes.IndexByte(text, '"') < 0 {
		return text
	}
	return bytes.ReplaceAll(text, []byte(`""`), []byte(`"`))
}

// isOddLabel reports whether a label is likely to be something else: the weight of an edge, the
// "{}" that NetworkX writes after one, a part of a list in brackets, or a line with other separators
// or another sign for comments.
func isOddLabel(label []byte) bool {
	return strings.IndexByte("{[(%", label[0]) >= 0 || bytes.IndexByte(label, '|') >= 0 || bytes.Contains(label, []byte("\u00a0")) ||
		bytes.Count(label, []byte(".")) == 1 && scan.LooksNumeric(label)
}
