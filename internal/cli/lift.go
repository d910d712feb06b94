package cli

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// liftOptions reads the flags that export and branch share.
func (f *flagValues) liftOptions() extform.Options {
	opt := extform.Options{
		Level:       int(f.count("pi", 1, maxInt)),
		Form:        choice(f, "form", extform.Form.String, extform.Compact, extform.Paper, extform.Pitch),
		Budget:      f.count("budget", 1, maxSize),
		MaxNonzeros: f.count("max-nonzeros", 1, maxSize),
		Thorough:    f.Bool("dry-run"),
	}
	f.needs("point", "budget")
	if opt.Budget > 0 && opt.Level == 1 {
		f.fail("-budget needs -pi 2 or more, as level 1 adds nothing")
	}
	if opt.Budget > 0 && opt.Form == extform.Paper {
		f.fail("-budget needs the form compact or pitch")
	}
	return opt
}

// withCovers restates a model whose only row is a knapsack as a covering problem.
// It returns any other model as it is.
func withCovers(m *model.Model, point []float64) (*model.Model, []float64, error) {
	if len(m.Rows) != 1 {
		return m, point, nil
	}
	if p, err := extform.NewPlan(m, extform.Options{Level: 2, Form: extform.Pitch}); err != nil || p.CoveringRows > 0 {
		return m, point, err
	}
	m, point, err := knapsep.WithCovers(m, 0, point)
	if errors.Is(err, knapsep.ErrTooManyCovers) {
		err = fmt.Errorf("%w, the limit for treating a knapsack as a covering problem; extform knapsep takes any size, "+
			"and extform -pi 1 converts the file", err)
	}
	return m, point, err
}

type liftReport struct {
	Level        int         `json:"pi"`
	Form         string      `json:"form"`
	CoveringRows int         `json:"covering_rows"`
	LiftedRows   int         `json:"lifted_rows"`
	Guarantee    string      `json:"guarantee"`
	Part         *partReport `json:"part,omitempty"`
}

type partReport struct {
	Rows     int  `json:"rows"`
	Columns  int  `json:"columns"`
	Level    int  `json:"pi"`
	Integral bool `json:"integral"`
}

func newLiftReport(p *extform.Plan, opt extform.Options) *liftReport {
	r := &liftReport{Level: opt.Level, Form: opt.Form.String(), CoveringRows: p.CoveringRows, LiftedRows: p.LiftedRows, Guarantee: "whole"}
	if p.Part != nil {
		r.Guarantee, r.Part = "part", (*partReport)(p.Part)
	}
	if p.CoveringRows == 0 || p.Part != nil && p.LiftedRows == 0 {
		r.Guarantee = "none"
	}
	return r
}

// lifted says what a plan lifts, for the start of a summary.
func lifted(p *extform.Plan, opt extform.Options) string {
	if opt.Level == 1 {
		return "level 1"
	}
	return fmt.Sprintf("level %d, %s: lifted %s of %s", opt.Level, opt.Form, grouped(int64(p.LiftedRows)), counted(p.CoveringRows, "covering row"))
}

// explain tells the user where a plan gives less than the whole theorem.
func (s *session) explain(p *extform.Plan, opt extform.Options) {
	switch part := p.Part; {
	case opt.Level == 1:
	case p.CoveringRows == 0:
		s.warn("the model has no covering rows, so nothing is lifted; a covering row says that at least one of some binary columns is 1")
	case part == nil && p.LiftedRows == 0:
		s.warn("nothing is lifted, as the covering rows give the guarantee by themselves")
	case part == nil && opt.Budget > 0:
		s.say("the whole formulation fits the budget")
	case part == nil:
	case part.Integral:
		s.warn("the LP point is already integral on the covering rows, so there is nothing to gain and nothing is lifted")
	case p.LiftedRows == 0:
		s.warn("no disjunction fits the budget, so nothing is lifted")
	default:
		guarantee := fmt.Sprintf("the budget lifts a part of %s and %s; inequalities of pitch at most %d hold if they are valid for that part",
			counted(part.Rows, "row"), counted(part.Columns, "column"), part.Level)
		if p.LiftedRows < part.Rows && opt.Form == extform.Pitch {
			guarantee += " and the first of its rows within their support is lifted"
		} else if p.LiftedRows < part.Rows {
			guarantee += " and have a lifted row within their support"
		}
		s.say(guarantee)
	}
}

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
