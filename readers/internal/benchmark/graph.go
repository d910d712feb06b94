package benchmark

import (
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// gr reads: vertices, edges; a line per edge. Each vertex is a column of cost 1,
// and a row that it and its neighbours cover. A loop or a repeated edge counts
// as a line, and changes nothing.
func (t *numberText) gr() *model.Model {
	n, edges := t.count("vertices", 1), t.count("edges", 0)
	ends := make([]int32, 0, min(2*edges, len(t.values)))
	for k := 1; k <= edges && t.err == nil; k++ {
		if t.restOfLine() == 1 {
			t.failAt(t.at, subject{"edge", k}.String()+" has one vertex, want two")
		}
		for range 2 {
			ends = append(ends, int32(t.whole(subject{"a vertex of edge", k}, 1, n)-1))
		}
		t.endLine(subject{"the two vertices of edge", k})
	}
	t.limitUnused(n, "vertices")
	t.end()
	if !t.book(4*len(ends) + (n+len(ends))*2*4 + n*(1+source.Growth)*8) { // ends, and what neighbourhoods makes
		return nil
	}
	return t.covering(n, nil, neighbourhoods(n, ends))
}

// neighbourhoods returns a sorted line for each of n vertices, with the vertex and
// its neighbours. ends holds the two ends of each edge in turn.
func neighbourhoods(n int, ends []int32) *model.Matrix {
	// next[v] starts where the list of v starts, and so ends where it ends.
	next := make([]int, n+1)
	for _, v := range ends {
		next[v+1]++
	}
	for v := range n {
		next[v+1] += next[v] + 1
	}
	lists := make([]int32, n+len(ends))
	for k, v := range ends {
		lists[next[v]] = ends[k^1]
		next[v]++
	}
	rows, from := &model.Matrix{Index: make([]int32, 0, len(lists))}, 0
	for v := range n {
		lists[next[v]] = int32(v)
		start := len(rows.Index)
		rows.Index = append(rows.Index, lists[from:next[v]+1]...)
		closeSet(rows, start)
		from = next[v] + 1
	}
	return rows
}
