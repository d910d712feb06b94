//go:build linux

package main

import (
	"flag"
	"fmt"
	"strings"
)

func (b *bench) choosing() {
	b.heading("Instance (optimum)", "Flags", "Nonzeros", "Bound", "Gap closed", "LP, s", "MIP, s")
	for _, c := range []struct {
		file    string
		optimum float64
		flags   []string
	}{
		{"steiner/data.9", 5, []string{"-form paper", "-form compact", "-form pitch", "-pi 3", "-pi 3 -form pitch", "-pi 5 -form pitch"}},
		{"steiner/data.27", 18, []string{"-form compact", "-form pitch"}},
		{"steiner/data.45", 30, []string{"-form pitch"}},
		{"orlib/scp46.txt", 560, []string{"-budget 20k", "-budget 100k", "-budget 100k -form pitch"}},
		{"orlib/scp48.txt", 492, []string{"-budget 100k"}},
		{"orlib/scp410.txt", 514, []string{"-budget 100k"}},
		{"orlib/scp54.txt", 242, []string{"-budget 100k"}},
		{"orlib/scp49.txt", 641, []string{"-budget 50k", "-budget 200k"}},
		{"orlib/scp61.txt", 138, []string{"-budget 50k", "-budget 200k"}},
		{"orlib/scpa1.txt", 253, []string{"-budget 50k", "-budget 100k -form pitch"}},
		{"orlib/scpb1.txt", 69, []string{"-budget 100k -form pitch"}},
		{"miplib/seymour.mps.gz", 423, []string{"-budget 50k -form pitch"}},
	} {
		name, lp := fmt.Sprintf("%s (%v)", shortName(c.file), c.optimum), 0.0
		for k, flags := range append([]string{"-pi 1"}, c.flags...) {
			r := b.extform("%s -o m.mps '%s'", flags, b.instance(c.file))
			bound, ok, lpTime := b.solve("clp", b.path("m.mps"), lpLimit)
			optimum, solved, mipTime := b.solve("cbc", b.path("m.mps"), mipLimit)
			if solved && fixed(optimum, 4) != fixed(c.optimum, 4) {
				b.fail(fmt.Errorf("%s %s has the optimum %v", name, flags, optimum))
			}
			cells := []string{"", "`" + flags + "`", fixed(r.Output.Nonzeros, 0), "", "", lpTime, mipTime}
			if k == 0 {
				cells[0], cells[3], lp = name, fixed(bound, 2), bound
			} else if ok {
				cells[3], cells[4] = fixed(bound, 2), fixed(100*(bound-lp)/(c.optimum-lp), 0)+"%"
			}
			b.row(cells...)
		}
	}
}

// A separation is the rounds of extform knapsep with a solver.
type separation struct {
	Bound           float64
	Stopped         string
	Rounds          []struct{ Bound float64 }
	SolveSeconds    float64 `json:"solve_seconds"`
	SeparateSeconds float64 `json:"separate_seconds"`
}

func knapsackTable(flags *flag.FlagSet) func(*bench) {
	runs := flags.String("runs", "-p 4,-p 4 -lift,-p 8 -lift,-p 16 -lift,-method exact", "a `list` of the flags of knapsep for each column")
	return func(b *bench) { b.knapsack(strings.Split(*runs, ",")) }
}

// knapsack prints the gap that each run of knapsep closes. The peers' shares were measured once,
// with the settings in docs/knapsack.md.
func (b *bench) knapsack(runs []string) {
	models := []struct {
		name               string
		optimum, cbc, scip float64
	}{
		{"p0033", 3089, 70.7, 57.5}, {"p0040", 62027, 100, 100}, {"p0201", 7615, 33.8, 0}, {"p0282", 258411, 92.8, 96},
		{"p0291", 5223.749, 57.5, 98}, {"p0548", 8691, 50.7, 57.7}, {"p2756", 3124, 68.4, 0.2}, {"lseu", 1120, 61.2, 63.1},
		{"mod008", 307, 0, 20.3}, {"bm23", 34, 17.9, 17.9}, {"pipex", 788.263, 70.8, 8.4}, {"sentoy", -7772, 0, 21.6},
	}
	heading := []string{"Model", "CBC", "SCIP"}
	for _, flags := range runs {
		heading = append(heading, "`"+flags+"`")
	}
	b.heading(heading...)
	mean, solving, separating := make([]float64, 2+len(runs)), make([]float64, len(runs)), make([]float64, len(runs))
	for _, m := range models {
		closed, cells := []float64{m.cbc, m.scip}, []string{m.name, fixed(m.cbc, 1), fixed(m.scip, 1)}
		for k, flags := range runs {
			r := b.extform("knapsep -solver clp -o cuts.mps %s '%s'", flags, b.instance("miplib/"+m.name+".mps")).Knapsep.Solver
			if b.err != nil {
				return
			}
			share := 100 * (r.Bound - r.Rounds[0].Bound) / (m.optimum - r.Rounds[0].Bound)
			closed, cells = append(closed, share), append(cells, fixed(share, 1)+map[bool]string{true: " †"}[r.Stopped != "closed"])
			solving[k], separating[k] = solving[k]+r.SolveSeconds, separating[k]+r.SeparateSeconds
		}
		for k, share := range closed {
			mean[k] += share / float64(len(models))
		}
		b.row(cells...)
	}
	totals := func(values []float64, cells ...string) {
		for _, v := range values {
			cells = append(cells, fixed(v, 1))
		}
		b.row(cells...)
	}
	totals(mean, "**mean**")
	totals(separating, "separating, s", "", "")
	totals(solving, "clp, s", "", "")
}
