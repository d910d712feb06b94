package source

import (
	"fmt"
	"math"
)

// Reading books the memory for each thing before it stores it. The figures are in
// bytes, and are those of the worst moment: when a slice has just doubled, and
// none of its earlier arrays has been collected.
const (
	// Growth is what a slice that [Push] fills has then taken, over its length.
	Growth = 4

	bufferBytes   = 2 << 20     // whatever the file holds
	lineByteBytes = Growth + 4  // for the longest line: its buffer, and a few copies of its parts
	NameBytes     = Growth * 24 // beside its text: a string, and two slots of [Names]
	ColumnBytes   = 48          // a model.Column
	RowBytes      = 40 + 8      // a model.Row, and its start in the matrix
	EntryBytes    = 4 + 8       // an entry of a model.Matrix

	// MaxCount is the most rows, and the most columns, that an int32 can number.
	MaxCount = math.MaxInt32 - 1
)

// Book counts so many more bytes as used. If they do not fit, it ends the lines
// with an error and reports false.
func (s *File) Book(bytes int) bool {
	s.Booked += int64(bytes)
	if s.Booked > s.memory {
		s.outOfMemory(s.Line)
	}
	return s.Err == nil
}

// Room returns the bytes that have not been booked.
func (s *File) Room() int64 { return s.memory - s.Booked }

// BookOne books a row or a column, of which there are so many already.
func (s *File) BookOne(count, bytes int) bool {
	if count >= MaxCount && s.Err == nil {
		s.Err = s.Fault(fmt.Sprintf("the model has more than %d rows or columns", MaxCount))
	}
	return s.Book(bytes)
}

func (s *File) outOfMemory(line int) {
	if s.Err == nil {
		s.Err = s.FaultAt(line, fmt.Sprintf("the input does not fit in memory: reading it needs more than the %.0f MB available", float64(s.memory)/1e6))
	}
}

// Push is append with doubling. The built-in grows large slices by a quarter,
// and so copies each element five times.
func Push[E any](s []E, e E) []E {
	if len(s) == cap(s) {
		s = append(make([]E, 0, 2*len(s)+16), s...)
	}
	return append(s, e)
}
