package record_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/record"
)

// The search here errs in every way that it can. Its multipliers are random, and some are negative or no
// numbers. It names any cutoff, closes boxes without a reason, and now and then forgets one.
func TestNoSearchMakesARunningReplayProveAFalseBound(t *testing.T) {
	t.Parallel()
	const noise = 1e-9
	exact, forgetful := 0, 0
	var u record.Multipliers
	for seed := range testkit.Scale[uint64](600, 6000) {
		random := rand.New(rand.NewPCG(seed, 2))
		m := testkit.RandomPlain(random)
		optimum := testkit.Optimum(m)
		replay, root := record.NewRunning(m, math.MaxInt32)
		open, forgot, cutoff := []*record.Box{root}, false, optimum+[]float64{0, 0.5, 3, math.Inf(1)}[seed%4]
		for len(open) > 0 {
			if bound := replay.Bound(open); bound > optimum+noise || forgot && !math.IsInf(bound, -1) {
				t.Fatalf("seed %d: the replay proves %v, but a solution costs %v (a box is forgotten: %v)", seed, bound, optimum, forgot)
			}
			b := open[len(open)-1]
			for i := range m.Rows {
				if u[i] = random.ExpFloat64() * float64(random.IntN(2)); random.IntN(300) == 0 {
					u[i] = []float64{-3, math.NaN(), math.Inf(1)}[random.IntN(3)]
				}
			}
			if b.IsOpen() {
				b.Narrow(&u, cutoff)
			}
			switch {
			case !b.IsOpen():
				open = open[:len(open)-1]
			case random.IntN(400) == 0:
				open, forgot = open[:len(open)-1], true
			case len(b.Columns) == 0 || random.IntN(400) == 0:
				b.Close()
			default:
				open = append(open, &record.Box{})
				b.Split(random.IntN(len(b.Columns)), open[len(open)-1])
			}
		}
		bound, replayed := replay.Bound(nil), record.Replay(m, replay.Transcript())
		switch {
		case bound > optimum+noise || replayed > optimum+noise:
			t.Fatalf("seed %d: the replay proves %v and its transcript %v, but a solution costs %v", seed, bound, replayed, optimum)
		case forgot:
			forgetful++
		case bound > optimum-noise && replayed > optimum-noise:
			exact++
		}
	}
	if exact < 300 || forgetful < 5 {
		t.Errorf("only %d searches proved the optimum, and %d forgot a box", exact, forgetful)
	}
}
