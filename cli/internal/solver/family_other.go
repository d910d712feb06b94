//go:build !unix

package solver

import "os/exec"

// runFamily runs cmd and returns its output. Windows itself sends Ctrl-C to every
// process on the console, and so to the children of cmd.
func runFamily(cmd *exec.Cmd) ([]byte, error) { return cmd.CombinedOutput() }
