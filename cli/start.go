package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/writers"
)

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

// writeStart writes a solution of the input, and returns the line of the summary that
// tells of it. The start is for the written model, unless that has only the cuts.
func (o tightenOptions) writeStart(con *console.Console, f *outputs.File, in *input, written *model.Model, point []float64) (string, error) {
	told := fmt.Sprintf("wrote the best cover to %s, as a start for %v", f.Name(), o.startForm)
	switch {
	case o.startForm == writers.StartCSV && in.table != nil:
		return writeSites(f, in.table, o.question.Within, point)
	case o.startForm == writers.StartCSV:
		return "wrote the columns that are not 0 to " + f.Name(), writers.WriteOwnStart(f, in.model, point, o.startForm)
	case !o.cutsOnly:
		return told, writers.WriteStart(f, written, point, o.startForm, o.output.encoding)
	case in.layout != readers.MPS && in.layout != readers.LP: // a solver gets such a model only as we write it
		return told, writers.WriteStart(f, in.model, point, o.startForm, o.output.encoding)
	}
	blank := slices.IndexFunc(in.model.Columns, func(c model.Column) bool { return strings.Contains(c.Name, " ") })
	if blank >= 0 && o.startForm != writers.StartCPLEX {
		con.Warn(fmt.Sprintf("the start has underscores for the blanks in names such as %q, so a solver may not match it to %s; "+
			"without -cuts-only the names agree", in.model.Columns[blank].Name, in.name))
	}
	return told, writers.WriteOwnStart(f, in.model, point, o.startForm)
}

// writeSites lists the sites that are open in a solution, but for those that serve nobody new.
func writeSites(f *outputs.File, t *siting.Table, within float64, point []float64) (string, error) {
	reach, err := t.Reach(within)
	if err != nil {
		return "", err
	}
	open := make([]bool, len(t.Sites))
	for j := range open {
		open[j] = point[j] > 0.5
	}
	t.CloseNeedless(reach, open)
	var sites []int
	built := 0
	for j, site := range t.Sites {
		if open[j] {
			sites = append(sites, j)
		}
		if site.Built {
			built++
		}
	}
	what := counted(len(sites)-built, "chosen site")
	if built > 0 {
		what += " and the " + counted(built, "built one")
	}
	return fmt.Sprintf("wrote the %s to %s", what, f.Name()), listSites(f, t, sites)
}

// listSites writes some sites of a table as a start in CSV.
func listSites(w io.Writer, t *siting.Table, sites []int) error {
	listed := &model.Model{}
	for _, j := range slices.Sorted(slices.Values(sites)) {
		listed.AddColumn(model.Binary(t.Sites[j].Label, 0))
	}
	return writers.WriteOwnStart(w, listed, slices.Repeat([]float64{1}, len(sites)), writers.StartCSV)
}
