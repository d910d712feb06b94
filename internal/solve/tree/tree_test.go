package tree_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/objective"
	"github.com/extform/extform/internal/solve/primal"
	"github.com/extform/extform/internal/solve/reduce"
	"github.com/extform/extform/internal/solve/tree"
	"github.com/extform/extform/model"
)

// randomSplits returns a model whose rows each ask for about half of a sum, which takes a large tree for its
// size. Some rows are equations, so that some models have no solution.
func randomSplits(random *rand.Rand, columns int) *model.Model {
	m, all := &model.Model{}, make([]int32, columns)
	for j := range all {
		all[j] = m.AddColumn(model.Column{Name: fmt.Sprint("x", j), Cost: float64(1 + random.IntN(20)), Upper: 1, Integer: true})
	}
	for i := range 2 + random.IntN(2) {
		values, sum := make([]float64, columns), 0.0
		for j := range values {
			values[j] = float64(1 + random.IntN(50))
			sum += values[j]
		}
		half := math.Floor(sum / 2)
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("r", i), Lower: half, Upper: half + float64(random.IntN(12))})
		m.Matrix.Append(all, values)
	}
	return m
}

// search grows a tree in turns of so much work. After each it checks that the record proves the tree's bound,
// and no more than the optimum. It folds the record now and then, and returns the course of the search.
func search(t *testing.T, m *model.Model, work int64) (course []string) {
	t.Helper()
	reading, err := covering.Read(m)
	testkit.Check(t, err)
	o := objective.New(m, reading)
	best, whole := primal.NewIncumbent(m, o, primal.Aim{}), reduce.New(m)
	grown, replayer, optimum := tree.New(whole.Fix(whole.Values(nil), nil), &best, nil, work), record.NewReplayer(m), testkit.Optimum(m)
	for !grown.IsFinished() {
		grown.Grow(t.Context(), work)
		proved := replayer.Replay(grown.Record())
		if proved > optimum || proved < grown.Bound()-1e-6 {
			t.Fatalf("turn %d: the record proves %v, want from %v to %v", len(course), proved, grown.Bound(), optimum)
		}
		if course = append(course, fmt.Sprint(grown.Work(), proved, best.Point())); len(course)%5 == 0 {
			replayer.Fold(grown.Record(), best.Cutoff())
			grown.Folded()
		}
	}
	found := math.Inf(1)
	if best.Point() != nil {
		found = best.Value().Value()
	}
	if proved := replayer.Replay(grown.Record()); found != optimum || proved < best.Cutoff() || math.Abs(grown.Closed()-1) > 1e-9 {
		t.Fatalf("the tree finds %v, proves %v and closes %v of itself, want the optimum %v", found, proved, grown.Closed(), optimum)
	}
	return course
}

func TestAStoppedTreeGoesOnAlikeOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	turns := 0
	for seed := range testkit.Scale[uint64](24, 120) {
		m, work := randomSplits(rand.New(rand.NewPCG(seed, 36)), 11), []int64{1, 100_000, math.MaxInt32}[seed%3]
		runtime.GOMAXPROCS(1)
		one := search(t, m, work)
		runtime.GOMAXPROCS(4)
		if four := search(t, m, work); fmt.Sprint(one) != fmt.Sprint(four) {
			t.Fatalf("seed %d: one core gives\n%v\nand four give\n%v", seed, one, four)
		}
		turns += len(one)
	}
	if turns < 500 {
		t.Errorf("the trees have stopped only %d times", turns)
	}
}

// These are tests of the lanes that a long run adds, and of the order that saves its memory.
func TestAWideAndCrowdedTreeOnAllCores(t *testing.T) {
	defer tree.ActAsIfLong()()
	for seed := range testkit.Scale[uint64](6, 30) {
		search(t, randomSplits(rand.New(rand.NewPCG(seed, 37)), 13), 300_000)
	}
}
