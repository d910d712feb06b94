package cli_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// runTranscripts runs each command that a page shows after a $, and wants just the output that
// the page shows under it. Three dots stand for any text. It returns the commands' folder.
func runTranscripts(t *testing.T, page string, least int) (dir string) {
	t.Helper()
	dir = testkit.Workspace(t)
	text := testkit.ReadFile(t, testkit.Path("docs", page))
	transcripts := regexp.MustCompile(`(?m)^    \$ (.*)\n((?:(?:    [^$\n].*)?\n)*)`).FindAllStringSubmatch(text, -1)
	if len(transcripts) < least {
		t.Errorf("found only %d examples in %s", len(transcripts), page)
	}
	for _, transcript := range transcripts {
		command, shown := transcript[1], regexp.MustCompile(`(?m)^    `).ReplaceAllString(transcript[2], "")
		shown = strings.TrimRight(shown, "\n") + "\n"
		status := 0
		if strings.Contains(shown, "add one of these:") {
			status = 1
		}
		printed := testkit.Shell(t, dir, command+" 2>&1").Want(t, status).Stdout
		if !regexp.MustCompile(`(?s)^` + strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`, `.*`) + `$`).MatchString(printed) {
			t.Errorf("%s prints\n%sbut %s shows\n%s", command, printed, page, shown)
		}
	}
	return dir
}

func TestManualOfLocate(t *testing.T) {
	dir := runTranscripts(t, "locate.md", 8)
	// Another processor may round a last digit of a position the other way.
	digits := regexp.MustCompile(`\d+\.\d\b`)
	if digits.ReplaceAllString(testkit.ReadFile(t, filepath.Join(dir, "valley.svg")), "") != digits.ReplaceAllString(testkit.ReadFile(t, testkit.Path("docs", "valley.svg")), "") {
		t.Error("docs/valley.svg is not the map that the page's command draws")
	}
}

func TestManualOfTablesAndSummaries(t *testing.T) {
	runTranscripts(t, "tables.md", 3)
	runTranscripts(t, "summaries.md", 5)
}

// The examples of one text run one after the other in one folder, as a reader would try them.
func TestExamplesInManualAndHelpRun(t *testing.T) {
	testkit.Need(t, "clp")
	texts := map[string]string{}
	for _, page := range []string{"commands.md", "formulations.md", "knapsack.md", "solvers.md", "starts.md"} {
		texts[page] = testkit.ReadFile(t, testkit.Path("docs", page))
	}
	for _, command := range commandsInHelp(t) {
		texts[command+" -help"] = testkit.Run(t, "", "extform", strings.Fields(command+" -help")...).Want(t, 0).Stdout
	}
	// A remark may follow an example, after two blanks.
	example, count := regexp.MustCompile(`(?m)^ {4,}(extform .*?examples/.*?)(?:  .*)?$`), 0
	for name, text := range texts {
		// Each run on the towers takes a second, so the quick tests use a smaller model.
		text = strings.ReplaceAll(text, "towers.scp", testkit.Scale("weighted.scp", "towers.scp"))
		dir := testkit.Workspace(t)
		for _, line := range example.FindAllStringSubmatch(text, -1) {
			if r := testkit.Shell(t, dir, line[1]); r.Status != 0 {
				t.Errorf("%s: %s ends with the status %d:\n%s", name, line[1], r.Status, r.Stderr)
			}
			count++
		}
	}
	if count < 30 {
		t.Errorf("found only %d examples", count)
	}
}
