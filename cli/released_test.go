package cli_test

import (
	"bytes"
	"encoding/json"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/cli"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/tighten"
)

// everyKey makes reports of all kinds, for their keys.
const everyKey = longRow + `
	extform knapsep -method exact -point long.sol -o out.lp -report exact.json long.lp
	extform tighten -start best.sol -o out.lp -report tighten.json examples/cycle5.scp
	printf 'min\n x + y\nst\n 3 x + y >= 1\n x + 7 y >= 1\nbounds\n x free\n y free\nend' > free.lp
	extform tighten -o out.lp -report unproved.json free.lp # Floating point cannot hold its only duals, 0.3 and 0.1.
	(sed '/binary/,$d' long.lp; seq 299 | awk '{ print " x" $1 " - x" $1 + 1 " = 0" }'; sed -n '/binary/,$p' long.lp) > tied.lp
	extform tighten -effort 0.1 -o out.lp -report fell-back.json tied.lp # All 300 columns are fractional.
	extform -budget 150 -o out.lp -report budget.json examples/weighted.scp
	extform locate -within 6 -choose 1..2 -report locate.json examples/villages.csv
	printf 'name,x,y,weight,cost,built,note\na,0,0,1,2,yes,u\nb,500,0,2,3,no,v\nc,900,0,3,4,no,w\n' > places.csv
	extform locate -within 5 -proof places.vipr -report places.json places.csv
	extform verify -within 5 -report verified.json places.csv places.vipr
	printf 'min\n a + b + c\nst\n 0.3333333 a + 0.3333333 b + 0.3333333 c >= 1\nbinary\n a b c\nend' > thirds.lp
	extform tighten -proof thirds.vipr -o out.lp -report cause.json thirds.lp # Its solution needs a tolerance.
	printf 'min\n x\nst\n x <= -1\nend' > none.lp
	echo 'VER 1.0 VAR 1 x INT 0 OBJ min 1 0 1 CON 2 1 l G 0 OBJ c L -1 OBJ RTP infeas SOL 0 DER 1 d G 1 0 { lin 2 0 1 1 -1 } -1' |
		extform verify -report infeasible.json none.lp -
	extform -dry-run -report dry.json examples/cycle5.scp
	extform -o out.lp -report renamed.json examples/depots.lp
	extform branch -depth 2 -report branch.json examples/steiner9.stn
	extform knapsep -solver clp -o out.lp -report rounds.json examples/example15.lp
	extform knapsep -solver clp -o out.lp -report skipped.json examples/depots.lp
	extform check -report valid.json examples/example13.lp 'x1 + x2 + x3 + x4 + x5 >= 2'
	extform check -report drag.json examples/example15.lp 'x1 + x2 + x3 + x4 + 3 x6 + 3 x7 + 4 x8 >= 4'
	extform check -report invalid.json examples/example13.lp 'x1 + x2 >= 1'
	extform check -report undecided.json examples/depots.lp 'open[north] + open[south] + open[west] <= 2'
	extform check -report complemented.json -row staff examples/depots.lp 'open[north] + open[west] <= 1'`

// What a release has must stay: testdata/released.txt only ever gains lines.
func TestReleasedFlagsAndKeysStay(t *testing.T) {
	testkit.Need(t, "clp")
	keys := reportKeys(t)
	t.Run("and the manual has every key", func(t *testing.T) { wantInManual(t, keys) })
	today := slices.Concat(flagsOf(t, commandsInHelp(t)...), keys)
	for line := range strings.Lines(testkit.ReadFile(t, "testdata/released.txt")) {
		line = strings.TrimSpace(line)
		if !strings.HasPrefix(line, "#") && !slices.Contains(today, line) {
			t.Errorf("this was released, and is lost or changed: %s", line)
		}
	}
}

func wantInManual(t *testing.T, keys []string) {
	t.Helper()
	manual := testkit.ReadFile(t, testkit.Path("docs", "commands.md"))
	for _, line := range keys {
		path := strings.FieldsFunc(strings.Fields(line)[1], func(r rune) bool { return strings.ContainsRune(".[]", r) })
		if key := path[len(path)-1]; !strings.Contains(manual, key+"`") {
			t.Errorf("the manual lacks the %s", line)
		}
	}
}

// commandsInHelp returns the commands that the help lists, after "" for the one without a name.
func commandsInHelp(t *testing.T) []string {
	t.Helper()
	_, list, _ := strings.Cut(testkit.Run(t, "", "extform", "-help").Want(t, 0).Stdout, "COMMANDS:\n")
	list, _, _ = strings.Cut(list, "\n\n")
	commands := []string{""}
	for _, match := range regexp.MustCompile(`(?m)^   ([a-z]+)  `).FindAllStringSubmatch(list, -1) {
		commands = append(commands, match[1])
	}
	return commands
}

// flagsOf returns a line for each flag in the help of these commands, which says
// whether it takes a value and what its default is: "flag extform -pi VALUE 2".
func flagsOf(t *testing.T, commands ...string) (lines []string) {
	t.Helper()
	flag := regexp.MustCompile(`(?m)^   (-[a-z-]+(?:, -[a-z]+)?)( [A-Z]\S*)?  .*?(?:\(default:( \S+)\))?$`)
	for _, command := range commands {
		help := testkit.Run(t, "", "extform", strings.Fields(command+" -help")...).Want(t, 0).Stdout
		for _, match := range flag.FindAllStringSubmatch(help, -1) {
			if match[2] != "" {
				match[2] = " VALUE"
			}
			lines = append(lines, strings.TrimSpace("flag extform "+command)+" "+match[1]+match[2]+match[3])
		}
	}
	return lines
}

// reportKeys returns a line for each value in the reports, with its path and its
// type: "key .knapsep.rows[].name string".
func reportKeys(t *testing.T) []string {
	t.Helper()
	dir, r := shell(t, everyKey)
	r.Want(t, 0)
	files, err := filepath.Glob(filepath.Join(dir, "*.json"))
	testkit.Check(t, err)
	lines := map[string]bool{}
	for _, file := range files {
		addKeys(t, lines, "", json.RawMessage(testkit.ReadFile(t, file)))
	}
	addKeys(t, lines, "manifest", json.RawMessage(testkit.ReadFile(t, filepath.Join(dir, "nodes", "manifest.json"))))

	// Whether a run has these keys depends on how the search is tuned, so no model is sure to give them.
	search, err := cli.ReportOf(&tighten.Result{Rough: true, Branched: true})
	testkit.Check(t, err)
	addKeys(t, lines, ".tighten", search)
	return slices.Sorted(maps.Keys(lines))
}

func addKeys(t *testing.T, lines map[string]bool, path string, value json.RawMessage) {
	t.Helper()
	switch bytes.TrimSpace(value)[0] {
	case '{':
		var members map[string]json.RawMessage
		testkit.Check(t, json.Unmarshal(value, &members))
		for key, member := range members {
			addKeys(t, lines, path+"."+key, member)
		}
	case '[':
		var items []json.RawMessage
		testkit.Check(t, json.Unmarshal(value, &items))
		for _, item := range items {
			addKeys(t, lines, path+"[]", item)
		}
	case '"':
		lines["key "+path+" string"] = true
	case 't', 'f':
		lines["key "+path+" boolean"] = true
	case 'n': // null says nothing of the type
	default:
		lines["key "+path+" number"] = true
	}
}
