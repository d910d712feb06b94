// Package solver runs an installed LP solver on a model.
package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

const modelFile, solutionFile = "model.mps", "solution.sol"

// arguments make each solver read modelFile and write solutionFile.
var arguments = map[string][]string{
	"clp":    {modelFile, "-solve", "-solu", solutionFile},
	"cbc":    {modelFile, "-initialSolve", "-solu", solutionFile},
	"glpsol": {"--freemps", modelFile, "-w", solutionFile},
	"highs":  {"--solution_file", solutionFile, modelFile},
	"scip":   {"-c", "read " + modelFile + " optimize write solution " + solutionFile + " quit"},
}

// Names returns the solvers that can be run.
func Names() []string { return slices.Sorted(maps.Keys(arguments)) }

// A program is an installed solver.
type program struct{ name, path string }

// Relaxation returns an optimal point of the LP relaxation of m, and its value, from
// the solver on the PATH that has this name, one of [Names]. The solver runs without
// a shell, in a temporary folder that is then removed. The end of ctx ends it at once,
// with any programs that it has started.
func Relaxation(ctx context.Context, name string, m *model.Model) (point []float64, bound float64, err error) {
	s := program{name: name}
	s.path, err = exec.LookPath(name)
	if err != nil {
		return nil, 0, fmt.Errorf("the solver %s is not installed, or not on the PATH: %w", name, err)
	}
	dir, err := os.MkdirTemp("", "extform-")
	if err != nil {
		return nil, 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	plain := plainCopy(m)
	var log []byte
	err = write(ctx, filepath.Join(dir, modelFile), plain)
	if err == nil {
		log, err = s.run(ctx, dir)
	}
	if ctx.Err() != nil {
		return nil, 0, fmt.Errorf("interrupted while %s was running", s.name)
	}
	if err != nil {
		return nil, 0, err
	}
	// CBC and SCIP exit with 0 whatever happens, and HiGHS with 1 after a warning,
	// so only the file can tell.
	point, err = read(filepath.Join(dir, solutionFile), plain)
	if err != nil {
		return nil, 0, fmt.Errorf("%s found no optimum of the LP: %w%s", s.name, err, lastLines(log))
	}
	bound = m.Constant
	for j, c := range m.Columns {
		bound += c.Cost * point[j]
	}
	return point, bound, nil
}

// run runs the solver in dir, and returns its log.
func (s program) run(ctx context.Context, dir string) (log []byte, err error) {
	cmd := exec.CommandContext(ctx, s.path, arguments[s.name]...)
	cmd.Dir = dir
	cmd.WaitDelay = time.Second / 2 // for a stray child that holds the log open
	log, err = runFamily(cmd)
	warned := s.name == "highs" && cmd.ProcessState.ExitCode() == 1
	if err != nil && !warned && !errors.Is(err, exec.ErrWaitDelay) {
		return nil, fmt.Errorf("%s failed (%w)%s", s.name, err, lastLines(log))
	}
	return log, nil
}

// plainCopy returns m as a minimisation with simple names, which every solver
// reads alike.
func plainCopy(m *model.Model) *model.Model {
	plain := m.Clone()
	plain.Name, plain.Objective, plain.Maximize, plain.Constant = "", "", false, 0
	for j := range plain.Columns {
		c := &plain.Columns[j]
		c.Name = "x" + strconv.Itoa(j+1)
		if m.Maximize {
			c.Cost = -c.Cost
		}
	}
	for i := range plain.Rows {
		plain.Rows[i].Name = ""
	}
	return plain
}

func write(ctx context.Context, path string, m *model.Model) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(writers.Write(untilDone{ctx, f}, m, writers.Options{Relax: true}), f.Close())
}

// untilDone is a writer that fails once its context has ended.
type untilDone struct {
	ctx context.Context
	w   io.Writer
}

func (u untilDone) Write(p []byte) (int, error) {
	if err := u.ctx.Err(); err != nil {
		return 0, err
	}
	return u.w.Write(p)
}

func read(path string, m *model.Model) ([]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, errors.New("it wrote no solution file")
	}
	p, err := readers.ReadPoint(bytes.NewReader(text), m, readers.PointOptions{File: solutionFile, Added: writers.IsConstantColumn})
	if e := (*readers.Error)(nil); errors.As(err, &e) {
		return nil, errors.New(e.Cause)
	} else if err != nil {
		return nil, err
	}
	if !p.Optimal {
		return nil, errors.New("it stopped early")
	}
	return p.Values, nil
}

// lastLines returns the end of a solver's log, to follow an error message.
func lastLines(log []byte) string {
	lines := strings.FieldsFunc(string(log), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return ""
	}
	return "; its last lines were:\n    " + strings.Join(lines[max(len(lines)-5, 0):], "\n    ")
}
