package simplex

import (
	"cmp"
	"math"
	"slices"
)

// A ratioTest chooses the variable that enters the basis in a dual step.
//
// As the step grows, the reduced costs of some variables reach 0. Such a breakpoint
// can be passed if its variable has a second bound to flip to, as long as the leaving
// variable stays out of bounds. Breakpoints that the tolerance cannot tell apart form a
// group, and the one with the largest entry in the pivot row is the most stable.
type ratioTest struct {
	points []breakpoint
	groups []int // where each group ends in points
	flips  []breakpoint
}

// A breakpoint is reached by the step slack/size.
type breakpoint struct {
	variable    int32
	size, slack float64 // its entry in the pivot row and its reduced cost, made positive
}

// leastPivot returns the size that a pivot needs. It rises as the factors age.
func (lp *LP) leastPivot() float64 {
	switch updates := lp.factors.Updates(); {
	case updates == 0 && lp.settings.SmallPivots:
		return 1e-13
	case updates == 0:
		return 1e-9
	case updates < 20:
		return 3e-8
	}
	return 1e-6
}

// chooseEntering returns the entering variable for a leaving one with the given
// violation, or -1 if there is none. It leaves the variables to flip in lp.ratios.
func (lp *LP) chooseEntering(violation float64) int32 {
	step := lp.findBreakpoints(math.Copysign(1, violation))
	if len(lp.ratios.points) == 0 {
		return -1
	}
	lp.keepNearest(step, math.Abs(violation))
	lp.groupBreakpoints(step, math.Abs(violation))
	return lp.ratios.choose()
}

// findBreakpoints lists the variables that limit the step, and returns the longest
// step that keeps all of them within the tolerance.
func (lp *LP) findBreakpoints(sign float64) (step float64) {
	row, reduced, moves := lp.row.Value, lp.reduced, lp.move
	for _, j := range lp.free { // these may go either way
		if !lp.basic[j] {
			moves[j] = int8(math.Copysign(1, sign*row[j]))
		}
	}
	// Half the variables limit the step, and the processor cannot guess which. So the first loop
	// writes down each, and only moves on past those that do, which compiles without a branch.
	points := slices.Grow(lp.ratios.points[:0], len(lp.row.Index))[:len(lp.row.Index)]
	count, least, tolerance := 0, lp.leastPivot(), lp.dualTolerance
	for _, j := range lp.row.Index {
		move := float64(moves[j])
		size := sign * move * row[j]
		points[count] = breakpoint{j, size, float64(move * reduced[j])}
		if size > least {
			count++
		}
	}
	points, step = points[:count], math.Inf(1)
	for _, b := range points {
		if b.slack+tolerance < step*b.size {
			step = (b.slack + tolerance) / b.size
		}
	}
	for _, j := range lp.free {
		moves[j] = 0
	}
	lp.ratios.points = points
	lp.work += int64(3*len(lp.row.Index) + 3*len(points))
	return step
}

// take moves the breakpoints that a step reaches to the front of points. It returns
// their number, and by how much flipping them lowers the violation.
func (lp *LP) take(points []breakpoint, step float64) (taken int, gain float64) {
	for k, b := range points {
		if b.slack <= step*b.size {
			points[k], points[taken] = points[taken], b
			taken++
			gain += float64(b.size * (lp.upper[b.variable] - lp.lower[b.variable]))
		}
	}
	lp.work += int64(len(points) + 5*taken)
	return taken, gain
}

// keepNearest drops the breakpoints that are far beyond the longest useful step.
func (lp *LP) keepNearest(step, violation float64) {
	points, kept := lp.ratios.points, 0
	for step = max(step, 0) + lp.dualTolerance; violation > 0 && kept < len(points); {
		step *= 10
		taken, gain := lp.take(points[kept:], step)
		kept, violation = kept+taken, violation-gain
	}
	lp.ratios.points = points[:kept]
}

// groupBreakpoints sorts the breakpoints into groups, up to the first that cannot be passed.
func (lp *LP) groupBreakpoints(step, violation float64) {
	r := &lp.ratios
	r.groups = r.groups[:0]
	for end := 0; violation > 0 && end < len(r.points); {
		if len(r.groups) == manyGroups {
			lp.groupBySorting(end, violation)
			return
		}
		taken, gain := lp.take(r.points[end:], step)
		if taken == 0 { // a huge reduced cost has swallowed the tolerance
			taken, gain = lp.take(r.points[end:], math.Inf(1))
		}
		end, violation, step = end+taken, violation-gain, math.Inf(1)
		r.groups = append(r.groups, end)
		for _, b := range r.points[end:] {
			if b.slack+lp.dualTolerance < step*b.size {
				step = (b.slack + lp.dualTolerance) / b.size
			}
		}
	}
}

// manyGroups is the number of groups after which the rest are found by sorting. Each of the
// first takes a pass over all breakpoints, which on a long row would add up to minutes.
const manyGroups = 40

// groupBySorting goes on with groupBreakpoints from the given place in the breakpoints.
func (lp *LP) groupBySorting(from int, violation float64) {
	r := &lp.ratios
	rest := r.points[from:]
	slices.SortFunc(rest, func(a, b breakpoint) int {
		return cmp.Or(cmp.Compare(a.slack/a.size, b.slack/b.size), cmp.Compare(a.variable, b.variable))
	})
	for end := 0; violation > 0 && end < len(rest); {
		for step := math.Inf(1); end < len(rest) && rest[end].slack/rest[end].size <= step; end++ {
			b := rest[end]
			step = min(step, (b.slack+lp.dualTolerance)/b.size)
			violation -= float64(b.size * (lp.upper[b.variable] - lp.lower[b.variable]))
		}
		r.groups = append(r.groups, from+end)
	}
	lp.work += int64(100 * len(rest))
}

// choose returns the variable with the largest pivot in the last group. If that pivot is much smaller
// than the largest of all groups, it goes back to an earlier group. The groups before are flipped.
func (r *ratioTest) choose() int32 {
	const share = 0.1
	enough := min(1, share*largest(r.points[:r.groups[len(r.groups)-1]]).size)
	for g := len(r.groups) - 1; ; g-- {
		start := 0
		if g > 0 {
			start = r.groups[g-1]
		}
		if best := largest(r.points[start:r.groups[g]]); best.size >= enough || g == 0 {
			r.flips = r.points[:start]
			return best.variable
		}
	}
}

func largest(points []breakpoint) (best breakpoint) {
	for _, b := range points {
		if b.size > best.size {
			best = b
		}
	}
	return best
}
