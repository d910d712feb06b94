// Package host asks the operating system how much memory is left, and where the
// standard streams lead.
package host

import (
	"os"

	"golang.org/x/term"
)

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Redirect reports whether f is a regular file, as after > in a shell, and returns
// its path. The path is empty if the system does not tell it.
func Redirect(f *os.File) (path string, isFile bool) {
	if info, err := f.Stat(); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	return fileName(f), true
}
