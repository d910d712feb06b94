package model

import "slices"

// A Block is a set of rows with coefficients +1 and -1, and the columns that
// only those rows use. Its columns are continuous, at least 0 and free of cost.
// Its rows may also use the ordinary columns of the model, through links.
//
// Rows and columns are added in groups. The members of a group share the start
// of their name, the stem, and each adds a number: the stem "y3_" and the
// number 7 give "y3_7". The builder must keep these names distinct; see
// [Model.FreePrefix].
//
// A block takes 4 bytes per entry, 8 per link, 8 per row and 4 per column, and
// holds fewer than 2³¹ of each. The zero Block is empty and ready for use.
type Block struct {
	Rows, Columns Labels
	Unit          bool // the columns are also at most 1

	end     []uint32 // row i's entries end at end[i]
	entries []Entry
	links   []Link // by rising row
}

// An Entry is a coefficient of +1 or -1 at an index.
type Entry uint32

// Plus returns the coefficient +1 at index j.
func Plus(j int32) Entry { return Entry(j) << 1 }

// Minus returns the coefficient -1 at index j.
func Minus(j int32) Entry { return Entry(j)<<1 | 1 }

// Index returns the position of e in its line.
func (e Entry) Index() int32 { return int32(e >> 1) }

// Negative reports whether the coefficient is -1.
func (e Entry) Negative() bool { return e&1 != 0 }

// Value returns the coefficient.
func (e Entry) Value() float64 { return 1 - 2*float64(e&1) }

// At returns the same coefficient at another index.
func (e Entry) At(index int32) Entry { return Plus(index) | e&1 }

// A Link is a coefficient of a block's row on an ordinary column.
type Link struct {
	Row   int32
	Entry Entry
}

// Sense relates a block's row to its right-hand side.
type Sense uint8

// The senses.
const (
	GreaterEqual Sense = iota
	LessEqual
	Equal
)

// Grow makes room for so many more rows, columns, entries and links, which
// avoids all copying when the size is known beforehand.
func (b *Block) Grow(rows, columns, entries, links int) {
	b.Rows.numbers = slices.Grow(b.Rows.numbers, rows)
	b.Columns.numbers = slices.Grow(b.Columns.numbers, columns)
	b.end = slices.Grow(b.end, rows)
	b.entries = slices.Grow(b.entries, entries)
	b.links = slices.Grow(b.links, links)
}

// BeginColumns starts a group of columns.
func (b *Block) BeginColumns(stem []byte) { b.Columns.begin(stem, 0, 0) }

// AddColumn adds a column to the current group and returns its index in b.
func (b *Block) AddColumn(number int32) int32 {
	b.Columns.numbers = append(b.Columns.numbers, uint32(number))
	return int32(len(b.Columns.numbers) - 1)
}

// BeginRows starts a group of rows that share a sense and a right-hand side.
func (b *Block) BeginRows(stem []byte, sense Sense, rhs int16) { b.Rows.begin(stem, sense, rhs) }

// AddRow adds a row to the current group. The entries index the columns of b,
// each at most once.
func (b *Block) AddRow(number int32, entries ...Entry) {
	b.Rows.numbers = append(b.Rows.numbers, uint32(number))
	b.entries = append(b.entries, entries...)
	b.end = append(b.end, uint32(len(b.entries)))
}

// AddLink gives the last row a coefficient on an ordinary column.
func (b *Block) AddLink(e Entry) {
	b.links = append(b.links, Link{int32(len(b.end) - 1), e})
}

// Row returns the entries of row i on the columns of b. They remain part of b.
func (b *Block) Row(i int) []Entry {
	if i == 0 {
		return b.entries[:b.end[0]]
	}
	return b.entries[b.end[i-1]:b.end[i]]
}

// Entries returns the entries of all rows, one row after another. They remain
// part of b.
func (b *Block) Entries() []Entry { return b.entries }

// Links returns the links by rising row. They remain part of b.
func (b *Block) Links() []Link { return b.links }
