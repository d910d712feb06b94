// Package peer runs real solvers on files, for tests and benchmarks. It reads
// their logs, and so shares no code with the readers under test.
package peer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ErrInfeasible is returned for a model that the solver read and found infeasible.
var ErrInfeasible = errors.New("the model is infeasible")

// ErrNoGzip is returned for a gzipped file if the solver was built without zlib, as conda-forge's HiGHS is.
var ErrNoGzip = errors.New("this build of the solver cannot read gzip")

// A log tells from a solver's output how it ended.
type log struct{ misread, infeasible, optimal, value *regexp.Regexp }

func newLog(misread, infeasible, optimal, value string) log {
	return log{regexp.MustCompile(misread), regexp.MustCompile(infeasible), regexp.MustCompile(optimal), regexp.MustCompile(value)}
}

// CBC and SCIP exit with 0 after a read error, and CBC may solve on.
var (
	coinLog = newLog(`(?i)errors on input|with [1-9]\d* errors|###|no match for|unable to open|model not valid`,
		`(?m)^(Result - .*|Problem is |Primal ?|Pre-processing says )[Ii]nfeasible`, `Optimal objective|Optimal solution found|Optimal - objective`,
		`(?:Objective value:|Optimal objective|Optimal - objective value)\s+(\S+)`)
	logs = map[string]log{
		"clp": coinLog,
		"cbc": coinLog,
		"glpsol": newLog(`processing error`, `HAS NO (PRIMAL |INTEGER )?FEASIBLE`, `Status:\s+(INTEGER )?OPTIMAL`,
			`c Objective: .* (\S+) \(M`),
		"highs": newLog(`ERROR|(?i)ignored`, `[Ss]tatus\s+(: )?Infeasible`, `[Ss]tatus\s+(: )?Optimal`,
			`(?:Objective value\s+:|Primal bound)\s+(\S+)`),
		"scip": newLog(`(?i)error|Warning.*ignored`, `\[infeasible\]`, `\[optimal solution found\]`, `Primal Bound\s+: (\S+)`),
	}
)

// glpkSolution has GLPK's result. It has to be a file of our own, not a device:
// glpsol deletes whatever it is told to write before it starts.
const glpkSolution = "glpk.sol"

// arguments returns the arguments with which a solver solves the model in file.
// clp solves its relaxation.
func arguments(solver, file string) []string {
	switch solver {
	case "glpsol":
		if strings.HasSuffix(strings.TrimSuffix(file, ".gz"), ".lp") {
			return []string{"-w", glpkSolution, "--lp", file}
		}
		return []string{"-w", glpkSolution, "--freemps", file}
	case "highs":
		return []string{file}
	case "scip":
		return []string{"-c", "read " + file + " optimize quit"}
	}
	return []string{file, "-solve"}
}

// Solve returns the optimal value of the model at the absolute path file. The
// options go before the last argument of the solver.
func Solve(ctx context.Context, solver, file string, options ...string) (float64, error) {
	args := arguments(solver, file)
	args = slices.Insert(args, len(args)-1, options...)
	out, err := run(ctx, solver, args, nil)
	l := logs[solver]
	values := l.value.FindAllSubmatch(out, -1)
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case strings.Contains(string(out), "without zlib support"):
		return 0, ErrNoGzip
	case l.misread.Match(out):
		return 0, fmt.Errorf("%s misread %s:\n%s", solver, file, out)
	case l.optimal.Match(out) && len(values) > 0 && !l.infeasible.Match(out):
		return strconv.ParseFloat(string(values[len(values)-1][1]), 64)
	case l.infeasible.Match(out):
		return 0, ErrInfeasible
	}
	return 0, errors.Join(fmt.Errorf("%s found no optimum of %s:\n%s", solver, file, out), err)
}

// run returns the log of a solver, which runs in a folder of its own with these files in it.
func run(ctx context.Context, solver string, args []string, files map[string]string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "extform-peer-") // for what the solvers leave behind
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			return nil, err
		}
	}
	cmd := exec.CommandContext(ctx, solver, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if solution, err := os.ReadFile(filepath.Join(dir, glpkSolution)); err == nil {
		out = append(out, solution[:min(len(solution), 1000)]...)
	}
	return out, err
}
