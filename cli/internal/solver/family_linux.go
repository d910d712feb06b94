package solver

import (
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// runFamily runs cmd and returns its output. Canceling it ends its children too, as
// a solver on the PATH is often a script around the real one.
//
// It gets a process group of its own, so a signal for our group reaches only us, and
// an interrupt does not look like a failure of the solver.
func runFamily(cmd *exec.Cmd) ([]byte, error) {
	runtime.LockOSThread() // Pdeathsig is sent when the thread that started cmd ends
	defer runtime.UnlockOSThread()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error {
		for _, pid := range descendants(cmd.Process.Pid) { // some leave the group, as timeout(1) does
			_ = syscall.Kill(pid, syscall.SIGKILL) // it may have ended by itself
		}
		return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
	}
	return cmd.CombinedOutput()
}

// descendants returns the children of a process, their children, and so on.
func descendants(root int) []int {
	children := map[int][]int{}
	entries, _ := os.ReadDir("/proc") // without it, the process group has to do
	for _, e := range entries {
		pid, err := strconv.Atoi(e.Name())
		if err != nil {
			continue
		}
		stat, _ := os.ReadFile("/proc/" + e.Name() + "/stat") // "PID (NAME) STATE PARENT ..."
		afterName := string(stat)[strings.LastIndex(string(stat), ")")+1:]
		if fields := strings.Fields(afterName); len(fields) > 1 {
			parent, _ := strconv.Atoi(fields[1])
			children[parent] = append(children[parent], pid)
		}
	}
	all := children[root]
	for k := 0; k < len(all); k++ {
		all = append(all, children[all[k]]...)
	}
	return all
}
