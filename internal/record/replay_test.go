package record_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A forger makes the records of a search that errs. It solves the LP of each node, but fixes
// columns at will, and now and then takes a step that it does not record.
type forger struct {
	*rand.Rand
	t  *testing.T
	m  *model.Model
	lp *lp.LP
}

func (f forger) node(depth int) *record.Node {
	n := &record.Node{Implied: append([]int32{int32(f.IntN(len(f.m.Rows)))}, f.lp.Implying()...)}
	at, err := f.lp.Solve(f.t.Context(), lp.NoLimit)
	if err != nil {
		n.Duals = f.lp.Ray()
		return n
	}
	n.Duals = at.Duals
	n.Duals.Ray = f.IntN(30) == 0
	if len(n.Duals.Rows) > 0 && f.IntN(10) == 0 {
		n.Duals.Rows[0].Value = precise.Sum{High: 10 * f.NormFloat64()}
	}
	if depth == 0 {
		return n
	}
	n.Fixed = at.Fixings(f.m.Columns, 5*f.Float64())
	for k, fixing := range n.Fixed {
		defer f.narrow(fixing.Column, fixing.Value, fixing.Value)()
		n.Fixed[k].Value += []float64{0, 0, 0, 0, 0, 0, 0, 0, 1, -1, 0.5}[f.IntN(11)]
	}
	n.Branch = record.Branch{Column: int32(f.IntN(len(at.Point)))}
	n.Branch.Floor = math.Floor(at.Point[n.Branch.Column])
	for _, ends := range [][2]float64{{math.Inf(-1), n.Branch.Floor}, {n.Branch.Floor + 1, math.Inf(1)}} {
		undo := f.narrow(n.Branch.Column, ends[0], ends[1])
		if f.IntN(20) > 0 {
			n.Children = append(n.Children, f.node(depth-1))
		}
		undo()
	}
	n.Branch.Floor += []float64{0, 0, 0, 0, 0, 0, 0, 0.5}[f.IntN(8)]
	return n
}

func (f forger) narrow(j int32, from, to float64) (undo func()) {
	lower, upper := f.lp.Bounds(j)
	f.lp.SetBounds(j, max(lower, from), min(upper, to))
	return func() { f.lp.SetBounds(j, lower, upper) }
}

func TestNoRecordProvesAFalseBound(t *testing.T) {
	raised := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := testkit.RandomImplied(random)
		m.Columns[0].Integer = seed%4 > 0
		optimum := math.Inf(1)
		for _, x := range testkit.GridSolutions(m) {
			optimum = min(optimum, testkit.Cost(m, x))
		}
		root := forger{random, t, m, lp.New(m, lp.Options{})}.node(3)
		bound := record.Replay(m, root)
		if bound > optimum {
			t.Fatalf("seed %d: the record proves %v, but a solution costs %v", seed, bound, optimum)
		}
		if bound > record.Replay(m, &record.Node{Implied: root.Implied, Duals: root.Duals})+0.01 {
			raised++
		}
	}
	if raised < 150 {
		t.Errorf("only %d trees prove more than their roots", raised)
	}
}

func TestWhatEachStepProves(t *testing.T) {
	m := testkit.Parse(t, "min\n 2 a + 3 b + 10 c - h\nst\n 2 a + 2 b + 2 c >= 1\n 2 h + c <= 3\nbinary\n a b c\ngeneral\n h\nend")
	const a, b, c, h, cover, share = 0, 1, 2, 3, 0, 1
	duals := func(y float64, ray bool) *record.Duals {
		return &record.Duals{Rows: []record.RowDual{{Row: cover, Value: precise.Sum{High: y}}}, Ray: ray}
	}
	under := func(n record.Node, children ...*record.Node) *record.Node {
		n.Implied, n.Children = []int32{share}, children
		return &n
	}
	atOne := &record.Node{Duals: duals(0, false)}
	bAndC := []record.Fixing{{Column: b}, {Column: c}}
	for name, c := range map[string]struct {
		root *record.Node
		want float64
	}{
		"nothing":                {nil, math.Inf(-1)},
		"a missing bound":        {&record.Node{Duals: duals(1, false)}, math.Inf(-1)},
		"an implied bound":       {under(record.Node{Duals: duals(1, false)}), 0},
		"a dual of a wrong sign": {under(record.Node{Duals: duals(-1, false)}), -1},
		"a false ray":            {under(record.Node{Duals: duals(1, true)}), math.Inf(-1)},
		"a branching":            {under(record.Node{Branch: record.Branch{Column: a}}, &record.Node{Duals: duals(1.5, false)}, atOne), 0.5},
		"an open child":          {under(record.Node{Branch: record.Branch{Column: a}}, nil, atOne), math.Inf(-1)},
		"fixings and a ray": {under(record.Node{Duals: duals(1, false), Fixed: bAndC},
			under(record.Node{Assumed: bAndC}, &record.Node{Duals: duals(1, true)}, atOne)), 1},
		"fixings that a row follows up": {under(record.Node{Duals: duals(1, false), Fixed: bAndC},
			&record.Node{Implied: []int32{cover}, Duals: atOne.Duals}), 1},
		"a false assumption": {under(record.Node{Assumed: []record.Fixing{{Column: h}}, Duals: duals(1, false)}), math.Inf(-1)},
	} {
		if got := record.Replay(m, c.root); got != c.want {
			t.Errorf("%s proves %v, want %v", name, got, c.want)
		}
	}
}

// The record branches on a. Its first child proves 1.5, and its second 1.
func TestAFoldedSubtreeCountsOnlyWhereItWas(t *testing.T) {
	m := testkit.Parse(t, "min\n a + 3 b\nst\n r: 2 a + 2 b >= 1\nbinary\n a b\nend")
	leaf := func(dual float64) *record.Node {
		return &record.Node{Duals: &record.Duals{Rows: []record.RowDual{{Value: precise.Sum{High: dual}}}}}
	}
	root, r := &record.Node{Children: []*record.Node{leaf(1.5), leaf(0)}}, record.NewReplayer(m)
	before := r.Fold(root, 1.25)
	if after := r.Replay(root); before < 1-1e-9 || after != before || root.Children[0].Duals != nil || root.Children[1].Duals == nil {
		t.Errorf("the record proves %v, and %v once folded; want 1, and only the first child folded", before, after)
	}
	if bound := record.Replay(m, root); !math.IsInf(bound, -1) {
		t.Errorf("another replay of the folded record proves %v", bound)
	}
	root.Children[1] = root.Children[0]
	if bound := r.Replay(root); !math.IsInf(bound, -1) {
		t.Errorf("the folded child proves %v in the place of its sibling", bound)
	}
}
