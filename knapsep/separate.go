package knapsep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Method is a way to find the most violated cut. Both give the same violation.
type Method int

// The methods.
const (
	DP    Method = iota // shares the work between the types; for any row
	Types               // the paper's enumeration of types; for small rows
)

// String returns "dp" or "types".
func (m Method) String() string {
	if m == Types {
		return "types"
	}
	return "dp"
}

// Defaults and limits of [Options].
const (
	DefaultEps  = 1e-4
	MinEps      = 1e-9 // below it, rounding in floats would void the guarantee
	DefaultWork = 2_000_000
	MaxP        = 1000
)

// Options say which cuts are sought.
type Options struct {
	P      int     // the largest right-hand side, from 1 to MaxP
	Eps    float64 // the additive tolerance ε; DefaultEps if 0
	Method Method

	// Lift fixes the items at 1, separates on the rest and lifts them back in.
	// Coefficients may then pass P. It finds a cut whenever the plain way does.
	Lift bool

	// Work is how many labels DP may make for one row and one right-hand side;
	// DefaultWork if 0. Each takes about 0.1 µs and 100 bytes.
	Work int64
}

func (opt Options) withDefaults() (Options, error) {
	opt.Eps, opt.Work = cmp.Or(opt.Eps, DefaultEps), cmp.Or(opt.Work, DefaultWork)
	switch {
	case opt.P < 1 || opt.P > MaxP:
		return opt, fmt.Errorf("p is %d, want 1 to %d", opt.P, MaxP)
	case !(MinEps <= opt.Eps && opt.Eps < 1):
		return opt, fmt.Errorf("eps is %v, want at least %v and less than 1", opt.Eps, MinEps)
	case opt.Work < 1 || opt.Work > math.MaxInt32:
		return opt, fmt.Errorf("the work limit is %d, want 1 to %d", opt.Work, math.MaxInt32)
	case opt.Method != DP && opt.Method != Types:
		return opt, fmt.Errorf("there is no method %d", opt.Method)
	}
	return opt, nil
}

// Separate returns cuts for k that the point y in [0,1]ⁿ violates: the most
// violated one for each right-hand side, strengthened, without repeats. Each has
// passed [Knapsack.Valid].
//
// If complete is true and there is no cut, then none with a right-hand side up
// to P is violated by more than ε (Theorem 6). If it is false, the search reached
// its work limit.
func (k Knapsack) Separate(y []float64, opt Options) (cuts []Cut, complete bool, err error) {
	if opt, err = opt.withDefaults(); err != nil {
		return nil, false, err
	}
	if err := k.checkSeparable(y); err != nil {
		return nil, false, err
	}
	f := k.face(y, opt)
	if f.satisfied {
		return nil, true, nil
	}
	var search func(rounded) (alpha []int64, complete bool)
	if opt.Method == DP {
		search = newLabelSearch(f.Knapsack, opt.Work).cheapest
	} else if search, err = typeSearch(f.Knapsack, opt.P); err != nil {
		return nil, false, err
	}
	complete = true
	for q := 1; q <= opt.P; q++ {
		alpha, finished := search(roundPoint(f.y, q, opt.Eps))
		if complete = complete && finished; alpha == nil {
			continue
		}
		c := k.lift(f, f.strengthen(Cut{alpha, int64(q)}).reduced())
		if slices.ContainsFunc(cuts, c.equal) {
			continue
		}
		switch valid, err := k.Valid(c); {
		case errors.Is(err, ErrWorkLimit):
			complete = false
		case !valid:
			return nil, false, errors.Join(errors.New("a cut failed its validity check, which is a bug in extform"), err)
		default:
			cuts = append(cuts, c)
		}
	}
	return cuts, complete, nil
}

func (k Knapsack) checkSeparable(y []float64) error {
	if err := k.check(); err != nil {
		return err
	}
	if len(y) != len(k.Weights) {
		return fmt.Errorf("the point has %d values for %d items", len(y), len(k.Weights))
	}
	if j := slices.IndexFunc(y, func(v float64) bool { return !(0 <= v && v <= 1) }); j >= 0 {
		return fmt.Errorf("the point has %v for item %d, want 0 to 1", y[j], j)
	}
	if sum(k.Weights) < k.Demand {
		return errInfeasible
	}
	return nil
}

var errInfeasible = errors.New("no 0/1 point satisfies it")

// A face is a knapsack with some items fixed to 1 and taken out.
type face struct {
	Knapsack
	y           []float64
	free, fixed []int // the items of the whole knapsack
	satisfied   bool  // by the items at 1 alone, so that no valid cut is violated
}

// face fixes the items at 1 if opt.Lift is set, and else none.
func (k Knapsack) face(y []float64, opt Options) face {
	f := face{Knapsack: Knapsack{Demand: k.Demand}}
	atOne := int64(0)
	for j, w := range k.Weights {
		if y[j] == 1 {
			atOne += w
		}
		if y[j] == 1 && opt.Lift {
			f.fixed, f.Demand = append(f.fixed, j), f.Demand-w
		} else {
			f.free, f.Weights, f.y = append(f.free, j), append(f.Weights, w), append(f.y, y[j])
		}
	}
	f.satisfied = atOne >= k.Demand
	return f
}

// rounded is a point in whole units, for the search with one right-hand side.
type rounded struct {
	q     int
	costs []int64
	one   int64 // the cost of an item at 1
	below int64 // a cut that costs less is violated by more than ε/2
}

// roundPoint rounds y up to multiples of ε/(2qn), where n bounds its fractional
// items. That adds at most ε/2 to the cost of a cut. The paper's grid 1/(qn²)
// would give the error 1/n whatever ε is.
func roundPoint(y []float64, q int, eps float64) rounded {
	n := 1.0
	for _, v := range y {
		if v > 0 && v < 1 {
			n++
		}
	}
	one := min(math.Ceil(2*float64(q)*n/eps), 1<<50)
	costs := make([]int64, len(y))
	for j, v := range y {
		// A solver's noise stays 0. All of it together is worth less than ε/4.
		if v*one >= 0.5 {
			costs[j] = int64(math.Ceil(v * one))
		}
	}
	return rounded{q, costs, int64(one), int64(math.Ceil((float64(q) - eps/2) * one))}
}
