package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// hardCover returns a small hitting set problem that keeps tighten busy for minutes.
func hardCover() string {
	const columns, rows = 200, 700
	random := rand.New(rand.NewPCG(1, 2))
	text := fmt.Sprintf("p hs %d %d\n", columns, rows)
	for range rows {
		j := random.Perm(columns)
		text += fmt.Sprintln(j[0]+1, j[1]+1, j[2]+1)
	}
	return text
}

// Between them these have covering rows, knapsacks, a maximum and a constant.
var smallModels = []string{"examples/weighted.scp", "examples/steiner9.stn", "examples/example15.lp", "examples/depots.lp"}

func TestSolversConfirmTheTightenedFile(t *testing.T) {
	testkit.Need(t, "clp", "cbc")
	dir := testkit.Workspace(t)
	for _, file := range smallModels {
		r := reportOf(t, dir, "tighten", "-effort", "2", "-o", "tight.lp", file).Tighten
		reportOf(t, dir, "-pi", "1", "-o", "plain.lp", file)
		plain, tight := filepath.Join(dir, "plain.lp"), filepath.Join(dir, "tight.lp")
		testkit.Near(t, file+": the LP bound", r.LPBound, testkit.Solve(t, "clp", plain), 1e-7)
		testkit.Near(t, file+": the new bound", r.Bound, testkit.Solve(t, "clp", tight), 1e-7)
		optimum := testkit.Solve(t, "cbc", plain)
		testkit.Near(t, file+": the optimum", testkit.Solve(t, "cbc", tight), optimum, 1e-9)
		if r.Cuts == 0 || r.Bound == r.LPBound || r.Rounds[0].Bound != r.LPBound {
			t.Errorf("%s: got %+v", file, r)
		}
		testkit.Near(t, file+": the best cover", *r.Best, optimum, 1e-9)
	}
}

func TestTheUsersModelPassesThrough(t *testing.T) {
	dir := testkit.Workspace(t)
	r := reportOf(t, dir, "tighten", "-o", "tight.mps", "examples/depots.lp").Tighten
	reportOf(t, dir, "-pi", "1", "-o", "plain.mps", "examples/depots.lp")
	reportOf(t, dir, "tighten", "-cuts-only", "-o", "cuts.mps", "examples/depots.lp")
	load := func(name string) string { return filepath.Join(dir, name+".mps") }
	plain, tight, cuts := testkit.Load(t, load("plain")), testkit.Load(t, load("tight")), testkit.Load(t, load("cuts"))
	own := len(plain.Rows)
	if !reflect.DeepEqual(tight.Columns, plain.Columns) || !reflect.DeepEqual(tight.Rows[:own], plain.Rows) || tight.Objective != "profit" || !tight.Maximize {
		t.Errorf("got %+v from %+v", tight, plain)
	}
	if len(cuts.Rows) != r.Cuts || !reflect.DeepEqual(cuts.Rows, tight.Rows[own:]) || !strings.HasPrefix(cuts.Rows[0].Name, "cut1_") {
		t.Errorf("the cuts alone are %v, and the whole has %v", cuts.Rows, tight.Rows)
	}
}

func TestTightenSumsUp(t *testing.T) {
	const hard, noInteger = " hard.hgr", " - <<< $'min\\n x + y + 2\\nst\\n c: 2 x + y >= 1\\nend'"
	for args, want := range map[string][]string{
		"examples/cycle5.scp":                       {"LP bound    2.5\n", "best cover  3, optimal\n", "gap closed  ", "no solver is needed; -solution FILE writes it"},
		"examples/depots.lp":                        {"LP bound    4.5\n", "new bound   2.75, with ", "best cover  "},
		"-effort 0.5" + hard:                        {"best cover  ", "cuts are unlikely to speed a solver up here; -effort 2 or -time"},
		"-within 6 -choose 3 examples/villages.csv": {"model       14 covering rows, 1 other row\n", "best cover  12970, optimal"},
		"-time " + testkit.Scale("0.5", "1") + hard: {"gap closed  ", "the time is up", "or the input to extform solve"},
		"-format lp" + noInteger:                    {"LP bound    2.5\n", "no covering or knapsack row", "row c, for one, is skipped as", " c: 2 x + y >= 1"},
		"-quiet" + noInteger:                        {"warning: the model gets no cuts"},
		"-user-cuts -format lp examples/depots.lp":  {"User Cuts\n cut1_"},
	} {
		dir := testkit.Workspace(t)
		testkit.WriteFile(t, dir, "hard.hgr", hardCover())
		testkit.Shell(t, dir, "extform tighten "+args).Want(t, 0, want...)
	}
}

func TestTightenFailsWithoutATrace(t *testing.T) {
	const run = " | extform tighten -o out.mps -start best.sol -plot bound.svg -report r.json "
	for script, want := range map[string]string{
		`printf 'min\n a\nst\n a + b >= 2\n a + b <= 1\nbinary\n a b\nend'` + run + "-": "the LP relaxation is infeasible",
		`printf 'max\n a\nst\n a - b >= 2\nend'` + run + "-":                            "the LP relaxation is unbounded",
		`printf 'min\n a\nst\n 2 a + 2 b = 1\nbinary\n a b\nend'` + run + "-":           "the model is infeasible",
		`printf 'min\n 1e300 a\nst\n a >= 1e19\nend'` + run + "-":                       "too large for floating point",
		"extform tighten -o out.mps -plot no/such.svg examples/cycle5.scp":              "cannot write no/such.svg",
	} {
		dir, r := shell(t, script)
		r.Want(t, 1, want)
		wantFiles(t, dir, "")
	}
}

func TestStartAndPlot(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "m.lp", "min\n 2 e[1] + 3 b + 4 c + 10\nst\n e[1] + b >= 1\n b + c >= 1\n e[1] + c >= 1\nbinary\n e[1] b c\nend")
	for flags, want := range map[string]string{
		"-start s.sol":                  "=obj= 15\nn_e(1) 1\nb 1\nc 0\nobjconst 1\n",
		"-start s.mst":                  "# Objective value = 15\nn_e(1) 1\n",
		"-start s.mst -start-for cplex": `<variable name="n_e(1)" index="0" value="1"/>`,
		"-start s.cbc":                  "\n0 n_e(1) 1 0\n",
		"-plot s.svg":                   "m.lp",
	} {
		testkit.Shell(t, dir, "extform tighten -quiet -o tight.lp m.lp "+flags+" 2> /dev/null; cat s.*; rm s.*").Want(t, 0, want)
	}
	testkit.Need(t, "cbc")
	testkit.Shell(t, dir, "extform tighten -o tight.lp -start s.cbc m.lp; cbc tight.lp -mips s.cbc -solve").Want(t, 0, "MIPStart provided solution")
}

func TestNoStartWithoutASolution(t *testing.T) {
	dir := testkit.Workspace(t)
	earlier := testkit.WriteFile(t, dir, "best.sol", "earlier")
	// The model has no solution, but neither cuts nor branching can show that.
	testkit.WriteFile(t, dir, "m.lp", "min\n x\nst\n 2 x - 2 y = 1\ngeneral\n x y\nend")
	r := testkit.Run(t, dir, "extform", "tighten", "-o", "out.lp", "-start", "best.sol", "-report", "-", "m.lp").
		Want(t, 0, "warning: no solution was found, so best.sol is not written", "best cover  no solution was found")
	if strings.Contains(r.Stdout, `"best"`) || strings.Contains(r.Stdout, `"start"`) {
		t.Errorf("got\n%s%s", r.Stderr, r.Stdout)
	}
	wantFiles(t, dir, "best.sol m.lp out.lp")
	if testkit.ReadFile(t, earlier) != "earlier" {
		t.Error("the earlier start changed")
	}
}

func TestSameCutsOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	dir := testkit.Workspace(t)
	testkit.Shell(t, dir, `for cores in 1 2 5; do
			GOMAXPROCS=$cores extform tighten -effort 2 -o $cores.mps -start $cores.sol examples/weighted.scp
			cmp 1.mps $cores.mps; cmp 1.sol $cores.sol
		done; grep cut1_ 1.mps`).Want(t, 0)
}

func TestLimitOnTheRightHandSide(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	if reportOf(t, dir, "tighten", "-p", "2", "-time", testkit.Scale("0.5", "1"), "-cuts-only", "-o", "cuts.mps", "hard.hgr").Tighten.Cuts == 0 {
		t.Error("there are no cuts")
	}
	for _, row := range testkit.Load(t, filepath.Join(dir, "cuts.mps")).Rows {
		if row.Lower > 2 {
			t.Errorf("the cut %s has the right-hand side %v", row.Name, row.Lower)
		}
	}
}

func TestAssignmentClosureWithoutASolver(t *testing.T) {
	t.Parallel()
	dir, file := t.TempDir(), testkit.Data(t, "gap/d10100")
	testkit.Shell(t, dir, "PATH= $(command -v extform) tighten -o tight.mps "+file).Want(t, 0, "new bound   6341.4")
}

func TestTightenKeepsLargeAndUntidyValuesApart(t *testing.T) {
	for model, want := range map[string]string{
		`min\n 123456789 a + 123456789.7 b\nst\n b >= 1`:  "new bound   123456789.7,",
		`min\n a + 1000000 b\nst\n 0.9999995 a + b >= 1`:  "new bound   1, with 0 cuts\nextform: best cover  1, optimal",
		`min\n 123456.7896 a + 200000 b\nst\n a + b >= 1`: "new bound   123456.789,",
		`max\n 2 a + b\nst\n 3 a + 3 z <= 1`:              "LP bound    1.6666667\n",
		`min\n 1000000000007 a + 2e12 b\nst\n a + b >= 1`: "new bound   1000000000007,",
	} {
		_, r := shell(t, `printf '`+model+`\nbinary\n a b\nend' | extform tighten -o out.lp -`)
		r.Want(t, 0, want)
	}
}

func TestTimeThatEndsInTheFirstLPStillWritesTheModel(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	testkit.Shell(t, dir, `(sleep 0.5; cat hard.hgr) | extform tighten -from hgr -time 0.1 -o tight.mps -start s.sol -plot p.svg -report r.json -`).
		Want(t, 0, "the time ran out before the LP relaxation was solved, so the model gets no cuts", "wrote 700 rows")
	wantFiles(t, dir, "hard.hgr r.json s.sol tight.mps") // the greedy solution takes no time
	if text := testkit.ReadFile(t, filepath.Join(dir, "r.json")); strings.Contains(text, `bound"`) || !strings.Contains(text, `"stopped": "time"`) {
		t.Errorf("want a report without a bound, got\n%s", text)
	}
}

func TestGuidedBranchingOfATightenedModel(t *testing.T) {
	testkit.Need(t, "cbc")
	dir, r := shell(t, "extform tighten -p 3 -effort 2 -o tight.mps examples/steiner15.stn; extform branch -guided -depth 2 tight.mps")
	r.Want(t, 0, "depth 2, level 1: ")
	nodes, err := filepath.Glob(filepath.Join(dir, "nodes", "node*.mps"))
	testkit.Check(t, err)
	best := math.Inf(1)
	for _, node := range nodes {
		best = min(best, testkit.Solve(t, "cbc", node))
	}
	testkit.Near(t, "the best over the nodes", best, testkit.Optimum(testkit.Load(t, testkit.Path("examples", "steiner15.stn"))), 1e-9)
}

func TestTightenWarnsBeforeTheLP(t *testing.T) {
	for script, want := range map[string]string{
		"extform tighten -quiet -o t.lp examples/weighted.scp; extform tighten -o u.lp t.lp":                          "cuts from an earlier run",
		`printf 'min\n a + b\nst\n tiny: 1e-7 a + 1e-7 b >= 1e-7\nbinary\n a b\nend' > m.lp; $run`:                    "as small as their tolerance, 1e-06: tiny; ",
		`printf 'min\n a + b\nst\n a + b >= 1\n p: a - x + y = 0\n q: b + x - z = 0\nbinary\n a b\nend' > m.lp; $run`: "most rows can give no cuts, so expect little: p, q",
	} {
		_, r := shell(t, "run='extform tighten -o u.lp m.lp'; "+script)
		r.Want(t, 0, want)
		if strings.Index(r.Stderr, want) > strings.Index(r.Stderr, "LP bound") {
			t.Errorf("the warning comes late:\n%s", r.Stderr)
		}
	}
}

func TestChosenSitesOfATable(t *testing.T) {
	_, r := shell(t, "extform tighten -within 6 -choose 3 -start s.csv -o t.lp examples/villages.csv; cat s.csv")
	r.Want(t, 0, "wrote the 3 chosen sites", "Glen Ash", "Hartsford", "Juniper Hill")
}
