// Package reduce makes a smaller model from a larger one, and has the way back for a point and for a record.
package reduce

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
	"github.com/extform/extform/model"
)

// maxPasses bounds the passes that follow what the fixings imply. To stop early only leaves
// the model larger.
const maxPasses = 6

// A Whole is a model that minimises, ready to be restricted.
type Whole struct {
	Model *model.Model
	sides []side

	// Unloosened is for a search for solutions. Its parts keep to the stated sides of rows with
	// columns other than 0/1, and so may lack points that miss those by a rounding error.
	Unloosened bool
}

// A side is sign·row ≥ rhs.
type side struct {
	row       int
	sign, rhs float64
	allowance float64
	hasFiller bool // as package feasibility defines that
}

// New prepares the valid model m, which minimises.
func New(m *model.Model) *Whole {
	w := &Whole{Model: m}
	for i := range m.Rows {
		for s := range feasibility.Sides(m, i) {
			sign := 1.0
			if s.IsUpper() {
				sign = -1
			}
			w.sides = append(w.sides, side{i, sign, s.RHS, s.Allowance(), s.HasFiller()})
		}
	}
	return w
}

// Fixings returns the columns that the reduced costs of a solution of the LP fix for all solutions below
// a cutoff, and that are not fixed yet. Rows of one column may have given the columns narrower bounds
// than the LP knows.
func (w *Whole) Fixings(at *lp.Solution, cutoff float64) []record.Fixing {
	return slices.DeleteFunc(at.Fixings(w.Model.Columns, cutoff-at.Bound), func(f record.Fixing) bool {
		lower, upper := w.Model.Columns[f.Column].Bounds()
		return lower == upper || f.Value < lower || f.Value > upper
	})
}

// Values returns some fixings as [Whole.Fix] takes them.
func (w *Whole) Values(fixings []record.Fixing) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(w.Model.Columns))
	for _, f := range fixings {
		values[f.Column] = f.Value
	}
	return values
}

// A Part is a model in the columns that are still free. If the whole model has an optimum
// among the points with the fixings, the part has one that is as good.
type Part struct {
	Model  *model.Model
	Cuts   []*record.Cut // of the whole, in the part's columns
	Offset float64       // is not above the cost of the fixed columns
	Work   int64

	Unloosened bool // as the whole is

	columns, rows []int32                     // of the whole, for each of the part
	values        []float64                   // of the fixed columns
	origin        map[*record.Cut]*record.Cut // for each cut of the part, that of the whole

	implying []int32         // the rows of the whole that have narrowed a bound, in their order
	assumed  []record.Fixing // the given fixings, and those that they imply
}

// Expand returns the point of the whole model that a point of the part stands for.
func (p *Part) Expand(point []float64) []float64 {
	x := slices.Clone(p.values)
	for k, j := range p.columns {
		x[j] = point[k]
	}
	return x
}

// A restriction is the bounds of the columns, as they get tighter.
type restriction struct {
	*Whole
	lower, upper []float64
	live         []side // that the bounds do not imply
	cuts         []*record.Cut
	implying     []int32
	assumed      []record.Fixing
	work         int64
}

// Fix returns the part in which each column has the given value, unless that is NaN. Its Model
// is nil if that leaves no solution.
func (w *Whole) Fix(values []float64, cuts []*record.Cut) *Part {
	r := &restriction{Whole: w, cuts: cuts, lower: slices.Clone(values), upper: slices.Clone(values), live: slices.Clone(w.sides)}
	for j, c := range w.Model.Columns {
		if math.IsNaN(values[j]) {
			r.lower[j], r.upper[j] = c.Bounds()
		} else {
			r.assumed = append(r.assumed, record.Fixing{Column: int32(j), Value: values[j]})
		}
	}
	for range maxPasses {
		changed, feasible := r.propagate()
		if !feasible {
			return &Part{Work: r.work, implying: r.implying}
		}
		if !r.fixUnopposed() && !changed {
			break
		}
	}
	return r.part()
}

// propagate drops the sides that the bounds imply, and fixes the 0/1 columns that a side needs.
func (r *restriction) propagate() (changed, feasible bool) {
	kept := r.live[:0]
	for _, s := range r.live {
		columns, values := r.Model.Matrix.Line(s.row)
		least, most, size := 0.0, 0.0, 0.0
		for k, j := range columns {
			if a := s.sign * values[k]; a != 0 {
				low, high := float64(a*r.lower[j]), float64(a*r.upper[j])
				least, most, size = least+min(low, high), most+max(low, high), size+math.Abs(max(low, high))
			}
		}
		r.work += int64(20 + 6*len(columns))
		spare := most - s.rhs + s.allowance + float64(float64(len(columns))*precise.Rounding*size)
		if spare < 0 {
			r.implying = append(r.implying, int32(s.row))
			return false, false
		} else if least >= s.rhs {
			continue
		}
		kept = append(kept, s)
		before := len(r.assumed)
		for k, j := range columns {
			if a := s.sign * values[k]; math.Abs(a) > spare && r.lower[j] < r.upper[j] && r.Model.Columns[j].Integer {
				r.fix(j, a)
				r.assumed = append(r.assumed, record.Fixing{Column: j, Value: r.lower[j]})
			}
		}
		if len(r.assumed) > before {
			r.implying, changed = append(r.implying, int32(s.row)), true
		}
	}
	r.live = kept
	return changed, true
}

// fix fixes column j at its bound in the given direction.
func (r *restriction) fix(j int32, direction float64) {
	if direction > 0 {
		r.lower[j] = r.upper[j]
	} else {
		r.upper[j] = r.lower[j]
	}
}

// fixUnopposed fixes each column that can go to a bound without harm to the cost, a side or a
// cut. It reports whether there were any.
func (r *restriction) fixUnopposed() (changed bool) {
	wantsUp, wantsDown := make([]bool, len(r.lower)), make([]bool, len(r.lower))
	for _, s := range r.live {
		columns, values := r.Model.Matrix.Line(s.row)
		for k, j := range columns {
			wantsUp[j], wantsDown[j] = wantsUp[j] || s.sign*values[k] > 0, wantsDown[j] || s.sign*values[k] < 0
		}
		r.work += int64(3 * len(columns))
	}
	for _, cut := range r.cuts {
		for k, j := range cut.Columns {
			wantsUp[j], wantsDown[j] = wantsUp[j] || cut.Coefficients[k] > 0, wantsDown[j] || cut.Coefficients[k] < 0
		}
		r.work += int64(3 * len(cut.Columns))
	}
	for j, c := range r.Model.Columns {
		switch {
		case r.lower[j] == r.upper[j]:
			continue
		case c.Cost >= 0 && !wantsUp[j] && !math.IsInf(r.lower[j], 0):
			r.fix(int32(j), -1)
		case c.Cost <= 0 && !wantsDown[j] && !math.IsInf(r.upper[j], 0):
			r.fix(int32(j), +1)
		default:
			continue
		}
		changed = true
	}
	return changed
}

// part builds the model of the free columns and the live sides.
func (r *restriction) part() *Part {
	p := &Part{Model: &model.Model{}, values: make([]float64, len(r.lower)), origin: map[*record.Cut]*record.Cut{},
		implying: r.implying, assumed: r.assumed, Unloosened: r.Unloosened}
	place := slices.Repeat([]int32{-1}, len(r.lower))
	var offset precise.Sum
	for j, c := range r.Model.Columns {
		if r.lower[j] == r.upper[j] {
			p.values[j] = r.lower[j]
			offset.AddMultiple(decimal.Precise(c.Cost), r.lower[j])
		} else {
			place[j], p.columns = p.Model.AddColumn(c), append(p.columns, int32(j))
		}
	}
	p.Offset = offset.Floor()
	for k, s := range r.live {
		r.addSide(p, s, place, k > 0 && r.live[k-1].row == s.row)
	}
	for i, row := range p.rows {
		if columns, _ := p.Model.Matrix.Line(i); len(columns) == 1 { // a reading of the part takes it for a bound
			p.implying = append(p.implying, row)
		}
	}
	for _, cut := range r.cuts {
		r.addCut(p, cut, place)
	}
	p.Work = r.work + int64(10*len(place))
	return p
}

// addSide adds a side as a row, or to the last row if it is the second side of that. Where moving
// the fixed columns to the right may round, the side is loosened by its allowance.
func (r *restriction) addSide(p *Part, s side, place []int32, second bool) {
	columns, values := r.Model.Matrix.Line(s.row)
	m, rhs := p.Model, precise.Sum{High: s.rhs}
	for k, j := range columns {
		if place[j] < 0 {
			rhs.AddProduct(-s.sign*values[k], p.values[j])
		} else if !second {
			m.Matrix.Index, m.Matrix.Value = append(m.Matrix.Index, place[j]), append(m.Matrix.Value, values[k])
		}
	}
	if rhs.High != s.rhs && s.allowance > model.Tolerance && (!r.Unloosened || !s.hasFiller) {
		rhs.Add(model.Tolerance - s.allowance)
	}
	if !second {
		m.Rows = append(m.Rows, model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)})
		m.Matrix.Append(nil, nil)
		p.rows = append(p.rows, int32(s.row))
	}
	if row := &m.Rows[len(m.Rows)-1]; s.sign > 0 {
		row.Lower = rhs.Floor()
	} else {
		row.Upper = -rhs.Floor()
	}
	r.work += int64(8 * len(columns))
}

// addCut adds what is left of a cut, if all its fixed columns are whole and it can be violated.
func (r *restriction) addCut(p *Part, cut *record.Cut, place []int32) {
	left, least := &record.Cut{}, 0.0
	for k, j := range cut.Columns {
		if a := cut.Coefficients[k]; place[j] >= 0 {
			left.Columns, left.Coefficients = append(left.Columns, place[j]), append(left.Coefficients, a)
			least += min(float64(a)*r.lower[j], float64(a)*r.upper[j])
		}
	}
	r.work += int64(8 * len(cut.Columns))
	if rhs := float64(cut.RHS) - sparse.Dot(cut.Columns, cut.Coefficients, p.values); least < rhs && rhs == math.Trunc(rhs) {
		left.RHS = int64(rhs)
		p.Cuts, p.origin[left] = append(p.Cuts, left), cut
	}
}
