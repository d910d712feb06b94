package solve

import (
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/record"
	checker "github.com/extform/extform/proof"
)

// A cut that is made false has no proof, just as one whose proof is too long. The LP has the value 5.5.
// The covering cut adds 1 to it, and the knapsack cuts add 1.5.
func TestACutWithoutAProofIsLeftOutOfTheCertificate(t *testing.T) {
	const text = "min\n 2 a + 2 b + 2 c + 2 u + 2 v + 5 w\nst\n a + b >= 1\n b + c >= 1\n a + c >= 1\n 4 u + 4 v + 5 w >= 5\nbinary\n a b c u v w\nend"
	for _, c := range []struct {
		falseKinds []string
		want       string
	}{
		{[]string{"knapsack"}, "the optimum is between 7 and 8"},
		{[]string{"covering"}, "the optimum is between 7 and 8"},
		{[]string{"covering", "knapsack"}, "the optimum is between 6 and 8"},
	} {
		m := testkit.Parse(t, text)
		r, err := Cuts(t.Context(), Request{Model: m})
		testkit.Check(t, err)
		for _, y := range r.Evidence.Root.Duals.Cuts {
			if cut := y.Cut; slices.Contains(c.falseKinds, cut.Reason.Kind()) {
				cut.RHS++
				if cover, ok := cut.Reason.(*record.Cover); ok {
					cover.OnLiterals.RHS++
				}
			}
		}
		var certificate strings.Builder
		certified, err := r.Evidence.Write(t.Context(), &certificate, r.Claim())
		testkit.Check(t, err)
		verified, err := checker.Verify(m, strings.NewReader(certificate.String()))
		testkit.Check(t, err)
		if verified.String() != c.want || !strings.Contains(certified.Cause, c.falseKinds[0]+" cut") {
			t.Errorf("with false %v cuts, %v (%s), want %q", c.falseKinds, verified, certified.Cause, c.want)
		}
	}
}
