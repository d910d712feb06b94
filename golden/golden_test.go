// Package golden_test compares the files that commands make with expected ones.
// README.md in this folder says how to add and update a case.
package golden_test

import (
	"flag"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/cli"
	"github.com/extform/extform/dev/testkit"
)

var update = flag.Bool("update", false, "rewrite the expected files")

const commandFile = "command"

func TestMain(m *testing.M) { testkit.Main(m, cli.Run) }

func TestGolden(t *testing.T) {
	commands, err := filepath.Glob(filepath.Join("*", commandFile))
	if err != nil || len(commands) == 0 {
		t.Fatalf("found no case: %v", err)
	}
	for _, command := range commands {
		name := filepath.Dir(command)
		t.Run(name, func(t *testing.T) {
			dir := testkit.Workspace(t)
			testkit.Shell(t, dir, testkit.ReadFile(t, command)).Want(t, 0)
			got, want := files(t, dir), files(t, name)
			if *update {
				rewrite(t, name, want, got)
				return
			}
			if g, w := slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)); len(g) == 0 || !slices.Equal(g, w) {
				t.Fatalf("the command made %v, want %v", g, w)
			}
			for file, text := range got {
				compare(t, file, text, want[file])
			}
		})
	}
}

// files returns the results in dir. A packed one is unpacked, and loses its suffix.
func files(t *testing.T, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	testkit.Check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || path == commandFile || strings.HasPrefix(path, "examples/") {
			return err
		}
		r := io.Reader(strings.NewReader(testkit.ReadFile(t, filepath.Join(dir, path))))
		if name, ok := strings.CutSuffix(path, ".gz"); ok {
			path = name
			r, err = gzip.NewReader(r)
		} else if name, ok := strings.CutSuffix(path, ".zst"); ok {
			path = name
			r, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
		}
		testkit.Check(t, err)
		text, err := io.ReadAll(r)
		all[path] = string(text)
		return err
	}))
	return all
}

func rewrite(t *testing.T, dir string, old, fresh map[string]string) {
	t.Helper()
	for file := range old {
		testkit.Check(t, os.Remove(filepath.Join(dir, file)))
	}
	for file, text := range fresh {
		testkit.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o777))
		testkit.WriteFile(t, dir, file, text)
	}
}

func compare(t *testing.T, file, got, want string) {
	t.Helper()
	const end = "(the end)"
	gotLines, wantLines := strings.SplitAfter(got+end, "\n"), strings.SplitAfter(want+end, "\n")
	for k := range min(len(gotLines), len(wantLines)) {
		if gotLines[k] != wantLines[k] {
			t.Errorf("%s:%d: got %q, want %q; if that is meant, run go test ./golden -update", file, k+1, gotLines[k], wantLines[k])
			return
		}
	}
}
