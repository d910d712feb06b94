package cli_test

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/extform/extform/dev/testkit"
)

func TestFailedWritesLeaveEarlierFilesWhole(t *testing.T) {
	const full = "trap '' XFSZ; ulimit -f 100; " // as good as a full disk
	for script, want := range map[string]string{
		full + "extform -o out.mps -report r.json examples/steiner27.stn":               "cannot write out.mps: file too large",
		full + "extform examples/steiner27.stn >> out.mps":                              "cannot write standard output: file too large",
		full + "extform branch -pi 2 examples/steiner27.stn":                            "file too large",
		"extform -o out.mps -dec /dev/full examples/cycle5.scp":                         "cannot write /dev/full: no space left",
		"extform tighten -o out.mps -start s.sol -plot /dev/full examples/cycle5.scp":   "no space left",
		"extform -report out.mps examples/steiner27.stn | head -1":                      "broken pipe",
		"ulimit -d 500000; extform -o out.mps -pi 4 -form paper examples/steiner15.stn": "ulimit leaves",
	} {
		dir, r := shell(t, "echo earlier > out.mps; "+script)
		r.Want(t, 1, want)
		wantFiles(t, dir, "out.mps")
		if got := testkit.ReadFile(t, filepath.Join(dir, "out.mps")); got != "earlier\n" {
			t.Errorf("%s: the earlier file now has %.40q", script, got)
		}
	}
}

func TestErrorSurvivesInASharedRedirect(t *testing.T) {
	_, r := shell(t, "trap '' XFSZ; ulimit -f 100; extform examples/steiner27.stn > log 2>&1 || cat log")
	if want := "extform: cannot write standard output: file too large\n"; r.Stdout != want {
		t.Errorf("got %.80q, want %q", r.Stdout, want)
	}
}

func TestStreamsByNameShareTheirPosition(t *testing.T) {
	const run = "extform -o out.mps examples/depots.lp -report " // it warns before the report, and sums up after it
	for _, script := range []string{
		run + "/dev/stderr 2> log",
		run + "/dev/fd/2 2> log",
		run + "/proc/self/fd/2 2> log",
		run + "log 2> log",
		run + "/dev/stdout > log 2>&1",
		run + "/dev/fd/1 > log 2>&1",
		run + "/dev/stderr > log 2> log",
		run + "/dev/fd/7 7> log 2>&7",
		run + "/dev/stderr 2>&1 | cat > log",
		"ln -s /dev/stderr link; " + run + "link 2> log",
		"{ " + run + "/dev/fd/7 2>&1 | tail -1 >&7; } 7> log",
	} {
		dir, r := shell(t, script)
		r.Want(t, 0)
		log := testkit.ReadFile(t, filepath.Join(dir, "log"))
		rest := regexp.MustCompile(`(?m)^extform: .*\n`).ReplaceAllString(log, "")
		if !json.Valid([]byte(rest)) || !strings.Contains(log, "\nextform: level 2") {
			t.Errorf("%s: want the report and then the summary, got\n%s", script, log)
		}
	}
}

func TestSpecialOutputs(t *testing.T) {
	_, r := shell(t, `run() { extform -quiet examples/cycle5.scp "$@"; }
		run -o plain.mps
		mkfifo pipe.mps; cat pipe.mps > piped & run -o pipe.mps; wait; test -p pipe.mps; cmp piped plain.mps
		run -o /dev/null -report /dev/null > /dev/null; test -c /dev/null
		run -o >(cat > substituted); wait $!; cmp substituted plain.mps
		mkdir real; ln -s real/target link; run -o link; test -L link; cmp real/target plain.mps
		chmod 640 real/target; run -o link; stat -c %a real/target`)
	r.Want(t, 0, "640")
}

// waitFor waits until a file of this pattern exists.
func waitFor(t *testing.T, pattern string) {
	t.Helper()
	for range 3000 {
		if found, _ := filepath.Glob(pattern); len(found) > 0 {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("%s did not appear", pattern)
}

// interrupt runs extform in dir, and interrupts it once a file of this pattern is there.
// The signal comes several times, as it does from timeout(1).
func interrupt(t *testing.T, dir, pattern string, args ...string) testkit.Result {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "extform", args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	_, err := cmd.StdinPipe() // stays open and empty
	testkit.Check(t, err)
	testkit.Check(t, cmd.Start())
	waitFor(t, filepath.Join(dir, pattern))
	testkit.Check(t, cmd.Process.Signal(syscall.SIGTERM)) // SIGINT is ignored in a background job
	for range 10 {
		time.Sleep(200 * time.Microsecond)
		_ = cmd.Process.Signal(syscall.SIGTERM) // it may have ended
	}
	_ = cmd.Wait() // the status is checked by the caller
	return testkit.Result{Stderr: stderr.String(), Status: cmd.ProcessState.ExitCode()}
}

func TestInterruptLeavesEarlierFileWhole(t *testing.T) {
	dir := testkit.Workspace(t)
	out := testkit.WriteFile(t, dir, "out.mps", "earlier")
	interrupt(t, dir, ".extform-*", "-o", "out.mps", "-").Want(t, 1, "interrupted")
	wantFiles(t, dir, "out.mps")
	if testkit.ReadFile(t, out) != "earlier" {
		t.Error("the earlier file changed")
	}
}

func TestInterruptWithAPoint(t *testing.T) {
	dir := testkit.Workspace(t)
	interrupt(t, dir, ".extform-*", "knapsep", "-o", "cuts.lp", "-point", "-", "examples/example15.lp").Want(t, 1, "interrupted")
	wantFiles(t, dir, "")
}

// fakeSolver puts a clp on the PATH that is the real one once, and then runs the
// script. It returns a workspace, whose folder tmp takes temporary files.
func fakeSolver(t *testing.T, script string) (dir string) {
	t.Helper()
	testkit.Need(t, "clp", "sh")
	clp, err := exec.LookPath("clp")
	testkit.Check(t, err)
	dir, bin := testkit.Workspace(t), t.TempDir()
	testkit.Check(t, os.Mkdir(filepath.Join(dir, "tmp"), 0o777))
	text := fmt.Sprintf("#!/bin/sh\nmkdir '%[1]s/once' 2> /dev/null && exec '%[2]s' \"$@\"\nmkdir '%[1]s/twice'\n%[3]s\n", dir, clp, script)
	testkit.Check(t, os.Chmod(testkit.WriteFile(t, bin, "clp", text), 0o777))
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", filepath.Join(dir, "tmp"))
	return dir
}

func TestCutsOutliveTheSolver(t *testing.T) {
	args := strings.Fields("knapsep -solver clp -o cuts.lp examples/example15.lp")
	for script, want := range map[string]string{
		"echo out of licences; exit 3": "clp failed (exit status 3); its last lines were:\n    out of licences",
		"exit 0":                       "it wrote no solution file",
		"printf 'Stopped on time - objective value 0\n0 x1 1 0\n' > solution.sol": "it stopped early",
		"exec sleep 600": "interrupted while clp was running",
	} {
		t.Run(want, func(t *testing.T) {
			dir := fakeSolver(t, script)
			if strings.Contains(script, "sleep") {
				interrupt(t, dir, "twice", args...).Want(t, 1, want, "found so far")
			} else {
				testkit.Run(t, dir, "extform", args...).Want(t, 1, want, "found so far")
			}
			wantFiles(t, filepath.Join(dir, "tmp"), "")
			if m := testkit.Load(t, filepath.Join(dir, "cuts.lp")); m.Rows[0].Name != "cut1_demand" {
				t.Errorf("the file has the rows %v", m.Rows)
			}
		})
	}
}

// onTerminal runs a script with a terminal for its output, and returns what shows.
func onTerminal(t *testing.T, script string) string {
	t.Helper()
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	testkit.Check(t, err)
	defer func() { testkit.Check(t, master.Close()) }()
	testkit.Check(t, unix.IoctlSetPointerInt(int(master.Fd()), unix.TIOCSPTLCK, 0))
	n, err := unix.IoctlGetInt(int(master.Fd()), unix.TIOCGPTN)
	testkit.Check(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", n), os.O_RDWR|unix.O_NOCTTY, 0)
	testkit.Check(t, err)
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	cmd.Dir, cmd.Stdout, cmd.Stderr = testkit.Workspace(t), terminal, terminal
	testkit.Check(t, cmd.Start())
	testkit.Check(t, terminal.Close())
	shown, _ := io.ReadAll(master) // it ends in an error when the script has
	_ = cmd.Wait()
	return string(shown)
}

func TestTerminal(t *testing.T) {
	if shown := onTerminal(t, "extform -compress gzip examples/cycle5.scp"); !strings.HasPrefix(shown, "extform: compressed output does not go to a terminal") {
		t.Errorf("got %q", shown)
	}
	const slow = "(sleep 1; cat examples/steiner9.stn) | extform -o out.mps - "
	if shown := onTerminal(t, slow); !strings.Contains(shown, "%\r ") || !strings.Contains(shown, "\rextform: level 2") {
		t.Errorf("want a progress bar that makes way for the summary, got %q", shown)
	}
	if shown := onTerminal(t, slow+"-quiet"); shown != "" {
		t.Errorf("under -quiet got %q", shown)
	}
}

func TestALargeModelDoesNotFloodATerminal(t *testing.T) {
	for script, want := range map[string]string{
		"extform -format lp examples/steiner27.stn":          "    extform -format lp -o out.lp examples/steiner27.stn\r\n",
		"touch out.mps; extform tighten examples/towers.scp": "    extform tighten -o out2.mps examples/towers.scp\r\n",
		"extform knapsep -merge examples/towers.scp":         "too much for a terminal",
	} {
		if shown := onTerminal(t, script+"; echo status $?"); !strings.Contains(shown, want) || !strings.Contains(shown, "status 2") || len(shown) > 500 {
			t.Errorf("%s: got %.500q", script, shown)
		}
	}
	for _, script := range []string{"extform examples/cycle5.scp", "extform -pi 1 -o - examples/towers.scp"} {
		if shown := onTerminal(t, script); !strings.Contains(shown, "ENDATA") {
			t.Errorf("%s: got %.500q", script, shown)
		}
	}
}
