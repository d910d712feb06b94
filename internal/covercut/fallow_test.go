package covercut

import (
	"fmt"
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

// triangles returns a separator for so many triangles, in which each edge needs one of its ends.
func triangles(t *testing.T, count int) *Separator {
	t.Helper()
	m := &model.Model{}
	for j := range int32(3 * count) {
		m.AddColumn(model.Binary(fmt.Sprint("x", j), 1))
	}
	for j := range int32(3 * count) {
		m.AddRow(model.AtLeast(fmt.Sprint("edge", j), 1), slices.Sorted(slices.Values([]int32{j, j/3*3 + (j+1)%3})), []float64{1, 1})
	}
	reading, err := covering.Read(m)
	testkit.Check(t, err)
	return New(reading)
}

// hardAt returns a point that is a mix of covers in every triangle but one.
func hardAt(triangle, count int) []float64 {
	point := slices.Repeat([]float64{0.5, 0.75, 0.75}, count)
	point[3*triangle+1], point[3*triangle+2] = 0.5, 0.5
	return point
}

func TestAFocusSavesWorkAndMissesNoCut(t *testing.T) {
	const count, calls = 40, 30
	work := map[bool]int64{}
	for _, focus := range []bool{false, true} {
		s := triangles(t, count)
		for call := range calls + 1 {
			hard := call / calls * (count - 1) // at last, one that has long been resting
			opt := Options{Rows: 3, MaxRHS: 10, Reduced: make([]float64, 3*count), Focus: focus}
			cuts, err := s.Separate(t.Context(), hardAt(hard, count), opt)
			testkit.Check(t, err)
			if j := int32(3 * hard); len(cuts) != 1 || !slices.Equal(cuts[0].Columns, []int32{j, j + 1, j + 2}) || cuts[0].RHS != 2 {
				t.Fatalf("call %d (focus: %v) finds %d cuts, want only that of triangle %d", call, focus, len(cuts), hard)
			}
		}
		work[focus] = s.Work()
	}
	if 3*work[true] > 2*work[false] {
		t.Errorf("a focus takes %d units of work, want less than two thirds of %d", work[true], work[false])
	}
}
