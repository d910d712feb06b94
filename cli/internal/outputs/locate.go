package outputs

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// locate finds out how path is to be written: through a stream that is already open,
// under a temporary name, or in place. It returns a File even with an error.
//
// A stream is never opened anew. That would give it a second position, and whatever
// is written at the first, such as our messages, would overwrite the output.
func locate(path string) (f *File, err error) {
	if path == Stdout {
		f = &File{name: "standard output", file: os.Stdout}
		f.earlier, err = os.Stdout.Stat()
		return f, err
	}
	f = &File{name: path}
	f.earlier, err = os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return f, err
	}
	final, err := resolve(path)
	switch fd, isDescriptor := descriptor(final); {
	case isDescriptor && f.earlier != nil:
		f.file, err = inherited(fd)
	case f.leadsTo(os.Stdout):
		f.file, err = os.Stdout, nil
	case f.leadsTo(os.Stderr):
		f.file, err = os.Stderr, nil
	case f.earlier == nil || f.earlier.Mode().IsRegular():
		f.final = final
	default: // a device or a FIFO, whose name need not resolve
		err = nil
	}
	return f, err
}

// leadsTo reports whether f goes where a stream does. The null device is no one's.
func (f *File) leadsTo(stream *os.File) bool {
	if info, err := stream.Stat(); err != nil || !f.isAt(info) {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !f.isAt(null)
}

// NamesStdout reports whether path is a name for standard output, such as
// [Stdout], /dev/stdout or /dev/fd/1.
func NamesStdout(path string) bool {
	final, _ := resolve(path) // what leads nowhere is no stream
	fd, isDescriptor := descriptor(final)
	return path == Stdout || isDescriptor && fd == 1
}

var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/` + strconv.Itoa(os.Getpid()) + `(?:/task/\d+)?)/fd/(\d+)$`)

// descriptor returns the descriptor of this process that a resolved path names.
func descriptor(path string) (fd int, ok bool) {
	match := descriptorPath.FindStringSubmatch(path)
	if match == nil {
		return 0, false
	}
	fd, err := strconv.Atoi(match[1])
	return fd, err == nil
}

// resolve returns the absolute path that path leads to, which need not exist. It
// stops at the name of a descriptor.
func resolve(path string) (string, error) {
	const maxLinks = 255 // more than any system follows
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		here := filepath.Join(dir, name)
		_, isDescriptor := descriptor(here)
		path, err = os.Readlink(here)
		if err != nil || isDescriptor {
			return filepath.Abs(here)
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path
		}
	}
	return "", errors.New("too many links")
}
