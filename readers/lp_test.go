package readers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

// One model, in the manner of each program.
var dialects = map[string]string{
	"CPLEX": `\ENCODING=ISO-8859-1
\Problem name: m

Maximize
 obj: 3 x + 2 y - z + 4
Subject To
 c1: x + y
     + z <= 4
 c2: - x + 2.5 z = 0
Bounds
 0 <= x <= 1
-2 <= y <= 5
      z Free
Binaries
 x
Generals
 y
End`,
	"Gurobi": `\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  3 x + 2 y - z + 4
Subject To
 c1: x + y + z <= 4
 c2: - x + 2.5 z = 0
Bounds
 -2 <= y <= 5
 -infinity <= z <= +infinity
Binaries
 x
Generals
 y
End`,
	"HiGHS": `\ File written by HiGHS .lp file handler
max
 obj: +3 x +2 y -1 z +4
st
 c1: +1 x +1 y +1 z <= +4
 c2: -1 x +2.5 z = +0
bounds
 x <= 1
 -2 <= y <= 5
 z free
bin
 x
gen
 y
semi
end`,
	"PuLP": `\* m *\
Maximize
OBJ: 3 x + 2 y - z + 4
Subject To
c1: x + y + z <= 4
c2: - x + 2.5 z = -0
Bounds
-2 <= y <= 5
z free
Generals
y
Binaries
x
End`,
	"Pyomo": "max \no:\n+3 x\n+2 y\n-1 z\n+4\n\ns.t.\n\nc1:\n+1 x\n+1 y\n+1 z\n<= 4\n\nc2:\n-1 x\n+2.5 z\n= 0\n\n" +
		"bounds\n   0 <= x <= 1\n   -2 <= y <= 5\n    -inf <= z <= +inf\nbinary\n  x\ngeneral\n  y\nend\n",
	"by hand": "MAXIMISE 2x+y+x+y-z+4\nsuch that\nx+y+z+1=<5 \\ a note\n0 = -x+25e-1z\nbound\n5>=y>=-2\nz>=-1e30\nint y\nbinary x\nEND",
}

func TestLPDialects(t *testing.T) {
	for name, text := range dialects {
		t.Run(name, func(t *testing.T) {
			wantModel(t, text, "max 4; x costs 3; y costs 2 in -2..5 int; z costs -1 in -Inf..Inf; c1: x y z in -Inf..4; c2: -1*x 2.5*z in 0..0")
		})
	}
}

const lpOddities = `Minimize
 obj: 2 e1 + 3e1 x[a-b,1] + bin
Subject To
 flow[a:b] : -1 <= e1 - x[a-b,1] <= 1
 c-2: >= -1
 0 >= -1
 - bin + e1 - e1 > 0
 c3: ~r_1 < 2
Lazy Constraints 2
 l: bin >= 1
User Cuts
 u: e1 >= 0
Bounds
 bin <= 5
 e1 <= -1
Binaries
 bin
End`

func TestLPOddities(t *testing.T) {
	wantModel(t, lpOddities, `min 0; e1 costs 2 in 0..-1; x[a-b,1] costs 30 in 0..Inf; bin costs 1; ~r_1 costs 0 in 0..Inf;
		flow[a:b]: e1 -1*x[a-b,1] in -1..1; c-2: in -1..Inf; c3_: in -Inf..1; c4: -1*bin in 0..Inf; c3: ~r_1 in -Inf..2;
		l (lazy): bin in 1..Inf; u (cut): e1 in 0..Inf`, `"bin" is binary and has wider bounds`, "so the model is infeasible")
}

func TestLPSumsDecimalsExactly(t *testing.T) {
	wantModel(t, "min\n 0.1 x + 0.2 x\nst\n c: 0.1 x + 0.7 >= 0.8\nend", "min 0; x costs 0.3 in 0..Inf; c: 0.1*x in 0.1..Inf")
	wantModel(t, "min\n 1e9 x + 1e-9 x - 1e9 x + 1e9 + 1e-9 - 1e9\nst\n c: 1e9 x + 1e-9 x - 1e9 x + 1e9 + 1e-9 >= 1e9\n d: 1e9 - 1e-9 <= x + 1e9 <= 1e9\nend",
		"min 1e-09; x costs 1e-09 in 0..Inf; c: 1e-09*x in -1e-09..Inf; d: x in -1e-09..0")
}

func TestLPPointsOutAColumnThatIsOnlyListed(t *testing.T) {
	wantModel(t, "min\n x\nst\nbinary\n x\n y\nend", "min 0; x costs 1; y costs 0", `f:6: "y" is in no row`)
}

func TestLPHeadingsWithinALine(t *testing.T) {
	wantModel(t, "Minimize a Subject To a >= 1 End", "min 0; a costs 1 in 0..Inf; c1: a in 1..Inf")
	wantModel(t, "max o: a + 5 such that End", "max 5; a costs 1 in 0..Inf")
	wantModel(t, "max a + b + c st p: a <= 1 q: 1 >= b bounds b <= 4 c free general b binary a end",
		"max 0; a costs 1; b costs 1 in 0..4 int; c costs 1 in -Inf..Inf; p: a in -Inf..1; q: b in -Inf..1")
}

func TestLPNamesThatStartWithAPoint(t *testing.T) {
	wantModel(t, "min\n o: +3 .a + .5 .e1\nst\n .r: +1 .a >= .5\nbounds\n .a <= 4\nend", "min 0; .a costs 3 in 0..4; .e1 costs 0.5 in 0..Inf; .r: .a in 0.5..Inf")
}

func TestLPConstantInACommentIsPointedOut(t *testing.T) {
	const model = "min 0; a costs 3 in 0..Inf"
	wantModel(t, "min\n z: + 3 a\n\\* constant term = -7.5 *\\\nst\nend", model, "f:3: a comment gives the objective the constant -7.5,")
	wantModel(t, "min\n z: + 3 a\n\\* constant term = 0 *\\\nst\nend", model)
}

func TestLPErrors(t *testing.T) {
	const start = "min\n x\nst\n"
	wantErrors(t, map[string]string{
		start + " x >= 1\n":                               "f:4: the text ends before End",
		start + " x +":                                    "f:4: the text ends before a number or a column",
		start + "end\n x >= 1\n":                          "f:5: surplus data after End",
		start + " x y >= 1\nend":                          `f:4: found "y", want +, -, <=, >= or =`,
		start + " x >= y\nend":                            `f:4: found "y", want a number`,
		start + " x >= 2 y\n z >= 1\nend":                 `f:4: found "y", want the end of the line`,
		start + " x >= 2 + y <= 3\nend":                   `f:4: found "+", want the end of the line`,
		start + " 1,5 x >= 1\nend":                        `f:4: found "1,5": the comma`,
		start + " nan x >= 1\nend":                        `f:4: found "nan", want a number`,
		start + " inf x >= 1\nend":                        `f:4: column "x" has an infinite coefficient`,
		start + " 2 * x >= 1\nend":                        `f:4: found "* x >= 1", want a name`,
		start + " x <> 1\nend":                            `f:4: found "<>", want <=, >= or =`,
		start + " 3 <= x <= 1\nend":                       "f:4: the row has to lie between 3 and 1",
		start + " 0 <= x >= 1\nend":                       `f:4: found ">=", want a range that runs one way`,
		start + "bounds\n x >= inf\nend":                  `f:5: column "x" has an infinite bound on the wrong side`,
		start + "binary\n x, y\nend":                      `f:5: found "x,", want the name of a column`,
		start + " gen + 1\nend":                           `f:4: found "+", want the name of a column`,
		start + " c: gen + x <= 7\nBinaries\ngen\nx\nEnd": `f:6: "gen" could be a section or the column`,
		"min\n bound\nst\n c: bound >= 1\nend":            `f:2: "bound" could be a section or the column`,
		start + "binary\n 3\nend":                         `f:5: found "3", want the name of a column`,
		"max: 3x + 2y;\nc1: x + y <= 4;\n":                "f:1: this is lp_solve's LP format",
		"/* a <= b */\nmin: 3 a\n + 2 b;\n":               "f:3: this is lp_solve's LP format, which is not read; convert it with: lp_solve -S3 FILE -wfmps OUT",
		"// plan\nmax:3a;\n":                              "f:2: this is lp_solve's LP format",
		start + " s: S1:: x:1 y:2\nend":                   "f:4: the model has special ordered sets",
		start + " s: s2 :: x : 1\nend":                    "f:4: the model has special ordered sets",
		start + " g: r = MAX ( x , y )\nend":              "f:4: the model has general constraints",
		"min\n a: x\n b: y\nst\nend":                      "f:3: the model has several objectives",
		"min\n a: x\n b: y >= 1\nend":                     `f:3: found "b", want +, - or Subject To`,
		"min\n x + [ x ^ 2 ] / 2\nst\nend":                "f:2: the model has quadratic terms",
		start + " q: [ x * y ] <= 1\nend":                 "f:4: the model has quadratic terms",
		start + " i: b = 1 -> x >= 1\nend":                "f:4: the model has indicator constraints",
		start + "SOS\n s: S1:: x:1\nend":                  "f:5: the model has special ordered sets",
		start + "Semi-Continuous\n x\nend":                "f:5: the model has semi-continuous columns",
		start + "General Constraints\n g: r\n":            "f:5: the model has general constraints",
		"Minimize multi-objectives\n o: x\n":              "f:1: the model has several objectives",
	})
}

func TestReadInequality(t *testing.T) {
	m := testkit.Parse(t, samples[0].text)
	for text, want := range map[string]string{
		"x1 + 2 x3 >= 3":    "[1 0 2 0] 3",
		"-x2-0.5x4 + 1 ≤ 2": "[0 1 0 0.5] -1",
		"2 <= x1 + x1":      "[2 0 0 0] 2",
		"x9 >= 1":           `the inequality: the model has no column "x9"`,
		"x1 > 0":            "the inequality: want one >= or <=",
		"x1 = 1":            "the inequality: want one >= or <=",
		"x1 + x2":           "the inequality: the text ends before",
		"":                  "the inequality: the text ends before",
		"x1 >= 1\nx2 >= 1":  `the inequality: found "x2", want nothing more`,
	} {
		a, b, err := readers.ReadInequality(text, m)
		got := fmt.Sprint(a, b)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
