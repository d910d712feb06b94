package outputs

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// inFolder moves the test to a new folder that holds the file old.
func inFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.WriteFile(t, ".", "old", "earlier")
}

// write puts "new" in each file.
func write(t *testing.T, s *Set, paths ...string) (last *File) {
	t.Helper()
	for _, path := range paths {
		f, err := s.Create(path)
		testkit.Check(t, err)
		_, err = io.WriteString(f, "new")
		testkit.Check(t, err)
		last = f
	}
	return last
}

// wantFolder compares the folder with a list of "folder/" and "file=content".
func wantFolder(t *testing.T, want string) {
	t.Helper()
	var all []string
	testkit.Check(t, fs.WalkDir(os.DirFS("."), ".", func(path string, d fs.DirEntry, err error) error {
		if d.IsDir() {
			all = append(all, path+"/")
		} else {
			all = append(all, path+"="+testkit.ReadFile(t, path))
		}
		return err
	}))
	if got := strings.Join(all[1:], " "); got != want {
		t.Errorf("the folder has %q, want %q", got, want)
	}
}

func TestCommit(t *testing.T) {
	inFolder(t)
	var s Set
	testkit.Check(t, s.MakeFolder("a/b"))
	write(t, &s, "old", "a/b/c")
	if got := testkit.ReadFile(t, "old"); got != "earlier" {
		t.Errorf("before the commit, the file has %q", got)
	}
	testkit.Check(t, s.Commit())
	s.Abandon()
	wantFolder(t, "a/ a/b/ a/b/c=new old=new")
}

func TestAbandonLeavesNoTraceThenOrLater(t *testing.T) {
	inFolder(t)
	var s Set
	testkit.Check(t, s.MakeFolder("a/b"))
	f := write(t, &s, "old", "a/b/c")
	s.Abandon()
	_, writeErr := io.WriteString(f, "late")
	_, createErr := s.Create("late")
	for k, err := range []error{writeErr, createErr, s.MakeFolder("later"), s.Commit()} {
		if err == nil {
			t.Errorf("step %d succeeded after Abandon", k)
		}
	}
	wantFolder(t, "old=earlier")
}

func TestConflicts(t *testing.T) {
	inFolder(t)
	var s Set
	defer s.Abandon()
	s.Protect("old")
	write(t, &s, "a")
	for path, want := range map[string]string{"./old": "./old is also the input", "./a": "two outputs would go to ./a"} {
		if _, err := s.Create(path); !errors.Is(err, ConflictError(want)) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}

func TestFailedRenameNamesTheFilesBeforeIt(t *testing.T) {
	inFolder(t)
	var s Set
	write(t, &s, "first", "second", "old")
	testkit.Check(t, os.Mkdir("second", 0o777))
	err := s.Commit()
	testkit.WantError(t, err, "cannot write second: ")
	testkit.WantError(t, err, "left in place: first")
	s.Abandon()
	wantFolder(t, "first=new old=earlier second/")
}

func TestDroppedFileLeavesTheEarlierOne(t *testing.T) {
	inFolder(t)
	var s Set
	dropped, err := s.Create("old")
	testkit.Check(t, err)
	write(t, &s, "kept")
	s.Drop(dropped)
	testkit.Check(t, s.Commit())
	wantFolder(t, "kept=new old=earlier")
}

func TestOtherHardLinksKeepTheEarlierContent(t *testing.T) {
	inFolder(t)
	testkit.Check(t, os.Link("old", "twin"))
	var s Set
	write(t, &s, "old")
	testkit.Check(t, s.Commit())
	wantFolder(t, "old=new twin=earlier")
}
