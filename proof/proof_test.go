package proof_test

import (
	"errors"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

// examples are the true certificates in testdata, with their models and optima.
var examples = []struct {
	name, model string
	optimum     int64
}{
	{"cycle7", "min\n x0+x1+x2+x3+x4+x5+x6\nst\n r0: x0+x1>=1\n r1: x1+x2>=1\n r2: x2+x3>=1\n r3: x3+x4>=1\n r4: x4+x5>=1\n r5: x5+x6>=1\n r6: x6+x0>=1\n" +
		"binary\n x0 x1 x2 x3 x4 x5 x6\nend", 4},
	// Its columns and rows are in another order than the certificate's.
	{"continuous", "min\n u+c+b+a\nst\n a+c>=1\n a+b+u>=1\n -b-c<=-1\nbounds\n u<=1\nbinary\n a b c\nend", 2},
	{"demand2", "min\n x0+x1+x2+x3+x4\nst\n x0+x1+x2+x3>=2\n x2+x4>=1\n x3+x4>=1\n x0+x1+x4>=1\nbinary\n x0 x1 x2 x3 x4\nend", 3},
	{"cutoff-max", "max\n x\nst\n 2x<=7\nbounds\n x free\ngeneral\n x\nend", 3},
}

func testdata(t testing.TB, name string) string {
	return testkit.ReadFile(t, filepath.Join("testdata", name+".vipr"))
}

func verify(m *model.Model, text string) (proof.Range, error) {
	return proof.Verify(m, strings.NewReader(text))
}

func wantProved(t *testing.T, m *model.Model, text, want string) {
	t.Helper()
	if r, err := verify(m, text); err != nil || r.String() != want {
		t.Errorf("got %q and the error %v, want %q for\n%s", r, err, want, text)
	}
}

func wantRefused(t *testing.T, m *model.Model, text, cause string) {
	t.Helper()
	r, err := verify(m, text)
	if !errors.As(err, new(*proof.Error)) || !strings.Contains(err.Error(), cause) || r != (proof.Range{}) {
		t.Errorf("got %q and the error %v, want the error %q for\n%.2000s", r, err, cause, text)
	}
}

// replaced returns a text with the one occurrence of some parts replaced.
func replaced(t *testing.T, text string, oldAndNew ...string) string {
	t.Helper()
	for k := 0; k < len(oldAndNew); k += 2 {
		if strings.Count(text, oldAndNew[k]) != 1 {
			t.Fatalf("%q is not in the text just once", oldAndNew[k])
		}
		text = strings.Replace(text, oldAndNew[k], oldAndNew[k+1], 1)
	}
	return text
}

func TestTrueCertificates(t *testing.T) {
	for _, e := range examples {
		text := testdata(t, e.name)
		for _, layout := range []string{text, strings.ReplaceAll(text, "\n", "\r\n"), strings.TrimSpace(text)} {
			wantProved(t, testkit.Parse(t, e.model), layout, "the optimum is "+big.NewInt(e.optimum).String())
		}
	}
}

// viprchk, as of August 2025, accepts each of these.
func TestFalseCertificatesThatAnotherCheckerAccepts(t *testing.T) {
	for _, c := range []struct{ name, model, cause string }{
		{"rnd_continuous", "min\n x\nst\n x>=0.5\nbounds\n x free\nend", "line 13: the sum cannot be rounded"},
		{"sol_bound", "min\n x\nst\nbounds\n x>=1\ngeneral\n x\nend", "line 12: a solution has the value 1, which is beyond the bound 100"},
		{"sol_max", "max\n x\nst\nbounds\n x<=10\ngeneral\n x\nend", "line 15: row d does not follow: it says <= 3, and its reason gives >= 4"},
		{"sol_none", "min\n x\nst\ngeneral\n x\nend", "line 13: the rule sol needs a solution"},
		{"uns_fraction", "min\n x\nst\n x=1\nbounds\n x free\ngeneral\n x\nend", "line 17: rows 1 and 2 are not t <= k and t >= k + 1"},
	} {
		wantRefused(t, testkit.Parse(t, c.model), testdata(t, "wrong_"+c.name), c.cause)
	}
}

func TestFalseSteps(t *testing.T) {
	m, text := testkit.Parse(t, examples[0].model), testdata(t, "cycle7")
	for _, c := range [][]string{
		{"line 35: row P does not follow: it says >= 3, and its reason gives >= 2", "P G 2 4", "P G 3 4"},
		{"line 35: row P does not follow: it says = 2", "P G 2 4", "P E 2 4"},
		{"line 35: row P does not follow: it says <= 2", "P G 2 4", "P L 2 4"},
		{"line 35: row P does not follow: it says >= 2, and its reason gives >= 3/2", "{ rnd 4  19 1", "{ lin 4  19 1"},
		{"line 35: the sum cannot be rounded", "19 1  17 1/2", "19 1  17 1/3"},
		{"line 35: row P does not follow: its reason gives column x5 another coefficient", "19 1  17 1/2", "19 2  17 1/2"},
		{"line 35: the multiplier of row 10 makes it point against", "17 1/2  3 1/2", "17 1/2  10 1/2"},
		{`line 35: found "21" as the earlier row, want a whole number below 21`, "19 1  17 1/2", "21 1  17 1/2"},
		{"line 35: column x3 comes twice", "P G 2 4  3 1  4 1", "P G 2 4  3 1  3 1"},
		{"line 43: row 21 is used after what it gave as its last use", "3 1/2  4 1/2 } -1", "3 1/2  4 1/2 } 25"},
		{"line 42: rows 23 and 27 are not", "B G 3 6", "B G 4 6"},
		{"line 42: rows 23 and 27 are not", "B G 3 6  1 1", "B G 3 6  1 2"},
		{"line 42: rows 23 and 23 are not", "uns 26 23 27 27", "uns 26 23 27 23"},
		{"line 44: no row that is free of assumptions", "uns 26 23 27 27", "uns 26 27 27 23"},
		{"line 44: no row that is free of assumptions", "{ uns 26 23 27 27 }", "{ asm }"},
		{"line 44: no row that is free of assumptions", "root G 4 OBJ", "root G 3 OBJ"},
		{`line 44: found "root" after the last derivation`, "DER 10", "DER 9"},
		{"line 44: the certificate ends too early", "DER 10", "DER 11"},
		{`line 37: found "weak", want lin or rnd or uns or asm or sol`, "6 1  { asm } -1\ne1", "6 1  { weak } -1\ne1"},
		{"line 33: solution best violates row r4", "best 4  0 1  2 1  4 1", "best 4  0 1  2 1  3 1"},
		{"line 33: solution best violates bound 1 of column x0", "best 4  0 1", "best 4  0 2"},
		{"line 33: solution best has the integer column x1 at 1/2", "best 4  0 1", "best 5  1 1/2  0 1"},
		{"line 33: the range needs a solution of the value 4, and the best has 5", "best 4  0 1", "best 5  1 1  0 1"},
		{"line 32: the range needs a solution of the value 4, and there is none", "SOL 1\nbest 4  0 1  2 1  4 1  6 1", "SOL 0"},
		{"line 33: the model is said to be infeasible, but has a solution", "range 4 4", "infeas"},
		// A range without a bound needs no derivation, but those that it has are checked.
		{"line 35: row P does not follow", "range 4 4", "range -inf 4", "P G 2 4", "P G 3 4"},
	} {
		wantRefused(t, m, replaced(t, text, c[1:]...), c[0])
	}
	// A continuous column has values between those of a split.
	continuous := replaced(t, testdata(t, "continuous"), "INT 3\n0 1 2", "INT 2\n0 2")
	wantRefused(t, testkit.Parse(t, replaced(t, examples[1].model, " u<=1\nbinary\n a b c", " u<=1\n b<=1\nbinary\n a c")), continuous, "rows 13 and 14 are not")
}

func TestAnotherModel(t *testing.T) {
	for cause, change := range map[string]func(m *model.Model){
		"the certificate has 7 columns, and the model has 8": func(m *model.Model) { m.AddColumn(model.Binary("y", 0)) },
		"column x2 is integer in only one":                   func(m *model.Model) { m.Columns[2].Integer = false },
		"column x3 is integer in only one":                   func(m *model.Model) { m.Columns[3].Integer, m.Columns[3].Implied = false, true },
		"one of the certificate and the model minimises":     func(m *model.Model) { m.Maximize = true },
		"column x4 has another cost":                         func(m *model.Model) { m.Columns[4].Cost = math.Nextafter(1, 2) },
		"column x6 has another cost":                         func(m *model.Model) { m.Columns[6].Cost = 0 },
		"row lo_x1 is no row or bound of the model":          func(m *model.Model) { m.Columns[1].Lower = -1 },
		"row up_x1 is no row or bound of the model":          func(m *model.Model) { m.Columns[1].Upper = 0.9999999 },
		"row r2 is no row or bound of the model":             func(m *model.Model) { m.Rows[2].Lower = 0.5 },
		"row r0 is no row or bound of the model":             func(m *model.Model) { m.Matrix.Value[0] = 2 },
		"the certificate lacks the model's row r5":           func(m *model.Model) { m.Rows[5].Upper = 2 },
		"the certificate lacks the model's row never":        func(m *model.Model) { m.AddRow(model.AtLeast("never", 1), nil, nil) },
		"the certificate lacks the model's row nor":          func(m *model.Model) { m.AddRow(model.Exactly("nor", -1), nil, nil) },
		"the certificate lacks the model's row lazy": func(m *model.Model) {
			m.AddRow(model.Row{Name: "lazy", Lower: 1, Upper: math.Inf(1), Kind: model.Lazy}, []int32{0, 3}, nil)
		},
	} {
		m := testkit.Parse(t, examples[0].model)
		change(m)
		wantRefused(t, m, testdata(t, "cycle7"), cause)
	}
}

func TestTheSameModelInOtherWords(t *testing.T) {
	text := testdata(t, "cycle7")
	for _, change := range []func(m *model.Model){
		func(m *model.Model) { m.Columns[0].Name, m.Columns[1].Name = "a b", "" },
		func(m *model.Model) { m.Columns[0].Name = m.Columns[5].Name },
		func(m *model.Model) { m.Columns[0].Lower, m.Columns[1].Upper = -0.5, 1.9999999 },
		func(m *model.Model) { m.AddRow(model.AtLeast("pad", 0), []int32{0}, []float64{0}) },
		func(m *model.Model) { m.AddRow(model.AtMost("always", 3), nil, nil) },
		func(m *model.Model) {
			m.AddRow(model.Row{Name: "left_out", Lower: -9, Upper: 9, Kind: model.UserCut}, []int32{0, 1}, nil)
		},
		func(m *model.Model) { m.Rows[0].Kind, m.Rows[1].Kind = model.Lazy, model.UserCut },
		func(m *model.Model) { m.AddRow(model.AtMost("again", -1), []int32{1, 4, 0}, []float64{-1, 0, -1}) },
	} {
		m := testkit.Parse(t, examples[0].model)
		change(m)
		wantProved(t, m, text, "the optimum is 4")
	}
}

func TestAColumnForTheConstant(t *testing.T) {
	text, constant := testdata(t, "cycle7"), model.Column{Name: "objconst", Lower: 1, Upper: 1, Cost: 0.5}
	m := testkit.Parse(t, examples[0].model)
	j := m.AddColumn(constant)
	wantProved(t, m, text, "the optimum is 4.5")
	for _, change := range []func(m *model.Model){
		func(m *model.Model) { m.Columns[j].Lower = 0 },
		func(m *model.Model) { m.Columns[j].Upper = 2 },
		func(m *model.Model) { m.Constant = 1 },
		func(m *model.Model) { m.AddRow(model.AtMost("in", 0), []int32{j}, nil) },
	} {
		other := m.Clone()
		change(other)
		wantRefused(t, other, text, "the certificate has 7 columns, and the model has 8")
	}
}

func TestAFalseRowWithoutTermsIsNoRowOfTheModel(t *testing.T) {
	const text = "VER 1.0 VAR 1 x INT 0 OBJ min 1 0 1 CON 1 0 c G 0 0 RTP range -inf inf SOL 0 DER 0"
	m := testkit.Parse(t, "min\n x\nst\nbounds\n x free\nend")
	wantProved(t, m, text, "the optimum may be anything")
	for _, row := range []string{"c G 1 0", "c L -1 0", "c E 1 0", "c E -1 0"} {
		wantRefused(t, m, replaced(t, text, "c G 0 0", row), "row c is no row or bound of the model")
	}
}

func TestRanges(t *testing.T) {
	const tenths = "max\n 0.1 x + 0.2 y + 7\nst\n 0.1 x + 0.1 y = 0.3\n 0.3 y <= 0.1\nbounds\n x free\n y free\nend"
	const text = `VER 1.0 VAR 2 x y INT 0 OBJ max 2 0 0.1 1 2/10
		CON 3 0 a G .3 2 1 0.1 0 1/10  b L 0.30 2 0 0.1 1 0.1  c L 0.1 1 1 0.3
		RTP range 1/3 1/3 SOL 2 worse 1 0 3 best 2 0 8/3 1 1/3 DER 1 d L 1/3 OBJ { lin 3 1 1 2 1/6 2 1/6 } 0`
	for claim, want := range map[string]string{
		"1/3 1/3":  "the optimum is 22/3, about 7.33333333333",
		"0.3 0.5":  "the optimum is between 7.3 and 7.5",
		"-inf 1/3": "the optimum is at most 7.33333333334",
		"1/3 inf":  "the optimum is at least 7.33333333333",
		"-22/3 3":  "the optimum is between -0.333333333334 and 10",
		"-inf inf": "the optimum may be anything",
	} {
		wantProved(t, testkit.Parse(t, tenths), replaced(t, text, "range 1/3 1/3", "range "+claim), want)
	}
	long, _ := new(big.Rat).SetString(strings.Repeat("1", 30) + "/" + strings.Repeat("7", 29))
	if got := (proof.Range{Lower: long, Upper: long}).String(); got != "the optimum is a long fraction, about 1.428571428571" {
		t.Errorf("a long fraction gives %q", got)
	}
	wantProved(t, testkit.Parse(t, "min\n x\nst\n 2x = 1\nbounds\n x free\ngeneral\n x\nend"), `VER 1.0 VAR 1 x INT 1 0 OBJ min 1 0 1 CON 1 0 c E 1 1 0 2
		RTP infeas SOL 0 DER 3 a G 1/2 OBJ { lin 1 0 1/2 } -1 b G 1 OBJ { rnd 1 1 1 } -1 f G 1 0 { lin 2 2 2 0 -1 } -1`, "the model has no solution")
}

func TestTheRuleSol(t *testing.T) {
	const text = `VER 1.0 VAR 1 x INT 1 0 OBJ max 1 0 1 CON 1 0 c L 7 1 0 2 RTP range 3 3 SOL 1 s 1 0 3
		DER 2 better G 4 OBJ { sol } -1 f G 1 0 { lin 2 1 2 0 -1 } -1`
	m := testkit.Parse(t, examples[3].model)
	wantProved(t, m, text, "the optimum is 3")
	wantRefused(t, m, replaced(t, text, "G 4 OBJ", "G 5 OBJ"), "row better does not follow")
	m.Columns[0].Integer = false
	wantRefused(t, m, replaced(t, text, "INT 1 0", "INT 0"), "it says >= 4, and its reason gives >= 3")
}

func TestHugeCountsAndNumbers(t *testing.T) {
	m, text := testkit.Parse(t, examples[0].model), testdata(t, "cycle7")
	var fractions strings.Builder // whose sum has an ever longer denominator
	for k := range 20 {
		fractions.WriteString(" 3 1/1" + strings.Repeat("0", 9000) + big.NewInt(int64(101+2*k)).String())
	}
	for _, c := range [][]string{
		{`found "99999999999999999999999" as the count`, "VAR 7", "VAR 99999999999999999999999"},
		{"the certificate has 2000000000 columns", "VAR 7", "VAR 2000000000"},
		{`found "OBJ" as the column`, "INT 7", "INT 2000000000"},
		{`found "range", want G or L or E`, "CON 21", "CON 2000000000"},
		{`found "10" as the count of terms`, "SOL 1", "SOL 2000000000"},
		{"the certificate ends too early", "DER 10", "DER 2000000000"},
		{`found "-10" as the count`, "DER 10", "DER -10"},
		{`found "2000000000" as the count of terms`, "P G 2 4", "P G 2 2000000000"},
		{`found "}" as the earlier row`, "rnd 4  19", "rnd 2000000000  19"},
		{`found "1e999999999", want a whole number, a fraction or a decimal`, "P G 2 4", "P G 1e999999999 4"},
		{`found "2/0", want a whole number`, "P G 2 4", "P G 2/0 4"},
		{`found "0x2", want a whole number`, "P G 2 4", "P G 0x2 4"},
		{"has more than 20000 characters", "P G 2 4", "P G " + strings.Repeat("1", 20001) + " 4"},
		{"a sum needs more than 200000 bits", "rnd 4  19", "rnd 24" + fractions.String() + " 19"},
		{`found "2.0", want 1.0 or 1.1`, "VER 1.0", "VER 2.0"},
	} {
		wantRefused(t, m, replaced(t, text, c[1:]...), c[0])
	}
}

func TestAFailedReadIsNoEnd(t *testing.T) {
	in := io.MultiReader(strings.NewReader(testdata(t, "cycle7")), iotest.ErrReader(errors.New("wrong checksum")))
	_, err := proof.Verify(testkit.Parse(t, examples[0].model), in)
	testkit.WantError(t, err, "cannot read on: wrong checksum")
}

func TestInvalidModels(t *testing.T) {
	_, err := verify(&model.Model{Constant: math.NaN()}, "")
	testkit.WantError(t, err, "invalid model")
	_, err = verify(&model.Model{Blocks: []*model.Block{{}}}, "")
	testkit.WantError(t, err, "the model is lifted")
}
