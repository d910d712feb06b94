package solver

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/extform/extform/dev/testkit"
)

// eventually waits for a condition, and fails the test if that takes far too long.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for range 3000 {
		if holds() {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("waited in vain for %s", what)
}

func TestCancelEndsTheChildren(t *testing.T) {
	testkit.Need(t, "sh", "timeout")
	const sleeper = `sh -c 'echo $$ > "$PID_FILE"; exec sleep 100'`
	for name, script := range map[string]string{
		"a child":                  sleeper + "; exit",
		"an orphan":                "(" + sleeper + " &); sleep 100",
		"a child in another group": "timeout 100 " + sleeper + "; exit",
	} {
		t.Run(name, func(t *testing.T) {
			bin, temporary := t.TempDir(), t.TempDir()
			pidFile := testkit.WriteFile(t, bin, "pid", "")
			t.Setenv("PID_FILE", pidFile)
			t.Setenv("TMPDIR", temporary)
			t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
			testkit.Check(t, os.Chmod(testkit.WriteFile(t, bin, "clp", "#!/bin/sh\n"+script), 0o777))
			m := testkit.Parse(t, "p hs 2 1\n1 2\n")

			ctx, cancel := context.WithCancel(t.Context())
			failure := make(chan error, 1)
			go func() {
				_, _, err := Relaxation(ctx, "clp", m)
				failure <- err
			}()
			eventually(t, "the start of the child", func() bool { return testkit.ReadFile(t, pidFile) != "" })
			cancel()
			testkit.WantError(t, <-failure, "interrupted while clp was running")
			eventually(t, "the end of the child", func() bool {
				stat, err := os.ReadFile(filepath.Join("/proc", strings.TrimSpace(testkit.ReadFile(t, pidFile)), "stat"))
				return err != nil || strings.Contains(string(stat), ") Z ")
			})
			if left, _ := os.ReadDir(temporary); len(left) > 0 {
				t.Errorf("%s is left", left[0].Name())
			}
		})
	}
}
