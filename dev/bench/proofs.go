//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// A certified is one run of extform tighten -proof, with the checks of its certificate.
type certified struct {
	Lower, Upper *float64
	Optimal      bool
	Cause        string
	Bytes        float64
	Seconds      float64 // to write it

	RunSeconds, Verify float64
	Viprchk            *float64 // nil if that is not installed
}

// proofsTable makes the table of certificates. A timed group gets the time that it has beside a solver.
func proofsTable(flags *flag.FlagSet) func(*bench) {
	var r results
	r.declare(flags)
	groups := []group{sixteen, sideRows, {cities.name, false, cities.instances[:4]}, pace}
	only := flags.String("only", "", onlyUsage(groups))
	seconds := flags.Float64("time", 10, "the `seconds` of a run on the groups sixteen and pace")
	return func(b *bench) {
		picked, err := pick(*only, groups...)
		b.fail(err)
		r.open(b)
		b.heading("Model", "Proved", "MB", "Run, s", "Writing, s", "`verify`, CPU s", "viprchk, CPU s")
		for _, g := range picked {
			var s setting
			if g.timed {
				s = timed(*seconds)
			}
			for _, in := range g.instances {
				if c := r.certify(b, in, s); c != nil {
					b.row(c.cells(in)...)
				}
			}
		}
	}
}

// certify writes and checks the certificate of an instance, unless that is done already.
func (r *results) certify(b *bench, in instance, s setting) *certified {
	key := tighteningKey(in.name, 1, s) + "-proof"
	if c := load[certified](b, r, key); c != nil || r.printOnly || b.err != nil {
		return c
	}
	file := b.input(in, 1, false)
	run := b.run(fmt.Sprintf("extform tighten -quiet -report written.json %s -proof proof.vipr -o tight.mps '%s'", string(s), file))
	c := b.proofReport("written.json")
	c.RunSeconds = run.seconds - c.Seconds
	c.Verify = b.cpuSeconds(fmt.Sprintf("extform verify -quiet -report verified.json '%s' proof.vipr", file))
	if verified := b.proofReport("verified.json"); verified.ends() != c.ends() {
		b.fail(fmt.Errorf("%s: tighten gives the range %v, and verify %v", key, c.ends(), verified.ends()))
	}
	if ends := c.ends(); ends[0] > in.best || in.proved && ends[1] < in.best {
		b.fail(fmt.Errorf("%s: the range %v contradicts the known value %v", key, ends, in.best))
	}
	if _, err := exec.LookPath("viprchk"); err == nil {
		c.Viprchk = new(b.cpuSeconds("viprchk proof.vipr > viprchk.txt"))
		text, err := os.ReadFile(b.path("viprchk.txt"))
		if b.fail(err); !strings.Contains(string(text), "Successfully verified optimal value range") {
			b.fail(fmt.Errorf("%s: viprchk says\n%s", key, text))
		}
	}
	if b.err != nil {
		return nil
	}
	log.Printf("%s: %v", key, c.ends())
	b.fail(save(r, key, c))
	return c
}

func (b *bench) proofReport(name string) *certified {
	var rep struct{ Proof certified }
	text, err := os.ReadFile(b.path(name))
	b.fail(errors.Join(err, json.Unmarshal(text, &rep)))
	return &rep.Proof
}

// cpuSeconds runs a script, and returns its user and system time.
func (b *bench) cpuSeconds(script string) float64 {
	spent := func() time.Duration {
		var u syscall.Rusage
		b.fail(syscall.Getrusage(syscall.RUSAGE_CHILDREN, &u))
		return time.Duration(u.Utime.Nano() + u.Stime.Nano())
	}
	before := spent()
	b.run(script)
	return (spent() - before).Seconds()
}

// ends returns the proved range of the minimisation.
func (c *certified) ends() [2]float64 {
	ends := [2]float64{math.Inf(-1), math.Inf(1)}
	for k, end := range []*float64{c.Lower, c.Upper} {
		if end != nil {
			ends[k] = *end
		}
	}
	return ends
}

func (c *certified) cells(in instance) []string {
	ends := c.ends()
	if in.maximize {
		ends = [2]float64{ends[1], ends[0]}
	}
	proved, viprchk := in.value(ends[0]), missing
	if !c.Optimal {
		proved += " to " + in.value(ends[1])
	}
	if c.Cause != "" {
		proved += " (" + c.Cause + ")"
	}
	if c.Viprchk != nil {
		viprchk = fixed(*c.Viprchk, 2)
	}
	return []string{in.name, proved, fixed(c.Bytes/1e6, 1), fixed(c.RunSeconds, 1), fixed(c.Seconds, 2), fixed(c.Verify, 2), viprchk}
}
