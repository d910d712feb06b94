package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestSolutionHasTheNamesOfTheInput(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "m.lp", withConstant)
	for _, command := range []string{"solve", "tighten -o out.lp -start start.sol"} {
		for file, want := range map[string]string{
			"s.sol": "=obj= 15\ne1 1\nb 1\nc 0\n", "plain": "=obj= 15\ne1 1\nb 1\nc 0\n", "s.csv": "name,value\ne1,1\nb,1\n",
			"s.cbc": "Feasible - objective value 15\n0 e1 1 0\n1 b 1 0\n2 c 0 0\n",
		} {
			testkit.Shell(t, dir, "rm -f "+file+"; extform "+command+" m.lp -report - -solution "+file).Want(t, 0, `"solution": "`+file+`"`)
			if got := testkit.ReadFile(t, filepath.Join(dir, file)); got != want {
				t.Errorf("%s: %s is %q, want %q", command, file, got, want)
			}
		}
	}
	testkit.Shell(t, dir, "cat start.sol").Want(t, 0, "n_e1 1\nb 1\nc 0\nobjconst 1\n")
}

func TestSolutionKeepsTwoNamesApart(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "t.csv", "client,Old Mill,Old_Mill\nAsh,1,9\nElm,2,9\n")
	testkit.Shell(t, dir, "extform solve -within 2 -solution s.sol t.csv").Want(t, 1, `s.sol cannot tell "Old Mill" from "Old_Mill"`)
	testkit.Shell(t, dir, "extform solve -within 2 -solution s.csv t.csv; cat s.csv").Want(t, 0, "name,value\nOld Mill,1\n")
}

func TestAnEarlierSolutionIsKeptButNotReported(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "m.lp", "min\n a + b + c\nst\n 3 a + 5 b + 7 c = 1001\n a - 2 b + c = 1\n a + b - c >= 0.5\ngeneral\n a b c\nend") // it needs its LP
	r := testkit.Shell(t, dir, `echo earlier > s.sol
		(sleep 0.5; cat m.lp) | extform tighten -from lp -time 0.1 -o tight.mps -solution s.sol -report - -; cat s.sol`)
	r.Want(t, 0, "no solution was found, so s.sol is not written; the file of that name is an earlier one", "}\nearlier\n")
	if strings.Contains(r.Stdout, `"solution"`) || strings.Contains(r.Stdout, `"best"`) {
		t.Errorf("the report is\n%s", r.Stdout)
	}
}

func TestSolutionsOfLocateAreInitialOnesOfSolve(t *testing.T) {
	dir := testkit.Workspace(t)
	for question, best := range map[string]string{"-within 7 -choose 3": "12420", "-within 7 -spend 300": "11140", "-within 7": "760"} {
		for _, file := range []string{"s.sol", "s.csv"} {
			input := " " + question + " examples/valley.csv"
			r := testkit.Shell(t, dir, "extform locate -solution "+file+input+"; extform solve -time 1ns -initial "+file+input).Want(t, 0, "\nbest "+best+",")
			if strings.Contains(r.Stderr, "warning: "+file) {
				t.Errorf("%s: %s", question, r.Stderr)
			}
		}
	}
}

func TestSolutionOfLocateHasTheLabelsOfTheTable(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "t.csv", "client,e1,007,far\nAsh,1,9,9\nElm,9,2,9\nOak,3,9,9\n")
	for _, question := range []string{"-within 2", "-choose 2"} { // the first leaves Oak out, and the second is for the least radius
		testkit.Shell(t, dir, "extform locate -solution - t.csv "+question+" > s; cat s").Want(t, 0, "=obj= 2\ne1 1\n007 1\nfar 0\n")
	}
}
