package writers_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strconv"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// startRuns says how each solver is given a start, and how its log gives the value
// of one that it has accepted.
//
// CBC runs without preprocessing, which would leave the columns that it fixes out
// of that value.
var startRuns = map[string]struct {
	file      string
	arguments func(model string) []string
	accepted  *regexp.Regexp
}{
	"cbc": {"start.cbc", func(m string) []string { return []string{m, "-preprocess", "off", "-mipstart", "start.cbc", "-solve"} },
		regexp.MustCompile(`MIPStart provided solution with cost (\S+)`)},
	"highs": {"start.sol", func(m string) []string { return []string{"--read_solution_file", "start.sol", m} },
		regexp.MustCompile(`MIP start solution is feasible, objective value is (\S+)`)},
	"scip": {"start.sol", func(m string) []string { return []string{"-c", "read " + m + " read start.sol optimize quit"} },
		regexp.MustCompile(`1/1 feasible solution given by solution candidate storage, new primal bound (\S+)`)},
}

// coverWithStart returns a covering model with these names, and a cover that is
// far from the best. Most of its values are 1, so a value that is lost shows.
func coverWithStart(names []string, sign, constant float64) (m *model.Model, point []float64, value float64) {
	r := rand.New(rand.NewPCG(1, 3))
	m, value = &model.Model{Maximize: sign < 0, Constant: constant}, constant
	for j, name := range names {
		cost := sign * float64(10+r.IntN(9))
		m.AddColumn(model.Binary(name, cost))
		point = append(point, float64(min((j+1)%16, 1)))
		value += cost * point[j]
	}
	// Odd cycles keep presolve from settling the model, and take no time to solve.
	const cycle = 5
	for j := range int32(len(names) / cycle * cycle) {
		m.AddRow(model.AtLeast("", 1), []int32{j, j/cycle*cycle + (j+1)%cycle}, nil)
	}
	return m, point, value
}

func TestSolversAcceptTheStart(t *testing.T) {
	for _, solver := range testkit.Solvers(t, "cbc") {
		for _, format := range formats {
			for _, c := range []struct {
				what           string
				names          []string
				sign, constant float64
			}{
				{"plain", make([]string, 30), 1, 0},
				{"constant", make([]string, 30), 1, -7.5},
				{"maximum", make([]string, 30), -1, 0},
				{"names", startNames(), 1, 0},
				{"everything", startNames(), -1, 2.5},
			} {
				if solver == "cbc" && c.sign < 0 && format == writers.MPS {
					continue // it ignores OBJSENSE, and the command warns of it
				}
				t.Run(fmt.Sprint(solver, "/", format, "/", c.what), func(t *testing.T) {
					m, point, want := coverWithStart(c.names, c.sign, c.constant)
					testkit.Near(t, "the value of the start", acceptedValue(t, solver, m, point, writers.Options{Format: format}), want, 1e-9)
				})
			}
		}
	}
}

// acceptedValue runs a solver from a start, and returns the value that it gives the start.
func acceptedValue(t *testing.T, solver string, m *model.Model, point []float64, opt writers.Options) float64 {
	t.Helper()
	run := startRuns[solver]
	form, err := writers.StartFormOf(run.file)
	testkit.Check(t, err)
	cmd := exec.CommandContext(t.Context(), solver, run.arguments(testkit.Save(t, m, opt))...)
	cmd.Dir = t.TempDir()
	testkit.WriteFile(t, cmd.Dir, run.file, startText(t, m, point, form, opt))
	log, err := cmd.CombinedOutput()
	match := run.accepted.FindSubmatch(log)
	if err != nil || match == nil {
		t.Fatalf("the start was not accepted (%v):\n%s", err, log)
	}
	value, err := strconv.ParseFloat(string(match[1]), 64)
	testkit.Check(t, err)
	return value
}
