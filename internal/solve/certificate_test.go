package solve

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/generate"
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

// Without strong cuts the components need trees.
func TestTreesInComponentsAreCertified(t *testing.T) {
	t.Parallel()
	trees := 0
	for _, seed := range testkit.Scale([]uint64{0, 1, 2}, []uint64{0, 1, 2, 3, 4, 13}) { // the last has too large a tree
		m, err := generate.Model("wsites", 400, seed)
		testkit.Check(t, err)
		o, err := Optimum(t.Context(), Request{Model: m, Effort: math.Inf(1), MaxRHS: 1 + int64(seed%2), Certifiable: true}, 0)
		testkit.Check(t, err)
		var certificate strings.Builder
		certified, err := o.Evidence.Write(t.Context(), &certificate, o.Claim())
		testkit.Check(t, err)
		verified, err := checker.Verify(m, strings.NewReader(certificate.String()))
		isRight := verified.String() == fmt.Sprint("the optimum is ", o.Best) || seed == 13 && strings.Contains(certified.Cause, "too large")
		if err != nil || o.Reduced == nil || !isRight {
			t.Fatalf("seed %d: the run finds %v after %+v, and the checker says %q (%s) with the error %v", seed, o.Best, o.Reduced, verified, certified.Cause, err)
		}
		for _, part := range o.Evidence.Parts {
			trees += min(len(part.Root.Children), 1)
		}
	}
	if trees == 0 {
		t.Error("no component needed a tree")
	}
}
