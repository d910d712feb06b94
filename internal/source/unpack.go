package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// bzip2Bytes is the memory for the largest block of that format.
const bzip2Bytes = 4 << 20

// unpack returns the content of r, if its first bytes say that it is packed.
func (s *File) unpack(r *bufio.Reader) (io.Reader, error) {
	magic, err := r.Peek(6)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	has := func(prefix string) bool { return bytes.HasPrefix(magic, []byte(prefix)) }
	skippableFrame := len(magic) >= 4 && magic[0]>>4 == 5 && string(magic[1:4]) == "\x2a\x4d\x18" // pzstd starts with one
	switch {
	case has("\x1f\x8b"):
		z, err := gzip.NewReader(r)
		return &gzipMembers{z, r}, err
	case has("BZh"):
		s.Book(bzip2Bytes)
		return &paddedReader{bzip2.NewReader(r), r, bzip2.StructuralError("bad magic value in continuation file")}, nil
	case has("\x28\xb5\x2f\xfd"), skippableFrame:
		// Each frame chooses its window, so room is set aside for the largest allowed.
		window := min(max(s.memory/8, zstd.MinWindowSize), zstd.MaxWindowSize)
		s.Book(int(window))
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(window)))
		if err == nil {
			s.release = z.Close
		}
		return &paddedReader{z, r, zstd.ErrMagicMismatch}, err
	case has("PK\x03\x04") && isWorkbook(s.file), has("\xd0\xcf\x11\xe0"):
		return nil, errors.New("a spreadsheet's own format is not read; save the sheet as CSV")
	case has("\xfd7zXZ"), has("PK\x03\x04"), has("7z\xbc\xaf"):
		return nil, errors.New("xz, zip and 7z are not read; unpack the file first")
	}
	return r, nil
}

func isWorkbook(name string) bool {
	return slices.Contains([]string{".xlsx", ".xlsm", ".ods", ".numbers"}, strings.ToLower(filepath.Ext(name)))
}

// skipZeros passes over the zeros with which tapes and tar fill a last block. It
// returns io.EOF if nothing follows them.
func skipZeros(r *bufio.Reader) error {
	for {
		if c, err := r.ReadByte(); err != nil {
			return err
		} else if c != 0 {
			return r.UnreadByte()
		}
	}
}

// gzipMembers reads the members of a gzip file, each of which zeros may follow.
type gzipMembers struct {
	member *gzip.Reader
	packed *bufio.Reader
}

func (g *gzipMembers) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		g.member.Multistream(false)
		n, err = g.member.Read(p)
		if errors.Is(err, io.EOF) {
			err = skipZeros(g.packed)
			if err == nil {
				err = g.member.Reset(g.packed)
			}
		}
	}
	return n, err
}

// A paddedReader lets zeros follow the last stream of a decoder that reads on by itself.
type paddedReader struct {
	decoder  io.Reader
	packed   *bufio.Reader
	noStream error // what the decoder says when something else follows a stream
}

func (r *paddedReader) Read(p []byte) (int, error) {
	n, err := r.decoder.Read(p)
	if errors.Is(err, r.noStream) && r.packed.UnreadByte() == nil && errors.Is(skipZeros(r.packed), io.EOF) {
		err = io.EOF
	}
	return n, err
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
