package cli_test

import (
	"os"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// withTables returns a folder with the files of testdata/tables, each of which is easy to misread.
func withTables(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Check(t, os.CopyFS(dir, os.DirFS("testdata/tables")))
	return dir
}

const byPosition = " -column 'client=#2' -column 'lat=#3' -column 'lon=#4' -column 'weight=#5' "

func TestTablesThatAreEasyToMisread(t *testing.T) {
	dir := withTables(t)
	for args, want := range map[string][]string{
		"-within 5 -choose 1" + byPosition + "no-header.csv":                                 {"\n  Alder ", "9,000 of 9,450"},
		"-within 20 degrees-as-plane.csv":                                                    {"could be degrees", "give -column lon=X -column lat=Y"},
		"-within 20 -column lon=X -column lat=Y degrees-as-plane.csv":                        {"4 sites serve"},
		"-choose 1 semicolon-in-cell.csv":                                                    {"within 154.38"},
		"-within 15 -choose 1 -clients built-places.csv -column built=built built-times.csv": {"\n  B ", "A (built)"},
		"-within 10 degrees-in-columns.csv":                                                  {"4 sites serve"},
		"-within 5 -choose 1 -skip-incomplete missing-coordinates.csv":                       {"left out 2 of the 4 places", "1 of 2 clients"},
		"-within 5 -choose 1 -skip-incomplete missing-weight.csv":                            {"left out 1 of the 3 places", "900 of 1,100"},
		"-choose 1 -skip-incomplete missing-weight.csv":                                      {"3 clients", "within 154.38"},
		"-within 15 -answer - same-name.csv":                                                 {"3 sites serve", "\nSainte-Colombe (line 3),1900,Sainte-Colombe (line 3),0\n"},
		"-within 60 -column lat=INTPTLAT -column lon=INTPTLONG repeated-names.tsv":           {"5 sites serve"},
		"-within 60 repeated-names.tsv":                                                      {"5 sites serve"},
		"-within 5 -choose 1 wkt.csv":                                                        {"1,000 of 1,200", "if they lie in a plane"},
		"-within 5 -choose 1 hashtag-row.csv":                                                {"1,000 of 1,200"},
		"-within 5 three-decimals.csv":                                                       {"2 sites serve"},
		"-within 5 lone-quote.tsv":                                                           {"3 sites serve"},
		"-within 5 degrees-minutes.csv":                                                      {"3 sites serve"},
		"-within 6 degrees-minutes.csv":                                                      {"2 sites serve"},
		"-within 15 -choose 1 -column built=schools built-count.csv":                         {"\n  B ", "2 built ones"},
		"-choose 1 one-swapped.csv":                                                          {`changed places for "Cedar"`},
		"-choose 1 - < yes-no.csv":                                                           {"2 of 3 clients"},
		"-choose 1..3 -report - range-gap.csv":                                               {"none   too few to reach everyone\n  2                4", `"infeasible": true`},
		"-within 1 -spend 1 tight-budget.csv":                                                {"a weight of 3 of 5", "This is optimal"},
		"-within 1 -spend 1 thirds-over.csv":                                                 {"a weight of 2 of 3", "This is optimal"},
		"-within 1 -spend 2 thirds-under.csv":                                                {"serve every client", "This is optimal"},
	} {
		testkit.Shell(t, dir, "extform locate "+args).Want(t, 0, want...)
	}
	for args, want := range map[string]string{
		"-within 5 -choose 1 missing-coordinates.csv": "such a gap: 2 of 4); add one of these:\n    -skip-incomplete",
		"-within 5 -choose 1 missing-weight.csv":      "such a gap: 1 of 3); add one of these:\n    -skip-incomplete",
		"-within 5 currencies.csv":                    `currencies.csv:3: found "€120", but "$900" in line 2 has another currency`,
	} {
		testkit.Shell(t, dir, "extform locate "+args).Want(t, 1, want)
	}
}

func TestTightenKeepsToABudget(t *testing.T) {
	dir := withTables(t)
	for args, want := range map[string]string{"1 tight-budget.csv": "3", "1 thirds-over.csv": "2", "2 thirds-under.csv": "3"} {
		testkit.Shell(t, dir, "extform tighten -o t.lp -within 1 -spend "+args).Want(t, 0, "best cover  "+want+", optimal")
	}
}

func TestEveryCommandTakesTheFlagsForIncompleteLists(t *testing.T) {
	const table = " -within 5 -no-headings -skip-incomplete" + byPosition + "- < gaps.csv"
	dir := withTables(t)
	testkit.Shell(t, dir, "(cat no-header.csv; echo 5,Elder,,,1) > gaps.csv").Want(t, 0)
	for _, command := range []string{"-pi 1", "tighten", "branch -dry-run", "knapsep -choose 1", "locate -report -"} {
		testkit.Shell(t, dir, "extform "+command+table).Want(t, 0, "4 clients", "9,450 in all", "left out 1 of the 5 places")
	}
	testkit.Shell(t, dir, "extform check"+table+" 'Alder >= 1'").Want(t, 0, "4 clients")
	_, command, _ := strings.Cut(testkit.Shell(t, dir, "extform locate -proof p"+table).Want(t, 0).Stderr, "to check it:\n")
	testkit.Shell(t, dir, strings.TrimSpace(command)+" < gaps.csv").Want(t, 0, "the optimum is 2\n")
}

func TestTheAdviceOnAFileThatIsNoTable(t *testing.T) {
	dir := withTables(t)
	for _, command := range []string{"locate", "tighten"} {
		if r := testkit.Shell(t, dir, "extform "+command+" -choose 1 pmed.txt").Want(t, 1, "save it as CSV", "client,site,distance"); strings.Contains(r.Stderr, "-from") {
			t.Errorf("%s advises a flag that it would refuse: %s", command, r.Stderr)
		}
	}
	testkit.WriteFile(t, dir, "pmed.csv", "client,site,distance\n1,1,0\n1,2,30\n1,3,70\n2,1,30\n2,2,0\n2,3,40\n3,1,70\n3,2,40\n3,3,0\n")
	testkit.Shell(t, dir, "extform locate -choose 1 pmed.csv").Want(t, 0, "every client within 40.")
	testkit.WriteFile(t, dir, "cover.csv", "2 2\n1 1\n1 1\n1 2\n")
	testkit.Shell(t, dir, "extform tighten cover.csv").Want(t, 1, "-from names its layout")
	testkit.Shell(t, dir, "extform tighten -from scp cover.csv").Want(t, 0, "best cover  2, optimal")
}

func TestAnEdgeListInCSVGetsTheAdviceForSets(t *testing.T) {
	dir := testkit.Workspace(t)
	for _, text := range []string{"id_1,id_2\n0,1\n0,2\n0,3\n", "a,b\na,c\na,d\n", "0,1\n0,2\n0,3\n"} {
		testkit.WriteFile(t, dir, "star.csv", text)
		testkit.Shell(t, dir, "extform solve star.csv || true").Want(t, 0, "give -from sets")
		testkit.Shell(t, dir, "extform solve -from sets star.csv").Want(t, 0, "best 1, bound 1: optimal")
	}
	testkit.WriteFile(t, dir, "pairs.csv", "client,site\na,b\nb,c\n")
	testkit.WriteFile(t, dir, "edges.csv", "source,target\na,b\nb,c\n")
	if r := testkit.Shell(t, dir, "extform solve pairs.csv; extform solve -from table edges.csv").Want(t, 0); strings.Contains(r.Stderr, "-from") {
		t.Errorf("a table that is known to be one gets the advice: %s", r.Stderr)
	}
}

func TestVerifyTakesATableAsItIsWritten(t *testing.T) {
	dir := withTables(t)
	testkit.Shell(t, dir, "extform verify -within 1 -spend 2 thirds-under.csv thirds-under-false.vipr").Want(t, 1, "thirds-under-false.vipr:")
	for question, want := range map[string][]string{
		"-within 1 -spend 2 thirds-under.csv": {"the optimum is 3\n"},
		"-within 1 -spend 1 thirds-over.csv":  {"the optimum is 2\n"},
		"-within 5 unreachable.csv":           {"the optimum is 1\n", "no site reaches 2 of the 3 clients", "Elm, Yew", `"unreachable": 2`},
		"-choose 1 one-swapped.csv":           {"the optimum is 5776.04"},
		"- < yes-no.csv":                      {"question", "the optimum is 2\n"},
	} {
		testkit.Shell(t, dir, "extform locate -proof p "+question+` && awk '{ printf "%s\r\n", $0 }' p > crlf`).Want(t, 0)
		for _, certificate := range []string{"p", "crlf"} {
			testkit.Shell(t, dir, "extform verify -report r.json "+question+" "+certificate+" && cat r.json").Want(t, 0, want...)
		}
	}
}

// Version 1.3.0 wrote these certificates, with the command and for the table that their names give.
func TestCertificatesOfAnEarlierReleaseAreVerified(t *testing.T) {
	dir := withTables(t)
	for _, c := range []struct{ table, question, otherQuestion, want string }{
		{"fine-costs", "-spend 1", "-spend 1.0000001", "the optimum is 5.5\n"},
		{"long-costs", "-choose 2 -spend 1.23456789012345", "-choose 2 -spend 1.3", "the optimum is 8\n"},
	} {
		for _, command := range []string{"locate", "tighten"} {
			operands := " " + c.table + ".csv " + c.table + "-" + command + ".vipr"
			testkit.Shell(t, dir, "extform verify -within 1 "+c.question+operands).Want(t, 0, c.want)
			testkit.Shell(t, dir, "extform verify -within 1 "+c.otherQuestion+operands).Want(t, 1, "row spend is no row or bound")
		}
	}
}
