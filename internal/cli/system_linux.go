package cli

import (
	"math"
	"os"
	"path"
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

// freeMemory returns how many more bytes this process can take, and what limits it.
func freeMemory() memoryLimit {
	least := memoryLimit{bytes: math.Inf(1)}
	if kB, ok := figure("/proc/meminfo", "MemAvailable:"); ok {
		least.lower(1024*kB, "the machine")
	}
	least.lower(cgroupRoom("/proc/self/cgroup", "/sys/fs/cgroup"), "the cgroup")
	// The runtime asks for address space in steps of 64 MiB, ahead of its use.
	const arenas = 128 << 20
	for resource, used := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if kB, ok := figure("/proc/self/status", used); ok && syscall.Getrlimit(resource, &limit) == nil {
			least.lower(float64(limit.Cur)-1024*kB-arenas, "ulimit")
		}
	}
	return least
}

// cgroupRoom returns the least room in the memory cgroups that the file membership
// lists, and in their ancestors. Cached files make way, so they count as room.
func cgroupRoom(membership, root string) float64 {
	room := math.Inf(1)
	text, _ := os.ReadFile(membership) // without it, there is no limit
	for line := range strings.Lines(string(text)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) != 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		limitFile, usageFile, cache := "memory.max", "memory.current", ""
		if fields[1] == "memory" { // version 1
			limitFile, usageFile, cache = "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			dir := path.Join(root, fields[1], group)
			if limit, ok := figure(path.Join(dir, limitFile), ""); ok {
				used, _ := figure(path.Join(dir, usageFile), "")
				active, _ := figure(path.Join(dir, "memory.stat"), cache+"active_file ")
				inactive, _ := figure(path.Join(dir, "memory.stat"), cache+"inactive_file ")
				room = min(room, limit-used+active+inactive)
			}
			if group == "/" {
				break
			}
		}
	}
	return room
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

// expectMemory asks for huge pages under the next so many bytes of the heap. Most
// systems give them only on request, and faulting small pages in takes a third of
// a plain export. The advice stays on the addresses after they are freed.
func expectMemory(bytes float64) {
	if bytes < 32<<20 || 2*bytes > freeMemory().bytes {
		return
	}
	_ = syscall.Madvise(make([]byte, int(bytes)), syscall.MADV_HUGEPAGE) // it is only a hint
	runtime.GC()
}
