package readers

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxLine     = 256 << 20 // bytes; a whole benchmark instance may be one line
	maxUnpacked = 64 << 30  // bytes; well above our own output at 500M nonzeros
	headSize    = 1 << 20   // how much is looked at to tell the layout
	maxNotices  = 20
)

// A source yields the lines of a file as UTF-8, however it was packed, encoded
// and ended.
type source struct {
	file    string
	in      *bufio.Reader
	close   func()
	scanner *bufio.Scanner

	text    []byte // the current line, until the next call of next
	line    int
	size    int64
	limit   int64 // on size
	err     error // why next stopped early
	notices []string
}

func open(r io.Reader, file string) (*source, error) {
	if file == "" {
		file = "input"
	}
	s := &source{file: file, close: func() {}, limit: maxUnpacked}
	unpacked, err := s.unpack(bufio.NewReader(r))
	if err != nil {
		return nil, s.failure(err)
	}
	s.in = bufio.NewReaderSize(&stickyReader{r: decode(bufio.NewReader(&stickyReader{r: unpacked}))}, headSize)
	if bytes.IndexByte(s.head(), 0) >= 0 {
		s.close()
		return nil, s.errorAt(0, "this is not a text file, plain or packed with gzip, bzip2 or zstd")
	}
	s.scanner = bufio.NewScanner(s.in)
	s.scanner.Buffer(make([]byte, 64<<10), maxLine)
	s.scanner.Split(lineSplitter(s.head()))
	return s, nil
}

// A stickyReader repeats its first error, which a bufio.Reader would hand to a
// Peek and then forget.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

func (s *source) unpack(r *bufio.Reader) (io.Reader, error) {
	magic, err := r.Peek(6)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	has := func(prefix string) bool { return bytes.HasPrefix(magic, []byte(prefix)) }
	switch {
	case has("\x1f\x8b"):
		return gzip.NewReader(r)
	case has("BZh"):
		return bzip2.NewReader(r), nil
	case has("\x28\xb5\x2f\xfd"):
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
		if err == nil {
			s.close = z.Close
		}
		return z, err
	case has("\xfd7zXZ"), has("PK\x03\x04"), has("7z\xbc\xaf"):
		return nil, errors.New("xz, zip and 7z are not read; unpack the file first")
	}
	return r, nil
}

// decode drops a byte-order mark and turns UTF-16 into UTF-8. Without a mark,
// UTF-16 shows in the zero bytes of its first two characters.
func decode(r *bufio.Reader) io.Reader {
	var b [4]byte
	start, _ := r.Peek(len(b)) // an error comes again with the first read
	whole := copy(b[:], start) == len(b)
	order := unicode.LittleEndian
	switch {
	case b[0] == 0xff && b[1] == 0xfe, whole && b[0] != 0 && b[1] == 0 && b[3] == 0:
	case b[0] == 0xfe && b[1] == 0xff, whole && b[0] == 0 && b[1] != 0 && b[2] == 0:
		order = unicode.BigEndian
	default:
		if bytes.HasPrefix(start, []byte("\ufeff")) {
			_, _ = r.Discard(len("\ufeff")) // they are in the buffer
		}
		return r
	}
	return transform.NewReader(r, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
}

// lineSplitter splits at line feeds, or at carriage returns in a file that
// starts with only those.
func lineSplitter(head []byte) bufio.SplitFunc {
	end := byte('\n')
	if body := bytes.TrimRight(head, "\n"); bytes.IndexByte(body, '\n') < 0 && bytes.IndexByte(body, '\r') >= 0 {
		end = '\r'
	}
	return func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexByte(data, end); i >= 0 {
			return i + 1, data[:i], nil
		}
		if atEOF && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	}
}

// head returns the start of the text. It holds until the first call of next.
func (s *source) head() []byte {
	head, _ := s.in.Peek(headSize) // an error comes again with the last read
	return head
}

// next moves to the next line. If it reports false, s.err says whether the file
// has simply ended.
func (s *source) next() bool {
	if s.err != nil {
		return false
	}
	if !s.scanner.Scan() {
		if err := s.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			s.err = s.errorAt(s.line+1, fmt.Sprintf("the line is longer than %d MiB", maxLine>>20))
		} else if err != nil {
			s.err = s.failure(err)
		}
		return false
	}
	s.text = s.scanner.Bytes()
	s.line++
	if s.size += int64(len(s.text)) + 1; s.size > s.limit {
		s.err = s.error(fmt.Sprintf("the file unpacks to more than %d GiB, the limit for its layout", s.limit>>30))
	}
	return s.err == nil
}

// failure describes an error of the underlying reader.
func (s *source) failure(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return s.error("the packed data ends early: the file is cut short")
	}
	return s.error("cannot read: " + err.Error())
}

func (s *source) errorAt(line int, cause string) error { return &Error{s.file, line, cause} }

// error returns an error at the current line.
func (s *source) error(cause string) error { return s.errorAt(s.line, cause) }

// place puts err at the current line, unless it has a place already.
func (s *source) place(err error) error {
	if placed := (*Error)(nil); errors.As(err, &placed) {
		return err
	}
	return s.error(err.Error())
}

func (s *source) notice(line int, text string) {
	if len(s.notices) < maxNotices {
		s.notices = append(s.notices, s.errorAt(line, text).Error())
	} else if len(s.notices) == maxNotices {
		s.notices = append(s.notices, s.file+": further notices are left out")
	}
}

// skipTitle notes that the current line, above the header, is passed over.
func (s *source) skipTitle() {
	s.notice(s.line, "skipped the title "+quote(bytes.TrimSpace(s.text)))
}
