package locate

import (
	"context"
	"math"
	"time"

	"github.com/extform/extform/tighten"
)

const (
	// glanceEffort is that of a quick step. It finds nearly every cover that there is, and rules
	// out a distance that is some percent too short.
	glanceEffort = 0.02

	// Distances that differ by less than the share closeShare are too close to be worth bisecting.
	// Before a long step, which an interrupt may end, the bound is bisected to within roughShare.
	closeShare, roughShare = 0.004, 0.015

	// boundShare is the share of the effort or time that is kept for raising the bound, in case a
	// long step ends undecided. It is spent on boundSteps steps.
	boundShare, boundSteps = 0.12, 3

	// entriesPerEffort limits the columns and nonzeros in all models of a descent together, for an
	// effort of 1. Only lists of many thousand places come to that.
	entriesPerEffort = 10e6

	// momentsWork is how many distances are computed to place spare sites even after an interrupt.
	momentsWork = 50e6
)

// A descent is the search for the least radius. Each of its steps asks package tighten whether
// the sites can serve all clients at less than some distance. A cover lowers the radius, and a
// proof that there is none raises the bound. The answer is optimal when the two meet.
type descent struct {
	*sample
	choose  int
	opt     Options
	entries float64 // that further models may have

	best   *survey // nil until some layout serves all clients
	radius float64 // of best, or +Inf

	bound    float64
	evidence evidence // of the bound; it has no result until a step has ruled out a distance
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

func (d *descent) isSettled() bool { return d.evidence.result != nil && d.bound >= d.radius }

func (d *descent) mayGoOn(ctx context.Context) bool {
	return !d.isSettled() && ctx.Err() == nil && d.entries > 0
}

// run starts from the given sites. It goes down by covers, which glances find, and spends the effort
// on ruling out the distances below the last. The end of ctx is no error.
func (d *descent) run(ctx context.Context, isOpen func(site int) bool) error {
	d.consider(ctx, d.survey(isOpen))
	inVain := 0.0 // the distance at which a glance has last been undecided
	for d.mayGoOn(ctx) {
		if inVain >= d.radius { // that glance missed a cover
			inVain = d.radius * (1 - 2*closeShare)
		}
		below := d.radius
		if low := max(inVain, d.bound); d.floor > d.bound {
			below = d.floor
		} else if low < d.radius*(1-closeShare) {
			below = d.nextDistance((low + d.radius) / 2)
		}
		shown, err := d.step(ctx, below, glanceEffort)
		if err != nil {
			return err
		}
		if shown != undecided || !d.mayGoOn(ctx) {
			continue
		}
		d.fill(d.best)
		if below < d.radius {
			inVain = below
		} else if shown, err := d.longStep(ctx); err != nil || shown == undecided {
			return err
		}
	}
	return nil
}

// longStep spends the effort or the time on the distances below the radius. If that decides
// nothing, it leaves as high a bound as it can.
func (d *descent) longStep(ctx context.Context) (outcome, error) {
	radius, high := d.radius, d.radius
	// probe halves the range from the bound to the least distance that could not be ruled out.
	probe := func(ctx context.Context, effort float64) error {
		middle := (d.bound + high) / 2
		shown, err := d.step(ctx, d.nextDistance(middle), effort)
		if shown != ruledOut {
			high = middle
		}
		return err
	}
	for d.best != nil && d.bound < high-roughShare*radius && d.radius == radius && d.mayGoOn(ctx) {
		if err := probe(ctx, glanceEffort); err != nil {
			return undecided, err
		}
	}
	most, effort, cancel := d.part(ctx, 1-boundShare, 1-boundShare)
	defer cancel()
	shown, err := d.step(most, radius, effort)
	high = d.radius
	for left := boundSteps; left > 0 && shown == undecided && err == nil && d.best != nil && d.mayGoOn(ctx); left-- {
		some, effort, cancel := d.part(ctx, 1/float64(left), boundShare/boundSteps)
		err = probe(some, effort)
		cancel()
	}
	return shown, err
}

// part returns the limits of a step that gets a share of the time that is left, or else of the effort.
func (d *descent) part(ctx context.Context, ofTime, ofEffort float64) (_ context.Context, effort float64, _ context.CancelFunc) {
	if d.opt.Time == 0 {
		return ctx, ofEffort * d.opt.effort(), func() {}
	}
	deadline, _ := ctx.Deadline()
	ctx, cancel := context.WithTimeout(ctx, time.Duration(ofTime*float64(time.Until(deadline))))
	return ctx, 0, cancel
}

// step seeks sites that serve every client at less than a distance. It starts from the clients of
// the sample, and adds those that a cover misses. With no effort it goes on until the deadline of ctx.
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
		search := tighten.Options{Target: &target, Effort: effort}
		if deadline, _ := ctx.Deadline(); effort == 0 {
			search.Time = max(time.Until(deadline), time.Nanosecond)
		}
		found, err := d.opt.run(ctx, m, search)
		switch {
		case found != nil && found.OutOfReach:
			d.bound, d.evidence = below, newEvidence(m, found, members)
			d.tell()
			return ruledOut, nil
		case err != nil && !isCutShort(err):
			return undecided, err
		case found == nil || found.Best == nil || found.Best.Value > target:
			return undecided, nil
		}
		cover := d.survey(openIn(found.Best.Point))
		d.add(cover.missed(below)...)
		d.consider(ctx, cover)
	}
	return covered, nil
}

// consider gives the sites that a layout has to spare to the farthest clients, who join the
// sample. It then takes the layout if that is the best so far.
func (d *descent) consider(ctx context.Context, v *survey) {
	farthest := []int{v.farthest()}
	for spare := d.choose - v.chosen(); spare > 0; spare-- {
		isLong := len(farthest)*(len(d.table.Clients)+len(d.table.Sites)) > momentsWork
		if isLong && ctx.Err() != nil || !v.open(d.nearestSite(farthest[len(farthest)-1])) {
			break
		}
		farthest = append(farthest, v.farthest())
	}
	if radius := v.radius(); radius < d.radius {
		d.best, d.radius = v, radius
		d.narrow(radius)
		d.tell()
	}
	d.add(farthest...)
	d.indexIfCheaper(len(v.sites))
}

func (d *descent) tell() { d.opt.tell(Progress{d.choose, d.radius, d.bound}) }
