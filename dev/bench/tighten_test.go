//go:build linux

package main

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/peer"
	"github.com/extform/extform/dev/testkit"
)

func TestShuffledKeepsTheModel(t *testing.T) {
	m := testkit.Load(t, testkit.Path("examples", "weighted.scp"))
	s := shuffled(m, 2)
	if len(s.Rows) != len(m.Rows) || slices.Equal(s.Rows, m.Rows) || !slices.Equal(s.Rows, shuffled(m, 2).Rows) {
		t.Fatalf("want the rows in another order, and the same one each time; got %v", s.Rows)
	}
	for i, row := range m.Rows {
		want, _ := m.Matrix.Line(i)
		if got, _ := s.Matrix.Line(slices.Index(s.Rows, row)); !slices.Equal(got, want) {
			t.Errorf("row %s has the columns %v, want %v", row.Name, got, want)
		}
	}
}

func TestMaximisationRunsNegatedAndPrintsInItsOwnSense(t *testing.T) {
	var out strings.Builder
	b := &bench{dir: t.TempDir(), out: &out}
	b.openResults(t.TempDir(), true)
	in := seeded("backup", 30).optimum(20).maximized()
	if m := testkit.Load(t, b.input(in, 1, false)); m.Maximize || m.Columns[0].Cost != -1 {
		t.Errorf("the file has Maximize %v and the first cost %v, want a minimisation with -1", m.Maximize, m.Columns[0].Cost)
	}
	run := tightening{Seconds: 2, LPBound: -30, Bound: -22.5, Best: new(-19.0)}
	g := group{instances: []instance{in}}
	testkit.Check(t, save(b, tighteningKey(in.name, 1, ""), run))
	b.gapByEffort(g, "default,60")
	testkit.Check(t, errors.Join(append(b.faults, b.err)...))
	testkit.Result{Stdout: out.String()}.Want(t, 0, "| backup30 | 20 | 30 | 19 to 22.50, 2 s | - |", "75.0% over 1", "within 5.00%")

	run.Bound = -19.5
	testkit.Check(t, save(b, tighteningKey(in.name, 1, ""), run))
	b.gapByEffort(g, "default")
	testkit.WantError(t, errors.Join(b.faults...), "a bound of 19.5 and a solution of 20")
}

func TestTableOfSavedRuns(t *testing.T) {
	cut, uncut := public("a/cut").optimum(20), public("a/uncut").optimum(20)
	g := group{"g", false, []instance{cut, uncut, public("a/unrun").seen(7)}}
	var out strings.Builder
	c := &contest{bench: &bench{out: &out}, solvers: []string{"cbc"}, limit: 60, orders: 3}
	c.openResults(t.TempDir(), false)
	solved := func(seconds, value float64) peer.Attempt {
		return peer.Attempt{Optimal: true, Seconds: seconds, Lower: &value, Upper: &value}
	}
	for k, seconds := range []float64{5, 59, 3} { // with tighten's 2 s, the second is too late
		testkit.Check(t, errors.Join(
			save(c.bench, tighteningKey("cut", k+1, ""), tightening{Seconds: 2, LPBound: 10, Bound: 17 + float64(k), Cuts: 4}),
			save(c.bench, c.plainKey(cut, k+1, "cbc"), peer.Attempt{Seconds: 60, Lower: new(12.0 + float64(k)), Upper: new(21.0)}),
			save(c.bench, c.tightenedKey(g, cut, k+1, "cbc"), solved(seconds, 20)),
		))
	}
	testkit.Check(t, errors.Join(
		save(c.bench, tighteningKey("uncut", 1, ""), tightening{Seconds: 1, LPBound: 10, Bound: 10, Best: new(20.0)}),
		save(c.bench, c.plainKey(uncut, 1, "cbc"), solved(4, 20)),
	))
	c.print(g)
	testkit.Check(t, errors.Join(append(c.faults, c.err)...))
	testkit.Result{Stdout: out.String()}.Want(t, 0,
		"| cut | 20 | 10 | 18 | 80.0% | none | 4 | 2.0 |", "| cut | 38.10% | **7.0 s** (2/3) |",
		"| uncut | 20 | 10 | 10 | 0.0% | 20 | 0 | 1.0 |", "| uncut | **4.0 s** (1/1) | **5.0 s** (1/1) |",
		"| unrun | 7 ? | - | - | - | - | - | - |", "| unrun | - | - |",
		"Mean gap closed: 40.0% over 2.", "CBC solves 1 of 2 alone, and 2 of 2 with tighten.", "1.25 times as long")

	testkit.Check(t, save(c.bench, c.tightenedKey(g, cut, 1, "cbc"), solved(5, 21)))
	c.print(g)
	testkit.WantError(t, errors.Join(c.faults...), "cut: the runs disagree, with a bound of 21 and a solution of 20")
}
