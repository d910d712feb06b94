//go:build unix

package outputs

import (
	"io"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// inherited returns a descriptor that this process was started with, as a file that
// shares its position.
func inherited(fd int) (*os.File, error) {
	switch fd {
	case unix.Stdout:
		return os.Stdout, nil
	case unix.Stderr:
		return os.Stderr, nil
	}
	// Only the descriptors that we opened ourselves are closed on exec.
	if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); err != nil || flags&unix.FD_CLOEXEC != 0 {
		return nil, unix.EBADF
	}
	copied, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(copied), "")
	_, _ = file.Seek(0, io.SeekEnd) // what a file holds is kept; a pipe has no end
	return file, nil
}

// copyOwner gives file the owner and group of another, as far as that is allowed.
// Only root may give a file away, but anyone may choose among their own groups.
func copyOwner(file *os.File, from fs.FileInfo) {
	if stat, ok := from.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}
