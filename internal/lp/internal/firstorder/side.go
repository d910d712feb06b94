package firstorder

import (
	"cmp"
	"math"
	"slices"

	"github.com/extform/extform/model"
)

// A side is the columns or the rows of a program, laid out for the steps. Within each part the
// lines are sorted by length, so that the processor predicts where each ends. That halves the
// time on short lines.
type side struct {
	lines   []line
	entries []entry
	parts   []int     // part k has the lines from parts[k] to parts[k+1]
	place   []int32   // of each variable in lines
	shown   []float64 // for each line, the value that the steps of the other side read
}

// A line is a variable with its entries of the matrix.
type line struct {
	lower, upper, cost float64
	step               float64 // for a weight of 1
	anchor, value      float64 // the value may be outside the bounds
	next               float64 // one plain step from the last value
	from, to           int32
}

// An entry has its value in single precision, as the method is no more accurate than that.
type entry struct {
	index int32
	value float32
}

// newSides lays out the columns and the rows of p, each in so many parts of equal work.
func newSides(p *Program, parts int) (columns, rows *side) {
	transpose := p.Matrix.Transpose(len(p.Columns))
	columns, rows = arrange(&transpose, parts), arrange(&p.Matrix, parts)
	columns.fill(p.Columns, &transpose, p.Rows, rows.place)
	rows.fill(p.Rows, &p.Matrix, p.Columns, columns.place)
	return columns, rows
}

// arrange returns a side that has only the places of its lines.
func arrange(a *model.Matrix, parts int) *side {
	n := a.Len()
	s := &side{lines: make([]line, n), place: make([]int32, n), shown: make([]float64, n), parts: []int{0}}
	order := make([]int32, n)
	for k := range order {
		order[k] = int32(k)
	}
	for part, from := 1, 0; part <= parts; part++ {
		to := from
		for to < n && StepWork(a.Start[to], 2*to)*int64(parts) < StepWork(len(a.Index), 2*n)*int64(part) {
			to++
		}
		slices.SortStableFunc(order[from:to], func(i, k int32) int {
			return cmp.Compare(a.Start[i+1]-a.Start[i], a.Start[k+1]-a.Start[k])
		})
		s.parts, from = append(s.parts, to), to
	}
	end := int32(0)
	for at, i := range order {
		s.place[i], s.lines[at].from = int32(at), end
		end += int32(a.Start[i+1] - a.Start[i])
		s.lines[at].to = end
	}
	return s
}

// fill copies the variables and their lines. A variable's step is its own scale over the sum
// of its entries, each times the scale on the other side, which makes the method converge.
func (s *side) fill(own []Variable, a *model.Matrix, others []Variable, placeOfOther []int32) {
	s.entries = make([]entry, len(a.Index))
	for i, v := range own {
		l, sum := &s.lines[s.place[i]], 0.0
		index, value := a.Line(i)
		for k, j := range index {
			s.entries[int(l.from)+k] = entry{placeOfOther[j], float32(value[k])}
			sum += math.Abs(value[k] * others[j].Scale)
		}
		l.lower, l.upper, l.cost, l.step = v.Lower, v.Upper, v.Cost, v.Scale/cmp.Or(sum, 1)
		l.anchor, l.value, l.next, s.shown[s.place[i]] = v.Value, v.Value, v.Value, v.Value
	}
}

// dot returns the product of some entries with x.
func dot(entries []entry, x []float64) float64 {
	var a, b float64
	for ; len(entries) >= 4; entries = entries[4:] {
		a += float64(float64(entries[0].value)*x[entries[0].index]) + float64(float64(entries[1].value)*x[entries[1].index])
		b += float64(float64(entries[2].value)*x[entries[2].index]) + float64(float64(entries[3].value)*x[entries[3].index])
	}
	for _, e := range entries {
		a += float64(float64(e.value) * x[e.index])
	}
	return a + b
}

// clamp returns the number from lower to upper that is nearest to v. It is faster than min and
// max, which have to look for NaN.
func clamp(v, lower, upper float64) float64 {
	if v < lower {
		v = lower
	}
	if v > upper {
		v = upper
	}
	return v
}

// stepPrimal moves the columns of a part twice as far as a plain step would, and then the share
// pull of the way back to the anchor.
func (s *side) stepPrimal(part int, duals []float64, weight, pull float64) {
	lines, shown := s.lines[s.parts[part]:s.parts[part+1]], s.shown[s.parts[part]:s.parts[part+1]]
	for k := range lines {
		l := &lines[k]
		reduced := l.cost - dot(s.entries[l.from:l.to], duals)
		l.next = clamp(l.value-float64(l.step*weight*reduced), l.lower, l.upper)
		reflected := l.next + (l.next - l.value)
		shown[k], l.value = reflected, reflected+float64(pull*(l.anchor-reflected))
	}
}

// stepDual moves the duals of a part twice as far as a plain step would, and then the share
// pull of the way back to the anchor.
func (s *side) stepDual(part int, point []float64, weight, pull float64) {
	lines, shown := s.lines[s.parts[part]:s.parts[part+1]], s.shown[s.parts[part]:s.parts[part+1]]
	for k := range lines {
		l := &lines[k]
		// The new dual is 0 if the activity, less what the old dual pushes, is within the sides.
		step := l.step * weight
		pushed := float64(step*dot(s.entries[l.from:l.to], point)) - l.value
		l.next = clamp(pushed, step*l.lower, step*l.upper) - pushed
		reflected := l.next + (l.next - l.value)
		l.value = reflected + float64(pull*(l.anchor-reflected))
		shown[k] = l.value
	}
}

func (s *side) store(variables []Variable) {
	for i, at := range s.place {
		variables[i].Value = s.lines[at].next
	}
}

// norm returns the size of the results in the norm of the steps: their distance from the nearer
// bounds for columns, and from 0 for duals. It sums in the program's own order, so that the parts
// make no difference.
func (s *side) norm(columns bool) (norm float64) {
	for _, at := range s.place {
		l := &s.lines[at]
		size := l.next
		if columns {
			size = min(l.next-l.lower, l.upper-l.next)
		}
		norm += size * size / l.step
	}
	return math.Sqrt(norm)
}
