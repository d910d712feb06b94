//go:build linux

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

// An instance is a model of the tables.
//
// Every run minimises, since CBC misreads a maximisation in MPS. An instance that maximises has
// its objective negated, and only the printed tables have its values in its own sense.
type instance struct {
	name  string
	file  string // among the public instances, if the model is such a file
	kind  string // of a seeded model
	build func(*bench) (*model.Model, error)

	maximize bool
	best     float64 // the least known value of the minimisation
	proved   bool    // best is the optimum
}

func public(file string) instance {
	return instance{name: shortName(file), file: file, build: func(b *bench) (*model.Model, error) {
		f, err := os.Open(b.instance(file))
		if err != nil {
			return nil, err
		}
		defer f.Close()
		read, err := readers.Read(f, readers.Options{File: file})
		if err != nil {
			return nil, err
		}
		return read.Model, nil
	}}
}

// seeded returns the generator's model for the seed 1.
func seeded(kind string, size int) instance {
	return instance{name: fmt.Sprint(kind, size), kind: kind, build: func(*bench) (*model.Model, error) {
		return generate.Model(kind, size, 1)
	}}
}

// city returns the model of [generate.City] for a public city.
func city(name string, metres float64, sites int) instance {
	in := instance{name: fmt.Sprint(name, sites), maximize: sites > 0, build: func(b *bench) (*model.Model, error) {
		return cityModel(b.instance("city/"+name+".txt"), sites, metres)
	}}
	if sites == 0 {
		in.name = name + "-all"
	}
	return in
}

func (in instance) maximized() instance {
	in.maximize, in.best = true, -in.best
	return in
}

// seen returns the instance with its best known value, which is given in its own sense.
func (in instance) seen(best float64) instance {
	in.best = in.flip(best)
	return in
}

// optimum returns the instance with its proved optimum, which is given in its own sense.
func (in instance) optimum(best float64) instance {
	in.proved = true
	return in.seen(best)
}

// flip turns a value of the minimisation into the instance's own sense, or back.
func (in instance) flip(v float64) float64 {
	if in.maximize {
		return 0 - v // A plain negation would turn 0 into -0.
	}
	return v
}

// value returns the cell for a value of the minimisation. It has two decimals at most, and no more
// of them than make six digits in all.
func (in instance) value(v float64) string {
	if math.IsInf(v, 0) {
		return "none"
	}
	text := fixed(in.flip(v), min(2, max(0, 6-len(fixed(math.Abs(v), 0)))))
	if v == math.Round(v) {
		text, _, _ = strings.Cut(text, ".")
	}
	return text
}

// known returns the best known value, with a question mark unless it is proved.
func (in instance) known() string {
	if in.proved {
		return in.value(in.best)
	}
	return in.value(in.best) + " ?"
}

// input returns a file of an instance as a minimisation, with its rows in one of their orders. A
// public file serves as it is in the first order, unless it has to be MPS for a solver.
func (b *bench) input(in instance, order int, forSolver bool) string {
	if in.file != "" && !in.maximize && order == 1 && !forSolver {
		return b.instance(in.file)
	}
	path := b.path(fmt.Sprintf("%s-order%d.mps", in.name, order))
	if _, err := os.Stat(path); err == nil || b.err != nil {
		return path
	}
	m, err := in.build(b)
	if err == nil && m.Maximize != in.maximize {
		err = fmt.Errorf("%s is listed with the wrong sense", in.name)
	}
	b.fail(err)
	if err != nil {
		return path
	}
	m.Maximize, m.Constant = false, in.flip(m.Constant)
	for j, c := range m.Columns {
		m.Columns[j].Cost = in.flip(c.Cost)
	}
	b.saveModel(path, shuffled(m, order))
	return path
}

// shuffled returns m itself for order 1, and otherwise with its rows in a seeded order.
func shuffled(m *model.Model, order int) *model.Model {
	if order == 1 {
		return m
	}
	s := *m
	s.Rows, s.Matrix = nil, model.Matrix{}
	for _, i := range rand.New(rand.NewPCG(uint64(order), 0)).Perm(len(m.Rows)) {
		columns, values := m.Matrix.Line(i)
		s.AddRow(m.Rows[i], columns, values)
	}
	return &s
}

// saveModel writes m in the LP format if the path ends in .lp, and otherwise as MPS.
func (b *bench) saveModel(path string, m *model.Model) {
	f, err := os.Create(path)
	b.fail(err)
	if err == nil {
		format := writers.MPS
		if strings.HasSuffix(path, ".lp") {
			format = writers.LP
		}
		b.fail(writers.Write(f, m, writers.Options{Format: format}))
		b.fail(f.Close())
	}
}
