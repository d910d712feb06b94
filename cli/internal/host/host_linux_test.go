package host

import (
	"math"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestCgroupRoom(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"a/memory.max": "1000\n", "a/memory.current": "700\n", "a/memory.stat": "anon 5\nactive_file 50\ninactive_file 150\n",
		"a/b/memory.max": "max\n", "a/b/memory.high": "max\n",
		"a/slow/memory.max": "900\n", "a/slow/memory.high": "400\n", "a/slow/memory.current": "100\n",
		"memory/memory.limit_in_bytes":   "9223372036854771712\n",
		"memory/c/memory.limit_in_bytes": "300\n", "memory/c/memory.usage_in_bytes": "100\n",
		"memory/c/memory.stat":               "inactive_file 1\ntotal_inactive_file 20\n",
		"cpu,memory/d/memory.limit_in_bytes": "70\n",
	} {
		testkit.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		testkit.WriteFile(t, root, name, text)
	}
	for membership, want := range map[string]float64{
		"0::/a/b\n": 500, "0::/a/slow\n": 300, "0::/other\n": math.Inf(1),
		"4:memory:/c\n3:cpu:/a\n0::/\n": 220, "4:cpu,memory:/d\n": 70, "4:memory,hugetlb:/c\n": 220, "4:name=memory:/c\n": math.Inf(1),
	} {
		if got := cgroupRoom(testkit.WriteFile(t, root, "membership", membership), root); got != want {
			t.Errorf("%q: the room is %v, want %v", membership, got, want)
		}
	}
}

func TestFreeMemoryHeedsUlimit(t *testing.T) {
	var before syscall.Rlimit
	testkit.Check(t, syscall.Getrlimit(syscall.RLIMIT_AS, &before))
	const room = 200 << 20
	kB, _ := figure("/proc/self/status", "VmSize:")
	testkit.Check(t, syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: uint64(1024*kB) + room, Max: before.Max}))
	free := FreeMemory()
	testkit.Check(t, syscall.Setrlimit(syscall.RLIMIT_AS, &before))
	if free.SetBy != "ulimit" || free.Bytes > room {
		t.Errorf("got %+v with room for %d bytes", free, room)
	}
}

func TestRedirect(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "out.lp"))
	testkit.Check(t, err)
	defer file.Close()
	testkit.Check(t, os.Remove(file.Name()))
	if path, isFile := Redirect(file); !isFile || filepath.Base(path) != "out.lp" || IsTerminal(file) {
		t.Errorf("a removed file gives %q, %v", path, isFile)
	}
	r, w, err := os.Pipe()
	testkit.Check(t, err)
	defer r.Close()
	defer w.Close()
	if path, isFile := Redirect(w); isFile {
		t.Errorf("a pipe is taken for the file %q", path)
	}
}
