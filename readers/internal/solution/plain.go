package solution

import (
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/model"
)

// plain reads lines of a name and a value, with the headers and comments of
// Gurobi, SCIP and MIPLIB, or else a list of values.
func (t *solutionText) plain(m *model.Model, marked map[string]bool) {
	data := t.lines[:0]
	for _, l := range t.lines {
		switch {
		case (l.starts("#") || l.starts("=")) && isEntry(l, marked):
			data = append(data, l.entry())
		case l.starts("solution status:"), l.starts("no solution"), l.starts("=infeas="):
			t.status(l, strings.TrimPrefix(l.text, "solution status: "))
		case l.starts("# objective value"), l.starts("objective value:"), l.starts("=obj="):
			t.stateValue(l.lastField())
		case !l.starts("#"):
			data = append(data, l.entry())
		}
	}
	if len(data) > 1 && !slices.ContainsFunc(data[0].fields(), func(f string) bool { return scan.LooksNumeric([]byte(f)) }) &&
		!slices.ContainsFunc(m.Columns, func(c model.Column) bool { return data[0].starts(c.Name+" ") || data[0].text == c.Name }) {
		t.src.Notice(data[0].number, "skipped the title "+scan.Quote(data[0].text))
		data = data[1:]
	}
	if len(data) > 0 && isList(data[0], m) {
		t.list(data)
		return
	}
	for _, l := range data {
		t.add(l, 0, -1, -1)
	}
}

// entry returns l without an equals sign, and without SCIP's note of the cost.
func (l textLine) entry() textLine {
	l.text, _, _ = strings.Cut(strings.Replace(l.text, " = ", " ", 1), " (obj:")
	return l
}

// markedNames returns the names of columns that start like a comment, JSON, XML
// or a heading of MIPLIB or GLPK.
func markedNames(m *model.Model, opt Options) map[string]bool {
	marked := map[string]bool{}
	note := func(name string) {
		if strings.IndexAny(name, "#{<=") == 0 || (textLine{text: name}).starts(glpkStatus) {
			marked[name] = true
		}
	}
	for _, c := range m.Columns {
		note(c.Name)
	}
	for _, alias := range opt.Aliases {
		for _, name := range alias {
			note(name)
		}
	}
	return marked
}

// isEntry reports whether a line that starts like a comment or a heading gives the
// value of a column.
func isEntry(l textLine, marked map[string]bool) bool {
	entry := l.entry()
	name := strings.TrimSuffix(entry.text, " "+entry.lastField())
	return marked[name] && name != entry.text && (name != "#" || scan.LooksNumeric([]byte(entry.lastField()))) || strings.Contains(l.text, " (obj:")
}

// isList reports whether the first line of a file starts with a value and not
// with the name of a column.
func isList(first textLine, m *model.Model) bool {
	fields := first.fields()
	named := len(fields) == 2 && slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Name == fields[0] })
	return !named && (first.starts("[") || scan.LooksNumeric([]byte(fields[0])))
}

// list reads values with blanks between. A comma separates them too if a blank
// follows it, or if some value has a decimal point.
func (t *solutionText) list(data []textLine) {
	t.unnamed = true
	separators := strings.NewReplacer(", ", " ", "[", " ", "]", " ")
	if slices.ContainsFunc(data, func(l textLine) bool { return strings.Contains(l.text, ".") }) {
		separators = strings.NewReplacer(",", " ", "[", " ", "]", " ")
	}
	for _, l := range data {
		for field := range strings.FieldsSeq(separators.Replace(l.text + " ")) {
			if t.err != nil || !t.src.Book(solutionEntryBytes) {
				return
			}
			t.add(textLine{l.number, field}, 0, 0, 0)
		}
	}
}
