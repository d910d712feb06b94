package peer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"time"
)

// An Attempt is how far a solver came with a minimisation in a limited time.
type Attempt struct {
	Optimal bool
	Seconds float64 // of wall time, from the start of the process to its end

	// The optimum lies between these. Each is nil if the solver has no such bound.
	Lower, Upper *float64
}

// A racer tells how to give a solver one thread, no gap and a time limit, and where its
// log then has the result.
type racer struct {
	arguments               func(file, seconds string) []string
	timeLimit, lower, upper *regexp.Regexp
}

var racers = map[string]racer{
	"cbc": {
		func(file, seconds string) []string {
			return []string{file, "-threads", "0", "-ratioGap", "0", "-timeMode", "elapsed", "-seconds", seconds, "-solve"}
		},
		regexp.MustCompile(`Result - Stopped on time`), regexp.MustCompile(`Lower bound:\s+(\S+)`), regexp.MustCompile(`Objective value:\s+(\S+)`),
	},
	"highs": {
		func(file, seconds string) []string {
			return []string{"--options_file", highsOptions, "--time_limit", seconds, file}
		},
		regexp.MustCompile(`Status\s+Time limit reached`), regexp.MustCompile(`Dual bound\s+(\S+)`), regexp.MustCompile(`Primal bound\s+(\S+)`),
	},
	"scip": {
		func(file, seconds string) []string {
			return []string{"-c", "set limits gap 0 set limits time " + seconds + " read " + file + " optimize quit"}
		},
		regexp.MustCompile(`\[time limit reached\]`), regexp.MustCompile(`Dual Bound\s+: (\S+)`), regexp.MustCompile(`Primal Bound\s+: (\S+)`),
	},
}

// highsOptions is the file of the settings that HiGHS has no flags for.
const highsOptions = "highs.txt"

// overtime is how long a solver may overrun its limit before it is killed. CBC does not
// look at the clock in some of its steps.
const overtime = 30 * time.Second

// Race lets cbc, highs or scip work on the minimisation at the absolute path file, on
// one thread, until it has proved the optimum or the time is up. A solver that has to be
// killed has no bounds.
func Race(ctx context.Context, solver, file string, limit time.Duration) (Attempt, error) {
	r, ok := racers[solver]
	if !ok {
		return Attempt{}, fmt.Errorf("cannot race %q, want cbc, highs or scip", solver)
	}
	patience, cancel := context.WithTimeout(ctx, limit+overtime)
	defer cancel()
	start := time.Now()
	out, err := run(patience, solver, r.arguments(file, fmt.Sprintf("%.2f", limit.Seconds())),
		map[string]string{highsOptions: "threads = 1\nmip_rel_gap = 0\n"})
	a := Attempt{Seconds: time.Since(start).Seconds(), Optimal: logs[solver].optimal.Match(out)}
	switch {
	case ctx.Err() != nil:
		return Attempt{}, ctx.Err()
	case patience.Err() != nil:
		return Attempt{Seconds: a.Seconds}, nil
	case logs[solver].misread.Match(out):
		return Attempt{}, fmt.Errorf("%s misread %s:\n%s", solver, file, out)
	}
	a.Lower, a.Upper = lastBound(r.lower, out), lastBound(r.upper, out)
	switch {
	case r.timeLimit.Match(out):
		a.Optimal = false
	case a.Optimal && a.Upper != nil:
		a.Lower = a.Upper
	default:
		return Attempt{}, errors.Join(fmt.Errorf("%s reached neither an optimum of %s nor its limit:\n%s", solver, file, out), err)
	}
	return a, nil
}

// lastBound returns the last number that a pattern finds, unless it stands for infinity.
func lastBound(pattern *regexp.Regexp, out []byte) *float64 {
	const infinity = 1e20 // SCIP's, which is the least
	found := pattern.FindAllSubmatch(out, -1)
	if len(found) == 0 {
		return nil
	}
	v, err := strconv.ParseFloat(string(found[len(found)-1][1]), 64)
	if err != nil || math.Abs(v) >= infinity {
		return nil
	}
	return &v
}
