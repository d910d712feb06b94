package benchmark

import (
	"fmt"
	"strconv"

	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// loopNotice is for the first loop in a vertex cover. Some people mean a loop to be ignored.
const loopNotice = "%s is a loop, so its vertex has to be chosen; delete the loops if they should not count"

// edges reads: vertices, edges; a line per edge. It returns the two ends of each edge in turn.
func (t *numberText) edges() (n int, ends []int32) {
	n, edges := t.count("vertices", 1), t.count("edges", 0)
	t.endLine(subject{text: "the header"})
	ends = make([]int32, 0, min(2*edges, len(t.values)))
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
	return n, ends
}

// dimacs reads a graph as its vertex cover. Each vertex is a column of cost 1, and each edge a row.
func (t *numberText) dimacs() *model.Model {
	n, ends := t.edges()
	if !t.book(len(ends) * (4 + 4 + source.Growth*8/2)) { // ends, their copy in rows, and the starts of those
		return nil
	}
	rows, sawLoop := &model.Matrix{Index: make([]int32, 0, len(ends))}, false
	for k := 0; k < len(ends); k += 2 {
		if ends[k] == ends[k+1] && !sawLoop {
			t.src.Notice(t.lines[1+k/2].number, fmt.Sprintf(loopNotice, "edge "+strconv.Itoa(1+k/2)))
			sawLoop = true
		}
		rows.Index = append(rows.Index, ends[k:k+2]...)
		closeSet(rows, len(rows.Index)-2)
	}
	return t.covering(n, nil, rows)
}

// gr reads a graph as its dominating set. Each vertex is a column of cost 1, and a row that it and its
// neighbours cover. A loop or a repeated edge counts as a line, and changes nothing.
func (t *numberText) gr() *model.Model {
	n, ends := t.edges()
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
