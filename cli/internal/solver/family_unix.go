//go:build unix && !linux

package solver

import (
	"os/exec"
	"syscall"
)

// runFamily runs cmd in a process group of its own, and returns its output.
// Canceling it ends the whole group.
func runFamily(cmd *exec.Cmd) ([]byte, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd.CombinedOutput()
}
