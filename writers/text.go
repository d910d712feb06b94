package writers

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/extform/extform/model"
)

// put appends words to buf.
func put(buf []byte, words ...string) []byte {
	for _, w := range words {
		buf = append(buf, w...)
	}
	return buf
}

// appendNumber appends the shortest digits that read back as v, never "-0".
// Infinity becomes 1e+30, as GLPK and CBC refuse "inf" in most places.
func appendNumber(buf []byte, v float64) []byte {
	if math.IsInf(v, 0) {
		v = math.Copysign(1e30, v)
	}
	if math.Abs(v) < 1e15 && v == math.Trunc(v) {
		return strconv.AppendInt(buf, int64(v), 10)
	}
	return strconv.AppendFloat(buf, v, 'g', -1, 64)
}

// The loops over a block's entries write through an index into a buffer that
// they have grown beforehand. They copy in words of fixed size, which overshoot
// by less than a word, and then step by the true length.

// word is the unit of copying.
type word = [16]byte

const wordSize = len(word{})

// nameRoom is more than a name with its separators and overshoot can take.
const nameRoom = maxName + 2*wordSize

// spare returns buf with its length raised by at least n.
func spare(buf []byte, n int) []byte {
	buf = slices.Grow(buf, n)
	return buf[:cap(buf)]
}

// copyWords copies n bytes of src to dst, and up to a word beyond.
func copyWords(dst, src []byte, n int) {
	*(*word)(dst) = *(*word)(src)
	for k := wordSize; k < n; k += wordSize {
		*(*word)(dst[k:]) = *(*word)(src[k:])
	}
}

// smallNumbers holds the digits of a number in its low bytes, and their count in
// the top one.
var smallNumbers = func() (table [10000]uint64) {
	for v := range table {
		var digits [8]byte
		digits[7] = byte(len(strconv.AppendInt(digits[:0], int64(v), 10)))
		table[v] = binary.LittleEndian.Uint64(digits[:])
	}
	return table
}()

// A stem is the start of the names of a group, ready to be copied in words.
type stem struct {
	text [nameRoom]byte
	n    int
}

func (s *stem) set(before string, g model.Group) {
	s.n = copy(s.text[:], before)
	s.n += copy(s.text[s.n:], g.Stem)
}

// name writes the stem and a number at the start of dst, which must have
// nameRoom bytes, and returns their length.
func (s *stem) name(dst []byte, number uint32) int {
	copyWords(dst, s.text[:], s.n)
	if int(number) >= len(smallNumbers) {
		return len(strconv.AppendUint(dst[:s.n], uint64(number), 10))
	}
	digits := smallNumbers[number]
	binary.LittleEndian.PutUint64(dst[s.n:], digits)
	return s.n + int(digits>>56)
}

// appendLines appends a line with the name of each member of g between two texts.
func appendLines(buf []byte, before string, g model.Group, after string) []byte {
	var s stem
	s.set(before, g)
	at := len(buf)
	buf = spare(buf, len(g.Numbers)*(s.n+10+len(after))+nameRoom)
	for _, number := range g.Numbers {
		at += s.name(buf[at:], number)
		at += copy(buf[at:], after)
	}
	return buf[:at]
}

// A nameTable spells out the names of one block's rows or columns, each after a
// blank, for the entries to copy. Name i is in the slot at i*stride, whose last
// byte is its length.
type nameTable struct {
	slots  []byte
	stride int
}

func (t *nameTable) fill(l model.Labels) {
	longest := 0
	for g := range l.Groups(0, l.Len()) {
		digits := 1
		for v := slices.Max(g.Numbers); v >= 10; v /= 10 {
			digits++
		}
		longest = max(longest, 1+len(g.Stem)+digits)
	}
	t.stride = longest + 1
	t.slots = spare(t.slots[:0], l.Len()*t.stride+nameRoom)
	var s stem
	for g := range l.Groups(0, l.Len()) {
		s.set(" ", g)
		at := g.First * t.stride
		for _, number := range g.Numbers {
			t.slots[at+longest] = byte(s.name(t.slots[at:], number))
			at += t.stride
		}
	}
}

// name copies name i to the start of dst, and returns its length.
func (t *nameTable) name(dst []byte, i int32) int {
	slot := t.slots[int(i)*t.stride:]
	n := int(slot[t.stride-1])
	copyWords(dst, slot, n)
	return n
}
