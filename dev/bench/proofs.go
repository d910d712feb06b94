//go:build linux

package main

import (
	"flag"
	"fmt"
	"os/exec"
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

func (c certified) String() string { return fmt.Sprint("the range ", c.ends()) }

// ends returns the proved range of the minimisation.
func (c certified) ends() [2]float64 { return [2]float64{orInf(c.Lower, -1), orInf(c.Upper, 1)} }

// proofsTable makes the table of certificates. A timed group gets the time that it has beside a solver.
func proofsTable(flags *flag.FlagSet) func(*bench) {
	seconds := flags.Float64("time", 10, "the `seconds` of a run on the groups sixteen and pace")
	return onGroups(flags, []group{sixteen, sideRows, {cities.name, false, cities.instances[:4]}, pace}, func(b *bench, groups []group) {
		b.heading("Model", "Proved", "MB", "Run, s", "Writing, s", "`verify`, CPU s", "viprchk, CPU s")
		for _, g := range groups {
			s := g.setting(*seconds)
			for _, in := range g.instances {
				if c := once(b, tighteningKey(in.name, 1, s)+"-proof", func() certified { return b.certify(in, s) }); c != nil {
					b.row(c.cells(in)...)
				}
			}
		}
	})
}

// certify writes and checks the certificate of an instance.
func (b *bench) certify(in instance, s setting) certified {
	file := b.input(in, 1, false)
	written := b.extform("tighten %s -proof proof.vipr -o tight.mps '%s'", string(s), file)
	verified, c := b.extform("verify '%s' proof.vipr", file), written.Proof
	c.RunSeconds, c.Verify = written.seconds-c.Seconds, verified.cpuSeconds
	if ends := c.ends(); verified.Proof.ends() != ends {
		b.fail(fmt.Errorf("tighten gives %v, and verify %v", c, verified.Proof))
	} else if ends[0] > in.best || in.proved && ends[1] < in.best {
		b.fail(fmt.Errorf("%v contradicts the known value %v", c, in.best))
	}
	if _, err := exec.LookPath("viprchk"); err == nil {
		c.Viprchk = new(b.run("viprchk proof.vipr > viprchk.txt").cpuSeconds)
		b.run("awk '{ print } /Successfully verified optimal value range/ { found = 1 } END { exit !found }' viprchk.txt")
	}
	return c
}

func (c certified) cells(in instance) []string {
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
