// Package benchmark reads the layouts of the common benchmark sets. Most of them are
// plain numbers, so it also tells them apart.
package benchmark

import (
	"cmp"
	"fmt"

	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// A Layout is one of the layouts of package readers, under the same name.
type Layout string

// The layouts that this package reads.
const (
	SCP      Layout = "scp"
	Rail     Layout = "rail"
	Steiner  Layout = "stn"
	HGR      Layout = "hgr"
	Coursera Layout = "coursera"
	FIMI     Layout = "fimi"
	KP       Layout = "kp"
	Pisinger Layout = "pisinger"
	MKnap    Layout = "mknap"
	GR       Layout = "gr"
	GAP      Layout = "gap"
	Sets     Layout = "sets"
	DIMACS   Layout = "dimacs"
)

// A Result is a file read in one layout.
type Result struct {
	Model    *model.Model // nil if the file lacks the problem that was asked for
	Layout   Layout
	Problems int // in the file; 0 if its layout has room for only one

	caution string // a notice that holds only if this layout is the one chosen
}

// Read reads a problem of src, counted from 1, or the first for 0. Without a layout it
// takes the one that the file's name ends in, and without that the one that fits.
func Read(src *source.File, layout, ending Layout, problem int) (*Result, error) {
	res, err := read(src, layout, ending, max(problem, 1))
	if err != nil {
		return nil, err
	}
	if res.Problems > 1 && problem == 0 {
		src.Notice(0, fmt.Sprintf("read the first of %d problems; -problem picks another", res.Problems))
	}
	if res.caution != "" {
		src.Notice(0, res.caution)
	}
	return res, nil
}

func read(src *source.File, layout, ending Layout, problem int) (*Result, error) {
	if cmp.Or(layout, ending) == Sets {
		return readSets(src)
	}
	if layout == Pisinger {
		return readPisinger(src, problem)
	}
	t, err := readNumbers(src, layout)
	switch {
	case err != nil:
		return nil, err
	case layout != "":
		return t.parse(layout, problem)
	case ending != "":
		return t.asNamed(ending, problem)
	}
	return t.guess(problem)
}
