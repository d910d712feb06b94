package writers

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/extform/extform/model"
)

// A blockView is what the pieces of one block share: names, and for MPS the
// entries by column. Only the few blocks being written have one, and views are
// used again, so a file takes little more memory than its model.
type blockView struct {
	*model.Block
	names nameTable

	start    []uint32      // column j is at start[j]:start[j+1]
	byColumn []model.Entry // indexed by row

	users atomic.Int32
	pool  *viewPool
}

type viewPool struct {
	mu   sync.Mutex
	idle []*blockView
}

// view returns a view of b with one user.
func (p *viewPool) view(b *model.Block) *blockView {
	p.mu.Lock()
	defer p.mu.Unlock()
	v := &blockView{pool: p}
	if n := len(p.idle); n > 0 {
		v, p.idle = p.idle[n-1], p.idle[:n-1]
	}
	v.Block = b
	v.users.Store(1)
	return v
}

// addPieces appends the text of the view's lines 0:n to s, and gives the view up
// once the last of them is formatted.
func (v *blockView) addPieces(s *stream, n int, items func(i int) int, format func(buf []byte, from, to int) []byte) {
	v.users.Add(int32(n))
	s.ranges(n, items, func(buf []byte, from, to int) []byte {
		defer v.release(to - from)
		return format(buf, from, to)
	})
	v.release(1)
}

func (v *blockView) release(users int) {
	if v.users.Add(int32(-users)) == 0 {
		v.pool.mu.Lock()
		defer v.pool.mu.Unlock()
		v.pool.idle = append(v.pool.idle, v)
	}
}

// transpose sorts the block's entries by column.
func (v *blockView) transpose() {
	n, entries := v.Columns().Len(), v.Entries()
	// start[j+1] is the write position of column j, and so ends as its end.
	start := slices.Grow(v.start[:0], n+2)[:n+2]
	clear(start)
	count, next := start[2:], start[1:]
	for _, e := range entries {
		count[e.Index()]++
	}
	sum := uint32(0)
	for j, c := range count {
		sum += c
		count[j] = sum
	}
	byColumn := slices.Grow(v.byColumn[:0], len(entries))[:len(entries)]
	for i := range v.Rows().Len() {
		for _, e := range v.Row(i) {
			at := next[e.Index()]
			next[e.Index()] = at + 1
			byColumn[at] = e.At(int32(i))
		}
	}
	v.start, v.byColumn = start, byColumn
}

// blockGroups appends text for each group of the given labels, cut to pieces.
func blockGroups(s *stream, l model.Labels, format func(buf []byte, g model.Group) []byte) {
	s.ranges(l.Len(), one, func(buf []byte, from, to int) []byte {
		for g := range l.Groups(from, to) {
			buf = format(buf, g)
		}
		return buf
	})
}

// A columnLink is a link seen from its ordinary column.
type columnLink struct {
	block int32
	entry model.Entry // indexed by the block's row
}

// linksByColumn returns the links of column j at links[start[j]:start[j+1]].
func linksByColumn(m *model.Model) (start []int, links []columnLink) {
	start = make([]int, len(m.Columns)+2)
	for _, b := range m.Blocks {
		for _, l := range b.Links() {
			start[l.Entry.Index()+2]++
		}
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	links = make([]columnLink, start[len(start)-1])
	for k, b := range m.Blocks {
		for _, l := range b.Links() {
			at := &start[l.Entry.Index()+1]
			links[*at] = columnLink{int32(k), l.Entry.At(l.Row)}
			*at++
		}
	}
	return start, links
}
