//go:build linux

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/extform/extform/dev/peer"
)

// A usage is what a command took.
type usage struct{ seconds, cpuSeconds, megabytes float64 }

// run runs a command of the shell in the scratch folder. It has to succeed.
func (b *bench) run(format string, args ...any) usage {
	if b.err != nil {
		return usage{}
	}
	// A child's peak memory starts at that of its parent, so this process forgets its own. See proc(5).
	debug.FreeOSMemory()
	b.fail(os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))
	script := fmt.Sprintf(format, args...)
	cmd := exec.CommandContext(b.ctx, "sh", "-c", "exec "+script)
	cmd.Dir = b.dir
	start := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		b.fail(fmt.Errorf("%s: %w\n%s", script, err, out))
		return usage{}
	}
	p := cmd.ProcessState
	return usage{time.Since(start).Seconds(), (p.UserTime() + p.SystemTime()).Seconds(), 1024 * float64(p.SysUsage().(*syscall.Rusage).Maxrss) / 1e6}
}

// A report is what a run of extform took, with the keys of its -report that the tables need.
// A table for another command adds that command's key here.
type report struct {
	usage
	Output  struct{ Nonzeros float64 }
	Knapsep struct{ Solver separation }
	Solve   answer
	Level   levelBound
	Tighten tightening
	Proof   certified
	Locate  located
}

// extform runs extform with these arguments.
func (b *bench) extform(format string, args ...any) (r report) {
	if r.usage = b.run("extform -quiet -report report.json "+format, args...); b.err == nil {
		text, err := os.ReadFile(b.path("report.json"))
		b.fail(errors.Join(err, json.Unmarshal(text, &r)))
	}
	return r
}

// The time that a solver gets for an LP, and for a MIP outside a [contest].
const lpLimit, mipLimit = 600 * time.Second, 30 * time.Second

// solve returns the value of a file, if the solver finds it in time, and a cell for that time.
func (b *bench) solve(solver, path string, limit time.Duration) (value float64, ok bool, took string) {
	if b.err != nil {
		return 0, false, ""
	}
	ctx, cancel := context.WithTimeout(b.ctx, limit)
	defer cancel()
	start := time.Now()
	value, err := peer.Solve(ctx, solver, path)
	if errors.Is(err, context.DeadlineExceeded) {
		return 0, false, "> " + fixed(limit.Seconds(), 0)
	}
	b.fail(err)
	return value, true, fixed(time.Since(start).Seconds(), 2)
}
