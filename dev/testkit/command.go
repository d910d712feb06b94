package testkit

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// Main is a TestMain that builds extform and puts it on the PATH for the tests.
func Main(m *testing.M) {
	dir, err := os.MkdirTemp("", "extform-test-")
	if err == nil {
		build := exec.Command("go", "install", ".")
		build.Dir, build.Env, build.Stderr = Path(), append(os.Environ(), "GOBIN="+dir), os.Stderr
		err = errors.Join(build.Run(), os.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH")))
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

// noteSources looks at each source file. go test cannot see that the built command
// depends on them, and would otherwise repeat a cached result after a change.
var noteSources = sync.OnceValue(func() error {
	return filepath.WalkDir(Path(), func(path string, d fs.DirEntry, err error) error {
		if err == nil && d.Name() == ".git" && d.IsDir() {
			return fs.SkipDir
		}
		if filepath.Ext(path) == ".go" {
			_, err = os.Stat(path)
		}
		return err
	})
})

// Workspace returns a temporary folder with a copy of examples/ in it.
func Workspace(t testing.TB) string {
	t.Helper()
	Check(t, noteSources())
	dir := t.TempDir()
	Check(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(Path("examples"))))
	return dir
}
