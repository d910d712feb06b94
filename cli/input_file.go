package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/siting"
)

// An inputFile is the FILE of a command, which is open. Its start has been looked at, but a reader
// still gets all of it. So it is read once, and may be a pipe.
type inputFile struct {
	siting.File // the zero File if a list of clients stands in for it

	isTable       bool
	isTableByName bool // and neither a flag nor its content says so
	mayBeSets     bool // no flag says that it is a table, and the command has -from
	close         func()
}

// open opens the FILE, and tells whether it is a table.
func (o commonOptions) open() (inputFile, error) {
	if o.path == "" && o.clientPath != "" {
		return inputFile{isTable: true, close: func() {}}, nil
	}
	f, name, err := openInput(o.path)
	if err != nil {
		return inputFile{}, err
	}
	file := inputFile{File: siting.File{Name: name, Reader: f}, isTable: true, close: func() { closeInput(f) }}
	if o.reading.Layout == readers.Table && o.reading.Problem <= 1 {
		return file, nil
	}
	src, err := source.Open(f, name, readingMemory())
	if err != nil {
		closeInput(f)
		return inputFile{}, err
	}
	opt := o.reading
	opt.File = name
	file.Reader, file.isTable = src, readers.IsTable(src.Head(), opt)
	file.mayBeSets = o.question == siting.Question{} && !sheet.IsTSPLIB(src.Head())
	file.isTableByName = file.mayBeSets && !sheet.StartsTable(src.Head())
	file.close = func() {
		src.Close()
		closeInput(f)
	}
	if !file.isTable {
		expectModel(f)
	} else if opt.Problem > 1 {
		file.close()
		return inputFile{}, src.FaultAt(0, "a table has only one problem; leave out -problem")
	}
	return file, nil
}

// expectModel speeds up the reading of a large file, if there is room to spare.
func expectModel(f *os.File) {
	if info, err := f.Stat(); err == nil && info.Size() > 16<<20 {
		bytes := 5 * float64(info.Size()) // the model, and what reading leaves behind
		if 8*bytes < host.FreeMemory().Bytes {
			host.ExpectMemory(bytes)
		}
	}
}

// openInput opens a file, or standard input for "-", and returns its name.
func openInput(path string) (f *os.File, name string, err error) {
	if path == "-" {
		return os.Stdin, "standard input", nil
	}
	if f, err = os.Open(path); err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	return f, path, nil
}

func closeInput(f *os.File) {
	if f != os.Stdin {
		_ = f.Close() // nothing was written
	}
}

// withFile calls read on a file that [openInput] opens.
func withFile(path string, read func(f *os.File, name string) error) error {
	f, name, err := openInput(path)
	if err != nil {
		return err
	}
	defer closeInput(f)
	return read(f, name)
}
