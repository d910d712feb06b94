package plain

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/record"
)

// These were tuned on scpb2, scpc3, scpd2, scpnrf3 and the Steiner model of 27 columns.
const (
	steps = 20 // for each node

	// The direction is an average of subgradients, in which the newest has the weight newestSlope. The first
	// has firstSlope.
	newestSlope, firstSlope = 0.15, 0.3

	// A step goes the share stepShare of the way to a bound that is the share overshoot above the cutoff. That
	// share shrinks by a factor whenever so many steps in a row have failed to raise the bound.
	stepShare, overshoot, shrinkage, patience = 0.15, 0.01, 0.7, 4

	// newestSolution is the weight of the newest Lagrangian solution in their average.
	newestSolution = 0.08

	// clearly is the share by which a bound has to pass the cutoff, for the replay to agree despite rounding.
	clearly = 1e-10
)

// An ascent raises the Lagrangian bound of a node by subgradient steps. It is the scratch memory of one core.
// Its rows are numbered as those of its core are.
type ascent struct {
	core
	u               record.Multipliers
	covers          [record.MaxBoxRows]int32 // all 0 between steps
	best, direction []float64
	room            []int32

	// average has a value for each column of the core. It is near the point of the node's LP.
	average []float64
}

// ascend improves the multipliers of a box, until their bound reaches the cutoff or the steps are used up. It
// returns its work.
func (a *ascent) ascend(b *record.Box, multipliers *record.Multipliers, cutoff float64) (work int64) {
	work, rows := a.load(b, multipliers), len(b.Rows)
	a.direction, a.average = zeros(a.direction, rows), zeros(a.average, lanes*len(a.groups))
	a.room = slices.Grow(a.room[:0], len(a.average)+1)[:len(a.average)+1]
	sum := b.Paid
	for k, i := range b.Rows {
		a.u[k], sum = multipliers[i], sum+multipliers[i]
	}
	a.u[rows] = 0

	best, share, failures, slope := math.Inf(-1), stepShare, 0, firstSlope
	weight, weights := 1.0, 0.0
	for range steps {
		work += int64(2*len(a.entries) + 12*len(a.groups) + 3*rows)
		solution, gain := a.price(&a.u, a.room)
		bound := sum + gain
		if bound > best {
			best, failures, a.best = bound, 0, append(a.best[:0], a.u[:rows]...)
		} else if failures++; failures == patience {
			share, failures = share*shrinkage, 0
		}
		weight /= 1 - newestSolution
		for _, k := range solution {
			a.average[k] += weight
		}
		if weights += weight; bound > cutoff+float64(clearly*math.Abs(cutoff)) {
			break
		}
		aim := cutoff + float64(overshoot*math.Abs(cutoff))
		length := share * min(aim-bound, 2*(aim-best)) / a.turn(solution, slope) // one bad step must not lead to a worse one
		sum, slope = b.Paid+a.move(length), newestSlope
	}
	for k := range a.average {
		a.average[k] /= weights
	}
	for k, i := range b.Rows {
		multipliers[i] = a.best[k]
	}
	return work
}

// turn gives the subgradient of a Lagrangian solution a weight in the direction. It returns the square of the
// direction's length, without the rows that it would push below 0.
func (a *ascent) turn(solution []int32, weight float64) (square float64) {
	const leastSquare = 1e-9 // keeps the step finite
	a.countCovers(solution, &a.covers)
	u, covers := a.u[:len(a.direction)], a.covers[:len(a.direction)+1]
	for i, old := range a.direction {
		d := old + float64(weight*(float64(1-covers[i])-old))
		a.direction[i], square = d, square+masked(d*d, signOf(0-u[i])|signOf(0-d))
	}
	clear(covers)
	return max(square, leastSquare)
}

// move takes a step in the direction, and returns the sum of the multipliers.
func (a *ascent) move(length float64) (sum float64) {
	u := a.u[:len(a.direction)]
	for i, d := range a.direction {
		v := u[i] + float64(length*d)
		u[i] = masked(v, ^signOf(v))
		sum += u[i]
	}
	return sum
}

// zeros returns n zeros, in the memory of s if that has room.
func zeros(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
