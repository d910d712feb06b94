package tighten_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/tighten"
	"github.com/extform/extform/writers"
)

// certify writes the certificate of a result, and checks that package proof finds the same range in it.
func certify(t *testing.T, m *model.Model, r *tighten.Result) (tighten.Certified, string, error) {
	var text strings.Builder
	certified, err := r.WriteCertificate(t.Context(), &text)
	if err != nil {
		return certified, "", err
	}
	verified, err := proof.Verify(m, strings.NewReader(text.String()))
	exactly := func(r proof.Range) string { return fmt.Sprint(r.Lower, r.Upper, r.Infeasible) }
	if err == nil && exactly(verified) != exactly(certified.Range) {
		err = fmt.Errorf("the writer says that %v, and the checker that %v", certified, verified)
	}
	return certified, text.String(), err
}

// ends returns about the bound and the solution's value of a range, as if the model minimised.
func ends(m *model.Model, r proof.Range) (bound, value float64) {
	float := func(end *big.Rat, missing float64) float64 {
		if end == nil {
			return missing
		}
		v, _ := end.Float64()
		return v
	}
	lower, upper := float(r.Lower, math.Inf(-1)), float(r.Upper, math.Inf(1))
	switch {
	case r.Infeasible:
		return math.Inf(1), math.Inf(1)
	case m.Maximize:
		return -upper, -lower
	}
	return lower, upper
}

// flawOfCertificate verifies the certificate of a result. That has to prove all that the result claims,
// or give a cause that does apply. The model is so small that every cut has a short proof.
func flawOfCertificate(t *testing.T, m *model.Model, r *tighten.Result) error {
	certified, _, err := certify(t, m, r)
	if err != nil {
		return err
	}
	bound, value := ends(m, certified.Range)
	share := 2e-9
	if strings.Contains(certified.Cause, "floating point") { // huge duals magnify the step from a float64 to its decimal
		share = 1e-6
	}
	reaches := func(v float64) bool { return m.Sense()*v-bound <= share*(math.Abs(v-m.Constant)+1)+1e-15*math.Abs(v) }
	says := func(cause string) bool { return strings.Contains(certified.Cause, cause) }
	continuousCosts := slices.ContainsFunc(m.Columns, func(c model.Column) bool { return !c.Integer && c.Cost != 0 })
	var flaw string
	switch {
	case says("no short proof"):
		flaw = "every cut has a short proof"
	case !r.Unproved && (!reaches(r.Bound) || !reaches(r.LPBound)):
		flaw = fmt.Sprint("the run has the bound ", r.Bound)
	case says("tolerance") && !hasLongNumbers(m):
		flaw = "the numbers are short"
	case r.Best != nil && !says("tolerance") && !(math.Abs(m.Sense()*value-r.Best.Value) <= 1e-9*(math.Abs(value)+1)):
		flaw = fmt.Sprint("the solution has the value ", r.Best.Value)
	case !r.Optimal || certified.IsOptimum():
	case certified.Cause == "":
		flaw = "the run says optimal"
	case says("continuous columns have costs") && continuousCosts:
	case !reaches(r.Best.Value) || says("floating point") && !hasLongNumbers(m):
		flaw = "the run says optimal"
	}
	if flaw != "" {
		return fmt.Errorf("it is certified that %v (%s), but %s", certified, certified.Cause, flaw)
	}
	return nil
}

// hasLongNumbers reports whether some number of m has so many digits, or its sizes are so far apart, that
// a tolerance can make a difference.
func hasLongNumbers(m *model.Model) bool {
	numbers := slices.Clone(m.Matrix.Value)
	for _, c := range m.Columns {
		numbers = append(numbers, c.Cost, c.Lower, c.Upper)
	}
	for _, r := range m.Rows {
		numbers = append(numbers, r.Lower, r.Upper)
	}
	return slices.ContainsFunc(numbers, func(v float64) bool { return !math.IsInf(v, 0) && (math.Round(1000*v)/1000 != v || math.Abs(v) > 1e6) })
}

// wantCertified runs a model, and fails the test unless its certificate says this and gives no cause.
func wantCertified(t *testing.T, m *model.Model, opt tighten.Options, want string) *tighten.Result {
	t.Helper()
	opt.Certifiable = true
	r, err := tighten.Run(t.Context(), m, opt)
	testkit.Check(t, err)
	certified, _, err := certify(t, m, r)
	testkit.Check(t, err)
	if certified.String() != want || certified.Cause != "" {
		t.Errorf("the run ends with %v, and it is certified that %v (%s), want %q", r.Stopped, certified, certified.Cause, want)
	}
	return r
}

const threePairs = "\n a + b >= 1\n b + c >= 1\n a + c >= 1\n"

// smallModels have each kind of row, cost and column that needs its own steps in a certificate.
var smallModels = []struct{ name, model, optimum string }{
	{"decimal costs and a constant", "min\n 0.1 a + 0.1 b + 0.1 c - 7.25\nst" + threePairs + "binary\n a b c\nend", "-7.05"},
	{"a step of 5, and a fixed column", "min\n 5 a + 5 b + 5 c + 3 p\nst" + threePairs + " 3 p = 1\nbinary\n a b c\nend", "11"},
	{"complements", "max\n a + b + c\nst\n a + b <= 1\n b + c <= 1\n a + c <= 1\nbinary\n a b c\nend", "1"},
	{"pairs from packing rows", "max\n a + b + c + d + e + f\nst\n a + b + f <= 1\n b + c <= 1\n c + d <= 1\n d + e <= 1\n e + a + f <= 1\nbinary\n a b c d e f\nend", "2"},
	{"demands", "min\n a + b + c + d + e\nst\n a + b + c >= 2\n b + c + d >= 2\n c + d + e >= 2\n d + e + a >= 2\n e + a + b >= 2\nbinary\n a b c d e\nend", "4"},
	{"unequal weights", "min\n a + b + c + d\nst\n 2 a + 1.25 b + 1.25 c + 1.25 d >= 3.3\n 0.3 a + 0.7 b >= 0.2\nbinary\n a b c d\nend", "3"},
	{"a continuous literal", "min\n a + b + c + u\nst\n 3 a + 2 b + u >= 1\n b + c >= 1\n a + c >= 1\nbinary\n a b c\nend", "2"},
	{"integers above 1", "min\n a + b + c\nst" + threePairs + "general\n a b c\nend", "2"},
	{"fractional bounds", "max\n x - y\nst\n x + y >= 0\nbounds\n x <= 2.5\n y >= -1.5\ngeneral\n x y\nend", "3"},
	{"equations and ranges", "min\n a + b + c + d\nst\n 2 a + 2 b + 2 d = 2\n 1 <= b + c <= 1.5\n a + c >= 1\n d + c >= 0.5\nbinary\n a b c d\nend", "2"},
	{"free columns and thirds", "min\n x + y\nst\n 2 x + y >= 1\n x + 2 y >= 1\nbounds\n x free\n y free\nend", "2/3, about 0.666666666666"},
	{"a knapsack", "min\n 2 u + 2 v + 5 w\nst\n 4 u + 4 v + 5 w >= 5\nbinary\n u v w\nend", "4"},
	{"costs without a step", "min\n 0.3141592653589793 a + 0.2718281828459045 b + 0.1414213562373095 c\nst" + threePairs + "binary\n a b c\nend", "0.413249539083214"},
	{"branching and an empty node", "max\n 5 x + 4 y\nst\n 6 x + 4 y <= 24\n x + 2 y <= 6\n 2 x - 2 y <= 5\ngeneral\n x y\nend", "19"},
}

func TestCertifiesEachKindOfModel(t *testing.T) {
	for _, c := range smallModels {
		t.Run(c.name, func(t *testing.T) {
			wantCertified(t, testkit.Parse(t, c.model), tighten.Options{Effort: 0.01}, "the optimum is "+c.optimum)
		})
	}
}

func TestCertifiesNamesThatAreNoWords(t *testing.T) {
	m := testkit.Parse(t, smallModels[0].model)
	m.Columns[0].Name, m.Columns[1].Name, m.Columns[2].Name = "a b", "a_b", strings.Repeat("é\n", 20000)
	m.Rows[0].Name, m.Rows[1].Name = "", "% served"
	wantCertified(t, m, tighten.Options{}, "the optimum is -7.05")
}

// The writers add rows and a column, round bounds and change names.
func TestACertificateFitsTheModelAsItIsWritten(t *testing.T) {
	t.Parallel()
	models := []*model.Model{testkit.Parse(t, "max\n x + 2\nst\nbounds\n x <= 1.5\ngeneral\n x\nend"), {Constant: 3}, {}}
	for _, c := range smallModels {
		m := testkit.Parse(t, c.model)
		m.Columns[0].Name, m.Columns[1].Name, m.Rows[0].Kind = "end[1]", "free", model.UserCut
		models = append(models, m)
	}
	for seed := range testkit.Scale[uint64](20, 200) {
		models = append(models, testkit.RandomLiterals(rand.New(rand.NewPCG(seed, 28))))
	}
	for k, m := range models {
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.002})
		if errors.Is(err, tighten.ErrInfeasible) || errors.Is(err, tighten.ErrUnbounded) {
			continue
		}
		testkit.Check(t, err)
		certified, text, err := certify(t, m, r)
		testkit.Check(t, err)
		for _, opt := range []writers.Options{{}, {Sections: true}, {Format: writers.LP}, {Format: writers.LP, Sections: true}} {
			written := testkit.Text(t, m, opt)
			if got, err := proof.Verify(testkit.Parse(t, written), strings.NewReader(text)); err != nil || got.String() != certified.String() {
				t.Fatalf("model %d: %v (%v), want %v, for\n%s", k, got, err, certified, written)
			}
		}
	}
}

// With this option, continuous columns are no excuse.
func TestCertifiableRunsAgainstBruteForce(t *testing.T) {
	t.Parallel()
	optima := 0
	for seed := range testkit.Scale[uint64](100, 400) {
		m := testkit.RandomLiterals(rand.New(rand.NewPCG(seed, 26)))
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.005, Certifiable: true})
		if errors.Is(err, tighten.ErrInfeasible) && len(testkit.GridSolutions(m)) == 0 {
			continue
		}
		if testkit.Check(t, err); !r.Optimal {
			continue
		}
		certified, _, err := certify(t, m, r)
		bound, _ := ends(m, certified.Range)
		if err = errors.Join(err, flawOfResult(m, r, testkit.GridSolutions(m))); err != nil || m.Sense()*r.Best.Value-bound > 1e-8 {
			t.Errorf("seed %d: %v; it is certified that %v (%s)\n%s", seed, err, certified, certified.Cause, testkit.Text(t, m, writers.Options{Format: writers.LP}))
		}
		if certified.IsOptimum() {
			optima++
		}
	}
	if optima < testkit.Scale(40, 160) {
		t.Errorf("only %d optima are certified", optima)
	}
}

func TestTheCauseOfASmallerRange(t *testing.T) {
	for text, want := range map[string][2]string{
		"min\n a + b + c\nst\n third: 0.3333333 a + 0.3333333 b + 0.3333333 c >= 1\nbinary\n a b c\nend": {
			"the optimum is at least 3", "the solution is left out, as it needs a solver's tolerance for row third"},
		"min\n a + b + c + 2 u\nst\n a + b + u >= 1\n b + c >= 1\n a + c >= 1\nbinary\n a b c\nend": {
			"the optimum is between 1.5 and 2", "continuous columns have costs, so the bound cannot be rounded up to the solution"},
	} {
		m := testkit.Parse(t, text)
		r, err := tighten.Run(t.Context(), m, tighten.Options{})
		testkit.Check(t, err)
		certified, _, err := certify(t, m, r)
		testkit.Check(t, err)
		if got := [2]string{certified.String(), certified.Cause}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCertifiesMapsOfEachKind(t *testing.T) {
	t.Parallel()
	optima := 0
	for _, kind := range generate.Kinds() {
		m, err := generate.Model(kind, testkit.Scale(150, 400), 3)
		testkit.Check(t, err)
		r, err := tighten.Run(t.Context(), m, tighten.Options{Certifiable: true})
		testkit.Check(t, err)
		certified, _, err := certify(t, m, r)
		testkit.Check(t, err)
		if bound, _ := ends(m, certified.Range); certified.Cause != "" || r.Optimal && !certified.IsOptimum() || bound < m.Sense()*r.Bound-1e-6 {
			t.Errorf("%s ends with %v at %v, and it is certified that %v (%s)", kind, r.Stopped, r.Bound, certified, certified.Cause)
		}
		if certified.IsOptimum() {
			optima++
		}
	}
	if optima < 10 {
		t.Errorf("only %d optima are certified", optima)
	}
}

// With so little effort the bound falls short, and a tree has to do the rest.
func TestCertifiesTrees(t *testing.T) {
	t.Parallel()
	branched := 0
	for seed := range testkit.Scale[uint64](4, 12) {
		m, err := generate.Model([]string{"wsites", "maxcover", "twice", "packing"}[seed%4], 300, seed)
		testkit.Check(t, err)
		r, err := tighten.Run(t.Context(), m, tighten.Options{MaxRHS: 2})
		testkit.Check(t, err)
		testkit.Check(t, flawOfCertificate(t, m, r))
		if r.Branched {
			branched++
		}
	}
	if branched < 2 {
		t.Errorf("only %d runs needed branching", branched)
	}
}

func TestCertifiesTheRangeOfAnInterruptedRun(t *testing.T) {
	t.Parallel()
	m := testkit.Located(1500, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := tighten.Run(ctx, m, tighten.Options{Progress: func(r tighten.Round) {
		if r.Cuts > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || r == nil || r.Optimal {
		t.Fatalf("got %v, want an interrupted run with a gap", err)
	}
	testkit.Check(t, flawOfCertificate(t, m, r))
	var text bytes.Buffer
	if _, err := r.WriteCertificate(ctx, &text); !errors.Is(err, context.Canceled) || text.Len() > 0 {
		t.Errorf("an ended context gives the error %v and %d bytes", err, text.Len())
	}
}

// The greedy cover meets this target, so no LP is solved. The bounds of the columns still give a bound.
func TestCertifiesASolutionWithoutAnLP(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b + c + 4\nst"+threePairs+"binary\n a b c\nend")
	if r := wantCertified(t, m, tighten.Options{Target: new(6.0)}, "the optimum is between 4 and 6"); len(r.Rounds) > 0 {
		t.Error("an LP was solved")
	}
}

func TestErrorsOfACertificate(t *testing.T) {
	_, err := new(tighten.Result).WriteCertificate(t.Context(), io.Discard)
	testkit.WantError(t, err, "only a result of Run")
	r, err := tighten.Run(t.Context(), testkit.Parse(t, smallModels[0].model), tighten.Options{})
	testkit.Check(t, err)
	in, out := io.Pipe()
	testkit.Check(t, in.CloseWithError(errors.New("the disk is full")))
	_, err = r.WriteCertificate(t.Context(), out)
	testkit.WantError(t, err, "the disk is full")
}

// No package has viprchk, so this is the one test that may be skipped under CI.
func TestViprchkAcceptsTheCertificates(t *testing.T) {
	if _, err := exec.LookPath("viprchk"); err != nil {
		t.Skip("needs viprchk, from scipopt/vipr")
	}
	t.Parallel()
	var models []*model.Model
	for _, c := range smallModels {
		models = append(models, testkit.Parse(t, c.model))
	}
	for seed := range testkit.Scale[uint64](10, 200) {
		random := rand.New(rand.NewPCG(seed, 27))
		models = append(models, testkit.RandomLiterals(random), testkit.RandomBadlyScaled(random))
	}
	dir, claim := t.TempDir(), regexp.MustCompile(`RTP range (\S+) (\S+)`)
	for k, m := range models {
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.005})
		if errors.Is(err, tighten.ErrInfeasible) {
			continue
		}
		testkit.Check(t, err)
		_, text, err := certify(t, m, r)
		testkit.Check(t, err)
		// It says "Successfully verified" even if it has checked no line, so the range has to follow.
		want := `Successfully verified infeasibility`
		if ends := claim.FindStringSubmatch(text); ends != nil {
			want = `Successfully verified optimal value range .` + ends[1] + ", " + ends[2] + `[\])]`
		}
		got := testkit.Run(t, dir, "viprchk", testkit.WriteFile(t, dir, "model.vipr", text))
		if !regexp.MustCompile(want).MatchString(got.Stdout) {
			t.Fatalf("model %d: viprchk says\n%s%s\nfor\n%s", k, got.Stdout, got.Stderr, text)
		}
	}
}
