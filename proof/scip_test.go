package proof_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// SCIP 10.1.0 wrote the certificates testdata/scip_* for these models.
const (
	reordered = "min\n y + 2 a + 3 b\nst\n r1: a + b >= 1\n r2: y - a >= 0\nbounds\n y <= 1\nbinary\n a b\nend"
	scaled    = "min\n 20 a + 30 b + 40 c\nst\n r1: a + b >= 1\n r2: b + c >= 1\n r3: a + c >= 1\nbinary\n a b c\nend"
	maximise  = "max\n 2 a + 3 b + 4 c\nst\n r1: a + b <= 1\n r2: b + c <= 1\n r3: a + c <= 1\nbinary\n a b c\nend"
)

func TestTheNamesScaleAndSignMayDiffer(t *testing.T) {
	for _, c := range []struct{ name, model, want string }{
		{"reordered", reordered, "the optimum is 3"},
		{"scaled", scaled, "the optimum is 50"},
		{"maximise", maximise, "the optimum is 4"},
		{"scaled", replaced(t, scaled, "min\n 20 a + 30 b + 40 c", "max\n 7 - 0.2 a - 0.3 b - 0.4 c"), "the optimum is 6.5"},
	} {
		wantProved(t, testkit.Parse(t, c.model), testdata(t, "scip_"+c.name), c.want)
	}
}

func TestTheEndsOfANegatedRangeChangePlaces(t *testing.T) {
	m := testkit.Parse(t, replaced(t, maximise, "2 a + 3 b + 4 c", "20 a + 30 b + 40 c + 1"))
	for claim, want := range map[string]string{"-9/2 -3": "between 31 and 46", "-4 inf": "at most 41", "-inf -4": "at least 41"} {
		wantProved(t, m, replaced(t, testdata(t, "scip_maximise"), "range -4 -4", "range "+claim), "the optimum is "+want)
	}
}

func TestNothingElseMayDiffer(t *testing.T) {
	for _, c := range [][]string{
		{"column c has another cost", "40 c", "41 c"},
		{"column b has another cost", "20 a", "21 a"},
		{"column b has another cost", "20 a + 30 b", "30 a + 20 b"},
		{"column c has another cost", "+ 40 c", "- 40 c"},
		{"column a has another cost", "20 a", "0 a"},
		{"column a has another cost", "20 a + 30 b + 40 c", "0 a + 0 b + 0 c"},
		{"minimises what the other maximises", "min", "max"},
		{"minimises what the other maximises", "20 a + 30 b + 40 c", "-20 a - 30 b - 40 c"},
		{"row C1 is no row or bound", "b + c >= 1", "b + c >= 2"},
		{"row C1 is no row or bound", "b + c >= 1", "10 b + 10 c >= 10"},
		{"lacks the model's row r4", "binary", " r4: a + b + c <= 2\nbinary"},
		{"row B4 is no row or bound", "binary", "bounds\n a <= 0\nbinary"},
		{"column c is integer in only one", "binary\n a b c", "bounds\n c <= 1\nbinary\n a b"},
	} {
		wantRefused(t, testkit.Parse(t, replaced(t, scaled, c[1:]...)), testdata(t, "scip_scaled"), c[0])
	}
	m := testkit.Parse(t, scaled)
	wantRefused(t, m, replaced(t, testdata(t, "scip_scaled"), "3  0 2 1 3 2 4", "0"), "column a has another cost")
	// Only the names can put these columns in order, and then all of them have to fit.
	wantRefused(t, testkit.Parse(t, reordered), replaced(t, testdata(t, "scip_reordered"), "t_y", "y"), "is integer in only one")
}

func TestTheRestOfADerivationsLine(t *testing.T) {
	const text = "VER 1.1 VAR 2 a b INT 2 0 1 OBJ min 2 0 1 1 1 CON 1 0 r G 1 2 0 1 1 1 RTP range 1 1 SOL 1 s 1 0 1 DER 2\n" +
		"d G 1/2 OBJ { lin 1 0 1 } -1<rest>\ne G 1 OBJ { rnd 1 1 1 } -1<rest>"
	m := testkit.Parse(t, "min\n a + b\nst\n a + b >= 1\nbounds\n a free\n b free\ngeneral\n a b\nend")
	for _, rest := range []string{"", " ", " global", " % a remark", " % E is next", "\tany other words", " " + strings.Repeat("long", 20_000)} {
		for _, end := range []string{"\n", "\r\n"} {
			certificate := strings.NewReplacer("<rest>", rest, "\n", end).Replace(text)
			wantProved(t, m, certificate, "the optimum is 1")
			wantRefused(t, m, replaced(t, certificate, "e G 1", "e G 2"), "line 3: row e does not follow")
		}
	}
	for _, reason := range []string{"weak { 0 } 1 0 1", "incomplete 0"} {
		wantRefused(t, m, strings.NewReplacer("<rest>", "", "lin 1 0 1", "lin "+reason).Replace(text), "run viprcomp on the certificate first")
	}
}

// The settings are those in the manual.
func TestExactSCIPAgainstBruteForce(t *testing.T) {
	testkit.NeedOptional(t, "scip")
	manual := testkit.ReadFile(t, testkit.Path("docs", "certificates.md"))
	settings := strings.Join(regexp.MustCompile(`(?m)^    \w+/\w+ = .*$`).FindAllString(manual, -1), "\n")
	for seed := range testkit.Scale[uint64](8, 40) {
		m, dir := withShortCosts(testkit.RandomCovering(rand.New(rand.NewPCG(seed, 32)), seed%3 == 0)), t.TempDir()
		path := testkit.Save(t, m, writers.Options{Format: []writers.Format{writers.LP, writers.MPS}[seed%2]})
		testkit.Run(t, dir, "scip", "-s", testkit.WriteFile(t, dir, "exact.set", settings), "-f", path).Want(t, 0)
		certificate, optimum := testkit.ReadFile(t, filepath.Join(dir, "model.vipr")), testkit.Optimum(m)
		r, err := verify(testkit.Load(t, path), certificate)
		if err != nil || r.Infeasible != math.IsInf(optimum, 0) || !r.Infeasible && !r.IsOptimum() {
			t.Fatalf("seed %d: %v (%v), want the optimum %v", seed, r, err, optimum)
		}
		if !r.Infeasible {
			proved, _ := r.Lower.Float64()
			testkit.Near(t, "the optimum", proved, optimum, 1e-9)
		}
		other := testkit.Load(t, path)
		other.Columns[seed%7].Cost++
		wantRefused(t, other, certificate, "has another cost")
	}
}

// withShortCosts rounds the costs to tenths. With 17 digits, SCIP's last row can miss its claim.
func withShortCosts(m *model.Model) *model.Model {
	for j, c := range m.Columns {
		m.Columns[j].Cost = math.Round(10*c.Cost) / 10
	}
	return m
}
