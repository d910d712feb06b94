//go:build linux

// Bench makes the tables in docs/, as Markdown on standard output:
//
//	go run ./dev/bench solve       optima, beside the solvers
//	go run ./dev/bench tighten     bounds, and solves with and without tighten
//	go run ./dev/bench effort      what more effort buys, large models and scaling
//	go run ./dev/bench proofs      certificates: their ranges, sizes and times
//	go run ./dev/bench speed       writing and reading, beside the peers
//	go run ./dev/bench choosing    size, bound and solve time by level, form and budget
//	go run ./dev/bench level       the bounds of the levels, by cuts
//	go run ./dev/bench knapsack    gap closed by knapsack cuts
//	go run ./dev/bench locate      the least radius, and the most weight for many clients
//	go run ./dev/bench model       no table: writes one of the project's own models
//
// Each lists its flags with -h. It runs from the root of the checkout, and needs the solvers and the
// public instances that docs/development.md lists. It builds extform, unless -extform names a binary.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
)

// A bench runs commands in a scratch folder. Its first error sticks, and no row
// is printed after it.
type bench struct {
	ctx       context.Context
	dir, data string
	out       io.Writer
	err       error
	faults    []error // failed solves and contradictions, which do not end the other runs

	results   string // the folder of finished runs
	printOnly bool   // no run is made that is not there
}

// A table declares its flags, and returns what makes it once they are parsed.
type table func(*flag.FlagSet) func(*bench)

func withoutFlags(run func(*bench)) table {
	return func(*flag.FlagSet) func(*bench) { return run }
}

var tables = map[string]table{
	"solve": solveTable, "level": levelTable, "tighten": tightenTable, "effort": effortTable, "proofs": proofsTable, "locate": locateTable, "model": writeModel,
	"speed": withoutFlags((*bench).speed), "choosing": withoutFlags((*bench).choosing), "knapsack": knapsackTable,
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || tables[os.Args[1]] == nil {
		log.Fatal("usage: go run ./dev/bench solve|tighten|effort|proofs|speed|choosing|level|knapsack|locate|model [flags]")
	}
	flags := flag.NewFlagSet(os.Args[1], flag.ExitOnError)
	run := tables[os.Args[1]](flags)
	binary := flags.String("extform", "", "the `binary` to measure in place of this checkout's; give it -results of its own")
	_ = flags.Parse(os.Args[2:])
	if flags.NArg() > 0 { // it exits on an error
		log.Fatalf("%q is not a flag", flags.Arg(0))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	data, errData := filepath.Abs(cmp.Or(os.Getenv("EXTFORM_DATA"), "../shared/data"))
	dir, errDir := os.MkdirTemp("", "extform-bench-")
	b := &bench{ctx: ctx, dir: dir, data: data, out: os.Stdout, err: errors.Join(errData, errDir)}
	b.install(*binary)
	run(b)
	stop()
	b.fail(errors.Join(append(b.faults, os.RemoveAll(dir))...))
	if b.err != nil {
		log.Fatal(b.err)
	}
}

// install puts a binary on the PATH as extform, or builds one if none is named.
func (b *bench) install(binary string) {
	b.fail(os.Setenv("PATH", b.dir+":"+os.Getenv("PATH")))
	if binary != "" {
		path, errPath := filepath.Abs(binary)
		_, errProgram := exec.LookPath(path) // A broken link would let another extform on the PATH stand in.
		b.fail(errors.Join(errPath, errProgram, os.Symlink(path, b.path("extform"))))
		return
	}
	if out, err := exec.Command("go", "build", "-o", b.path("extform"), ".").CombinedOutput(); err != nil {
		b.fail(fmt.Errorf("cannot build extform: %w\n%s", err, out))
	}
}

func (b *bench) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) instance(name string) string { return filepath.Join(b.data, name) }

func (b *bench) heading(cells ...string) {
	b.line("")
	b.row(cells...)
	b.line("|" + strings.Repeat("---|", len(cells)))
}

func (b *bench) row(cells ...string) { b.line("| " + strings.Join(cells, " | ") + " |") }

func (b *bench) line(text string) {
	if b.err == nil {
		_, b.err = fmt.Fprintln(b.out, text)
	}
}

func fixed(v float64, decimals int) string { return fmt.Sprintf("%.*f", decimals, v) }
