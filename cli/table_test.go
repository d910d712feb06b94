package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func withLists(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "homes.csv", "name,x,y,\"men, women\",age\nAsh,0,0,1500,40\nElm,3,4,20,31\nOak,20,0,700,52\nYew,40,0,900,47\n")
	testkit.WriteFile(t, dir, "depots.csv", "site,x,y,cost,built\n007,0,1,5,no\n008,1,1,9,no\nFord,20,1,,yes\nQuay,40,1,4,no\n")
	return dir
}

func TestEveryCommandTakesListsInPlaceOfAFile(t *testing.T) {
	const read = "table       4 clients (name), 4 sites (site), straight lines (x, y), not roads; weights (men, women), 3,120 in all; " +
		"costs (cost), 4 to 9; 1 built (built); left out age\n"
	dir := withLists(t)
	for _, args := range []string{"-pi 1", "tighten", "branch -dry-run", "knapsep -spend 8", "check 'Quay >= 1'"} {
		testkit.Shell(t, dir, "extform "+args+" -within 5 -clients homes.csv -sites depots.csv -column 'weight=men, women'").Want(t, 0, read)
	}
	testkit.Shell(t, dir, "extform -within 5 -sites depots.csv").Want(t, 2, "want one FILE")
	testkit.Shell(t, dir, "extform -within 5 -column size=age homes.csv").Want(t, 2, `-column is "size=age", want ROLE=HEADING`)
	testkit.Shell(t, dir, "extform -within 5 -clients - -sites -").Want(t, 2, "cannot both come from standard input")
}

func TestTheFlagThatADoubtShowsCanBePasted(t *testing.T) {
	const command = "extform tighten -within 5 -spend 8 -sites depots.csv -start s.csv -report r.json -o t.lp homes.csv "
	dir := withLists(t)
	doubt := testkit.Shell(t, dir, command).Want(t, 1, "homes.csv:1: no heading says that it has the weights")
	testkit.Shell(t, dir, command+strings.Split(doubt.Stderr, "\n")[3]+"; cat r.json").Want(t, 0,
		"best cover  2220, optimal", "1 chosen site and the 1 built one", `"weights_from": "men, women"`)
	if got, want := testkit.ReadFile(t, filepath.Join(dir, "s.csv")), "name,value\n007,1\nFord,1\n"; got != want {
		t.Errorf("the start is %q, want %q", got, want)
	}
}

func TestNoChosenSiteIsNeedless(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "t.csv", "village,A,B,C\np,0:10,0:20,0:25\nq,1:00,0:30,0:31\nr,0:45,0:05,0:50\n")
	testkit.Shell(t, dir, "extform tighten -within 0:30 -choose 3 -start s.csv -o t.lp t.csv").Want(t, 0, "9 distances (a matrix), 5 to 60 min")
	if got, want := testkit.ReadFile(t, filepath.Join(dir, "s.csv")), "name,value\nB,1\n"; got != want {
		t.Errorf("the start is %q, want %q", got, want)
	}
}

// The values are those of trying all sets of stores.
func TestTheStoresOfSanFrancisco(t *testing.T) {
	const lists = " -clients tracts.csv -sites stores.csv -column weight=POP2000"
	for args, want := range map[string]string{
		"-within 5000 distances.csv":                   "8, optimal",
		"-within 5000 -choose 4 distances.csv":         "875247, optimal",
		"-within 5000 -choose 4 distances.csv" + lists: "875247, optimal",
		"-within 4" + lists:                            "7, optimal",
		"-within 4 -choose 4" + lists:                  "867340, optimal",
	} {
		testkit.Shell(t, testkit.Data(t, "stores"), "extform tighten "+args).Want(t, 0, "205 clients", "16 sites", "955,113 in all", "best cover  "+want)
	}
}
