//go:build linux

package main

import (
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"
)

func levelTable(flags *flag.FlagSet) func(*bench) {
	limit := flags.String("time", "60s", "the `time` for each run")
	return func(b *bench) {
		b.levelTwo(*limit)
		b.steinerLevels(*limit)
	}
}

// A levelBound is the end of a run of -form cuts.
type levelBound struct {
	LPBound      float64 `json:"lp_bound"`
	Bound, Upper float64
	Converged    bool
	Cuts         int
}

// level runs -form cuts on an instance, and has clp confirm the bound of the file.
func (b *bench) level(file string, pi int, limit string) report {
	r := b.extform("-form cuts -pi %d -time %s -relax -o m.mps '%s'", pi, limit, b.instance(file))
	if value, _, _ := b.solve("clp", b.path("m.mps"), lpLimit); math.Abs(value-r.Level.Bound) > 1e-7*value {
		b.fail(fmt.Errorf("%s at level %d has the bound %v, and clp finds %v", file, pi, r.Level.Bound, value))
	}
	return r
}

var levelHeadings = []string{"Gap closed", "Cuts", "CPU, s", "MB"}

// levelCells returns the bound, and the cells under levelHeadings. A run that has not converged gives ranges.
func (r report) levelCells(optimum float64) []string {
	l := r.Level
	share := func(v float64) float64 { return 100 * (min(v, optimum) - l.LPBound) / (optimum - l.LPBound) }
	bound, closed := fixed(l.Bound, 3), fixed(share(l.Bound), 0)
	if !l.Converged {
		bound = fixed(math.Floor(1000*l.Bound)/1000, 3) + " to " + fixed(math.Ceil(1000*l.Upper)/1000, 3)
		closed = fixed(math.Floor(share(l.Bound)), 0) + " to " + fixed(math.Ceil(share(l.Upper)), 0)
	}
	return []string{bound, closed + "%", strconv.Itoa(l.Cuts), fixed(r.cpuSeconds, 2), fixed(r.megabytes, 0)}
}

// levelTwo prints level 2 of OR-Library's sets 4, 5, 6 and A. The models without a gap are only named.
func (b *bench) levelTwo(limit string) {
	b.heading(append([]string{"Model", "LP", "Optimum", "Level 2"}, levelHeadings...)...)
	var gapless []string
	for _, set := range easySets {
		for _, in := range set.instances {
			name, optimum, r := in.name, in.best, b.level(in.file, 2, limit)
			if optimum-r.Level.LPBound < 1e-6 {
				gapless = append(gapless, name)
				continue
			}
			b.row(append([]string{name, fixed(r.Level.LPBound, 3), fixed(optimum, 0)}, r.levelCells(optimum)...)...)
		}
	}
	b.line("\nNo gap: " + strings.Join(gapless, ", "))
}

// steinerLevels prints the levels from 2 up of the small Steiner models.
func (b *bench) steinerLevels(limit string) {
	b.heading(append([]string{"Model", "LP", "Optimum", "π", "Level π"}, levelHeadings...)...)
	for _, m := range []struct {
		name    string
		optimum float64
		highest int
	}{{"data.9", 5, 4}, {"data.15", 9, 4}, {"data.27", 18, 4}, {"data.45", 30, 2}} {
		for pi := 2; pi <= m.highest; pi++ {
			r := b.level("steiner/"+m.name, pi, limit)
			b.row(append([]string{m.name, fixed(r.Level.LPBound, 0), fixed(m.optimum, 0), strconv.Itoa(pi)}, r.levelCells(m.optimum)...)...)
		}
	}
}
