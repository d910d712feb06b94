package locate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/writers"
)

// wantConfirmed answers a question. It fails the test unless the answer is optimal and its certificate
// proves that, for the table and for the written model.
func wantConfirmed(t *testing.T, table *siting.Table, q siting.Question) (certificate string) {
	t.Helper()
	a, err := locate.Solve(t.Context(), table, q, locate.Options{Certifiable: true})
	testkit.Check(t, err)
	certificate = certify(t, a)
	proved, err := locate.Verify(table, q, strings.NewReader(certificate))
	testkit.Check(t, err)
	if !a.Optimal || !proved.IsOptimum() {
		t.Fatalf("the search ends with %v at %v, and the certificate says that %v", a.Stopped, a.Value(), proved)
	}
	if v, _ := proved.Lower.Float64(); math.Abs(v-a.Value()) > 1e-14*v {
		t.Errorf("the answer is %v, and the certificate says that %v", a.Value(), proved)
	}
	m, _ := a.Model()
	for _, format := range []writers.Format{writers.LP, writers.MPS} {
		written := testkit.Parse(t, testkit.Text(t, m, writers.Options{Format: format}))
		got, err := proof.Verify(written, strings.NewReader(certificate))
		if err != nil || a.Goal != locate.LeastRadius && got.String() != proved.String() {
			t.Errorf("for the model as %v, %v (%v), want %v", format, got, err, proved)
		}
	}
	return certificate
}

// amounts are ways to draw a weight or a cost.
var amounts = []func(*rand.Rand) float64{
	func(*rand.Rand) float64 { return 1 },
	func(r *rand.Rand) float64 { return float64(r.IntN(3)) },
	func(r *rand.Rand) float64 { return float64(100 + r.IntN(101)) },
	func(r *rand.Rand) float64 { return float64(10000+r.IntN(10001)) / 100 },
	func(r *rand.Rand) float64 { return float64(r.IntN(5)) / 10 },
	func(r *rand.Rand) float64 { return float64(1+r.IntN(9)) / 1e9 },
	func(r *rand.Rand) float64 { return float64(1+r.IntN(9)) * 1e12 },
	func(r *rand.Rand) float64 { return math.Pow10(r.IntN(10) - 3) },
	func(r *rand.Rand) float64 { return r.Float64() },
	thirds(9),
	thirds(12),
}

func thirds(places int) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		return math.Round(float64(1+r.IntN(6))/3*math.Pow10(places)) / math.Pow10(places)
	}
}

// places returns a list of places in a square of the side 100, of which so many in 100 are built.
func places(r *rand.Rand, count int, weight, cost func(*rand.Rand) float64, built int) string {
	text := "place,x,y,weight,cost,built\n"
	for k := range count {
		text += fmt.Sprintf("p %d,%d,%d,%v,%v,%v\n", k, r.IntN(100), r.IntN(100), weight(r), cost(r), r.IntN(100) < built)
	}
	return text
}

func TestEveryOptimalAnswerIsConfirmed(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](60, 600) {
		r := rand.New(rand.NewPCG(seed, 2))
		weight, cost := amounts[r.IntN(len(amounts))], amounts[r.IntN(len(amounts))]
		sizes, built := []int{1, 2, 5, 20, 40}, []int{0, 0, 0, 10, 100}[r.IntN(5)]
		table := read(t, "", places(r, sizes[r.IntN(5)], weight, cost, 0), places(r, sizes[r.IntN(5)], weight, cost, built))
		within, choose, spend := []float64{1, 20, 30, 40, 200}[r.IntN(5)], 1+r.IntN(5), cost(r)+cost(r)+cost(r)
		for _, q := range []siting.Question{{Within: within}, {Within: within, Choose: choose}, {Within: within, Spend: spend},
			{Within: within, Choose: choose, Spend: spend}, {Choose: choose}} {
			t.Run(fmt.Sprintf("%d %+v", seed, q), func(t *testing.T) { wantConfirmed(t, table, q) })
		}
	}
}

// Thirds with nine places, as a spreadsheet saves them, make many choices differ only in the last place.
func TestNearTiesAreConfirmed(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](60, 300) {
		table := read(t, "", places(rand.New(rand.NewPCG(seed, 4)), 40, thirds(9), thirds(9), 0), "")
		wantConfirmed(t, table, siting.Question{Within: 30, Choose: 4})
	}
}

// Most knapsack cuts of so long a row have no short proofs.
func TestALongBudgetRowIsConfirmed(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](2, 4) {
		r := rand.New(rand.NewPCG(seed, 3))
		table := read(t, "", places(r, testkit.Scale(200, 600), amounts[2], amounts[2+seed%2], 0), "")
		certificate := wantConfirmed(t, table, siting.Question{Within: 8, Spend: 1500})
		if len(certificate) > 10<<20 {
			t.Errorf("seed %d: the certificate has %d bytes", seed, len(certificate))
		}
		if _, err := exec.LookPath("viprchk"); err == nil { // no package has it, so its absence is no skip
			dir := t.TempDir()
			testkit.Run(t, dir, "viprchk", testkit.WriteFile(t, dir, "answer.vipr", certificate)).Want(t, 0, "Successfully verified optimal value range [")
		}
	}
}
