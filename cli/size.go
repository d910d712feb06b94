package cli

import (
	"fmt"
	"math"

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
func (r *sizeReport) add(p *extform.Plan, base *model.Model, enc writers.Options) {
	outline := writers.Outline{
		Rows: p.Rows, Columns: p.Columns, Nonzeros: p.Nonzeros,
		Bytes: p.Bytes, LargestBlock: p.LargestBlock, NameLength: p.NameLength,
	}
	r.Rows, r.Columns, r.Nonzeros = r.Rows+p.Rows, r.Columns+p.Columns, r.Nonzeros+p.Nonzeros
	r.Exact = r.Exact && p.Exact
	r.MemoryBytes = max(r.MemoryBytes, math.Ceil(outline.Memory(base)))
	r.FileBytes += math.Ceil(outline.FileSize(base, enc))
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

// check refuses what is above the limit or does not fit in memory.
func (r *sizeReport) check(lift liftOptions) error {
	if !r.Exact || r.Nonzeros > float64(lift.MaxNonzeros) {
		return fmt.Errorf("level %d has %s nonzeros (about %s of memory and %s on disk), and the limit is %s", lift.Level,
			r.amount(r.Nonzeros), byteSize(r.MemoryBytes), byteSize(r.FileBytes), short(float64(lift.MaxNonzeros)))
	}
	return checkMemory("the formulation", r.MemoryBytes)
}

// hint returns a line for the summary of a whole formulation that a solver will find hard, or none.
func (r *sizeReport) hint(p *extform.Plan, lift liftOptions) []string {
	const large = 100_000 // nonzeros, from which clp needs many seconds for the LP
	if r.Nonzeros < large || p.LiftedRows == 0 || p.Part != nil {
		return nil
	}
	if lift.Form == extform.Pitch {
		return []string{"-form cuts gives the same bound or a better one in a small file, for this objective"}
	}
	return []string{"-form cuts gives the same bound in a small file, for this objective"}
}

// finishDryRun ends a command with the sizes in place of a model.
func (r *sizeReport) finishDryRun(p process, rep *report, lift liftOptions, enc writers.Options, headline string, more ...string) error {
	if err := r.check(lift); err != nil {
		p.console.Warn("this would be refused: " + err.Error())
	}
	table := fmt.Sprintf("rows      %s\ncolumns   %s\nnonzeros  %s\nmemory    about %s\nfile      about %s (%s)\n",
		r.amount(r.Rows), r.amount(r.Columns), r.amount(r.Nonzeros), byteSize(r.MemoryBytes), byteSize(r.FileBytes), describe(enc))
	if err := printResult(p, table); err != nil {
		return err
	}
	rep.Size = r
	return rep.finish(p, append([]string{headline + "; a dry run, so no model was written"}, more...)...)
}
