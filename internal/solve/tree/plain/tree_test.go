package plain_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/tree/plain"
	"github.com/extform/extform/model"
)

// A gate starts from all columns, so that the tree has to find the optimum by itself.
type gate struct {
	t      *testing.T
	model  *model.Model
	step   float64
	best   float64
	offers [][]float64
}

func newGate(t *testing.T, m *model.Model, step float64) *gate {
	g := &gate{t: t, model: m, step: step}
	for _, c := range m.Columns {
		g.best += c.Cost
	}
	return g
}

func (g *gate) Cutoff() float64 { return g.best - g.step }

func (g *gate) Offer(point []float64) {
	if !testkit.Feasible(g.model, point) {
		g.t.Errorf("%v is no solution", point)
	}
	g.best, g.offers = min(g.best, testkit.Cost(g.model, point)), append(g.offers, point)
}

func TestAgainstEnumeration(t *testing.T) {
	t.Parallel()
	const step = 1e-7
	for seed := range testkit.Scale[uint64](200, 2000) {
		m := testkit.RandomPlain(rand.New(rand.NewPCG(seed, 3)))
		optimum, best, tree := testkit.Optimum(m), newGate(t, m, step), plain.New(m, &record.Duals{}, math.MaxInt32)
		for !tree.IsFinished() {
			if tree.Run(t.Context(), best, 1); tree.Bound() > optimum {
				t.Fatalf("seed %d: the bound %v passes the optimum %v", seed, tree.Bound(), optimum)
			}
		}
		proved := min(tree.Bound(), record.Replay(m, tree.Transcript()))
		if math.Abs(best.best-optimum) > 1e-9 || proved < optimum-2*step || math.Abs(tree.Closed()-1) > 1e-9 {
			t.Fatalf("seed %d: the tree finds %v and proves %v, with the share %v closed; want %v", seed, best.best, proved, tree.Closed(), optimum)
		}
	}
}

func TestTheSameTreeOnAnyNumberOfCores(t *testing.T) {
	m := testkit.Dense(120, 400, 0.1, 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	search := func(cores int) (*plain.Tree, *gate) {
		runtime.GOMAXPROCS(cores)
		best, tree := newGate(t, m, 0.999), plain.New(m, &record.Duals{}, math.MaxInt32)
		tree.Run(t.Context(), best, math.MaxInt64/2)
		return tree, best
	}
	one, oneBest := search(1)
	four, fourBest := search(4)
	if one.Work() != four.Work() || !reflect.DeepEqual(oneBest.offers, fourBest.offers) || !reflect.DeepEqual(one.Transcript(), four.Transcript()) {
		t.Errorf("one core finds %v with the work %d, and four find %v with %d, or their records differ", oneBest.best, one.Work(), fourBest.best, four.Work())
	}
	if one.Work() < 2_000_000 || one.Bound() <= oneBest.best-1 {
		t.Errorf("the tree proves %v under %v, with a work of only %d", one.Bound(), oneBest.best, one.Work())
	}
}

func TestATranscriptThatGrowsTooLongIsGivenUp(t *testing.T) {
	m := testkit.Dense(60, 200, 0.1, 2)
	best, tree := newGate(t, m, 0.999), plain.New(m, &record.Duals{}, 100)
	tree.Run(t.Context(), best, math.MaxInt64/2)
	if tree.Transcript() != nil || tree.Bound() <= best.best-1 {
		t.Errorf("the tree proves %v under %v, and keeps its transcript: %v", tree.Bound(), best.best, tree.Transcript() != nil)
	}
}
