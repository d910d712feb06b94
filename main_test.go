package main

import (
	"debug/buildinfo"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// clone returns a copy of the checkout, without what git would ignore.
func clone(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	entries, err := os.ReadDir(".")
	testkit.Check(t, err)
	for _, e := range entries {
		switch name := e.Name(); {
		case name[0] == '.' || name == "bin" || name == "dist" || name == "nodes":
		case e.IsDir():
			testkit.Check(t, os.CopyFS(filepath.Join(dir, name), os.DirFS(name)))
		case regexp.MustCompile(`^LICENSE$|\.(go|md|mod|sum)$`).MatchString(name):
			testkit.WriteFile(t, dir, name, testkit.ReadFile(t, name))
		}
	}
	// With these, the copies share the build cache with each other and with the release.
	t.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -trimpath -ldflags=-w")
	t.Setenv("CGO_ENABLED", "0")
	return dir
}

const mainJob = " -pi 2 examples/steiner27.stn > out.mps.gz; gzip -t out.mps.gz"

// runExamples runs the sh blocks of some pages one after the other in one shell, but for those that
// match omit. A comment "# prints: TEXT" is a claim about the output.
func runExamples(t *testing.T, dir, omit string, pages ...string) {
	t.Helper()
	var blocks []string
	for _, page := range pages {
		text := testkit.ReadFile(t, filepath.Join(dir, page))
		for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(text, -1) {
			if !regexp.MustCompile(omit).MatchString(block[1]) {
				blocks = append(blocks, strings.ReplaceAll(block[1], "go test ", "# "))
			}
		}
	}
	const end = "END-OF-BLOCK"
	script := "exec 2>&1\n" + strings.Join(blocks, "echo "+end+"\n")
	r, claims := testkit.Shell(t, dir, script), 0
	if r.Status != 0 {
		t.Fatalf("the examples end with the status %d:\n%s", r.Status, r.Stdout)
	}
	for k, output := range strings.Split(r.Stdout, end) {
		for _, claim := range regexp.MustCompile(`# prints: (.*)`).FindAllStringSubmatch(blocks[k], -1) {
			testkit.Result{Stdout: output}.Want(t, 0, claim[1])
			claims++
		}
	}
	if claims < 8 {
		t.Errorf("found only %d claims to check", claims)
	}
}

func TestReadme(t *testing.T) {
	testkit.Need(t, "clp", "cbc")
	dir, bin := clone(t), t.TempDir()
	t.Setenv("GOBIN", bin)
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
	runExamples(t, dir, "^$", "README.md", "docs/formulations.md", "docs/choosing.md")
}

// anchorsOf returns the anchors that GitHub gives the headings of a page.
func anchorsOf(page string) (anchors []string) {
	punctuation := regexp.MustCompile(`[^\pL\d _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return anchors
}

func TestLinksLeadSomewhere(t *testing.T) {
	links := 0
	testkit.Check(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) != ".md" {
			return err
		}
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#(.*?))?\)`).FindAllStringSubmatch(testkit.ReadFile(t, path), -1) {
			target, anchor := path, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if anchor != "" && !slices.Contains(anchorsOf(testkit.ReadFile(t, target)), anchor) {
				t.Errorf("%s: %s has no heading for #%s", path, target, anchor)
			}
			links++
		}
		return err
	}))
	if links < 10 {
		t.Errorf("found only %d links", links)
	}
}

func TestReleaseArchive(t *testing.T) {
	testkit.Need(t, "tar", "gzip")
	source, elsewhere := clone(t), t.TempDir()
	t.Setenv("PYTHON", "false") // The wheels have their own check, in .ci/python.
	script := source + "/scripts/release.sh . " + runtime.GOOS + "/" + runtime.GOARCH + "; tar -xzf *.tar.gz --strip-components 1"
	testkit.Shell(t, elsewhere, script).Want(t, 0)
	t.Setenv("PATH", elsewhere+string(filepath.ListSeparator)+os.Getenv("PATH"))
	runExamples(t, elsewhere, `(?m)^go |cbc|clp`, "README.md")
	testkit.Shell(t, elsewhere, "gzip -t out.mps.gz").Want(t, 0)

	built, err := buildinfo.ReadFile(filepath.Join(elsewhere, "extform"))
	testkit.Check(t, err)
	notices := testkit.Result{Stdout: testkit.ReadFile(t, filepath.Join(elsewhere, "THIRD_PARTY_LICENSES"))}
	notices.Want(t, 0, "Go "+strings.TrimPrefix(built.GoVersion, "go")+": LICENSE\n\nCopyright", "zstd/internal/xxhash/LICENSE.txt")
	for _, module := range built.Deps {
		notices.Want(t, 0, module.Path+" "+module.Version+": LICENSE")
	}
}

// Git is pointed at a local clone and the dependencies come from the module cache,
// so nothing is fetched.
func TestInstallAndImportByModulePath(t *testing.T) {
	testkit.Need(t, "git", "gzip")
	source, user := clone(t), testkit.Workspace(t)
	testkit.Shell(t, source, `git init -q; git add .
		git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test; git tag v1.0.0`).Want(t, 0)
	testkit.WriteFile(t, user, "main.go", `package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

func main() {
	res, _ := readers.Read(strings.NewReader("p hs 2 1\n1 2\n"), readers.Options{})
	res.Model.AddColumn(model.Binary("own", 1))
	m, _ := extform.Lift(res.Model, extform.Options{Level: 2})
	fmt.Println(writers.Write(os.Stdout, m, writers.Options{Format: writers.LP}), knapsep.DP)
}
`)
	testkit.Shell(t, user, `export GOPROXY=file://$(go env GOMODCACHE)/cache/download GOPRIVATE=github.com/extform GONOSUMDB='*'
		export GOMODCACHE=$PWD/.cache GOBIN=$PWD/bin GOFLAGS="$GOFLAGS -modcacherw -mod=mod"
		export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=url.file://`+source+`.insteadOf GIT_CONFIG_VALUE_0=https://github.com/extform/extform
		export GIT_ALLOW_PROTOCOL=file
		go install github.com/extform/extform@v1.0.0; bin/extform`+mainJob+`
		printf 'module user\ngo 1.26.0\nrequire github.com/extform/extform v1.0.0\n' > go.mod; go run .`,
	).Want(t, 0, "lifted 117 of 117", "s1: w1_1 + w1_2 = 1", "<nil> dp")
}
