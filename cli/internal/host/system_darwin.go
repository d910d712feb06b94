package host

import (
	"math"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// fileName returns the path of an open file, or "".
func fileName(f *os.File) string {
	var name [unix.PathMax]byte
	// Syscall keeps name in place during the call, which unix.FcntlInt would not.
	if _, _, errno := syscall.Syscall(syscall.SYS_FCNTL, f.Fd(), unix.F_GETPATH, uintptr(unsafe.Pointer(&name[0]))); errno != 0 {
		return ""
	}
	return unix.ByteSliceToString(name[:])
}

// freeMemory returns the machine's memory, as macOS makes room by compressing.
func freeMemory() Memory {
	if bytes, err := unix.SysctlUint64("hw.memsize"); err == nil {
		return Memory{float64(bytes), "the machine"}
	}
	return Memory{Bytes: math.Inf(1)}
}
