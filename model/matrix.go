package model

// A Matrix stores sparse lines one after another. In a [Model] the lines are
// rows; in its transpose they are columns. The zero Matrix has no lines.
type Matrix struct {
	Start []int // line i is at Start[i]:Start[i+1]
	Index []int32
	Value []float64
}

// Len returns the number of lines.
func (a *Matrix) Len() int { return max(len(a.Start)-1, 0) }

// Line returns the entries of line i, which remain part of a.
func (a *Matrix) Line(i int) (index []int32, value []float64) {
	from, to := a.Start[i], a.Start[i+1]
	return a.Index[from:to:to], a.Value[from:to:to]
}

// Append adds a line. Nil values stand for ones.
func (a *Matrix) Append(index []int32, value []float64) {
	if len(a.Start) == 0 {
		a.Start = []int{0}
	}
	a.Index = append(a.Index, index...)
	a.Value = append(a.Value, value...)
	if value == nil {
		for range index {
			a.Value = append(a.Value, 1)
		}
	}
	a.Start = append(a.Start, len(a.Index))
}

// Transpose returns a with lines and indices exchanged. Every index of a must
// be below n, the number of lines of the result. Each new line is sorted.
func (a *Matrix) Transpose(n int) Matrix {
	// start[j+1] is the write position of line j, and so ends as its end.
	start := make([]int, n+2)
	for _, j := range a.Index {
		start[j+2]++
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	t := Matrix{start[:n+1], make([]int32, len(a.Index)), make([]float64, len(a.Index))}
	for i := range a.Len() {
		index, value := a.Line(i)
		for k, j := range index {
			at := start[j+1]
			start[j+1]++
			t.Index[at], t.Value[at] = int32(i), value[k]
		}
	}
	return t
}
