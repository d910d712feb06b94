package host

import (
	"math"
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

// Confine makes the garbage collector work harder as the heap nears the end of m,
// so that garbage does not take the room that live data needs.
func (m Memory) Confine() {
	if math.IsInf(m.Bytes, 1) {
		return
	}
	const share = 0.9 // the collector's limit is a soft one
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	debug.SetMemoryLimit(int64(stats.Sys-stats.HeapReleased) + int64(share*m.Bytes))
}
