package writers_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

var startForms = []writers.StartForm{writers.StartSol, writers.StartGurobi, writers.StartCPLEX, writers.StartCBC}

func startText(t *testing.T, m *model.Model, point []float64, form writers.StartForm, opt writers.Options) string {
	t.Helper()
	var b strings.Builder
	testkit.Check(t, writers.WriteStart(&b, m, point, form, opt))
	return b.String()
}

func TestTheTextOfEachStart(t *testing.T) {
	m := &model.Model{Name: "a&b", Constant: 10, Columns: []model.Column{
		model.Binary("x[1]", 2), model.Binary("Names", 3), model.Continuous("#<y>", -1),
	}}
	point := []float64{1, math.Copysign(0, -1), 0.25}
	for _, c := range []struct {
		form   writers.StartForm
		format writers.Format
		want   string
	}{
		{writers.StartSol, writers.MPS, "=obj= 11.75\nx[1] 1\n Names 0\n#<y> 0.25\nobjconst 1\n"},
		{writers.StartSol, writers.LP, "=obj= 11.75\nx(1) 1\n Names 0\nn_#_y_ 0.25\nobjconst 1\n"},
		{writers.StartGurobi, writers.MPS, "# Objective value = 11.75\nx[1] 1\nNames 0\n #<y> 0.25\nobjconst 1\n"},
		{writers.StartCBC, writers.MPS, "Feasible - objective value 11.75\n0 x[1] 1 0\n1 Names 0 0\n2 #<y> 0.25 0\n3 objconst 1 0\n"},
		{writers.StartCPLEX, writers.MPS, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2">
 <CPLEXSolution version="1.2">
  <header problemName="a&amp;b" solutionName="extform" objectiveValue="11.75"/>
  <variables>
   <variable name="x[1]" index="0" value="1"/>
   <variable name="Names" index="1" value="0"/>
   <variable name="#&lt;y&gt;" index="2" value="0.25"/>
   <variable name="objconst" index="3" value="1"/>
  </variables>
 </CPLEXSolution>
</CPLEXSolutions>
`},
	} {
		if got := startText(t, m, point, c.form, writers.Options{Format: c.format, Compression: writers.Gzip}); got != c.want {
			t.Errorf("%v, for %v: got\n%s\nwant\n%s", c.form, c.format, got, c.want)
		}
	}
}

// headingNames look like a line of a solution file that is not a column's.
var headingNames = strings.Fields(`Status:x name_1 Names endata2 =obj=x =infeas= <a {a #1 Objective 0 12`)

func startNames() []string { return append(awkwardNames(), headingNames...) }

func TestStartsAreReadBack(t *testing.T) {
	lists := [][]string{startNames()}
	for _, name := range headingNames { // the first lines decide how a file is read
		lists = append(lists, []string{name, "x", name})
	}
	for _, names := range lists {
		m, point := &model.Model{Constant: -4}, []float64{}
		for j, name := range names {
			m.AddColumn(model.Continuous(name, 3))
			point = append(point, float64((j+1)%3)*1e-7/3)
		}
		want := append(slices.Clone(point), 1)
		for _, format := range formats {
			opt := writers.Options{Format: format}
			written := testkit.Parse(t, testkit.Text(t, m, opt))
			for _, form := range startForms {
				text := startText(t, m, point, form, opt)
				p, err := readers.ReadPoint(strings.NewReader(text), written, readers.PointOptions{})
				if err != nil || !slices.Equal(p.Values, want) || len(p.Notices) > 0 {
					t.Errorf("got %v, %v, want %v from\n%s", p, err, want, text)
				}
			}
		}
	}
}

func TestOnlyAMaximumForCBCNeedsCaution(t *testing.T) {
	for _, form := range startForms {
		for _, maximize := range []bool{false, true} {
			if got := form.Caution(&model.Model{Maximize: maximize}); (got != "") != (maximize && form == writers.StartCBC) {
				t.Errorf("%v, maximize %v: got %q", form, maximize, got)
			}
		}
	}
}

func TestTheFormOfAStartFromAPathOrASolver(t *testing.T) {
	for path, want := range map[string]writers.StartForm{
		"a.sol": writers.StartSol, "d.xml/A.MST": writers.StartGurobi, "a.mst.xml": writers.StartCPLEX,
		"a.cbc": writers.StartCBC, "a.txt": writers.StartCBC,
	} {
		if got, err := writers.StartFormOf(path); got != want || err != nil {
			t.Errorf("%s is for %v, %v; want %v", path, got, err, want)
		}
	}
	for _, path := range []string{"", "-", "sol", "a.sol.gz", "d.sol/a"} {
		_, err := writers.StartFormOf(path)
		testkit.WantError(t, err, "end it in .sol for SCIP and HiGHS, .mst for Gurobi, .xml for CPLEX, .cbc or .txt for CBC")
	}
	for solver, want := range map[string]writers.StartForm{
		"scip": writers.StartSol, "HiGHS": writers.StartSol, "gurobi": writers.StartGurobi, "CPLEX": writers.StartCPLEX, "cbc": writers.StartCBC,
	} {
		if got, err := writers.ParseStartForm(solver); got != want || err != nil {
			t.Errorf("%s reads the form of %v, %v; want %v", solver, got, err, want)
		}
	}
	_, err := writers.ParseStartForm("glpk")
	testkit.WantError(t, err, `for "glpk"; want scip, highs, gurobi, cplex or cbc`)
}

func TestBadStartsAreRefusedBeforeAnythingIsWritten(t *testing.T) {
	m := &model.Model{Columns: []model.Column{model.Binary("x", 1)}}
	lifted, _ := withBlocks(1, 1, 1, 2)
	for _, c := range []struct {
		m     *model.Model
		point []float64
		form  writers.StartForm
		want  string
	}{
		{m, []float64{1, 0}, writers.StartSol, "the start has 2 values, and the model has 1 columns"},
		{m, []float64{math.NaN()}, writers.StartCBC, "column x the value NaN"},
		{m, []float64{inf}, writers.StartCPLEX, "column x the value +Inf"},
		{m, []float64{1}, 9, "StartForm(9) is not a form"},
		{lifted, make([]float64, len(lifted.Columns)), writers.StartSol, "lifted model"},
	} {
		var b strings.Builder
		testkit.WantError(t, writers.WriteStart(&b, c.m, c.point, c.form, writers.Options{}), c.want)
		if b.Len() > 0 {
			t.Errorf("wrote %q", b.String())
		}
	}
	if err := writers.WriteStart(&fullDisk{}, m, []float64{1}, writers.StartSol, writers.Options{}); err == nil {
		t.Error("a full disk gave no error")
	}
}
