package cli_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// An answer is the key solve of a report.
type answer struct {
	Best, Bound, Gap  *float64
	Optimal           bool
	Stopped, Solution string
}

// answerIn returns the answer in the file r.json.
func answerIn(t *testing.T, dir string) answer {
	t.Helper()
	var r struct{ Solve answer }
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, "r.json"))), &r))
	return r.Solve
}

// wantOpenGap fails unless a search has stopped for this reason, with a solution and a lower bound.
func (a answer) wantOpenGap(t *testing.T, stopped string) {
	t.Helper()
	if a.Stopped != stopped || a.Optimal || a.Best == nil || a.Bound == nil || a.Gap == nil || *a.Bound >= *a.Best {
		t.Fatalf("got %+v, want a gap that is left by %s", a, stopped)
	}
	testkit.Near(t, "the gap", *a.Gap, (*a.Best-*a.Bound) / *a.Best, 1e-9)
}

func TestSolveRefusesWrongUsage(t *testing.T) {
	const f = " examples/cycle5.scp"
	for args, want := range map[string]string{
		"":                          "want one FILE, found 0",
		f + " best.sol":             "\n    extform solve -solution best.sol examples/cycle5.scp\n",
		"-o out.mps" + f:            "there is no flag -o here",
		"-gap 1" + f:                `-gap is "1", want a share below 1 such as 0.01, or a percentage such as 1%`,
		"-gap -1%" + f:              "want a share",
		"-gap nan" + f:              "want a share",
		"-gap %" + f:                "want a share",
		"-threads 0" + f:            `-threads is "0", want a whole number from 1`,
		"-seed -1" + f:              `-seed is "-1", want a whole number from 0`,
		"-time 1 -effort 1" + f:     "want either -effort",
		"-plot p.png" + f:           "-plot writes SVG",
		"-solution s.json" + f:      "-solution cannot write .json files; end the name in .sol for",
		"-initial ''" + f:           "-initial is empty",
		"-initial - -":              "cannot both come from standard input",
		"-solution - -report -" + f: "two outputs would go to standard output",
		"-solution examples/valley.csv -within 7 examples/valley.csv":       "is also the input",
		"-initial examples/example12.sol -proof examples/example12.sol" + f: "is also the input",
	} {
		dir, r := shell(t, "extform solve "+args)
		r.Want(t, 2, want, "extform solve -help")
		wantFiles(t, dir, "")
	}
}

func TestSolveFailsWithoutATrace(t *testing.T) {
	const run = " | extform solve -solution s.sol -proof p.vipr -plot p.svg -report r.json "
	for script, want := range map[string]string{
		"head -5 examples/weighted.scp" + run + "-time 1ms -":     "standard input:5: the file ends before",
		"extform solve -solution no/such.sol examples/cycle5.scp": "cannot write no/such.sol",
	} {
		dir, r := shell(t, script)
		if r.Want(t, 1, want); r.Stdout != "" {
			t.Errorf("%s: printed %q", script, r.Stdout)
		}
		wantFiles(t, dir, "")
	}
}

func TestSolveReportsAFailureOfItsLP(t *testing.T) {
	dir, r := shell(t, `printf 'min\n 1e300 a\nst\n a >= 1e19\nend' | extform solve -solution s.sol -proof p.vipr -report r.json -`)
	r.Want(t, 1, "no solution found, bound 0: the search failed\n", "too large for floating point")
	wantFiles(t, dir, "p.vipr r.json")
	if a := answerIn(t, dir); a.Best != nil || a.Optimal || a.Stopped != "failed" {
		t.Errorf("got %+v", a)
	}
}

func TestSolvePrintsOnlyTheAnswer(t *testing.T) {
	const pair = `\nst\n a + b >= 1\nbinary\n a b\nend' | extform solve -quiet -`
	for script, want := range map[string]string{
		"extform solve -quiet examples/weighted.scp":                     "best 64, bound 64: optimal\n",
		"extform solve -quiet -within 6 -choose 3 examples/villages.csv": "best 12970, bound 12970: optimal\n",
		`printf 'max\n - 0.1 a - 2 b - 0.7` + pair:                       "best -0.8, bound -0.8: optimal\n",
		`printf 'min\n 123456.789012 a + 1e6 b` + pair:                   "best 123456.789012, bound 123456.789012: optimal\n",
		// The last digit of a bound goes to the safe side.
		`printf 'min\n 0.666666666666666 a + b` + pair:   "best 0.66666666666667, bound 0.66666666666666: optimal\n",
		`printf 'max\n - 0.666666666666666 a - b` + pair: "best -0.66666666666667, bound -0.66666666666666: optimal\n",
	} {
		dir, r := shell(t, script)
		if r.Want(t, 0); r.Stdout != want || r.Stderr != "" {
			t.Errorf("%s: printed %q and %q, want %q", script, r.Stdout, r.Stderr, want)
		}
		wantFiles(t, dir, "")
	}
}

func TestSolveGivesStandardOutputToAFile(t *testing.T) {
	dir, r := shell(t, "extform solve -report - examples/cycle5.scp > r.json")
	r.Want(t, 0, "extform: best 3, bound 3: optimal\n")
	if a := answerIn(t, dir); !a.Optimal || a.Stopped != "optimal" || *a.Best != 3 || *a.Bound != 3 || *a.Gap != 0 || a.Solution != "" {
		t.Errorf("got %+v", a)
	}
}

func TestSolveWarnsOfFewCoveringRows(t *testing.T) {
	_, r := shell(t, "extform solve -quiet examples/example15.lp")
	r.Want(t, 0, "warning: few rows are covering rows (0 of 1), so a general solver", ": optimal\n")
}

func TestSolveStopsAtALimit(t *testing.T) {
	for _, c := range []struct{ flag, stopped, text string }{
		{"-effort 0.1", "effort", "the effort is spent"},
		{"-time 1s", "time", "the time is up"},
		{"-gap 40%", "gap", "the gap is small enough"},
	} {
		dir := t.TempDir()
		testkit.WriteFile(t, dir, "hard.hgr", hardCover())
		r := testkit.Shell(t, dir, "extform solve -report r.json -plot p.svg hard.hgr "+c.flag).Want(t, 0, "%: "+c.text+"\n")
		a := answerIn(t, dir)
		a.wantOpenGap(t, c.stopped)
		var best, bound, percent float64
		_, err := fmt.Sscanf(r.Stdout, "best %g, bound %g, gap %g%%", &best, &bound, &percent)
		if err != nil || best != *a.Best || bound > *a.Bound || bound < *a.Bound-1e-5 || percent < 100**a.Gap-1e-9 || percent > 101**a.Gap {
			t.Errorf("%s: printed %q (%v), and the gap is %v", c.flag, r.Stdout, err, *a.Gap)
		}
		if svg := testkit.ReadFile(t, filepath.Join(dir, "p.svg")); !strings.Contains(svg, "The optimum lies between") || !strings.Contains(svg, fmt.Sprint("best cover ", best)) {
			t.Errorf("%s: the plot is\n%s", c.flag, svg)
		}
	}
}

func TestSolveReadsAGapAsAShareOrAPercentage(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	testkit.Shell(t, dir, "extform solve -gap 0.25 hard.hgr > share; extform solve -gap 25% -report r.json hard.hgr | cmp share").Want(t, 0)
	a := answerIn(t, dir)
	if a.wantOpenGap(t, "gap"); *a.Gap > 0.25 {
		t.Errorf("the gap is %v", *a.Gap)
	}
}

func TestSolveProvesThatThereIsNoSolution(t *testing.T) {
	for _, rows := range []string{"a + b >= 3", "3 a + 2 b >= 7", "z >= 5\nbounds\n z <= 1", "0 a >= 1", "a + b >= 2\n a + b <= 1", "2 a + 2 b = 1"} {
		dir := t.TempDir()
		testkit.WriteFile(t, dir, "m.lp", "min\n a + b\nst\n "+rows+"\nbinary\n a b\nend\n")
		r := testkit.Shell(t, dir, "extform solve -solution s.sol -proof p.vipr -plot p.svg -report r.json m.lp; extform verify m.lp p.vipr")
		r.Want(t, 0, "infeasible: the model has no solution\nthe model has no solution\n", "so s.sol is not written")
		wantFiles(t, dir, "m.lp p.vipr r.json")
		if a := answerIn(t, dir); a != (answer{Stopped: "infeasible"}) {
			t.Errorf("%q: got %+v", rows, a)
		}
	}
}

func TestSolveTellsThatAModelIsUnbounded(t *testing.T) {
	dir, r := shell(t, `printf 'max\n a\nst\n a - b >= 2\ngeneral\n a\nend' | extform solve -solution s.sol -proof p.vipr -plot p.svg -report r.json -`)
	r.Want(t, 0, "unbounded: the model has solutions", "an unbounded model has no certificate, so p.vipr is not written")
	wantFiles(t, dir, "r.json s.sol")
	if a := answerIn(t, dir); a.Stopped != "unbounded" || a.Optimal || a.Bound != nil || a.Gap != nil {
		t.Errorf("got %+v", a)
	}
}

func TestTheSeedChangesTheSearch(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	testkit.Shell(t, dir, `run() { extform solve -quiet -effort 0.1 -solution - "$@" hard.hgr; }
		run -threads 1 > a; run -threads 4 -seed 0 > b; run -seed 1 > c
		cmp a b; if cmp a c; then exit 1; fi`).Want(t, 0)
}

// The input never ends, as the shell holds its pipe open.
func TestSolveCountsReadingAgainstItsTime(t *testing.T) {
	testkit.Need(t, "mkfifo")
	dir, r := shell(t, `echo earlier > s.sol; mkfifo pipe; exec 3<> pipe
		extform solve -time 0.1 -solution s.sol -proof p.vipr -plot p.svg -report r.json - <&3`)
	r.Want(t, 0, "no solution found, no bound: the time was up before the input was read\n",
		"so s.sol is not written; the file of that name is an earlier one\n", "so p.vipr is not written\n")
	wantFiles(t, dir, "pipe r.json s.sol")
	if a := answerIn(t, dir); a != (answer{Stopped: "time"}) || testkit.ReadFile(t, filepath.Join(dir, "s.sol")) != "earlier\n" {
		t.Errorf("got %+v, or the earlier solution is lost", a)
	}
}

func TestSolveAgreesWithCBCOnAnyNumberOfThreads(t *testing.T) {
	testkit.Need(t, "cbc")
	for seed := range testkit.Scale[uint64](6, 18) {
		random := rand.New(rand.NewPCG(seed, 34))
		m, dir := testkit.Located(100+random.IntN(100), seed), t.TempDir()
		if seed%3 > 0 {
			for j := range m.Columns {
				m.Columns[j].Cost = float64(40+random.IntN(20)) / 4
			}
		}
		if seed%3 == 2 {
			addSideRow(m, random)
		}
		path := testkit.WriteFile(t, dir, "m.lp", testkit.Text(t, m, writers.Options{Format: writers.LP}))
		r := testkit.Shell(t, dir, fmt.Sprintf(`for n in 1 4; do
				extform solve -seed %d -threads $n -solution $n.sol -proof $n.vipr -report r.json m.lp > $n.txt
			done
			cmp 1.txt 4.txt; cmp 1.sol 4.sol; cmp 1.vipr 4.vipr
			extform verify m.lp 4.vipr`, seed)).Want(t, 0)
		a := answerIn(t, dir)
		if !a.Optimal {
			t.Fatalf("seed %d: got %+v", seed, a)
		}
		testkit.Near(t, fmt.Sprint("the optimum for seed ", seed), *a.Best, testkit.Solve(t, "cbc", path), 1e-9)
		r.Want(t, 0, fmt.Sprintln("the optimum is", *a.Best))
	}
}

// addSideRow makes m a mixed model: a load on the first columns has to fit, or a continuous column pays for it.
func addSideRow(m *model.Model, random *rand.Rand) {
	columns, loads := []int32{m.AddColumn(model.Column{Name: "excess", Cost: 0.5, Upper: 1000})}, []float64{-1}
	for j := range int32(40) {
		columns, loads = append(columns, j), append(loads, float64(3+random.IntN(9)))
	}
	m.AddRow(model.AtMost("load", 12), columns, loads)
}

func TestCompletionOfSolve(t *testing.T) {
	_, r := shell(t, `source <(extform completion bash)
		try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _extform extform; echo "[${COMPREPLY[*]}]"; }
		try extform so; try extform solve -ini; try extform solve -th; try extform tighten -sol
		extform completion fish`)
	r.Want(t, 0, "[solve]\n[-initial]\n[-threads]\n[-solution]\n", "from solve' -f -l gap")
}
