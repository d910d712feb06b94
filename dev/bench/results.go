//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/extform/extform/dev/peer"
)

// results is a folder with a file for each finished run, so that a long measurement can be
// stopped and taken up again. What depends on extform's cuts is in its folder "tightened",
// and the solvers' runs on the plain models are in "plain".
type results struct {
	folder    string
	printOnly bool
}

func (r *results) declare(flags *flag.FlagSet) {
	flags.StringVar(&r.folder, "results", "results", "the `folder` of finished runs, which are not repeated; delete its tightened/ after a change to extform")
	flags.BoolVar(&r.printOnly, "print", false, "run nothing, and print the tables from the finished runs")
}

func (r *results) open(b *bench) {
	var err error
	r.folder, err = filepath.Abs(r.folder)
	b.fail(errors.Join(err, os.MkdirAll(r.path("plain"), 0o777), os.MkdirAll(r.path("tightened"), 0o777)))
}

func (r *results) path(name string) string { return filepath.Join(r.folder, name) }

// load returns the run that was saved under a key, or nil.
func load[T any](b *bench, r *results, key string) *T {
	text, err := os.ReadFile(r.path(key + ".json"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	run := new(T)
	err = errors.Join(err, json.Unmarshal(text, run))
	if err != nil {
		b.fail(fmt.Errorf("%s: %w", r.path(key+".json"), err))
	}
	return run
}

// save writes a run under a key, whole or not at all.
func save[T any](r *results, key string, run T) error {
	text, err := json.Marshal(run)
	if err != nil {
		return err
	}
	if err := os.WriteFile(r.path(key+".part"), text, 0o666); err != nil {
		return err
	}
	return os.Rename(r.path(key+".part"), r.path(key+".json"))
}

// A tightening is one run of extform tighten.
type tightening struct {
	Seconds, Megabytes float64 // of the whole process

	LPBound float64 `json:"lp_bound"`
	Bound   float64
	Best    *float64
	Optimal bool
	Rough   bool // the bound may be a little short of the LP value
	Cuts    int
	Stopped string
	Rounds  []struct{ Seconds, Bound float64 }
}

// gapClosed returns the percentage of the way from the LP bound to best that the cuts go.
func (t *tightening) gapClosed(best float64) float64 {
	return 100 * max(t.Bound-t.LPBound, 0) / (best - t.LPBound)
}

// gapCell marks the runs that stopped because their solution was proved optimal.
func gapCell(percent float64, proved, runs int) string {
	cell := fixed(percent, 1) + "%"
	switch {
	case proved == runs:
		return cell + ", proved"
	case proved > 0:
		return fmt.Sprintf("%s, proved in %d of %d", cell, proved, runs)
	}
	return cell
}

// A setting is the flags of a run of tighten. The empty one is the default effort.
type setting string

func timed(seconds float64) setting { return setting(fmt.Sprintf("-time %.3gs", seconds)) }

func (s setting) String() string {
	if s == "" {
		return "default effort"
	}
	return "`" + string(s) + "`"
}

func tighteningKey(name string, order int, s setting) string {
	return fmt.Sprintf("tightened/%s-order%d%s", name, order, strings.ReplaceAll(string(s), " ", ""))
}

// tighten runs extform tighten on an instance, unless that is done already, and keeps the
// model that it writes. With confirm, clp has to find the same bound in that model.
func (r *results) tighten(b *bench, in instance, order int, s setting, confirm bool) *tightening {
	key := tighteningKey(in.name, order, s)
	if t := load[tightening](b, r, key); t != nil || r.printOnly || b.err != nil {
		return t
	}
	u := b.run(fmt.Sprintf("extform tighten -quiet -report report.json %s -o '%s' '%s'", string(s), r.path(key+".mps"), b.input(in, order, false)))
	var rep struct{ Tighten tightening }
	text, err := os.ReadFile(b.path("report.json"))
	b.fail(errors.Join(err, json.Unmarshal(text, &rep)))
	if b.err != nil {
		return nil
	}
	t := &rep.Tighten
	t.Seconds, t.Megabytes = u.seconds, u.bytes/1e6
	if len(t.Rounds) == 0 {
		b.fail(fmt.Errorf("%s: the time ran out before there was a bound", key))
	} else if confirm {
		value, err := peer.Solve(b.ctx, "clp", r.path(key+".mps"))
		b.fail(err)
		if t.Bound > value+slack(value) || t.Bound < value-slack(value) && !t.Rough {
			b.fail(fmt.Errorf("%s: the bound is %v, but clp finds %v", key, t.Bound, value))
		}
	}
	if b.err != nil {
		return nil
	}
	log.Printf("%s: %s with %d cuts in %.1f s", key, in.value(t.Bound), t.Cuts, t.Seconds)
	b.fail(save(r, key, t))
	return t
}

// slack is how far two values may differ that a solver takes for the same.
func slack(v float64) float64 { return 1e-6 * max(1, math.Abs(v)) }

// middle returns the median of some values. Of an even number it takes the upper one, so
// that it is a value that was seen.
func middle[T any](runs []T, value func(T) float64) float64 {
	var values []float64
	for _, run := range runs {
		values = append(values, value(run))
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// A mean is of the values that have been added to it.
type mean struct {
	sum   float64
	count int
}

func (m *mean) add(v float64) { m.sum, m.count = m.sum+v, m.count+1 }

func (m *mean) value() float64 { return m.sum / float64(m.count) }

// gapMeans are the mean gap closed by the bound, and the same if a proof of optimality,
// which ends a run short of the optimum, counts as 100%.
type gapMeans struct{ byBound, withProofs mean }

func (g *gapMeans) add(percent float64, proved bool) {
	g.byBound.add(percent)
	if proved {
		percent = 100
	}
	g.withProofs.add(percent)
}

func (g *gapMeans) String() string {
	if g.byBound.count == 0 {
		return missing
	}
	text := fmt.Sprintf("%.1f%% over %d", g.byBound.value(), g.byBound.count)
	if g.withProofs != g.byBound {
		text += fmt.Sprintf(" (%.1f%% if a proof counts as 100%%)", g.withProofs.value())
	}
	return text
}

// missing is the cell of a run that is not there.
const missing = "-"
