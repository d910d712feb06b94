//go:build unix

package outputs

import (
	"fmt"
	"os"
	"syscall"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestReplacedFileKeepsOwnerGroupAndMode(t *testing.T) {
	inFolder(t)
	owner, group := 1234, 5678
	if os.Getuid() != 0 {
		groups, err := os.Getgroups()
		testkit.Check(t, err)
		owner, group = os.Getuid(), append([]int{os.Getgid()}, groups...)[len(groups)]
	}
	if err := os.Chown("old", owner, group); err != nil {
		t.Skipf("files cannot change hands here: %v", err)
	}
	testkit.Check(t, os.Chmod("old", 0o664))
	var s Set
	write(t, &s, "old")
	testkit.Check(t, s.Commit())
	info, err := os.Stat("old")
	testkit.Check(t, err)
	if stat := info.Sys().(*syscall.Stat_t); int(stat.Uid) != owner || int(stat.Gid) != group || info.Mode() != 0o664 {
		t.Errorf("got %d:%d and %v, want %d:%d and -rw-rw-r--", stat.Uid, stat.Gid, info.Mode(), owner, group)
	}
}

// redirect opens the file log as a shell would for N>log.
func redirect(t *testing.T) (stream *os.File, path string) {
	t.Helper()
	fd, err := syscall.Open("log", syscall.O_WRONLY|syscall.O_CREAT, 0o666)
	testkit.Check(t, err)
	stream = os.NewFile(uintptr(fd), "log")
	t.Cleanup(func() { testkit.Check(t, stream.Close()) })
	return stream, fmt.Sprint("/dev/fd/", fd)
}

func TestDescriptorSharesItsPosition(t *testing.T) {
	for want, commit := range map[string]bool{"log=<new>": true, "log=<>": false} {
		t.Chdir(t.TempDir())
		stream, path := redirect(t)
		var s Set
		f, err := s.Create(path)
		testkit.Check(t, err)
		fmt.Fprint(stream, "<")
		fmt.Fprint(f, "new")
		if commit {
			testkit.Check(t, s.Commit())
		}
		s.Abandon()
		fmt.Fprint(stream, ">")
		wantFolder(t, want)
	}
}

func TestDescriptorConflicts(t *testing.T) {
	inFolder(t)
	_, path := redirect(t)
	var s Set
	defer s.Abandon()
	own := write(t, &s, path, "a")
	_, err := s.Create("log")
	testkit.WantError(t, err, "two outputs would go to log")
	_, err = s.Create(fmt.Sprint("/dev/fd/", own.file.Fd()))
	testkit.WantError(t, err, "bad file descriptor")
}

func TestNamesStdout(t *testing.T) {
	for path, want := range map[string]bool{"-": true, "/dev/stdout": true, "/dev/fd/1": true, "/dev/stderr": false, "1": false, "": false} {
		if got := NamesStdout(path); got != want {
			t.Errorf("%q: got %v", path, got)
		}
	}
}
