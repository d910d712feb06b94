package cli_test

import (
	"path/filepath"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// The written file would rename e1 and add a column for the constant.
const withConstant = "Minimize\n obj: 2 e1 + 3 b + 4 c + 10\nSubject To\n p: e1 + b >= 1\n q: b + c >= 1\n r: e1 + c >= 1\nBinary\n e1 b c\nEnd\n"

func TestStartsForTheUsersOwnModel(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "m.lp", withConstant)
	for _, c := range []struct{ flags, file, want string }{
		{"-cuts-only", "s.sol", "=obj= 15\ne1 1\nb 1\nc 0\n"},
		{"", "s.csv", "name,value\ne1,1\nb,1\n"},
	} {
		testkit.Shell(t, dir, "extform tighten -o out.lp m.lp "+c.flags+" -start "+c.file).Want(t, 0)
		if got := testkit.ReadFile(t, filepath.Join(dir, c.file)); got != c.want {
			t.Errorf("%s is %q, want %q", c.file, got, c.want)
		}
	}
	for _, solver := range testkit.Solvers(t) {
		if solver == "highs" {
			testkit.Run(t, dir, solver, "--read_solution_file", "s.sol", "m.lp").Want(t, 0, "MIP start solution is feasible, objective value is 15")
		}
	}
}

func TestStartsForATable(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "t.csv", "client;Old Mill;007;far\nAsh;1,5;9;9\nElm;9;2;9\n")
	for file, want := range map[string]string{"s.csv": "name,value\nOld Mill,1\n007,1\n", "s.sol": "=obj= 2\nOld_Mill 1\nn_007 1\nfar 0\n"} {
		testkit.Shell(t, dir, "extform tighten -within 2 -cuts-only -o out.lp t.csv -start "+file).Want(t, 0)
		if got := testkit.ReadFile(t, filepath.Join(dir, file)); got != want {
			t.Errorf("%s is %q, want %q", file, got, want)
		}
	}
}
