package examples_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/extform/extform/cli"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
)

func TestMain(m *testing.M) { testkit.Main(m, cli.Run) }

func TestInstancesAreWhatTheGeneratorMakes(t *testing.T) {
	dir := t.TempDir()
	testkit.Run(t, "", "go", "run", "./generate", dir).Want(t, 0)
	made, err := os.ReadDir(dir)
	if err != nil || len(made) != 7 {
		t.Fatalf("it made %v: %v", made, err)
	}
	for _, f := range made {
		if testkit.ReadFile(t, f.Name()) != testkit.ReadFile(t, filepath.Join(dir, f.Name())) {
			t.Errorf("%s differs from the generator's", f.Name())
		}
	}
}

func TestEachPairIsInOneTriple(t *testing.T) {
	for _, name := range []string{"steiner9.stn", "steiner15.stn", "steiner27.stn"} {
		m, pairs := testkit.Load(t, name), map[[2]int32]bool{}
		for i := range m.Rows {
			s, _ := m.Matrix.Line(i)
			pairs[[2]int32{s[0], s[1]}], pairs[[2]int32{s[0], s[2]}], pairs[[2]int32{s[1], s[2]}] = true, true, true
		}
		if n := len(m.Columns); len(pairs) != n*(n-1)/2 || len(pairs) != 3*len(m.Rows) {
			t.Errorf("%s: %d triples hold %d pairs", name, len(m.Rows), len(pairs))
		}
	}
}

// These are the figures of README.md in this folder.
func TestBounds(t *testing.T) {
	for name, want := range map[string][3]float64{
		"cycle5.scp": {2.5, 3, 3}, "weighted.scp": {53.5789, 63.8979, 64}, "steiner9.stn": {3, 3.8571, 5},
	} {
		m := testkit.Load(t, name)
		lifted, err := extform.Lift(m, extform.Options{Level: 2})
		testkit.Check(t, err)
		for k, got := range []float64{testkit.Bound(t, m), testkit.Bound(t, lifted), testkit.Optimum(m)} {
			testkit.Near(t, name, got, want[k], 2e-5)
		}
	}
}

// clp confirms the bound that makes 261 optimal, and that each node of a branching keeps it.
func TestTowers(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.Shell(t, dir, "extform tighten -o tight.mps examples/towers.scp; extform branch -dir nodes tight.mps").Want(t, 0, "261, optimal")
	testkit.Near(t, "the LP value", testkit.Bound(t, testkit.Load(t, "towers.scp")), 255.67282, 1e-7)
	nodes, err := filepath.Glob(filepath.Join(dir, "nodes", "*.mps"))
	if err != nil || len(nodes) < 2 {
		t.Fatalf("the nodes are %v: %v", nodes, err)
	}
	for _, file := range append(nodes, filepath.Join(dir, "tight.mps")) {
		if bound := testkit.Solve(t, "clp", file); bound <= 260 {
			t.Errorf("%s has the bound %v, want more than 260", filepath.Base(file), bound)
		}
	}
}

// The code in the walk-through is that of the script, and the output is what it prints.
func TestWalkThrough(t *testing.T) {
	testkit.Need(t, "cbc")
	python, dir := testkit.PuLP(t), testkit.Workspace(t)
	testkit.Check(t, os.CopyFS(filepath.Join(dir, "examples", "extform"), os.DirFS(testkit.Path("python", "extform"))))
	r := testkit.Run(t, dir, python, "examples/stations.py").Want(t, 0)
	blocks := regexp.MustCompile("(?s)```(python|text)\n(.*?)```").FindAllStringSubmatch(testkit.ReadFile(t, "../docs/walkthrough.md"), -1)
	if len(blocks) < 5 {
		t.Errorf("found only %d blocks to check", len(blocks))
	}
	for _, block := range blocks {
		if block[1] == "text" {
			r.Want(t, 0, strings.Split(strings.TrimSpace(block[2]), "\n")...)
		} else if !strings.Contains(testkit.ReadFile(t, "stations.py"), block[2]) {
			t.Errorf("stations.py does not have\n%s", block[2])
		}
	}
}

func TestCluster(t *testing.T) {
	testkit.Need(t, "cbc", "parallel")
	file := testkit.Scale("steiner9.stn", "steiner15.stn")
	testkit.Shell(t, testkit.Workspace(t), "examples/cluster.sh examples/"+file+" 2").Want(t, 0, fmt.Sprintln("optimum", testkit.Optimum(testkit.Load(t, file))))
	testkit.Shell(t, testkit.Workspace(t), "extform tighten -o tight.mps examples/weighted.scp; examples/cluster.sh tight.mps 2").Want(t, 0, "optimum 64\n")
	// Side rows make one node infeasible.
	side := testkit.WriteFile(t, t.TempDir(), "side.lp", "min\n a + 2.5 b\nst\n a + b >= 1\n 2 a + b <= 1\nbinary\n a b\nend")
	testkit.Shell(t, "", "./cluster.sh "+side+" 1").Want(t, 0, "optimum 2.5\n")
}

// Gurobi and CPLEX are stood in for by scripts that take their documented
// arguments and answer through clp.
func TestCutLoop(t *testing.T) {
	testkit.Need(t, "clp")
	bin := t.TempDir()
	for name, arguments := range map[string]string{"gurobi_cl": "ResultFile=point.sol relaxed.mps", "cplex": "-c read relaxed.mps optimize write point.sol"} {
		script := "#!/bin/sh\n[ \"$*\" = '" + arguments + "' ] && clp relaxed.mps -solve -solu point.sol\n"
		testkit.Check(t, os.Chmod(testkit.WriteFile(t, bin, name, script), 0o777))
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	for _, solver := range []string{"gurobi", "cplex"} {
		out := filepath.Join(bin, solver+".lp")
		testkit.Shell(t, "", "./cutloop.sh "+solver+" example13.lp "+out+" -p 3").Want(t, 0, ": 0 cuts")
		testkit.Near(t, "the bound", testkit.Solve(t, "clp", out), testkit.Optimum(testkit.Load(t, "example13.lp")), 1e-7)
	}
}
