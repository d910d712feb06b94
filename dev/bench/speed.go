//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// median runs a script so many times, and returns its median time and its peak
// memory. The script may write the file out, which is removed before each run.
func (b *bench) median(runs int, out, script string) usage {
	var all []usage
	peak := 0.0
	for range runs {
		b.fail(os.RemoveAll(b.path(out)))
		u := b.run("%s", script)
		all, peak = append(all, u), max(peak, u.megabytes)
	}
	return usage{seconds: middle(all, func(u usage) float64 { return u.seconds }), megabytes: peak}
}

func (b *bench) megabytes(name string) string {
	info, err := os.Stat(b.path(name))
	b.fail(err)
	if err != nil {
		return ""
	}
	return fixed(float64(info.Size())/1e6, 1)
}

// writing runs a solver, and returns the time from when it creates the file out
// until it last writes to it. That leaves out its reading, and its preparations too.
func (b *bench) writing(out, script string) float64 {
	b.fail(os.RemoveAll(b.path(out)))
	created, done, path := make(chan time.Time), make(chan struct{}), b.path(out)
	go func() {
		for _, err := os.Stat(path); err != nil; _, err = os.Stat(path) {
			select {
			case <-done:
				close(created)
				return
			case <-time.After(2 * time.Millisecond):
			}
		}
		created <- time.Now()
	}()
	b.run("%s", script)
	close(done)
	start := <-created
	info, err := os.Stat(path)
	b.fail(err)
	if err != nil {
		return 0
	}
	return info.ModTime().Sub(start).Seconds()
}

func (b *bench) speed() {
	job := "extform -quiet -pi 2 '" + b.instance("orlib/scp41.txt") + "'"
	formats := []string{"mps", "lp"}
	b.heading("Output", "extform, s", "`pigz -1 -p 2`, s", "Ratio", "extform, MB", "pigz, MB", "Text, MB")
	for _, format := range formats {
		b.run("%s > text.%s", job, format)
		ours := b.median(7, "out."+format+".gz", job+" > out."+format+".gz")
		pigz := b.median(7, "pigz.gz", "pigz -1 -p 2 < text."+format+" > pigz.gz")
		b.row("`out."+format+".gz`", fixed(ours.seconds, 2), fixed(pigz.seconds, 2), fixed(ours.seconds/pigz.seconds, 2),
			b.megabytes("out."+format+".gz"), b.megabytes("pigz.gz"), b.megabytes("text."+format))
	}

	b.fail(os.WriteFile(b.path("highs.txt"), []byte("solve_relaxation = true\npresolve = off\nsimplex_iteration_limit = 0\n"), 0o666))
	b.heading("Output", "extform, s", "clp, s", "glpsol, s", "HiGHS, s", "Times faster than the best")
	for _, format := range formats {
		out := "out." + format
		ours, best := b.median(7, out, job+" > "+out).seconds, math.Inf(1)
		cells := []string{"`" + out + "`", fixed(ours, 2)}
		for _, script := range []string{
			"clp text.mps -presolve off -export " + out,
			"glpsol --freemps text.mps --check " + map[string]string{"mps": "--wfreemps ", "lp": "--wlp "}[format] + out,
			"highs --options_file highs.txt --write_model_file " + out + " text.mps",
		} {
			solver, _, _ := strings.Cut(script, " ")
			if _, err := exec.LookPath(solver); err != nil && solver == "highs" || solver == "clp" && format == "lp" {
				cells = append(cells, "-") // not installed, or it writes only MPS
				continue
			}
			seconds := b.writing(out, "sh -c '"+script+" || true'") // HiGHS fails at its iteration limit
			best, cells = min(best, seconds), append(cells, fixed(seconds, 1))
		}
		b.row(append(cells, fixed(best/ours, 1))...)
	}

	b.heading("Reading", "extform, s", "clp, s", "Times faster")
	ours, clp := b.median(5, "none", "extform -pi 1 -dry-run text.mps"), b.median(3, "none", "clp text.mps -quit")
	b.row("`out.mps`", fixed(ours.seconds, 2), fixed(clp.seconds, 2), fixed(clp.seconds/ours.seconds, 1))
	b.scaling()
	b.budgets()
}

func (b *bench) scaling() {
	b.heading("Instance", "Nonzeros", "Output", "ns per nonzero", "Peak bytes per nonzero")
	for _, c := range [][2]string{{"orlib/scp41.txt", "2"}, {"orlib/scpa1.txt", "2"}, {"steiner/data.27", "3"}} {
		nonzeros := b.extform("-pi %s -o %s '%s'", c[1], os.DevNull, b.instance(c[0])).Output.Nonzeros
		for _, out := range []string{"out.mps.gz", "out.lp.gz"} {
			u := b.median(3, out, fmt.Sprintf("extform -quiet -pi %s '%s' > %s", c[1], b.instance(c[0]), out))
			b.row(shortName(c[0])+", π = "+c[1], fixed(nonzeros/1e6, 1)+"M", "`"+out+"`", fixed(1e9*u.seconds/nonzeros, 1), fixed(1e6*u.megabytes/nonzeros, 1))
		}
	}
}

// budgets reports the most that -budget 1M and a refusal take.
func (b *bench) budgets() {
	b.heading("Run", "Slowest, s", "Largest, MB")
	worst := func(what string, scripts []string) {
		var most usage
		for _, script := range scripts {
			u := b.run("%s", script)
			most.seconds, most.megabytes = max(most.seconds, u.seconds), max(most.megabytes, u.megabytes)
		}
		b.row(what, fixed(most.seconds, 1), fixed(most.megabytes, 0))
	}
	files := []string{b.instance("miplib/seymour.mps.gz")}
	for _, folder := range []string{"orlib", "steiner"} {
		entries, err := os.ReadDir(b.instance(folder))
		b.fail(err)
		for _, e := range entries {
			files = append(files, b.instance(folder+"/"+e.Name()))
		}
	}
	var scripts []string
	for _, file := range files {
		scripts = append(scripts, "extform -budget 1M -o out.mps '"+file+"'")
	}
	worst(fmt.Sprintf("`-budget 1M` on %d instances", len(files)), scripts)
	scripts = nil
	for _, c := range [][2]string{{"3", "scp41"}, {"2", "rail507"}, {"50", "rail507"}, {"50", "scpnrh1"}} {
		scripts = append(scripts, fmt.Sprintf(`sh -c '! extform -pi %s "%s"'`, c[0], b.instance("orlib/"+c[1]+".txt")))
	}
	worst("Refusals: scp41 at π = 3, rail507 at 2 and 50, scpnrh1 at 50", scripts)
}

// shortName returns "scp41" for "orlib/scp41.txt".
func shortName(file string) string {
	return strings.NewReplacer(".txt", "", ".mps", "", ".gz", "", ".hgr", "", ".gr", "", ".scp", "").Replace(filepath.Base(file))
}
