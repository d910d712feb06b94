package cli

import (
	"io"

	"github.com/extform/extform/locate"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/writers"
)

// writeSolution writes the open sites under their labels. In a solver's form they are a solution of the model
// that the other commands make of the table. For the least radius, that is the model of the cheapest sites.
func (p plan) writeSolution(w io.Writer, form writers.StartForm) (err error) {
	if form == writers.StartCSV {
		return listSites(w, p.table, p.open)
	}
	m := siteColumns(p.table)
	if p.Goal == locate.MostWeight {
		if m, _, err = p.table.Model(p.Question); err != nil {
			return err
		}
	}
	point := make([]float64, len(m.Columns))
	for _, j := range p.Chosen {
		point[j] = 1
	}
	completeSites(p.table, m, point)
	return writers.WriteOwnStart(w, m, point, form)
}

// siteColumns returns the model of the cheapest sites without its rows, of which some may be impossible.
func siteColumns(t *siting.Table) *model.Model {
	m := &model.Model{}
	for _, site := range t.Sites {
		m.AddColumn(model.Binary(site.Label, site.Cost))
	}
	return m
}
