package cli

import (
	"fmt"
	"os"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

// An input is the model that a command works on.
type input struct {
	path, point string
	opt         readers.Options
}

func (f *flagValues) input() input {
	in := input{path: f.Args().First(), point: f.String("point")}
	in.opt.Layout = choice(f, "from", layoutName, readers.Layouts()...)
	if f.IsSet("problem") {
		in.opt.Problem = int(f.count("problem", 1, maxInt))
	}
	if in.path == "-" && in.point == "-" {
		f.fail("the model and the point cannot both come from standard input")
	}
	return in
}

// withFile calls read on a file, or on standard input for "-", with its name.
func withFile(path string, read func(f *os.File, name string) error) error {
	if path == "-" {
		return read(os.Stdin, "standard input")
	}
	f, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, cause(err))
	}
	defer func() { _ = f.Close() }() // nothing was written
	return read(f, path)
}

// read returns the model, and the point if one was named.
func (s *session) read(in input) (m *model.Model, point []float64, err error) {
	err = withFile(in.path, func(f *os.File, name string) error {
		if info, err := f.Stat(); err == nil && info.Size() > 16<<20 {
			expectMemory(5 * float64(info.Size())) // the model, and what reading leaves behind
		}
		in.opt.File = name
		res, err := readers.Read(f, in.opt)
		if err != nil {
			return err
		}
		s.warn(res.Notices...)
		m = res.Model
		s.report.Input = inputReport{name, string(res.Layout), sizeOf(m)}
		return nil
	})
	if err != nil || in.point == "" {
		return m, nil, err
	}
	err = withFile(in.point, func(f *os.File, name string) error {
		p, err := readers.ReadPoint(f, m, pointOptions(m, name))
		if err != nil {
			return err
		}
		s.warn(p.Notices...)
		point = p.Values
		if err := m.CheckPoint(point); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
	return m, point, err
}

// pointOptions lets a solution of any file that we wrote for m serve as a point.
func pointOptions(m *model.Model, file string) readers.PointOptions {
	opt := readers.PointOptions{File: file, Added: func(name string) bool {
		return extform.IsAddedColumn(name) || knapsep.IsAddedColumn(name) || writers.IsConstantColumn(name)
	}}
	for _, format := range []writers.Format{writers.MPS, writers.LP} {
		alias := map[int]string{}
		for _, r := range writers.Renames(m, format) {
			if r.Column {
				alias[r.Index] = r.To
			}
		}
		if len(alias) > 0 {
			opt.Aliases = append(opt.Aliases, alias)
		}
	}
	return opt
}

// inputError adds the name of the input to a fault in its content.
func (s *session) inputError(err error) error { return fmt.Errorf("%s: %w", s.report.Input.File, err) }
