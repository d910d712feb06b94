package solve_test

import (
	"encoding/csv"
	"strconv"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/solve"
)

func TestDenseModelsAgainstCbc(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Scale[uint64](2, 4) {
		m := testkit.Dense(100, 500, 0.1, seed)
		wantOptimum(t, m, cbcOptimum(t, m))
	}
}

// A run that has announced no certificate keeps only a short tree.
func TestATreeThatIsNotKeptGivesATrueRangeAndTheCause(t *testing.T) {
	t.Parallel()
	m := testkit.Dense(300, 1000, 0.1, 1)
	r := run(t, m, solve.Options{})
	certified, _ := verified(t, m, r)
	if !r.Optimal || certified.IsOptimum() || !strings.Contains(certified.Cause, "too large") {
		t.Errorf("the run ends as %v with %+v, and it is certified that %v (%s)", r.Stopped, r.Progress, certified, certified.Cause)
	}
}

// The sets NRE and NRF take most of a minute, and are left to the benchmarks but for one.
func TestProvesTheOptimaOfORLibrary(t *testing.T) {
	t.Parallel()
	lines, err := csv.NewReader(strings.NewReader(testkit.ReadFile(t, testkit.Data(t, "beasley/best.csv")))).ReadAll()
	testkit.Check(t, err)
	for _, line := range lines[1:] {
		name := line[0]
		if strings.HasPrefix(name, "scpnr") && name != "scpnrf3" || !testkit.Full() && !strings.HasSuffix(name, "1") {
			continue
		}
		r := run(t, testkit.Load(t, testkit.Data(t, "beasley/"+name+".txt.gz")), solve.Options{})
		if !r.Optimal || strconv.Itoa(int(r.Best)) != line[1] {
			t.Errorf("%s ends as %v with %+v, want the optimum %s", name, r.Stopped, r.Progress, line[1])
		}
	}
}
