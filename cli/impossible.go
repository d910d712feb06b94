package cli

import (
	"fmt"

	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/model"
)

// whyInfeasible names the rows of m that no point within the bounds of the columns
// satisfies. It returns "" if there is none.
func whyInfeasible(m *model.Model) string {
	best := make([][2]float64, len(m.Columns)) // for a negative and for a positive coefficient
	for j, c := range m.Columns {
		best[j] = [2]float64{feasibility.Best(c, -1), feasibility.Best(c, 1)}
	}
	at := func(j int32, a float64) float64 {
		if a < 0 {
			return best[j][0]
		}
		return best[j][1]
	}
	var rows []string
	for i, r := range m.Rows {
		for side := range feasibility.Sides(m, i) {
			if !side.Holds(at) {
				rows = append(rows, r.Name)
				break
			}
		}
	}
	if len(rows) == 0 {
		return ""
	}
	return fmt.Sprintf("the model is infeasible, as %s cannot be satisfied within the bounds of the columns: %s", counted(len(rows), "row"), listed(rows))
}
