//go:build linux

// Bench makes the tables in docs/, as Markdown on standard output:
//
//	go run ./internal/bench speed       writing and reading, beside the peers
//	go run ./internal/bench choosing    size, bound and solve time by level, form and budget
//	go run ./internal/bench knapsack    gap closed by knapsack cuts
//
// It runs from the root of the checkout, builds extform, and needs the solvers and
// the public instances that docs/development.md lists.
package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A bench runs commands in a scratch folder. Its first error sticks, and no row
// is printed after it.
type bench struct {
	dir, data string
	err       error
}

func main() {
	log.SetFlags(0)
	tables := map[string]func(*bench){"speed": (*bench).speed, "choosing": (*bench).choosing, "knapsack": (*bench).knapsack}
	if len(os.Args) != 2 || tables[os.Args[1]] == nil {
		log.Fatal("usage: go run ./internal/bench speed|choosing|knapsack")
	}
	data, errData := filepath.Abs(cmp.Or(os.Getenv("EXTFORM_DATA"), "../shared/data"))
	dir, errDir := os.MkdirTemp("", "extform-bench-")
	b := &bench{dir, data, errors.Join(errData, errDir)}
	if out, err := exec.Command("go", "build", "-o", b.path("extform"), ".").CombinedOutput(); err != nil {
		b.fail(fmt.Errorf("cannot build extform: %w\n%s", err, out))
	}
	b.fail(os.Setenv("PATH", dir+":"+os.Getenv("PATH")))
	tables[os.Args[1]](b)
	if b.fail(os.RemoveAll(dir)); b.err != nil {
		log.Fatal(b.err)
	}
}

func (b *bench) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) instance(name string) string { return filepath.Join(b.data, name) }

// A report has the keys of extform's -report that the tables need.
type report struct {
	Output  struct{ Nonzeros float64 }
	Knapsep struct {
		Solver struct {
			Bound           float64
			Stopped         string
			Rounds          []struct{ Bound float64 }
			SolveSeconds    float64 `json:"solve_seconds"`
			SeparateSeconds float64 `json:"separate_seconds"`
		}
	}
}

func (b *bench) extform(args ...string) (r report) {
	if b.err == nil {
		b.run("extform -quiet -report report.json '" + strings.Join(args, "' '") + "'")
		text, err := os.ReadFile(b.path("report.json"))
		b.fail(errors.Join(err, json.Unmarshal(text, &r)))
	}
	return r
}

func (b *bench) heading(cells ...string) {
	b.line("")
	b.row(cells...)
	b.line("|" + strings.Repeat("---|", len(cells)))
}

func (b *bench) row(cells ...string) { b.line("| " + strings.Join(cells, " | ") + " |") }

func (b *bench) line(text string) {
	if b.err == nil {
		fmt.Println(text)
	}
}

func fixed(v float64, decimals int) string { return fmt.Sprintf("%.*f", decimals, v) }
