//go:build linux

package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/dev/peer"
)

// A record is the finished runs on one instance, over the orders of its rows.
type record struct {
	instance
	tightenings []*tightening

	// The attempts of each solver. Those with cuts include the seconds of tighten.
	plain, tightened [][]peer.Attempt
}

func (c *contest) record(g group, in instance) record {
	r := record{instance: in, plain: make([][]peer.Attempt, len(c.solvers)), tightened: make([][]peer.Attempt, len(c.solvers))}
	for order := 1; order <= c.orders; order++ {
		t := load[tightening](c.bench, tighteningKey(in.name, order, c.setting(g)))
		if t != nil {
			r.tightenings = append(r.tightenings, t)
		}
		for k, solver := range c.solvers {
			a := load[peer.Attempt](c.bench, c.plainKey(in, order, solver))
			if a != nil {
				r.plain[k] = append(r.plain[k], *a)
			}
			switch {
			case t == nil:
				continue
			case t.Seconds >= c.limit: // the solver never starts
				a = &peer.Attempt{}
			case t.Cuts > 0:
				a = load[peer.Attempt](c.bench, c.tightenedKey(g, in, order, solver))
			}
			if a != nil {
				a.Seconds += t.Seconds
				r.tightened[k] = append(r.tightened[k], *a)
			}
		}
	}
	return r
}

// interval returns the highest lower bound and the lowest upper bound on the optimum that
// any run has found, or that was known. If they cross, a cut or a solver is wrong.
func (r record) interval() (lower, upper float64) {
	lower, upper = math.Inf(-1), r.best
	if r.proved {
		lower = r.best
	}
	for _, t := range r.tightenings {
		lower, upper = max(lower, t.Bound), min(upper, orInf(t.Best, 1))
		if t.Optimal {
			lower = max(lower, *t.Best)
		}
	}
	for _, a := range slices.Concat(slices.Concat(r.plain...), slices.Concat(r.tightened...)) {
		lower, upper = max(lower, orInf(a.Lower, -1)), min(upper, orInf(a.Upper, 1))
	}
	return lower, upper
}

// orInf returns a bound, or an infinity of this sign in place of a missing one.
func orInf(bound *float64, sign int) float64 {
	if bound == nil {
		return math.Inf(sign)
	}
	return *bound
}

func count[T any](all []T, is func(T) bool) (n int) {
	for _, v := range all {
		if is(v) {
			n++
		}
	}
	return n
}

func (r record) proofs() int {
	return count(r.tightenings, func(t *tightening) bool { return t.Optimal })
}

// isProved reports whether tighten proved its solution optimal in most orders.
func (r record) isProved() bool { return 2*r.proofs() > len(r.tightenings) }

func (r record) gapClosed() float64 {
	return -middle(r.tightenings, func(t *tightening) float64 { return -t.gapClosed(r.best) })
}

// boundCells returns the medians of what tighten achieved.
func (r record) boundCells() []string {
	if len(r.tightenings) == 0 {
		return slices.Repeat([]string{missing}, 6)
	}
	of := func(value func(*tightening) float64) float64 { return middle(r.tightenings, value) }
	return []string{
		r.value(r.tightenings[0].LPBound), r.value(-of(func(t *tightening) float64 { return -t.Bound })),
		gapCell(r.gapClosed(), r.proofs(), len(r.tightenings)), r.value(of(func(t *tightening) float64 { return orInf(t.Best, 1) })),
		fixed(of(func(t *tightening) float64 { return float64(t.Cuts) }), 0), fixed(of(func(t *tightening) float64 { return t.Seconds }), 1),
	}
}

func (c *contest) inTime(a peer.Attempt) bool { return a.Optimal && a.Seconds <= c.limit }

// solveTime returns the median time to prove the optimum, if most attempts did.
func (c *contest) solveTime(attempts []peer.Attempt) (seconds float64, solved bool) {
	if 2*count(attempts, c.inTime) <= len(attempts) {
		return 0, false
	}
	return middle(attempts, func(a peer.Attempt) float64 {
		if c.inTime(a) {
			return a.Seconds
		}
		return math.Inf(1)
	}), true
}

// gapLeft returns the distance between the bounds of an attempt, in percent of the larger of them.
func gapLeft(a peer.Attempt) float64 {
	if a.Lower == nil || a.Upper == nil {
		return math.Inf(1)
	}
	return 100 * max(*a.Upper-*a.Lower, 0) / max(math.Abs(*a.Upper), math.Abs(*a.Lower), 1)
}

// cell returns the median time to prove the optimum, or else the median gap that is left. It counts
// the orders that were solved, unless all were run and ended alike.
func (c *contest) cell(attempts []peer.Attempt) string {
	if len(attempts) == 0 {
		return missing
	}
	text, gap := "none", middle(attempts, gapLeft)
	seconds, solved := c.solveTime(attempts)
	if solved {
		text = "**" + fixed(seconds, 1) + " s**"
	} else if !math.IsInf(gap, 0) {
		text = fixed(gap, 2) + "%"
	}
	inTime := count(attempts, c.inTime)
	if len(attempts) < c.orders || 0 < inTime && inTime < len(attempts) {
		text += fmt.Sprintf(" (%d/%d)", inTime, len(attempts))
	}
	return text
}

// print prints a table of what tighten achieved on a group, and one of what the solvers did.
func (c *contest) print(g group) {
	c.line(fmt.Sprintf("\nGroup `%s`: tighten with %v; a limit of %g s; orders of the rows: %d.", g.name, c.setting(g), c.limit, c.orders))
	c.heading("Instance", "Best known", "LP", "Bound", "Gap closed", "Solution", "Cuts", "s")
	var records []record
	var gaps gapMeans
	for _, in := range g.instances {
		r := c.record(g, in)
		c.row(append([]string{in.name, in.known()}, r.boundCells()...)...)
		records = append(records, r)
		if len(r.tightenings) > 0 {
			gaps.add(r.gapClosed(), r.isProved())
		}
	}
	if len(c.solvers) > 0 {
		c.printSolves(records)
	}
	c.line(fmt.Sprintf("\n- Mean gap closed: %v. Proved optimal by tighten alone: %d.", &gaps, count(records, record.isProved)))
	for k, solver := range c.solvers {
		c.line("- " + solverNames[solver] + c.summary(records, k))
	}
	for _, r := range records {
		c.compare(r)
	}
}

func (c *contest) printSolves(records []record) {
	heading := []string{"Instance"}
	for _, solver := range c.solvers {
		heading = append(heading, solverNames[solver], "with tighten")
	}
	c.heading(heading...)
	for _, r := range records {
		cells := []string{r.name}
		for k := range c.solvers {
			cells = append(cells, c.cell(r.plain[k]), c.cell(r.tightened[k]))
		}
		c.row(cells...)
	}
}

// summary says how many instances the solver with this index solved, and how much sooner.
func (c *contest) summary(records []record, solver int) string {
	var ranPlain, ranTightened, solvedPlain, solvedTightened int
	var logRatio mean
	for _, r := range records {
		ranPlain, ranTightened = ranPlain+min(len(r.plain[solver]), 1), ranTightened+min(len(r.tightened[solver]), 1)
		before, plain := c.solveTime(r.plain[solver])
		after, tightened := c.solveTime(r.tightened[solver])
		if plain {
			solvedPlain++
		}
		if tightened {
			solvedTightened++
		}
		if plain && tightened {
			logRatio.add(math.Log(after / before))
		}
	}
	text := fmt.Sprintf(" solves %d of %d alone, and %d of %d with tighten.", solvedPlain, ranPlain, solvedTightened, ranTightened)
	if logRatio.count > 0 {
		text += fmt.Sprintf("\n  On the %d that it solves both ways, it takes %.2f times as long with tighten (geometric mean).", logRatio.count, math.Exp(logRatio.value()))
	}
	return text
}

// compare prints what the runs on an instance add to what was known. It is a fault if they disagree.
func (b *bench) compare(r record) {
	const printed = 1e-3 // CBC prints its bound to three decimals
	switch lower, upper := r.interval(); {
	case lower > upper+slack(upper)+printed:
		b.faults = append(b.faults, fmt.Errorf("%s: the runs disagree, with a bound of %v and a solution of %v", r.name, r.flip(lower), r.flip(upper)))
	case !r.proved && lower >= upper-slack(upper):
		b.line(fmt.Sprintf("- These runs prove that the optimum of %s is %s.", r.name, r.value(upper)))
	case upper < r.best-slack(upper):
		b.line(fmt.Sprintf("- These runs found a solution of %s with the value %s.", r.name, r.value(upper)))
	}
}
