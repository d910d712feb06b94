package readers_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
)

const gurobiHeader = "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"

// randomModel has a column for each name, in the objective and in some rows.
func randomModel(rng *rand.Rand, names []string) *model.Model {
	coefficient := func() float64 { return []float64{1, 1, -1, 2, 3, -4, 2.5}[rng.IntN(7)] }
	m := &model.Model{}
	for _, name := range names {
		c := model.Continuous(name, coefficient())
		switch rng.IntN(6) {
		case 0:
			c = model.Binary(name, c.Cost)
		case 1:
			c.Upper = 4
		}
		m.AddColumn(c)
	}
	for i := range 1 + rng.IntN(3) {
		var index []int32
		var value []float64
		for _, j := range rng.Perm(len(names))[:1+rng.IntN(len(names))] {
			index, value = append(index, int32(j)), append(value, coefficient())
		}
		m.AddRow(model.AtLeast(fmt.Sprint("R", i), coefficient()), index, value)
	}
	return m
}

// An lpStyle is the blanks that a writer puts around signs, after coefficients and
// around comparisons, and its label for the objective.
type lpStyle struct{ sign, times, sense, label string }

var gurobiStyle = lpStyle{" ", " ", " ", ""}

func (s lpStyle) write(m *model.Model) string {
	term := func(first bool, v float64, name string) (text string) {
		if v < 0 {
			text, v = s.sign+"-"+s.sign, -v
		} else if !first {
			text = s.sign + "+" + s.sign
		}
		if v != 1 {
			text += fmt.Sprint(v, s.times)
		}
		return text + name
	}
	text, bounds, binaries := "Minimize\n "+s.label+" ", "", ""
	for j, c := range m.Columns {
		text += term(j == 0, c.Cost, c.Name)
		if c.Integer {
			binaries += " " + c.Name
		} else if c.Upper == 4 {
			bounds += " " + c.Name + s.sense + "<=" + s.sense + "4\n"
		}
	}
	text += "\nSubject To\n"
	for i, row := range m.Rows {
		text += " " + row.Name + ": "
		index, value := m.Matrix.Line(i)
		for k, j := range index {
			text += term(k == 0, value[k], m.Columns[j].Name)
		}
		text += fmt.Sprint(s.sense, ">=", s.sense, row.Lower, "\n")
	}
	return text + "Bounds\n" + bounds + "Binaries\n" + binaries + "\nEnd\n"
}

// An outcome is how a text was read. A silent misread fails the test instead.
type outcome int

const (
	right outcome = iota
	warned
	refused
)

func readAs(t *testing.T, text string, want *model.Model) outcome {
	t.Helper()
	res, err := read(text)
	switch {
	case err != nil:
		testkit.WantError(t, err, "as Gurobi writes")
		return refused
	case show(res.Model) == show(want):
		return right
	case !strings.Contains(fmt.Sprint(res.Notices), "as Gurobi writes"):
		t.Errorf("read\n%s\nin silence as\n%s", text, show(res.Model))
	}
	return warned
}

func TestRandomModelsInGurobisStyle(t *testing.T) {
	shapes := []string{
		"flow_%d-%d", "%d_a%d", "%d,%d", "x[%d,%d]", "x[%d,-%d]", "(%d,-%d)", "[%d,%d]", "%d-%d", "%da%d", "a%d-b%d", "t%d+%d",
		"a%d+b%d", "a%d->b%d", "%d.%d.1", "y(i=%d,j=%d)", "p%d:%d", "a%d*b%d", "x%d_%d", "-%d_%d", "%d/%d", "n%d-%d-x", "%de_%d",
	}
	var outcomes [3]int
	for seed := range testkit.Scale[uint64](100, 1000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var names []string
		for shape := shapes[rng.IntN(len(shapes))]; len(names) < 2+int(seed%4); {
			if name := fmt.Sprintf(shape, rng.IntN(3), rng.IntN(4)); !slices.Contains(names, name) {
				names = append(names, name)
			}
			if rng.IntN(4) == 0 {
				shape = shapes[rng.IntN(len(shapes))]
			}
		}
		m := randomModel(rng, names)
		text := gurobiStyle.write(m)
		wantModel(t, gurobiHeader+text, show(m))
		outcomes[readAs(t, text, m)]++
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	t.Log(outcomes)
	if outcomes[right] < testkit.Scale(90, 900) {
		t.Errorf("without the header, right, warned and refused are %v", outcomes)
	}
}

func TestRandomModelsWithoutBlanks(t *testing.T) {
	var outcomes [3]int
	for seed := range testkit.Scale[uint64](100, 1000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		blank := func() string { return strings.Repeat(" ", rng.IntN(2)) }
		names := [][]string{{"x", "y", "z", "w"}, {"x1", "x2", "x3", "x4"}, {"a_1", "a_2", "b(1,2)", "c[3]"}}[rng.IntN(3)]
		m := randomModel(rng, names[:2+rng.IntN(3)])
		text := lpStyle{blank(), blank(), blank(), []string{"", "obj:"}[rng.IntN(2)]}.write(m)
		if got := readAs(t, text, m); got == warned || t.Failed() {
			t.Fatalf("seed %d: misread\n%s", seed, text)
		} else {
			outcomes[got]++
		}
	}
	t.Log(outcomes)
	if outcomes[right] < testkit.Scale(97, 970) {
		t.Errorf("right, warned and refused are %v", outcomes)
	}
}

func TestGurobisNames(t *testing.T) {
	for text, want := range map[string]string{
		"Minimize\n  3 f_1-2 + 2 f_1-3\nSubject To\n n: f_1-2 + f_1-3 >= 1.5\nBounds\nEnd": "min 0; f_1-2 costs 3 in 0..Inf; f_1-3 costs 2 in 0..Inf; n: f_1-2 f_1-3 in 1.5..Inf",
		"Minimize\n  2_a + 3_a\nSubject To\n n: 2_a >= 1\nBounds\nEnd":                     "min 0; 2_a costs 1 in 0..Inf; 3_a costs 1 in 0..Inf; n: 2_a in 1..Inf",
	} {
		wantModel(t, gurobiHeader+text, want)
		wantModel(t, text, want, "as one name, since the file is laid out as Gurobi writes it")
	}
	wantModel(t, "min\n o: 3 0,1 + a-b\nst\n a:b: 0,1 >= 1\nbinary\n a-b\nend", "min 0; 0,1 costs 3 in 0..Inf; a-b costs 1; a:b: 0,1 in 1..Inf")
}

func TestArithmeticNeedsNoBlanks(t *testing.T) {
	const columns = "min 0; x costs 2 in 0..Inf; y costs 3 in 0..Inf; "
	wantModel(t, "min\n 2x+3y\nst\n c: x-y-1 >= 0\nend", columns+"c: x -1*y in 1..Inf")
	wantModel(t, "min\n 2x + 3y\nst\n c: x + y >= 1\nend", columns+"c: x y in 1..Inf")
	wantModel(t, "min\n 2x + 3y\nst\n c: 4x + 5y >= 1\nend", columns+"c: 4*x 5*y in 1..Inf", `f:2: read "2x" as arithmetic`)
}

func TestLinesAddedToAFileOfGurobi(t *testing.T) {
	const start, columns = gurobiHeader + "Minimize\n  x + y\nSubject To\n", "min 0; x costs 1 in 0..Inf; y costs 1 in 0..Inf; "
	wantModel(t, start+" c:x + y >= 1\n d: 1 <= x <= 2\nEnd", columns+"c: x y in 1..Inf; d: x in 1..2")
	wantModel(t, start+" c: x+y>=1\nEnd", columns+"c: x y in 1..Inf", `f:6: read "x+y>=1" as arithmetic`)
	wantModel(t, start+" c: x+y >= 1\nEnd", columns+"x+y costs 0 in 0..Inf; c: x+y in 1..Inf", `f:6: read "x+y" as one name`)
}

func TestWordsThatCouldMeanEither(t *testing.T) {
	wantErrors(t, map[string]string{
		"min\n o: 3 f_1-2 + 2 f_1-3\nst\n f_1-2 + f_1-3 >= 1\nend":              `f:2: "f_1-2" could be one name or arithmetic`,
		"Minimize\n  1a + 2a\nSubject To\n c: 1a + 2a >= 1\nBounds\nEnd":        `f:2: "1a" could be one name or arithmetic`,
		"Minimize\n  3 a-b + a-c\nSubject To\n c: a-b >= 1\nBounds\nEnd":        `f:2: "a-b" could be one name or arithmetic`,
		gurobiHeader + "Minimize\n  x\nSubject To\n c: x + 2 >= 1\nEnd":         "f:6: a bare number on the left of a row could be",
		gurobiHeader + "Minimize\n  3 1 + 2 2\nSubject To\n c: 1 + 2 >= 1\nEnd": `f:4: found the number "1" after a number`,
		// Slips in arithmetic do not make names.
		"min\n 2*x + 3*y\nst\n c: 2*x >= 1\nbounds\nend":       `f:2: found "*x + 3*y"`,
		"min\n x^2\nst\n c: x >= 1\nbounds\nend":               "f:2: the model has quadratic terms",
		"min\n o: x+y\nst\n c: x >= 1\nbounds\n x+y <= 4\nend": `f:6: found "+", want <=`,
	})
}

func TestAnInequalityOverGurobisNames(t *testing.T) {
	m := testkit.Parse(t, gurobiHeader+"Minimize\n f + f-2 + 2_a + 0,1\nSubject To\nEnd")
	a, b, err := readers.ReadInequality("f-2 + 3 2_a + 0,1 + 5f >= 1", m)
	if got := fmt.Sprint(a, b, err); got != "[5 1 3 1] 1 <nil>" {
		t.Errorf("got %s", got)
	}
}
