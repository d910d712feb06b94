package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// These are the steps that the commands which search for cuts share.

func userCutsFlag() cli.Flag {
	return toggle("user-cuts", "put the cuts in a user-cut section, which HiGHS, CBC and GLPK cannot read")
}

const solvingTheLP = "solving the LP"

// liveRounds starts the status line of a search, and returns the function that keeps
// it up to date.
func liveRounds(con *console.Console, m *model.Model) func(tighten.Round) {
	con.TimedStatus(solvingTheLP)
	return func(r tighten.Round) {
		status := boundStatus(m, r.Bound, r.Cuts)
		if r.HasBest {
			status += ", best cover " + valueText(r.Best)
		}
		con.TimedStatus(status)
	}
}

func boundStatus(m *model.Model, bound float64, cuts int) string {
	return fmt.Sprintf("bound %s, %s", boundText(m, bound), counted(cuts, "cut"))
}

// searchError returns the error of a search, which may be nil, as the user should see it.
func (in *input) searchError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.Canceled):
		return errors.New("interrupted")
	}
	return in.fault(err)
}

// withCuts returns the model to write, and the names of the cuts in it. The cuts
// alone keep all columns, in order, but no objective.
func withCuts(m *model.Model, cuts []model.Inequality, merge, userCuts bool) (file *model.Model, names []string) {
	file = m.Clone()
	if !merge {
		file = &model.Model{Name: file.Name, Objective: file.Objective, Columns: file.Columns}
		for j := range file.Columns {
			file.Columns[j].Cost = 0
		}
	}
	kind := model.Constraint
	if userCuts {
		kind = model.UserCut
	}
	return file, file.AddCuts(m, cuts, kind)
}

// endSearch returns the error of a command that went on to write f, whatever the
// failure of its search. Both errors may be nil.
func (f modelFile) endSearch(failure error, cuts int, writeErr error) error {
	if failure == nil || writeErr != nil {
		return errors.Join(failure, writeErr)
	}
	return fmt.Errorf("%w\n%s has the %s found so far", failure, f.Name(), counted(cuts, "cut"))
}

// fellBackOnDP says what happened to a row that was too large for the exact method.
const fellBackOnDP = "cuts may be missed in rows that fell back on the method dp"

// rowsByReason groups the names of rows, in the order in which the reasons first came.
type rowsByReason struct {
	reasons []string
	rows    map[string][]string
}

func (g *rowsByReason) add(reason, row string) {
	if g.rows == nil {
		g.rows = map[string][]string{}
	}
	if g.rows[reason] == nil {
		g.reasons = append(g.reasons, reason)
	}
	g.rows[reason] = append(g.rows[reason], row)
}

// lines says what happened to the rows, in a line for each of the first few reasons.
func (g *rowsByReason) lines(happened string) (lines []string) {
	const shown = 3
	for _, reason := range g.reasons[:min(len(g.reasons), shown)] {
		lines = append(lines, happened+", as "+reason+": "+listed(g.rows[reason]))
	}
	if more := len(g.reasons) - shown; more > 0 {
		lines = append(lines, happened+" for other reasons, which -report lists: "+counted(more, "more row")+" at least")
	}
	return lines
}
