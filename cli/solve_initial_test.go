package cli_test

import (
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestABadInitialSolutionNamesThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"e1 1\nb one\n":        "s.sol:2: ",
		"e1 1\nb 1\ne1 0\n":    `s.sol:3: column "e1" has a second value`,
		"y 1\nz 1\n":           `s.sol:1: no name in the file is a column of the model`,
		"1 1\n":                "s.sol: the file has 2 values without names, and the model has 3 columns",
		"e1 1\nb 2\n":          "s.sol: the point has b = 2, outside its bounds 0 and 1",
		"e1 1\nb 0.9999\n":     "s.sol: the solution has b = 0.9999, want a whole number",
		"b 1\n":                "s.sol: the solution breaks 1 row: r\n",
		"e1 0\nb 0\nc 1e-06\n": "s.sol: the solution breaks 3 rows: p, q, r\n",
	} {
		dir := t.TempDir()
		testkit.WriteFile(t, dir, "m.lp", withConstant)
		testkit.WriteFile(t, dir, "s.sol", text)
		testkit.Shell(t, dir, "extform solve -initial s.sol -solution new.sol -report r.json m.lp").Want(t, 1, want)
		wantFiles(t, dir, "m.lp s.sol")
	}
	_, r := shell(t, "extform solve -initial missing.sol examples/cycle5.scp")
	r.Want(t, 1, "cannot read missing.sol")
}

func TestOwnSolutionsOfEveryEndingAreInitialOnes(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "m.lp", withConstant)
	testkit.WriteFile(t, dir, "t.csv", "client,Old Mill,$5,007,=A1,\"two\nlines\",Åre\nAsh,1,9,9,9,9,9\nElm,9,1,9,9,9,9\nOak,9,9,1,9,9,9\nYew,9,9,9,1,9,9\nFir,9,9,9,9,1,9\nBox,9,9,9,9,9,1\n")
	testkit.WriteFile(t, dir, "zero.lp", "min\n a + b\nst\n a + b <= 1\nbinary\n a b\nend\n")
	for _, input := range []string{"m.lp", "zero.lp", "examples/depots.lp", "-within 2 t.csv", "-within 7 -spend 400 examples/valley.csv"} {
		for _, file := range []string{"s.sol", "s.cbc", "s.txt", "s.mst", "s.xml", "s.csv", "s"} {
			first := testkit.Shell(t, dir, "extform solve -solution "+file+" "+input).Want(t, 0, ": optimal\n")
			again := testkit.Shell(t, dir, "extform solve -initial "+file+" -solution "+file+" "+input).Want(t, 0, first.Stdout)
			if strings.Count(again.Stderr, "warning") != strings.Count(first.Stderr, "warning") {
				t.Errorf("%s for %s: %s", file, input, again.Stderr)
			}
		}
	}
}

// Some solvers print y = 1/3 with too few digits for the row q to hold.
func TestSolutionsOfSolversAreInitialOnes(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "m.lp", "min\n a + 5 b + 3 y\nst\n p: a + b >= 1\n q: 30000 y - 10000 a = 0\nbinary\n a b\nend\n")
	scripts := map[string][]string{
		"cbc":    {"cbc m.lp -solve -solu s"},
		"glpsol": {"glpsol --lp m.lp -w s", "glpsol --lp m.lp -o s"},
		"highs":  {"highs --solution_file s m.lp"},
		"scip":   {"scip -c 'read m.lp optimize write solution s quit'"},
	}
	for _, solver := range testkit.Solvers(t, "cbc", "glpsol") {
		for _, script := range scripts[solver] {
			testkit.Shell(t, dir, "rm -f s; "+script+" > log; extform solve -initial s m.lp").Want(t, 0, "best 2, ")
		}
	}
	testkit.Shell(t, dir, `printf 'a 0.999999\nb -1e-7\ny 0.333333' | extform solve -initial - m.lp`).Want(t, 0, "best 2, ")
	testkit.Shell(t, dir, `printf 'a 1\ny 0.333' | extform solve -initial - m.lp`).Want(t, 1, "standard input: the solution breaks 1 row: q\n")
}

// With no time to search, the answer is the solution that the run began from.
func TestSolveBeginsFromTheInitialSolution(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	for _, input := range []string{"hard.hgr", "-within 7 -choose 4 examples/valley.csv"} {
		first := testkit.Shell(t, dir, "extform solve -effort 0.2 -seed 5 -solution s.csv "+input).Want(t, 0)
		best, _, _ := strings.Cut(first.Stdout, ",")
		testkit.Shell(t, dir, "extform solve -time 1ns -initial s.csv -solution t.csv "+input+"; cmp s.csv t.csv").Want(t, 0, best+",")
	}
}
