package readers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// wantModel reads text, and checks the model and that there is one notice with each
// of the given texts.
func wantModel(t *testing.T, text, want string, notices ...string) {
	t.Helper()
	res, err := read(text)
	testkit.Check(t, err)
	if got, want := show(res.Model), strings.Join(strings.Fields(want), " "); got != want {
		t.Errorf("read\n%s\nwant\n%s\nfrom\n%s", got, want, text)
	}
	for k, notice := range notices {
		if len(res.Notices) <= k || !strings.Contains(res.Notices[k], notice) {
			t.Errorf("want the notice %q in %q", notice, res.Notices)
		}
	}
	if len(res.Notices) > len(notices) {
		t.Errorf("surplus notices in %q", res.Notices)
	}
}

const everyBound = `* comment
NAME
ROWS
 N obj
COLUMNS
 up obj 1
 neg obj 1
 kept obj 1
 lo obj 1
 fx obj 1
 fr obj 1
 mi obj 1
 bv obj 1
 li obj 1
 ui obj 1
 huge obj 1
 M1 'MARKER' 'INTORG'
 plain obj 1
 lower obj 1
 pl obj 1
 M2 'MARKER' 'INTEND'
 after obj 0 $ empty column
BOUNDS
 UP B up 4
 UP B neg -2
 LO B kept 0
 UP B kept -2
 LO lo -1
 FX B fx 2.5
 FR B fr
 MI mi
 BV B bv 1
 LI B li 2
 UI B ui 3
 LO B huge -1e30
 UP B huge Infinity
 LO B lower 2
 PL B pl
 UP OTHER up 9
ENDATA
`

func TestMPSBounds(t *testing.T) {
	wantModel(t, everyBound, `min 0; up costs 1 in 0..4; neg costs 1 in -Inf..-2; kept costs 1 in 0..-2; lo costs 1 in -1..Inf;
		fx costs 1 in 2.5..2.5; fr costs 1 in -Inf..Inf; mi costs 1 in -Inf..Inf; bv costs 1; li costs 1 in 2..Inf int;
		ui costs 1 in 0..3 int; huge costs 1 in -Inf..Inf; plain costs 1; lower costs 1 in 2..Inf int; pl costs 1 in 0..Inf int;
		after costs 0 in 0..Inf`, `a further set "OTHER"`, `"neg" has a negative upper bound`)
}

const everyRow = `NAME rows
OBJSENSE MAXIMIZE
OBJNAME
 profit
ROWS
 N other
 N profit
 G g
 L l
 E up
 E down
 E e
USERCUTS
 L cut
LAZYCONS
 G lazy
COLUMNS
x other 9 profit 2
x g 1 l 0
x cut 1 lazy -1
RHS
 profit 7 g 1
 RHS l 2 up 3
 RHS down 4 other 5
RANGES
 R g -10 l -10
 R up 10 down -10
SOS
ENDATA
`

func TestMPSRows(t *testing.T) {
	wantModel(t, everyRow, `max -7; x costs 2 in 0..Inf; g: x in 1..11; l: in -8..2; up: in 3..13; down: in -6..4; e: in 0..0;
		cut (cut): x in -Inf..0; lazy (lazy): -1*x in 0..Inf`, `f:6: left out row "other"`)
}

const fixedWithBlanks = `NAME          TWO WORDS
ROWS
 N  COST
 G  ROW 1
 L  1
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    MY X      COST               1.5   ROW 1               2.           00000010
    MARK 2    'MARKER'                 'INTEND'
    A 1 2     1                  -.5
RHS
              ROW 1               3
BOUNDS
 UP BND 1     MY X                 4
ENDATA
`

func TestFixedMPS(t *testing.T) {
	wantModel(t, fixedWithBlanks, "min 0; MY X costs 1.5 in 0..4 int; A 1 2 costs 0 in 0..Inf; ROW 1: 2*MY X in 3..Inf; 1: -0.5*A 1 2 in -Inf..0")
}

func TestPuLPSenseCommentIsPointedOut(t *testing.T) {
	wantModel(t, "*SENSE:Maximize\nNAME m\nROWS\n N o\nCOLUMNS\n x o 1\nENDATA", "min 0; x costs 1 in 0..Inf", "PuLP")
}

func TestSenseInACommentIsPointedOut(t *testing.T) {
	const rest = "ROWS\n N o\nCOLUMNS\n x o 1\nENDATA"
	for _, comment := range []string{"* OBJSENSE max", "*OBJSENSE\n*  MAX", "* Objective sense: Maximize", "* maximization problem"} {
		wantModel(t, "NAME\n"+comment+"\n"+rest, "min 0; x costs 1 in 0..Inf", "a comment says to maximise")
		wantModel(t, "NAME\n"+comment+"\nOBJSENSE MAX\n"+rest, "max 0; x costs 1 in 0..Inf")
	}
	wantModel(t, "* max flow\n* OBJSENSE min\n"+rest, "min 0; x costs 1 in 0..Inf")
}

const (
	oneRow      = "NAME\nROWS\n N o\n G r\nCOLUMNS\n x o 3 r 1\nRHS\n b r 2\n"
	oneRowModel = "min 0; x costs 3 in 0..Inf; r: x in 2..Inf"
)

func TestTextAfterENDATA(t *testing.T) {
	for _, text := range []string{"IMPORTANCES\nx 2\nENDATA", "Name of the author unknown\nRows are sorted", "optimum 6"} {
		wantModel(t, oneRow+"ENDATA\n"+text, oneRowModel, "f:10: passed over the text after ENDATA")
	}
	for _, text := range []string{oneRow, "NAME q\nQUADOBJ\n x x 1", "BOUNDS", "OBJSENSE MAX", " UP b x 1", " b r 3", " L s", "remark\n y o 1 r 1", "Minimize\n x"} {
		_, err := read(oneRow + "ENDATA\n" + text)
		testkit.WantError(t, err, "is more of a model")
	}
}

func TestAColumnThatIsOnlyInBounds(t *testing.T) {
	wantModel(t, oneRow+"BOUNDS\n UP b y 4 $ spare\n LO b y 1\n BV b z\nENDATA",
		"min 0; x costs 3 in 0..Inf; y costs 0 in 1..4; z costs 0; r: x in 2..Inf", `f:10: column "y" is not in COLUMNS`, `f:12: column "z"`)
	res, err := read(strings.Replace(fixedWithBlanks, "ENDATA", " UP BND 1     MY Y                 5\nENDATA", 1))
	if err != nil || !strings.Contains(show(res.Model), "; MY Y costs 0 in 0..5;") {
		t.Errorf("a name with a blank: got %v, %v", res, err)
	}
}

func TestLevelsOfLaziness(t *testing.T) {
	wantModel(t, "NAME\nROWS\n N o\nLAZYCONS\n G a\nUSERCUTS\n G b\nLAZYCONS 2\n G c\nCOLUMNS\n x a 1 c 1\nENDATA",
		"min 0; x costs 0 in 0..Inf; a (lazy): x in 0..Inf; b (cut): in 0..Inf; c (lazy): x in 0..Inf")
}

func TestMPSErrors(t *testing.T) {
	const start = "NAME\nROWS\n N obj\n G r\nCOLUMNS\n x r 1\n"
	cases := map[string]string{
		start:                              "f:6: the file ends before ENDATA",
		start + "ENDATA\n y r 1\n":         "f:8: surplus data after ENDATA",
		start + " y s 1\n":                 `f:7: row "s" is not in ROWS`,
		start + " x r 1\n":                 `f:7: column "x" has a second entry in row "r"`,
		start + " y r 1 r 2\n":             `f:7: row "r" is on the line twice`,
		start + " y r 1\n x obj 1\nENDATA": `f:8: column "x" comes again`,
		start + " y r nan\n":               `f:7: found "nan", want a number`,
		start + " y r 1D1\n":               `f:7: found "1D1", want a number`,
		start + " y r 1,5\n":               `f:7: found "1,5": the comma`,
		start + " y r inf\n":               `f:7: found "inf", want a finite number`,
		start + " y r 1 obj 1 r 1\n":       `f:7: found "y r 1 obj 1 r 1", want a column and one or two pairs`,
		start + "RHS\n b r 1\n b r 2\n":    `f:9: row "r" has a second value in RHS`,
		start + "    y         r                    1   obj                  1           s 9\n": `f:7: found "y    `,
		start + "RHS\n b r 1e30\n":            `f:8: row "r" cannot have an infinite right-hand side`,
		start + "BOUNDS\n UP BND 1\n":         `f:8: column "BND" is not in COLUMNS`,
		start + "BOUNDS\n XX b x 1\n":         `f:8: found "XX b x 1", want one of the bound types`,
		start + "BOUNDS\n LO b x 1e30\n":      `f:8: column "x" has an infinite bound on the wrong side`,
		start + "BRANCH\n":                    `f:7: found the unknown section "BRANCH"`,
		start + "ROWS\n":                      "f:7: found a second ROWS section",
		"NAME\nROWS\n G r\n L r\nCOLUMNS":     `f:4: row "r" is declared twice`,
		"NAME\nOBJSENSE\n UP\nROWS\n":         `f:3: found " UP", want MIN or MAX`,
		"NAME\nOBJNAME z\nROWS\nCOLUMNS\n":    `f:4: OBJNAME names "z"`,
		"NAME\nROWS\n N a 2 1 0 0\n":          "f:3: the model has several objectives",
		start + " S 'MARKER' 'SOSORG'\n":      "f:7: the model has special ordered sets",
		start + "BOUNDS\n SC b x 4\nENDATA\n": "f:8: the model has semi-continuous columns",
	}
	for section, what := range map[string]string{
		"SOS": "special ordered sets", "QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QCMATRIX r": "quadratic terms",
		"INDICATORS": "indicator constraints", "GENCONS": "general constraints", "PWLOBJ": "piecewise-linear",
	} {
		cases[fmt.Sprintf("%sRHS\n%s\n x x 1\nENDATA\n", start, section)] = "f:9: the model has " + what
	}
	wantErrors(t, cases)
}

// Past 32,768 rows, lookups go through a cache of short names.
func TestManyRows(t *testing.T) {
	const rows = 40_000
	name := func(i int) string { return fmt.Sprint(strings.Repeat("r", i%20), i/20) }
	var b strings.Builder
	b.WriteString("NAME\nROWS\n")
	for i := range rows {
		fmt.Fprintf(&b, " G %s\n", name(i))
	}
	b.WriteString("COLUMNS\n")
	for i := range 2 * rows {
		fmt.Fprintf(&b, " x%d %s %d %s -1\n", i, name(i/2), i/2+1, name((i/2+20)%rows))
	}
	m := testkit.Parse(t, b.String()+"ENDATA")
	for i := range rows {
		if columns, values := m.Matrix.Line(i); len(columns) != 4 || slices.Max(values) != float64(i+1) {
			t.Fatalf("row %d has the columns %v and the values %v", i, columns, values)
		}
	}
}
