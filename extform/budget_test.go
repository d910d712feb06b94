package extform_test

import (
	"fmt"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
)

// budgeted lifts m, and checks that the budget is kept and the plan is true.
func budgeted(t *testing.T, m *model.Model, opt extform.Options) (*extform.Plan, *model.Model) {
	t.Helper()
	p, err := extform.NewPlan(m, opt)
	testkit.Check(t, err)
	lifted, err := p.Build(nil)
	testkit.Check(t, err)
	if got := lifted.Size().Nonzeros; got-m.Size().Nonzeros > opt.Budget || float64(got) != p.Nonzeros {
		t.Errorf("%+v: %d nonzeros from %d, and the plan says %v", opt, got, m.Size().Nonzeros, p.Nonzeros)
	}
	return p, lifted
}

func TestNoBudgetOrPointCutsOffACover(t *testing.T) {
	t.Parallel()
	parts, reduced := 0, 0
	for seed := range testkit.Scale[uint64](20, 60) {
		r := seeded(seed)
		m := withCosts(randomCover(r, 12, 7, 3, 4), func(int) float64 { return 1 + r.Float64() })
		m.AddRow(model.AtMost("side", 2), []int32{0, 1, 2}, nil)
		opt := extform.Options{Level: 2 + r.IntN(3), Form: forms[2*r.IntN(2)], Budget: 1 + r.Int64N(600)}
		if seed%3 > 0 { // any point at all, feasible or not
			for range m.Columns {
				opt.Point = append(opt.Point, float64(r.IntN(2))*r.Float64())
			}
		}
		p, lifted := budgeted(t, m, opt)
		if p.Part == nil || p.LiftedRows == 0 {
			continue
		}
		parts++
		if len(lifted.Columns) > len(m.Columns) {
			reduced++
		}
		wantAllCoversToLift(t, fmt.Sprint("seed ", seed), m, lifted)
	}
	if parts < testkit.Scale(8, 25) || reduced < testkit.Scale(2, 5) {
		t.Errorf("only %d runs lifted a part, %d of them on a core", parts, reduced)
	}
}

func TestBudgetClosesGaps(t *testing.T) {
	for _, c := range []struct {
		file               string
		budget             int64
		lp, optimum, share float64
		slow               bool
	}{
		{"scp46", 100_000, 557.25, 560, 1, true},
		{"scp48", 100_000, 488.6667, 492, 1, false},
		{"scp410", 100_000, 513.5, 514, 1, false},
		{"scp54", 100_000, 240.5, 242, 1, true},
		{"scp49", 200_000, 638.5385, 641, 0.85, true},
		{"scp61", 200_000, 133.1396, 138, 0.35, true},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			budget := testkit.Scale(20_000, c.budget) // The smaller one already closes the gaps that are not slow.
			_, lifted := budgeted(t, testkit.Load(t, testkit.Data(t, "orlib/"+c.file+".txt")), extform.Options{Level: 2, Budget: budget})
			if c.slow && !testkit.Long() {
				return
			}
			if c.share < 0.5 {
				// The whole LP takes clp minutes. Leaving blocks out can only lower its bound.
				lifted.Blocks = lifted.Blocks[:len(lifted.Blocks)/4]
			}
			want := c.lp + c.share*(c.optimum-c.lp)
			if bound := testkit.Bound(t, lifted); bound < want-0.01 || bound > c.optimum+1e-6 {
				t.Errorf("the bound is %v, want %v to %v", bound, want, c.optimum)
			}
		})
	}
}

func TestBudgetThatFitsGivesTheWhole(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "steiner9.stn"))
	whole := lift(t, m, extform.Options{Level: 2}).Size()
	added := whole.Nonzeros - m.Size().Nonzeros
	if p, lifted := budgeted(t, m, extform.Options{Level: 2, Budget: added}); p.Part != nil || lifted.Size() != whole {
		t.Errorf("got a part, or the size %v for %v", lifted.Size(), whole)
	}
	if p, _ := budgeted(t, m, extform.Options{Level: 2, Budget: added - 1}); p.Part == nil || p.LiftedRows != 11 {
		t.Errorf("one nonzero short, %d rows are lifted, want 11", p.LiftedRows)
	}
}

func TestBudgetGoesDeeperWithWhatIsLeft(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "steiner9.stn"))
	p, lifted := budgeted(t, m, extform.Options{Level: 50, Budget: 30_000})
	if p.Part.Level != 3 || p.LiftedRows != 12 {
		t.Errorf("got %+v, want all rows at level 3", p.Part)
	}
	if bound := testkit.Bound(t, lifted); bound < 4.4 || bound > 5 {
		t.Errorf("the bound is %v, want that of level 3", bound)
	}
}

func TestIntegralPointHasNothingToGain(t *testing.T) {
	m := withCosts(testkit.Load(t, testkit.Path("examples", "cycle5.scp")), func(j int) float64 { return float64(1 + 9*(j%2)) })
	if p, lifted := budgeted(t, m, extform.Options{Level: 2, Budget: 60}); !p.Part.Integral || lifted.Size() != m.Size() {
		t.Errorf("got %+v and the size %v", p.Part, lifted.Size())
	}
}

// Only the side rows and the sense make the LP point fractional here.
func TestBudgetSeesAllOfAMixedModel(t *testing.T) {
	m := testkit.Parse(t, `max
 - 1000 z - d - 5 e - 5 f - 9 g
st
 a + b >= 1
 b + c >= 1
 a + c >= 1
 d + e + f + g >= 1
 d + a + g >= 1
 0.001 z - a - b - c = 0
bounds
 z free
binary
 a b c d e f g
end`)
	p, lifted := budgeted(t, m, extform.Options{Level: 2, Budget: 45})
	if p.Part == nil || p.Part.Integral {
		t.Fatalf("got the part %+v", p.Part)
	}
	testkit.Near(t, "the bound", testkit.Bound(t, lifted), -2_000_001, 1e-9)
}

// An even cycle has two integral optima, and the computed point lies between them.
func TestIntegralOptimumIsFoundAmongSeveral(t *testing.T) {
	m := testkit.Parse(t, "p hs 6 6\n1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n")
	if p, _ := budgeted(t, m, extform.Options{Level: 2, Budget: 100}); !p.Part.Integral {
		t.Errorf("got %+v", p.Part)
	}
}

func TestOnlyACoverCountsAsIntegral(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "cycle5.scp"))
	if p, _ := budgeted(t, m, extform.Options{Level: 2, Budget: 60, Point: make([]float64, 5)}); p.Part.Integral {
		t.Error("the zero point counts")
	}
	m.AddRow(model.AtLeast("penalty", 1000), []int32{m.AddColumn(model.Continuous("s", 1e9))}, nil)
	if p, _ := budgeted(t, m, extform.Options{Level: 2, Budget: 60}); p.Part.Integral || p.LiftedRows == 0 {
		t.Errorf("beside a large penalty, got %+v", p.Part)
	}
}

// The zero point has no support for the core to grow from.
func TestPartGrowsFromTheZeroPoint(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "steiner9.stn"))
	if p, _ := budgeted(t, m, extform.Options{Level: 2, Budget: 1000, Point: make([]float64, 9)}); p.Part.Columns < 2 || p.LiftedRows != 12 {
		t.Errorf("got %+v with %d rows lifted, want all 12 on a core", p.Part, p.LiftedRows)
	}
}
