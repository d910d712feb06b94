package lp

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/lp/internal/simplex"
	"github.com/extform/extform/internal/record"
)

// A Snapshot is where a solve has ended: the basis of a vertex with its active rows, or else the state of
// the first-order method. It never changes, so any LPs of the same model may share it.
type Snapshot struct {
	rows    []savedRow
	columns []savedColumn // the basic ones
	start   *Start        // nil for a vertex
}

// The weights are those of [simplex.LP.Weights]. To find them anew would take longer than most solves.
type (
	savedRow struct {
		cut    *record.Cut // nil for a row of the model
		index  int32
		weight float32
	}
	savedColumn struct {
		index  int32
		weight float32
	}
)

// Snapshot returns where the last solve has ended. That solve has to have given a solution.
func (p *LP) Snapshot() *Snapshot {
	if p.simplex == nil {
		return &Snapshot{start: new(p.last.Start())}
	}
	weights, n := p.simplex.Weights(nil), len(p.cost)
	s := &Snapshot{rows: make([]savedRow, len(p.pool.active))}
	for j, weight := range weights[:n] {
		if weight != simplex.NotBasic {
			s.columns = append(s.columns, savedColumn{int32(j), float32(weight)})
		}
	}
	for i, r := range p.pool.active {
		s.rows[i] = savedRow{r.cut, r.index, float32(weights[n+i])}
	}
	p.work += int64(2*n + 10*len(s.rows))
	return s
}

// Bytes returns about how much memory the snapshot takes.
func (s *Snapshot) Bytes() int {
	if s.start != nil {
		return 8*len(s.start.Point) + s.start.Duals.Bytes()
	}
	return 16*len(s.rows) + 8*len(s.columns)
}

// Restore lets the next solve start from a snapshot. The bounds of the columns stay as they are.
func (p *LP) Restore(s *Snapshot) {
	if s.start != nil {
		p.StartFrom(*s.start)
		return
	}
	if p.simplex == nil {
		p.loadSimplex()
	}
	weights := slices.Repeat([]float64{simplex.NotBasic}, len(p.cost))
	for _, c := range s.columns {
		weights[c.index] = float64(c.weight)
	}
	p.simplex.StartFrom(append(weights, p.activateOnly(s.rows)...))
	p.work += int64(3*len(p.cost) + 60*(len(s.rows)+len(p.pool.inactive)))
}

// activateOnly makes the saved rows the active ones, and returns their weights in their new order.
func (p *LP) activateOnly(rows []savedRow) (weights []float64) {
	missing := make(map[savedRow]float32, len(rows)) // the keys have no weights
	for _, r := range rows {
		missing[savedRow{cut: r.cut, index: r.index}] = r.weight
	}
	take := func(r *row) bool {
		key := savedRow{cut: r.cut, index: r.index}
		weight, wanted := missing[key]
		if wanted {
			weights, r.binds = append(weights, float64(weight)), true
			delete(missing, key)
		}
		return wanted
	}
	for _, r := range p.pool.active {
		r.binds = take(r)
	}
	p.AddCuts(nil) // which deactivates the others
	p.pool.inactive = slices.DeleteFunc(p.pool.inactive, func(r *row) bool {
		wanted := take(r)
		if wanted {
			p.activate(r)
		}
		return wanted
	})
	for _, saved := range rows {
		if _, isNew := missing[savedRow{cut: saved.cut}]; isNew && saved.cut != nil {
			r := rowOf(saved.cut)
			take(r)
			p.activate(r)
		}
	}
	return weights
}

// Probe estimates by how much the bound rises if each of some columns is rounded down, and if it is rounded
// up. They have to be fractional in the last solution, which has to be a vertex. Each estimate takes at most
// so many steps of the simplex method, and proves nothing. It is +Inf where no point seems to be left.
func (p *LP) Probe(ctx context.Context, columns []int32, steps int) [][2]float64 {
	var trials []simplex.Trial
	for _, j := range columns {
		x := p.last.Point[j]
		lower, upper := p.Bounds(j)
		trials = append(trials, simplex.Trial{Column: j, Lower: lower, Upper: math.Floor(x)}, simplex.Trial{Column: j, Lower: math.Ceil(x), Upper: upper})
	}
	rises := make([][2]float64, len(columns))
	for k, rise := range p.simplex.Probe(ctx, trials, p.fixedColumns(), steps) {
		rises[k/2][k%2] = rise
	}
	return rises
}

func (p *LP) fixedColumns() []bool {
	fixed := make([]bool, len(p.cost))
	for j, lower := range p.bounds.lower {
		fixed[j] = lower == p.bounds.upper[j]
	}
	return fixed
}
