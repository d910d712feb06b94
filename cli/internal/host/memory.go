package host

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// Memory is the room that this process has left.
type Memory struct {
	Bytes float64 // infinite if no limit is known
	SetBy string  // "the machine", "the cgroup" or "ulimit"
}

// FreeMemory returns how many more bytes this process can take, and what limits it.
func FreeMemory() Memory { return freeMemory() }

// usersLimit is what GOMEMLIMIT asks for, or else vast.
var usersLimit = float64(debug.SetMemoryLimit(-1))

// MakeRoom is [FreeMemory] before a step that needs so many bytes. Where room is
// short it first hands garbage back. From then on the collector works harder as the
// heap nears the end of the room, so that garbage does not crowd out live data.
func MakeRoom(needed float64) Memory {
	free := FreeMemory()
	if free.Bytes < 2*needed {
		debug.FreeOSMemory()
		free = FreeMemory()
	}
	if !math.IsInf(free.Bytes, 1) {
		const share = 0.8 // the collector's limit is a soft one
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		debug.SetMemoryLimit(int64(min(usersLimit, float64(stats.Sys-stats.HeapReleased)+share*free.Bytes)))
	}
	return free
}

// KeepGarbageLow is for a long search that holds about so many bytes all the while. The collector would let
// the heap grow to twice that. On a large model it now starts sooner, unless the user has set GOGC.
func KeepGarbageLow(bytes float64) {
	const large, percent = 100 << 20, 40
	if bytes > large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
