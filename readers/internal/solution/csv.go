package solution

import (
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// csvPointHeader is the first line of a start that was written for people.
const csvPointHeader = "name,value"

// readCSVPoint reads lines of a name and a value under [csvPointHeader]. An apostrophe
// before a name only keeps it text in a spreadsheet, unless it is part of a column's name.
func readCSVPoint(src *source.File, m *model.Model) (*solution, error) {
	own := map[string]bool{}
	for _, c := range m.Columns {
		if strings.HasPrefix(c.Name, "'") && !sheet.IsGuarded(c.Name) {
			own[c.Name] = true
		}
	}
	in, s := sheet.NewCSV(src, ','), &solution{mayBeEmpty: true}
	in.Next() // the header
	for r, ok := in.Next(); ok; r, ok = in.Next() {
		if r.Extent() != 2 {
			return nil, src.FaultAt(r.Line, "found "+scan.Quote(strings.Join(r.Cells, ","))+", want a column and its value")
		}
		v, err := scan.Number([]byte(r.Cells[1]))
		if err != nil {
			return nil, src.FaultAt(r.Line, err.Error())
		}
		name := r.Cells[0]
		if !own[name] {
			name = strings.TrimPrefix(name, "'")
		}
		if src.Book(solutionEntryBytes + len(r.Cells[0])) {
			s.entries = source.Push(s.entries, solutionEntry{name, v, r.Line})
		}
	}
	return s, src.Err
}
