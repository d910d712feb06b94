package cli_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/cli"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

func TestMain(m *testing.M) { testkit.Main(m, cli.Run) }

// shell runs a script in a fresh folder with examples/ in it.
func shell(t *testing.T, script string) (dir string, r testkit.Result) {
	t.Helper()
	dir = testkit.Workspace(t)
	return dir, testkit.Shell(t, dir, script)
}

// wantFiles fails unless dir has just these files beside examples/.
func wantFiles(t *testing.T, dir, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	testkit.Check(t, err)
	var names []string
	for _, e := range entries {
		if e.Name() != "examples" {
			names = append(names, e.Name())
		}
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the folder has %q, want %q", got, want)
	}
}

type size struct{ Rows, Columns, Nonzeros float64 }

// report has the keys that these tests look at. The golden files pin the rest.
type report struct {
	Output struct {
		size
		Bytes float64
	}
	Size struct {
		size
		Exact     bool
		FileBytes float64 `json:"file_bytes"`
	}
	Knapsep struct {
		Cuts   int
		Solver struct {
			Bound   float64
			Stopped string
			Rounds  []struct{ Bound float64 }
		}
		Rows []struct {
			Status, Reason string
			FellBack       bool `json:"fell_back"`
		}
	}
	Tighten struct {
		LPBound        float64 `json:"lp_bound"`
		Bound          float64
		Best           *float64
		Optimal        bool
		Cuts           int
		Stopped, Start string
		Rounds         []struct{ Seconds, Bound float64 }
	}
}

// reportOf runs extform in dir, which has to succeed, and returns its report.
func reportOf(t *testing.T, dir string, args ...string) (r report) {
	t.Helper()
	out := testkit.Run(t, dir, "extform", append(args, "-report", "-")...).Want(t, 0).Stdout
	testkit.Check(t, json.Unmarshal([]byte(out), &r))
	return r
}

func TestWrongUsage(t *testing.T) {
	const f = " examples/cycle5.scp"
	for args, want := range map[string]string{
		"":                                   "want one FILE, found 0",
		"a b":                                "want one FILE, found 2",
		"check" + f:                          "an INEQUALITY in quotes",
		"-relx" + f:                          "no flag -relx here; did you mean -relax?",
		f + " --dryrun":                      "did you mean -dry-run?",
		"-merge" + f:                         "it belongs to extform knapsep",
		"knapsap -p 2" + f:                   "did you mean knapsep?",
		"help brunch":                        "did you mean branch?",
		"tighten -pi 2" + f:                  "no flag -pi here; it belongs to extform branch and to extform without a command\n",
		"-p 2" + f:                           "did you mean -pi?",
		"tighten -p 3" + f + " 'my out.mps'": "\n    extform tighten -p 3 -o 'my out.mps' examples/cycle5.scp\n",
		"branch" + f + " jobs":               "extform branch -dir jobs examples/cycle5.scp",
		"-within near" + f:                   `-within is "near", want a number above 0`,
		"-choose 0" + f:                      `-choose is "0", want a whole number from 1`,
		"-from rails" + f:                    "did you mean rail?",
		"-form pitsh" + f:                    "did you mean pitch?",
		"-format json" + f:                   "want one of mps, lp",
		f + " -pi":                           "-pi needs a value",
		"-pi 0" + f:                          `-pi is "0", want a whole number from 1`,
		"-pi 2.5" + f:                        "want a whole number",
		"-budget lots" + f:                   "want a whole number",
		"-budget 1k -form paper" + f:         "-budget needs the form compact or pitch",
		"branch -budget 1k" + f:              "-budget needs -pi 2 or more",
		"-point p.sol" + f:                   "-point needs -budget",
		"-o out.mps.xz" + f:                  "cannot write .xz files",
		"-o" + f + f:                         "is also the input",
		"-o ./examples/cycle5.scp - <" + f:   "is also the input",
		f + " >>" + f:                        "standard output is also the input",
		"-o a -report ./a" + f:               "two outputs would go to",
		"-report -" + f:                      "two outputs would go to standard output",
		"knapsep -point p -solver clp" + f:   "want either -point FILE",
		"tighten -effort 2 -time 5" + f:      "want either -effort",
		"tighten -effort 0" + f:              `-effort is "0", want a number above 0`,
		"tighten -effort nan" + f:            "want a number above 0",
		"tighten -time -1s" + f:              `-time is "-1s", want a time above 0`,
		"tighten -time inf" + f:              "want a time above 0",
		"tighten -time soon" + f:             "want a time above 0",
		"tighten -p 1M" + f:                  "want a whole number from 1",
		"tighten -start best" + f:            "or name the solver with -start-for",
		"tighten -start best -start-for gurbi" + f: "did you mean gurobi?",
		"tighten -start-for cbc" + f:               "-start-for needs -start",
		"tighten -plot bound.png" + f:              "-plot writes SVG",
		"tighten -o a.sol -start a.sol" + f:        "two outputs would go to",
		"tigthen" + f:                              "did you mean tighten?",
		"knapsep -point ''" + f:                    "want either -point FILE",
		"knapsep -solver glpk" + f:                 "did you mean glpsol?",
		"knapsep -point p -eps 0" + f:              `-eps is "0"`,
		"knapsep -point p -rounds 2" + f:           "-rounds needs -solver",
		"knapsep -point - -":                       "cannot both come from standard input",
		"check" + f + " 'x1 + x9 >= 1'":            `no column "x9"`,
		"check examples/depots.lp 'export >= 1'":   "column export is not binary",
		"completion csh":                           "want bash, zsh or fish",
	} {
		dir, r := shell(t, "extform "+args)
		r.Want(t, 2, want, "-help")
		if r.Stdout != "" {
			t.Errorf("%s: printed %q", args, r.Stdout)
		}
		wantFiles(t, dir, "")
	}
}

func TestFailures(t *testing.T) {
	for script, want := range map[string]string{
		"extform missing.txt":                                                         "cannot read missing.txt: no such file",
		"extform examples":                                                            "examples: cannot read",
		"extform -o no/such/out.mps examples/cycle5.scp":                              "cannot write no/such/out.mps: no such file",
		"extform -o examples examples/cycle5.scp":                                     "cannot write examples: is a directory",
		"head -5 examples/weighted.scp | extform -o out.mps -":                        "standard input:5: the file ends before",
		"printf 'min\n x\nst\n void: 0 x >= 1\nend' | extform -o out -":               "row void is empty",
		"echo 0 0 0 0 2 | extform knapsep -point - examples/example12.lp -o out":      "standard input: the point has x5 = 2, outside its bounds 0 and 1",
		"sed s/280/999/ examples/example15.lp | extform knapsep -solver clp -o out -": "row demand: no 0/1 point satisfies it",
		"extform branch -dir a/b -depth 30 examples/steiner27.stn":                    "gives more than 10000; lower -depth",
		"extform branch -pi 2 -max-nonzeros 200k examples/steiner27.stn":              "over 3 nodes",
		"(echo 40 400; yes '1 20' | head -40) | extform -o out -":                     "more than 10000 minimal covers",
	} {
		dir, r := shell(t, script)
		r.Want(t, 1, want)
		wantFiles(t, dir, "")
	}
}

func TestFlagsGoAnywhere(t *testing.T) {
	_, r := shell(t, `cp examples/cycle5.scp ./-odd
		extform -pi 3 -format lp -quiet examples/cycle5.scp > a
		extform examples/cycle5.scp --pi=3 --format LP -quiet > b
		gzip < examples/cycle5.scp | extform -quiet -pi 3 - -o c -format lp
		extform -quiet -pi 3 -format lp -- -odd > d
		cmp a b; cmp a c; cmp a d
		extform -quiet check examples/cycle5.scp '-x1 - x2 <= -1'`)
	r.Want(t, 0, "verdict         valid")
	if r.Stderr != "" {
		t.Errorf("under -quiet it printed %q", r.Stderr)
	}
}

func TestInputMayHaveTheNameOfACommand(t *testing.T) {
	dir, r := shell(t, "for name in h help check knapsap; do cp examples/cycle5.scp $name; done")
	r.Want(t, 0)
	for args, want := range map[string]string{
		"h": "ENDATA", "-pi 1 h": "ENDATA", "-pi 1 help": "ENDATA", "help -format lp": "Subject To", "knapsap": "ENDATA",
		"-- h": "ENDATA", "-- help": "ENDATA", "-- check": "ENDATA", "-pi 1 -- check": "ENDATA",
		"branch -dry-run help": "nonzeros", "branch -dry-run -- check": "nonzeros", "check h x1+x2>=1": "valid", "check check -- x1+x2>=1": "valid",
		"help": "COMMANDS", "help check": "-row NAME", "h check": "-row NAME",
	} {
		testkit.Run(t, dir, "extform", strings.Fields(args)...).Want(t, 0, want)
	}
	testkit.Run(t, dir, "extform", "--", "branch").Want(t, 1, "cannot read branch")
	testkit.Run(t, t.TempDir(), "extform", "-o", "out.mps", "h").Want(t, 1, "cannot read h")
}

func TestHelpAndVersion(t *testing.T) {
	for args, want := range map[string]string{
		"-help": "extform -pi 2 examples/steiner27.stn > out.mps.gz", "help": "COMMANDS", "-version": "extform version ",
		"knapsep -h": "-user-cuts", "help tighten": "-effort X", "help branch": "-depth N", "check x --help": "undecided",
	} {
		testkit.Run(t, "", "extform", strings.Fields(args)...).Want(t, 0, want)
	}
}

func TestManualAndHelpHaveTheSameFlags(t *testing.T) {
	flags := func(pattern, text string) (all []string) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			all = append(all, match[1])
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	_, r := shell(t, "for command in '' "+strings.Join(commandsInHelp(t), " ")+"; do extform $command -help; done")
	help := flags(`(?m)^   (-[a-z-]+)`, r.Stdout)
	manual := flags("(?m)^\\| `(-[a-z-]+)", testkit.ReadFile(t, testkit.Path("docs", "commands.md")))
	if len(help) < 20 || !slices.Equal(help, manual) {
		t.Errorf("the help has\n%v\nand the manual\n%v", help, manual)
	}
}

func TestCompletion(t *testing.T) {
	_, r := shell(t, `source <(extform completion bash)
		try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _extform extform || true; echo "[${COMPREPLY[*]}]"; }
		try extform kn; try extform -bud; try extform knapsep f --us; try extform f exa
		try extform ti; try extform tighten -eff; try extform tighten -start-for g
		extform completion fish`)
	r.Want(t, 0, "[knapsep]\n[-budget]\n[--user-cuts]\n[]\n[tighten]\n[-effort]\n[gurobi]\n", "complete -c extform")
}

func TestHelpAndCompletionListEveryLayout(t *testing.T) {
	var layouts []string
	for _, layout := range readers.Layouts() {
		layouts = append(layouts, string(layout))
	}
	_, r := shell(t, `extform -help; extform completion fish; source <(extform completion bash)
		COMP_WORDS=(extform branch -from ''); COMP_CWORD=3; _extform extform; echo "[${COMPREPLY[*]}]"`)
	all := strings.Join(layouts, " ")
	r.Want(t, 0, strings.Join(layouts, ", "), "-l from -x -a '"+all+"'", "["+all+"]")
}

func TestFormatFollowsFlagThenName(t *testing.T) {
	const gzip, zstd, mps, lp = "\x1f\x8b", "\x28\xb5\x2f\xfd", "NAME", `\ Problem`
	for args, want := range map[string][2]string{
		"> out.mps.gz":                 {gzip, "MPS, gzip"},
		"> out.lp":                     {lp, "LP, "},
		"-o /dev/stdout > out.lp":      {lp, "LP, "},
		"-o /dev/fd/1 > out.lp":        {lp, "LP, "},
		"> out.LP.ZST":                 {zstd, "LP, zstd"},
		"> out.txt":                    {mps, "MPS, "},
		"| cat > out.lp.gz":            {mps, "MPS, "},
		"-o out.lp.gz":                 {gzip, "LP, gzip"},
		"-o out.gz":                    {gzip, "MPS, gzip"},
		"-o out.mps -format lp":        {lp, "LP, "},
		"-compress none > out.lp.gz":   {lp, "LP, "},
		"-compress gzip | cat > out.x": {gzip, "MPS, gzip"},
	} {
		_, r := shell(t, "extform examples/cycle5.scp "+args+"; cat out.*")
		r.Want(t, 0, "("+want[1])
		if !strings.HasPrefix(r.Stdout, want[0]) || strings.Count(r.Stderr, "\n") != 1 {
			t.Errorf("%s: the file starts %.10q, want %q; the summary is %q", args, r.Stdout, want[0], r.Stderr)
		}
	}
}

func TestANameThatPromisesAnotherFormatGetsAWarning(t *testing.T) {
	dir := testkit.Workspace(t)
	for args, want := range map[string]string{
		"-o a.csv":                             "a.csv gets a model in MPS or LP format, though its name says .csv\n",
		"> b.SOL.gz":                           "b.SOL.gz gets a model in MPS or LP format, though its name says .sol\n",
		"tighten -o a.sol":                     "though its name says .sol; -start writes such a file\n",
		"-o a.mps -spy spy.svg":                "spy.svg gets a PNG picture, though its name says .svg\n",
		"-o a.mps -report r.json.gz":           "r.json.gz gets a report in JSON, though its name says .gz\n",
		"-o a.mps -dec a.lp":                   "a.lp gets a block structure",
		"tighten -start s.csv -start-for scip": "s.csv gets a solver's start",
		"-o a.txt -spy a.png -dec a.dec.gz -report r.json": "",
		"tighten -o a.1 -start s.csv -plot p.svg":          "",
	} {
		r := testkit.Shell(t, dir, "extform -quiet "+args+" examples/cycle5.scp").Want(t, 0, want)
		if want == "" && r.Stderr != "" {
			t.Errorf("%s: printed %q", args, r.Stderr)
		}
	}
}

func TestDryRunForetellsTheFile(t *testing.T) {
	dir := testkit.Workspace(t)
	for _, args := range []string{"-o a.mps", "-o a.lp", "-o a.mps.gz", "-o a.lp.zst", "-o a.mps -form pitch -pi 3", "-o a.lp -form paper", "-o a.mps -budget 50k"} {
		args := append(strings.Fields(args), "examples/steiner27.stn")
		dry := reportOf(t, dir, append(args, "-dry-run")...).Size
		wantFiles(t, dir, "")
		written := reportOf(t, dir, args...).Output
		if ratio := dry.FileBytes / written.Bytes; dry.size != written.size || !dry.Exact || ratio < 0.6 || ratio > 1.6 {
			t.Errorf("%v: foretold %+v, wrote %+v", args, dry, written)
		}
		testkit.Check(t, os.Remove(filepath.Join(dir, args[1])))
	}
}

func TestRefusalSuggestsACommandThatWorks(t *testing.T) {
	const f = " -max-nonzeros 20k examples/steiner27.stn"
	large := testkit.Scale(f, " examples/steiner27.stn") // Under the default limit, the advice is a budget of a million.
	for script, want := range map[string]string{
		"extform -pi 50" + large:                                                                  "to out.mps.gz (MPS, gzip",
		"extform branch -pi 4" + large:                                                            "to nodes (MPS, ",
		"extform -form paper -o 'my file.lp'" + f:                                                 "to my file.lp (LP, ",
		"extform -form PAPER" + f:                                                                 "to out.mps.gz (MPS, gzip",
		"extform -pi 4 -format lp" + f:                                                            "to out.lp.gz (LP, gzip",
		"extform -compress none" + f:                                                              "to out.mps (MPS, ",
		"extform -compress zstd" + f:                                                              "to out.mps.zst (MPS, zstd",
		"extform" + f + " > examples/big.lp.zst":                                                  "to out.lp.zst (LP, zstd",
		"cp examples/steiner27.stn ./-odd; extform -max-nonzeros 20k -- -odd":                     "to out.mps.gz",
		"cp examples/steiner27.stn check; extform -max-nonzeros 20k -- check":                     "to out.mps.gz",
		"extform -pi 1 examples/steiner27.stn > out.mps.gz; extform -max-nonzeros 20k out.mps.gz": "to out2.mps.gz",
	} {
		dir, r := shell(t, script)
		r.Want(t, 1, "nonzeros", "and the limit is", "try extform tighten")
		if !strings.Contains(script, ";") {
			wantFiles(t, dir, "")
		}
		testkit.Shell(t, dir, regexp.MustCompile(`(?m)^    extform .*`).FindString(r.Stderr)).Want(t, 0, want)
	}
}

func TestMainJob(t *testing.T) {
	testkit.Need(t, "gzip")
	file := testkit.Data(t, testkit.Scale("steiner/data.45", "orlib/scp41.txt"))
	_, r := shell(t, "extform -pi 2 "+file+" > out.mps.gz; gzip -dc out.mps.gz | tail -1")
	r.Want(t, 0, testkit.Scale("1,259,280 nonzeros", "983,207 rows, 3,966,126 columns, 20,486,608 nonzeros"), "ENDATA")
}

func TestOversizedPublicInstancesAreRefused(t *testing.T) {
	levels := map[string]string{"scp41.txt": "3"}
	if testkit.Full() {
		levels["rail507.txt"], levels["scpnrh1.txt"] = "2", "50"
	}
	for file, level := range levels {
		testkit.Run(t, "", "extform", "-pi", level, testkit.Data(t, "orlib/"+file)).Want(t, 1, "the limit is 500M", "-budget 1M")
	}
}

func TestWarnings(t *testing.T) {
	for script, want := range map[string]string{
		"extform examples/depots.lp":                                                    "CBC and GLPK mishandle OBJSENSE in MPS; give them -format lp",
		"extform -format lp examples/depots.lp":                                         `changed 7 names that a solver would refuse or misread, such as "export" to n_export`,
		"printf 'min\n x[0]\nst\n x[0] >= 1\nend' | extform -format lp -":               `such as "x[0]" to x(0); -report lists them, and MPS keeps the names`,
		"extform -relax examples/cycle5.scp | extform -":                                "no covering rows",
		"sed '2s/.*/1 9 1 9 1/' examples/cycle5.scp | extform -budget 50 -":             "already integral on the covering rows, so there is nothing to gain",
		"printf '1 2 3 4\n2 5\n' | extform -":                                           "found no header, so read it as fimi",
		"printf 'p hs 4 2\n1 2\n3 4' | extform -form pitch -":                           "nothing is lifted",
		"extform -budget 3 examples/cycle5.scp":                                         "no disjunction fits the budget",
		"extform -budget 1k examples/steiner9.stn":                                      "hold if they are valid for that part and have a lifted row",
		"printf 'min\n x\nst\nlazy constraints\n x >= 1\nend' | extform -pi 1 -quiet -": "written as ordinary rows",
	} {
		_, r := shell(t, script)
		r.Want(t, 0, want)
	}
}

func TestKnapsackIsLiftedThroughItsCovers(t *testing.T) {
	dir, r := shell(t, `printf '6 20\n10 9\n9 8\n8 7\n7 6\n6 6\n3 4\n' > six.kp
		extform -pi 1 -relax -o 1.lp six.kp; extform -relax -o 2.lp six.kp; extform -o mip.lp six.kp`)
	r.Want(t, 0, "covering rows")
	optimum := testkit.Optimum(testkit.Load(t, filepath.Join(dir, "six.kp")))
	testkit.Near(t, "the optimum", testkit.Solve(t, "cbc", filepath.Join(dir, "mip.lp")), optimum, 1e-9)
	plain, lifted := testkit.Solve(t, "clp", filepath.Join(dir, "1.lp")), testkit.Solve(t, "clp", filepath.Join(dir, "2.lp"))
	if lifted > plain-0.1 || lifted < optimum-1e-6 {
		t.Errorf("the bound goes from %v to %v, and the optimum is %v", plain, lifted, optimum)
	}
}

func TestSolutionOfALiftedFileServesAsAPoint(t *testing.T) {
	testkit.Need(t, "clp")
	_, r := shell(t, `extform -quiet -relax -o lifted.lp examples/depots.lp 2> /dev/null
		clp lifted.lp -solve -solu s.sol
		extform knapsep -point s.sol -format lp -report - -o cuts.lp examples/depots.lp`)
	r.Want(t, 0, "none violated")
	if strings.Contains(r.Stderr, "ignored") {
		t.Error(r.Stderr)
	}
}

func TestBranchLeavesEarlierNodesAlone(t *testing.T) {
	dir, r := shell(t, "extform branch -depth 2 -report nodes/r.json examples/steiner9.stn; cp -r nodes before; extform branch examples/cycle5.scp")
	r.Want(t, 1, "nodes already has manifest.json")
	testkit.Shell(t, dir, "diff -r nodes before").Want(t, 0)
}

func TestCheckVerdicts(t *testing.T) {
	for args, want := range map[string]string{
		"examples/steiner9.stn '0.5 x1 + 0.5 x2 + 0.5 x3 >= 0.25'":                                   "inequality      2 x1 + 2 x2 + 2 x3 >= 1\npitch           1\nverdict         valid",
		"examples/cycle5.scp '0.1 x1 + 0.1 x2 + 0.7 >= 0.8'":                                         "x1 + x2 >= 1\npitch           1\nverdict         valid",
		"examples/depots.lp 'open[north] >= 1'":                                                      "verdict         invalid",
		"- 'a + b >= 2' <<< $'min\\nst\\n3 a + 3 b + s >= 4\\nbounds\\ns <= 2\\nbinary\\na b\\nend'": "verdict         invalid",
		"examples/cycle5.scp 'x1 - x2 >= 0'":                                                         "pitch           none\nverdict         invalid",
		"examples/example13.lp 'x1 + x2 + x3 + x4 + x5 >= 2'":                                        "dominated by    x1 + x2 + x3 + x4 + x5 >= 3",
		"examples/example13.lp 'x1 + x2 >= 1'":                                                       "counterexample  x3 = x4 = x5 = 1, all other binary columns 0",
		"examples/example13.lp 'x1 + x2 + x3 - x4 >= 0'":                                             "verdict         valid",
		"examples/depots.lp 'open[north] + open[south] + open[west] <= 2'":                           "verdict         undecided\nreason          the point found against it breaks row staff",
		"-row staff examples/depots.lp 'open[north]+open[south]+open[west]<=2'":                      "pitch           1\nverdict         valid",
		"-row staff examples/depots.lp 'open[north] + open[west] <= 1'":                              "counterexample  open[north] = open[west] = 1",
	} {
		_, r := shell(t, "extform check "+args)
		r.Want(t, 0, want)
	}
}

func TestCheckGivesUp(t *testing.T) {
	t.Parallel()
	file := testkit.Data(t, "steiner/data.243")
	var names []string
	for _, c := range testkit.Load(t, file).Columns {
		names = append(names, c.Name)
	}
	testkit.Run(t, "", "extform", "check", file, strings.Join(names, " + ")+" >= 190").Want(t, 0, "undecided", "work limit")
}
