package cli_test

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/extform/extform/dev/testkit"
)

const longSearch = "extform tighten -time 10m -o tight.mps -start best.sol -plot bound.svg -report r.json hard.hgr"

// wantInterruptedSearch checks the files of a longSearch that was cut short.
func wantInterruptedSearch(t *testing.T, dir string) {
	t.Helper()
	wantFiles(t, dir, "best.sol bound.svg hard.hgr r.json tight.mps")
	var r report
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, "r.json"))), &r))
	if r.Tighten.Stopped != "interrupted" || r.Tighten.Cuts == 0 || r.Tighten.Start != "best.sol" {
		t.Errorf("got %+v", r.Tighten)
	}
	testkit.Near(t, "the bound of the file", testkit.Solve(t, "clp", filepath.Join(dir, "tight.mps")), r.Tighten.Bound, 1e-7)
}

func TestTimeoutKeepsTheCuts(t *testing.T) {
	testkit.Need(t, "timeout")
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	testkit.Shell(t, dir, "timeout --preserve-status 2 "+longSearch).Want(t, 1, "new bound", "interrupted\ntight.mps has the", "found so far")
	wantInterruptedSearch(t, dir)
}

// A pane is a terminal in a tmux server of its own.
type pane struct{ socketDir string }

// openPane runs a script in dir. The pane stays open after it.
func openPane(t *testing.T, dir, script string) pane {
	t.Helper()
	testkit.Need(t, "tmux", "bash")
	p := pane{t.TempDir()}
	t.Cleanup(func() {
		stop := exec.Command("tmux", "-S", "socket", "kill-server")
		stop.Dir = p.socketDir
		testkit.Check(t, stop.Run())
	})
	p.tmux(t, "-f", "/dev/null", "new-session", "-d", "-x", "120", "-y", "20", "-c", dir, "bash", "-c", "trap : INT; "+script+"; read")
	return p
}

func (p pane) tmux(t *testing.T, args ...string) string {
	t.Helper()
	return testkit.Run(t, p.socketDir, "tmux", append([]string{"-S", "socket"}, args...)...).Want(t, 0).Stdout
}

// await returns the screen once it matches a pattern.
func (p pane) await(t *testing.T, pattern string) (screen string) {
	t.Helper()
	for range 600 {
		screen = strings.TrimSpace(p.tmux(t, "capture-pane", "-p"))
		if regexp.MustCompile(pattern).MatchString(screen) {
			return screen
		}
		time.Sleep(50 * time.Millisecond)
	}
	t.Fatalf("want %s on the screen, which has\n%s", pattern, screen)
	return ""
}

func TestLiveLineAndCtrlC(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	p := openPane(t, dir, longSearch+"; echo status $?")
	const live = `s, bound [\d.]+, [1-9]\d* cuts?, best cover \d+$` // and it is the only such line
	p.await(t, `^extform: model +700 covering rows\nextform: \d+\.\d `+live)
	p.await(t, `^extform: model .*\nextform: [1-9]\d*\.\d `+live)
	p.tmux(t, "send-keys", "C-c")
	screen := p.await(t, `status \d`)
	if !regexp.MustCompile(`(?s)^extform: model [^\n]*\nextform: LP bound +[\d.]+\n.*found so far\nstatus 1$`).MatchString(screen) {
		t.Errorf("want the summary in place of the live line, got\n%s", screen)
	}
	wantInterruptedSearch(t, dir)
}
