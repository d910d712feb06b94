package outputs

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/extform/extform/cli/internal/host"
)

// A File is an output that is being written.
type File struct {
	name             string      // for messages
	earlier          fs.FileInfo // what was in its place, if anything
	temporary, final string      // empty if it is written in place
	file             *os.File
	size             int64

	// These serve a stream that leads to a regular file.
	mu        sync.Mutex // keeps a write from following the cut
	firstSize int64      // of that file, before our first write
	takenBack bool
}

// Name returns the path as it was given, or "standard output".
func (f *File) Name() string { return f.name }

// Size returns the number of bytes written so far.
func (f *File) Size() int64 { return f.size }

// IsTerminal reports whether f is a terminal.
func (f *File) IsTerminal() bool { return host.IsTerminal(f.file) }

func (f *File) isRenamed() bool { return f.final != "" }

func (f *File) isRedirect() bool { return !f.isRenamed() && f.earlier.Mode().IsRegular() }

func (f *File) isAt(info fs.FileInfo) bool { return os.SameFile(f.earlier, info) }

// createTemporary opens a new file beside the final one. It gets the permissions of
// the earlier file, and its owner and group where that is allowed.
func (f *File) createTemporary() (err error) {
	mode := fs.FileMode(0o666)
	if f.earlier != nil { // renaming would get round a missing permission to write
		probe, err := os.OpenFile(f.final, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = probe.Close() // nothing was written
		mode = 0o600      // until it is known who else may read
	}
	f.temporary = filepath.Join(filepath.Dir(f.final), ".extform-"+rand.Text()[:12]+".tmp")
	f.file, err = os.OpenFile(f.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil && f.earlier != nil {
		copyOwner(f.file, f.earlier)
		_ = f.file.Chmod(f.earlier.Mode().Perm()) // some file systems have no modes
	}
	return err
}

func (f *File) Write(p []byte) (int, error) {
	if f.isRedirect() {
		f.mu.Lock()
		defer f.mu.Unlock()
		if err := f.prepareRedirect(); err != nil {
			return 0, f.failure(err)
		}
	}
	n, err := f.file.Write(p)
	f.size += int64(n)
	return n, f.failure(err)
}

// prepareRedirect notes where our bytes begin. Messages may have gone to the same
// file since it was opened, and those should survive a cut.
func (f *File) prepareRedirect() error {
	if f.takenBack {
		return errAbandoned
	}
	if f.size > 0 {
		return nil
	}
	info, err := f.file.Stat()
	if err == nil {
		f.firstSize = info.Size()
	}
	return err
}

// Close frees the descriptor of a finished file before the commit, for those who
// write many. It may be called again. A redirect stays open, as it may yet be cut back.
func (f *File) Close() error {
	if f.file == os.Stdout || f.file == os.Stderr || f.isRedirect() {
		return nil
	}
	if err := f.file.Close(); !errors.Is(err, os.ErrClosed) {
		return f.failure(err)
	}
	return nil
}

// takeBack undoes the writing of f. There is nothing to be done about its errors.
func (f *File) takeBack() {
	switch {
	case f.isRenamed():
		_ = f.Close()
		_ = os.Remove(f.temporary)
	case f.isRedirect():
		f.mu.Lock()
		defer f.mu.Unlock()
		f.takenBack = true
		if info, err := f.file.Stat(); err == nil && f.size > 0 && info.Size() > f.firstSize {
			_ = f.file.Truncate(f.firstSize)
			_, _ = f.file.Seek(f.firstSize, io.SeekStart) // standard error may share the position
		}
	}
}

func (f *File) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.name, cause(err))
}

// cause strips the operation and the path, which may be a temporary one.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
