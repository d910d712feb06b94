package lp

import (
	"bytes"

	"github.com/extform/extform/internal/source"
)

// lpLines yields the lines of a source, and can keep them for a second reading.
type lpLines struct {
	src    *source.File
	keep   bool
	blocks [][]byte // of whole lines, each ended by a NUL, which no line holds
	again  [][]byte // what a second reading has yet to see of them
}

// next is [source.File.Next].
func (l *lpLines) next() bool {
	if len(l.again) > 0 {
		l.src.Text, l.again[0], _ = bytes.Cut(l.again[0], []byte{0})
		if len(l.again[0]) == 0 {
			l.again = l.again[1:]
		}
		l.src.Line++
		return l.src.Err == nil
	}
	return l.src.Next() && (!l.keep || l.store(l.src.Text))
}

func (l *lpLines) store(line []byte) bool {
	const blockSize = 256 << 10
	last := len(l.blocks) - 1
	if last < 0 || cap(l.blocks[last])-len(l.blocks[last]) <= len(line) {
		size := max(len(line)+1, blockSize)
		if !l.src.Book(size) {
			return false
		}
		l.blocks, last = source.Push(l.blocks, make([]byte, 0, size)), last+1
	}
	l.blocks[last] = append(append(l.blocks[last], line...), 0)
	return true
}

// rewind goes back to the first line. It can do so once.
func (l *lpLines) rewind() { l.again, l.blocks, l.keep, l.src.Line = l.blocks, nil, false, 0 }
