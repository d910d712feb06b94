package cli_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestRowsThatCannotHoldAreNamedByEveryCommand(t *testing.T) {
	// Of the other rows, one holds only in decimals, and one only through an unbounded column.
	text := "min\n a + b\nst\n near: a + b >= 1\n tight: 0.7 a + 0.1 b >= 0.8\n open: a + s >= 9\n over: a + b <= -1\n"
	for k := range 11 {
		text += fmt.Sprintf(" island%d: none >= 1\n", k)
	}
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "m.lp", text+"bounds\n none = 0\nbinary\n a b\nend")
	const want = "m.lp: the model is infeasible, as 12 rows cannot be satisfied within the bounds of the columns: " +
		"over, island0, island1, island2, island3, island4, island5, island6 and 4 more\n"
	for args, status := range map[string]int{"m.lp": 0, "-pi 1 m.lp": 0, "branch -dry-run m.lp": 0, "check m.lp a>=1": 0, "knapsep m.lp": 1} {
		testkit.Run(t, dir, "extform", strings.Fields(args)...).Want(t, status, "extform: warning: "+want)
	}
	if r := testkit.Shell(t, dir, "extform tighten -start s.sol -o out.csv m.lp").Want(t, 1); r.Stderr != "extform: "+want {
		t.Errorf("tighten printed\n%s", r.Stderr)
	}
	wantFiles(t, dir, "m.lp")
}

func TestEveryCommandReadsATable(t *testing.T) {
	const table = " -within 7 examples/villages.csv"
	dir := testkit.Workspace(t)
	for args, want := range map[string]string{
		"-pi 1 -format lp -choose 2" + table:        " choose: Alder_Cross + Birchfield + ",
		"-dry-run" + table:                          "14 covering rows",
		"branch -dry-run" + table:                   "nodes",
		"knapsep -choose 2" + table:                 "wrote ",
		"check" + table + " 'Kingsmead >= 2'":       "invalid",
		"-pi 1 -within 7 - < examples/villages.csv": "14 rows, 9 columns, 37 nonzeros",
	} {
		testkit.Shell(t, dir, "extform "+args).Want(t, 0, want)
	}
	testkit.Shell(t, dir, "extform tighten examples/villages.csv").Want(t, 1, "distances, from 0 to 23.6; say with -within")
	testkit.Shell(t, dir, "extform -choose 2 -from scp examples/cycle5.scp").Want(t, 2, "apply only to the layout table")
}

// Trying all 36 pairs of sites gives the same weight.
func TestChooseGivesTheMostWeight(t *testing.T) {
	dir, r := shell(t, "extform -pi 1 -within 7 -choose 2 -o most.lp examples/villages.csv")
	r.Want(t, 0)
	testkit.Near(t, "the weight served", testkit.Solve(t, "cbc", filepath.Join(dir, "most.lp")), 10620, 1e-9)
}

// pulpRound takes a knapsack of the optimum 7 from PuLP through tighten and back.
const pulpRound = `
import subprocess, pulp
m = pulp.LpProblem("m", pulp.LpMaximize)
x = [pulp.LpVariable(f"x{k}", cat="Binary") for k in range(3)]
m += 3 * x[0] + 5 * x[1] + 4 * x[2]
m += 2 * x[0] + 3 * x[1] + 2 * x[2] <= 4
def solve(file, **sense):
    subprocess.run(["extform", "tighten", "-quiet", "-o", "tight.mps", file], check=True)
    columns, tight = pulp.LpProblem.fromMPS("tight.mps", **sense)
    tight.solve(pulp.COIN_CMD(msg=False))
    print(file, round(tight.objective.value()), [round(columns[v.name].value()) for v in x])
m.writeMPS("plain.mps")
solve("plain.mps")
m.writeMPS("negated.mps", mpsSense=pulp.LpMinimize)
solve("negated.mps")
m.writeLP("m.lp")
solve("m.lp", sense=pulp.LpMaximize)
`

func TestTheAdviceOnPuLPsMaximisationWorks(t *testing.T) {
	testkit.Need(t, "cbc")
	testkit.Run(t, t.TempDir(), testkit.PuLP(t), "-c", pulpRound).Want(t, 0,
		"writeMPS(name, mpsSense=pulp.LpMinimize)", "negated.mps -7 [1, 0, 1]",
		"fromMPS(name, sense=pulp.LpMaximize)", "m.lp 7 [1, 0, 1]")
}
