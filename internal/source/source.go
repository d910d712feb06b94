// Package source turns a file, however it was packed, encoded and ended, into lines.
// It places errors and notices, and keeps count of the memory that reading takes.
package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/internal/scan"
)

const (
	maxLine     = 256 << 20 // bytes; a whole benchmark instance may be one line
	maxUnpacked = 64 << 30  // bytes; well above our own output at 500M nonzeros
	headSize    = 1 << 20   // how much is looked at to tell the layout
	maxTitles   = 100_000   // lines above the header; more mean that no header will come
)

// MaxNotices is how many notices a file keeps.
const MaxNotices = 20

// MaxHeld limits the bytes of a file that is held whole, as one of plain numbers is to be
// tried in each layout. The largest public ones have some 50 MB.
const MaxHeld = 2 << 30

// An Error is a fault in the input.
type Error struct {
	File  string
	Line  int // from 1; 0 if the fault has no one place
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}

// A File yields the lines of a file as UTF-8, however it was packed, encoded
// and ended.
type File struct {
	file    string
	in      *bufio.Reader
	release func() // frees the unpacker
	scanner *bufio.Scanner

	Text    []byte // the current line, until the next call of Next
	Line    int
	size    int64
	Limit   int64 // on size
	Booked  int64 // bytes of memory
	memory  int64 // the limit on Booked
	titles  int
	Err     error // why Next stopped early
	Notices []string

	Exact      bool  // the model is for an exact check
	Rounded    error // tells of the first sum that is then not exact
	lostDigits bool  // some number has had a notice that it is not
}

// Open starts to read r, with so many bytes of memory, or without a limit if 0.
// If r is a File, of which no line has been read, Open returns that.
func Open(r io.Reader, file string, memory int64) (*File, error) {
	if opened, ok := r.(*File); ok {
		return opened, nil
	}
	if file == "" {
		file = "input"
	}
	s := &File{file: file, release: func() {}, Limit: maxUnpacked, Booked: bufferBytes, memory: memory}
	if memory == 0 {
		s.memory = math.MaxInt64
	}
	unpacked, err := s.unpack(bufio.NewReader(r))
	if err != nil {
		return nil, s.failure(0, err)
	}
	s.in = headReaders.Get().(*bufio.Reader)
	s.in.Reset(&stickyReader{r: textReader{decode(bufio.NewReader(&stickyReader{r: unpacked}))}})
	if s.isBinary() {
		s.Close()
		return nil, s.FaultAt(0, "this is not a text file, plain or packed with gzip, bzip2 or zstd")
	}
	s.scanner = bufio.NewScanner(s.in)
	s.scanner.Buffer(make([]byte, 64<<10), maxLine+len("\r\n"))
	s.scanner.Split(s.lineSplitter())
	return s, nil
}

// headReaders keeps the large buffers, whose making is most of the time to read a small file.
var headReaders = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, headSize) }}

// Close frees the buffers of s. Its errors and notices can still be used.
func (s *File) Close() {
	if s.in == nil {
		return
	}
	s.release()
	s.in.Reset(nil)
	headReaders.Put(s.in)
	s.in = nil
}

// Read yields the text as UTF-8. It lets a File be handed on as an [io.Reader].
func (s *File) Read(p []byte) (int, error) { return s.in.Read(p) }

// Name returns the name of the file, for messages.
func (s *File) Name() string { return s.file }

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

var errNUL = errors.New("found a NUL byte, which text does not hold: the file is damaged, or joins parts in different encodings")

// A textReader ends with errNUL at the first zero byte.
type textReader struct{ r io.Reader }

func (t textReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	if i := bytes.IndexByte(p[:n], 0); i >= 0 {
		return i, errNUL
	}
	return n, err
}

// isBinary reports whether a NUL comes before anything that looks like text.
func (s *File) isBinary() bool {
	const leastText = 4 // bytes; fewer may be the magic number of some format
	head, err := s.in.Peek(headSize)
	return errors.Is(err, errNUL) &&
		(len(head) < leastText || slices.ContainsFunc(head, func(c byte) bool { return (c < ' ' || c == 0x7f) && !scan.IsBlank(c) }))
}

// lineSplitter splits at line feeds, or at carriage returns in a file that
// starts with only those.
func (s *File) lineSplitter() bufio.SplitFunc {
	end := byte('\n')
	if body := bytes.TrimRight(s.Head(), "\n"); bytes.IndexByte(body, '\n') < 0 && bytes.IndexByte(body, '\r') >= 0 {
		end = '\r'
	}
	// A long line comes in many pieces, and only the newest is searched.
	searched, longest := 0, 0
	return func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexByte(data[searched:], end); i >= 0 {
			i, searched = searched+i, 0
			return i + 1, data[:i], nil
		}
		if atEOF && len(data) > 0 && s.scanner.Err() == nil {
			searched = 0
			return len(data), data, nil
		}
		searched = len(data)
		if searched > longest {
			s.Booked, longest = s.Booked+lineByteBytes*int64(searched-longest), searched
			if s.Booked > s.memory {
				s.outOfMemory(s.Line + 1)
			}
		}
		return 0, nil, s.Err
	}
}

// Head returns the start of the text. It holds until the first call of Next.
func (s *File) Head() []byte {
	head, _ := s.in.Peek(headSize) // an error comes again with the last read
	return head
}

// Next moves to the next line. If it reports false, s.Err says whether the file
// has simply ended.
func (s *File) Next() bool {
	if s.Err != nil {
		return false
	}
	if !s.scanner.Scan() {
		if err := s.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			s.Err = s.FaultAt(s.Line+1, fmt.Sprintf("the line is longer than %d MiB", maxLine>>20))
		} else if err != nil && s.Err == nil {
			s.Err = s.failure(s.Line+1, err)
		}
		return false
	}
	s.Text = s.scanner.Bytes()
	s.Line++
	s.size += int64(len(s.Text)) + 1
	if s.size > s.Limit {
		s.Err = s.Fault(fmt.Sprintf("the file unpacks to more than %d GiB, the limit for its layout", s.Limit>>30))
	} else if s.Booked > s.memory {
		s.outOfMemory(s.Line)
	}
	return s.Err == nil
}

// failure describes an error of the underlying reader.
func (s *File) failure(line int, err error) error {
	switch {
	case errors.Is(err, errNUL):
		return s.FaultAt(line, err.Error())
	case errors.Is(err, io.ErrUnexpectedEOF):
		return s.FaultAt(line, "the packed data ends early: the file is cut short")
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return s.FaultAt(line, "the zstd window does not fit in memory; unpack the file first")
	}
	return s.FaultAt(line, "cannot read: "+err.Error())
}

// FaultAt returns an [*Error] at this line, or at none for 0.
func (s *File) FaultAt(line int, cause string) error { return &Error{s.file, line, cause} }

// Fault returns an error at the current line.
func (s *File) Fault(cause string) error { return s.FaultAt(s.Line, cause) }

// Place puts err at the current line, unless it has a place already.
func (s *File) Place(err error) error { return s.PlaceAt(s.Line, err) }

// PlaceAt puts err at this line, unless it has a place already.
func (s *File) PlaceAt(line int, err error) error {
	if placed := (*Error)(nil); errors.As(err, &placed) {
		return err
	}
	return s.FaultAt(line, err.Error())
}

// Notice adds a remark about this line to s.Notices.
func (s *File) Notice(line int, text string) {
	if len(s.Notices) < MaxNotices {
		s.Notices = append(s.Notices, s.FaultAt(line, text).Error())
	} else if len(s.Notices) == MaxNotices {
		s.Notices = append(s.Notices, s.file+": further notices are left out")
	}
}

// SkipTitle notes that the current line, above the header, is passed over.
func (s *File) SkipTitle() {
	if s.CountTitle() && len(s.Notices) <= MaxNotices {
		s.Notice(s.Line, TitleNotice(s.Text))
	}
}

// CountTitle counts a title, and ends the lines with an error if there are too many.
func (s *File) CountTitle() bool {
	s.titles++
	if s.titles > maxTitles {
		s.Err = s.Fault(fmt.Sprintf("there is no model: %d lines have passed without a header", maxTitles))
	}
	return s.Err == nil
}

// TitleNotice returns the notice that this line was skipped.
func TitleNotice(line []byte) string { return "skipped the title " + scan.Quote(bytes.TrimSpace(line)) }
