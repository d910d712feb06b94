//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// openResults names a folder with a file for each finished run, so that a long measurement can be
// stopped and taken up again. What depends on extform is in its folder "tightened",
// and the solvers' runs on the plain models are in "plain".
func (b *bench) openResults(folder string, printOnly bool) {
	path, err := filepath.Abs(folder)
	b.results, b.printOnly = path, printOnly
	b.fail(errors.Join(err, os.MkdirAll(b.result("plain"), 0o777), os.MkdirAll(b.result("tightened"), 0o777)))
}

func (b *bench) result(name string) string { return filepath.Join(b.results, name) }

// once returns the run that was saved under a key, and otherwise makes and saves it. It returns nil
// if the run fails or is not to be made.
func once[T fmt.Stringer](b *bench, key string, measure func() T) *T {
	if run := load[T](b, key); run != nil || b.printOnly || b.err != nil {
		return run
	}
	run := measure()
	if b.err != nil {
		b.err = fmt.Errorf("%s: %w", key, b.err)
		return nil
	}
	log.Printf("%s: %v", key, run)
	b.fail(save(b, key, run))
	return &run
}

// load returns the run that was saved under a key, or nil.
func load[T any](b *bench, key string) *T {
	text, err := os.ReadFile(b.result(key + ".json"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	run := new(T)
	err = errors.Join(err, json.Unmarshal(text, run))
	if err != nil {
		b.fail(fmt.Errorf("%s: %w", b.result(key+".json"), err))
	}
	return run
}

// save writes a run under a key, whole or not at all.
func save[T any](b *bench, key string, run T) error {
	text, err := json.Marshal(run)
	if err != nil {
		return err
	}
	if err := os.WriteFile(b.result(key+".part"), text, 0o666); err != nil {
		return err
	}
	return os.Rename(b.result(key+".part"), b.result(key+".json"))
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

func (t tightening) String() string {
	return fmt.Sprintf("the bound %.10g with %d cuts in %.1f s", t.Bound, t.Cuts, t.Seconds)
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

// tighten runs extform tighten on an instance, and keeps the model that it writes. With confirm,
// clp has to find the same bound in that model.
func (b *bench) tighten(in instance, order int, s setting, confirm bool) *tightening {
	key := tighteningKey(in.name, order, s)
	return once(b, key, func() tightening {
		r := b.extform("tighten %s -o '%s' '%s'", string(s), b.result(key+".mps"), b.input(in, order, false))
		t := r.Tighten
		if t.Seconds, t.Megabytes = r.seconds, r.megabytes; len(t.Rounds) == 0 {
			b.fail(errors.New("the time ran out before there was a bound"))
		} else if confirm {
			value, ok, took := b.solve("clp", b.result(key+".mps"), lpLimit)
			if !ok || t.Bound > value+slack(value) || t.Bound < value-slack(value) && !t.Rough {
				b.fail(fmt.Errorf("the bound is %v, but clp finds %v in %s s", t.Bound, value, took))
			}
		}
		return t
	})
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
