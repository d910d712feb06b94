package locate_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/siting"
)

// exactly returns the cost of some sites and the weight that they serve, as fractions.
func exactly(table *siting.Table, within float64, isOpen func(site int) bool) (cost, served *big.Rat) {
	cost, served = new(big.Rat), new(big.Rat)
	for j, site := range table.Sites {
		if isOpen(j) {
			cost.Add(cost, decimal.Rat(site.Cost))
		}
	}
	for i, client := range table.Clients {
		for j := range table.Sites {
			if isOpen(j) && table.Distance(i, j) <= within {
				served.Add(served, decimal.Rat(client.Weight))
				break
			}
		}
	}
	return cost, served
}

// Each budget is the sum of some costs as floating point has it, so that a choice passes it or
// keeps to it only in the last digit.
func TestAllDigitsCount(t *testing.T) {
	t.Parallel()
	const sites, within = 7, 30
	fraction := func(denominator float64) func(*rand.Rand) float64 {
		return func(r *rand.Rand) float64 { return float64(1+r.IntN(4)) / denominator }
	}
	tenths := func(r *rand.Rand) float64 { return float64(1+r.IntN(9)) * 0.1 }
	kinds := []func(*rand.Rand) float64{fraction(3), fraction(7), fraction(0.03), tenths, thirds(9), (*rand.Rand).Float64}
	for seed := range testkit.Scale(48, 300) {
		r, isSimple := rand.New(rand.NewPCG(uint64(seed), 5)), seed%len(kinds) < len(kinds)-1
		cost := kinds[seed%len(kinds)]
		table := read(t, "", places(r, 25, kinds[r.IntN(len(kinds))], cost, 0), places(r, sites, cost, cost, 0))
		q := siting.Question{Within: within, Spend: table.Sites[0].Cost + table.Sites[1].Cost + table.Sites[2].Cost}
		best := new(big.Rat)
		for set := range 1 << sites {
			if cost, served := exactly(table, within, func(j int) bool { return set>>j&1 == 1 }); cost.Cmp(decimal.Rat(q.Spend)) <= 0 && served.Cmp(best) > 0 {
				best = served
			}
		}
		a, err := locate.Solve(t.Context(), table, q, locate.Options{Certifiable: true})
		testkit.Check(t, err)
		spent, served := exactly(table, within, func(j int) bool { return slices.Contains(a.Chosen, j) })
		if spent.Cmp(decimal.Rat(q.Spend)) > 0 || isSimple && !a.Optimal {
			t.Fatalf("seed %d: %+v costs %v", seed, *a, spent)
		}
		if want, _ := best.Float64(); a.Optimal {
			testkit.Near(t, "the weight served", a.Served, want, 1e-14)
		}
		proved, err := locate.Verify(table, q, strings.NewReader(certify(t, a)))
		testkit.Check(t, err)
		if proved.Lower.Cmp(served) != 0 || proved.Upper.Cmp(best) < 0 {
			t.Errorf("seed %d: the answer serves %v and the best %v, but the certificate says that %v", seed, served, best, proved)
		}
	}
}

// The two costs pass the budget in their 17th digit, and lie near no simple fractions.
func TestAChoiceThatPassesTheBudgetUnseenIsNotGiven(t *testing.T) {
	table := read(t, "", "name,x,y,weight,cost\nA,0,0,2,0.12345678901234568\nB,9,0,3,0.8765432109876544\nC,50,0,1,0.9182736455463728\n", "")
	a, err := locate.Solve(t.Context(), table, siting.Question{Within: 1, Spend: 1}, locate.Options{})
	if err != nil || a.Served > 3 || a.Bound < 3 || a.Optimal && a.Served != 3 {
		t.Errorf("got %+v, %v", a, err)
	}
}

func TestOnlyACertifiableAnswerCertifiesLongSums(t *testing.T) {
	table := read(t, "", "name,x,y,weight\na,0,0,0.3333333333333333\nb,0,1,1000\nc,1,0,0.1\n", "name,x,y\nA,0,0\n")
	for _, isCertifiable := range []bool{false, true} {
		a, err := locate.Solve(t.Context(), table, siting.Question{Within: 5, Choose: 1}, locate.Options{Certifiable: isCertifiable})
		testkit.Check(t, err)
		if m, _ := a.Model(); !a.Optimal || a.CanCertify() != isCertifiable || len(m.Columns) > 2 != isCertifiable {
			t.Errorf("with Certifiable %v, got %+v", isCertifiable, *a)
		}
	}
}
