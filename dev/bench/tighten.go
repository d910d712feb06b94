//go:build linux

package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/extform/extform/dev/peer"
)

// A contest sets solvers on models with and without the cuts of tighten.
type contest struct {
	*bench
	solvers      []string
	limit        float64 // seconds for a solver alone, or for tighten and a solver together
	orders, jobs int
	side         string
}

// tightenShare is the part of the limit that tighten gets in a timed group: 10 s of 60.
const tightenShare = 1.0 / 6

var solverNames = map[string]string{"cbc": "CBC", "highs": "HiGHS", "scip": "SCIP"}

func tightenTable(flags *flag.FlagSet) func(*bench) {
	c := &contest{}
	solvers := flags.String("solvers", "cbc,highs,scip", "a `list` of solvers, which may be empty")
	flags.Float64Var(&c.limit, "limit", 60, "the `seconds` for a solver alone, or for tighten and the solver together")
	flags.IntVar(&c.orders, "orders", 1, "how many orders of the rows to try; the first is the file's own")
	flags.IntVar(&c.jobs, "jobs", 2, "how many solvers run at a time")
	flags.StringVar(&c.side, "side", "both", "which runs to make: plain, tightened or both")
	return onGroups(flags, []group{sixteen, sideRows, cities, pace, assignment, hardForCuts}, func(b *bench, groups []group) {
		c.bench, c.solvers = b, strings.FieldsFunc(*solvers, func(r rune) bool { return r == ',' })
		if b.fail(c.checkFlags()); b.err == nil {
			c.hold(groups)
		}
	})
}

func (c *contest) checkFlags() error {
	if !(c.limit > 0) || c.orders < 1 || c.jobs < 1 || !slices.Contains([]string{"plain", "tightened", "both"}, c.side) {
		return errors.New("want a positive -limit, -orders and -jobs, and a -side of plain, tightened or both")
	}
	for _, solver := range c.solvers {
		if solverNames[solver] == "" {
			return fmt.Errorf("there is no solver %q, want cbc, highs or scip", solver)
		}
		if _, err := exec.LookPath(solver); err != nil && !c.printOnly {
			return fmt.Errorf("%w; -solvers can leave it out", err)
		}
	}
	return nil
}

// hold makes the runs that are missing, one order after the other, and prints the tables.
func (c *contest) hold(groups []group) {
	for order := 1; order <= c.orders && !c.printOnly; order++ {
		for _, g := range groups {
			c.solveAll(c.prepare(g, order))
		}
	}
	for _, g := range groups {
		c.print(g)
	}
}

func (c *contest) setting(g group) setting { return g.setting(tightenShare * c.limit) }

func (c *contest) plainKey(in instance, order int, solver string) string {
	return fmt.Sprintf("plain/%s-order%d-%s-%gs", in.name, order, solver, c.limit)
}

func (c *contest) tightenedKey(g group, in instance, order int, solver string) string {
	return fmt.Sprintf("%s-%s-%gs", tighteningKey(in.name, order, c.setting(g)), solver, c.limit)
}

// A solve is a run of a solver that is still to be made.
type solve struct {
	key, solver, file string
	seconds           float64
}

// prepare tightens the instances of a group, with nothing else running, and returns the
// solves that are missing. A model that got no cuts is solved only as the plain one.
func (c *contest) prepare(g group, order int) (solves []solve) {
	for _, in := range g.instances {
		plain, key := c.input(in, order, true), tighteningKey(in.name, order, c.setting(g))
		var t *tightening
		if c.side != "plain" {
			t = c.tighten(in, order, c.setting(g), g.suitsClp())
		}
		for _, solver := range c.solvers {
			if c.side != "tightened" || t != nil && t.Cuts == 0 {
				solves = append(solves, solve{c.plainKey(in, order, solver), solver, plain, c.limit})
			}
			if t != nil && t.Cuts > 0 && t.Seconds < c.limit {
				solves = append(solves, solve{c.tightenedKey(g, in, order, solver), solver, c.result(key + ".mps"), c.limit - t.Seconds})
			}
		}
	}
	return slices.DeleteFunc(solves, func(s solve) bool { return load[peer.Attempt](c.bench, s.key) != nil })
}

func (c *contest) solveAll(solves []solve) {
	if c.err != nil {
		return
	}
	var workers sync.WaitGroup
	next, failures := make(chan int), make([]error, len(solves))
	for range c.jobs {
		workers.Go(func() {
			for k := range next {
				failures[k] = c.solveOne(solves[k])
			}
		})
	}
	for k := range solves {
		next <- k
	}
	close(next)
	workers.Wait()
	c.faults = append(c.faults, failures...)
	c.fail(c.ctx.Err())
}

func (c *contest) solveOne(s solve) error {
	a, err := peer.Race(c.ctx, s.solver, s.file, time.Duration(s.seconds*float64(time.Second)))
	if err != nil {
		if c.ctx.Err() == nil {
			log.Printf("%s failed; its log comes last", s.key)
		}
		return err
	}
	log.Printf("%s: a gap of %.2f%% after %.1f s", s.key, gapLeft(a), a.Seconds)
	return save(c.bench, s.key, a)
}
