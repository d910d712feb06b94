package readers_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

const pointModel = "min\n a + b + c[1] + 2\nst\nend"

var pointOptions = readers.PointOptions{
	File: "p", Aliases: []map[int]string{{2: "c(1)"}}, Added: func(name string) bool { return name == "added" },
}

const coinRows = "      0 b 7 0\n      1 r 7 0\n"

// Each of these holds the point 0.5, 0, 1.
var pointSamples = []string{
	"a 0.5\nc[1] 1\n",
	"name value\nc(1) = 1\na = .5\nadded 9\n",
	"0.5 0 1", "0.5\n0\n1\n", "[0.5, 0, 1]", "0.5,0,1", "\ufeff0.5\t0\r\n1",
	"# Objective value = 3.5\na 0.5\nb 0\nc[1] 1e+00\n",
	"=obj= 3.5\na 0.5\nc[1] 1\n",
	`{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "a", "X": "0.5"}, {"VarName": "c[1]", "X": 1}]}`,
	`<?xml version="1.0" encoding="UTF-16"?><CPLEXSolutions><CPLEXSolution><header solutionStatusString="optimal"/>
	<variable name="a" value="0.5"/><variable name="c(1)" value="1"/></CPLEXSolution><CPLEXSolution/></CPLEXSolutions>`,
	`<CPLEXSolution><variable index="0" value="0.5"/><variable index="1" value="0"/><variable index="2" value="1"/></CPLEXSolution>`,
	"solution status: optimal solution found\nobjective value: 3.5\na 0.5 \t(obj:1)\nc[1] 1 \t(obj:1)\n",
	"Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3.5\n# Columns 3\na 0.5\nb 0\nc[1] 1\n# Rows 1\na 7\n",
	"Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3.5\n# Columns -2\na 0.5 0\nc[1] 1 2\n",
	"Optimal - objective value 3.5\n" + coinRows + "      0 a 0.5 0\n**    2 c[1] 1 0\n",
	"c Status: OPTIMAL\ns bas 0 4 f f 3.5\nj 1 b 0.5 0\nj 2 l 0 1\nj 3 u 1 0\nj 4 s 1 2\ne o f\n",
}

func TestPoints(t *testing.T) {
	m := testkit.Parse(t, pointModel)
	for _, text := range append(pointSamples, gzipped(pointSamples[0])) {
		if p, err := readers.ReadPoint(strings.NewReader(text), m, pointOptions); err != nil || fmt.Sprint(p.Values) != "[0.5 0 1]" {
			t.Errorf("%q: got %v, %v", text, p, err)
		}
	}
	p, err := readers.ReadPoint(strings.NewReader("a 1\nadded 1\nzz 1\n"), m, pointOptions)
	if err != nil || fmt.Sprint(p.Notices) != `[p:3: ignored names that are not columns of the model, 1 in all, such as "zz"]` {
		t.Errorf("got %v, %v", p, err)
	}
	p, err = readers.ReadPoint(strings.NewReader("# Objective value = 3.5\na 0.5\n"), m, pointOptions)
	if err != nil || !strings.Contains(fmt.Sprint(p.Notices), "may be cut short") {
		t.Errorf("half a file: got %v, %v", p, err)
	}
	p, err = readers.ReadPoint(strings.NewReader("solution status: optimal solution found\nobjective value: 2\n"), m, pointOptions)
	if err != nil || fmt.Sprint(p.Values) != "[0 0 0]" {
		t.Errorf("an optimum of zeros: got %v, %v", p, err)
	}
}

func TestNamesThatLookLikeComments(t *testing.T) {
	m := testkit.Parse(t, "NAME\nROWS\n N o\nCOLUMNS\n #1 o 1\n <b> o 1\n # o 0\nENDATA")
	for _, text := range []string{
		"solution status: optimal solution found\nobjective value: 1.5\n#1 1 \t(obj:1)\n<b> 0.5 \t(obj:1)\n",
		"# Objective value = 1.5\n# remark\n#2 is unused\n#1 1\n<b> 0.5\n",
		"<b> 0.5\n#1 = 1\n",
	} {
		if p, err := readers.ReadPoint(strings.NewReader(text), m, readers.PointOptions{}); err != nil || fmt.Sprint(p.Values, p.Notices) != "[1 0.5 0] []" {
			t.Errorf("%q: got %v, %v", text, p, err)
		}
	}
}

func TestPointErrors(t *testing.T) {
	m := testkit.Parse(t, pointModel)
	for text, want := range map[string]string{
		"":           "p: the file gives a value to no column",
		"x 1\ny 2\n": `p:1: no name in the file is a column of the model; the first is "x"`,
		"Optimal - objective value 7\n0 added 1 0\n":   "p: the file gives a value to no column",
		`{"SolutionInfo": {"Status": 2, "ObjVal": 7}}`: "p: the file gives a value to no column",
		"added 1\n":                        "p: the file gives a value to no column",
		"a 1\na 0\n":                       `p:2: column "a" has a second value`,
		"a 1\nb\n":                         `p:2: found "b", want a column and its value`,
		"a nan\n":                          `p:1: found "nan", want a number`,
		"a 0,5\n":                          `p:1: found "0,5": the comma`,
		"0,5 0 1":                          `p:1: found "0,5": the comma`,
		"0.5 0":                            "p: the file has 2 values without names, and the model has 3 columns",
		"0.5 0 1 0":                        "p: the file has 4 values",
		"c[1] 1\nc(1) 0\n":                 "p: the names fit the model in two ways",
		"=infeas=\n":                       "p:1: there is no solution",
		`{"SolutionInfo": {"Status": 3}}`:  `p: there is no solution: the status is "infeasible"`,
		"{\n\"Vars\": [":                   "p:2: this is not a Gurobi JSON solution",
		"<CPLEXSolution>\n<variable name=": "p:3: XML syntax error",
		"Unbounded - objective value 0\n":  `p:1: there is no solution: the status is "Unbounded"`,
		"s bas 0 3 f n 0\n":                "p:1: there is no solution: the LP is unbounded",
		"s mip 0 3 o 0\nj 1 0\nj 2 0\n":    `p:3: the file ends before "e o f"`,
		pointSamples[13][:len("Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3.5\n# Columns 3\na 0.5\n")]: "p:8: the file ends before column 2 of 3",
		`<CPLEXSolution><header solutionStatusString="integer infeasible"/></CPLEXSolution>`:                                       "p:1: there is no solution",
	} {
		_, err := readers.ReadPoint(strings.NewReader(text), m, pointOptions)
		testkit.WantError(t, err, want)
	}
}

func TestSolutionFilesOfRealSolvers(t *testing.T) {
	m := testkit.Load(t, testkit.Data(t, "solutions/tiny.mps"))
	files, err := filepath.Glob(testkit.Data(t, "solutions") + "/*.*.*")
	if err != nil || len(files) < 20 {
		t.Fatalf("found %d files: %v", len(files), err)
	}
	for _, file := range files {
		name := filepath.Base(file)
		p, err := readers.ReadPoint(strings.NewReader(testkit.ReadFile(t, file)), m, readers.PointOptions{File: name})
		if strings.HasPrefix(name, "infeasible") {
			testkit.WantError(t, err, "there is no solution")
			continue
		}
		testkit.Check(t, err)
		want := []float64{0.5, 0.5, 0.5, 0, -1.0 / 3}
		if strings.Contains(name, "-mip") {
			want = []float64{1, 1, 0, 0, -2.0 / 3}
		}
		for j, v := range p.Values {
			testkit.Near(t, name+": "+m.Columns[j].Name, v, want[j], 1e-6)
		}
		if len(p.Notices) > 0 {
			t.Errorf("%s: %v", name, p.Notices)
		}
	}
}
