package readers

import (
	"hash/maphash"
	"strings"
)

// A nameIndex numbers names in the order in which they are added. On files with
// millions of names it is several times faster than a map: it has one cache
// miss per lookup and no allocation per name.
type nameIndex struct {
	names []string
	slots []slot // open addressing; the length is a power of two
	arena strings.Builder
}

type slot struct {
	hash   uint32
	number int32 // from 1; 0 in an empty slot
}

var nameSeed = maphash.MakeSeed()

// find returns the number of name, or -1.
func (x *nameIndex) find(name []byte) int32 {
	if len(x.slots) == 0 {
		return -1
	}
	return x.probe(name, uint32(maphash.Bytes(nameSeed, name))).number - 1
}

// probe returns the slot that has name, or where it belongs.
func (x *nameIndex) probe(name []byte, hash uint32) *slot {
	for at := hash; ; at++ {
		s := &x.slots[at&uint32(len(x.slots)-1)]
		if s.number == 0 || s.hash == hash && x.names[s.number-1] == string(name) {
			return s
		}
	}
}

// add returns the number of name, and whether it is new.
func (x *nameIndex) add(name []byte) (number int32, added bool) {
	if 2*len(x.names) >= len(x.slots) {
		x.grow()
	}
	hash := uint32(maphash.Bytes(nameSeed, name))
	s := x.probe(name, hash)
	if s.number != 0 {
		return s.number - 1, false
	}
	if x.arena.Cap()-x.arena.Len() < len(name) {
		x.arena.Reset()
		x.arena.Grow(max(len(name), min(len(x.slots), 1<<20)))
	}
	x.arena.Write(name)
	x.names = push(x.names, x.arena.String()[x.arena.Len()-len(name):])
	*s = slot{hash, int32(len(x.names))}
	return s.number - 1, true
}

func (x *nameIndex) grow() {
	old := x.slots
	x.slots = make([]slot, max(64, 4*len(old)))
	mask := uint32(len(x.slots) - 1)
	for _, s := range old {
		if s.number != 0 {
			at := s.hash
			for x.slots[at&mask].number != 0 {
				at++
			}
			x.slots[at&mask] = s
		}
	}
}

// push is append with doubling. The built-in grows large slices by a quarter,
// and so copies each element five times.
func push[S ~[]E, E int | int32 | float64 | string](s S, e E) S {
	if len(s) == cap(s) {
		s = append(make(S, 0, 2*len(s)+16), s...)
	}
	return append(s, e)
}
