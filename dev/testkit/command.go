package testkit

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Main is a TestMain that puts extform on the PATH for the tests. That is a link to the tests' own
// binary, which under this name calls run. So nothing is built, and go test sees what the results depend on.
func Main(m *testing.M, run func(args []string) int) {
	if filepath.Base(os.Args[0]) == "extform" {
		os.Exit(run(os.Args[1:]))
	}
	self, errSelf := os.Executable()
	dir, err := os.MkdirTemp("", "extform-test-")
	if err == nil {
		err = errors.Join(errSelf, os.Symlink(self, filepath.Join(dir, "extform")),
			os.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH")))
	}
	status := 1
	if err == nil {
		status = m.Run()
	}
	err = errors.Join(err, os.RemoveAll(dir))
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 1
	}
	os.Exit(status)
}

// A Result is how a command ended.
type Result struct {
	Stdout, Stderr string
	Status         int
}

// Run runs a program in dir.
func Run(t testing.TB, dir, program string, args ...string) Result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if exit := (*exec.ExitError)(nil); !errors.As(cmd.Run(), &exit) && cmd.ProcessState == nil {
		t.Fatalf("cannot run %s", program)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// Shell runs a bash script in dir. It stops at the first command that fails.
func Shell(t testing.TB, dir, script string) Result {
	t.Helper()
	Need(t, "bash")
	return Run(t, dir, "bash", "-e", "-o", "pipefail", "-c", script)
}

// Want fails the test unless the command ended with this status, and printed each
// text on standard output or standard error.
func (r Result) Want(t testing.TB, status int, texts ...string) Result {
	t.Helper()
	if r.Status != status {
		t.Fatalf("the exit status is %d, want %d; standard error:\n%s", r.Status, status, r.Stderr)
	}
	for _, text := range texts {
		if !strings.Contains(r.Stdout, text) && !strings.Contains(r.Stderr, text) {
			t.Errorf("want %q in the output:\n%.2000s\n%.2000s", text, r.Stdout, r.Stderr)
		}
	}
	return r
}

// Workspace returns a temporary folder with a copy of examples/ in it.
func Workspace(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	Check(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(Path("examples"))))
	return dir
}
