//go:build linux

package main

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/dev/peer"
)

// orLibrary returns a set of OR-Library's covering models, given their optima.
func orLibrary(set string, optima ...float64) group {
	g := group{name: "set" + set}
	for k, optimum := range optima {
		g.instances = append(g.instances, public(fmt.Sprintf("beasley/scp%s%d.txt.gz", set, k+1)).optimum(optimum))
	}
	return g
}

var (
	// easySets have few enough nonzeros for the levels too.
	easySets = []group{
		orLibrary("4", 429, 512, 516, 494, 512, 560, 430, 492, 641, 514), orLibrary("5", 253, 302, 226, 242, 211, 213, 293, 288, 279, 265),
		orLibrary("6", 138, 146, 145, 131, 161), orLibrary("a", 253, 252, 232, 234, 236),
	}
	denseSets = []group{
		orLibrary("b", 69, 76, 80, 79, 72), orLibrary("c", 227, 219, 243, 219, 215), orLibrary("d", 60, 66, 72, 62, 61), orLibrary("e", 5, 5, 5, 5, 5),
		orLibrary("nre", 29, 30, 27, 28, 28), orLibrary("nrf", 14, 15, 14, 14, 13),
	}
	steiner = group{"steiner", false, []instance{public("steiner/data.27").optimum(18), public("steiner/data.45").optimum(30)}}
	roads   = group{"roads", false, []instance{
		public("large/road_022.gr.gz").optimum(81848), public("large/road_068.gr.gz").optimum(86173), public("large/road_009.gr.gz").optimum(178305),
	}}
	crew = group{"crew", false, []instance{
		public("crew/air04.mps.gz").optimum(56137), public("crew/air05.mps.gz").optimum(26374), public("crew/nw04.mps.gz").optimum(16862),
	}}
)

// An answer is the end of a run of extform solve.
type answer struct {
	Best, Bound *float64
	Optimal     bool

	Seconds, Megabytes float64
}

func (a answer) String() string {
	return fmt.Sprintf("%v to %v after %.2f s", orInf(a.Bound, -1), orInf(a.Best, 1), a.Seconds)
}

// solveTable sets extform solve beside the solvers, each of which gets the plain model.
func solveTable(flags *flag.FlagSet) func(*bench) {
	c := &contest{orders: 1, jobs: 2, side: "plain"}
	solvers := flags.String("solvers", "", "a `list` of solvers, such as cbc,highs,scip")
	flags.Float64Var(&c.limit, "limit", 60, "the `seconds` for each run")
	all := slices.Concat(easySets, denseSets, []group{steiner, roads, crew, assignment, sixteen, sideRows, cities, pace})
	return onGroups(flags, all, func(b *bench, groups []group) {
		c.bench, c.solvers = b, strings.FieldsFunc(*solvers, func(r rune) bool { return r == ',' })
		b.fail(c.checkFlags())
		headings := []string{"Instance", "Best known", "`solve`", "Peak MB"}
		for _, solver := range c.solvers {
			headings = append(headings, solverNames[solver])
		}
		for _, g := range groups {
			if len(c.solvers) > 0 && !c.printOnly {
				c.solveAll(c.prepare(g, 1))
			}
			b.heading(headings...)
			c.printAnswers(g)
		}
	})
}

// printAnswers prints a line for each instance of a group, and one with the sums of the times. A run that was
// cut off counts as its limit.
func (c *contest) printAnswers(g group) {
	sums := make([]float64, 1+len(c.solvers))
	for _, in := range g.instances {
		a := once(c.bench, tighteningKey(in.name, 1, timed(c.limit))+"-solve", func() answer { return c.answer(in) })
		if a == nil {
			continue
		}
		sums[0] += a.Seconds
		cells := []string{in.name, in.known(), a.cell(in), fixed(a.Megabytes, 0)}
		for k, solver := range c.solvers {
			var attempts []peer.Attempt
			if attempt := load[peer.Attempt](c.bench, c.plainKey(in, 1, solver)); attempt != nil {
				attempts, sums[1+k] = append(attempts, *attempt), sums[1+k]+math.Min(attempt.Seconds, c.limit)
			}
			cells = append(cells, c.cell(attempts))
		}
		c.row(cells...)
	}
	cells := []string{g.name + " in all", "", fixed(sums[0], 1) + " s", ""}
	for _, sum := range sums[1:] {
		cells = append(cells, fixed(sum, 1)+" s")
	}
	c.row(cells...)
}

func (c *contest) answer(in instance) answer {
	r := c.extform("solve -time %gs '%s'", c.limit, c.input(in, 1, false))
	a := r.Solve
	a.Seconds, a.Megabytes = r.seconds, r.megabytes
	if orInf(a.Bound, -1) > in.best+slack(in.best) || in.proved && orInf(a.Best, 1) < in.best-slack(in.best) {
		c.fail(fmt.Errorf("%v contradicts the known value %v", a, in.best))
	}
	return a
}

func (a answer) cell(in instance) string {
	if a.Optimal {
		return "**" + fixed(a.Seconds, 2) + " s**"
	}
	ends := [2]float64{orInf(a.Bound, -1), orInf(a.Best, 1)}
	if in.maximize {
		ends = [2]float64{ends[1], ends[0]}
	}
	return in.value(ends[0]) + " to " + in.value(ends[1])
}
