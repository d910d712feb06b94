package model

import (
	"iter"
	"regexp"
	"sort"
	"strconv"
	"strings"
)

// Labels name the rows or the columns of a [Block].
type Labels struct {
	numbers []uint32 // one per member
	groups  []group
	stems   []byte // the stems of all groups, end to end
}

type group struct {
	first   uint32 // its first member
	stemEnd uint32
	rhs     int16
	sense   Sense
}

// A Group is a run of consecutive rows or columns of a block. Its slices remain
// part of the block.
type Group struct {
	First   int // the index of the member with Numbers[0]
	Stem    []byte
	Numbers []uint32

	Sense Sense // for rows
	RHS   int16
}

func (l *Labels) begin(stem []byte, sense Sense, rhs int16) {
	l.stems = append(l.stems, stem...)
	l.groups = append(l.groups, group{uint32(len(l.numbers)), uint32(len(l.stems)), rhs, sense})
}

// Len returns the number of rows or columns.
func (l *Labels) Len() int { return len(l.numbers) }

// Groups yields the groups that make up the members from:to, cut to that range.
func (l *Labels) Groups(from, to int) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		for k := l.find(from); from < to; k++ {
			end := to
			if k+1 < len(l.groups) {
				end = min(to, int(l.groups[k+1].first))
			}
			g := l.groups[k]
			if from < end && !yield(Group{from, l.stem(k), l.numbers[from:end], g.sense, g.rhs}) {
				return
			}
			from = end
		}
	}
}

// AppendName appends the name of member i to dst.
func (l *Labels) AppendName(dst []byte, i int) []byte {
	return strconv.AppendUint(append(dst, l.stem(l.find(i))...), uint64(l.numbers[i]), 10)
}

// find returns the group of member i.
func (l *Labels) find(i int) int {
	return sort.Search(len(l.groups), func(k int) bool { return int(l.groups[k].first) > i }) - 1
}

func (l *Labels) stem(k int) []byte {
	if k == 0 {
		return l.stems[:l.groups[0].stemEnd]
	}
	return l.stems[l.groups[k-1].stemEnd:l.groups[k].stemEnd]
}

// addedName matches a prefix from FreePrefix, a letter, and numbers joined by
// underscores. The letter x is left to prefixes and to users.
var addedName = regexp.MustCompile(`^(x[0-9]+_)?([a-wyz])[0-9]+(?:_[0-9]+)*$`)

// IsAddedName reports whether name has the shape that [Model.FreePrefix]
// reserves, with one of the given letters.
func IsAddedName(name, letters string) bool {
	_, ok := addedPrefix(name, letters)
	return ok
}

func addedPrefix(name, letters string) (prefix string, ok bool) {
	if len(name) < 2 || name[1] < '0' || name[1] > '9' {
		return "", false
	}
	match := addedName.FindStringSubmatch(name)
	if match == nil || !strings.Contains(letters, match[2]) {
		return "", false
	}
	return match[1], true
}

// FreePrefix returns a prefix that keeps added names apart from the ordinary
// names of m. An added name is the prefix, one of the given lower-case letters
// other than x, and numbers joined by underscores, as in "y3_1_7". The prefix is
// the first of "", "x1_", "x2_", ... that no name of that shape in m has.
func (m *Model) FreePrefix(letters string) string {
	taken := map[string]bool{}
	take := func(name string) {
		if prefix, ok := addedPrefix(name, letters); ok {
			taken[prefix] = true
		}
	}
	take(m.Objective)
	for _, c := range m.Columns {
		take(c.Name)
	}
	for _, r := range m.Rows {
		take(r.Name)
	}
	prefix := ""
	for k := 1; taken[prefix]; k++ {
		prefix = "x" + strconv.Itoa(k) + "_"
	}
	return prefix
}
