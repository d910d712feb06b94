// Package plot draws pictures: the course of a run, a map of sites and clients, and what each
// further site gains. Each is one SVG file that needs no script, font or other file.
package plot

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// A Chart is the course of one run.
type Chart struct {
	Title    string // any bytes; it is shown as text
	Maximize bool
	Optimal  bool    // the last cover is proved optimal, as it can be while a gap is left
	Branched bool    // that proof needed branching
	Unproved bool    // the bounds are LP values without a proof
	Points   []Point // in order of time; the first has the plain LP bound, unless AnyBounds is set

	// AnyBounds says that the bounds come from any method, and not from an LP and its cuts.
	AnyBounds bool
}

// A Point is the state of the run from one moment until the next.
type Point struct {
	Seconds, Bound, Best float64
	HasBest              bool
}

// Write draws c. It writes nothing if c has no points, or they are not finite or
// not in order of time.
func Write(w io.Writer, c Chart) error {
	if err := c.check(); err != nil {
		return fmt.Errorf("cannot draw the plot: %w", err)
	}
	_, err := w.Write(newFigure(c).draw())
	return err
}

// maxValue keeps every difference of values, and every tick, finite.
const maxValue = 1e300

func (c Chart) check() error {
	if len(c.Points) == 0 {
		return errors.New("there is no bound")
	}
	drawable := func(v float64) bool { return math.Abs(v) <= maxValue } // which NaN is not
	before := 0.0
	for k, p := range c.Points {
		if !drawable(p.Seconds) || !drawable(p.Bound) || p.HasBest && !drawable(p.Best) {
			return fmt.Errorf("point %d is not finite: %+v", k+1, p)
		}
		if p.Seconds < before {
			return fmt.Errorf("point %d goes back in time, from %v s to %v s", k+1, before, p.Seconds)
		}
		before = p.Seconds
	}
	return nil
}

func (c Chart) lpBound() float64 { return c.Points[0].Bound }

// sense returns 1 if the model minimises, and -1 if it maximises.
func (c Chart) sense() float64 {
	if c.Maximize {
		return -1
	}
	return 1
}

func (c Chart) last() Point { return c.Points[len(c.Points)-1] }

// covered returns the points at which there is a cover.
func (c Chart) covered() []Point {
	return slices.DeleteFunc(slices.Clone(c.Points), func(p Point) bool { return !p.HasBest })
}

// advance returns how far to lies beyond from, in the direction in which cuts move
// the bound. It is 0 if that is only rounding error, or the other way.
func (c Chart) advance(from, to float64) float64 {
	if c.Maximize {
		from, to = to, from
	}
	if to < from || isFlat(from, to) {
		return 0
	}
	return to - from
}

// headroom is how far the scale reaches for the early covers, as a share of what
// the bounds and the last cover span. A greedy first cover can be so poor that it
// would squeeze all the rest into one line.
const headroom = 0.5

// valueRange returns the least and the greatest value to be shown.
func (c Chart) valueRange() (low, high float64) {
	low, high = c.lpBound(), c.lpBound()
	include := func(v float64) { low, high = min(low, v), max(high, v) }
	for _, p := range c.Points {
		include(p.Bound)
	}
	covers := c.covered()
	if len(covers) == 0 {
		return low, high
	}
	best := covers[len(covers)-1].Best
	include(best)
	reach := headroom * (high - low)
	if isFlat(low, high) {
		reach = headroom * math.Abs(best)
	}
	for _, p := range covers {
		if math.Abs(p.Best-best) <= reach {
			include(p.Best)
		}
	}
	return low, high
}

// verdict says in a sentence what the run came to.
func (c Chart) verdict() string {
	last := c.last()
	gain, gap := c.advance(c.lpBound(), last.Bound), c.advance(last.Bound, last.Best)
	switch {
	case c.Branched:
		return "The best cover is optimal: branching showed that the gap holds no better one."
	case c.Optimal:
		return "The best cover is optimal: the bound leaves no room for a better one."
	case c.AnyBounds && last.HasBest:
		return "The optimum lies between the bound and the best cover."
	case c.AnyBounds:
		return "No cover was found, and none can beat the bound."
	case c.Unproved:
		return "The bounds are unproved LP values, as some columns have no bounds of their own."
	case len(c.Points) > 1 && c.advance(last.Bound, c.Points[len(c.Points)-2].Bound) > 0:
		return "The cuts were discarded, as they would only slow a solver, so the bound fell back to the LP bound."
	case last.HasBest && gap == 0:
		return "The bound has all but reached the best cover."
	case gain == 0:
		return "The bound is still the LP bound."
	case last.HasBest:
		// A gap that is left must not be rounded away.
		return fmt.Sprintf("Cuts closed %.1f%% of the gap between the LP bound and the best cover.", min(100*gain/(gain+gap), 99.9))
	case c.Maximize:
		return "Cuts lowered the bound by " + format(gain, roughDigits) + "."
	}
	return "Cuts raised the bound by " + format(gain, roughDigits) + "."
}
