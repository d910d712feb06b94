package knapsep

import (
	"fmt"
	"slices"

	"github.com/extform/extform/internal/hull"
)

// Limits of the method [Exact].
const (
	// MaxFractional is the most items of a row that may lie between 0 and 1. Each
	// step of the hull's LP takes time in their square.
	MaxFractional = 200

	// MaxCoefficient bounds the coefficients of a cut. A solver takes a column within
	// 1e-5 of a whole number for whole, which then moves the cut by at most 0.1.
	MaxCoefficient = 10_000
)

const (
	// epsShare is the share of ε down to which cuts are sought. The rest is room for
	// the noise in the hull's LP and for rounding its duals.
	epsShare = 0.1
	// leastViolation is the finest that this noise allows.
	leastViolation = 1e-6
)

// The obstacles that make the method fall back, besides too many items.
const (
	tooHard = "the exact method reached its work limit"
	tooFine = "the exact cut needs coefficients that are too large"
)

// exact returns the most violated cut on the fractional items, lifted, or none if
// the point is in the hull. If it cannot tell, obstacle says why.
//
// A point is in the hull if and only if it is in the hull of the face that its zeros
// and ones fix, so nothing is missed by looking there.
func (s *separation) exact() (cuts []Cut, obstacle string, err error) {
	f := s.face(s.y, true, true)
	for j, w := range f.Weights {
		f.Weights[j] = min(w, f.Demand)
	}
	c, found, obstacle := s.faceCut(f)
	if !found {
		return nil, obstacle, nil
	}
	c = s.lift(f, c).reduced()
	if valid, err := s.confirm(c); !valid {
		return nil, tooHard, err
	}
	return []Cut{c}, "", nil
}

// faceCut separates the fractional items of the point from the hull of their face.
func (s *separation) faceCut(f face) (c Cut, found bool, obstacle string) {
	n := len(f.Weights)
	opt := hull.Options{MaxRHS: MaxCoefficient, MinViolation: max(epsShare*s.opt.Eps, leastViolation)}
	switch {
	case sum(f.Weights) < f.Demand: // the face is empty, so 0 ≥ 1 holds on it
		return Cut{make([]int64, n), 1}, true, ""
	case slices.Min(f.Weights) == slices.Max(f.Weights): // its hull only counts items
		c = Cut{slices.Repeat([]int64{1}, n), (f.Demand-1)/f.Weights[0] + 1}
		if c.Violation(f.y) <= opt.MinViolation*float64(c.RHS) {
			return Cut{}, false, ""
		}
		if c.RHS <= MaxCoefficient { // which an item at 0 may get
			return c, true, ""
		}
	}
	if n > MaxFractional {
		return Cut{}, false, fmt.Sprintf("it has %d fractional items, and the exact method takes %d", n, MaxFractional)
	}

	var separator hull.Separator
	defer func() { s.meter.add(int(separator.Work)) }()
	o := newOracle(f.Knapsack, s.meter)
	cut, verdict := separator.Separate(f.y, o, opt)
	if verdict == hull.TooFine && opt.MinViolation < s.opt.Eps/2 { // the point may yet be within ε
		opt.MinViolation = s.opt.Eps / 2
		cut, verdict = separator.Separate(f.y, o, opt)
	}
	switch verdict {
	case hull.TooFine:
		return Cut{}, false, tooFine
	case hull.GaveUp:
		return Cut{}, false, tooHard
	}
	return Cut(cut), verdict == hull.Violated, ""
}
