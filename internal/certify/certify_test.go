package certify

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

// The tests of package tighten certify real runs. These are for records that a run seldom leaves.

// wantRange proves a record, and fails the test unless package proof finds this in the certificate.
func wantRange(t *testing.T, c *certificate, root *record.Node, want string) (text string) {
	t.Helper()
	testkit.Check(t, c.prove(t.Context(), root))
	var out strings.Builder
	written, err := c.write(&out)
	testkit.Check(t, err)
	verified, err := proof.Verify(c.model, strings.NewReader(out.String()))
	if err != nil || verified.String() != want || written.String() != want {
		t.Errorf("the writer says %q, and the checker %q with the error %v; want %q for\n%s", written, verified, err, want, &out)
	}
	return out.String()
}

func rowDual(row int32, value float64) record.RowDual {
	return record.RowDual{Row: row, Value: precise.Sum{High: value}}
}

func TestARayOnAFreeColumnIsMadeExact(t *testing.T) {
	m := testkit.Parse(t, "min\n x\nst\n 3 x + 3 y >= 3\n x + y <= 0\nbounds\n x free\n y free\nend")
	ray := &record.Duals{Ray: true, Rows: []record.RowDual{rowDual(0, 1.0/3), rowDual(1, -1)}}
	wantRange(t, newCertificate(m, nil), &record.Node{Duals: ray}, "the model has no solution")
}

// viprchk would take only the last multiplier of a row that is cited twice.
func TestALineIsCitedOnce(t *testing.T) {
	m := testkit.Parse(t, "min\n x + y\nst\n x + y = 2\nend")
	duals := &record.Duals{Rows: []record.RowDual{rowDual(0, 2), rowDual(0, -1.5), rowDual(0, 0.5)}}
	if text := wantRange(t, newCertificate(m, nil), &record.Node{Duals: duals}, "the optimum is at least 2"); !strings.Contains(text, "{ lin 1 2 1 }") {
		t.Errorf("the equation is not cited just once in\n%s", text)
	}
}

func TestACutFromAnEquation(t *testing.T) {
	m := testkit.Parse(t, "min\n a + b\nst\n 2 a + 2 b = 1\nbinary\n a b\nend")
	cut := &record.Cut{Inequality: model.Inequality{Columns: []int32{0, 1}, Coefficients: []int64{1, 1}, RHS: 1}, Reason: record.Knapsack{}}
	root := &record.Node{Duals: &record.Duals{Cuts: []record.CutDual{{Cut: cut, Value: precise.Sum{High: 1}}}}}
	if text := wantRange(t, newCertificate(m, nil), root, "the optimum is at least 1"); !regexp.MustCompile(`G 1/2 .* lin .*\n.*G 1 .* rnd `).MatchString(text) {
		t.Errorf("the equation does not become an inequality before it is rounded, in\n%s", text)
	}
}

// Each item weighs 2 or a little more, so that half of them are too heavy. Branching on single columns
// cannot show that in few steps, if there are many.
func TestACutPassesItsTrialOnlyIfACertificateDerivesIt(t *testing.T) {
	for items, isShort := range map[int]bool{6: true, 60: false} {
		m, cut := &model.Model{}, model.Inequality{RHS: int64(-2 * (items/2 - 1))}
		var weights []float64
		for j := range items {
			cut.Columns, cut.Coefficients = append(cut.Columns, m.AddColumn(model.Binary("", -2))), append(cut.Coefficients, -2)
			weights = append(weights, 2+float64(j)/1e5)
		}
		m.AddRow(model.AtMost("", float64(items)), cut.Columns, weights)
		trial := NewTrial(m)
		kept, work := trial.Provable(t.Context(), slices.Repeat([]model.Inequality{cut}, 10))
		if len(kept) > 0 != isShort || work > (mostFailures+1)*trialWork*searchWorkOfUnit {
			t.Errorf("of the cuts on %d items, %d are kept after the work %d", items, len(kept), work)
		}
		c, recorded := newCertificate(m, nil), &record.Cut{Inequality: cut, Reason: record.Knapsack{}}
		testkit.Check(t, c.prove(t.Context(), &record.Node{Duals: &record.Duals{Cuts: []record.CutDual{{Cut: recorded, Value: precise.Sum{High: 1}}}}}))
		if c.leftOut[recorded] == isShort {
			t.Errorf("the cut on %d items is left out: %v", items, !isShort)
		}
	}
}

// Each record would prove 2, the value of a poor solution, if its steps were taken on trust.
func TestAWrongRecordGivesNoFalseBound(t *testing.T) {
	const text = "min\n a + u\nst\n a + 2 u >= 1\nbounds\n u <= 1\nbinary\n a\nend"
	leaf := &record.Node{Duals: &record.Duals{Rows: []record.RowDual{rowDual(0, 0.5)}}}
	falseCut := &record.Cut{Inequality: model.Inequality{Columns: []int32{0}, Coefficients: []int64{1}, RHS: 1}, Reason: record.Knapsack{}}
	for _, wrong := range []*record.Node{
		{Duals: &record.Duals{Rows: []record.RowDual{rowDual(0, 2)}}},
		{Duals: &record.Duals{Rows: []record.RowDual{rowDual(0, 1)}, Ray: true}},
		{Duals: &record.Duals{Cuts: []record.CutDual{{Cut: falseCut, Value: precise.Sum{High: 2}}}}},
		{Duals: leaf.Duals, Fixed: []record.Fixing{{Column: 0, Value: 1}, {Column: 1, Value: 1}}, Children: []*record.Node{leaf}},
		{Assumed: []record.Fixing{{Column: 0, Value: 1}, {Column: 1, Value: 1}}, Children: []*record.Node{leaf}},
		{Branch: record.Branch{Column: 1}, Children: []*record.Node{leaf, leaf}},
		{Branch: record.Branch{Column: 0}, Children: []*record.Node{nil, leaf}},
	} {
		c := newCertificate(testkit.Parse(t, text), []float64{1, 1})
		testkit.Check(t, c.prove(t.Context(), wrong))
		wantRange(t, c, leaf, "the optimum is between 0.5 and 2")
	}
}
