package model_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/extform/extform/internal/testkit"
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
		"a link has column index 7": func(m *model.Model) {
			m.Blocks = []*model.Block{{}}
			m.Blocks[0].BeginRows([]byte("k"), model.Equal, 0)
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

func TestGroupsAreCutToTheRange(t *testing.T) {
	var b model.Block
	for _, stem := range []string{"a", "unused", "bb"} {
		b.BeginColumns([]byte(stem))
		for k := range int32(3) {
			if stem != "unused" {
				b.AddColumn(10 * k)
			}
		}
	}
	want := []model.Group{{First: 2, Stem: []byte("a"), Numbers: []uint32{20}}, {First: 3, Stem: []byte("bb"), Numbers: []uint32{0, 10}}}
	if got := slices.Collect(b.Columns.Groups(2, 5)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := string(b.Columns.AppendName(nil, 3)); got != "bb0" {
		t.Errorf("column 3 is %s, want bb0", got)
	}
}
