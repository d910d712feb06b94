package cli_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// isLeftOut reports whether an instance of MIPLIB takes the solvers so long that only the full tests have it.
func isLeftOut(name string) bool {
	return !testkit.Full() && name != "p0033" && name != "p0040"
}

// The closure bounds are from an independent implementation.
func TestClosureBounds(t *testing.T) {
	for name, c := range map[string]struct {
		optimum float64
		bounds  [4]float64
	}{
		"p0033":  {3089, [4]float64{2881.8340, 2916.1687, 2922.2220, 2926.2919}},
		"lseu":   {1120, [4]float64{948.4459, 1013.4652, 1025.5469, 1034.4680}},
		"mod008": {307, [4]float64{291.5044, 293.9419, 295.1090, 296.7448}},
		"p0282":  {258411, [4]float64{253741.45, 255258.01, 255481.35, 255614.07}},
		"p0548":  {8691, [4]float64{5983.6244, 6866.0504, 7321.4996, 7365.4275}},
		"p2756":  {3124, [4]float64{3064.2076, 3064.2368, 3064.2368, 3064.2368}},
	} {
		if isLeftOut(name) {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testkit.Need(t, "clp")
			dir := t.TempDir()
			for k, want := range c.bounds {
				r := reportOf(t, dir, "knapsep", "-solver", "clp", "-p", fmt.Sprint(k+1), "-merge", "-o", "m.mps", testkit.Data(t, "miplib/"+name+".mps"))
				testkit.Near(t, fmt.Sprint("the bound at p = ", k+1), r.Knapsep.Solver.Bound, want, 1e-4)
				testkit.Near(t, "the bound of the file", testkit.Solve(t, "clp", filepath.Join(dir, "m.mps")), r.Knapsep.Solver.Bound, 1e-7)
			}
			testkit.Near(t, "the optimum", testkit.Solve(t, "cbc", filepath.Join(dir, "m.mps")), c.optimum, 1e-9)
		})
	}
}

// A peer's share is the better of what CBC 2.10.8 and SCIP 11 close with their
// knapsack cuts, to one decimal.
func TestLiftedCutsBeatTheOpenSolvers(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "clp")
	total, instances := 0.0, 0.0
	for name, c := range map[string]struct{ optimum, peer float64 }{
		"p0033": {3089, 70.7}, "p0040": {62027, 100}, "p0201": {7615, 33.8}, "p0282": {258411, 96.0}, "p0291": {5223.749, 98.0},
		"p0548": {8691, 57.7}, "p2756": {3124, 68.4}, "lseu": {1120, 63.1}, "mod008": {307, 20.3}, "bm23": {34, 17.9},
		"pipex": {788.263, 70.8}, "sentoy": {-7772, 21.6},
	} {
		if isLeftOut(name) {
			continue
		}
		dir := t.TempDir()
		r := reportOf(t, dir, "knapsep", "-solver", "clp", "-p", "8", "-lift", "-merge", "-o", "m.lp", testkit.Data(t, "miplib/"+name+".mps")).Knapsep.Solver
		closed := 100 * (r.Bound - r.Rounds[0].Bound) / (c.optimum - r.Rounds[0].Bound)
		total, instances = total+closed, instances+1
		if closed < c.peer-0.05 || r.Stopped != "closed" {
			t.Errorf("%s: %.2f%% of the gap is closed, against %v%%; the rounds stopped as %s", name, closed, c.peer, r.Stopped)
		}
		testkit.Near(t, name+": the optimum", testkit.Solve(t, "cbc", filepath.Join(dir, "m.lp")), c.optimum, 1e-7)
	}
	if mean := total / instances; mean < 71 {
		t.Errorf("%.2f%% of the gap is closed on average, want 71%%", mean)
	}
}

func TestLargeCoefficients(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "clp")
	for name, optimum := range map[string]float64{"cap6000": -2451377, "harp2": -73899798} {
		r := reportOf(t, t.TempDir(), "knapsep", "-solver", "clp", "-lift", "-rounds", testkit.Scale("2", "8"), "-o", "cuts.mps", testkit.Data(t, "miplib/"+name+".mps.gz")).Knapsep.Solver
		if r.Bound <= r.Rounds[0].Bound || r.Bound > optimum {
			t.Errorf("%s: the bound goes from %v to %v, and the optimum is %v", name, r.Rounds[0].Bound, r.Bound, optimum)
		}
	}
}

func TestEachSolverDrivesTheLoop(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "max.lp", "max\n 8 e[1] + 7 end + 5 c + 100\nst\n 6 e[1] + 5 end + 4 c <= 8\nbinary\n e[1] end c\nEnd\n")
	testkit.WriteFile(t, dir, "none.lp", "min\n a\nst\n a + b >= 2\n a + b <= 1\nbinary\n a b\nend")
	for _, solver := range testkit.Solvers(t, "clp", "cbc", "glpsol") {
		r := reportOf(t, dir, "knapsep", "-solver", solver, "-lift", "-o", "cuts.lp", "max.lp").Knapsep.Solver
		testkit.Near(t, solver+"'s first bound", r.Rounds[0].Bound, 111, 1e-7)
		testkit.Near(t, solver+"'s last bound", r.Bound, 108, 1e-7)
		r = reportOf(t, dir, "knapsep", "-solver", solver, "-p", "1", "-rounds", "1", "-o", "cuts.lp", "max.lp").Knapsep.Solver
		if r.Stopped != "rounds" || len(r.Rounds) != 1 {
			t.Errorf("%s: got %+v after one round", solver, r)
		}
		testkit.Shell(t, dir, "printf 'min\\n x\\nst\\nend' | extform knapsep - -solver "+solver).Want(t, 0, "0 cuts")
		testkit.Run(t, dir, "extform", "knapsep", "-solver", solver, "none.lp").Want(t, 1, solver+" found no optimum of the LP: there is no solution")
	}
	testkit.Shell(t, dir, "PATH= $(command -v extform) knapsep -solver scip max.lp").Want(t, 1, "scip is not installed")
}

func TestBuiltInSolverDrivesTheLoop(t *testing.T) {
	dir, file := t.TempDir(), testkit.Data(t, "miplib/p0033.mps")
	for flags, want := range map[string]float64{"-p 3": 2922.2220, "-p 4": 2926.2919, "-method exact": 3017.5} {
		r := reportOf(t, dir, append(strings.Fields("knapsep -merge -o m.mps "+flags), file)...).Knapsep.Solver
		testkit.Near(t, flags+": the bound", r.Bound, want, 1e-4)
		testkit.Near(t, flags+": the bound of the file", testkit.Solve(t, "clp", filepath.Join(dir, "m.mps")), r.Bound, 1e-7)
		if r.Stopped != "closed" {
			t.Errorf("%s: the rounds stopped as %s", flags, r.Stopped)
		}
	}
	if r := reportOf(t, dir, "knapsep", "-rounds", "2", "-o", "m.mps", file).Knapsep.Solver; r.Stopped != "rounds" || len(r.Rounds) != 2 {
		t.Errorf("got %+v after two rounds", r)
	}
}

// longRow makes a knapsack row and a point at which it has too many fractional items for
// the exact method.
const longRow = `(printf 'min\n x1\nst\n long: '; seq 300 | awk '{ printf "+ %d x%d ", 100 + $1, $1 }'; printf '>= 9000\nbinary\n'; seq -f x%g 300; echo end) > long.lp
	seq -f 'x%g 0.5' 300 > long.sol`

func TestFallingBackIsReported(t *testing.T) {
	dir, r := shell(t, longRow+"; extform knapsep -quiet -method exact -point long.sol -o cuts.lp long.lp")
	r.Want(t, 0, "warning: cuts may be missed in rows that fell back on the method dp, as it has 300 fractional items", ": long\n")
	row := reportOf(t, dir, strings.Fields("knapsep -method exact -point long.sol -o cuts.lp long.lp")...).Knapsep.Rows[0]
	if !row.FellBack || row.Status != "work_limit" || !strings.Contains(row.Reason, "300 fractional items") {
		t.Errorf("got %+v", row)
	}
}

func TestMergingAgainRepeatsNoName(t *testing.T) {
	_, r := shell(t, `extform knapsep -quiet -p 1 -merge -point examples/example15.sol -o once.lp examples/example15.lp
		extform knapsep -quiet -p 2 -merge -point examples/example15.sol once.lp -format lp | grep -o '^ [^ ]*:' | tr -d '\n'`)
	r.Want(t, 0, " demand: cut1_demand: cut2_demand:")
	if r.Stderr != "" || strings.Count(r.Stdout, " cut1_demand:") != 1 {
		t.Errorf("got %q and %q", r.Stdout, r.Stderr)
	}
}

// This is the table in docs/solvers.md.
func TestEveryKindOfOutputInEverySolver(t *testing.T) {
	t.Parallel()
	solvers := testkit.Solvers(t, "cbc", "glpsol")
	const knapsack = " -point examples/example15.sol examples/example15.lp"
	cover := testkit.Scale(" examples/cycle5.scp", " examples/steiner9.stn")
	least, relaxed := testkit.Scale(3.0, 5), testkit.Scale(3, 27.0/7)
	optimum := testkit.Optimum(testkit.Load(t, testkit.Path("examples", "example15.lp")))
	weighted := testkit.Optimum(testkit.Load(t, testkit.Path("examples", "weighted.scp")))
	for args, want := range map[string]float64{
		"-form paper" + cover: least, "-form compact" + cover: least, "-form pitch -pi 3" + cover: least, "-relax" + cover: relaxed,
		"-budget 1k examples/weighted.scp": weighted, "branch -pi 2" + cover: least, "examples/example15.lp": optimum,
		"knapsep" + knapsack: 0, "knapsep -p 1 -point examples/example12.sol examples/example12.lp": 0,
		"knapsep -merge" + knapsack: optimum, "knapsep -merge -user-cuts" + knapsack: optimum, "knapsep -user-cuts" + knapsack: 0,
	} {
		for _, flags := range testkit.Scale([]string{"mps -compress gzip", "lp"}, []string{"mps", "lp", "mps -compress gzip", "lp -compress gzip"}) {
			output := " -o out/file." + strings.Replace(flags, " -compress gzip", ".gz", 1)
			if strings.HasPrefix(args, "branch") {
				output = " -dir out -format " + flags
			}
			dir, r := shell(t, "mkdir out; extform "+args+output)
			r.Want(t, 0)
			files, _ := filepath.Glob(filepath.Join(dir, "out", "[fn]*"))
			for _, solver := range solvers {
				if strings.Contains(args, "-user-cuts") && solver != "scip" {
					continue
				}
				var values []float64
				for _, file := range files {
					values = append(values, testkit.Solve(t, solver, file))
				}
				testkit.Near(t, solver+" on "+args+output, slices.Min(values), want, 1e-5)
			}
		}
	}
}

func TestDecNamesEachRowOnce(t *testing.T) {
	dir, r := shell(t, `extform -o m.mps -dec m.dec -spy m.png examples/steiner9.stn
		diff <(sed -n 's/^ [GE] //p' m.mps | sort) <(grep '^[a-z]' m.dec | sort); grep -c ^BLOCK m.dec`)
	r.Want(t, 0, "12\n")
	if slices.Contains(testkit.Solvers(t), "scip") {
		testkit.Run(t, dir, "scip", "-c", "read m.mps read m.dec optimize quit").Want(t, 0, "Decomposition with 12 blocks", "+5.0000")
	}
}
