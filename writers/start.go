package writers

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/model"
)

// StartForm is a file format for a MIP start. No one text suits all solvers.
type StartForm int

// The forms of a start.
const (
	StartSol    StartForm = iota // MIPLIB's solution format, for SCIP and HiGHS
	StartGurobi                  // Gurobi's MST
	StartCPLEX                   // CPLEX's MST, which is XML
	StartCBC                     // CBC's own solution format
	StartCSV                     // for people: the columns that are not 0, under their own names
)

// startForms says who reads each form, and which extensions stand for it. CPLEX
// also calls its files .mst, so that takes [ParseStartForm].
var startForms = [...]struct {
	solvers, extensions []string
	write               func(*bufio.Writer, *start)
}{
	StartSol:    {[]string{"SCIP", "HiGHS"}, []string{".sol"}, writeSolStart},
	StartGurobi: {[]string{"Gurobi"}, []string{".mst"}, writeGurobiStart},
	StartCPLEX:  {[]string{"CPLEX"}, []string{".xml"}, writeCPLEXStart},
	StartCBC:    {[]string{"CBC"}, []string{".cbc", ".txt"}, writeCBCStart},
	StartCSV:    {nil, []string{".csv"}, writeCSVStart},
}

func (f StartForm) known() bool { return 0 <= f && int(f) < len(startForms) }

// String says who reads the form, as in "SCIP and HiGHS" or "people".
func (f StartForm) String() string {
	if !f.known() {
		return fmt.Sprintf("StartForm(%d)", int(f))
	}
	return cmp.Or(strings.Join(startForms[f].solvers, " and "), "people")
}

// ParseStartForm returns the form that a solver reads. The name is gurobi, cplex,
// scip, highs or cbc, in any case.
func ParseStartForm(solver string) (StartForm, error) {
	var choices []string
	for f, form := range startForms {
		for _, name := range form.solvers {
			if strings.EqualFold(name, solver) {
				return StartForm(f), nil
			}
			choices = append(choices, strings.ToLower(name))
		}
	}
	last := len(choices) - 1
	return 0, fmt.Errorf("there is no form of start for %q; want %s or %s", solver, strings.Join(choices[:last], ", "), choices[last])
}

// StartFormOf returns the form that the extension of path stands for: .sol for
// SCIP and HiGHS, .mst for Gurobi, .xml for CPLEX, .cbc or .txt for CBC, and .csv
// for people.
func StartFormOf(path string) (StartForm, error) {
	extension := strings.ToLower(filepath.Ext(path))
	var choices []string
	for f, form := range startForms {
		if slices.Contains(form.extensions, extension) {
			return StartForm(f), nil
		}
		choices = append(choices, strings.Join(form.extensions, " or ")+" for "+StartForm(f).String())
	}
	return 0, fmt.Errorf("the name %q does not say which solver the start is for; end it in %s", path, strings.Join(choices, ", "))
}

// Caution returns what a user has to know before a solver gets a start for m in this
// form, or "" if there is nothing.
func (f StartForm) Caution(m *model.Model) string {
	// CBC takes the value of the start with the wrong sign, and cuts off by it.
	if f == StartCBC && m.Maximize {
		return "the model maximises, and CBC 2.10 may then call the start optimal when it is not; " +
			"negate the costs and minimise, or run CBC without the start"
	}
	return ""
}

// Name returns the name of a column as this form has it. White space becomes an underscore
// in the forms that set their fields apart by blanks.
func (f StartForm) Name(name string) string {
	if f == StartCPLEX || f == StartCSV {
		return name
	}
	return underscores.Replace(name)
}

var underscores = strings.NewReplacer(" ", "_", "\t", "_", "\n", "_", "\r", "_", "\v", "_", "\f", "_")

// WriteStart writes point, which has a value for each column of m, as a MIP start
// for the model as [Write] gives it with the same options. So it uses the written
// names, and includes the column that carries a constant. The start itself is
// never compressed. WriteStart does not check that the point is feasible.
// Pass [StartForm.Caution] on to the user.
//
// Zeros are listed too, since Gurobi and CPLEX take a missing value for one that
// they have to find. A model with blocks is refused, as point says nothing of
// their columns.
//
// [StartCSV] is for no solver, and is written as by [WriteOwnStart].
func WriteStart(w io.Writer, m *model.Model, point []float64, form StartForm, opt Options) error {
	if form == StartCSV {
		return WriteOwnStart(w, m, point, form)
	}
	if err := checkStart(m, point, form); err != nil {
		return err
	}
	f, err := newFile(m, opt)
	if err != nil {
		return err
	}
	if len(f.Columns) > len(point) { // the column that carries the constant
		point = append(slices.Clip(point), 1)
	}
	return writeStart(w, f.Model, point, form)
}

// WriteOwnStart is [WriteStart] for the file that m was read from. It keeps the names
// of m, as far as [StartForm.Name] allows, and adds no column for a constant.
func WriteOwnStart(w io.Writer, m *model.Model, point []float64, form StartForm) error {
	if err := checkStart(m, point, form); err != nil {
		return err
	}
	return writeStart(w, m, point, form)
}

func checkStart(m *model.Model, point []float64, form StartForm) error {
	switch {
	case !form.known():
		return fmt.Errorf("%v is not a form of start", form)
	case len(m.Blocks) > 0:
		return errors.New("a start cannot be written for a lifted model, since the added columns have no values")
	case len(point) != len(m.Columns):
		return fmt.Errorf("the start has %d values, and the model has %d columns", len(point), len(m.Columns))
	}
	for j, value := range point {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("the start gives column %s the value %v", m.Columns[j].Name, value)
		}
	}
	return nil
}

// A start is a point of a model, with its numbers as text.
type start struct {
	model, objective string
	columns          []startColumn
}

type startColumn struct{ name, value string }

func writeStart(w io.Writer, m *model.Model, point []float64, form StartForm) error {
	s, objective := &start{model: m.Name}, m.Constant
	for j, c := range m.Columns {
		name := form.Name(cmp.Or(c.Name, "x"+strconv.Itoa(j+1)))
		objective += float64(c.Cost * point[j])
		s.columns = append(s.columns, startColumn{name, string(appendNumber(nil, point[j]))})
	}
	s.objective = string(appendNumber(nil, objective))
	out := bufio.NewWriter(w)
	startForms[form].write(out, s)
	return out.Flush() // it reports the first error of any write
}

// writeSolStart begins with the line by which HiGHS knows the format. SCIP passes
// over it, and also over any line that starts like a heading of MPS.
func writeSolStart(w *bufio.Writer, s *start) {
	fmt.Fprintf(w, "=obj= %s\n", s.objective)
	s.writePairs(w, "name", "endata", "=obj=")
}

// writeGurobiStart begins with the comment that Gurobi's own solutions have.
func writeGurobiStart(w *bufio.Writer, s *start) {
	fmt.Fprintf(w, "# Objective value = %s\n", s.objective)
	s.writePairs(w, "#")
}

// writePairs writes lines of a name and a value. The solver skips a line with one
// of the given starts, in any case, so a blank goes before such a name.
func (s *start) writePairs(w *bufio.Writer, skipped ...string) {
	for _, c := range s.columns {
		indent, lower := "", strings.ToLower(c.name)
		if slices.ContainsFunc(skipped, func(prefix string) bool { return strings.HasPrefix(lower, prefix) }) {
			indent = " "
		}
		fmt.Fprintf(w, "%s%s %s\n", indent, c.name, c.value)
	}
}

// writeCBCStart follows CBC's solutions: a status, then an index, a name, a value
// and a reduced cost. CBC needs the index, but goes by the name.
func writeCBCStart(w *bufio.Writer, s *start) {
	fmt.Fprintf(w, "Feasible - objective value %s\n", s.objective)
	for j, c := range s.columns {
		fmt.Fprintf(w, "%d %s %s 0\n", j, c.name, c.value)
	}
}

// writeCPLEXStart gives each column its name and its index. They agree, since both
// formats keep the order of the columns.
func writeCPLEXStart(w *bufio.Writer, s *start) {
	fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2">
 <CPLEXSolution version="1.2">
  <header problemName="%s" solutionName="extform" objectiveValue="%s"/>
  <variables>
`, escapeXML(s.model), s.objective)
	for j, c := range s.columns {
		fmt.Fprintf(w, "   <variable name=\"%s\" index=\"%d\" value=\"%s\"/>\n", escapeXML(c.name), j, c.value)
	}
	fmt.Fprint(w, "  </variables>\n </CPLEXSolution>\n</CPLEXSolutions>\n")
}

func escapeXML(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}
