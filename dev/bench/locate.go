//go:build linux

package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"

	"github.com/extform/extform/dev/generate"
)

// A located is the answer of extform locate.
type located struct {
	Served, Radius, Bound float64
	Optimal               bool
}

// locateCells returns the cells for the answer with this value, its proof, the time and the memory.
func (r report) locateCells(value float64, decimals int) []string {
	proof := "bound " + fixed(r.Locate.Bound, decimals)
	if r.Locate.Optimal {
		proof = "optimal"
	}
	return []string{fixed(value, decimals), proof, fixed(r.seconds, 1), fixed(r.megabytes, 0)}
}

func locateTable(flags *flag.FlagSet) func(*bench) {
	only := flags.String("only", "crowd|u1060|rl1323|pcb3038-[345][05]0", "a regular `expression` for the cases, which are named as crowd-1 and u1060-70")
	limit := flags.Duration("time", time.Minute, "the -time of each case")
	return func(b *bench) {
		wanted, err := regexp.Compile(*only)
		if b.fail(err); err == nil {
			b.mostWeight(wanted, *limit)
			b.leastRadius(wanted, *limit)
		}
	}
}

// mostWeight seeks the best 20 of 200 sites for 100,000 clients.
func (b *bench) mostWeight(wanted *regexp.Regexp, limit time.Duration) {
	b.heading("100,000 clients, 20 of 200 sites", "Served", "Proof", "s", "MB")
	for seed := uint64(1); seed <= 3; seed++ {
		if !wanted.MatchString(fmt.Sprint("crowd-", seed)) {
			continue
		}
		clients, sites := generate.Crowd(100_000, 200, seed)
		b.fail(errors.Join(os.WriteFile(b.path("clients.csv"), []byte(clients), 0o666), os.WriteFile(b.path("sites.csv"), []byte(sites), 0o666)))
		r := b.extform("locate -time %v -within 12 -choose 20 -clients clients.csv -sites sites.csv", limit)
		b.row(append([]string{fmt.Sprint("seed ", seed)}, r.locateCells(r.Locate.Served, 0)...)...)
	}
}

// leastRadius runs the cases of tsplib/records.csv, whose lines have a point set, a number of sites
// and the least radius that has been published.
func (b *bench) leastRadius(wanted *regexp.Regexp, limit time.Duration) {
	const rounding = 0.051 // of a published radius
	f, err := os.Open(b.instance("tsplib/records.csv"))
	if b.fail(err); err != nil {
		return
	}
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	b.fail(err)
	b.heading("Points", "Sites", "Published radius", "Radius", "Proof", "s", "MB")
	var runs []report
	for _, r := range records[min(1, len(records)):] {
		if !wanted.MatchString(r[0] + "-" + r[1]) {
			continue
		}
		run := b.extform("locate -time %v -choose %s '%s'", limit, r[1], b.instance("tsplib/"+r[0]+".tsp"))
		published, err := strconv.ParseFloat(r[2], 64)
		if b.fail(err); run.Locate.Bound > published+rounding {
			b.fail(fmt.Errorf("%s with %s sites: the bound %v is above the published radius %v", r[0], r[1], run.Locate.Bound, published))
		}
		b.row(append(r[:3], run.locateCells(run.Locate.Radius, 2)...)...)
		runs = append(runs, run)
	}
	if proved := count(runs, func(r report) bool { return r.Locate.Optimal }); len(runs) > 0 {
		b.line(fmt.Sprintf("\n%d of %d are proved, and the median time is %.1f s.", proved, len(runs), middle(runs, func(r report) float64 { return r.seconds })))
	}
}
