package lp

import (
	"slices"

	"github.com/extform/extform/internal/record"
)

// A Start is a state of the first-order method.
type Start struct {
	Point  []float64
	Duals  *record.Duals
	Weight float64 // the size of the dual steps over that of the primal ones
}

// Start returns the state in which the first-order method has left an approximate solution.
func (s *Solution) Start() Start { return Start{s.Point, s.Duals, s.weight} }

// StartFrom lets the first-order method go on from a state, if the LP may use that method. The
// state may be that of a similar LP. The cuts that have duals in it become active. The next solve
// has to be [LP.SolveQuickly].
func (p *LP) StartFrom(s Start) {
	if !p.mayApproximate() {
		return
	}
	p.work, p.simplex = p.Work()+int64(100*(len(p.pool.active)+len(p.pool.inactive))), nil
	p.last, p.weight = &Solution{Point: s.Point, Approximate: true}, s.Weight
	p.choice.firstOrder, p.choice.behind = true, -1
	p.takeDuals(s)
}

// StartNear gives the simplex method a basis that suits a vertex of a similar LP, with its reduced costs. The
// next solve has to be [LP.Solve] or [LP.SolveQuickly].
func (p *LP) StartNear(s Start, reduced []float64) {
	p.work, p.simplex, p.last = p.Work(), nil, &Solution{Point: s.Point, Reduced: reduced}
	p.takeDuals(s)
	p.crossOver()
	p.last = nil
}

// takeDuals gives the rows their duals, and activates those that have one.
func (p *LP) takeDuals(s Start) {
	ofRow, ofCut := map[int32]float64{}, map[*record.Cut]float64{}
	for _, y := range s.Duals.Rows {
		ofRow[y.Row] = y.Value.Value()
	}
	for _, y := range s.Duals.Cuts {
		ofCut[y.Cut] = y.Value.Value()
	}
	takeDual := func(r *row) (hasOne bool) {
		r.dual = ofRow[r.index]
		if r.cut != nil {
			r.dual = ofCut[r.cut]
			delete(ofCut, r.cut)
		}
		r.binds = r.binds || r.dual != 0
		return r.dual != 0
	}
	for _, r := range p.pool.active {
		takeDual(r)
	}
	p.pool.inactive = slices.DeleteFunc(p.pool.inactive, func(r *row) bool {
		if takeDual(r) {
			p.pool.active = append(p.pool.active, r)
		}
		return r.dual != 0
	})
	for _, y := range s.Duals.Cuts {
		if _, isNew := ofCut[y.Cut]; isNew {
			r := rowOf(y.Cut)
			takeDual(r)
			p.pool.active = append(p.pool.active, r)
		}
	}
}
