package covercut

import "context"

const (
	// unit is the whole number that stands for a cost of 1. Costs are rounded to multiples
	// of its inverse, which is far below the tolerances of the master LP.
	unit = 1 << 44

	// smoothing is the share of the centre in the costs that are tried first.
	smoothing = 0.95

	// retreat is the factor by which the share of the duals grows when a try fails.
	retreat = 3.0

	// maxOracleWork bounds the work for one set of rows, to some 0.1 s.
	maxOracleWork = 100_000_000
)

// An oracle finds least covers in a diagram, for package hull.
//
// The duals of the master LP swing widely from step to step. So the oracle keeps a centre,
// the most violated valid inequality that it has seen, and prices at a mix of the two
// (Wentges, 1997). That takes about a sixth of the steps.
type oracle struct {
	*diagram
	ctx     context.Context
	demands demands
	columns []mask
	x       []float64
	giveUp  int64 // at this much work

	first       []int64   // the costs of the first centre, which add up the rows, the tight ones above all
	centre      []float64 // centre·y ≥ 1 holds for every cover y
	centreValue float64   // centre·x

	cost  []int64
	cover []int32
	later []mask
}

// start prepares the separation of x, given the patch that the diagram was built for.
func (o *oracle) start(ctx context.Context, p *patch, v *view, x []float64) {
	o.ctx, o.demands, o.columns, o.x, o.giveUp = ctx, p.demands, p.classes.masks, x, o.work+maxOracleWork
	o.cost, o.centre, o.first = zeroed(o.cost, len(x)), zeroed(o.centre, len(x)), zeroed(o.first, len(x))
	for j, c := range o.columns {
		for i := range c.without(o.demands.later).rows {
			o.first[j] += centreWeight(v.slack[v.place[p.rows[p.rowOf[i]]]])
		}
	}
	o.resetCentre()
}

// centreWeight returns the weight in the first centre of a row with so much slack. If the point is a
// mix of covers, none of them has anything to spare in a tight row. To lead the oracle to such
// covers saves a fifth of the work.
func centreWeight(slack float64) int64 {
	const ofTightRow, halvingSlack = 1000, 0.01
	return 1 + int64(ofTightRow/(1+slack/halvingSlack))
}

// ignore starts the centre again without column j, which the cuts no longer have.
func (o *oracle) ignore(j int) {
	o.first[j] = 0
	o.resetCentre()
}

func (o *oracle) resetCentre() {
	copy(o.cost, o.first)
	o.centreValue = unit
	o.price()
}

// price finds the least covers for o.cost, and moves the centre there if that is better.
func (o *oracle) price() {
	least, activity := float64(o.least(o.cost)), 0.0
	for j, c := range o.cost {
		activity += float64(float64(c) * o.x[j])
	}
	if activity < o.centreValue*least {
		o.centreValue = activity / least
		for j, c := range o.cost {
			o.centre[j] = min(1, float64(c)/least)
		}
	}
	o.work += int64(4 * len(o.cost))
}

// Propose offers one cover. It tries costs ever nearer to α, and α itself last.
func (o *oracle) Propose(alpha []float64, limit float64, add func(ones []int32)) bool {
	for share := 1 - smoothing; o.work < o.giveUp && o.ctx.Err() == nil; share = min(1, retreat*share) {
		for j, a := range alpha {
			// A cost above 1 rules a column out, and capping it keeps sums from overflow.
			o.cost[j] = int64((float64((1-share)*o.centre[j]) + float64(share*min(a, 2))) * unit)
		}
		o.price()
		o.cover = o.minimal(o.trace(o.cost, o.cover[:0]))
		cost := 0.0
		for _, j := range o.cover {
			cost += alpha[j]
		}
		if cost < limit {
			add(o.cover)
			return true
		}
		if share == 1 {
			return true
		}
	}
	return false
}

// Least returns the cost of the least cover.
func (o *oracle) Least(alpha []int64) (int64, bool) { return o.least(alpha), true }

// minimal drops the columns that a cover does not need. A least cover can have such
// columns only at no cost, but they would use up some of the point in the master LP. The
// diagram itself leaves a counted column where it can.
func (o *oracle) minimal(cover []int32) []int32 {
	o.later = zeroed(o.later, len(cover))
	for k := len(cover) - 1; k > 0; k-- {
		o.later[k-1] = o.later[k].or(o.columns[cover[k]])
	}
	kept, earlier := cover[:0], mask{}
	for k, j := range cover {
		if o.demands.counts(o.columns[j]) || !o.columns[j].without(earlier.or(o.later[k])).empty() {
			kept, earlier = append(kept, j), earlier.or(o.columns[j])
		}
	}
	o.work += int64(8 * len(cover))
	return kept
}
