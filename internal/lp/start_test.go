package lp

import (
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

func TestAStartBringsItsBoundAndItsCuts(t *testing.T) {
	m, opt := testkit.Located(600, 1), Options{ColdWork: 1}
	first := New(m, opt)
	plain, err := first.Solve(t.Context(), NoLimit)
	testkit.Check(t, err)
	oneMore := model.Inequality{RHS: 1} // than the LP has
	sum := 0.0
	for j, x := range plain.Point {
		oneMore.Columns, oneMore.Coefficients, sum = append(oneMore.Columns, int32(j)), append(oneMore.Coefficients, 1), sum+x
	}
	oneMore.RHS += int64(sum) + 1
	first.AddCuts([]*record.Cut{{Inequality: oneMore}})
	polished, err := first.Polish(t.Context())
	testkit.Check(t, err)
	exact, err := first.Solve(t.Context(), NoLimit)
	testkit.Check(t, err)

	second := New(m, opt)
	second.StartFrom(polished.Start())
	started, err := second.SolveQuickly(t.Context(), 0)
	testkit.Check(t, err)
	gain := exact.Bound - plain.Bound
	if !started.Approximate || len(started.Cuts) != 1 || started.Bound > exact.Bound+1e-9 || started.Bound < exact.Bound-gain/10 {
		t.Errorf("a few steps give the bound %v with %d cuts, want nearly %v with the cut, and not %v",
			started.Bound, len(started.Cuts), exact.Bound, plain.Bound)
	}
}
