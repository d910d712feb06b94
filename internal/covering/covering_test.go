package covering_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

const columns = "\nbounds\n on = 1\n off = 0\n 0.5 <= up <= 1.2\n -0.5 <= loose <= 1.5\n near <= 0.9999999\n" +
	"binary\n a b c\ngeneral\n up loose near\nend"

func TestFindKeepsTheMinimalRows(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + c\nst\n a + b + c >= 1\n b + a + off >= 1\n a + b >= 1\n 3 c + 5 loose >= 2"+columns)
	c, err := covering.Find(m)
	testkit.Check(t, err)
	if got, want := fmt.Sprint(c.Found, c.Row, c.Plain, c.Supports.At(0), c.Supports.At(1)), "4 [1 3] [true false] [0 1] [2 4]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBoundsAndDecimals(t *testing.T) {
	for row, want := range map[string]string{
		"loose + near >= 1":                    "[true]",
		"a + b + up >= 2":                      "[true]",
		"0.1 a + 0.1 b + 0.7 on >= 0.8":        "[true]",
		"0.3 a + 0.3 b - 0.1 on >= 0.2":        "[true]",
		"0.1 a + 0.2 b + 0.7 on >= 0.8":        "[false]",
		"0.9999999 a + b >= 1":                 "[true]",
		"a + b + 10000000 on >= 10000001":      "[true]",
		"a + b >= 0.0000011":                   "[false]",
		"a + b >= 0.000001":                    "[]",
		"0.99999 a + b >= 1":                   "[]",
		"a + b + up >= 1":                      "[]",
		"a + b + 0.9999999 on >= 1":            "[]",
		"a + b + 0.1 on + 0.7 up >= 0.8":       "[]",
		"0.000001 a + 0.000001 b >= 0.0000010": "[]",
	} {
		c, err := covering.Find(testkit.Parse(t, "min\n a\nst\n "+row+columns))
		testkit.Check(t, err)
		if fmt.Sprint(c.Plain) != want {
			t.Errorf("%s: the covering rows are plain: %v, want %s", row, c.Plain, want)
		}
	}
}

// describe returns the covering rows of a reading as text, with ~ for a complement.
func describe(g *covering.Reading) string {
	var rows []string
	for i, demand := range g.Demand {
		text := ""
		for _, literal := range g.Supports.At(i) {
			j, complement := g.Column(literal)
			text += map[bool]string{true: "~"}[complement] + g.Model.Columns[j].Name + " "
		}
		rows = append(rows, fmt.Sprint(text, ">= ", demand))
	}
	return strings.Join(rows, "; ")
}

func TestReadFindsRowsOnLiterals(t *testing.T) {
	for rows, want := range map[string]string{
		"a + b - c >= 0":                     "a b ~c >= 1",
		"2.5 c - 2.5 a - 2.5 b <= 0":         "a b ~c >= 1",
		"a + b <= 1":                         "~a ~b >= 1",
		"a - b <= 0":                         "b ~a >= 1",
		"a + b = 1":                          "a b >= 1; ~a ~b >= 1",
		"a + b + c + d >= 2":                 "a b c d >= 2",
		"5 a + 6 b + 7 c + 5 d >= 15":        "a b c d >= 3",
		"5 a + 6 b + 10 c + 5 d >= 15":       "",
		"a + b + d - c >= 1":                 "a b d ~c >= 2",
		"a + b - y >= 0":                     "a b ~y >= 1",
		"a + b + d - y >= 1":                 "a b d ~y >= 2",
		"a + s >= 1":                         "a s >= 1",
		"a + 2 s >= 1":                       "",
		"a + y >= 0.5":                       "",
		"a + y + s >= 1":                     "",
		"a + n >= 1":                         "a n >= 1",
		"a + b + n >= 2":                     "",
		"a + b + s >= 2":                     "",
		"a - n >= 0":                         "",
		"a + b + c >= 1\n c = 0":             "a b >= 1",
		"a + b + s >= 2\n s = 1":             "a b >= 1",
		"a + b + c <= 1":                     "",
		"a + b + c <= 1\n a + b + d >= 1":    "a b d >= 1; ~a ~b >= 1; ~a ~c >= 1; ~b ~c >= 1",
		"r: a + b >= 1\n cut1_r: a + c >= 1": "a b >= 1",
		"r: a + b >= 1\n cut1_x: a + c >= 1": "a b >= 1; a c >= 1",
	} {
		g, err := covering.Read(testkit.Parse(t, "min\n a + b + c + d + y + s + n\nst\n "+rows+"\nbounds\n y <= 1\nbinary\n a b c d\ngeneral\n n\nend"))
		testkit.Check(t, err)
		if got := describe(g); got != want {
			t.Errorf("%q is read as %q, want %q", rows, got, want)
		}
	}
}

func TestSolutionsRoundDownToCovers(t *testing.T) {
	captured := 0
	for seed := range uint64(600) {
		m := testkit.RandomLiterals(rand.New(rand.NewPCG(seed, 0)))
		g, err := covering.Read(m)
		testkit.Check(t, err)
		covers := func(x []float64) bool {
			for i, need := range g.Demand {
				for _, literal := range g.Supports.At(i) {
					if j, complement := g.Column(literal); complement && x[j] <= 0 || !complement && x[j] >= 1 {
						need--
					}
				}
				if need > 0 {
					return false
				}
			}
			return true
		}
		for _, x := range testkit.GridSolutions(m) {
			if !covers(x) {
				t.Fatalf("seed %d: the solution %v is no cover of %s", seed, x, describe(g))
			}
		}
		if slices.ContainsFunc(g.Roles, func(r covering.Role) bool { return !r.Captured }) {
			continue
		}
		captured++
		for _, x := range testkit.GridSolutions(&model.Model{Columns: g.Model.Columns}) {
			if covers(x) && !testkit.Feasible(m, x) {
				t.Fatalf("seed %d: the cover %v of %s is no solution", seed, x, describe(g))
			}
		}
	}
	if captured < 10 {
		t.Errorf("only %d models had nothing but covering rows", captured)
	}
}
