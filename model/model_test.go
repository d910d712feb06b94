package model_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
)

func small() *model.Model {
	m := &model.Model{}
	x, y := m.AddColumn(model.Binary("x", 1)), m.AddColumn(model.Continuous("y", 2))
	m.AddRow(model.AtLeast("a", 1), []int32{y, x}, []float64{3, 4})
	m.AddRow(model.AtMost("b", 5), []int32{y}, nil)
	return m
}

func TestTranspose(t *testing.T) {
	want := model.Matrix{Start: []int{0, 1, 3, 3}, Index: []int32{0, 0, 1}, Value: []float64{4, 3, 1}}
	if got := small().Matrix.Transpose(3); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestClonesGrowApart(t *testing.T) {
	m := small()
	m.Matrix.Index = slices.Grow(m.Matrix.Index, 10)
	a, b := m.Clone(), m.Clone()
	a.AddRow(model.Exactly("c", 0), []int32{0}, nil)
	b.AddRow(model.Exactly("d", 0), []int32{1}, nil)
	a.Columns[0].Upper = 0
	if index, _ := a.Matrix.Line(2); index[0] != 0 || !reflect.DeepEqual(m, small()) {
		t.Errorf("a clone changed with another: %+v, %+v", a, m)
	}
}

func TestValidate(t *testing.T) {
	testkit.Check(t, small().Validate())
	testkit.Check(t, new(model.Model).Validate())
	for want, spoil := range map[string]func(*model.Model){
		"constant is NaN":              func(m *model.Model) { m.Constant = math.NaN() },
		`column "x" costs +Inf`:        func(m *model.Model) { m.Columns[0].Cost = math.Inf(1) },
		`column "y" has the bounds`:    func(m *model.Model) { m.Columns[1].Lower = math.Inf(1) },
		`row "a" has the sides 1 and`:  func(m *model.Model) { m.Rows[0].Upper = 0 },
		"column index 2, want 0 to 1":  func(m *model.Model) { m.Matrix.Index[0] = 2 },
		`row "a" has column "x" twice`: func(m *model.Model) { m.Matrix.Index[0] = 0 },
		"coefficient NaN":              func(m *model.Model) { m.Matrix.Value[2] = math.NaN() },
		"2 lines for 1 rows":           func(m *model.Model) { m.Rows = m.Rows[:1] },
		"starts do not rise":           func(m *model.Model) { m.Matrix.Start[1] = 9 },
		"before its group": func(m *model.Model) {
			m.Blocks = []*model.Block{{}}
			m.Blocks[0].AddRow(1)
		},
		`the prefix "my "`: func(m *model.Model) { m.Blocks = []*model.Block{{Prefix: "my "}} },
		"the letter 'e'": func(m *model.Model) {
			m.Blocks = []*model.Block{{}}
			m.Blocks[0].BeginColumns('e', 0)
		},
		"a link has column index 7": func(m *model.Model) {
			m.Blocks = []*model.Block{{}}
			m.Blocks[0].BeginRows('k', 0, model.Equal, 0)
			m.Blocks[0].AddRow(1)
			m.Blocks[0].AddLink(model.Plus(7))
		},
	} {
		m := small()
		spoil(m)
		testkit.WantError(t, m.Validate(), want)
	}
}

func TestCheckPoint(t *testing.T) {
	testkit.Check(t, small().CheckPoint([]float64{1 + 1e-7, -1e-7}))
	testkit.WantError(t, small().CheckPoint([]float64{1.01, 0}), "x = 1.01, outside its bounds 0 and 1")
	testkit.WantError(t, small().CheckPoint([]float64{0, math.NaN()}), "y = NaN")
	testkit.WantError(t, small().CheckPoint([]float64{0}), "1 values for 2 columns")
}

func TestFreePrefix(t *testing.T) {
	for want, names := range map[string][]string{
		"":    {"x1", "y", "y1a", "Y1", "c1_2", "x1_y1"},
		"x1_": {"y1_2_3", "x2_w4"},
		"x3_": {"w1", "x1_y1", "x2_y5_6"},
	} {
		m := &model.Model{}
		for _, name := range names {
			m.AddColumn(model.Binary(name, 0))
		}
		if got := m.FreePrefix("wy"); got != want {
			t.Errorf("with %v the prefix is %q, want %q", names, got, want)
		}
	}
}

func TestComputedNames(t *testing.T) {
	b := model.Block{Prefix: "x1_"}
	one := b.Extend(0, 1)
	deep := b.Extend(b.Extend(one, 22), 3)
	for k, path := range []model.Path{deep, b.Extend(one, 4), 0, deep, b.Extend(0, 5), one} {
		b.BeginColumns('w', one) // stays empty
		b.BeginColumns('a'+byte(k%2), path)
		b.AddColumn(0)
		b.AddColumn(10)
	}
	var got []string
	for g := range b.Columns().Groups(1, 11) {
		for k, number := range g.Numbers {
			got = append(got, fmt.Sprint(string(g.Stem), number))
			if name := string(b.Columns().AppendName(nil, g.First+k)); name != got[len(got)-1] {
				t.Errorf("column %d is %s alone, and %s in its group", g.First+k, name, got[len(got)-1])
			}
		}
	}
	if want := "[x1_a1_22_3_10 x1_b1_4_0 x1_b1_4_10 x1_a0 x1_a10 x1_b1_22_3_0 x1_b1_22_3_10 x1_a5_0 x1_a5_10 x1_b1_0]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestBounds(t *testing.T) {
	for _, c := range []struct {
		lower, upper float64
		want         string // the bounds, and whether they are binary and fixed
	}{
		{0, 2.9999999, "0 3 false false"}, {0, 2.99999, "0 2 false false"}, {-2.9999999, -1.0000001, "-3 -1 false false"},
		{-0.5, 1.5, "0 1 true false"}, {1e-7, 0.9999999, "0 1 true false"}, {0.5, 1.5, "1 1 true true"}, {-1e-7, -1e-7, "0 0 true true"},
		{0.2, 0.8, "1 0 false false"}, {math.Inf(-1), math.Inf(1), "-Inf +Inf false false"},
	} {
		for _, column := range []model.Column{{Integer: true}, {Implied: true}} {
			column.Lower, column.Upper = c.lower, c.upper
			lower, upper := column.Bounds()
			if got := fmt.Sprint(lower, upper, column.IsBinary(), column.IsFixed()); got != c.want {
				t.Errorf("%+v: got %s, want %s", column, got, c.want)
			}
		}
		if lower, upper := (model.Column{Lower: c.lower, Upper: c.upper}).Bounds(); lower != c.lower || upper != c.upper {
			t.Errorf("the bounds %v and %v of a continuous column became %v and %v", c.lower, c.upper, lower, upper)
		}
	}
}
