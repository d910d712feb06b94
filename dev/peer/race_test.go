package peer_test

import (
	"testing"
	"time"

	"github.com/extform/extform/dev/peer"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/writers"
)

func TestRace(t *testing.T) {
	easy := testkit.Save(t, testkit.Load(t, testkit.Path("examples", "steiner9.stn")), writers.Options{})
	hard := testkit.Save(t, testkit.Located(3000, 1), writers.Options{})
	for _, solver := range testkit.Solvers(t, "cbc") {
		a, err := peer.Race(t.Context(), solver, easy, time.Minute)
		if err != nil || !a.Optimal {
			t.Fatalf("%s: got %+v and %v, want an optimum", solver, a, err)
		}
		testkit.Near(t, solver+"'s lower bound", *a.Lower, 5, 1e-6)
		testkit.Near(t, solver+"'s upper bound", *a.Upper, 5, 1e-6)

		a, err = peer.Race(t.Context(), solver, hard, 200*time.Millisecond)
		if err != nil || a.Optimal || a.Lower != nil && a.Upper != nil && *a.Lower >= *a.Upper {
			t.Errorf("%s: got %+v and %v, want a gap at the time limit", solver, a, err)
		}
		_, err = peer.Race(t.Context(), solver, hard+".missing", time.Minute)
		if err == nil {
			t.Errorf("%s: a missing file gave no error", solver)
		}
	}
}
