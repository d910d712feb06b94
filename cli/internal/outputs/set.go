// Package outputs writes several files, all or nothing.
//
// Each file is written under a temporary name, and all take their own names at the
// end, so that a failure leaves earlier files as they were. A stream cannot be
// renamed: if it leads to a regular file, that is cut back instead. Devices and
// FIFOs keep what they were sent.
package outputs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Stdout is the path that stands for standard output.
const Stdout = "-"

// A ConflictError says that an output would overwrite an input or another output.
type ConflictError string

func (e ConflictError) Error() string { return string(e) }

// A Set is the files of one run. The zero Set is empty and ready for use. Abandon
// may be called from any goroutine, and the other methods from one at a time.
type Set struct {
	inputs     []fs.FileInfo   // files that must not be written
	finals     map[string]bool // the paths that files will be renamed to
	existing   []*File         // the files that go where something already is
	usesStdout bool

	mu        sync.Mutex
	files     []*File
	folders   []string // that we made for them, the innermost first
	abandoned bool
}

var errAbandoned = errors.New("interrupted")

// Protect makes it an error to write the input at path, or standard input for "-".
func (s *Set) Protect(path string) {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err == nil && info.Mode().IsRegular() {
		s.inputs = append(s.inputs, info)
	}
}

// Protects reports whether the file at path is one that was given to [Set.Protect].
func (s *Set) Protects(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(s.inputs, func(input fs.FileInfo) bool { return os.SameFile(input, info) })
}

// Create opens the file at path, which may be [Stdout]. For "" it returns nil.
func (s *Set) Create(path string) (*File, error) {
	if path == "" {
		return nil, nil
	}
	f, err := locate(path)
	if err != nil {
		return nil, f.failure(err)
	}
	if err := s.claim(f, path == Stdout || f.leadsTo(os.Stdout)); err != nil {
		return nil, err
	}
	if err := s.open(f); err != nil {
		return nil, f.failure(err)
	}
	return f, nil
}

// claim reserves the place of f, unless an input or another output has it.
func (s *Set) claim(f *File, toStdout bool) error {
	if slices.ContainsFunc(s.inputs, f.isAt) {
		return ConflictError(f.name + " is also the input")
	}
	// A rename would take away the file that a stream writes to.
	displaces := func(other *File) bool { return f.isAt(other.earlier) && f.isRenamed() != other.isRenamed() }
	if s.finals[f.final] || toStdout && s.usesStdout || slices.ContainsFunc(s.existing, displaces) {
		return ConflictError("two outputs would go to " + f.name)
	}
	if s.finals == nil {
		s.finals = map[string]bool{}
	}
	s.finals[f.final] = f.isRenamed()
	s.usesStdout = s.usesStdout || toStdout
	if f.earlier != nil {
		s.existing = append(s.existing, f)
	}
	return nil
}

func (s *Set) open(f *File) (err error) {
	if f.file == nil && !f.isRenamed() { // a FIFO waits for a reader, so no lock is held
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.abandoned {
		return errAbandoned
	}
	if f.isRenamed() {
		if err := f.createTemporary(); err != nil {
			return err
		}
	}
	s.files = append(s.files, f)
	return nil
}

// Drop gives up one file, for which nothing has been written. An earlier file of its
// name stays as it is.
func (s *Set) Drop(f *File) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f.takeBack()
	_ = f.Close() // the reader of a FIFO need not wait
	s.files = slices.DeleteFunc(s.files, func(other *File) bool { return other == f })
}

// MakeFolder makes sure that the folder at path exists.
func (s *Set) MakeFolder(path string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.abandoned {
		return errAbandoned
	}
	for folder := filepath.Clean(path); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Lstat(folder); errors.Is(err, fs.ErrNotExist) {
			s.folders = append(s.folders, folder)
		}
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", path, cause(err))
	}
	return nil
}

// UsesStdout reports whether some file goes to standard output.
func (s *Set) UsesStdout() bool { return s.usesStdout }

// Commit gives the files their names, in the order of their creation. No system
// renames several files in one step: if one rename fails, the files before it keep
// their new content, and the error names them.
func (s *Set) Commit() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.abandoned {
		return errAbandoned
	}
	for _, f := range s.files {
		if err := f.Close(); err != nil {
			return err
		}
	}
	var renamed []string
	for _, f := range s.files {
		if !f.isRenamed() {
			continue
		}
		if err := os.Rename(f.temporary, f.final); err != nil {
			return withRenamed(f.failure(err), renamed)
		}
		renamed = append(renamed, f.name)
	}
	s.files, s.folders = nil, nil
	return nil
}

func withRenamed(err error, renamed []string) error {
	if len(renamed) == 0 {
		return err
	}
	return fmt.Errorf("%w; already written, and left in place: %s", err, strings.Join(renamed, ", "))
}

// Abandon takes back whatever has not been committed. Goroutines that run on can
// leave no new trace, as all that they try after it fails.
func (s *Set) Abandon() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range s.files {
		f.takeBack()
	}
	for _, folder := range s.folders {
		_ = os.Remove(folder) // it stays if it holds other files
	}
	s.files, s.folders, s.abandoned = nil, nil, true
}
