package host

import (
	"math"
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// fileName returns the path of an open file, or "".
func fileName(f *os.File) string {
	name := make([]uint16, windows.MAX_LONG_PATH)
	n, err := windows.GetFinalPathNameByHandle(windows.Handle(f.Fd()), &name[0], uint32(len(name)), 0)
	if err != nil || int(n) > len(name) {
		return ""
	}
	return windows.UTF16ToString(name[:n])
}

// freeMemory returns how many more bytes the system can commit.
func freeMemory() Memory {
	var status struct { // MEMORYSTATUSEX
		length, _   uint32
		_           [3]uint64
		availCommit uint64
		_           [3]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok != 0 {
		return Memory{float64(status.availCommit), "the machine"}
	}
	return Memory{Bytes: math.Inf(1)}
}
