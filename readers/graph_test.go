package readers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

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
		"p tw 3 1\n1 2\n":      `f:1: found "p tw 3 1", want the header "p hs COLUMNS ROWS" of a hitting set, "p ds VERTICES EDGES" of a dominating set, or "p edge`,
		"p ds 2000000000 0\n":  "f:1: the header claims 2000000000 vertices",
	})
}

func readDIMACS(text string) (*readers.Result, error) {
	return readers.Read(strings.NewReader(text), readers.Options{File: "f", Layout: readers.DIMACS})
}

func TestDIMACSIsAVertexCover(t *testing.T) {
	const columns = "min 0; x1 costs 1; x2 costs 1; x3 costs 1; x4 costs 1; "
	for _, c := range []struct{ text, rows, notices string }{
		{"c a comment\np edge 4 2\ne 1 2\nc another\ne 3 2\n", "r1: x1 x2 in 1..Inf; r2: x2 x3 in 1..Inf", "[]"},
		{"p td 4 2\n1 2\n3 2\n", "r1: x1 x2 in 1..Inf; r2: x2 x3 in 1..Inf", "[]"},
		{"p col 4 2\ne 1 2\ne 2 1\n", "r1: x1 x2 in 1..Inf; r2: x1 x2 in 1..Inf", "[]"},
		{"p edge 4 3\ne 1 2\nc\ne 3 3\ne 4 4\n", "r1: x1 x2 in 1..Inf; r2: x3 in 1..Inf; r3: x4 in 1..Inf", "[f:4: edge 2 is a loop, so its vertex has to be chosen"},
	} {
		res, err := readDIMACS(c.text)
		testkit.Check(t, err)
		if show(res.Model) != columns+c.rows || !strings.HasPrefix(fmt.Sprint(res.Notices), c.notices) || len(res.Notices) > 1 {
			t.Errorf("%q gives %s, with %q", c.text, show(res.Model), res.Notices)
		}
	}
}

func TestDIMACSErrors(t *testing.T) {
	for text, want := range map[string]string{
		"p edge 3 2\ne 1 2\n":        "f:2: the file ends before a vertex of edge 2",
		"p edge 3 1\ne 1 2\ne 2 3\n": "f:3: surplus data",
		"p edge 3 1\ne 0 2\n":        "f:2: a vertex of edge 1 is 0, want a whole number from 1 to 3",
		"p edge 3 1\ne 1 2 7\n":      "f:2: the line goes on after the two vertices of edge 1",
		"p edge 3 2\ne 1\ne 2 3\n":   "f:2: edge 1 has one vertex, want two",
		"p edge 3 1\ne\ne 1 2\n":     `f:2: found "e", want an edge such as "e 1 2"`,
		"p edge 3 1\nn 1 5\ne 1 2\n": `f:2: found "n 1 5", want an edge such as "e 1 2"; this layout has no weights`,
		"e 1 2\np edge 3 0\n":        `f:1: found "e 1 2", want the header "p edge VERTICES EDGES"`,
		"p ds 3 1\n1 2\n":            `f:1: found "p ds 3 1", want the header "p edge VERTICES EDGES"`,
		"p edge 2000000000 0\n":      "f:1: the header claims 2000000000 vertices",
	} {
		_, err := readDIMACS(text)
		testkit.WantError(t, err, want)
	}
}

// Files for cliques and for colouring have the same first line.
func TestADetectedGraphNamesItsQuestion(t *testing.T) {
	for name, text := range map[string]string{"a.clq": "p edge 2 1\ne 1 2\n", "a.gr": "p td 2 1\n1 2\n"} {
		if res, err := readNamed(name, text); err != nil || res.Layout != readers.DIMACS || !strings.Contains(fmt.Sprint(res.Notices), "as a vertex cover") {
			t.Errorf("%s gives %v, %v", name, res, err)
		}
	}
}
