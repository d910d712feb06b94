package proof

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
)

// These limits keep a file from taking any amount of time for one number. No solver comes near them.
const (
	longestWord = 20_000  // in bytes
	largestBits = 200_000 // of the numerator and the denominator of a sum, together
)

// A scanner reads the words of a certificate. Its first error sticks, and after that it returns
// empty words and zeros. So a caller has to look at the error only before it uses an index, and to
// end a loop.
type scanner struct {
	in   *bufio.Reader
	text []byte // the last word
	held bool   // that word is still to be returned
	line int    // of that word
	ends int    // of lines that were passed
	err  error
}

func newScanner(r io.Reader) *scanner { return &scanner{in: bufio.NewReaderSize(r, 1<<16), line: 1} }

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = &Error{s.line, fmt.Sprintf(format, args...)}
	}
}

// check fails on an error of the reader, other than its end.
func (s *scanner) check(err error) {
	if err != nil && !errors.Is(err, io.EOF) {
		s.fail("cannot read on: %v", err)
	}
}

// next returns the next byte, or false at the end.
func (s *scanner) next() (byte, bool) {
	b, err := s.in.ReadByte()
	if err != nil {
		s.check(err)
	} else if b == '\n' {
		s.ends++
	}
	return b, err == nil
}

// skipComments passes over the blanks and comment lines at the top.
func (s *scanner) skipComments() {
	inComment := false
	for b, more := s.next(); more; b, more = s.next() {
		if inComment = b == '%' || inComment && b != '\n'; !inComment && b > ' ' {
			_ = s.in.UnreadByte() // it has just been read
			return
		}
	}
}

// startsRow matches a name and a sense.
var startsRow = regexp.MustCompile(`^\s*[^\s%]\S*\s+[GLE]\s`)

// skipRemark passes over the rest of the last word's line, unless another row starts there. After a
// derivation SCIP may write "global", and viprchk allows any text.
func (s *scanner) skipRemark() {
	if s.ends == s.line { // the line ended with that word
		return
	}
	ahead, err := s.in.Peek(longestWord + len(" G "))
	s.check(err)
	if end := bytes.IndexByte(ahead, '\n'); startsRow.Match(ahead[:cmp.Or(end+1, len(ahead))]) {
		return
	}
	for b, more := s.next(); more && b != '\n'; {
		b, more = s.next()
	}
}

// peek returns the next word without passing it. That is empty at the end.
func (s *scanner) peek() []byte {
	if s.err != nil {
		return nil
	} else if s.held {
		return s.text
	}
	s.text, s.held = s.text[:0], true
	b, more := s.next()
	for more && b <= ' ' {
		b, more = s.next()
	}
	if more {
		s.line = s.ends + 1
	}
	for ; more && b > ' '; b, more = s.next() {
		if s.text = append(s.text, b); len(s.text) > longestWord {
			s.fail("a number or a name has more than %d characters", longestWord)
			return nil
		}
	}
	return s.text
}

func (s *scanner) atEnd() bool { return len(s.peek()) == 0 }

// word returns the next word, which holds until another is read.
func (s *scanner) word() []byte {
	word := s.peek()
	if s.held = false; len(word) == 0 {
		s.fail("the certificate ends too early")
	}
	return word
}

// accept passes the next word if it is the given one.
func (s *scanner) accept(word string) bool {
	s.held = string(s.peek()) != word
	return !s.held
}

func (s *scanner) expect(word string) { s.oneOf(word) }

// oneOf returns the next word, which has to be one of these.
func (s *scanner) oneOf(words ...string) string {
	if k := slices.IndexFunc(words, s.accept); k >= 0 {
		return words[k]
	}
	s.fail("found %.40q, want %s", s.word(), strings.Join(words, " or "))
	return ""
}

// index reads a whole number below a limit.
func (s *scanner) index(what string, limit int) int {
	word := s.word()
	v, ok := parseDigits(word)
	if !ok || v >= int64(limit) {
		s.fail("found %.40q as the %s, want a whole number below %d", word, what, limit)
		return 0
	}
	return int(v)
}

// count reads how many things follow. No memory is set aside on its word.
func (s *scanner) count() int { return s.index("count", math.MaxInt32) }

func (s *scanner) number() number {
	word := s.word()
	v, ok := parseNumber(word)
	if !ok {
		s.fail("found %.40q, want a whole number, a fraction or a decimal without an exponent", word)
	}
	return v
}

// modest returns v, unless it has grown too long to go on with.
func (s *scanner) modest(v number) number {
	if v.large != nil && v.large.Num().BitLen()+v.large.Denom().BitLen() > largestBits {
		s.fail("a sum needs more than %d bits", largestBits)
		return number{}
	}
	return v
}
