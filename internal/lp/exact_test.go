package lp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

// exactValue minimises m in rational numbers, by the primal simplex method with Bland's rule. Each
// row is an upper limit that 0 satisfies, and each column is free or at least 0. An unbounded LP
// gives -Inf.
func exactValue(m *model.Model) float64 {
	// The tableau has each column, its negative if it is free, the slacks, and the right-hand side.
	n, rows := len(m.Columns), len(m.Rows)
	last := 2*n + rows
	tableau, basis := make([][]big.Rat, rows+1), make([]int, rows)
	set := func(i, j int, v float64) {
		tableau[i][j].SetFloat64(v)
		if math.IsInf(m.Columns[j].Lower, 0) {
			tableau[i][n+j].SetFloat64(-v)
		}
	}
	for i := range tableau {
		tableau[i] = make([]big.Rat, last+1)
	}
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		for k, j := range columns {
			set(i, int(j), values[k])
		}
		basis[i] = 2*n + i
		tableau[i][basis[i]].SetInt64(1)
		tableau[i][last].SetFloat64(r.Upper)
	}
	for j, c := range m.Columns {
		set(rows, j, c.Cost)
	}
	for {
		q := slices.IndexFunc(tableau[rows][:last], func(d big.Rat) bool { return d.Sign() < 0 })
		if q < 0 {
			value, _ := tableau[rows][last].Float64()
			return -value
		}
		p, least := -1, new(big.Rat)
		for i := range rows {
			if tableau[i][q].Sign() <= 0 {
				continue
			}
			ratio := new(big.Rat).Quo(&tableau[i][last], &tableau[i][q])
			if order := ratio.Cmp(least); p < 0 || order < 0 || order == 0 && basis[i] < basis[p] {
				p, least = i, ratio
			}
		}
		if p < 0 {
			return -inf
		}
		pivot(tableau, p, q)
		basis[p] = q
	}
}

func pivot(tableau [][]big.Rat, p, q int) {
	inverse := new(big.Rat).Inv(&tableau[p][q])
	for j := range tableau[p] {
		tableau[p][j].Mul(&tableau[p][j], inverse)
	}
	for i, line := range tableau {
		if factor := new(big.Rat).Set(&line[q]); i != p {
			for j := range line {
				line[j].Sub(&line[j], new(big.Rat).Mul(factor, &tableau[p][j]))
			}
		}
	}
}

// nearlyCancelling returns an LP whose costs are a huge multiple of its first rows, but for a
// difference in their last digits. That difference decides the value, or makes the LP unbounded.
func nearlyCancelling(seed uint64) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 4)), &model.Model{}
	huge, unit := math.Pow10(6+random.IntN(9)), 1.0
	if huge < 1e13 && seed%2 == 0 {
		unit = 0x1p-20
	}
	n := 3 + random.IntN(4)
	for j := range n {
		lower := []float64{0, 0, 0, 0, -inf}[random.IntN(5)]
		m.AddColumn(model.Column{Name: fmt.Sprint("x", j), Lower: lower, Upper: inf, Cost: unit * float64(random.IntN(5)-2)})
	}
	priced := 1 + random.IntN(2)
	for i := range priced + 1 + random.IntN(5) {
		var columns []int32
		var values []float64
		for _, j := range random.Perm(n)[:2+random.IntN(2)] {
			a := []float64{-2, -1, -1, 1, 1, 2, 3}[random.IntN(7)]
			if i < priced {
				m.Columns[j].Cost -= unit * huge * a
			}
			if i == 0 && seed%3 == 0 { // the difference may be in a row too
				a += float64(random.IntN(3)-1) * 0x1p-28
			}
			columns, values = append(columns, int32(j)), append(values, a)
		}
		limit := 0.0
		if i >= priced {
			limit = float64(1+random.IntN(3)) * math.Pow10(random.IntN(7))
		}
		m.AddRow(model.AtMost("", limit), columns, values)
	}
	return m
}

func TestTinyWrongSignsAreFollowed(t *testing.T) {
	outcomes := map[string]int{}
	for seed := range testkit.Scale[uint64](1500, 15000) {
		m := nearlyCancelling(seed)
		want, p := exactValue(m), New(m, Options{})
		s, err := p.Solve(t.Context(), NoLimit)
		switch tolerance := 1e-9 * max(math.Abs(want), p.leastCost); {
		case want == -inf && errors.Is(err, ErrUnbounded):
			outcomes["unbounded"]++
		case err != nil:
			t.Errorf("seed %d: got %v, want %v", seed, err, want)
		case want == -inf || s.Bound < want-tolerance || s.Bound > want+1e-9*max(math.Abs(want), 1e-6) || !s.Unproved && s.Bound > want:
			t.Errorf("seed %d: got %v (unproved: %v), want %v", seed, s.Bound, s.Unproved, want)
		default:
			testkit.Check(t, replays(m, p, s))
			outcomes[fmt.Sprint("unproved: ", s.Unproved)]++
		}
	}
	if len(outcomes) != 3 {
		t.Errorf("the outcomes are %v, want some of each kind", outcomes)
	}
}

func TestSlopesInTheLastDigits(t *testing.T) {
	const limited = " 2 y - t <= 1000000\n 2 t - y <= 1000000\n"
	for _, c := range []struct {
		costs, rows string
		want        float64
	}{
		{"1000000 x - 1000000.000001 y", limited, -1},
		{"1000000 x - 1000000.000001 y", "", -inf},
		{"1000000000 x - 1000000000.000001 y", "", -inf},
		{"1000000.000001 x - 1000000 y", "", 0},
		{"0.3 x - 0.1 y - 0.2 t", " y - t = 0\n", 0}, // in binary, this ray has a slope
	} {
		m := testkit.Parse(t, "min\n "+c.costs+"\nst\n x - y >= 0\n"+c.rows+"end")
		s, err := New(m, Options{}).Solve(t.Context(), NoLimit)
		if c.want == -inf && !errors.Is(err, ErrUnbounded) || c.want != -inf && (err != nil || math.Abs(s.Bound-c.want) > 1e-4) {
			t.Errorf("%s: got %+v and %v, want %v", c.costs, s, err, c.want)
		}
	}
}
