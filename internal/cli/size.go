package cli

import (
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// A sizeReport is what a run would write: for -dry-run to print, or to be refused.
type sizeReport struct {
	matrixSize
	Exact       bool    `json:"exact"`
	MemoryBytes float64 `json:"memory_bytes"`
	FileBytes   float64 `json:"file_bytes"`
}

// add counts in one more model, which is built after the others are freed.
func (r *sizeReport) add(p *extform.Plan, m *model.Model, enc writers.Options) {
	r.Rows, r.Columns, r.Nonzeros = r.Rows+p.Rows, r.Columns+p.Columns, r.Nonzeros+p.Nonzeros
	r.Exact = r.Exact && p.Exact
	r.MemoryBytes = max(r.MemoryBytes, math.Ceil(memoryNeeded(p, m)))
	r.FileBytes += math.Ceil(fileSize(p, m, enc))
}

// amount returns an exact or an estimated count for people.
func (r *sizeReport) amount(v float64) string {
	switch {
	case r.Exact:
		return grouped(int64(v))
	case v >= 1e30:
		return "more than 1e+30"
	}
	return "about " + short(v)
}

// print writes the result of -dry-run.
func (r *sizeReport) print(enc writers.Options) error {
	_, err := fmt.Fprintf(os.Stdout, "rows      %s\ncolumns   %s\nnonzeros  %s\nmemory    about %s\nfile      about %s (%s)\n",
		r.amount(r.Rows), r.amount(r.Columns), r.amount(r.Nonzeros), byteSize(r.MemoryBytes), byteSize(r.FileBytes), describe(enc))
	return err
}

// check refuses what is above the limit or does not fit in memory.
func (r *sizeReport) check(opt extform.Options) error {
	if !r.Exact || r.Nonzeros > float64(opt.MaxNonzeros) {
		return fmt.Errorf("level %d has %s nonzeros (about %s of memory and %s on disk), and the limit is %s", opt.Level,
			r.amount(r.Nonzeros), byteSize(r.MemoryBytes), byteSize(r.FileBytes), short(float64(opt.MaxNonzeros)))
	}
	return checkMemory(r.MemoryBytes)
}

// refusal adds to the reason for a refusal a command that works. room is how many
// nonzeros each model may gain.
func refusal(reason error, f *flagValues, opt extform.Options, room float64) error {
	budget := min(1e6, room, freeMemory().bytes/1000)
	if opt.Level == 1 || budget < 1000 {
		return fmt.Errorf("%w, which leaves no room for a -budget either", reason)
	}
	command := []string{f.Command.HelpName, "-pi", f.String("pi"), "-budget", short(1000 * float64(int(budget/1000)))}
	for _, name := range []string{"form", "from", "problem", "depth", "max-nodes", "dir", "max-nonzeros", "format", "compress", "o"} {
		if f.IsSet(name) && (name != "form" || opt.Form != extform.Paper) { // a budget needs another form
			command = append(command, "-"+name, shellWord(f.String(name)))
		}
	}
	if f.Bool("relax") {
		command = append(command, "-relax")
	}
	if command = append(command, shellWord(f.Args().First())); !f.IsSet("o") && f.Command.Name != "branch" {
		command = append(command, "> out.mps.gz")
	}
	others := "a lower -pi or a higher -max-nonzeros"
	if opt.Form != extform.Pitch {
		others = "-form pitch, " + others
	}
	return fmt.Errorf("%w\nto lift only the part that raises the bound most:\n    %s\nor try %s; -dry-run prints the sizes",
		reason, strings.Join(command, " "), others)
}
