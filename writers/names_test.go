package writers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

func TestRenames(t *testing.T) {
	long := strings.Repeat("a", 101)
	cases := []struct{ name, mps, lp string }{ // "" if it stays
		{"x_1.b(2,3)#4", "", ""},
		{"_C1", "", ""},
		{"x[1]", "", "x(1)#2"},
		{"x(1)", "", ""},
		{"y[a,b]", "", "y(a,b)"},
		{"e1", "", "n_e1"},
		{"End", "", "n_End"},
		{"inflow", "", "n_inflow"},
		{"1st", "", "n_1st"},
		{"Name", "n_Name", ""},
		{"$x", "n_$x", "n_$x"},
		{"my var", "my_var", "my_var"},
		{"my-var", "", "my_var#2"},
		{"a\nENDATA", "a_ENDATA", "a_ENDATA"},
		{"größe", "", "gr__e"},
		{"w1 2", "w1_2#2", "w1_2#2"},
		{"_C1", "_C1#2", "_C1#2"},
		{long, long[:90], long[:90]},
		{long + "b", long[:90] + "#2", long[:90] + "#2"},
	}
	m := &model.Model{}
	for _, c := range cases {
		m.AddColumn(model.Binary(c.name, 1))
	}
	for _, format := range formats {
		var want []writers.Rename
		for j, c := range cases {
			if to := []string{c.mps, c.lp}[format]; to != "" {
				want = append(want, writers.Rename{Column: true, Index: j, From: c.name, To: to})
			}
		}
		if got := writers.Renames(m, format); !slices.Equal(got, want) {
			t.Errorf("%v: got\n%v\nwant\n%v", format, got, want)
		}
	}
}

// awkwardNames has keywords, the names that the writers use themselves, and each
// punctuation mark alone, first and inside a name.
func awkwardNames() []string {
	names := strings.Fields(`name NAME objsense OBJSENSE ROWS COLUMNS RHS RANGES BOUNDS ENDATA MARKER 'MARKER' RHS2 BND RNG
		N G UP FR MAX MIN FREE free obj objconst pad st ST s.t. end bin binary gen general int integer bounds bound min max
		subject to such that sos semi user cuts lazy inf infinity inflow nan nano e e1 E5 d1 1 1e5 .5 x[1] größe S1 S2
		QMATRIX SOS SETS INDICATORS USERCUTS LAZYCONS OBJNAME maximise minimum declarations init`)
	for _, mark := range "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \t\n" {
		names = append(names, string(mark), string(mark)+"a", "a"+string(mark)+"b", "a"+string(mark))
	}
	return append(names, strings.Repeat("x", 100), strings.Repeat("y", 300), "bad\xffbyte")
}

// Each column has its own cost and bound, and a row of the same name holds it at
// its own value, so that any mix-up changes the optimum.
func TestSolversReadAwkwardNames(t *testing.T) {
	solvers := testkit.Solvers(t, "cbc", "glpsol")
	m := &model.Model{Name: "two\nlines", Objective: "RHS", Constant: 0.5}
	want := m.Constant
	for k, name := range awkwardNames() {
		v := float64(k + 1)
		j := m.AddColumn(model.Column{Name: name, Lower: -1, Upper: v + 1, Cost: 1 + v/8, Integer: k%2 == 0})
		m.AddRow(model.Row{Name: name, Lower: v, Upper: v + 5}, []int32{j}, nil)
		want += v * (1 + v/8)
	}
	for _, format := range formats {
		path := testkit.Save(t, m, writers.Options{Format: format})
		for _, solver := range solvers {
			testkit.Near(t, fmt.Sprint(solver, " on ", format), testkit.Solve(t, solver, path), want, 1e-8)
		}
		if got := testkit.Load(t, path); len(got.Columns) != len(m.Columns)+1 {
			t.Errorf("%v: read %d columns back, want %d", format, len(got.Columns), len(m.Columns)+1)
		}
	}
}
