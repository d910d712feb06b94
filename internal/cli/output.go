package cli

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// outputs are the files of one run. Each is written under a temporary name, and
// all take their own names together at the end, so that a failure leaves earlier
// files as they were.
type outputs struct {
	mu      sync.Mutex
	files   []*output
	folders []string      // that we made for them, the innermost first
	inputs  []fs.FileInfo // files that must not be written
	targets map[string]bool
}

// An output is a file that is being written.
type output struct {
	name        string // for messages
	file        *os.File
	temp, final string // empty if it is written in place
	size        int64  // so far

	// Standard output cannot be renamed. If it is a regular file, it is cut back
	// to its first size instead.
	cutBack   bool
	firstSize int64
	mu        sync.Mutex // keeps a write from following the cut
}

// protect notes the inputs of the run.
func (o *outputs) protect(in input) {
	for _, path := range []string{in.path, in.point} {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			o.inputs = append(o.inputs, info)
		}
	}
}

// create opens the file at path, or standard output for "-". For "" it returns nil.
func (o *outputs) create(path string) (*output, error) {
	if path == "" {
		return nil, nil
	}
	out := &output{name: path}
	info, err := os.Stat(path)
	if stdout, stdoutErr := os.Stdout.Stat(); path == "-" {
		out.name, out.file, info, err = "standard output", os.Stdout, stdout, stdoutErr
	} else if err == nil && stdoutErr == nil && os.SameFile(info, stdout) && !isNull(info) {
		out.file = os.Stdout
	}
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
	case err == nil && slices.ContainsFunc(o.inputs, func(in fs.FileInfo) bool { return os.SameFile(in, info) }):
		return nil, usageError(out.name + " is also the input")
	case out.file != nil:
		out.cutBack, out.firstSize = info.Mode().IsRegular(), info.Size()
		return out, o.add(out, "-")
	case err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || path == "/dev/stderr"):
		// A device or a FIFO. Opening may wait for a reader, so no lock is held.
		if out.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); err == nil {
			return out, o.add(out, "")
		}
	default:
		err = o.createBeside(out, info)
	}
	if usage := usageError(""); err != nil && !errors.As(err, &usage) {
		err = out.failure(err)
	}
	return out, err
}

func isNull(info fs.FileInfo) bool {
	null, err := os.Stat(os.DevNull)
	return err == nil && os.SameFile(info, null)
}

// createBeside opens a temporary file beside the one that out names, or that its
// links lead to. earlier describes that file, if there is one.
func (o *outputs) createBeside(out *output, earlier fs.FileInfo) (err error) {
	if out.final, err = resolve(out.name); err != nil {
		return err
	}
	if earlier != nil { // renaming would get round a missing permission to write
		probe, err := os.OpenFile(out.final, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = probe.Close() // nothing was written
	}
	out.temp = filepath.Join(filepath.Dir(out.final), ".extform-"+rand.Text()[:12]+".tmp")
	if err := o.add(out, out.final); err != nil {
		return err
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if out.file, err = os.OpenFile(out.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && earlier != nil {
		_ = out.file.Chmod(earlier.Mode().Perm()) // some file systems have no modes
	}
	return err
}

// resolve returns the absolute path that path leads to, which need not exist.
func resolve(path string) (string, error) {
	for {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		if path, err = os.Readlink(filepath.Join(dir, name)); err != nil {
			return filepath.Abs(filepath.Join(dir, name))
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path
		}
	}
}

// add registers out, unless another has the same target.
func (o *outputs) add(out *output, target string) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.targets == nil {
		o.targets = map[string]bool{}
	}
	if target != "" && o.targets[target] {
		return usageError("two outputs would go to " + out.name)
	}
	o.targets[target], o.files = true, append(o.files, out)
	return nil
}

func (out *output) Write(p []byte) (int, error) {
	if out.cutBack {
		out.mu.Lock()
		defer out.mu.Unlock()
	}
	n, err := out.file.Write(p)
	out.size += int64(n)
	return n, out.failure(err)
}

func (out *output) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", out.name, cause(err))
}

// cause strips the operation and the path, which may be a temporary one.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// close may be called early, and again.
func (out *output) close() error {
	if out.file == nil || out.file == os.Stdout {
		return nil
	}
	if err := out.file.Close(); !errors.Is(err, os.ErrClosed) {
		return out.failure(err)
	}
	return nil
}

// commit gives the files their names.
func (o *outputs) commit() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, out := range o.files {
		if err := out.close(); err != nil {
			return err
		}
	}
	for _, out := range o.files {
		if out.temp != "" {
			if err := os.Rename(out.temp, out.final); err != nil {
				return out.failure(err)
			}
		}
	}
	o.files, o.folders = nil, nil
	return nil
}

// abandon takes back whatever has not been committed.
func (o *outputs) abandon() {
	o.abandonForGood()
	o.mu.Unlock()
}

// abandonForGood is abandon for a program that is about to exit while other
// goroutines run on. It keeps the locks, so that they leave no new trace.
// There is nothing to be done about its errors.
func (o *outputs) abandonForGood() {
	o.mu.Lock()
	for _, out := range o.files {
		if out.temp != "" {
			_ = out.close()
			_ = os.Remove(out.temp)
		} else if out.cutBack {
			if out.mu.Lock(); out.size > 0 {
				_ = out.file.Truncate(out.firstSize)
				_, _ = out.file.Seek(out.firstSize, io.SeekStart) // standard error may share the position
			}
		}
	}
	for _, folder := range o.folders {
		_ = os.Remove(folder)
	}
	o.files, o.folders = nil, nil
}

// makeFolder makes sure that the folder at path exists.
func (o *outputs) makeFolder(path string) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	for folder := filepath.Clean(path); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Lstat(folder); errors.Is(err, fs.ErrNotExist) {
			o.folders = append(o.folders, folder)
		}
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", path, cause(err))
	}
	return nil
}

// usesStdout reports whether some file goes to standard output.
func (o *outputs) usesStdout() bool { return o.targets["-"] }
