package readers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

func readNamed(name, text string) (*readers.Result, error) {
	return readers.Read(strings.NewReader(text), readers.Options{File: name})
}

const emptyRow = "3 3\n1 1 1\n2 1 2\n0\n2 1 3\n" // it fits rail

func TestTheEndingOutweighsAGuess(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.scp", emptyRow, "a.scp:4: row 2 is empty: no column covers it (read as scp, as the name ends"},
		{"a.SCP.gz", gzipped(emptyRow), "row 2 is empty"},
		{"a.scp", "4 2\n1 2 3\n2 3 4\n", "if it is stn, which fits, give -from stn"},
		{"a.stn", "3 3\n1 0 1\n1 1 2\n2 2 0\n", "a.stn:2: a column of row 1 is 0, want a whole number from 1 to 3 (read as stn, as the name ends; if it is coursera"},
		{"a.gr", "3 3\n1 2\n2 3\n1 3\n", "a.gr:1: the file has only numbers, without the header or the sections of its layout (read as gr, as the name ends; if it is kp"},
		{"a.hgr", "4 2\n1 2 3\n2 3 4\n", "if it is stn"},
	} {
		_, err := readNamed(c.name, c.text)
		testkit.WantError(t, err, c.want)
	}
}

func TestSCPAlsoNamesTheProblem(t *testing.T) {
	res, err := readNamed("a.scp", testkit.ReadFile(t, testkit.Path("examples", "steiner9.stn")))
	testkit.Check(t, err)
	if res.Layout != readers.Steiner || !strings.Contains(fmt.Sprint(res.Notices), "each line has the shape of stn") {
		t.Errorf("read as %s, with %q", res.Layout, res.Notices)
	}
}

func TestADoubtNamesTheCandidates(t *testing.T) {
	const table = "f:1: there is no header, and the lines could be fimi or a table that lacks its labels"
	wantErrors(t, map[string]string{
		emptyRow:                     "f:4: row 2 is empty: no column covers it (read as scp, whose shape the lines have; rail fits too",
		"3 3\n1 1 1\n2 1 2\n2 2 3\n": "f:4: the file ends before the length of row 3 (read as scp, whose shape the lines have; stn fits too",
		"3 3\n1 1 1\n1 1 2\n1 1 2\n": "f:1: row 3 is empty: no column covers it (read as rail, whose shape the lines have; stn fits too",
		"0\t12\t31\t25\t17\n12\t0\t14\t22\t9\n31\t14\t0\t8\t19\n25\t22\t8\t0\t11\n17\t9\t19\t11\t0\n": table,
		"0 12 31 25 17\n0 14 22 9\n0 8 19\n0 11\n0\n":                                                 table,
		"1 101 1500\n1 102 2200\n2 101 900\n":                                                         table,
	})
}

func TestFIMIIsStillGuessed(t *testing.T) {
	for _, text := range []string{"1 3 5 7\n1 4 5 8\n2 3 6 7\n", "1 2 9 7\n4\n2 3 6\n8 1\n"} {
		if res, err := read(text); err != nil || res.Layout != readers.FIMI || len(res.Notices) != 1 {
			t.Errorf("%q: got %v, %v", text, res, err)
		}
	}
}
