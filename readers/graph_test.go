package readers_test

import "testing"

// The path 1-2-3, and the vertex 4 on its own.
const dominatedPath = "min 0; x1 costs 1; x2 costs 1; x3 costs 1; x4 costs 1; " +
	"r1: x1 x2 in 1..Inf; r2: x1 x2 x3 in 1..Inf; r3: x2 x3 in 1..Inf; r4: x4 in 1..Inf"

func TestLoopsAndRepeatedEdgesChangeNothing(t *testing.T) {
	wantModel(t, "p ds 4 6\n3 2\n1 2\n2 1\n4 4\n2 2\n1 2\n", dominatedPath)
	wantModel(t, "p ds 1 0\n", "min 0; x1 costs 1; r1: x1 in 1..Inf")
}

func TestGraphErrors(t *testing.T) {
	wantErrors(t, map[string]string{
		"p ds 3 2\n1 2\n":      "f:2: the file ends before a vertex of edge 2",
		"p ds 3 1\n1 2\n2 3\n": "f:3: surplus data",
		"p ds 3 2\n1\n2 3 1\n": "f:2: edge 1 has one vertex, want two",
		"p ds 3 1\n1 2 3\n":    "f:2: the line goes on after the two vertices of edge 1",
		"p ds 3 1\n0 2\n":      "f:2: a vertex of edge 1 is 0, want a whole number from 1 to 3",
		"p tw 3 1\n1 2\n":      `f:1: found "p tw 3 1", want the header "p hs COLUMNS ROWS" of a hitting set, or "p ds VERTICES EDGES"`,
		"p ds 2000000000 0\n":  "f:1: the header claims 2000000000 vertices",
	})
}
