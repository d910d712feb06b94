//go:build linux

package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"

	"github.com/extform/extform/dev/generate"
)

// A located is one run of extform locate.
type located struct {
	usage
	Served, Radius, Bound float64
	Optimal               bool
}

func (l located) proof(decimals int) string {
	if l.Optimal {
		return "optimal"
	}
	return "bound " + fixed(l.Bound, decimals)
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

func (b *bench) locate(limit time.Duration, args string) located {
	u := b.run(fmt.Sprintf("extform locate -quiet -report report.json -time %v %s", limit, args))
	var rep struct{ Locate located }
	text, err := os.ReadFile(b.path("report.json"))
	b.fail(errors.Join(err, json.Unmarshal(text, &rep)))
	rep.Locate.usage = u
	return rep.Locate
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
		l := b.locate(limit, "-within 12 -choose 20 -clients clients.csv -sites sites.csv")
		b.row(fmt.Sprint("seed ", seed), fixed(l.Served, 0), l.proof(0), fixed(l.seconds, 1), fixed(l.bytes/1e6, 0))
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
	var runs []located
	proved := 0
	for _, r := range records[min(1, len(records)):] {
		if !wanted.MatchString(r[0] + "-" + r[1]) {
			continue
		}
		l := b.locate(limit, fmt.Sprintf("-choose %s '%s'", r[1], b.instance("tsplib/"+r[0]+".tsp")))
		published, err := strconv.ParseFloat(r[2], 64)
		if b.fail(err); l.Bound > published+rounding {
			b.fail(fmt.Errorf("%s with %s sites: the bound %v is above the published radius %v", r[0], r[1], l.Bound, published))
		}
		b.row(r[0], r[1], r[2], fixed(l.Radius, 2), l.proof(2), fixed(l.seconds, 1), fixed(l.bytes/1e6, 0))
		if runs = append(runs, l); l.Optimal {
			proved++
		}
	}
	if len(runs) > 0 {
		b.line(fmt.Sprintf("\n%d of %d are proved, and the median time is %.1f s.", proved, len(runs), middle(runs, func(l located) float64 { return l.seconds })))
	}
}
