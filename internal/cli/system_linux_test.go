package cli

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/extform/extform/internal/testkit"
)

func TestCgroupRoom(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"a/memory.max": "1000\n", "a/memory.current": "700\n", "a/memory.stat": "anon 5\nactive_file 50\ninactive_file 150\n",
		"a/b/memory.max":                 "max\n",
		"memory/memory.limit_in_bytes":   "9223372036854771712\n",
		"memory/c/memory.limit_in_bytes": "300\n", "memory/c/memory.usage_in_bytes": "100\n",
		"memory/c/memory.stat": "inactive_file 1\ntotal_inactive_file 20\n",
	} {
		testkit.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		testkit.WriteFile(t, root, name, text)
	}
	for membership, want := range map[string]float64{"0::/a/b\n": 500, "4:memory:/c\n3:cpu:/a\n0::/\n": 220, "0::/other\n": math.Inf(1)} {
		if got := cgroupRoom(testkit.WriteFile(t, root, "membership", membership), root); got != want {
			t.Errorf("%q: the room is %v, want %v", membership, got, want)
		}
	}
}
