package host

import (
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// fileName returns the path of an open file, or "".
func fileName(f *os.File) string {
	name, _ := os.Readlink("/proc/self/fd/" + strconv.Itoa(int(f.Fd())))
	return strings.TrimSuffix(name, " (deleted)")
}

// freeMemory returns the least room that the machine, the cgroups and ulimit leave.
func freeMemory() Memory {
	least := Memory{Bytes: math.Inf(1)}
	lower := func(bytes float64, setBy string) {
		if bytes < least.Bytes {
			least = Memory{max(bytes, 0), setBy}
		}
	}
	if kB, ok := figure("/proc/meminfo", "MemAvailable:"); ok {
		lower(1024*kB, "the machine")
	}
	lower(cgroupRoom("/proc/self/cgroup", "/sys/fs/cgroup"), "the cgroup")
	// The runtime asks for address space in steps of 64 MiB, ahead of its use.
	const arenas = 128 << 20
	// It never returns any, but reuses the holes that are large enough.
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	reusable := float64(stats.HeapReleased) / 2
	for resource, used := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if kB, ok := figure("/proc/self/status", used); ok && syscall.Getrlimit(resource, &limit) == nil {
			lower(float64(limit.Cur)-1024*kB-arenas+reusable, "ulimit")
		}
	}
	return least
}

// figure returns the number after key at the start of a line of a file.
func figure(file, key string) (float64, bool) {
	text, _ := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			v, err := strconv.ParseFloat(digits, 64)
			return v, err == nil
		}
	}
	return 0, false
}
