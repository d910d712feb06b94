package locate

import (
	"context"
	"math"

	engine "github.com/extform/extform/internal/solve"
)

const (
	// glanceEffort is that of a quick step. It finds nearly every cover that there is, and rules
	// out a distance that is some percent too short.
	glanceEffort = 0.02

	// Distances that differ by less than the share closeShare are too close to be worth bisecting.
	// Below a distance that a glance leaves undecided, the bound is bisected to within roughShare, as
	// the search may end before it gets any further.
	closeShare, roughShare = 0.004, 0.015

	// firstEffort is that of the first long step, which finishes most proofs. Each further one
	// gets effortGrowth times as much.
	firstEffort, effortGrowth = 0.75, 5

	// entriesPerEffort limits the columns and nonzeros in all models of a descent together, for an
	// effort of 1. Only lists of many thousand places come to that.
	entriesPerEffort = 10e6

	// momentsWork is how many distances are computed to place spare sites even after an interrupt.
	momentsWork = 50e6
)

// A descent is the search for the least radius. Each of its steps asks the engine whether
// the sites can serve all clients at less than some distance. A cover lowers the radius, and a
// proof that there is none raises the bound. The answer is optimal when the two meet.
type descent struct {
	*sample
	choose  int
	opt     Options
	entries float64 // that further models may have

	best   *survey // nil until some layout serves all clients
	radius float64 // of best, or +Inf

	lastCover []float64 // the last solution of a step's model, from which the next search starts

	bound    float64
	evidence evidence // of the bound; it has no outcome until a step has ruled out a distance
}

// An outcome is what a step has shown about a distance.
type outcome int

const (
	undecided outcome = iota
	covered
	ruledOut
)

func newDescent(p radiusProblem, choose int, opt Options) *descent {
	d := &descent{sample: newSample(p), choose: choose, opt: opt, radius: math.Inf(1), entries: math.Inf(1)}
	if opt.Time == 0 {
		d.entries = entriesPerEffort * opt.effort()
	}
	return d
}

func (d *descent) isSettled() bool { return d.evidence.outcome != nil && d.bound >= d.radius }

func (d *descent) mayGoOn(ctx context.Context) bool {
	return !d.isSettled() && ctx.Err() == nil && d.entries > 0
}

// run starts from the given sites. It goes down by covers, which glances find, and spends the effort
// on ruling out the distances below the last. The end of ctx is no error.
func (d *descent) run(ctx context.Context, isOpen func(site int) bool) error {
	d.consider(ctx, d.survey(isOpen))
	inVain := 0.0 // the distance at which a glance has last been undecided
	for d.mayGoOn(ctx) {
		if inVain > d.radius { // that glance missed a cover
			inVain = d.radius * (1 - 2*closeShare)
		}
		below := d.radius
		if low := max(inVain, d.bound); d.floor > d.bound {
			below = d.floor
		} else if low < d.radius*(1-closeShare) {
			below = d.nextDistance((low + d.radius) / 2)
		}
		if below == d.radius && d.isFilled {
			if err := d.insist(ctx); err != nil || d.radius == below { // it has done all that it can
				return err
			}
			continue
		}
		shown, err := d.step(ctx, below, glanceEffort)
		if shown == undecided && err == nil {
			err = d.raiseBound(ctx, glanceEffort, below, roughShare)
			inVain = below
		}
		if err != nil {
			return err
		}
		if shown == undecided && d.mayGoOn(ctx) {
			d.fill(d.best)
		}
	}
	return nil
}

// insist spends ever more effort on the distances below the radius, until the radius falls, the
// answer is optimal, or the effort or time is spent.
//
// Before each long step it raises the bound. That also finds covers: the shorter a distance that
// still has one, the closer the LP comes to it, and the better it guides the search.
func (d *descent) insist(ctx context.Context) error {
	radius, most := d.radius, math.Inf(1)
	if d.opt.Time == 0 {
		most = d.opt.effort()
	}
	err := d.raiseBound(ctx, glanceEffort, radius, roughShare)
	for effort := min(firstEffort, most); err == nil && d.radius == radius && d.mayGoOn(ctx); {
		if _, err = d.step(ctx, radius, effort); err != nil || d.radius < radius || effort == most {
			break
		}
		if effort *= effortGrowth; 2*effort > most { // a last step that is hardly longer would be wasted
			effort = most
		}
		err = d.raiseBound(ctx, effort, radius, 0)
	}
	return err
}

// raiseBound halves the gap between the bound and a distance for as long as steps of some effort
// rule a distance out, and the gap is more than a share of that distance.
func (d *descent) raiseBound(ctx context.Context, effort, top, share float64) error {
	for d.bound < top*(1-share) {
		middle := d.nextDistance((d.bound + top) / 2)
		if middle <= d.bound || middle >= top {
			break
		}
		if shown, err := d.step(ctx, middle, effort); shown != ruledOut {
			return err
		}
	}
	return nil
}

// step seeks sites that serve every client at less than a distance. It starts from the clients of
// the sample, and adds those that a cover misses.
func (d *descent) step(ctx context.Context, below, effort float64) (outcome, error) {
	target := float64(d.choose)
	for d.radius >= below {
		if !d.mayGoOn(ctx) {
			return undecided, nil
		}
		members := d.essential(below)
		m, err := modelBelow(d.table, members, below, d.choose)
		if err != nil {
			return undecided, err
		}
		d.entries -= float64(len(m.Columns) + len(m.Matrix.Index))
		request, err := d.opt.request(m)
		if err != nil {
			return undecided, err
		}
		if request.Effort = effort; len(d.lastCover) == len(m.Columns) {
			request.Start = d.lastCover
		}
		found, err := engine.Decide(ctx, request, target)
		switch {
		case found != nil && found.OutOfReach:
			d.bound, d.evidence = below, newEvidence(m, found, members)
			d.tell()
			return ruledOut, nil
		case found == nil || found.Stopped == engine.StopFailed:
			return undecided, err
		case found.Best > target:
			return undecided, nil
		}
		d.lastCover = found.Point
		cover := d.survey(openIn(found.Point))
		d.add(cover.missed(below)...)
		d.consider(ctx, cover)
	}
	return covered, nil
}

// consider gives the sites that a layout has to spare to the farthest clients, who join the sample.
// It then moves the sites to the middle of their clients for as long as that lowers the radius.
func (d *descent) consider(ctx context.Context, v *survey) {
	farthest := []int{v.farthest()}
	for spare := d.choose - v.chosen(); spare > 0; spare-- {
		isLong := len(farthest) > momentsWork/(len(d.table.Clients)+len(d.table.Sites))
		if isLong && ctx.Err() != nil || !v.open(d.nearestSite(farthest[len(farthest)-1])) {
			break
		}
		farthest = append(farthest, v.farthest())
	}
	d.takeIfBest(v)
	for before := math.Inf(1); v.radius() < before && ctx.Err() == nil; d.takeIfBest(v) {
		before, v = v.radius(), d.centred(v)
	}
	if ctx.Err() == nil {
		d.add(farthest...)
	}
}

func (d *descent) takeIfBest(v *survey) {
	if radius := v.radius(); radius < d.radius {
		d.best, d.radius = v, radius
		d.narrow(radius)
		d.indexIfCheaper(len(v.sites))
		v.reach = d.reach
		d.tell()
	}
}

func (d *descent) tell() { d.opt.tell(Progress{d.choose, d.radius, d.bound}) }
