package host

import (
	"runtime"
	"syscall"
)

// ExpectMemory asks for huge pages under the next so many bytes of the heap. Most
// systems give them only on request, and faulting small pages in takes a third of
// a plain export. The advice stays on the addresses after they are freed.
func ExpectMemory(bytes float64) {
	if bytes < 32<<20 || 2*bytes > FreeMemory().Bytes {
		return
	}
	_ = syscall.Madvise(make([]byte, int(bytes)), syscall.MADV_HUGEPAGE) // it is only a hint
	runtime.GC()
}
