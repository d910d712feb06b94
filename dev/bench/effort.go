//go:build linux

package main

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func effortTable(flags *flag.FlagSet) func(*bench) {
	times := flags.String("times", "", "a `list` of runs, each default for the default effort or a number of seconds; large and scaling\n"+
		"have only the default effort (default \"default,60\", and for the sixteen \"default,10,60\")")
	return onGroups(flags, []group{sixteen, sideRows, cities, pace, large, scaling}, func(b *bench, groups []group) {
		for _, g := range groups {
			b.line(fmt.Sprintf("\nGroup `%s`:", g.name))
			switch g.name {
			case large.name:
				b.largeModels(g)
			case scaling.name:
				b.scalingOfTighten(g)
			case sixteen.name:
				b.gapByEffort(g, cmp.Or(*times, "default,10,60"))
			default:
				b.gapByEffort(g, cmp.Or(*times, "default,60"))
			}
		}
	})
}

func parseSettings(list string) (settings []setting, err error) {
	for word := range strings.SplitSeq(list, ",") {
		switch seconds, _ := strconv.ParseFloat(word, 64); {
		case word == "default":
			settings = append(settings, "")
		case seconds > 0:
			settings = append(settings, timed(seconds))
		default:
			return nil, fmt.Errorf("-times has %q, want default or a number of seconds", word)
		}
	}
	return settings, nil
}

// gapByEffort prints how far each of a list of runs comes on the instances of a group.
func (b *bench) gapByEffort(g group, times string) {
	settings, err := parseSettings(times)
	b.fail(err)
	heading := []string{"Instance", "Best known", "LP"}
	for _, s := range settings {
		heading = append(heading, s.String())
	}
	b.heading(heading...)
	var records []record
	totals := make([]effortTotals, len(settings))
	for _, in := range g.instances {
		rec, cells := record{instance: in}, []string{in.name, in.known(), missing}
		for k, s := range settings {
			t := b.tighten(in, 1, s, g.suitsClp())
			cells = append(cells, effortCell(in, t))
			if t != nil {
				rec.tightenings, cells[2] = append(rec.tightenings, t), in.value(t.LPBound)
				totals[k].add(in, t)
			}
		}
		b.row(cells...)
		records = append(records, rec)
	}
	b.line("")
	for k, s := range settings {
		b.line(fmt.Sprintf("- With %v: %v", s, &totals[k]))
	}
	for _, rec := range records {
		b.compare(rec)
	}
}

// effortCell returns the time of a proof, or else the bound and the best solution, the lower one first.
func effortCell(in instance, t *tightening) string {
	if t == nil {
		return missing
	}
	if t.Optimal {
		return "**" + fixed(t.Seconds, 1) + " s**"
	}
	ends := []string{in.value(t.Bound), in.value(orInf(t.Best, 1))}
	if in.maximize {
		slices.Reverse(ends)
	}
	return fmt.Sprintf("%s to %s, %.0f s", ends[0], ends[1], t.Seconds)
}

// effortTotals sum up the runs with one setting.
type effortTotals struct {
	gaps             gapMeans
	proofs, unsolved int
	shortfall        float64 // the most that a solution is worse than the best known, in percent
}

func (e *effortTotals) add(in instance, t *tightening) {
	e.gaps.add(t.gapClosed(in.best), t.Optimal)
	if t.Optimal {
		e.proofs++
	}
	if t.Best == nil {
		e.unsolved++
	} else {
		e.shortfall = max(e.shortfall, 100*(*t.Best-in.best)/math.Abs(in.best))
	}
}

func (e *effortTotals) String() string {
	text := fmt.Sprintf("the mean gap closed is %v.\n  Proved optimal: %d.", &e.gaps, e.proofs)
	if e.unsolved > 0 {
		text += fmt.Sprintf(" Without a solution: %d.", e.unsolved)
	}
	if e.unsolved < e.gaps.byBound.count {
		text += fmt.Sprintf(" The solutions are within %.2f%% of the best known.", e.shortfall)
	}
	return text
}

var costHeading = []string{"LP", "Bound", "Cuts", "Stopped", "s", "Peak MB"}

func costCells(in instance, t *tightening) []string {
	if t == nil {
		return slices.Repeat([]string{missing}, len(costHeading))
	}
	return []string{in.value(t.LPBound), in.value(t.Bound), fmt.Sprint(t.Cuts), "`" + t.Stopped + "`", fixed(t.Seconds, 1), fixed(t.Megabytes, 0)}
}

func (b *bench) largeModels(g group) {
	b.heading(append([]string{"Instance"}, costHeading...)...)
	for _, in := range g.instances {
		b.row(append([]string{in.name}, costCells(in, b.tighten(in, 1, "", false))...)...)
	}
}

// scalingOfTighten runs models of several sizes at the default effort. To compare those of one kind at
// the same quality, it gives the times at which their bounds had moved by the same share of the LP value.
func (b *bench) scalingOfTighten(g group) {
	runs, reached := make([]*tightening, len(g.instances)), map[string][]float64{}
	for k, in := range g.instances {
		runs[k] = b.tighten(in, 1, "", false)
		if runs[k] != nil {
			reached[in.kind] = append(reached[in.kind], runs[k].rise(runs[k].Bound))
		}
	}
	b.heading(slices.Concat([]string{"Instance"}, costHeading, []string{"Target", "s to half", "to 90%", "to all"})...)
	for k, in := range g.instances {
		times := slices.Repeat([]string{missing}, 4)
		if t := runs[k]; t != nil {
			target := slices.Min(reached[in.kind])
			times = []string{fixed(100*target, 2) + "%"}
			for _, share := range []float64{0.5, 0.9, 1} {
				times = append(times, fixed(t.secondsToRise(share*target), 2))
			}
		}
		b.row(slices.Concat([]string{in.name}, costCells(in, runs[k]), times)...)
	}
}

// rise returns by what share of the LP bound a bound is above it.
func (t *tightening) rise(bound float64) float64 { return (bound - t.LPBound) / math.Abs(t.LPBound) }

func (t *tightening) secondsToRise(target float64) float64 {
	for _, round := range t.Rounds {
		if t.rise(round.Bound) >= target {
			return round.Seconds
		}
	}
	return t.Seconds
}
