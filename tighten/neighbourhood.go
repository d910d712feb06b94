package tighten

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten/internal/restrict"
)

const (
	// firstFree is how many columns the first neighbourhoods free. Later ones free as many as a tree
	// can just handle.
	firstFree, leastFree = 250, 10

	// A proof is tried once the reduced costs leave no more than proofSizes times those columns
	// free, or once it is near.
	proofSizes = 4

	// A neighbourhood grows by the first factor after its tree came to an end, and shrinks by the
	// second after it did not.
	grown, shrunk = 1.15, 0.75
)

// neighbourhoods look for solutions near the LP's point and the best solution. Each fixes most
// columns, and leaves the rest to a [tree].
type neighbourhoods struct {
	reading *covering.Reading
	random  *rand.Rand
	rowsOf  covering.Sets // for each column, its covering rows

	// A search for solutions takes every column for an integer that some optimum has at a whole
	// value. A proof keeps to the model as it is stated.
	guessed, stated *restrict.Whole

	size, region float64 // the free columns of a neighbourhood of the LP's point, and of a region
}

func newNeighbourhoods(g *covering.Reading, o objective, stated *model.Model) *neighbourhoods {
	m := o.applyTo(g.Model)
	for j, whole := range g.Whole {
		m.Columns[j].Integer = whole
	}
	n := &neighbourhoods{reading: g, guessed: restrict.New(m), stated: restrict.New(stated), random: rand.New(rand.NewPCG(1, 2)),
		size: firstFree, region: firstFree}
	n.guessed.Unloosened = true
	var columns covering.Sets
	for i := range g.Demand {
		for _, literal := range g.Supports.At(i) {
			j, _ := g.Column(literal)
			columns.Push(j)
		}
		columns.Close()
	}
	n.rowsOf.Invert(&columns, len(m.Columns))
	return n
}

// canBranch reports whether any column has to be whole. If none has, a tree would only solve the LP
// once more.
func (n *neighbourhoods) canBranch() bool {
	return slices.ContainsFunc(n.stated.Model.Columns, func(c model.Column) bool { return c.Integer && !c.IsFixed() })
}

// A plan is the values of the fixed columns of a neighbourhood, and NaN for the free ones.
type plan struct {
	whole  *restrict.Whole
	values []float64
	size   *float64 // the field of the neighbourhoods that grows or shrinks by how this search ends; may be nil

	// root, if not nil, shows that every better solution is in the neighbourhood.
	root *record.Node
}

// newPlan returns a plan with only the given fixings.
func newPlan(whole *restrict.Whole, fixings []record.Fixing) plan {
	p := plan{whole: whole, values: slices.Repeat([]float64{math.NaN()}, len(whole.Model.Columns))}
	for _, f := range fixings {
		p.values[f.Column] = f.Value
	}
	return p
}

// An outcome is what a search of neighbourhoods has to say, besides its solutions.
type outcome struct {
	work      int64
	proofWork int64        // that a try at the proof started with, or 0
	root      *record.Node // of a tree over every better solution that came to an end, or nil
}

// A turn is what a search of neighbourhoods may do.
type turn struct {
	work  int64     // for each tree
	proof allowance // for the trees instead, if one tries to finish the proof; zero if none may

	proofIsNear bool // so a try is worth it however many columns are free
}

// search tries a neighbourhood on each core. If the reduced costs leave few enough columns free, one
// neighbourhood frees them all, and so tries to finish the proof. With the first-order method, that
// try runs alone.
func (n *neighbourhoods) search(ctx context.Context, at *lp.Solution, implying []int32, best *incumbent, turn turn) (o outcome) {
	first, free := n.nearLP(at, best, n.size)
	first.size = &n.size
	plans, work := []plan{first, n.nearBest(at, best)}, []allowance{{first: turn.work}, {first: turn.work}}
	switch {
	case turn.proof.first > 0 && (turn.proofIsNear || float64(free) <= proofSizes*n.size):
		plans[0], o.proofWork = n.everything(at, implying, best), turn.proof.first
		work = []allowance{turn.proof, {first: turn.proof.first}}
		if at.Approximate && turn.proof.first >= leastForFirstOrder { // that method keeps all cores busy
			plans = plans[:1]
		}
	case float64(free) <= n.size:
		plans[0] = n.everything(at, implying, best)
		plans[0].size = &n.size
	}
	trees := make([]*tree, len(plans))
	_ = parallel.Each(context.WithoutCancel(ctx), len(plans), func(_, k int) { // each tree looks at ctx itself
		trees[k] = searchPart(ctx, plans[k].whole.Fix(plans[k].values, at.Cuts), *best, at, work[k])
	})
	for k, t := range trees {
		best.offer(t.best.point)
		o.work = max(o.work, t.work())
		if size := plans[k].size; size != nil && t.unfinished {
			*size = max(*size*shrunk, leastFree)
		} else if size != nil {
			*size = min(*size*grown, float64(len(at.Point)))
		}
		if plans[k].root != nil && !t.unfinished {
			o.root = plans[k].root
			o.root.Children = []*record.Node{t.part.ExpandRecord(t.root)}
		}
	}
	return o
}

// everything fixes only the columns whose reduced costs rule a better solution out.
func (n *neighbourhoods) everything(at *lp.Solution, implying []int32, best *incumbent) plan {
	fixings := fixingsAt(at, n.stated.Model.Columns, best)
	p := newPlan(n.stated, fixings)
	p.root = &record.Node{Implied: implying, Duals: at.Duals, Fixed: fixings}
	return p
}

// fixingsAt returns the fixings by reduced costs that these columns allow, and do not have yet. Rows
// of one column may have given them narrower bounds than the LP knows.
func fixingsAt(at *lp.Solution, columns []model.Column, best *incumbent) []record.Fixing {
	return slices.DeleteFunc(at.Fixings(columns, best.cutoff()-at.Bound), func(f record.Fixing) bool {
		lower, upper := columns[f.Column].Bounds()
		return lower == upper || f.Value < lower || f.Value > upper
	})
}

// nearLP frees so many columns: those in which the LP's point is furthest from the best solution,
// and then those of the least reduced costs. Any whose reduced cost rules a better solution out
// stays fixed. Without a solution, it frees all that are fractional besides. It also returns how many
// columns it had to choose from.
func (n *neighbourhoods) nearLP(at *lp.Solution, best *incumbent, size float64) (p plan, choices int) {
	columns := n.guessed.Model.Columns
	p = newPlan(n.guessed, fixingsAt(at, columns, best))
	type candidate struct {
		column                int
		value, distance, rise float64
	}
	var candidates []candidate
	for j, c := range columns {
		switch x := at.Point[j]; {
		case !c.Integer || c.IsFixed() || !math.IsNaN(p.values[j]) || !n.isDecision(j):
		case best.point != nil:
			candidates = append(candidates, candidate{j, best.point[j], math.Abs(x-best.point[j]) * (1 + n.random.Float64()), at.Rise(j)})
		case x == math.Round(x):
			candidates = append(candidates, candidate{j, x, 0, at.Rise(j)})
		}
	}
	n.random.Shuffle(len(candidates), func(a, b int) { candidates[a], candidates[b] = candidates[b], candidates[a] })
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.distance, a.distance), cmp.Compare(a.rise, b.rise))
	})
	for _, c := range candidates[min(int(size), len(candidates)):] {
		p.values[c.column] = c.value
	}
	return p, len(candidates)
}

// isDecision reports whether a column is worth fixing. One that is in a single covering row as
// its complement says whether the row is served, and follows from the others.
func (n *neighbourhoods) isDecision(j int) bool {
	rows := n.rowsOf.At(j)
	if len(rows) != 1 {
		return true
	}
	_, complement := slices.BinarySearch(n.reading.Supports.At(int(rows[0])), int32(len(n.reading.Whole)+j))
	return !complement
}

// nearBest fixes the best solution outside a region around a place where it differs from the LP's
// point. Without a solution or covering rows, it is a wider neighbourhood of that point.
func (n *neighbourhoods) nearBest(at *lp.Solution, best *incumbent) plan {
	if best.point == nil || len(n.reading.Demand) == 0 {
		p, _ := n.nearLP(at, best, 10*n.region)
		p.size = &n.region
		return p
	}
	p, _ := n.nearLP(at, best, float64(len(at.Point)))
	p.size = &n.region
	var seeds []int32
	for j, x := range at.Point {
		if math.Abs(x-best.point[j]) > 0.5 {
			seeds = append(seeds, int32(j))
		}
	}
	n.random.Shuffle(len(seeds), func(a, b int) { seeds[a], seeds[b] = seeds[b], seeds[a] })
	inside := n.grow(seeds, p.values)
	for j, x := range best.point {
		switch {
		case !n.reading.Whole[j]:
		case !n.isDecision(j):
			p.values[j] = math.NaN()
		case !inside[j] && len(n.rowsOf.At(j)) > 0:
			p.values[j] = x
		}
	}
	return p
}

// grow marks a region: the free columns that are fewest covering rows away from the first seed,
// and from the next ones once those run out.
func (n *neighbourhoods) grow(seeds []int32, values []float64) (inside []bool) {
	inside, seen := make([]bool, len(values)), make([]bool, len(n.reading.Demand))
	var queue []int32
	for size := 0; float64(size) < n.region && len(queue)+len(seeds) > 0; queue = queue[1:] {
		if len(queue) == 0 {
			queue, seeds = append(queue, seeds[0]), seeds[1:]
		}
		j := queue[0]
		if inside[j] {
			continue
		}
		inside[j] = true
		if n.isDecision(int(j)) {
			size++
		}
		for _, i := range n.rowsOf.At(int(j)) {
			for _, literal := range n.reading.Supports.At(int(i)) {
				if k, _ := n.reading.Column(literal); !seen[i] && !inside[k] && math.IsNaN(values[k]) {
					queue = append(queue, k)
				}
			}
			seen[i] = true
		}
	}
	return inside
}
