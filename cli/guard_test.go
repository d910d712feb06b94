package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

const placesTable = "site,cost\nMill,3\nFord,4\n"

func TestAdviceNamesNoFileThatExists(t *testing.T) {
	dir := testkit.Workspace(t)
	for _, name := range []string{"sites.csv", "sites.txt"} {
		testkit.WriteFile(t, dir, name, placesTable)
	}
	testkit.WriteFile(t, dir, "out.mps.gz", "earlier")
	for args, want := range map[string]string{
		"tighten -within 5 examples/villages.csv sites.csv": "named with -clients or -sites\n",
		"tighten -within 5 examples/villages.csv sites.txt": "named with -clients or -sites\n",
		"-within 5 examples/villages.csv mistyped.csv":      "named with -clients or -sites\n",
		"run sites.csv":                                  `there is no command or file "run", and the commands are `,
		"tighten out.lp examples/depots.lp":              `there is no file "out.lp"`,
		"knapsep examples/cycle5.scp examples/depots.lp": "found 2 arguments\n",
		"branch examples/cycle5.scp examples/depots.lp":  "found 2 arguments\n",
		"examples/cycle5.scp examples":                   "found 2 arguments\n",
	} {
		r := testkit.Run(t, dir, "extform", strings.Fields(args)...).Want(t, 2, want)
		if strings.Contains(r.Stderr, " -o ") || strings.Contains(r.Stderr, " -dir ") {
			t.Errorf("%s advises an output: %s", args, r.Stderr)
		}
	}
	testkit.Shell(t, dir, "extform -max-nonzeros 20k examples/steiner27.stn").Want(t, 1, "-o out2.mps.gz ")
}

func TestOnlyATableReplacesATable(t *testing.T) {
	dir := testkit.Workspace(t)
	for name, content := range map[string]string{
		"sites.csv":   placesTable,
		"labels.CSV":  "NAME\nMill\nFord\n",
		"book.xlsx":   "PK\x03\x04",
		"all.csv.gz":  "\x1f\x8b",
		"tabs.txt":    "Our sites\n" + strings.ReplaceAll(placesTable, ",", "\t"),
		"quoted":      "site,cost\r\n\"Mill, old\",3\r\n\"Ford, new, east\",4\r\n",
		"unicode.txt": "\xff\xfe" + strings.Join(strings.Split(placesTable, ""), "\x00") + "\x00",
	} {
		path := testkit.WriteFile(t, dir, name, content)
		commands := []string{"-o"}
		if name == "sites.csv" {
			commands = append(commands, "tighten -o", "knapsep -solver clp -o", "-report", "-o a.mps -dec", "-o a.mps -spy")
		}
		if name == "tabs.txt" {
			commands = append(commands, "solve -solution")
		}
		for _, args := range commands {
			testkit.Run(t, dir, "extform", append(strings.Fields(args), name, "examples/cycle5.scp")...).Want(t, 2, name+" holds a table")
		}
		if testkit.ReadFile(t, path) != content {
			t.Errorf("%s has changed", name)
		}
	}
	testkit.Shell(t, dir, "extform -within 5 -o examples/villages.csv examples/villages.csv").Want(t, 2, "is also the input")
	testkit.Shell(t, dir, "extform -dry-run -o sites.csv examples/cycle5.scp; extform tighten -start sites.csv examples/cycle5.scp").Want(t, 0)
	if testkit.ReadFile(t, filepath.Join(dir, "sites.csv")) == placesTable {
		t.Error("the table of chosen columns was not written")
	}
}

func TestARunCanBeRepeatedUnderMisleadingNames(t *testing.T) {
	_, r := shell(t, `printf 'x1 1\t(obj:1)\nx2 1\t(obj:1)\n' > scip.sol
		for round in 1 2; do
			extform tighten -o i.lp -start scip.sol -proof j.csv examples/cycle5.scp
			extform -o a.csv -report b.csv -dec c.csv -spy d.csv examples/cycle5.scp
			extform tighten -format lp -o e.csv -start f -start-for cplex -plot g examples/depots.lp
			extform -o h.gz examples/steiner9.stn
		done`)
	r.Want(t, 0)
}
