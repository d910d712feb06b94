package readers_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
)

func readSets(text string) (*readers.Result, error) {
	return readers.Read(strings.NewReader(text), readers.Options{File: "f", Layout: readers.Sets})
}

// wantSets wants the rows as in "a+b | b+c", and one notice that starts with this text, or none for "".
func wantSets(t *testing.T, text, want, notice string) {
	t.Helper()
	res, err := readSets(text)
	if err != nil {
		t.Errorf("%q: %v", text, err)
		return
	}
	var rows []string
	for i := range res.Model.Rows {
		var labels []string
		columns, _ := res.Model.Matrix.Line(i)
		for _, j := range columns {
			labels = append(labels, res.Model.Columns[j].Name)
		}
		rows = append(rows, strings.Join(labels, "+"))
	}
	if got := strings.Join(rows, " | "); got != want || len(res.Notices) != min(len(notice), 1) || !strings.HasPrefix(strings.Join(res.Notices, ""), notice) {
		t.Errorf("%q gives %s with %q, want %s with %q", text, got, res.Notices, want, notice)
	}
}

func TestEachLabelIsAColumnAndEachSetARow(t *testing.T) {
	res, err := readSets("from,to\n7,2\n2,10\n")
	testkit.Check(t, err)
	if got := show(res.Model); got != "min 0; 7 costs 1; 2 costs 1; 10 costs 1; r1: 7 2 in 1..Inf; r2: 2 10 in 1..Inf" || res.Layout != readers.Sets {
		t.Errorf("read as %s: %s", res.Layout, got)
	}
}

func TestSetsHoweverTheyAreSaved(t *testing.T) {
	const plain = "a b c\nc d\n"
	for _, text := range []string{
		plain, "a,b,c\nc,d", "a, b, c\r\nc, d\r\n", "a\tb\tc\rc\td\r", "a;b;c;;\nc;d;;;\n", "\"a\",\"b\",\"c\"\n\"c\",\"d\",\"\"\n",
		"# sets\n\n a b c # first\n\n# second\n\nc d\n\n\n\x1a", "a b c a\nc d\n", "\ufeff" + plain, gzipped(plain), utf16Text(plain, binary.LittleEndian),
	} {
		wantSets(t, text, "a+b+c | c+d", "")
	}
	wantSets(t, `"New York","#1","6"" pipe",C#,o'clock,10.0.0.1,"0.5"`, `New York+#1+6" pipe+C#+o'clock+10.0.0.1+0.5`, "")
	wantSets(t, "1 2\n2 3\n3 1\n2 1\n01 1\n", "1+2 | 2+3 | 1+3 | 1+2 | 1+01", "")
	wantSets(t, "1 2\n2 3\n3 1\n", "1+2 | 2+3 | 1+3", "")
}

func TestNoFirstLineIsMisreadInSilence(t *testing.T) {
	const headings, set = "f:1: took this line for headings", "f:1: took this line for a set"
	for _, c := range []struct{ first, rest, asSet, others, notice string }{
		{"id_1,id_2", "1,2\n2,3", "id_1+id_2", "1+2 | 2+3", headings},
		{"My graph", "1 2", "My+graph", "1+2", headings},
		{"from,to,weight", "1,2,5", "from+to+weight", "1+2+5", headings + `, since only numbers follow; if it is a set, put the line "# no headings" above it. Each cell`},
		{"from,to", "ann,bo\nbo,cy", "from+to", "ann+bo | bo+cy", set},
		{"a 1", "1 2", "a+1", "1+2", set},
		{"3 2", "1 4\n4 5", "3+2", "1+4 | 4+5", set},
		{"p td 7 1", "4 5", "p+td+7+1", "4+5", set},
	} {
		text, all := c.first+"\n"+c.rest, c.asSet+" | "+c.others
		wantSets(t, text, map[bool]string{true: all, false: c.others}[c.notice == set], c.notice)
		// Each piece of advice settles the matter.
		wantSets(t, "# No headings\n"+text, all, "")
		wantSets(t, "#"+text, c.others, "")
	}
	wantSets(t, "id_1,id_2\n", "id_1+id_2", "")
}

func TestDoubtfulSetsGetANotice(t *testing.T) {
	for text, want := range map[string][2]string{
		"1 2\n3 3\n4 4":     {"1+2 | 3 | 4", `f:2: "3 3" is a loop, so its vertex has to be chosen`},
		"1 2\n\n2 3\n\n3 4": {"1+2 | 2+3 | 3+4", `f:2: skipped the blank line before "2 3"`},
		"1 2 0.5\n2 3 0.25": {"1+2+0.5 | 2+3+0.25", `f:1: took "0.5" for a label`},
		"1 2 {}\n2 3 {}":    {"1+2+{} | 2+{}+3", `f:1: took "{}" for a label`},
		"[1, 2]":            {"[1+2]", `f:1: took "[1" for a label`},
		"1,2\n3,#N/A":       {"1+2 | 3", `f:2: "3,#N/A" has an empty cell and only one label`},
		"1|2":               {"1|2", `f:1: took "1|2" for a label`},
		"1 2\n% 3":          {"1+2 | %+3", `f:2: took "%" for a label`},
		"a,b\nNew York,a":   {"a+b | a+New+York", `f:2: split "New York,a" at its blanks too`},
	} {
		wantSets(t, text, want[0], want[1])
	}
}

func TestErrorsInSets(t *testing.T) {
	for text, want := range map[string]string{
		"":               "f: there is no model",
		"# nothing\n\n":  "f: there is no model",
		"a,b\n,\n":       `f:2: the set "," is empty`,
		"a\n\"\" # none": `f:2: the set "\"\" # none" is empty`,
		"a\nb \"c d\n":   `f:2: found "\"c d", want a closing quote`,
		"a\n\"c\"d e\n":  `f:2: found "\"c\"d e", want a closing quote and then a blank or a comma`,
		"a b\nc\x00":     "f:2: found a NUL byte",
	} {
		_, err := readSets(text)
		wantInputError(t, err)
		testkit.WantError(t, err, want)
	}
}

func TestOtherLayoutsPointToSets(t *testing.T) {
	const advice, star = "if each line is an edge or a set to hit, give -from sets", "1 2 3\n1 4 5 6\n1 7 8\n"
	for text, fewest := range map[string]float64{star: 1, "1 2 3\n1 4 5\n6 7 8\n": 2, "1 2\n2 3\n3 4\n4 1\n": 2, "a b\nb c\n": 1} {
		if res, err := read(text); !strings.Contains(fmt.Sprint(res, err), advice) {
			t.Errorf("%q gives %v, %v", text, res, err)
		}
		res, err := readSets(text)
		testkit.Check(t, err)
		testkit.Near(t, "the optimum", testkit.Optimum(res.Model), fewest, 0)
	}
	if res, err := readNamed("a.sets.gz", gzipped("rows\nrows end\n")); err != nil || res.Layout != readers.Sets || len(res.Notices) > 0 {
		t.Errorf("the ending gives %v, %v", res, err)
	}
}

func TestAPublicEdgeList(t *testing.T) {
	res, err := readSets(testkit.ReadFile(t, testkit.Data(t, "graphs/facebook_edges.csv.gz")))
	testkit.Check(t, err)
	if want := (model.Size{Rows: 170_823, Columns: 22_470, Nonzeros: 2 * 170_823}); res.Model.Size() != want || len(res.Notices) != 1 {
		t.Errorf("got the size %v and %q, want %v and a notice of the headings", res.Model.Size(), res.Notices, want)
	}
}
