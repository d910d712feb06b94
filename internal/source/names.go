package source

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"strings"
)

// A Names numbers names in the order in which they come. Unlike a map it
// allocates nothing per name, and can put off its hashing until all are there,
// which matters in files with millions of names.
type Names struct {
	List  []string
	slots []slot // open addressing; the length is a power of two
	arena strings.Builder
}

type slot struct {
	hash   uint32
	number int32 // from 1; 0 in an empty slot
}

var nameSeed = maphash.MakeSeed()

// Note gives name the next number. It is not found until Index is called.
func (x *Names) Note(name []byte) {
	if x.arena.Cap()-x.arena.Len() < len(name) {
		x.arena.Reset()
		x.arena.Grow(len(name) + min(16*len(x.List), 1<<20))
	}
	x.arena.Write(name)
	x.List = Push(x.List, x.arena.String()[x.arena.Len()-len(name):])
}

// Index hashes all names, and leaves half the slots free. It returns the number of
// the first that repeats an earlier one, or -1.
func (x *Names) Index() (repeat int32) {
	x.slots = make([]slot, 2<<bits.Len(uint(len(x.List)+16)))
	mask := uint32(len(x.slots) - 1)
	// Touching the slots of a batch first lets their cache misses overlap.
	var hashes [64]uint32
	var taken [len(hashes)]int32
	for first := 0; first < len(x.List); first += len(hashes) {
		batch := x.List[first:min(first+len(hashes), len(x.List))]
		for k, name := range batch {
			hashes[k] = uint32(maphash.String(nameSeed, name))
		}
		for k := range batch {
			taken[k] = x.slots[hashes[k]&mask].number
		}
		for k, name := range batch {
			s := &x.slots[hashes[k]&mask]
			if taken[k] != 0 || s.number != 0 {
				s = probe(x, name, hashes[k])
			}
			if s.number != 0 {
				return int32(first + k)
			}
			*s = slot{hashes[k], int32(first + k + 1)}
		}
	}
	return -1
}

// probe returns the slot that has name, or where it belongs.
func probe[T string | []byte](x *Names, name T, hash uint32) *slot {
	for at := hash; ; at++ {
		s := &x.slots[at&uint32(len(x.slots)-1)]
		if s.number == 0 || s.hash == hash && x.List[s.number-1] == string(name) {
			return s
		}
	}
}

// Find returns the number of name, or -1.
func (x *Names) Find(name []byte) int32 {
	if len(x.slots) == 0 {
		return -1
	}
	return probe(x, name, uint32(maphash.Bytes(nameSeed, name))).number - 1
}

// Add returns the number of name, and whether it is new. It can be found at once.
func (x *Names) Add(name []byte) (number int32, added bool) {
	if 2*len(x.List) >= len(x.slots) {
		x.Index()
	}
	hash := uint32(maphash.Bytes(nameSeed, name))
	s := probe(x, name, hash)
	added = s.number == 0
	if added {
		x.Note(name)
		*s = slot{hash, int32(len(x.List))}
	}
	return s.number - 1, added
}

// RecentNames speeds up lookups of short names that come again soon, as the rows
// of neighbouring columns do. It holds the names themselves, and fits in a core's
// cache: a tenth off the time to read a large MPS file.
type RecentNames []recentName // none, or 2^recentBits

// RecentBits is the logarithm of the length of a [RecentNames].
const RecentBits = 15

type recentName struct {
	words          [2]uint64
	length, number int32
}

// Find is x.find.
func (r RecentNames) Find(x *Names, name []byte) int32 {
	if len(name) == 0 || len(name) > 16 || cap(name) < 16 || len(r) == 0 {
		return x.Find(name)
	}
	length := uint(8 * len(name)) // the bytes past it are masked off
	words := [2]uint64{
		binary.LittleEndian.Uint64(name[:16]) & (1<<length - 1),
		binary.LittleEndian.Uint64(name[8:16]) & (1<<(max(length, 64)-64) - 1),
	}
	e := &r[(words[0]^bits.RotateLeft64(words[1], 29))*0x9e3779b97f4a7c15>>(64-RecentBits)]
	if e.words != words || int(e.length) != len(name) {
		*e = recentName{words, int32(len(name)), x.Find(name)}
	}
	return e.number
}
