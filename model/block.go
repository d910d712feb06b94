package model

import "slices"

// A Block is a set of rows with coefficients +1 and -1, and the columns that
// only those rows use. Its columns are continuous, at least 0 and free of cost.
// Its rows may also use the ordinary columns of the model, through links.
//
// Rows and columns are added in groups, and their names are computed: Prefix, the
// group's letter, the group's [Path], and the member's own number, as in "y3_1_7".
// The builder must keep these names distinct; see [Model.FreePrefix].
//
// A block takes 4 bytes per entry or column, 8 per row, link or path and 12 per
// group, and holds fewer than 2³¹ of each. The zero Block is empty and ready for use.
type Block struct {
	Prefix string
	Unit   bool // the columns are also at most 1

	rows, columns members
	paths         []pathStep
	end           []uint32 // row i's entries end at end[i]
	entries       []Entry
	links         []Link // by rising row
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

// Room counts the parts of a block.
type Room struct {
	Rows, Columns, Entries, Links  int
	RowGroups, ColumnGroups, Paths int
}

// Grow makes room for so much more, which avoids all copying when the size is
// known beforehand.
func (b *Block) Grow(r Room) {
	b.rows.grow(r.Rows, r.RowGroups)
	b.columns.grow(r.Columns, r.ColumnGroups)
	b.paths = slices.Grow(b.paths, r.Paths)
	b.end = slices.Grow(b.end, r.Rows)
	b.entries = slices.Grow(b.entries, r.Entries)
	b.links = slices.Grow(b.links, r.Links)
}

// BeginColumns starts a group of columns. The letter is in lower case, and not e or x.
func (b *Block) BeginColumns(letter byte, p Path) { b.columns.begin(group{letter: letter, path: p}) }

// AddColumn adds a column to the current group and returns its index in b.
func (b *Block) AddColumn(number int32) int32 {
	b.columns.numbers = append(b.columns.numbers, uint32(number))
	return int32(len(b.columns.numbers) - 1)
}

// BeginRows starts a group of rows that share a sense and a right-hand side.
func (b *Block) BeginRows(letter byte, p Path, sense Sense, rhs int16) {
	b.rows.begin(group{letter: letter, path: p, sense: sense, rhs: rhs})
}

// AddRow adds a row to the current group. The entries index the columns of b,
// each at most once.
func (b *Block) AddRow(number int32, entries ...Entry) {
	b.rows.numbers = append(b.rows.numbers, uint32(number))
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

// Rows returns the names, senses and right-hand sides of the rows.
func (b *Block) Rows() Labels { return Labels{b, &b.rows} }

// Columns returns the names of the columns.
func (b *Block) Columns() Labels { return Labels{b, &b.columns} }
