// Package scan splits lines into fields, and parses numbers.
package scan

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Infinity is where CPLEX and Gurobi start to take a bound for infinite.
const Infinity = 1e20

// IsBlank covers blanks, tabs, stray line ends and the Ctrl-Z that ends DOS files.
func IsBlank(c byte) bool { return c <= ' ' && (c == ' ' || c-'\t' <= '\r'-'\t' || c == 0x1a) }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// IsLetter reports whether c is an ASCII letter, or a part of any other character than ASCII.
func IsLetter(c byte) bool { return (c|' ')-'a' < 26 || c >= utf8.RuneSelf }

// IsLineEnd reports whether r is a line feed or a carriage return.
func IsLineEnd(r rune) bool { return r == '\n' || r == '\r' }

// MaxFields is more than a line of fixed shape ever has.
const MaxFields = 64

// Split appends the blank-separated fields of line to fields, up to maxFields.
func Split(fields [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		if IsBlank(line[i]) {
			continue
		}
		from := i
		for i < len(line) && !IsBlank(line[i]) {
			i++
		}
		fields = append(fields, line[from:i])
		if len(fields) == MaxFields {
			break
		}
	}
	return fields
}

// CutField returns the first field of text, which is empty if there is none, and
// what follows it.
func CutField(text []byte) (field, rest []byte) {
	text = SkipBlanks(text)
	n := 0
	for n < len(text) && !IsBlank(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// SkipBlanks returns text without the blanks at its start.
func SkipBlanks(text []byte) []byte {
	for len(text) > 0 && IsBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// Is reports whether field is word, in any case.
func Is(field []byte, word string) bool {
	return len(field) == len(word) && strings.EqualFold(string(field), word)
}

// HasPrefixFold reports whether text starts with prefix, in any case.
func HasPrefixFold(text []byte, prefix string) bool {
	return Is(text[:min(len(text), len(prefix))], prefix)
}

// Quote returns text for a message: on one line, and not too long.
func Quote[T string | []byte](text T) string {
	if len(text) > 60 {
		return strconv.Quote(string(text[:60])) + "..."
	}
	return strconv.Quote(string(text))
}

var decimalComma = regexp.MustCompile(`^[-+]?[0-9.]*,[0-9]`)

// Number parses a finite decimal number.
func Number(field []byte) (float64, error) {
	digits, sign := field, 1.0
	if len(digits) > 1 && digits[0] == '-' {
		digits, sign = digits[1:], -1
	}
	whole, k := 0, 0
	for ; k < len(digits) && IsDigit(digits[k]); k++ {
		whole = 10*whole + int(digits[k]-'0')
	}
	if k == len(digits) && 0 < k && k < 10 {
		return sign * float64(whole), nil
	}
	v, err := strconv.ParseFloat(string(field), 64)
	switch {
	case err != nil && decimalComma.Match(field):
		return 0, errors.New("found " + Quote(field) + ": the comma could mark decimals, thousands or a new field; use a point for decimals and blanks between numbers")
	case math.IsInf(v, 0):
		return 0, errors.New("found " + Quote(field) + ", want a finite number")
	case err != nil || math.IsNaN(v) || bytes.ContainsAny(field, "xX_"):
		return 0, errors.New("found " + Quote(field) + ", want a number")
	}
	return v, nil
}

// Bound parses a number that may be infinite.
func Bound(field []byte) (float64, error) {
	v, err := Number(field)
	if err != nil {
		v, _ = strconv.ParseFloat(string(field), 64)
		if !math.IsInf(v, 0) {
			return 0, err
		}
	}
	return OrInfinite(v), nil
}

// OrInfinite returns v, or an infinity if v reaches [Infinity].
func OrInfinite(v float64) float64 {
	if math.Abs(v) >= Infinity {
		return math.Inf(int(math.Copysign(1, v)))
	}
	return v + 0 // which is never -0
}

// IsNumber reports whether [Number] accepts field.
func IsNumber(field []byte) bool {
	_, err := Number(field)
	return err == nil
}

// LooksNumeric reports whether field was meant as a number, good or bad.
func LooksNumeric(field []byte) bool {
	digits := bytes.TrimLeft(field, "+-.\u2212")
	return len(digits) > 0 && (IsDigit(digits[0]) || Is(digits, "nan") || Is(digits, "inf"))
}

// IsComment reports whether a line that starts with field is a comment in a file
// of plain numbers.
func IsComment(field []byte) bool {
	return strings.IndexByte("#%*", field[0]) >= 0 || bytes.HasPrefix(field, []byte("//")) || Is(field, "c")
}

// Possible reports whether some finite number lies between lower and upper.
func Possible(lower, upper float64) bool {
	return lower <= upper && lower < math.Inf(1) && upper > math.Inf(-1)
}
