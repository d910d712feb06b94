package cli

import (
	"fmt"
	"slices"

	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

// startEndings say which form of a solution each ending of a name stands for.
const startEndings = ".sol for HiGHS and SCIP, .cbc for CBC, .mst for Gurobi, .xml for CPLEX, .csv for people"

var startForFlag = oneOf([]string{"cbc", "cplex", "gurobi", "highs", "scip"}, "start-for", "",
	"write the start for this `SOLVER`: cbc, cplex, gurobi, highs or scip (default: by the ending of the start's name)")

// parseStartForm returns the form of a start: as the flag says, else as its name ends.
func parseStartForm(line *commandLine, path string) writers.StartForm {
	form, err := writers.StartFormOf(path)
	if line.IsSet("start-for") {
		form, err = writers.ParseStartForm(startForFlag.parse(line))
	}
	if err != nil {
		line.fail(err.Error() + "; or name the solver with -start-for")
	}
	return form
}

// writeStart writes a solution of the input, which is nil if none was found, and returns the line of the
// summary that tells of it. The start is for the written model, unless that has only the cuts.
func (o tightenOptions) writeStart(p process, f *outputs.File, in *input, written *model.Model, point []float64) ([]string, error) {
	if f == nil || point == nil || o.startForm == writers.StartCSV { // no solver's names are needed
		return solutionFile{f, solutionOptions{o.startPath, o.startForm}}.write(p, in, o.question.Within, point)
	}
	told := []string{fmt.Sprintf("wrote the best cover to %s, as a start for %v", f.Name(), o.startForm)}
	switch {
	case !o.cutsOnly:
		return told, writers.WriteStart(f, written, point, o.startForm, o.output.encoding)
	case in.layout != readers.MPS && in.layout != readers.LP: // a solver gets such a model only as we write it
		return told, writers.WriteStart(f, in.model, point, o.startForm, o.output.encoding)
	}
	if blank := slices.IndexFunc(in.model.Columns, func(c model.Column) bool { return o.startForm.Name(c.Name) != c.Name }); blank >= 0 {
		p.console.Warn(fmt.Sprintf("the start has underscores for the blanks in names such as %q, so a solver may not match it to %s; "+
			"without -cuts-only the names agree", in.model.Columns[blank].Name, in.name))
	}
	return told, writers.WriteOwnStart(f, in.model, point, o.startForm)
}
