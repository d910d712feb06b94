package cli

import (
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/writers"
)

var solutionFlag = text("solution", "write the best solution to `FILE`, with the names of the input: "+startEndings)

// solutionOptions say where the best solution is written, in terms of the input. The path is empty if
// it is not wanted.
type solutionOptions struct {
	path string
	form writers.StartForm
}

// parseSolution reads -solution. A name without an ending, such as "-", gets lines of a name and a value.
func parseSolution(line *commandLine) solutionOptions {
	path := line.String("solution")
	form, err := writers.StartFormOf(path)
	if ending := filepath.Ext(path); ending == "" {
		form = writers.StartSol
	} else if err != nil {
		line.fail("-solution cannot write " + ending + " files; end the name in " + startEndings)
	}
	return solutionOptions{path, form}
}

// checkNames warns of names that the file cannot carry, and returns an error if two columns would
// become one.
func (o solutionOptions) checkNames(con *console.Console, m *model.Model) error {
	if o.path == "" {
		return nil
	}
	changed := changedNames(m, o.form)
	if len(changed) == 0 {
		return nil
	}
	const remedy = "a name that ends in .csv or .xml keeps them"
	owner := make(map[string]string, len(m.Columns))
	for _, c := range m.Columns {
		written := o.form.Name(c.Name)
		if other, taken := owner[written]; taken {
			return fmt.Errorf("%s cannot tell %q from %q, as it has no blanks in names; %s", o.path, other, c.Name, remedy)
		}
		owner[written] = c.Name
	}
	first := slices.Min(slices.Collect(maps.Keys(changed)))
	con.Warn(fmt.Sprintf("%s gets underscores for the blanks in names such as %q; %s", o.path, m.Columns[first].Name, remedy))
	return nil
}

// changedNames returns the columns of m whose names a form cannot carry, with what it has for them.
func changedNames(m *model.Model, form writers.StartForm) map[int]string {
	changed := map[int]string{}
	for j, c := range m.Columns {
		if written := form.Name(c.Name); written != c.Name {
			changed[j] = written
		}
	}
	return changed
}

// A solutionFile is an output that waits for the best solution. Its File is nil if none is wanted.
type solutionFile struct {
	*outputs.File
	solutionOptions
}

func (o solutionOptions) create(files *outputs.Set) (solutionFile, error) {
	f, err := files.Create(o.path)
	return solutionFile{f, o}, err
}

// write writes a solution of the input, which is nil if none was found, and returns the line of the
// summary that tells of it. If the input is a table, its sites serve within the given distance.
func (f solutionFile) write(p process, in *input, within float64, point []float64) ([]string, error) {
	switch {
	case f.File == nil:
		return nil, nil
	case point == nil:
		leaveUnwritten(p, f.File, noSolution)
		return nil, nil
	case f.form != writers.StartCSV:
		return []string{"wrote the best solution to " + f.Name()}, writers.WriteOwnStart(f, in.model, point, f.form)
	case in.table == nil:
		return []string{"wrote the columns that are not 0 to " + f.Name()}, writers.WriteOwnStart(f, in.model, point, f.form)
	}
	told, err := writeSites(f.File, in.table, within, point)
	return []string{told}, err
}

// completeSites makes a point of the model m of a table from its values for the new sites, which are
// all that people list. The built sites are open, and a client counts if an open site serves it.
func completeSites(t *siting.Table, m *model.Model, point []float64) {
	for j, site := range t.Sites {
		if site.Built {
			point[j] = 1
		}
	}
	for i := range len(point) - len(t.Sites) { // the clients have the other columns, and the first rows
		served := len(t.Sites) + i
		if point[served] = 1; !feasibility.Satisfies(m, i, point) {
			point[served] = 0
		}
	}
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
