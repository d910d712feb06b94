// Package testkit holds what the tests of several packages share.
package testkit

import (
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/peer"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

// Path returns the path of a file in the checkout.
func Path(parts ...string) string {
	return filepath.Join(append([]string{checkout}, parts...)...)
}

// checkout is the nearest folder with a go.mod, from the one that the test starts in. The path
// of this source file would not do, as -trimpath removes it.
var checkout = func() string {
	dir, _ := os.Getwd() // without it, paths are relative, and the tests fail on their files
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}()

// missing skips the test, or fails it under CI.
func missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Full reports whether the tests should run on their large inputs too. .ci/run asks for that
// by $EXTFORM_FULL. Without it, a slow test makes the same checks on smaller or fewer inputs.
func Full() bool { return os.Getenv("EXTFORM_FULL") != "" || Long() }

// Scale returns full if [Full] holds, and quick otherwise. They may be numbers of seeds, sizes or lists of instances.
func Scale[T any](quick, full T) T {
	if Full() {
		return full
	}
	return quick
}

// Long reports whether $EXTFORM_LONG asks for all that [Full] does, and for the few LPs that take clp up to a minute each.
func Long() bool { return os.Getenv("EXTFORM_LONG") != "" }

// Need stops the test unless the programs are installed.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, p := range programs {
		if _, err := exec.LookPath(p); err != nil {
			missing(t, p+" is not installed")
		}
	}
}

// PuLP returns a Python that has the package PuLP. Debian's may not be the first on the PATH.
func PuLP(t testing.TB) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import pulp").Run() == nil {
			return python
		}
	}
	missing(t, "PuLP is not installed")
	return ""
}

// isThere reports whether HiGHS or SCIP is installed. Debian 12 has no package for those two, so even
// CI may lack them. Where .ci/run has installed them it sets $EXTFORM_ALL_SOLVERS, and a missing one fails the test.
func isThere(t testing.TB, solver string) bool {
	t.Helper()
	_, err := exec.LookPath(solver)
	if err != nil && os.Getenv("EXTFORM_ALL_SOLVERS") != "" {
		t.Fatal(solver + " is not installed")
	}
	return err == nil
}

// NeedOptional skips the test unless "highs" or "scip" is installed.
func NeedOptional(t testing.TB, solver string) {
	t.Helper()
	if !isThere(t, solver) {
		t.Skip(solver + " is not installed; .ci/run installs it where micromamba is on the PATH")
	}
}

// Solvers returns the required solvers, and HiGHS and SCIP where they are installed. The part of the
// test that a missing one would have had is shown as skipped.
func Solvers(t *testing.T, required ...string) []string {
	t.Helper()
	Need(t, required...)
	for _, solver := range []string{"highs", "scip"} {
		if isThere(t, solver) {
			required = append(required, solver)
		} else {
			t.Run(solver, func(t *testing.T) { NeedOptional(t, solver) })
		}
	}
	return required
}

// Data returns the path of a public instance. docs/development.md says where they come from.
// A checkout that has none of them skips the test, even under CI.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := cmp.Or(os.Getenv("EXTFORM_DATA"), filepath.Join("..", "shared", "data"))
	if !filepath.IsAbs(dir) {
		dir = Path(dir)
	}
	if _, err := os.Stat(dir); err != nil && os.Getenv("EXTFORM_DATA") == "" {
		t.Skip("needs the public instance " + name + ", and $EXTFORM_DATA is not set")
	}
	if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
		missing(t, "the public instance "+name+" is not in "+dir)
	}
	return filepath.Join(dir, name)
}

// Check fails the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// WantError fails the test unless err has this text in it.
func WantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

// ReadFile returns the content of a file.
func ReadFile(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	Check(t, err)
	return string(content)
}

// WriteFile makes a file in dir and returns its path.
func WriteFile(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	Check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// Parse returns the model in text.
func Parse(t testing.TB, text string) *model.Model {
	t.Helper()
	res, err := readers.Read(strings.NewReader(text), readers.Options{})
	Check(t, err)
	return res.Model
}

// Load returns the model in a file.
func Load(t testing.TB, path string) *model.Model {
	t.Helper()
	return Parse(t, ReadFile(t, path))
}

// Text returns m as a file would have it.
func Text(t testing.TB, m *model.Model, opt writers.Options) string {
	t.Helper()
	var b strings.Builder
	Check(t, writers.Write(&b, m, opt))
	return b.String()
}

// Save writes m to a temporary file and returns its path.
func Save(t testing.TB, m *model.Model, opt writers.Options) string {
	t.Helper()
	name := "model." + opt.Format.String()
	if opt.Compression == writers.Gzip {
		name += ".gz"
	}
	return WriteFile(t, t.TempDir(), name, Text(t, m, opt))
}

// Solve returns the optimal value that a solver finds for a file.
func Solve(t testing.TB, solver, path string) float64 {
	t.Helper()
	Need(t, solver)
	v, err := peer.Solve(t.Context(), solver, path)
	if errors.Is(err, peer.ErrNoGzip) {
		v, err = peer.Solve(t.Context(), solver, gunzip(t, path))
	}
	Check(t, err)
	return v
}

// gunzip returns the path of an unpacked copy of a file.
func gunzip(t testing.TB, path string) string {
	t.Helper()
	packed, err := gzip.NewReader(strings.NewReader(ReadFile(t, path)))
	Check(t, err)
	text, err := io.ReadAll(packed)
	Check(t, err)
	return WriteFile(t, t.TempDir(), strings.TrimSuffix(filepath.Base(path), ".gz"), string(text))
}

// Bound returns the value of the LP relaxation of m, from clp.
func Bound(t testing.TB, m *model.Model) float64 {
	t.Helper()
	return Solve(t, "clp", Save(t, m, writers.Options{Format: writers.LP, Relax: true}))
}

// Near fails the test unless got is want to a relative tolerance.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}
