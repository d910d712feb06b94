package writers

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zstd"
)

// Compression is a way to pack a file.
type Compression int

// The compressions. Solvers read gzip; none is known to read zstd.
const (
	Plain Compression = iota
	Gzip              // one member, without a name or a date
	Zstd              // a series of frames
)

// String returns "none", "gzip" or "zstd".
func (c Compression) String() string {
	switch c {
	case Gzip:
		return "gzip"
	case Zstd:
		return "zstd"
	}
	return "none"
}

// gzipLevel is the fastest on our files, ahead of level 1, and packs them smaller
// than pigz -1 does.
const gzipLevel = 2

// A packer appends the packed form of text to dst. Each call starts afresh, so
// that chunks can be packed in any order and joined.
type packer func(dst, text []byte) ([]byte, error)

// newPacker returns a packer for one goroutine, or nil for plain output.
func (c Compression) newPacker() (packer, error) {
	switch c {
	case Gzip:
		w, err := flate.NewWriter(nil, gzipLevel)
		return func(dst, text []byte) ([]byte, error) {
			buf := bytes.NewBuffer(dst)
			w.Reset(buf)
			if _, err := w.Write(text); err != nil {
				return nil, err
			}
			err := w.Flush() // ends on a byte boundary, but not the stream
			return buf.Bytes(), err
		}, err
	case Zstd:
		w, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest),
			zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<20))
		return func(dst, text []byte) ([]byte, error) { return w.EncodeAll(text, dst), nil }, err
	}
	return nil, nil
}

// An envelope is what surrounds the packed chunks. Only gzip has one (RFC 1952).
type envelope struct {
	compression Compression
	crc, size   uint32
}

func (e *envelope) header() []byte {
	if e.compression != Gzip {
		return nil
	}
	const deflate, unknownSystem = 8, 255
	return []byte{0x1f, 0x8b, deflate, 0, 0, 0, 0, 0, 0, unknownSystem}
}

func (e *envelope) add(text []byte) {
	if e.compression == Gzip {
		e.crc = crc32.Update(e.crc, crc32.IEEETable, text)
		e.size += uint32(len(text))
	}
}

func (e *envelope) trailer() []byte {
	if e.compression != Gzip {
		return nil
	}
	lastBlock := []byte{1, 0, 0, 0xff, 0xff} // stored, empty and final
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(lastBlock, e.crc), e.size)
}
